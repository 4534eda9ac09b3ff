import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as soft from "../src/api.ts";
import { useModule } from "../src/compiled.ts";

useModule(new WebAssembly.Module(readFileSync("dist/soft.wasm")));

const sum = soft.compile("def main (xs : List Int) = sum xs\ndef twice (n : Int) = 2 * n");
const echo = (type: string, value: unknown) => soft.compile(`def main (x : ${type}) = x`).run("main", [value]).value;

test("a certificate bounds a run", () => {
  const [certificate, outcome] = [sum.certificate("main"), sum.run("main", [[1, 2, 3]])];
  assert.deepEqual([certificate.type, certificate.costDegree, certificate.maxCost], ["List Int -> Int", 1, null]);
  assert.deepEqual([outcome.value, outcome.costBound], [6, certificate.costAt(3)]);
  assert.ok(0 < outcome.steps && outcome.steps <= outcome.bound);
  assert.equal(sum.certificate("twice").maxCost, sum.run("twice", [4]).costBound);
  assert.throws(() => sum.certificate("thrice"), RangeError);
});

test("no whole number is rounded", () => {
  const edges = [2 ** 53 - 1, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)];
  assert.deepEqual(echo("List Int", edges), edges);
  assert.equal(echo("Int", 2 ** 60), 2n ** 60n);
  const mixed = { id: 10n ** 30n + 1n, text: '"12345678901234567890', fraction: 0.1234567890123456 };
  assert.deepEqual(echo("Json", mixed), mixed);
  assert.equal(sum.runJson("twice", ["4611686018427387903"]).value, "9223372036854775806");
});

test("collections and missing values cross", () => {
  assert.deepEqual(echo("(Set Int, Map String Int)", [new Set([3, 1]), new Map([["a", 1]])]), [[1, 3], { a: 1 }]);
  assert.deepEqual(echo("Map Int Bool", new Map([[2, true]])), [[2, true]]);
  assert.deepEqual(echo("Json", { gone: undefined, at: new Date(0) }), { at: "1970-01-01T00:00:00.000Z" });
});

test("a mistake in the call is JavaScript's own error", () => {
  const circle: unknown[] = [];
  circle.push(circle);
  for (const value of [Number.NaN, () => 1, circle]) assert.throws(() => sum.run("main", [value]), TypeError);
  assert.throws(() => sum.run("main", [[]], { maxCots: 1 } as soft.Limits), /maxCots/);
  assert.throws(() => sum.run("main", [[]], { maxCost: -1 }), RangeError);
});

test("a refusal has its place or its path", () => {
  assert.throws(
    () => soft.compile("def main =\n  lenght []"),
    (error) => error instanceof soft.RefusedError && error.places[0]?.line === 2 && /length/.test(error.report),
  );
  assert.throws(() => sum.run("main", [[1, true]]), { kind: "refused", path: "[1]" });
});

test("each limit has its class, and leaves the program working", () => {
  const rule = soft.compile("def main n = range 0 n\n@calls(3)\ndef down n = if n == 0 then 0 else down (n - 1)");
  for (const [limits, kind] of [
    [{ maxCost: 10 }, soft.OverBudgetError],
    [{ maxSteps: 10n }, soft.OverBudgetError],
    [{ fuel: 10 }, soft.OutOfFuelError],
    [{ maxMemory: 100_000 }, soft.OutOfMemoryError],
  ] as const) {
    assert.throws(() => rule.run("main", [100_000], limits), kind);
  }
  assert.throws(() => rule.run("main", [100], { maxCost: 10 }), { report: /`maxCost` sets the limit/ });
  assert.throws(() => rule.run("down", [5]), soft.FalseDeclarationError);
  assert.throws(() => soft.compile("def main xs = sort xs", { maxWork: 1 }), soft.RefusedError);
  assert.deepEqual(rule.run("main", [2], { maxCost: 10n ** 30n }).value, [0, 1]);
});

test("a program works after the module has crashed, and after it was freed", () => {
  const nested = `def main = ${"(".repeat(15_000)}1${")".repeat(15_000)}`;
  assert.throws(() => soft.compile(nested), { name: "RefusedError", message: /JavaScript's stack/ });
  assert.equal(sum.run("twice", [2]).value, 4);
  sum.free();
  assert.equal(sum.run("twice", [3]).value, 6);
});

test("a built file runs", () => {
  const entry = soft.Entry.fromBuilt(readFileSync("../../../tests/cli/format_1.core", "utf8"));
  assert.deepEqual([entry.certificate().name, entry.run([{ Node: ["Leaf", 1, "Leaf"] }, [2]]).value], ["main", [1, 2]]);
  assert.throws(() => soft.Entry.fromBuilt("def main = ("), soft.RefusedError);
});
