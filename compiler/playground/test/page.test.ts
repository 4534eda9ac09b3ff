// The main ways through the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { link, open, press, sees, write } from "./browser.ts";

const number = async (page: Page, selector: string) => BigInt((await page.innerText(selector)).replace(/\D/g, ""));

test("an edit shows an error, then a bound, and the run keeps to it", async (context) => {
  const page = await open(context);
  await sees(page, ".bounds", /sort.*cost ≤ .*²/);
  await write(page, 'def face = "😀"\ndef main (xs : List Int) = lenght xs');
  await sees(page, "#status .error", "did you mean `length`?");
  assert.equal(await page.innerText(".cm-lintRange-error"), "lenght");
  await page.hover(".cm-lintRange-error");
  await page.click(".cm-diagnosticAction");
  await sees(page, ".bounds", /main : List Int -> Int.*cost ≤ .*\|xs\|/);

  await page.getByLabel("xs : List Int").fill("[5, 6, 7]");
  await press(page, "Run");
  await sees(page, "#value", /^3$/);
  const [cost, bound] = [await number(page, "#cost b"), await number(page, "#cost span")];
  assert.ok(0 < cost && cost <= bound, `${cost} of ${bound}`);

  await page.getByLabel("xs : List Int").fill("[true]");
  await press(page, "Run");
  await sees(page, "#output .error", "List Int");
});

test("a reduction is stepped through, and its weight falls", async (context) => {
  const page = await open(context);
  await page.selectOption("#examples", "First steps");
  await press(page, "Steps");
  await sees(page, "#step", "Step 0 of");
  assert.equal(await page.innerText(".term mark"), "(two !not)");
  const first = await number(page, "#weight");
  await press(page, "Next");
  await sees(page, "#step", "Step 1 of");
  assert.ok((await number(page, "#weight")) < first);
  await page.getByRole("slider").press("End");
  await sees(page, "#step", "normal form");
  assert.equal(await page.innerText(".term"), "λyes no. yes");
});

test("a program has a core term, a reduction and a plot", async (context) => {
  const page = await open(context);
  await press(page, "Core term");
  await page.locator(".term .depth-1").first().waitFor();
  await press(page, "Steps");
  await page.getByRole("slider").fill("130");
  await sees(page, "#step", "Step 130 of");
  assert.equal(await page.locator(".term mark").count(), 1);
  await press(page, "Plot");
  await page.locator(".plot .bound").waitFor();
  assert.equal(await page.locator(".plot .series").count(), 4);
});

test("a long run is stopped, and the next one works", async (context) => {
  const loop = (inner: string) => `for x in xs with a = a do ${inner} end`;
  const page = await open(
    context,
    link(`def main n = let xs = range 0 n in let a = 1 in ${loop(loop(loop("a * 3 + x")))}`, "20000n"),
  );
  await sees(page, "#status", "Every definition");
  await press(page, "Run");
  await page.waitForTimeout(500);
  await page.getByLabel("n : Nat").fill("1n");
  await sees(page, "#output", "Working");
  await press(page, "Stop");
  await sees(page, "#output", "Stopped");
  await press(page, "Run");
  await sees(page, "#value", /^3$/);
});

test("a link holds the program, runs nothing, and its text stays text", async (context) => {
  const markup = '"<img src=x onerror=alert(1)> & é #"';
  const first = await open(context);
  await write(first, `-- ${markup}\ndef main (s : String) = s`);
  await first.getByLabel("s : ").fill(markup);
  await press(first, "Copy link");

  const page = await open(context, new URL(first.url()).hash);
  await sees(page, ".bounds", "main : ");
  await sees(page, ".cm-content", markup);
  await sees(page, "#output", "Press Run");
  assert.equal(page.workers().length, 1, "only the checker has started");
  await press(page, "Run");
  await sees(page, "#value", markup);
  assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
});

test("deep input gives a message, and leaves the page usable", async (context) => {
  const page = await open(context, link(`def main = ${"(".repeat(50_000)}1${")".repeat(50_000)}`));
  await sees(page, "#status .error", /deep/);
  await write(page, "def main = 6 * 7");
  await sees(page, ".bounds", "main : Int");
  await press(page, "Run");
  await sees(page, "#value", "42");
});

test("the keyboard is enough", async (context) => {
  const page = await open(context, link(""));
  await write(page, "def main=");
  await page.keyboard.type("rever");
  await sees(page, ".cm-tooltip-autocomplete [aria-selected]", "reverse");
  await page.waitForTimeout(200);
  await page.keyboard.press("Enter");
  await page.keyboard.insertText(" [1,2]");
  await sees(page, ".bounds", "main : List Int");
  await page.keyboard.press("Control+Enter");
  await sees(page, "#value", "[2, 1]");
  await page.getByRole("button", { name: "Format" }).press("Enter");
  await sees(page, ".cm-content", "def main = reverse [1, 2]");
  await page.getByRole("textbox", { name: "Program" }).focus();
  for (const key of ["Tab", "Tab", "Tab", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await sees(page, ".term", "def main");
});
