// The value of a run, and what it used against what was promised.

import { html } from "../dom.ts";
import type { Measure, Outcome } from "../protocol.ts";
import { brief } from "./numbers.ts";

function measure(name: string, { used, bound }: Measure, meaning: string): HTMLElement {
  const share = Number((BigInt(used) * 1000n) / (BigInt(bound) || 1n));
  return html(
    "div",
    { class: "measure", id: name.toLowerCase() },
    html(
      "p",
      {},
      html("b", {}, `${name} ${brief(used)}`),
      " of at most ",
      html("span", { title: bound }, brief(bound)),
    ),
    html("progress", { max: 1000, value: share, "aria-label": `${name}, as a share of its bound` }),
    html("small", {}, meaning),
  );
}

export function resultView({ value, cost, steps, degree }: Outcome): Node[] {
  const theorem = `The calculus proves this bound${degree === null ? "" : `, of degree ${degree},`} for every order of reduction.`;
  return [
    html("pre", { id: "value", tabindex: 0 }, value),
    ...(cost ? [measure("Cost", cost, "The work that the machine did. Its bound was known before the run.")] : []),
    measure("Steps", steps, theorem),
  ];
}
