// What the verdict and the four views show.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { toFragment } from "../page/link.ts";
import { finished, link, open, press, sees, view } from "./browser.ts";

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" } as const;
const errors = (page: Page) => page.locator("#output .error").allTextContents();

test("every example is accepted, and has every view", async (context) => {
  const page = await open(context);
  for (const name of await page.locator("#examples optgroup option").allTextContents()) {
    await page.selectOption("#examples", name);
    await sees(page, "#status", "Every definition");
    const canGrow = (await page.locator("#arguments textarea").count()) > 0;
    for (const [tab, content] of [
      ["Result", "#value"],
      ["Core term", ".term"],
      ["Steps", ".term mark"],
      ["Plot", canGrow ? ".plot" : ".error"],
    ] as const) {
      await view(page, tab);
      assert.equal(await page.locator(`#output ${content}`).count(), 1, `${name}, ${tab}: ${await errors(page)}`);
      assert.doesNotMatch((await errors(page)).join(), /`--/, name);
    }
  }
});

test("a JSON request gets its verdict as JSON", async (context) => {
  const page = await open(context);
  await page.selectOption("#examples", "Access policy");
  const field = page.locator("#arguments textarea");
  await field.fill(readFileSync("../../examples/request.json", "utf8").replace("Write", "Delete"));
  await view(page, "Run");
  assert.equal(await page.innerText("#value"), '{"Deny":"no role allows this"}');
  assert.ok(await field.evaluate((it) => it.scrollHeight <= it.clientHeight), "the whole request is in view");
  await page.getByLabel("Show as JSON").uncheck();
  assert.equal(await page.innerText("#value"), 'Deny "no role allows this"');
});

test("a refusal stands alone, with both of its places", async (context) => {
  const grow = "def grow n acc = case n of | Z -> sum acc | S m -> grow m (acc ++ acc) end";
  let page = await open(context, link(`${grow}\ndef main n = grow n [1]`));
  await sees(page, "#status .error", "`grow`");
  assert.deepEqual(await page.locator(".bounds b:not(:empty)").allTextContents(), []);

  page = await open(context, link("def count n = if n <= 0 then 0 else count (n - 1)\ndef main (n : Int) = count n"));
  await sees(page, "#status .related", /^line \d: ./);
  assert.deepEqual(await page.locator(".bounds b:not(:empty)").allTextContents(), []);
  assert.ok((await page.locator(".cm-lintRange-info").count()) > 0);
});

test("the core term is a whole built file", async (context) => {
  const page = await open(context);
  await view(page, "Core term");
  assert.match(await page.innerText(".term"), /^-- soft built file.*^def clock.*^def start/ms);
});

test("a box that is written by hand reaches as far as its term", async (context) => {
  const source = "def f = λx. x\ndef g = ! f\ndef main = λy. y !λx. f x";
  const page = await open(context, toFragment({ language: "core", source, entry: "main", arguments: [] }));
  await view(page, "Core term");
  assert.deepEqual(await page.locator(".term .box").allTextContents(), ["! f", "!λx. f x"]);
});

test("a deep term is reduced", async (context) => {
  const page = await open(context);
  for (const [example, argument] of [["Access policy"], ["Primes", "1000n"]] as const) {
    await page.selectOption("#examples", example);
    if (argument) await page.locator("#arguments textarea").fill(argument);
    await view(page, "Steps");
    assert.deepEqual(await errors(page), [], example);
    await page.getByLabel("Reduce the redex").selectOption("innermost");
    await finished(page);
    await press(page, "Next");
    assert.deepEqual(await errors(page), [], example);
    await sees(page, "#step", "Step 1 of");
  }
});

test("Steps explains itself, shows nothing stale, and keeps its controls", async (context) => {
  const page = await open(context);
  await view(page, "Steps");
  await sees(page, "#step", /Next is β: a function/);
  await sees(page, "#output details", /Result counts only β and bang/);
  /** The panel's text at the moment that a control has been changed. */
  const textAfter = (selector: string, value: string, event: string) =>
    page.locator(selector).evaluate(
      (control: HTMLInputElement, change) => {
        control.value = change.value;
        control.dispatchEvent(new Event(change.event));
        return control.closest("#output")?.textContent ?? "";
      },
      { value, event },
    );
  assert.doesNotMatch(await textAfter("[type=range]", "60", "input"), /Step 0 of/);
  await sees(page, "#step", "Step 60 of");
  assert.doesNotMatch(await textAfter("#output select", "random", "change"), /Step 60 of/);

  await page.locator("#arguments textarea").fill("true");
  await view(page, "Steps");
  assert.deepEqual([(await errors(page)).length, await page.locator("#output select").count()], [1, 1]);
});

test("a plot names its axes and its hidden curves, and fits a laptop", async (context) => {
  const laptop = { viewport: { width: 1280, height: 620 } };
  const page = await open(context, link("def main (xs : List Int) = sum xs", "[1]"), laptop);
  await view(page, "Plot");
  await sees(page, ".plot text", /^cost$/);
  await sees(page, "#output small", /logarithmic.*random, ascending.* descending.* coincide/);
  const widths = await page
    .locator(".plot .series:not(.bound)")
    .evaluateAll((all) => all.map((it) => getComputedStyle(it).strokeWidth));
  assert.equal(new Set(widths).size, 3);
  assert.ok(await page.locator("#output").evaluate((it) => it.scrollHeight <= it.clientHeight));
});

test("on a phone the result comes into view, and Next stays put", async (context) => {
  const page = await open(context, "", PHONE);
  await sees(page, "#status", "Every definition");
  await page.tap("#run");
  await finished(page);
  assert.ok(await page.locator("#cost").evaluate((it) => it.getBoundingClientRect().bottom < innerHeight));

  await page.selectOption("#examples", "First steps");
  await view(page, "Steps");
  const next = page.getByRole("button", { name: "Next" });
  const place = await next.boundingBox();
  assert.ok(place);
  for (let step = 1; !(await page.innerText("#step")).includes("normal form"); step++) {
    await page.touchscreen.tap(place.x + 5, place.y + 5);
    assert.deepEqual(await next.boundingBox(), place);
    await sees(page, "#step", `Step ${step} of`);
  }
});

test("nothing is wider than a phone", async (context) => {
  const page = await open(context, "", PHONE);
  for (const tab of ["Result", "Core term", "Steps", "Plot"]) {
    await view(page, tab);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, tab);
  }
});
