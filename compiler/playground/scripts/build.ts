// Builds the page into `dist`, which any static host can serve.

import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import type { Example } from "../page/protocol.ts";

const TARGET = "wasm32-unknown-unknown";
const STACK_BYTES = 16 << 20;
const EXAMPLES = "../../examples";

function buildModule(): string {
  const folder = resolve(process.env.CARGO_TARGET_DIR ?? "../../target");
  const options = [
    "--locked",
    "--package",
    "soft-playground",
    "--target",
    TARGET,
    "--profile",
    "playground",
    "--target-dir",
    folder,
  ];
  execFileSync("cargo", ["rustc", ...options, "--", `-Clink-arg=-zstack-size=${STACK_BYTES}`], { stdio: "inherit" });
  return join(folder, TARGET, "playground/soft_playground.wasm");
}

/** The comments that tell the tests what to expect are left out, and the first run's arguments are kept. */
function example(path: string): Example {
  const text = readFileSync(path, "utf8");
  const name = basename(path, extname(path)).replaceAll("_", " ");
  return {
    name: name.charAt(0).toUpperCase() + name.slice(1),
    language: extname(path) === ".core" ? "core" : "soft",
    source: text.replace(/^-- (run|bench|degree|cost):.*\n/gm, ""),
    entry: "main",
    arguments: /^-- run: (.*) => /m.exec(text)?.[1]?.split(" ; ") ?? [],
  };
}

const module = buildModule();
const paths = readdirSync(EXAMPLES)
  .filter((name) => /\.(soft|core)$/.test(name))
  .map((name) => join(EXAMPLES, name));
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css", "page/index.html"],
  loader: { ".html": "copy" },
  define: { EXAMPLES: JSON.stringify(["first_steps.core", ...paths].map(example)) },
  bundle: true,
  minify: true,
  format: "esm",
  outdir: "dist",
});
copyFileSync(module, "dist/soft.wasm");
const bytes = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", name))).length, 0);
console.log(`dist is ${(bytes / 1e6).toFixed(2)} MB with gzip`);
