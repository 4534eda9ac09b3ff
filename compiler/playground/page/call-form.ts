// The choice of a definition, and a field for each of its arguments.

import { byId, html } from "./dom.ts";
import type { Definition } from "./protocol.ts";

export class CallForm {
  private readonly menu = byId("entry", HTMLSelectElement);
  private readonly fields = byId("arguments", HTMLDivElement);
  private definitions: Definition[] = [];
  private wanted = "main";
  /** They outlive their fields, which come and go as the program is edited. */
  private values: string[] = [];
  private drawn = "";

  constructor(private readonly onChange: () => void) {
    this.menu.onchange = () => {
      this.wanted = this.menu.value;
      this.draw();
      onChange();
    };
  }

  get call(): { entry: string; arguments: string[] } {
    const chosen = this.chosen;
    const values = chosen?.parameters.map((_, index) => this.values[index] ?? "");
    return { entry: chosen?.name ?? this.wanted, arguments: values ?? this.values };
  }

  load(entry: string, values: string[]): void {
    [this.wanted, this.values, this.definitions, this.drawn] = [entry, [...values], [], ""];
    this.draw();
  }

  offer(definitions: Definition[]): void {
    this.definitions = definitions;
    this.draw();
  }

  private get chosen(): Definition | undefined {
    return this.definitions.find(({ name }) => name === this.wanted) ?? this.definitions.at(-1);
  }

  private draw(): void {
    const names = this.definitions.length > 0 ? this.definitions.map(({ name }) => name) : [this.wanted];
    const parameters =
      this.chosen?.parameters ?? this.values.map((_, index) => ({ name: `argument ${index + 1}`, type: "" }));
    const drawing = JSON.stringify([names, this.call.entry, parameters]);
    if (drawing === this.drawn) return;
    this.drawn = drawing;
    this.menu.replaceChildren(...names.map((name) => new Option(name, name, false, name === this.call.entry)));
    // A field that is there already stays, since someone may be typing in it.
    const labels = parameters.map(({ name, type }, index) => {
      const label = this.fields.children[index] ?? this.fields.appendChild(this.field(index));
      label.querySelector("span")?.replaceChildren(type === "" ? name : `${name} : ${type}`);
      const input = label.querySelector("input");
      if (input && input.value !== (this.values[index] ?? "")) input.value = this.values[index] ?? "";
      return label;
    });
    while (this.fields.children.length > labels.length) this.fields.lastChild?.remove();
  }

  private field(index: number): HTMLLabelElement {
    const input = html("input", { autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
    input.oninput = () => {
      this.values[index] = input.value;
      this.onChange();
    };
    return html("label", {}, html("span"), input);
  }
}
