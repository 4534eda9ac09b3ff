// Nothing that was typed is lost.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Page } from "playwright-core";
import { editor, open, program, sees, view, write } from "./browser.ts";

const OWN = "def triple (n : Int) = 3 * n\ndef main = 0";

async function withOwnProgram(context: TestContext): Promise<Page> {
  const page = await open(context);
  await write(page, OWN);
  await sees(page, ".bounds", "triple");
  await page.selectOption("#entry", "triple");
  await page.getByLabel("n : Int").fill("14");
  return page;
}

async function runsOwnProgram(page: Page): Promise<void> {
  await sees(page, ".cm-content", "def triple");
  assert.deepEqual([await program(page), await page.inputValue("#language")], [OWN, "soft"]);
  await view(page, "Run");
  assert.equal(await page.innerText("#value"), "42");
}

test("Back brings back the program that an example replaced, and Forward the example", async (context) => {
  const page = await withOwnProgram(context);
  await page.selectOption("#examples", "Primes");
  await editor(page).pressSequentially("-- mine\n");
  await page.goBack();
  await runsOwnProgram(page);
  await page.goForward();
  await sees(page, ".cm-content", /-- mine.*def sieve/s);
});

test("so does Undo, with its language", async (context) => {
  const page = await withOwnProgram(context);
  await page.selectOption("#examples", "First steps");
  await sees(page, ".bounds", "weight");
  await editor(page).press("ControlOrMeta+z");
  await runsOwnProgram(page);
  await editor(page).press("ControlOrMeta+Shift+Z");
  await sees(page, ".bounds", "weight");
});

test("the language can be switched", async (context) => {
  const page = await open(context);
  await write(page, "def main = (λx. x) (λy. y)");
  await sees(page, "#status .error", "error");
  await page.selectOption("#language", "core");
  await view(page, "Run");
  assert.equal(await page.innerText("#value"), "λy. y");
});

test("a reload loses nothing, even before the address has changed", async (context) => {
  const page = await open(context, "", {}, (page) => page.clock.install());
  await sees(page, ".bounds", "sort");
  await page.clock.pauseAt(Date.now() + 60_000);
  await editor(page).pressSequentially("-- last words\n");
  await page.reload();
  assert.match((await program(page)) ?? "", /^-- last words\n.*def sort/s);
});

test("a fresh page has nothing to undo", async (context) => {
  const page = await open(context);
  await editor(page).press("ControlOrMeta+z");
  assert.match((await program(page)) ?? "", /def sort/);
});

test("a compiler that failed to load is loaded again", async (context) => {
  const page = await open(context, "", {}, (page) =>
    page.route("**/soft.wasm", (route) => route.fulfill({ body: "cut off" }), { times: 1 }),
  );
  await sees(page, "#status", "could not be loaded");
  await view(page, "Run");
  assert.match(await page.innerText("#value"), /^\[/);
  await sees(page, "#status", "Every definition");
});
