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

/** It starts in the notation that the arguments were in. */
function valueView({ value, json, tookJson }: Outcome): Node[] {
  const shown = html("pre", { id: "value", tabindex: 0 }, tookJson ? (json ?? value) : value);
  if (json === null || json === value) return [shown];
  const asJson = html("input", { type: "checkbox" });
  asJson.checked = tookJson;
  asJson.onchange = () => shown.replaceChildren(asJson.checked ? json : value);
  return [shown, html("label", { class: "legend" }, asJson, "Show as JSON")];
}

export function resultView(outcome: Outcome): Node[] {
  const { cost, steps, degree } = outcome;
  const meaning =
    `The calculus proves this bound${degree === null ? "" : `, of step degree ${degree},`} for every order of ` +
    "reduction. An operation on words counts as the thousands of β steps that it stands for. The Steps tab shows it as one.";
  return [
    ...valueView(outcome),
    ...(cost ? [measure("Cost", cost, "The work that the machine did. Its bound was known before the run.")] : []),
    measure("Steps", steps, meaning),
  ];
}
