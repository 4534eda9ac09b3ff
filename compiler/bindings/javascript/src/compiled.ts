// A program or a built file inside the module. `wasm/library.rs` answers these questions.

import { type Details, errorOf } from "./errors.ts";
import { Crash, Instance } from "./instance.ts";

type Origin = { ask: "compile"; source: string; maxWork: string | undefined } | { ask: "load"; text: string };

let instance: Instance;
let handles = 0;

export function useModule(module: WebAssembly.Module): void {
  instance = new Instance(module);
}

function ask<T>(question: object): T {
  let reply: { ok: T } | { error: Details };
  try {
    reply = instance.ask("library", question) as typeof reply;
  } catch (error) {
    if (!(error instanceof Crash)) throw error;
    const { message, isTooDeep } = error;
    reply = { error: { kind: isTooDeep ? "refused" : "broken", message, report: message, places: [] } };
  }
  if ("error" in reply) throw errorOf(reply.error);
  return reply.ok;
}

const collected = new FinalizationRegistry((handle: number) => ask({ ask: "free", handle }));

/** It keeps its text, and is compiled again if it is needed after a crash or after `free`. */
export class Compiled<Description> {
  readonly description: Description;
  private readonly handle = handles++;
  /** The number of crashes that there had been when it was put in the module. */
  private since: number | undefined;

  constructor(private readonly origin: Origin) {
    this.description = this.compile();
    collected.register(this, this.handle);
  }

  ask<T>(question: object): T {
    if (this.since !== instance.crashes) this.compile();
    return ask({ ...question, handle: this.handle });
  }

  free(): void {
    ask({ ask: "free", handle: this.handle });
    this.since = undefined;
  }

  private compile(): Description {
    const description = ask<Description>({ ...this.origin, handle: this.handle });
    this.since = instance.crashes;
    return description;
  }
}
