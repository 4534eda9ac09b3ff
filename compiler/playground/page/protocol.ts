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
  /** The other places that have a part in it. */
  related: (Range & { message: string })[];
  fix: (Range & { title: string; insert: string }) | null;
}

export const isError = ({ severity }: Problem) => severity === "error";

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
  /** The same as JSON, unless it is a term. */
  json: string | null;
  /** Whether an argument was read as JSON. */
  tookJson: boolean;
  cost: Measure | null;
  steps: Measure;
  degree: number | null;
}

/** An aside is no part of a term: a comment or a type. */
export interface Region extends Range {
  kind: "box" | "redex" | "aside";
}

/** Core text. Its regions are in the order of their starts, the outer ones first. */
export interface Shaded {
  text: string;
  regions: Region[];
}

export interface Frame {
  term: Shaded;
  rule: string | null;
  weight: string;
}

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
  /** Null if the text does not parse. */
  format: [Source, string | null];
  run: [Call, Outcome];
  core: [Call, Shaded];
  /** `cutShort` says why there are no more, unless the last term is normal. */
  weights: [Call & { strategy: Strategy }, { weights: number[]; cutShort: string | null }];
  frames: [Call & { strategy: Strategy; from: number; count: number }, Frame[]];
  plot: [Call, Plot];
}

export type Reply = { ok: unknown } | { error: string };
