// Colours come from the words alone, so they need not wait for the compiler.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import type { Language } from "../protocol.ts";

type Rules = [pattern: RegExp, style: string | null][];

const SOFT: Rules = [
  [/^--.*/, "comment"],
  [/^"([^"\\]|\\.)*"?|^'([^'\\]|\\.)+'/, "string"],
  [/^(def|data|type|import|fun|let|in|if|then|else|case|fold|of|end|for|with|do)(?![\p{XIDC}'])/u, "keyword"],
  [/^\d\w*|^(true|false)(?![\p{XIDC}'])/u, "number"],
  [/^@[a-z]+/, "meta"],
  [/^\p{Lu}[\p{XIDC}']*/u, "typeName"],
  [/^\.?[\p{XIDC}']+/u, null],
  [/^[-+*/%<>=|&:!]/, "operator"],
];

const CORE: Rules = [
  [/^--.*/, "comment"],
  [/^(def|type|let|be|in|case|of|end|left|right|stuck)(?![^\s\\λ.!()=|*⊗#])/, "keyword"],
  [/^#('([^'\\]|\\.)+'|[-+]?\w+)/, "number"],
  [/^[λ\\!⊗⊕⊸∀∃μ&*=|:]|^->/, "operator"],
  [/^\p{Lu}[\w']*/u, "typeName"],
  [/^[\p{L}\w']+/u, null],
];

export function colours(language: Language): Extension {
  const rules = language === "soft" ? SOFT : CORE;
  const words = StreamLanguage.define({
    languageData: { commentTokens: { line: "--" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
    startState: () => ({ isAfterDef: false }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      const rule = rules.find(([pattern]) => stream.match(pattern));
      if (!rule) stream.next();
      const style = state.isAfterDef ? "variableName.definition" : (rule?.[1] ?? null);
      state.isAfterDef = stream.current() === "def";
      return style;
    },
  });
  return [words, syntaxHighlighting(classHighlighter)];
}
