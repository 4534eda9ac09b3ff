// The line above each definition that gives its type, degree and cost.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { html } from "../dom.ts";
import type { Definition } from "../protocol.ts";

export const setDefinitions = StateEffect.define<Definition[]>();

class Bounds extends WidgetType {
  constructor(
    readonly type: string,
    readonly bounds: string,
  ) {
    super();
  }

  override eq(other: Bounds): boolean {
    return other.type === this.type && other.bounds === this.bounds;
  }

  toDOM(): HTMLElement {
    return html("div", { class: "bounds" }, html("span", {}, this.type), html("b", {}, this.bounds));
  }
}

export const bounds = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { changes, effects, newDoc }) {
    const definitions = effects.find((effect) => effect.is(setDefinitions))?.value as Definition[] | undefined;
    if (!definitions) return shown.map(changes);
    const widgets = definitions.map(({ name, at, type, bounds }) => {
      const widget = new Bounds(type === null ? name : `${name} : ${type}`, bounds ?? "");
      return Decoration.widget({ widget, block: true, side: -1 }).range(newDoc.lineAt(at).from);
    });
    return Decoration.set(widgets, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
