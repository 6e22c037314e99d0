// The network's SVG file is fit for a paper: measured as a browser sets it, away from the page.

import assert from "node:assert/strict";

import { align, choose, download, openNeighbourhood, openView } from "./support/chromium.js";
import { simulate } from "./support/command.js";
import { browser, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

const SPECIES = ["Homo sapiens", "Mus musculus domesticus C57BL/6J"];

/**
 * Downloads the network, and gives its names, its legend, and every text that is cut off or lies on something.
 * @param {Page} page
 */
async function examine(page, title = "Network") {
  const svg = (await download(page.getByRole("button", { name: `SVG of “${title}”` }))).bytes.toString();
  // Without `paint-order`, a text's stroke goes over its letters.
  assert.doesNotMatch(svg, /paint-order|<text [^>]*fill="#[^>]*stroke=/);
  const sheet = await browser.newPage();
  await sheet.setContent(svg);
  const found = await sheet.locator("body > svg").evaluate((figure) => {
    const all = (/** @type {string} */ selector) => [...figure.querySelectorAll(selector)];
    const [texts, frame] = [all("text:not([stroke])"), figure.getBoundingClientRect()];
    const marks = all("#network circle:not([fill='#ffffff']), #network path[fill], #legend :not(text)");
    const faults = texts.flatMap((text) => {
      const own = text.getBoundingClientRect();
      // A box is larger than the letters or the disc in it.
      const meets = (/** @type {DOMRect} */ box) =>
        Math.min(own.right, box.right) - Math.max(own.left, box.left) > 3 && Math.min(own.bottom, box.bottom) - Math.max(own.top, box.top) > 4;
      const isCut = own.left < frame.left || own.right > frame.right || own.top < frame.top - 1 || own.bottom > frame.bottom;
      return isCut || [...texts, ...marks].some((other) => other !== text && meets(other.getBoundingClientRect())) ? [text.textContent] : [];
    });
    const words = (/** @type {string} */ part) => all(`${part} text:not([stroke])`).map((text) => text.textContent);
    return { faults, names: words("#network"), legend: words("#legend").join(" ") };
  });
  await sheet.close();
  assert.deepEqual(found.faults, []);
  return found;
}

visit("in each layout no text is cut off or covered, and the legend has its scales", async (page) => {
  await choose(page, simulate());
  for (const [side, name] of SPECIES.entries()) await page.getByLabel(`Name of species ${"AB"[side]}`).fill(name);
  await align(page);
  await openNeighbourhood(page);
  for (const [layout, sign] of [
    ["Force", "A node is split"],
    ["Circle", "The circle holds"],
    ["Side by side", "join partners"],
  ]) {
    await page.getByRole("button", { name: layout }).click();
    await page.getByTestId("extent").getByText(sign).waitFor();
    const { names, legend } = await examine(page);
    assert.ok(names.length >= 30, `${layout}: ${names.length} names`);
    assert.ok(legend.startsWith(SPECIES.join(" ")), legend);
    assert.match(legend, /Link strength in Homo sapiens: 0 [\d.]+ .*diverged −[\d.]+ [\d.]+ conserved/);
  }
  assert.ok(await page.getByLabel("Hide links below").isVisible());

  await page.getByRole("link", { name: "Close the pair" }).click();
  const whole = await examine(page, "Map");
  assert.ok(whole.names.length >= 5 && whole.legend.includes("placed by their links in both species"), whole.legend);
  await page.getByTestId("map-modules").getByRole("button").first().click();
  assert.ok((await examine(page, "Map")).names.filter((name) => /^A\d+ \/ b\d+$/.test(name ?? "")).length >= 10);

  await openView(page, "Modules");
  const note = await page.getByTestId("circle-note").innerText();
  const size = await page.locator("[data-testid=clusters] tbody td").nth(1).innerText();
  assert.ok(note.includes(`the 7 best linked of the module's ${size} genes`), note);
  assert.ok((await examine(page)).legend.includes(note));
});

visit("links without weights get no threshold, and a pair's links are counted by name", async (page) => {
  await choose(page, simulate("--kind", "binary"));
  await align(page);
  await openNeighbourhood(page);
  await page.getByTestId("extent").getByText("21 pairs").waitFor();
  assert.ok(await page.getByLabel("Hide links below").isHidden());
  await openView(page, "One pair");
  await page.getByTestId("this-pair").getByText(/In both species: \d+/).waitFor();
});
