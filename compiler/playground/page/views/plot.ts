// Cost against its bound, on logarithmic axes, where a degree is a slope.

import { html, svg } from "../dom.ts";
import type { Plot } from "../protocol.ts";
import { powerOfTen } from "./numbers.ts";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [520, 300, 62, 16, 12, 42];
const MOST_TICKS = 7;

export function plotView({ formula, sizes, series }: Plot): Node[] {
  const height = (value: number) => Math.log10(Math.max(1, value));
  const heights = series.flatMap(({ values }) => values.map(height));
  const lowest = Math.floor(Math.min(...heights));
  const highest = Math.max(lowest + 1, Math.ceil(Math.max(...heights)));
  // Each size is twice the one before.
  const x = (index: number) => LEFT + (index * (WIDTH - LEFT - RIGHT)) / Math.max(1, sizes.length - 1);
  const y = (exponent: number) => TOP + ((highest - exponent) * (HEIGHT - TOP - BOTTOM)) / (highest - lowest);

  const chart = svg("svg", {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    class: "plot",
    role: "img",
    "aria-label": "Cost and its bound, by size",
  });
  for (let exponent = lowest; exponent <= highest; exponent += Math.ceil((highest - lowest) / MOST_TICKS)) {
    chart.append(
      svg("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: y(exponent), y2: y(exponent), class: "grid" }),
      svg("text", { x: LEFT - 8, y: y(exponent) + 4, "text-anchor": "end" }, powerOfTen(exponent)),
    );
  }
  const label = (at: number, below: number, text: string) =>
    svg("text", { x: at, y: HEIGHT - BOTTOM + below, "text-anchor": "middle" }, text);
  chart.append(
    ...sizes.map((size, index) => label(x(index), 18, String(size))),
    label((LEFT + WIDTH - RIGHT) / 2, 37, "size of each argument"),
    svg(
      "text",
      { transform: `translate(14 ${(TOP + HEIGHT - BOTTOM) / 2}) rotate(-90)`, "text-anchor": "middle" },
      "cost",
    ),
  );
  // Each curve is thinner than the one below it, so that all can be seen where they coincide.
  for (const { name, values } of series) {
    const points = values.map((value, index) => `${x(index)},${y(height(value))}`).join(" ");
    chart.append(
      svg("polyline", { points, class: `series ${name}` }, svg("title", {}, `${name}: ${values.join(", ")}`)),
    );
  }
  return [
    html(
      "p",
      {},
      "The cost on made-up arguments, against ",
      formula === null ? "its bound." : html("code", {}, formula),
    ),
    chart,
    html("p", { class: "legend" }, ...series.map(({ name }) => html("span", { class: `key ${name}` }, name))),
    html("small", {}, ["Both scales are logarithmic, so a cost degree is a slope.", ...coincidences(series)].join(" ")),
  ];
}

function coincidences(series: Plot["series"]): string[] {
  const curves = [...new Set(series.map(({ values }) => values.join()))];
  const groups = curves.map((curve) => series.filter(({ values }) => values.join() === curve).map(({ name }) => name));
  const list = new Intl.ListFormat("en-GB");
  return groups.filter((names) => names.length > 1).map((names) => `The curves ${list.format(names)} coincide.`);
}
