// The one interface to the WebAssembly module: JSON in, and JSON out. The playground uses it too. It is not stable.

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  library(): number;
  playground(): number;
}

/** The module stopped in the middle of a question, and all that it held is gone. */
export class Crash extends Error {
  readonly isTooDeep: boolean;

  constructor(cause: unknown) {
    const isTooDeep = cause instanceof Error && /call stack|recursion/i.test(cause.message);
    const message = isTooDeep
      ? "This is nested too deeply for JavaScript's stack. The soft command has no such limit."
      : `Soft stopped, most likely because it was given no more memory (${cause}).`;
    super(message, { cause });
    this.isTooDeep = isTooDeep;
  }
}

export async function fetchModule(url: URL | string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** All that the module imports is the clock of its linear solver, which has no deadline. So the clock may stand still. */
function stoppedClock(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    imports[from] = { ...imports[from], [name]: () => 0 };
  }
  return imports;
}

/** A Rust string cannot hold half a surrogate pair. */
const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);

export class Instance {
  /** How many times it has lost all that it held. */
  crashes = 0;
  private exports: Exports | undefined;

  constructor(private readonly module: WebAssembly.Module) {}

  /** After a `Crash` the module's memory is in no known state, so the next question starts with a new one. */
  ask(service: "library" | "playground", question: object): unknown {
    const encoded = new TextEncoder().encode(JSON.stringify(question, wellFormed));
    this.exports ??= new WebAssembly.Instance(this.module, stoppedClock(this.module)).exports as unknown as Exports;
    const soft = this.exports;
    const bytes = (length: number) => {
      const address = soft.buffer(length) >>> 0;
      return new Uint8Array(soft.memory.buffer, address, length);
    };
    try {
      bytes(encoded.length).set(encoded);
      return JSON.parse(new TextDecoder().decode(bytes(soft[service]() >>> 0)));
    } catch (error) {
      this.exports = undefined;
      this.crashes += 1;
      throw new Crash(error);
    }
  }
}
