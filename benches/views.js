// How fast the views answer, on a result of 25,000 pairs. Run it after `scripts/build && cargo build`:
//
//     node benches/views.js
//
// It fails if a view takes over 200 ms to open or holds the page for over 100 ms, or if the table or the network moves
// at under 30 frames a second.

import { align, choose, launchChromium, openNeighbourhood, openView, unfold } from "../tests/browser/support/chromium.js";
import { companions, simulate } from "../tests/browser/support/command.js";
import { serveSite } from "../tests/browser/support/server.js";
import { VIEWS } from "../tests/browser/support/views.js";
import { frameRate, watchLongestTask } from "./measure.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * Milliseconds from the click on a tab to the first frame with its content.
 * @param {Page} page
 * @param {[string, string]} view Its name, and what shows once it is drawn.
 */
function opening(page, view) {
  return page.evaluate(async ([name, content]) => {
    const tab = [...document.querySelectorAll("nav a")].find((link) => link.textContent === name);
    const start = performance.now();
    /** @type {HTMLElement} */ (tab).click();
    do await new Promise(requestAnimationFrame);
    while (!tab?.ariaCurrent || !document.querySelector(content));
    return Math.round(performance.now() - start);
  }, view);
}

const files = simulate("--genes", "26600");
const [site, browser] = [await serveSite(), await launchChromium()];
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
page.setDefaultTimeout(300_000);
await page.goto(site.url);
await choose(page, { ...files, ...companions(files) });
await align(page, "default");
console.log(await page.locator(".result-head p").innerText());
await page.getByText("Your last work is kept").waitFor();

const views = Object.entries(VIEWS).slice(1, -2);
/** @type {Record<string, Record<string, number>>} */
const times = Object.fromEntries(views.map(([name]) => [name, {}]));
/** @param {string} round */
async function openEach(round) {
  for (const view of [...views.slice(1), views[0]]) {
    times[view[0]][round] = await opening(page, view);
    await page.waitForTimeout(1000);
  }
}
const longest = await watchLongestTask(page);
await openEach("first, during the self-check");
await unfold(page, "checks");
await page.getByRole("button", { name: "Stop" }).click({ timeout: 1000 }).catch(() => {});
await openEach("again");
console.table(times);
const longestTask = await longest.evaluate(({ milliseconds }) => milliseconds);
console.log(`The longest task of the page took ${longestTask} ms.`);

await openView(page, "Pairs");
await page.locator(VIEWS.Pairs).waitFor();
const table = await frameRate(page.getByRole("table"), "scroll");
await openNeighbourhood(page);
await page.getByLabel("Neighbours").fill("9");
await page.getByLabel("Hide links below").fill("0");
await page.getByText("2,001 pairs, 20,000 links").waitFor();
await page.waitForTimeout(1000);
const network = await frameRate(page.getByTestId("graph"), "drag");
console.log(`Frames a second: table ${table}, network of 2,001 nodes and 20,000 links ${network}`);

await browser.close();
site.close();
const slowest = Math.max(...Object.values(times).flatMap(Object.values));
process.exitCode = Number(slowest > 200 || longestTask > 100 || Math.min(table, network) < 30);
