import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const STACK_BYTES = 16 << 20;

/** Compiles the WebAssembly module, and gives its path. */
export function buildModule(): string {
  const folder = resolve(process.env.CARGO_TARGET_DIR ?? fileURLToPath(new URL("../../../../target", import.meta.url)));
  const options = `--locked --package soft-wasm --target ${TARGET} --profile playground`.split(" ");
  execFileSync("cargo", ["rustc", ...options, "--target-dir", folder, "--", `-Clink-arg=-zstack-size=${STACK_BYTES}`], {
    stdio: "inherit",
  });
  return join(folder, TARGET, "playground/soft_wasm.wasm");
}
