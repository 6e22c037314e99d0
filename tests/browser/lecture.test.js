// The paper's figures on real data.

import assert from "node:assert/strict";

import { choose, download, numberIn } from "./support/chromium.js";
import { rowsOf, simulate } from "./support/command.js";
import { needsRealData } from "./support/real-data.js";
import { visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * Steps on, waits for a sentence that has `words`, and gives its numbers.
 * @param {Page} page
 * @param {string} words
 */
async function next(page, words) {
  await page.keyboard.press("ArrowRight");
  const sentence = await page.getByTestId("slide-sentence").getByText(words).innerText();
  await page.getByTestId("lecture").locator(".plot svg, .legend").first().waitFor();
  assert.ok(await page.locator(".slide").evaluate((slide) => slide.scrollHeight <= slide.clientHeight + 1), `${words}: it fits the screen`);
  return [...sentence.matchAll(/(?<![\w-])−?\d[\d,]*(\.\d+)?/g)].map(([number]) => numberIn(number));
}

/**
 * The points of each of the figure's curves.
 * @param {Page} page
 */
async function curves(page) {
  const rows = rowsOf((await download(page.getByRole("button", { name: /^Data of/ }))).bytes);
  return (/** @type {string} */ name) => rows.filter((row) => row.series === name).map((row) => Object.values(row).slice(1, 3).map(Number));
}

/** @type {(said: number, drawn: number, within: number) => void} */
const assertNear = (said, drawn, within) => assert.ok(Math.abs(said - drawn) <= within, `${said} is said, and ${drawn} drawn`);

for (const [id, options] of Object.entries({ pancreas: {}, paper: needsRealData })) {
  visit(
    `one link opens the figures of "${id}" in order, each with a sentence that it bears out`,
    async (page, site) => {
      await page.goto(`${site.url}#/lecture?data=${id}`);
      await page.getByTestId("slide-sentence").getByText("An alignment pairs genes").waitFor({ timeout: 240_000 });

      const [strongInHuman] = await next(page, "A link is the correlation");
      const strong = (await curves(page))("Human").filter(([a]) => a > 0.74);
      assertNear(strongInHuman, strong.reduce((sum, [, share]) => sum + share, 0), 0.06);
      const letters = await page.locator(".plot text").last().boundingBox();
      assert.ok(letters && letters.height >= 18, "the type suits a projector");

      const [, mean] = await next(page, "those of 0.75 in Mouse average");
      assertNear(mean, (await curves(page))("b = 0.75").reduce((sum, [a, share]) => sum + (a * share) / 100, 0), 0.006);

      const [, agreeing, , lost] = await next(page, "The data set the score");
      const scores = (await curves(page))("b = 0.75");
      for (const [said, strength] of [[agreeing, 0.75], [lost, 0]]) assertNear(said, scores.find(([a]) => Math.abs(a - strength) < 0.01)?.[1] ?? NaN, 0.051);

      const [inHuman, inMouse, randomInHuman, randomInMouse] = await next(page, "In the cluster around");
      const leads = [inHuman - randomInHuman, inMouse - randomInMouse];
      assert.ok(Math.min(...leads) > 0 && Math.max(...leads) > 0.2, `${leads}`);
      const [withPartner, withRandomGene] = await next(page, "With its partner");
      assert.ok(withPartner + 0.1 < withRandomGene, `${withPartner} and ${withRandomGene}`);

      const [pairs] = await next(page, "their rank correlation");
      assert.equal(rowsOf((await download(page.getByRole("button", { name: /^Data of/ }))).bytes).length, pairs);
      assert.equal(new URL(page.url()).hash, `#/lecture?data=${id}&figure=5`);
      await page.keyboard.press("PageUp");
      await page.getByTestId("slide-sentence").getByText("With its partner").waitFor();
      await page.keyboard.press("Escape");
      await page.getByTestId("result").waitFor();
    },
    options,
  );
}

visit("a link to the lecture sets no work aside unasked, and one to unknown data says so", async (page) => {
  await choose(page, simulate());
  await page.evaluate(() => (location.hash = "#/lecture?data=none"));
  await page.getByRole("alert").getByText('no example "none"').waitFor();
  await page.getByLabel("Data", { exact: true }).selectOption("pancreas");
  await page.getByRole("button", { name: "Set my work aside" }).waitFor();
  await page.getByRole("link", { name: "Leave" }).click();
  await page.getByTestId("slot-a").getByText("a.tsv.gz").first().waitFor();
});
