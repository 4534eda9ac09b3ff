// A core term, with its boxes shaded by depth.

import { html } from "../dom.ts";
import type { Region, Shaded } from "../protocol.ts";

const SHADES = 5;
/** Deeper boxes get no shade of their own, since a browser lays out only so many nested elements. */
const MAX_NESTING = 100;

function elementFor({ kind }: Region, depth: number): HTMLElement {
  if (kind === "redex") return html("mark");
  if (kind === "aside") return html("span", { class: "aside" });
  return html("span", { class: `box depth-${Math.min(depth, SHADES)}`, title: `depth ${depth}` });
}

export function term({ text, regions }: Shaded): HTMLElement {
  const element: HTMLElement = html("pre", { class: "term", tabindex: 0, role: "region", "aria-label": "Core term" });
  const whole = { element, end: text.length, depth: 0 };
  const open: (typeof whole)[] = [];
  const innermost = () => open.at(-1) ?? whole;
  let written = 0;
  const writeUpTo = (end: number) => {
    while (written < end) {
      const stop = Math.min(end, innermost().end);
      innermost().element.append(text.slice(written, stop));
      written = stop;
      while (open.at(-1)?.end === written) open.pop();
    }
  };
  for (const region of regions) {
    writeUpTo(region.from);
    if (open.length >= MAX_NESTING && region.kind !== "redex") continue;
    const outer = innermost();
    const depth = outer.depth + Number(region.kind === "box");
    const element = outer.element.appendChild(elementFor(region, depth));
    open.push({ element, end: Math.min(region.to, outer.end), depth });
  }
  writeUpTo(text.length);
  return element;
}

export function coreView(text: Shaded): Node[] {
  const shades = Array.from({ length: SHADES }, (_, index) =>
    html("span", { class: `box depth-${index + 1}` }, `${index + 1}${index + 1 === SHADES ? "+" : ""}`),
  );
  const legend = "Only a box can be copied, so the depth of boxes sets the step degree. Depth:";
  return [html("p", { class: "legend" }, legend, ...shades), term(text)];
}
