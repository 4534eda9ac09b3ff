// Takes the README's picture of the page.

import { launch } from "./launch.ts";
import { serve } from "./serve.ts";

const [browser, server] = await Promise.all([launch(), serve(0)]);
const page = await browser.newPage({ viewport: { width: 1280, height: 540 } });
await page.goto(server.url);
await page.click("#run");
await page.locator("#value").waitFor({ timeout: 120_000 });
await page.screenshot({ path: "../../spec/playground.png" });
await Promise.all([browser.close(), server.stop()]);
