// What the page asks of the compiler. `tools/playground` answers. Places count UTF-16 code units, as the editor does.

export type Language = "soft" | "core";
export type Strategy = "outermost" | "innermost" | "random";

export interface Source {
  language: Language;
  source: string;
}

export interface Call extends Source {
  entry: string;
  arguments: string[];
}

export interface Example extends Call {
  name: string;
}

export interface Range {
  from: number;
  to: number;
}

export interface Problem extends Range {
  severity: "error" | "warning";
  message: string;
  fix: (Range & { title: string; insert: string }) | null;
}

export interface Definition {
  name: string;
  at: number;
  type: string | null;
  bounds: string | null;
  parameters: { name: string; type: string }[];
}

export interface Check {
  problems: Problem[];
  definitions: Definition[];
}

/** Numbers that may pass 2^53 are decimal text. */
export interface Measure {
  used: string;
  bound: string;
}

export interface Outcome {
  value: string;
  cost: Measure | null;
  steps: Measure;
  degree: number | null;
}

/** A term. Unless it is normal, its next redex is in brackets after `MARK`. */
export interface Frame {
  term: string;
  rule: string | null;
  weight: string;
}

export const MARK = "▸";

export interface Plot {
  formula: string | null;
  sizes: number[];
  series: { name: string; values: number[] }[];
}

export interface Questions {
  check: [Source, Check];
  complete: [
    Source & { at: number },
    { from: number; options: { label: string; type: string; detail: string | null; info: string | null }[] } | null,
  ];
  hover: [Source & { at: number }, (Range & { code: string; comment: string | null }) | null];
  format: [Source, string];
  run: [Call, Outcome];
  core: [Call, string];
  weights: [Call & { strategy: Strategy }, { weights: number[]; isComplete: boolean }];
  frames: [Call & { strategy: Strategy; from: number; count: number }, Frame[]];
  plot: [Call, Plot];
}

/** After a crash the module's memory is in no known state. */
export type Reply = { ok: unknown } | { error: string; crashed?: true };
