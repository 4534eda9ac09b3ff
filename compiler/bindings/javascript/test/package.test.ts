// The tarball, installed in a new folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";

const folder = mkdtempSync(join(tmpdir(), "soft-"));
after(() => rmSync(folder, { recursive: true }));
const inFolder = (command: string, ...options: string[]) =>
  execFileSync(command, options, { cwd: folder, encoding: "utf8" });

const tarball = inFolder("npm", "pack", "--silent", resolve(".")).trim();
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
inFolder("npm", "install", "--offline", "--no-audit", tarball);

test("the example of the README runs", () => {
  const example = /```js\n(.*?)```/s.exec(readFileSync("README.md", "utf8"))?.[1];
  writeFileSync(join(folder, "example.js"), example ?? "");
  assert.match(inFolder("node", "example.js"), /\|.*roles.*\|/);
});

test("it has types", () => {
  const use = `import { compile, type Int } from "soft-lang";
    const steps: Int = compile("").run("main", [], { maxCost: 1n }).steps;
    // @ts-expect-error
    compile("").run("main", [], { maxCots: steps });`;
  writeFileSync(join(folder, "use.ts"), use);
  assert.equal(
    inFolder(resolve("node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "use.ts"),
    "",
  );
});
