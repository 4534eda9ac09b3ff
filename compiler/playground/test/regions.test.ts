import assert from "node:assert/strict";
import { test } from "node:test";
import { type Part, regions } from "../page/views/regions.ts";

/** A box is in braces after its depth, and the redex in angle brackets. */
function outline(parts: Part[]): string {
  const one = (part: Part): string => {
    if (typeof part === "string") return part;
    const inside = outline(part.parts);
    return { box: `${part.depth}{${inside}}`, redex: `<${inside}>`, aside: inside }[part.kind];
  };
  return parts.map(one).join("");
}

test("a box takes one atom", () => {
  assert.equal(outline(regions("f !x !!y !(g !#')' z) w")), "f 1{!x} 1{!2{!y}} 1{!(g 2{!#')'} z)} w");
});

test("patterns, types and comments hold no boxes", () => {
  const text = "type T = !a\n-- so!(\ndef f : !a ⊸\n  !a = λb. let b be !x in ";
  assert.equal(outline(regions(`${text}!x`)), `${text}1{!x}`);
});

test("the mark gives way to the redex", () => {
  assert.equal(outline(regions("!(f (▸\n  ((λx. x) !y)) z)")), "1{!(f (<((λx. x) 2{!y})>) z)}");
});
