// Runs the WebAssembly module, away from the page. The first message brings the module, and each later one a question.

import type { Reply } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  answer(): number;
}

let instance: Promise<WebAssembly.Instance> | undefined;

/** All that the module imports is the clock of its linear solver, which is given no deadline. So the clock may stand still. */
function stoppedClock(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] = { ...imports[from], [name]: () => 0 };
  }
  return imports;
}

function ask(soft: Exports, question: string): Reply {
  const bytes = (length: number) => {
    const address = soft.buffer(length) >>> 0;
    return new Uint8Array(soft.memory.buffer, address, length);
  };
  const encoded = new TextEncoder().encode(question);
  bytes(encoded.length).set(encoded);
  return JSON.parse(new TextDecoder().decode(bytes(soft.answer())));
}

function explain(error: unknown): string {
  const isTooDeep = error instanceof Error && /call stack|recursion/i.test(error.message);
  return isTooDeep
    ? "This is nested too deeply for the browser's stack. The soft command has no such limit."
    : `The compiler stopped, most likely because the browser gave it no more memory (${error}).`;
}

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== "string") {
    instance = WebAssembly.instantiate(data, stoppedClock(data));
    return;
  }
  try {
    self.postMessage(ask((await instance)?.exports as unknown as Exports, data));
  } catch (error) {
    self.postMessage({ error: explain(error), crashed: true } satisfies Reply);
  }
};
