// Finds the boxes and the marked redex in printed core text.

import { MARK } from "../protocol.ts";

export type Part = string | Region;

export interface Region {
  kind: "box" | "redex" | "aside";
  /** How many boxes it is in, itself included. */
  depth: number;
  parts: Part[];
}

/** Deeper regions stay plain text, since a browser lays out only so many nested elements. */
const MAX_NESTING = 100;

// A comment, a type's declaration, a signature, the mark, a character, a name, or anything else.
const TOKEN = new RegExp(
  String.raw`(?<aside>--.*|^type .*(?:\n .*)*|(?<=^def \S+) : [^=]*)|${MARK}\s*\(|#'(?:[^'\\]|\\.)+'|#?[^\s\\λ.!()=|*⊗#]+|\s+|[^]`,
  "gmu",
);

export function regions(text: string): Part[] {
  const whole: Region = { kind: "aside", depth: 0, parts: [] };
  /** Each region that is open, with the number of brackets that were open at its start. */
  const open = [{ region: whole, brackets: -1 }];
  let brackets = 0;
  const current = () => open.at(-1)?.region ?? whole;
  const write = (word: string) => {
    const { parts } = current();
    if (typeof parts.at(-1) === "string") parts[parts.length - 1] += word;
    else parts.push(word);
  };
  const enter = (kind: Region["kind"]) => {
    if (open.length > MAX_NESTING) return;
    const region = { kind, depth: current().depth + Number(kind === "box"), parts: [] };
    current().parts.push(region);
    open.push({ region, brackets });
  };
  const endAtom = () => {
    while (open.at(-1)?.brackets === brackets) open.pop();
  };

  for (const { 0: word, index, groups } of text.matchAll(TOKEN)) {
    if (groups?.aside !== undefined) {
      current().parts.push({ kind: "aside", depth: 0, parts: [word] });
    } else if (word.startsWith(MARK)) {
      enter("redex");
      write("(");
      brackets += 1;
    } else if (word === "!" && !/\bbe $/.test(text.slice(Math.max(0, index - 4), index))) {
      enter("box");
      write(word);
    } else {
      write(word);
      brackets += Number(word === "(") - Number(word === ")");
      endAtom();
    }
  }
  return whole.parts;
}
