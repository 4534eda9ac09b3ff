// The choice of a definition, and a field for each of its arguments.

import { byId, html } from "./dom.ts";
import type { Definition } from "./protocol.ts";

const MOST_ROWS = 7;

/** What `name` is called after an edit: the one new name, if it has been renamed. */
function successor(name: string, before: Definition[], after: Definition[]): string {
  const has = (definitions: Definition[], wanted: string) => definitions.some(({ name }) => name === wanted);
  const [added, ...others] = after.filter(({ name }) => !has(before, name));
  const isRenamed = has(before, name) && !has(after, name) && before.length === after.length && others.length === 0;
  return isRenamed && added ? added.name : name;
}

function hasOpenBracket(text: string): boolean {
  const code = text.replace(/"([^"\\]|\\.)*"|'([^'\\]|\\.)'/g, "");
  return code.split(/[([{]/).length > code.split(/[)\]}]/).length;
}

/** For a browser that cannot size a field by its contents. */
function fitRows(field: HTMLTextAreaElement): void {
  field.rows = Math.min(MOST_ROWS, field.value.split("\n").length);
}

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
    this.wanted = successor(this.wanted, this.definitions, definitions);
    this.definitions = definitions;
    this.draw();
  }

  /** Throws if the chosen definition is gone, and it is not plain which one takes its place. */
  requireChoice(): void {
    if (this.definitions.length === 0 || this.chosen) return;
    this.menu.focus({ preventScroll: true });
    throw new Error(`There is no \`${this.wanted}\`. Choose the definition to run, in the menu beside Run.`);
  }

  private get chosen(): Definition | undefined {
    return this.definitions.find(({ name }) => name === this.wanted || this.definitions.length === 1);
  }

  private draw(): void {
    const names = this.definitions.length > 0 ? this.definitions.map(({ name }) => name) : [this.wanted];
    const parameters =
      this.chosen?.parameters ?? this.values.map((_, index) => ({ name: `argument ${index + 1}`, type: "" }));
    const { entry } = this.call;
    const drawing = JSON.stringify([names, entry, parameters]);
    if (drawing === this.drawn) return;
    this.drawn = drawing;
    this.menu.replaceChildren(...names.map((name) => new Option(name, name, false, name === entry)));
    if (!names.includes(entry)) {
      this.menu.prepend(html("option", { selected: "", disabled: "" }, "Choose a definition"));
      this.menu.selectedIndex = 0;
    }
    // A field that is there already stays, since someone may be typing in it.
    const labels = parameters.map(({ name, type }, index) => {
      const label = this.fields.children[index] ?? this.fields.appendChild(this.field(index));
      label.querySelector("span")?.replaceChildren(type === "" ? name : `${name} : ${type}`);
      const input = label.querySelector("textarea");
      if (input && input.value !== (this.values[index] ?? "")) input.value = this.values[index] ?? "";
      if (input) fitRows(input);
      return label;
    });
    while (this.fields.children.length > labels.length) this.fields.lastChild?.remove();
  }

  private field(index: number): HTMLLabelElement {
    const input = html("textarea", {
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      placeholder: "A value, in Soft or as JSON",
    });
    // Enter runs, unless it comes in the middle of a value.
    input.onkeydown = (event) => {
      const isPlain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing);
      if (event.key !== "Enter" || !isPlain || hasOpenBracket(input.value.slice(0, input.selectionStart))) return;
      event.preventDefault();
      input.form?.requestSubmit();
    };
    input.oninput = () => {
      this.values[index] = input.value;
      fitRows(input);
      this.onChange();
    };
    return html("label", {}, html("span"), input);
  }
}
