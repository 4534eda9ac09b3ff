// The package in Node.js, which reads the module from the disk.

import { readFileSync } from "node:fs";
import { useModule } from "./compiled.ts";

useModule(new WebAssembly.Module(readFileSync(new URL("./soft.wasm", import.meta.url))));

export * from "./api.ts";
