// The page's side of a worker.

import { fetchModule } from "soft-lang/instance";
import type { Questions, Reply } from "./protocol.ts";

/** Compiled once, so that a new worker starts at once. */
let module: Promise<WebAssembly.Module> | undefined;

/** A failure is not kept, so the next question tries again. */
function loadModule(): Promise<WebAssembly.Module> {
  module ??= fetchModule("soft.wasm").catch((error) => {
    module = undefined;
    throw error;
  });
  return module;
}

export class Stopped extends Error {}

export class Compiler {
  private worker: Promise<Worker> | undefined;
  /** Replies come in the order of the questions. */
  private waiting: { resolve(answer: never): void; reject(error: Error): void }[] = [];

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  ask<K extends keyof Questions>(ask: K, question: Questions[K][0]): Promise<Questions[K][1]> {
    this.worker ??= this.start();
    const asked = this.worker;
    asked.then(
      (worker) => worker.postMessage({ ...question, ask }),
      (error) =>
        this.worker === asked &&
        this.stop(new Error(`The compiler could not be loaded (${error}). Press Run to try again.`)),
    );
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends the worker, and with it every question that is open. The next question starts another. */
  stop(reason: Error = new Stopped("Stopped.")): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => {},
    );
    this.worker = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  private start(): Promise<Worker> {
    const started: Promise<Worker> = loadModule().then((compiled) => {
      const worker = new Worker("worker.js", { type: "module" });
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.worker === started && this.receive(data);
      worker.onerror = () => this.worker === started && this.stop(new Error("The compiler could not be started."));
      worker.postMessage(compiled);
      return worker;
    });
    return started;
  }

  private receive(reply: Reply): void {
    if ("ok" in reply) this.waiting.shift()?.resolve(reply.ok as never);
    else this.waiting.shift()?.reject(new Error(reply.error));
  }
}
