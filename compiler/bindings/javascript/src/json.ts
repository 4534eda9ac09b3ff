// JavaScript's values to and from JSON text. No whole number is rounded either way.

/** A `number` up to 2⁵³, and a `bigint` beyond. */
export type Int = number | bigint;

export type Json = null | boolean | Int | string | Json[] | { [key: string]: Json };

/** It also ends a value that contains itself. */
const MAX_DEPTH = 1000;

export function int(digits: string): Int {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function read(text: string): Json {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  // `JSON.parse` would round a long number, so that goes through it as a string, with a mark that no real one has.
  const mark = `${Math.random()}${Math.random()}:`;
  const marked = text.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${mark}${token}"` : token));
  return JSON.parse(marked, (_, value) =>
    typeof value === "string" && value.startsWith(mark) ? int(value.slice(mark.length)) : value,
  );
}

/** As `JSON.stringify` would, but for a `bigint`, a `Map` and a `Set`, and with an error where that would lose data. */
export function write(value: unknown, depth = 0): string {
  if (depth > MAX_DEPTH) throw new TypeError(`the value contains itself, or is over ${MAX_DEPTH} levels deep`);
  switch (typeof value) {
    case "string":
    case "boolean":
      return JSON.stringify(value);
    case "bigint":
      return String(value);
    case "number":
      if (!Number.isFinite(value)) throw new TypeError(`Soft has no number ${value}`);
      // Past 2⁵³ the shortest spelling of a whole number is another one.
      return Number.isInteger(value) && Math.abs(value) <= 2 ** 63 ? String(BigInt(value)) : String(value);
    case "undefined":
      return "null";
    case "object":
      return value === null ? "null" : writeObject(value, depth + 1);
    default:
      throw new TypeError(`a ${typeof value} cannot be given to Soft`);
  }
}

function writeObject(value: object, depth: number): string {
  if ("toJSON" in value && typeof value.toJSON === "function") return write(value.toJSON(), depth);
  const isMembers = value instanceof Map && [...value.keys()].every((key) => typeof key === "string");
  if (Symbol.iterator in value && !isMembers) {
    return `[${Array.from(value as Iterable<unknown>, (element) => write(element, depth)).join()}]`;
  }
  const members = (isMembers ? [...value] : Object.entries(value)).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${write(member, depth)}`).join()}}`;
}
