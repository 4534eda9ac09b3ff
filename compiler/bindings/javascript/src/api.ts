// What the package exports, in Node.js and in a browser alike.

export {
  BrokenError,
  FalseDeclarationError,
  OutOfFuelError,
  OutOfMemoryError,
  OverBudgetError,
  type Place,
  RefusedError,
  SoftError,
} from "./errors.ts";
export type { Int, Json } from "./json.ts";
export { type Certificate, compile, Entry, type Limits, type Outcome, type Program } from "./program.ts";
