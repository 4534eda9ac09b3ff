// A core term, with its boxes shaded by depth.

import { html } from "../dom.ts";
import { type Part, regions } from "./regions.ts";

const SHADES = 5;

function draw(part: Part): Node | string {
  if (typeof part === "string") return part;
  const element =
    part.kind === "redex"
      ? html("mark")
      : html(
          "span",
          part.kind === "box"
            ? { class: `box depth-${Math.min(part.depth, SHADES)}`, title: `depth ${part.depth}` }
            : { class: "aside" },
        );
  for (const inner of part.parts) element.append(draw(inner));
  return element;
}

export function term(text: string): HTMLElement {
  const element = html("pre", { class: "term", tabindex: 0, role: "region", "aria-label": "Core term" });
  for (const part of regions(text)) element.append(draw(part));
  return element;
}

export function coreView(text: string): Node[] {
  const shades = Array.from({ length: SHADES }, (_, index) =>
    html("span", { class: `box depth-${index + 1}` }, `${index + 1}${index + 1 === SHADES ? "+" : ""}`),
  );
  return [
    html(
      "p",
      { class: "legend" },
      "Only a box can be copied, so the depth of boxes sets the degree. Depth:",
      ...shades,
    ),
    term(text),
  ];
}
