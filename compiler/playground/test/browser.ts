// The built page, in headless Chromium.

import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";
import type { BrowserContextOptions, Page } from "playwright-core";
import { fromFragment, toFragment } from "../page/link.ts";
import { launch } from "../scripts/launch.ts";
import { serve } from "../scripts/serve.ts";

const [browser, server] = await Promise.all([launch(), serve(0)]);
after(() => Promise.all([browser.close(), server.stop()]));

export const link = (source: string, ...values: string[]) =>
  toFragment({ language: "soft", source, entry: "main", arguments: values });

/** Any test fails if its page throws, or asks another host for anything. */
export async function open(
  context: TestContext,
  fragment = "",
  options: BrowserContextOptions = {},
  prepare?: (page: Page) => Promise<unknown>,
): Promise<Page> {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(server.url) || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await prepare?.(page);
  await page.goto(server.url + fragment);
  return page;
}

export const editor = (page: Page) => page.getByRole("textbox", { name: "Program" });

/** The whole text in the editor, which draws only the lines in view. */
export async function program(page: Page): Promise<string | undefined> {
  await page.locator("#share").dispatchEvent("click");
  return fromFragment(new URL(page.url()).hash)?.source;
}

/** Chooses a view, and waits for it. */
export async function view(page: Page, name: string): Promise<void> {
  await press(page, name);
  await finished(page);
}

export function finished(page: Page): Promise<void> {
  return page.locator("#output[aria-busy=false]").waitFor();
}

export async function write(page: Page, source: string): Promise<void> {
  await editor(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

export function sees(page: Page, selector: string, text: string | RegExp): Promise<void> {
  return page.locator(selector, { hasText: text }).first().waitFor();
}

export function press(page: Page, name: string): Promise<void> {
  return page
    .getByRole("button", { name, exact: true })
    .or(page.getByRole("tab", { name, exact: true }))
    .click();
}
