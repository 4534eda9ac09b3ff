// The tabs, and the work behind them. Nothing here starts but by a click or a key.

import { Compiler, Stopped } from "./compiler.ts";
import { byId } from "./dom.ts";
import type { Call } from "./protocol.ts";
import { failureView, note } from "./views/messages.ts";
import { plotView } from "./views/plot.ts";
import { resultView } from "./views/result.ts";
import { type Supervisor, stepsView } from "./views/steps.ts";
import { coreView } from "./views/term.ts";

export class Output {
  private readonly compiler = new Compiler();
  private readonly panel = byId("output", HTMLDivElement);
  private readonly stopButton = byId("stop", HTMLButtonElement);
  private readonly tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
  private chosen = "result";
  /** Work that has been stopped or overtaken must not touch the panel. */
  private current: { place: HTMLElement } | undefined;

  /** `call` waits for the program to be checked, and throws if it `needsEntry` and none is chosen. */
  constructor(private readonly call: (needsEntry: boolean) => Promise<Call>) {
    this.stopButton.onclick = () => {
      this.current?.place.replaceChildren(note("Stopped."));
      this.abandon();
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
    // On a narrow screen the panel is below the program.
    this.panel.scrollIntoView({ block: "nearest" });
    this.supervise(this.panel, async (isWanted) => {
      const call = await this.call(view !== "core");
      return isWanted() ? this.view(call) : [];
    });
  }

  clear(): void {
    this.choose("result");
    this.abandon();
    this.panel.replaceChildren(note("Press Run, or Ctrl+Enter."));
  }

  /** What is shown no longer belongs to the program. */
  outdate(): void {
    this.panel.classList.add("outdated");
  }

  private choose(view: string): void {
    this.chosen = view;
    this.panel.classList.remove("outdated");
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

  private readonly supervise: Supervisor = async (place, work) => {
    this.abandon();
    const own = { place };
    this.current = own;
    this.setBusy(true);
    place.replaceChildren(note("Working…"));
    const shown = await work(() => this.current === own).catch((error: Error) =>
      error instanceof Stopped ? [] : failureView(error),
    );
    if (this.current !== own) return;
    this.current = undefined;
    this.setBusy(false);
    place.replaceChildren(...shown);
  };

  private abandon(): void {
    this.current = undefined;
    if (this.compiler.isBusy) this.compiler.stop();
    this.setBusy(false);
  }

  private setBusy(isBusy: boolean): void {
    [this.stopButton.disabled, this.panel.ariaBusy] = [!isBusy, String(isBusy)];
  }
}
