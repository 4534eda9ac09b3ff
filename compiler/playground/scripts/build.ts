// Builds the page into `dist`, which any static host can serve.

import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { buildModule } from "../../bindings/javascript/scripts/module.ts";
import type { Example } from "../page/protocol.ts";

const EXAMPLES = "../../examples";
const FIRST_EXAMPLE = "insertion_sort.soft";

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
const others = readdirSync(EXAMPLES).filter((name) => /\.(soft|core)$/.test(name) && name !== FIRST_EXAMPLE);
const paths = [FIRST_EXAMPLE, ...others].map((name) => join(EXAMPLES, name));
rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css", "page/index.html"],
  loader: { ".html": "copy" },
  define: { EXAMPLES: JSON.stringify([...paths, "first_steps.core"].map(example)) },
  // The package's source is bundled, so it need not be built first.
  conditions: ["soft-source"],
  bundle: true,
  minify: true,
  format: "esm",
  outdir: "dist",
});
copyFileSync(module, "dist/soft.wasm");
const bytes = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", name))).length, 0);
console.log(`dist is ${(bytes / 1e6).toFixed(2)} MB with gzip`);
