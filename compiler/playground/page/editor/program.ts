// Puts a whole program in the editor, in such a way that Undo brings back the last one with its language and its call.

import { invertedEffects, isolateHistory } from "@codemirror/commands";
import {
  Compartment,
  type EditorState,
  type Extension,
  Facet,
  StateEffect,
  type Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import type { Call, Language } from "../protocol.ts";
import { setDefinitions } from "./bounds.ts";
import { colours } from "./colours.ts";

const language = Facet.define<Language, Language>({ combine: ([only]) => only ?? "soft" });
const syntax = new Compartment();
const load = StateEffect.define<Call>();

function effectsOf(program: Call): StateEffect<unknown>[] {
  const extensions = [language.of(program.language), colours(program.language)];
  return [load.of(program), syntax.reconfigure(extensions), setDefinitions.of([])];
}

/** `current` gives the program that is about to be replaced. */
export function programs(current: () => Call): Extension {
  return [syntax.of([]), invertedEffects.of((change) => (loadedBy(change) ? effectsOf(current()) : []))];
}

export function loading(state: EditorState, program: Call): TransactionSpec {
  const replacement = { changes: { from: 0, to: state.doc.length, insert: program.source }, selection: { anchor: 0 } };
  return {
    ...(program.source === state.doc.toString() ? {} : replacement),
    effects: effectsOf(program),
    annotations: isolateHistory.of("full"),
    scrollIntoView: true,
  };
}

export function loadedBy({ effects }: Transaction): Call | undefined {
  return effects.find((effect): effect is StateEffect<Call> => effect.is(load))?.value;
}

export function languageOf(state: EditorState): Language {
  return state.facet(language);
}
