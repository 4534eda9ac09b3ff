import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { editors, repository } from "./files.ts";

test("Neovim edits a program with the server and the grammar", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "soft-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const PATH = join(repository, "target/debug") + delimiter + process.env.PATH;
  const plugin = ["--cmd", `set runtimepath+=${join(editors, "neovim").replaceAll(" ", "\\ ")}`];
  const { status, stdout, stderr } = spawnSync(
    "nvim",
    ["--clean", "--headless", ...plugin, "-l", join(editors, "test/session.lua")],
    {
      cwd: folder,
      env: { ...process.env, PATH, XDG_STATE_HOME: folder },
      encoding: "utf8",
    },
  );
  assert.equal(status, 0, stderr);
  assert.equal(stdout, "done\n");
});
