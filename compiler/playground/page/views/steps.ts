// A reduction, one redex at a time. The terms are fetched a page at a time, since there may be thousands.

import type { Compiler } from "../compiler.ts";
import { html, svg } from "../dom.ts";
import type { Call, Frame, Questions, Strategy } from "../protocol.ts";
import { failureView, note } from "./messages.ts";
import { exact } from "./numbers.ts";
import { term } from "./term.ts";

const PAGE = 25;
const STRATEGIES: Strategy[] = ["outermost", "innermost", "random"];
const [WIDTH, HEIGHT] = [600, 60];

const RULES: Record<string, string> = {
  β: "a function takes its argument, which lowers the weight",
  bang: "a box is opened and its contents are copied, which lowers the weight",
  com1: "a let moves out of another let, which leaves the weight level",
  com2: "a let moves out of an application, which leaves the weight level",
  word: "an operation on 64-bit words, which stands for all the β steps of its term",
};

const COUNTING =
  "Each step here is one rule in the order chosen, and an operation on words is one step. Result counts only β and " +
  "bang steps, in the machine's own order, and counts an operation on words as the thousands that it stands for.";
const CLOCKS =
  "A program's reduction begins with `start`, from the end of its core term, applied to the arguments. " +
  "Numerals such as #4 are its clocks, which say how many rounds each loop may take.";
const WEIGHT =
  "The weight bounds the β and bang steps that are left. The line plots it on a logarithmic scale, so it also looks " +
  "level where a step takes little from a large weight.";

/** Does some work with the Stop button armed, and fills `place` with its result unless other work has begun since. */
export type Supervisor = (place: HTMLElement, work: (isWanted: () => boolean) => Promise<Node[]>) => Promise<void>;

export async function stepsView(compiler: Compiler, call: Call, supervise: Supervisor): Promise<Node[]> {
  const menu = html("select", {}, ...STRATEGIES.map((strategy) => new Option(strategy)));
  const start = async () => {
    const reduction = { ...call, strategy: menu.value as Strategy };
    const fetch = (from: number, count: number) => compiler.ask("frames", { ...reduction, from, count });
    return new Stepper(await compiler.ask("weights", reduction), fetch, supervise).start();
  };
  const body = html("div", { class: "stepper" }, ...(await start().catch(failureView)));
  menu.onchange = () => supervise(body, start);
  const help = [html("summary", {}, "How steps and weights are counted"), note(COUNTING), note(WEIGHT)];
  if (call.language === "soft") help.push(note(CLOCKS));
  return [html("label", {}, "Reduce the redex that is ", menu), body, html("details", {}, ...help)];
}

class Stepper {
  private readonly slider: HTMLInputElement;
  private readonly cursor = svg("line", { y1: 0, y2: HEIGHT, class: "cursor" });
  private readonly place = html("div", { class: "stepper" });
  private readonly last: number;
  private page = { from: -1, frames: [] as Frame[] };
  private isFetching = false;

  constructor(
    private readonly reduction: Questions["weights"][1],
    private readonly fetch: (from: number, count: number) => Promise<Frame[]>,
    private readonly supervise: Supervisor,
  ) {
    this.last = reduction.weights.length - 1;
    this.slider = html("input", { type: "range", min: 0, max: this.last, value: 0, "aria-label": "Step" });
  }

  async start(): Promise<Node[]> {
    const [back, next] = [html("button", { type: "button" }, "Back"), html("button", { type: "button" }, "Next")];
    [back.onclick, next.onclick, this.slider.oninput] = [() => this.move(-1), () => this.move(1), () => this.move(0)];
    this.place.append(...(await this.fetchAndDraw()));
    const controls = html("div", { class: "controls" }, back, this.slider, next);
    return [weightChart(this.reduction.weights, this.cursor), controls, this.place];
  }

  private get from(): number {
    return this.slider.valueAsNumber - (this.slider.valueAsNumber % PAGE);
  }

  private move(by: number): void {
    this.slider.valueAsNumber += by;
    const across = (this.slider.valueAsNumber * WIDTH) / Math.max(1, this.last);
    for (const end of ["x1", "x2"]) this.cursor.setAttribute(end, String(across));
    if (this.isFetching) return;
    if (this.page.from === this.from) this.place.replaceChildren(...this.draw());
    else void this.supervise(this.place, () => this.fetchAndDraw());
  }

  /** The slider may move on while a page is fetched. */
  private async fetchAndDraw(): Promise<Node[]> {
    while (this.page.from !== this.from) {
      const from = this.from;
      this.isFetching = true;
      try {
        this.page = { from, frames: await this.fetch(from, Math.min(PAGE, this.last + 1 - from)) };
      } finally {
        this.isFetching = false;
      }
    }
    return this.draw();
  }

  private draw(): Node[] {
    const [step, { cutShort }] = [this.slider.valueAsNumber, this.reduction];
    const frame = this.page.frames[step - this.page.from];
    if (!frame) return [];
    const caption = html(
      "p",
      { id: "step", "aria-live": "polite" },
      `Step ${exact(step)} of ${cutShort === null ? "" : "more than "}${exact(this.last)}. Weight `,
      html("b", { id: "weight" }, exact(frame.weight)),
      ".",
      html("br"),
      step === this.last && cutShort !== null ? cutShort : comingNext(frame),
    );
    const shown = term(frame.term);
    requestAnimationFrame(() => {
      shown.scrollTop = (shown.querySelector("mark")?.offsetTop ?? 0) - shown.clientHeight / 3;
    });
    return [caption, shown];
  }
}

function comingNext({ rule }: Frame): string {
  if (rule === null) return "This is the normal form.";
  return rule in RULES ? `Next is ${rule}: ${RULES[rule]}.` : `Next is ${rule}.`;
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
