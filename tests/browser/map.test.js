// The map of the alignment, and the Overview around it.

import assert from "node:assert/strict";

import { align, choose, download, downloadFile, openNeighbourhood, openView, selfChecked, unfold } from "./support/chromium.js";
import { alignByCommand, rowsOf, simulate } from "./support/command.js";
import { VIEWS } from "./support/views.js";
import { eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

const files = simulate("--genes", "2000");

/** @param {Page} page */
const drawn = (page) => page.locator(VIEWS.Overview).waitFor();

/** @type {(page: Page, format: string) => Promise<Buffer>} */
const file = async (page, format) => (await download(page.getByRole("button", { name: `${format} of “Map”` }))).bytes;

/**
 * The pixels of the points in the map's SVG.
 * @param {Page} page
 */
async function points(page) {
  return [...(await file(page, "SVG")).toString().matchAll(/M([\d.]+) ([\d.]+)h/g)].map(([, x, y]) => [Number(x), Number(y)]);
}

for (const [kind, inputs] of Object.entries({ tables: files, "link lists": simulate("--kind", "binary") })) {
  visit(`the map of ${kind} has a point for each aligned pair, and is the command's in the report`, async (page) => {
    const expected = alignByCommand(inputs, "--report", "--self-check");
    await choose(page, inputs);
    await align(page, "default");
    await drawn(page);
    const names = (/** @type {Buffer} */ table) => rowsOf(table).map((pair) => `${pair.gene_a} ${pair.gene_b}`).sort();
    const aligned = names(expected("alignment.tsv"));
    assert.deepEqual(names(await file(page, "Data")), aligned);
    assert.equal((await points(page)).length, aligned.length);
    assert.equal((await file(page, "PNG")).subarray(1, 4).toString(), "PNG");

    await selfChecked(page);
    const report = (await downloadFile(page, "report.html")).toString();
    assert.ok(report.includes(expected("figures/map.svg").toString()));
    const claims = await page.locator(".highlight h2").allInnerTexts();
    assert.deepEqual([...report.matchAll(/<h3>(.*?)<\/h3>/g)].map((match) => match[1]), claims);
  });
}

visit("the map moves between the species, marks a list, zooms to links, and opens a pair", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await drawn(page);
  const [rows, inBoth] = [rowsOf(await file(page, "Data")), await points(page)];
  const toB = page.getByRole("group", { name: "Whose links place the points" }).getByRole("button", { name: "Species B" });
  await toB.click();
  await eventually(async () => assert.equal(await toB.getAttribute("aria-pressed"), "true"));
  assert.notDeepEqual(await points(page), inBoth);
  await page.getByLabel("From one species' links to the other's").fill("0");
  assert.deepEqual(await points(page), inBoth);

  await page.getByLabel("Colour").selectOption("A pasted list");
  await page.getByLabel("Genes to mark").fill(`${rows[5].gene_b.toLowerCase()}\nNOTAGENE`);
  await page.getByTestId("marked").getByText("1 pair marked. In no aligned pair: NOTAGENE.").waitFor();
  // The marked point is drawn last.
  const [x, y] = (await points(page)).at(-1) ?? [];
  await page.getByTestId("map").click({ position: { x, y } });
  await page.getByTestId("selected-pair").getByRole("heading", { name: `${rows[5].gene_a} ↔ ${rows[5].gene_b}` }).waitFor();
  await page.getByRole("button", { name: "Side by side" }).click();
  await page.getByTestId("extent").getByText("join partners").waitFor();

  await page.getByRole("link", { name: "Close the pair" }).click();
  assert.doesNotMatch((await file(page, "SVG")).toString(), /<polyline/);
  await page.getByTestId("map-modules").getByRole("button").first().click();
  // A large module has too many pairs for their links to be drawn at once.
  await eventually(async () => {
    if (await page.getByText("Link in both").isVisible()) return;
    await page.getByTestId("map").press("+");
    assert.fail("no links are shown yet");
  });
  assert.match((await file(page, "SVG")).toString(), /<polyline/);
  await page.getByTestId("map").press("ArrowLeft");
  const name = (await page.getByRole("tooltip").innerText()).split("\n")[0];
  await page.keyboard.press("Enter");
  await page.getByTestId("selected-pair").getByRole("heading", { name }).waitFor();
});

visit("the shift in a sample colours the map with the values of the differences", async (page) => {
  await page.getByTestId("hosted-pancreas").click();
  await drawn(page);
  await page.getByLabel("Colour").selectOption("Shift in alpha");
  await page.getByText("8× up in Mouse").waitFor();
  const [onMap, shifts] = [await file(page, "Data"), await downloadFile(page, "shifts.tsv")].map(rowsOf);
  const inAlpha = shifts.filter((row) => row.sample_a === "alpha").slice(0, 50);
  const both = inAlpha.map((row) => [row, onMap.find((own) => own.gene_a === row.gene_a && own.gene_b === row.gene_b)]).filter(([, own]) => own);
  assert.ok(both.length > 20 && both.every(([row, own]) => Math.abs(Number(row?.log2_fold) - Number(own?.log2_fold)) < 1e-3));
});

visit("the search offers a gene that is not aligned, and says what that pair is", async (page) => {
  await choose(page, files);
  await align(page, "default");
  const left = rowsOf(await downloadFile(page, "listed_pairs.tsv")).filter((pair) => pair.aligned === "false");
  const aligned = rowsOf(await downloadFile(page, "alignment.tsv"));
  const pair = left.find((own) => !aligned.some((other) => other.gene_a === own.gene_a));
  await openView(page, "Network");
  await page.getByLabel("Go to a gene").fill(pair?.gene_a ?? "");
  await page.getByTestId("found-pairs").getByRole("button", { name: "not aligned" }).click();
  await page.getByTestId("selected-pair").getByText("Your list has this pair, but the alignment does not.").waitFor();

  await openView(page, "Start");
  await page.getByTestId("example-proteins").click();
  await page.getByTestId("truth").waitFor();
  assert.equal(new URL(page.url()).hash, "#/overview", "the pair is of another result");
});

visit("each example's Overview fits one screen, leads with what its data can answer, and counts no zero", async (page) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  for (const [example, first] of Object.entries({ Pancreas: "most-shifted", "The paper's method": "shared-links", "Two mouse brains": "truth", "Which modules": "truth" })) {
    await openView(page, "Start");
    await page.getByRole("button", { name: new RegExp(`^${example}`) }).click();
    await page.locator(`.highlight:first-of-type[data-testid=${first}]`).waitFor();
    await page.locator(".highlight").nth(2).waitFor();
    await drawn(page);
    const bottom = await page.getByTestId("findings").evaluate((findings) => findings.getBoundingClientRect().bottom + scrollY);
    assert.ok(bottom <= 800, `${example}: ${bottom}`);
    for (const words of await page.locator(".highlight").allInnerTexts()) assert.match(words, /(High|Medium|Low) trust.*\. \w+ .*\./);
    const isCut = (/** @type {Element} */ line) => line.scrollWidth > line.clientWidth + 1;
    for (const line of await page.locator(".highlight li, .highlight li > *").all()) assert.ok(!(await line.evaluate(isCut)), example);
    assert.ok(!(await (await unfold(page, "counts")).locator(".value").allInnerTexts()).includes("0"), example);
    assert.ok((await page.getByRole("navigation", { name: "Views", exact: true }).getByRole("link").count()) <= 6 + 3);
  }
});

visit("another pair never shows the last one's network, and no file is offered during a run", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await openNeighbourhood(page);
  const states = await page.locator(".neighbours button").first().evaluate(async (/** @type {HTMLElement} */ button) => {
    const around = /** @type {Element} */ (document.querySelector(".around"));
    const state = () => (around.querySelector("[aria-busy=true]") ? "blank" : around.querySelector("h2")?.textContent);
    const [seen, wanted] = [new Set([state()]), button.firstElementChild?.textContent];
    new MutationObserver(() => seen.add(state())).observe(around, { subtree: true, childList: true, attributes: true });
    button.click();
    while (!seen.has(wanted)) await new Promise(requestAnimationFrame);
    return [...seen];
  });
  assert.ok(states.includes("blank"), `${states}`);

  await openView(page, "Overview");
  await page.getByRole("button", { name: "Align again" }).click();
  await page.locator(".menu button:disabled").first().waitFor({ state: "attached" });
});
