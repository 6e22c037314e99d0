// Tables and figures as a browser sets them.

import assert from "node:assert/strict";

import { align, choose, download, openSection, openView, upload } from "./support/chromium.js";
import { simulate, truthOf } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

/**
 * A table's twentieth row is in the window, and nothing scrolls sideways.
 * @param {import("playwright-core").Locator} table
 */
function assertTwentyRows(table) {
  return eventually(async () => {
    const { bottom, room, sideways } = await table.evaluate((frame) => ({
      bottom: frame.querySelectorAll("tbody tr, .body [role=row]")[19].getBoundingClientRect().bottom,
      room: Math.min(innerHeight, frame.getBoundingClientRect().bottom),
      sideways: [frame, document.documentElement].map((element) => element.scrollWidth - element.clientWidth),
    }));
    assert.ok(bottom <= room + 1, `the twentieth row ends at ${bottom}, and the room at ${room}`);
    assert.deepEqual(sideways, [0, 0]);
  });
}

/**
 * No text of a figure on the page passes its edge, in the font that the page gives it.
 * @param {Page} page
 */
async function assertWholeText(page) {
  await page.locator(".plot svg").first().waitFor();
  const cut = await page.locator(".plot svg text").evaluateAll((texts) =>
    texts.flatMap((text) => {
      const [own, frame] = [text, text.closest("svg") ?? text].map((element) => element.getBoundingClientRect());
      return own.left < frame.left - 0.5 || own.right > frame.right + 0.5 || own.bottom > frame.bottom + 0.5 ? [text.textContent] : [];
    }),
  );
  assert.deepEqual(cut, []);
}

visit("on the pancreas, tables show twenty rows, figures their whole text, and a phone does not scroll sideways", async (page) => {
  await page.getByTestId("hosted-pancreas").click();
  await page.getByTestId("result").waitFor({ timeout: 240_000 });
  for (const [width, height] of [[1280, 800], [1920, 1080]]) {
    await page.setViewportSize({ width, height });
    for (const [view, table] of Object.entries({ Genes: "[data-testid=shifts] .scrolls", Modules: "[data-testid=clusters] .scrolls", Pairs: ".table" })) {
      await openView(page, view);
      await page.locator(table).waitFor();
      await assertTwentyRows(page.locator(table));
    }
  }
  await page.setViewportSize({ width: 360, height: 740 });
  for (const view of ["Samples", "Genes", "One pair", "Links", "Sequence and links"]) {
    await openView(page, view);
    await assertWholeText(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, view);
  }
});

visit("on the pancreas, a chosen sample is that of the sentence, and an added match says what it replaces", async (page) => {
  await page.getByTestId("hosted-pancreas").click();
  await page.getByTestId("result").waitFor({ timeout: 240_000 });
  await openView(page, "Genes");
  await page.getByLabel("Sample", { exact: true }).selectOption({ label: "beta" });
  await page.getByLabel("Search genes").fill("RBP4");
  await page.getByTestId("shifts").getByRole("link", { name: /^RBP4/ }).click();
  await page.getByTestId("pair-verdict").getByText(/^RBP4 .* beta/).waitFor();

  await openView(page, "Samples");
  const card = page.getByTestId("sample-pair");
  await card.getByTestId("standing").waitFor();
  await card.getByLabel("Human").selectOption("epsilon");
  await card.getByLabel("Mouse").selectOption("gamma");
  await card.getByText("Adding it would put Human gamma with Mouse gamma out of the shifts.").waitFor();
  await card.getByRole("button", { name: "Add this match" }).click();
  await card.getByText("and so not in Human gamma with Mouse gamma.").waitFor();
  await page.getByRole("row", { name: /^gamma ↔ gamma .* not used for shifts/ }).waitFor();
});

visit("among six species, the table shows twenty rows, and every section has its own address", async (page) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.getByTestId("hosted-lineages").click();
  await page.getByTestId("branch-genes").locator("td").first().waitFor();
  await assertTwentyRows(page.getByTestId("branch-genes").locator(".scrolls"));
  await assertWholeText(page);
  await page.getByTestId("lineage-shifts").getByText("Medium trust").waitFor();
  await openSection(page, "Any two species");
  assert.equal(new URL(page.url()).hash, "#/species?part=two");
  await page.getByTestId("species-pairs").waitFor();
  await page.goBack();
  await page.getByTestId("branch-genes").waitFor();
});

visit("a network's SVG names the selected pair however long its name, and no text is cut off or overlaps", async (page) => {
  const files = simulate();
  const symbols = truthOf(files).map(([gene]) => `${gene}\tWMW_${gene}_of_the_dorsolateral_prefrontal_cortex\n`);
  await choose(page, { ...files, "name-map-a": upload("map.tsv", `gene\tsymbol\n${symbols.join("")}`) });
  await align(page, "default");
  await page.evaluate(([a, b]) => (location.hash = `#/network?a=${a}&b=${b}`), truthOf(files)[0]);
  const proof = await page.context().newPage();
  for (const width of [1280, 360]) {
    await page.setViewportSize({ width, height: 800 });
    for (const [layout, reading] of Object.entries({ Force: "is split", Circle: "circle holds", "Side by side": "join partners" })) {
      await page.getByRole("button", { name: layout }).click();
      await page.getByTestId("extent").getByText(reading).waitFor();
      await page.locator(".around [aria-busy=false]").waitFor();
      await proof.setContent((await download(page.getByRole("button", { name: "SVG of “Network”" }))).bytes.toString());
      // A text with a stroke is the halo under another.
      const faults = await proof.locator("text:not([stroke])").evaluateAll((texts) => {
        const [frame, boxes] = [document.querySelector("svg")?.getBoundingClientRect(), texts.map((text) => text.getBoundingClientRect())];
        return texts.flatMap((text, place) => {
          const own = boxes[place];
          const meets = (/** @type {DOMRect} */ other) => own.left < other.right && other.left < own.right && own.top + 2 < other.bottom && other.top + 2 < own.bottom;
          const isCut = !frame || own.left < frame.left - 0.5 || own.right > frame.right + 0.5 || own.bottom > frame.bottom + 0.5;
          return isCut || boxes.slice(0, place).some(meets) ? [text.textContent] : [];
        });
      });
      assert.deepEqual(faults, [], `${layout} at ${width}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      assert.ok(await proof.locator("#network text[font-weight=bold]").count(), `${layout} at ${width}`);
    }
  }
});
