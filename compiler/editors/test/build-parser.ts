import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { editors } from "./files.ts";
import { treeSitter } from "./tree-sitter.ts";

mkdirSync(join(editors, "neovim/parser"), { recursive: true });
treeSitter("generate", "--abi", "14");
treeSitter("build", "--output", "../neovim/parser/soft.so");
