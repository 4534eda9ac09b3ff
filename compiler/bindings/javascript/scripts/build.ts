// Builds the package into `dist`.

import { execSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { buildModule } from "./module.ts";

const module = buildModule();
rmSync("dist", { recursive: true, force: true });
execSync("tsc --project tsconfig.build.json", { stdio: "inherit" });
copyFileSync(module, "dist/soft.wasm");
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) copyFileSync(`../../../${name}`, `dist/${name}`);
