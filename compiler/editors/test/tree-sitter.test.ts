import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { sources } from "./files.ts";
import { treeSitter } from "./tree-sitter.ts";

test("the corpus has the trees that it says", () => {
  treeSitter("test");
});

test("every file parses without an error", () => {
  treeSitter("parse", "--quiet", ...sources(".soft"));
});

test("the highlights find every definition", () => {
  const files = sources(".soft");
  const captures = treeSitter("query", "--captures", "queries/highlights.scm", ...files);
  const found = [...captures.matchAll(/ - function, start: \(\d+, 4\).*text: `(.*)`/g)].map((match) => match[1]);
  const written = files.flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(/^def (\S+)/gm)].map((match) => match[1]),
  );
  assert.deepEqual(found, written);
});
