import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import { editors } from "./files.ts";

// The npm package is here only for its types. Its command is an empty shell, which must not hide the real one.
const PATH = process.env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

export function treeSitter(...args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync("tree-sitter", args, {
    cwd: join(editors, "tree-sitter"),
    env: { ...process.env, PATH },
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  assert.ifError(error);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}
