// The page's side of a worker.

import type { Questions, Reply } from "./protocol.ts";

/** Compiled once, so that a new worker starts at once. */
const module = fetch("soft.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

export class Stopped extends Error {}

const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);

export class Compiler {
  private worker: Promise<Worker> | undefined;
  /** Replies come in the order of the questions. */
  private waiting: { resolve(answer: never): void; reject(error: Error): void }[] = [];

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  ask<K extends keyof Questions>(ask: K, question: Questions[K][0]): Promise<Questions[K][1]> {
    this.worker ??= this.start();
    this.worker.then(
      (worker) => worker.postMessage(JSON.stringify({ ...question, ask }, wellFormed)),
      (error) => this.stop(new Error(`The compiler could not be loaded (${error}).`)),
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
    const started: Promise<Worker> = module.then((compiled) => {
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
    else if (reply.crashed) this.stop(new Error(reply.error));
    else this.waiting.shift()?.reject(new Error(reply.error));
  }
}
