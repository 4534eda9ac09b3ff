// Colours come from the words alone, so they need not wait for the compiler.

import { StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import type { Language } from "../protocol.ts";

type Rules = [pattern: RegExp, style: string | null][];

const SOFT: Rules = [
  [/^--.*/, "comment"],
  [/^'([^'\\]|\\.)+'/, "string"],
  [/^let\?/, "keyword"],
  [/^(def|data|type|import|fun|let|in|if|then|else|case|fold|of|end|for|with|do)(?![\p{XIDC}'])/u, "keyword"],
  [/^\d[\d_]*\.\d[\d_]*([eE][-+]?\d+)?|^\d\w*|^(true|false)(?![\p{XIDC}'])/u, "number"],
  [/^@[a-z_]+/, "meta"],
  [/^\p{Lu}[\p{XIDC}']*/u, "typeName"],
  [/^\.?[\p{XIDC}']+/u, null],
  [/^[-+*/%<>=|&:!?]/, "operator"],
];

const CORE: Rules = [
  [/^--.*/, "comment"],
  [/^(def|type|let|be|in|case|of|end|left|right|stuck)(?![^\s\\λ.!()=|*⊗#])/, "keyword"],
  [/^#('([^'\\]|\\.)+'|[-+]?\w+)/, "number"],
  [/^[λ\\!⊗⊕⊸∀∃μ&*=|:]|^->/, "operator"],
  [/^\p{Lu}[\w']*/u, "typeName"],
  [/^[\p{L}\w']+/u, null],
];

/** The rest of a string after a quote or a `\(…)`, up to a quote or the next `\(`. */
const TEXT = /^([^"\\]|\\[^(])*("|\\\()?/;

/** Reads a piece of a string if one starts here. `holes` counts the open brackets inside each open `\(`. */
function readsText(stream: StringStream, holes: number[]): boolean {
  const [next, open] = [stream.peek(), holes.at(-1)];
  if (next !== '"' && !(next === ")" && open === 0)) {
    if (open !== undefined) holes[holes.length - 1] = open + Number(next === "(") - Number(next === ")");
    return false;
  }
  if (stream.next() === ")") holes.pop();
  const text = stream.match(TEXT);
  if (Array.isArray(text) && text[2] === "\\(") holes.push(0);
  return true;
}

export function colours(language: Language): Extension {
  const rules = language === "soft" ? SOFT : CORE;
  const words = StreamLanguage.define({
    languageData: { commentTokens: { line: "--" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
    startState: () => ({ isAfterDef: false, holes: [] as number[] }),
    token(stream, state) {
      if (stream.sol()) state.holes = [];
      if (stream.eatSpace()) return null;
      if (language === "soft" && readsText(stream, state.holes)) return "string";
      const rule = rules.find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      const style = state.isAfterDef ? "variableName.definition" : (rule?.[1] ?? null);
      state.isAfterDef = stream.current() === "def";
      return style;
    },
  });
  return [words, syntaxHighlighting(classHighlighter)];
}
