// Programs that are typed key by key.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { editor, link, open, press, program, sees, view, write } from "./browser.ts";

/** Long enough for a completion to be offered, and to become ready for a key. */
const PAUSE_MS = 450;

/** Pauses before and after each line break, as a person does. The editor indents, so indentation is not typed. */
async function type(page: Page, text: string): Promise<void> {
  await sees(page, "#status", "Every definition");
  await editor(page).focus();
  for (const [index, line] of text.split("\n").entries()) {
    if (index > 0) await page.keyboard.press("Enter");
    await page.keyboard.type(line, { delay: 15 });
    await page.waitForTimeout(PAUSE_MS);
  }
}

const SORT = `def insert (x : Int) xs = case xs of
| [] -> [x]
| y :: ys -> if x <= y then x :: xs
else y :: insert x ys
end
def main xs = fold xs of
| [] -> []
| x :: sorted -> insert x sorted
end`;

const POLICY = `data User = { name : String, age : Int }
data Verdict = Allow | No
def brackets = ['(', '[', '{', '"', ')']
def closes c = (c == ')') || member c "\\"]"
def main (user : User) = let limit
= 18 in if user.age
>= limit then Allow
else No`;

for (const [name, source, argument, value] of [
  ["a sort", SORT, "[3, 1, 2]", "[1, 2, 3]"],
  ["a policy with brackets for characters", POLICY, '{\n"name": "ada",\n"age": 36\n}', '"Allow"'],
] as const) {
  test(`${name} comes out as it was typed`, async (context) => {
    const page = await open(context, link(""));
    await type(page, source);
    assert.equal(await program(page), source);
    await sees(page, ".bounds", /^main : .*cost ≤/);
    await page.locator("#arguments textarea").pressSequentially(`${argument}\n`);
    await sees(page, "#value", value);
    assert.equal(await page.inputValue("#arguments textarea"), argument);
  });
}

test("Tab accepts a completion", async (context) => {
  const page = await open(context, link(""));
  await type(page, "def main = rever");
  await sees(page, ".cm-tooltip-autocomplete [aria-selected]", "reverse");
  await page.waitForTimeout(PAUSE_MS);
  await page.keyboard.press("Tab");
  assert.equal(await program(page), "def main = reverse");
});

test("Format keeps the cursor by its word, and says when it cannot work", async (context) => {
  const page = await open(context, link(""));
  await write(page, "def   one=1\ndef   main=[one,2,3]");
  for (const _ of ",3]") await page.keyboard.press("ArrowLeft");
  await press(page, "Format");
  await sees(page, ".cm-content", "[one, 2, 3]");
  await page.keyboard.type("0");
  assert.match((await program(page)) ?? "", /\[one, 20, 3\]/);

  await write(page, "def main = (1 +");
  await press(page, "Format");
  await sees(page, "#status", /Not formatted.*error:/s);
});

test("the chosen definition is followed through a rename, or else the page asks", async (context) => {
  const page = await open(context, link("def main = 1\ndef last = 2"));
  await sees(page, "#status", "Every definition");
  await editor(page).focus();
  for (const _ of "def main") await page.keyboard.press("ArrowRight");
  await page.keyboard.type("_2");
  await view(page, "Run");
  assert.deepEqual([await page.inputValue("#entry"), await page.innerText("#value")], ["main_2", "1"]);

  await write(page, "def a = 3\ndef b = 4\ndef last = 5");
  await view(page, "Run");
  await sees(page, "#output", "Choose the definition");
  await page.selectOption("#entry", "b");
  await view(page, "Run");
  assert.equal(await page.innerText("#value"), "4");
});
