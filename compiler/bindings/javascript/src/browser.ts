// The package in a browser, which fetches the module from beside this file.

import { useModule } from "./compiled.ts";
import { fetchModule } from "./instance.ts";

useModule(await fetchModule(new URL("./soft.wasm", import.meta.url)));

export * from "./api.ts";
