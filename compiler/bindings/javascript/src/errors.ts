// A class for each kind of error.

/** Some text that an error points at. Lines and columns count code points, from 1. */
export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  label: string;
}

export interface Details {
  kind: string;
  message: string;
  report: string;
  path?: string | null;
  places: Place[];
}

/** A program did not compile, or a run gave no value. */
export class SoftError extends Error {
  override name = "SoftError";
  /** Its cause, in snake case, as in `over_budget`. */
  readonly kind: string;
  /** The message with its source, notes and help, as the `soft` command prints it. */
  readonly report: string;
  /** The part of an argument that is at fault, as in `.user.roles[2]`. */
  readonly path: string | null;
  readonly places: Place[];

  constructor({ kind, message, report, path = null, places }: Details) {
    super(message);
    [this.kind, this.report, this.path, this.places] = [kind, report, path, places];
  }
}

/** The program or an argument was refused. */
export class RefusedError extends SoftError {
  override name = "RefusedError";
}

/** The run did not start, because a bound exceeds its budget. */
export class OverBudgetError extends SoftError {
  override name = "OverBudgetError";
}

/** The run was stopped, because its cost passed its fuel. */
export class OutOfFuelError extends SoftError {
  override name = "OutOfFuelError";
}

/** The run was stopped, because it passed its memory limit. */
export class OutOfMemoryError extends SoftError {
  override name = "OutOfMemoryError";
}

/** The run was stopped, because it broke a declaration. */
export class FalseDeclarationError extends SoftError {
  override name = "FalseDeclarationError";
}

/** A bound was broken, or the module stopped for want of memory or by a bug in Soft. */
export class BrokenError extends SoftError {
  override name = "BrokenError";
}

const CLASSES: Record<string, typeof SoftError> = {
  refused: RefusedError,
  over_budget: OverBudgetError,
  out_of_fuel: OutOfFuelError,
  out_of_memory: OutOfMemoryError,
  false_declaration: FalseDeclarationError,
  broken: BrokenError,
};

/** What this package calls each method of the Rust library's `Limits` that a report may name. */
const LIMITS: Record<string, string> = {
  max_cost: "maxCost",
  fuel: "fuel",
  max_steps: "maxSteps",
  max_memory: "maxMemory",
  max_compile_work: "maxWork",
};

export function errorOf(details: Details): SoftError {
  const report = details.report.replace(/Limits::(\w+)/g, (whole, method) => LIMITS[method] ?? whole);
  return new (CLASSES[details.kind] ?? SoftError)({ ...details, report });
}
