// A reduction, one redex at a time. The terms are fetched a page at a time, since there may be thousands.

import type { Compiler } from "../compiler.ts";
import { html, svg } from "../dom.ts";
import type { Call, Frame, Strategy } from "../protocol.ts";
import { exact } from "./numbers.ts";
import { term } from "./term.ts";

const PAGE = 25;
const STRATEGIES: Strategy[] = ["outermost", "innermost", "random"];
const [WIDTH, HEIGHT] = [600, 60];

/** Does some work with the Stop button armed. */
export type Supervisor = (work: () => Promise<void>) => void;

export async function stepsView(compiler: Compiler, call: Call, supervise: Supervisor): Promise<Node[]> {
  const menu = html("select", {}, ...STRATEGIES.map((strategy) => new Option(strategy)));
  const body = html("div", { class: "stepper" });
  const start = async () =>
    body.replaceChildren(...(await stepper(compiler, { ...call, strategy: menu.value as Strategy }, supervise)));
  menu.onchange = () => supervise(start);
  await start();
  return [html("label", { class: "strategy" }, "Reduce the redex that is ", menu), body];
}

async function stepper(
  compiler: Compiler,
  call: Call & { strategy: Strategy },
  supervise: Supervisor,
): Promise<Node[]> {
  const { weights, isComplete } = await compiler.ask("weights", call);
  const last = weights.length - 1;
  const slider = html("input", { type: "range", min: 0, max: last, value: 0, "aria-label": "Step" });
  const [back, next] = [html("button", { type: "button" }, "Back"), html("button", { type: "button" }, "Next")];
  const caption = html("p", { id: "step", "aria-live": "polite" });
  const cursor = svg("line", { y1: 0, y2: HEIGHT, class: "cursor" });
  const holder = html("div", { class: "stepper" });
  let page = { from: -1, frames: [] as Frame[] };

  const draw = (step: number, { term: text, rule, weight }: Frame) => {
    const after = rule === null ? "This is the normal form." : `Next: ${rule}.`;
    const total = `${isComplete ? "" : "more than "}${exact(last)}`;
    caption.replaceChildren(
      `Step ${exact(step)} of ${total}. Weight `,
      html("b", { id: "weight" }, exact(weight)),
      `. ${after}`,
    );
    for (const end of ["x1", "x2"]) cursor.setAttribute(end, String((step * WIDTH) / Math.max(1, last)));
    const shown = term(text);
    holder.replaceChildren(shown);
    shown.scrollTop = (shown.querySelector("mark")?.offsetTop ?? 0) - shown.clientHeight / 3;
  };
  // The slider may move on while a page is fetched.
  const show = async (): Promise<void> => {
    const step = slider.valueAsNumber;
    const from = step - (step % PAGE);
    const frame = page.from === from ? page.frames[step - from] : undefined;
    if (frame) return draw(step, frame);
    if (compiler.isBusy || page.from === from) return;
    page = { from, frames: await compiler.ask("frames", { ...call, from, count: PAGE }) };
    return show();
  };
  const move = (by: number) => {
    slider.valueAsNumber += by;
    if (!compiler.isBusy) supervise(show);
  };
  [back.onclick, next.onclick, slider.oninput] = [() => move(-1), () => move(1), () => move(0)];
  await show();
  return [weightChart(weights, cursor), html("div", { class: "controls" }, back, slider, next), caption, holder];
}

/** The weights are logarithms, since the first steps can take away nearly all. */
function weightChart(weights: number[], cursor: SVGElement): SVGElement {
  const [top = 1, bottom = 0] = [weights[0], weights.at(-1)];
  const point = (weight: number, step: number) =>
    `${(step * WIDTH) / Math.max(1, weights.length - 1)},${2 + ((top - weight) * (HEIGHT - 4)) / (top - bottom || 1)}`;
  const attributes = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", class: "weights", role: "img" };
  const title = svg("title", {}, "The weight at each step, on a logarithmic scale");
  return svg(
    "svg",
    attributes,
    title,
    svg("polyline", { points: weights.map(point).join(" "), class: "series random" }),
    cursor,
  );
}
