// The keys on which completion and closing brackets could change what was typed.

import { acceptCompletion, currentCompletions, selectedCompletionIndex } from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

const WORD = /[\p{XIDC}']+/gu;
const WORD_AT_END = /[\p{XIDC}']*$/u;
/** A whole string or character, or a name with its primes. */
const QUOTED = /"([^"\\]|\\.)*"|'([^'\\]|\\.)+'|\p{XIDC}[\p{XIDC}']*/gu;
const OPEN_ESCAPE = /(?<!\\)(\\\\)*\\$/;

function lineBefore(state: EditorState, at: number): string {
  return state.sliceDoc(state.doc.lineAt(at).from, at);
}

/** Enter ends the line, unless a completion was picked with the arrows, or finishes a word that means nothing yet. */
function enterCompletes(state: EditorState): boolean {
  const [options, selected] = [currentCompletions(state), selectedCompletionIndex(state)];
  if (selected !== 0) return selected !== null;
  const typed = WORD_AT_END.exec(lineBefore(state, state.selection.main.head))?.[0] ?? "";
  const uses = (state.doc.toString().match(WORD) ?? []).filter((word) => word === typed);
  const isWhole = uses.length > 1 || options.some(({ label }) => label === typed);
  return !isWhole && options[0]?.label.startsWith(typed) === true;
}

/** A bracket or a quote in `'('` or `"\""` is only a character, so it is neither closed nor typed over. */
function typeCharacter(view: EditorView, from: number, _to: number, text: string): boolean {
  const before = lineBefore(view.state, from);
  const openQuote = /["']/.exec(before.replace(QUOTED, ""))?.[0];
  const endsString = text === openQuote && !OPEN_ESCAPE.test(before);
  if (!/^[()[\]{}"]$/.test(text) || openQuote === undefined || endsString) return false;
  view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** With no completion on offer, Tab moves the focus. */
export const typing: Extension = Prec.highest([
  keymap.of([
    { key: "Enter", run: (view) => enterCompletes(view.state) && acceptCompletion(view) },
    { key: "Tab", run: acceptCompletion },
  ]),
  EditorView.inputHandler.of(typeCharacter),
]);
