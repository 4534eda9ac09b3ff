// Programs and built files.

import { Compiled } from "./compiled.ts";
import { type Int, int, type Json, read, write } from "./json.ts";

/** What a run may use. By default it has any cost, any number of steps, and 1 GiB. */
export interface Limits {
  /** Refuses to start a run whose cost bound is higher. */
  maxCost?: Int;
  /** Starts a run whatever its bounds, and stops it when its cost passes this. */
  fuel?: Int;
  /** Refuses to start a run whose bound on steps is higher. */
  maxSteps?: Int;
  /** Stops a run whose live data passes this many bytes. */
  maxMemory?: Int;
}

/** What the compiler has proved about one definition. */
export interface Certificate {
  readonly name: string;
  /** Its type, as Soft writes it. */
  readonly type: string;
  /** The bound on its cost, in the sizes of its arguments. */
  readonly costFormula: string | null;
  readonly costDegree: number | null;
  /** The most that it can cost on any arguments, or null if larger ones can always cost more. */
  readonly maxCost: Int | null;
  /** The degree of its bound on steps. */
  readonly degree: number | null;
  /** The declarations that these bounds assume. A run that breaks one gives no value. */
  readonly restsOn: readonly string[];
  /** The most that it can cost on arguments of these sizes. The last size also stands for any after it. */
  costAt(...sizes: Int[]): Int | null;
}

/** The result of a run, with what it used and the bounds that were known before it started. */
export interface Outcome<Value = Json> {
  value: Value;
  cost: Int | null;
  costBound: Int | null;
  steps: Int;
  bound: Int;
}

type Count = string | null;
type Certified = Compiled<(Omit<Certificate, "maxCost" | "costAt"> & { maxCost: Count })[]>;

const intOrNull = (digits: Count) => (digits === null ? null : int(digits));

function digits(name: string, count: unknown): string {
  const isWhole = typeof count === "bigint" || (typeof count === "number" && Number.isInteger(count));
  if (!isWhole || count < 0) throw new RangeError(`${name} must be a whole number that is not negative`);
  return String(BigInt(count));
}

/** A misspelt limit would be no limit at all, so it is an error. */
function counts(limits: object, known: string[]): Record<string, string> {
  const unknown = Object.keys(limits).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new TypeError(`${unknown} is no limit here; there is ${known.join(", ")}`);
  const set = Object.entries(limits).filter(([, count]) => count !== undefined);
  return Object.fromEntries(set.map(([name, count]) => [name, digits(name, count)]));
}

function text(name: string, value: unknown): string {
  if (typeof value !== "string") throw new TypeError(`${name} must be a string`);
  return value;
}

function list<T>(values: readonly T[]): T[] {
  if (!Array.isArray(values)) throw new TypeError("the arguments go in an array, one element for each parameter");
  return Array.from(values);
}

function certificates(compiled: Certified): Certificate[] {
  return compiled.description.map((fields) => ({
    ...fields,
    maxCost: intOrNull(fields.maxCost),
    costAt: (...sizes) =>
      intOrNull(compiled.ask({ ask: "costAt", name: fields.name, sizes: sizes.map((size) => digits("a size", size)) })),
  }));
}

function runJson(compiled: Certified, entry: string, texts: readonly string[], limits: Limits): Outcome<string> {
  const { value, cost, costBound, steps, bound } = compiled.ask<
    Record<"value" | "steps" | "bound", string> & Record<"cost" | "costBound", Count>
  >({
    ask: "run",
    entry: text("the entry", entry),
    arguments: list(texts).map((argument) => text("each argument", argument)),
    limits: counts(limits, ["maxCost", "fuel", "maxSteps", "maxMemory"]),
  });
  return { value, cost: intOrNull(cost), costBound: intOrNull(costBound), steps: int(steps), bound: int(bound) };
}

function run(compiled: Certified, entry: string, values: readonly unknown[], limits: Limits): Outcome {
  const texts = list(values).map((value) => write(value));
  const outcome = runJson(compiled, entry, texts, limits);
  return { ...outcome, value: read(outcome.value) };
}

/** Compiles a source text, which may not `import`. A million of `maxWork` is about a second. */
export function compile(source: string, limits: { maxWork?: Int } = {}): Program {
  const { maxWork } = counts(limits, ["maxWork"]);
  return new Program(new Compiled({ ask: "compile", source: text("the source", source), maxWork }));
}

/** A program in which every definition is known to run in polynomial time. */
export class Program {
  /** One for each definition, in the order written. */
  readonly certificates: readonly Certificate[];
  readonly #compiled: Certified;

  constructor(compiled: Certified) {
    this.#compiled = compiled;
    this.certificates = certificates(compiled);
  }

  /** Throws a `RangeError` if no definition has this name. */
  certificate(name: string): Certificate {
    const found = this.certificates.find((certificate) => certificate.name === name.normalize());
    if (!found) throw new RangeError(`there is no definition \`${name}\``);
    return found;
  }

  run(entry: string, values: readonly unknown[] = [], limits: Limits = {}): Outcome {
    return run(this.#compiled, entry, values, limits);
  }

  /** The same, with JSON text for each argument and for the value. */
  runJson(entry: string, texts: readonly string[] = [], limits: Limits = {}): Outcome<string> {
    return runJson(this.#compiled, entry, texts, limits);
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#compiled.free();
  }
}

/** The entry of a file that `soft build` wrote. No part of the file is trusted. */
export class Entry {
  readonly #compiled: Certified;

  private constructor(compiled: Certified) {
    this.#compiled = compiled;
  }

  static fromBuilt(file: string): Entry {
    return new Entry(new Compiled({ ask: "load", text: text("the built file", file) }));
  }

  certificate(): Certificate {
    return certificates(this.#compiled)[0] as Certificate;
  }

  run(values: readonly unknown[] = [], limits: Limits = {}): Outcome {
    return run(this.#compiled, "", values, limits);
  }

  /** The same, with JSON text for each argument and for the value. */
  runJson(texts: readonly string[] = [], limits: Limits = {}): Outcome<string> {
    return runJson(this.#compiled, "", texts, limits);
  }

  /** Gives its memory back now, and not when it is collected. */
  free(): void {
    this.#compiled.free();
  }
}
