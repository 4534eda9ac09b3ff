// The tabs, and the work behind them. Nothing here starts but by a click or a key.

import { Compiler, Stopped } from "./compiler.ts";
import { byId, html } from "./dom.ts";
import type { Call } from "./protocol.ts";
import { plotView } from "./views/plot.ts";
import { resultView } from "./views/result.ts";
import { stepsView } from "./views/steps.ts";
import { coreView } from "./views/term.ts";

const note = (text: string) => html("p", { class: "note" }, text);

export class Output {
  private readonly compiler = new Compiler();
  private readonly panel = byId("output", HTMLDivElement);
  private readonly stopButton = byId("stop", HTMLButtonElement);
  private readonly tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
  private chosen = "result";
  /** Work that has been overtaken must not touch the panel. */
  private latest = Symbol();

  constructor(private readonly call: () => Call) {
    this.stopButton.onclick = () => {
      this.compiler.stop();
      byId("run", HTMLButtonElement).focus();
    };
    this.tabs.forEach((tab, index) => {
      tab.onclick = () => this.show(tab.dataset.view);
      tab.onkeydown = ({ key }) => {
        const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
        if (by) this.tabs.at((index + by) % this.tabs.length)?.focus();
      };
    });
  }

  show(view = this.chosen): void {
    this.choose(view);
    this.panel.replaceChildren(note("Working…"));
    this.supervise(async () => this.panel.replaceChildren(...(await this.view(this.call()))));
  }

  clear(): void {
    this.choose("result");
    this.latest = Symbol();
    this.setBusy(false);
    this.panel.replaceChildren(note("Press Run, or Ctrl+Enter."));
  }

  /** What is shown no longer belongs to the program. */
  outdate(): void {
    this.panel.classList.add("outdated");
  }

  private choose(view: string): void {
    this.chosen = view;
    this.panel.classList.remove("outdated");
    if (this.compiler.isBusy) this.compiler.stop();
    for (const tab of this.tabs) {
      const isChosen = tab.dataset.view === view;
      [tab.ariaSelected, tab.tabIndex] = [String(isChosen), isChosen ? 0 : -1];
    }
  }

  private async view(call: Call): Promise<Node[]> {
    switch (this.chosen) {
      case "core":
        return coreView(await this.compiler.ask("core", call));
      case "steps":
        return stepsView(this.compiler, call, this.supervise);
      case "plot":
        return plotView(await this.compiler.ask("plot", call));
      default:
        return resultView(await this.compiler.ask("run", call));
    }
  }

  private readonly supervise = async (work: () => Promise<void>): Promise<void> => {
    const own = Symbol();
    this.latest = own;
    this.setBusy(true);
    const error = await work().catch((error: Error) => error);
    if (this.latest !== own) return;
    this.setBusy(false);
    if (error)
      this.panel.replaceChildren(
        error instanceof Stopped ? note(error.message) : html("pre", { class: "error", role: "alert" }, error.message),
      );
  };

  private setBusy(isBusy: boolean): void {
    [this.stopButton.disabled, this.panel.ariaBusy] = [!isBusy, String(isBusy)];
  }
}
