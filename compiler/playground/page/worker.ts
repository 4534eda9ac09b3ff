// Runs the WebAssembly module, away from the page. The first message brings the module, and each later one a question.

import { Instance } from "soft-lang/instance";
import type { Reply } from "./protocol.ts";

let instance: Instance | undefined;

function answer(question: object): Reply {
  try {
    return instance?.ask("playground", question) as Reply;
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<object>) => {
  if (data instanceof WebAssembly.Module) instance = new Instance(data);
  else self.postMessage(answer(data));
};
