import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const editors = fileURLToPath(new URL("..", import.meta.url));
export const repository = join(editors, "../..");

/** Every example, the library, and the programs that the compiler's tests accept. */
export function sources(extension: ".soft" | ".core"): string[] {
  const below = (folder: string) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));
  const folders = ["examples", "compiler/library", "tests/programs/accept", "tests/cli"];
  const found = folders.flatMap((folder) => below(join(repository, folder))).filter((path) => path.endsWith(extension));
  assert.notEqual(found.length, 0);
  return found;
}
