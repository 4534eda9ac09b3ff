// What a view shows when it has nothing else to show.

import { html } from "../dom.ts";

export function note(text: string): HTMLElement {
  return html("p", { class: "note" }, text);
}

export function failureView({ message }: Error): Node[] {
  return [html("pre", { class: "error", role: "alert" }, message)];
}
