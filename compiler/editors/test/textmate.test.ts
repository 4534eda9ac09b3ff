// The TextMate grammars, run by the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { editors, sources } from "./files.ts";

type Language = "soft" | "core";

await oniguruma.loadWASM(readFileSync(join(editors, "node_modules/vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });
const load = (language: Language) =>
  registry.addGrammar(JSON.parse(readFileSync(join(editors, `vscode/syntaxes/${language}.tmLanguage.json`), "utf8")));
const grammars = { soft: await load("soft"), core: await load("core") };

/** Each token that is not blank, with its innermost scope. */
function tokens(language: Language, text: string): { word: string; scope: string }[] {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = grammars[language].tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        word: line.slice(startIndex, endIndex).trim(),
        scope: scopes.at(-1) ?? "",
      }))
      .filter(({ word }) => word !== "");
  });
}

function assertScopes(language: Language, text: string, expected: Record<string, string>): void {
  const found = tokens(language, text);
  for (const [word, scope] of Object.entries(expected)) {
    assert.equal(found.find((token) => token.word === word)?.scope, `${scope}.${language}`, word);
  }
}

for (const language of ["soft", "core"] as const) {
  test(`every word of every .${language} file has a scope, and every definition is found`, () => {
    for (const path of sources(`.${language}`)) {
      const text = readFileSync(path, "utf8");
      const found = tokens(language, text);
      assert.deepEqual(
        found.filter(({ scope }) => /^(source|invalid)/.test(scope)),
        [],
        path,
      );
      const defined = found.filter(({ scope }) => scope.startsWith("entity.name.function")).map(({ word }) => word);
      assert.deepEqual(
        defined,
        [...text.matchAll(/^def (\S+)/gm)].map((match) => match[1]),
        path,
      );
    }
  });
}

test("Soft's words are told apart", () => {
  assertScopes("soft", `@test def größe' x' = Map.fold ending "-- \\n" 'a' 0xFF u.type |> Some -- why`, {
    "@test": "storage.modifier.attribute",
    "größe'": "entity.name.function",
    "x'": "variable.other",
    Map: "entity.name.namespace",
    fold: "variable.other",
    ending: "variable.other",
    "--": "string.quoted.double",
    "\\n": "constant.character.escape",
    "'a'": "string.quoted.single",
    "0xFF": "constant.numeric",
    type: "variable.other.property",
    "|>": "keyword.operator",
    "-- why": "comment.line.double-dash",
  });
});

test("a string holds code between `\\(` and its `)`", () => {
  assertScopes("soft", `let? x = a?.b ?? 1.5e-3 in "is \\(f (g "in")) so"`, {
    "let?": "keyword.control",
    "?.": "keyword.operator",
    "??": "keyword.operator",
    "1.5e-3": "constant.numeric",
    f: "variable.other",
    so: "string.quoted.double",
  });
});

test("core types and terms are told apart", () => {
  assertScopes("core", "def + : ∀a. N ⊸ a = λs. let s be !inner in #add #+1 #'(' x-- why", {
    "+": "entity.name.function",
    N: "entity.name.type",
    a: "variable.parameter.type",
    be: "keyword.control",
    inner: "variable.other",
    "#add": "support.function",
    "#+1": "constant.numeric",
    "#'('": "constant.character",
    "-- why": "comment.line.double-dash",
  });
});
