// The verdict below the editor.

import { byId, html } from "./dom.ts";
import type { Editor } from "./editor/editor.ts";
import { isError, type Problem } from "./protocol.ts";

const MOST_PROBLEMS = 20;

export class Status {
  private readonly element = byId("status", HTMLDivElement);

  constructor(private readonly editor: Editor) {}

  showChecking(): void {
    this.element.replaceChildren(html("p", {}, "Checking…"));
  }

  show(problems: Problem[]): void {
    const lines = problems
      .slice(0, MOST_PROBLEMS)
      .flatMap(({ from, severity, message, related }) => [
        this.link(from, severity, `${severity}: ${message}`),
        ...related.map(({ from, message }) =>
          this.link(from, "related", `line ${this.editor.lineAt(from)}: ${message}`),
        ),
      ]);
    const verdict = html("p", { class: "fine" }, "Every definition runs in polynomial time.");
    this.element.replaceChildren(...(problems.some(isError) ? [] : [verdict]), ...lines);
  }

  /** It stays until the next check. */
  remark(text: string): void {
    this.element.querySelector(".remark")?.remove();
    this.element.prepend(html("p", { class: "remark" }, text));
    this.element.scrollTop = 0;
  }

  private link(at: number, kind: string, text: string): HTMLElement {
    const line = html("button", { type: "button", class: kind }, text);
    line.onclick = () => this.editor.goTo(at);
    return line;
  }
}
