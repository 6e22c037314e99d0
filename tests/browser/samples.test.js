// The sample map and the shifts, on cell types with a known answer.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { cellTypes } from "./support/cell-types.js";
import { align, choose, download, downloadFile, kept, openSection, openView, upload } from "./support/chromium.js";
import { alignByCommand, rowsOf, scratchFolder, simulate } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

const files = cellTypes();
const GROUPED = ["--group-by-name-a", "yes", "--group-by-name-b", "yes"];
const expected = alignByCommand(files, ...GROUPED);

/** @param {Page} page */
async function alignGrouped(page) {
  await choose(page, files);
  for (const role of ["a", "b"]) await page.getByTestId(`slot-${role}`).getByRole("button", { name: "Group by name" }).click();
  await align(page, "default");
}

/** @type {(page: Page, file: (name: string) => Buffer) => Promise<void>} */
async function assertSameFindings(page, file) {
  for (const name of ["sample_map.tsv", "shifts.tsv"]) assert.equal((await downloadFile(page, name)).toString(), file(name).toString());
}

visit("the Overview offers to group the samples, and then leads to a figure of the gene that shifted", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await page.getByTestId("grouping-offer").getByRole("button").click();
  const findings = page.getByTestId("findings");
  await findings.getByText("No counterpart was found for Human acinar; nor for Mouse schwann.").waitFor();
  await assertSameFindings(page, expected);

  const first = page.getByTestId("most-shifted").getByRole("listitem");
  assert.match(await first.innerText(), /^HORM \/ Horm[12]\s+[23]\d× lower in Human alpha$/);
  await page.getByTestId("most-shifted").getByText("Medium trust. Replicates agree").waitFor();
  await first.getByRole("link").click();
  assert.match(await page.getByTestId("pair-verdict").innerText(), /^HORM is [23]\d times lower in Human alpha than Horm[12] in Mouse alpha/);
  const figure = page.getByTestId("figure-profiles");
  await figure.getByText("ductal").waitFor();
  const picture = (await download(figure.getByRole("button", { name: "SVG" }))).bytes.toString();
  assert.ok(["Human HORM", "Mouse Horm1", "Mouse Horm2", "alpha", "Per million"].every((text) => picture.includes(text)));
  const points = rowsOf((await download(figure.getByRole("button", { name: "Data" }))).bytes);
  assert.equal(points.filter((point) => point.sample === "alpha").length, 3 * 2);
  const [human, mouse] = ["Human HORM", "Mouse Horm1"].map((gene) => {
    return Number(points.find((point) => point.species_and_gene === gene && point.replicate === "alpha|donor1")?.per_million);
  });
  assert.ok(mouse > 16 * human && mouse < 64 * human, `${human} and ${mouse}`);
});

visit("a match shows its genes, and a correction gives the command's files and outlasts a reload", async (page) => {
  await alignGrouped(page);
  await openView(page, "Samples");
  await openSection(page, "Ribbons");
  const card = page.getByTestId("sample-pair");
  const label = await page.getByTestId("figure-sample_ribbons").locator("text", { hasText: "alpha" }).first().elementHandle();
  await label?.click();
  const row = rowsOf(expected("sample_map.tsv")).find((row) => row.sample_a === "alpha" && row.matched === "true");
  await eventually(async () => {
    assert.deepEqual(await card.getByRole("link").allInnerTexts(), row?.supporting_genes.replaceAll("/", " ↔ ").split("; "));
  });

  await card.getByRole("button", { name: "Remove this match" }).click();
  await card.getByText("Ruled out by you.").waitFor();
  await card.getByLabel("Human").selectOption("acinar");
  await card.getByLabel("Mouse").selectOption("schwann");
  await card.getByText("Not matched.").waitFor();
  await card.getByRole("button", { name: "Add this match" }).click();
  await card.getByText("Added by you.").waitFor();
  const corrections = join(scratchFolder(), "pairs.tsv");
  writeFileSync(corrections, "alpha\talpha\tfalse\nacinar\tschwann\ttrue\n");
  const corrected = alignByCommand(files, ...GROUPED, "--sample-pairs", corrections);
  assert.notDeepEqual(corrected("shifts.tsv"), expected("shifts.tsv"));
  await assertSameFindings(page, corrected);
  assert.equal(await page.getByTestId("stale").count(), 0);

  await kept(page);
  await page.reload();
  await page.getByRole("button", { name: "Restore" }).click();
  await page.getByTestId("sample-summary").locator("p", { hasText: "No counterpart for Human" }).getByRole("button", { name: "alpha" }).waitFor();
  await openView(page, "Overview");
  await page.getByRole("button", { name: "Align again" }).click();
  await page.locator("[data-testid=align]:enabled").waitFor();
  await assertSameFindings(page, corrected);
  await openView(page, "Samples");
  for (const name of ["alpha ↔ alpha", "acinar ↔ schwann"]) {
    await page.getByTestId("sample-matches").getByRole("button", { name }).click();
    await card.getByText(name.startsWith("alpha") ? "Ruled out by you." : "Added by you.").waitFor();
    await card.getByRole("button", { name: "Take back my change" }).click();
    await card.getByText(/^(Not m|M)atched\.$/).waitFor();
  }
  await assertSameFindings(page, expected);
});

visit("every name gets a line, and the table follows the search and the sample", async (page) => {
  await alignGrouped(page);
  await openView(page, "Genes");
  const shifts = page.getByTestId("shifts");
  await shifts.getByRole("heading", { name: "2 shifted pairs" }).waitFor();
  await page.getByTestId("figure-shifts").getByText("HORM").first().waitFor();
  await page.getByLabel("Sample", { exact: true }).selectOption("beta");
  await shifts.getByRole("heading", { name: "0 shifted pairs" }).waitFor();
  await page.getByLabel("Search genes").fill("HORM");
  await page.getByTestId("gene-lookup").getByText(/show no clear shift in beta/).waitFor();
  const onShow = rowsOf((await download(page.getByRole("button", { name: "Download this list" }))).bytes);
  assert.deepEqual(onShow.map((row) => row.sample_a), ["beta", "beta"]);
  await page.getByLabel("Search genes").fill("");
  await page.getByLabel("Sample", { exact: true }).selectOption("alpha");
  await shifts.getByRole("heading", { name: "2 shifted pairs" }).waitFor();

  await page.getByLabel("Search genes").fill("horm, Mm7, LOST, NOTAGENE");
  await eventually(async () => {
    const lines = await page.getByTestId("gene-lookup").locator("tbody").innerText();
    assert.match(lines, /HORM is \d+ times lower in Human alpha/);
    assert.match(lines, /HS7 and Mm7 show no clear shift/);
    assert.match(lines, /LOST\s+Not among the analysed genes. LOST is not in the .+ table, nor Gone in the .+ table/);
    assert.match(lines, /NOTAGENE\s+Not among the analysed genes/);
  });
  assert.match(await page.getByTestId("list-summary").innerText(), /4 names: 1 shifted, 1 with no clear shift, 2 not measured, and 0 without/);
  await shifts.getByRole("heading", { name: "3 listed pairs" }).waitFor();
  await openSection(page, "Heat map");
  await page.getByTestId("figure-gene_map").getByText("HS7 / Mm7").waitFor();
});

visit("the views say why where there are link lists, or no samples match", async (page) => {
  await choose(page, simulate("--kind", "binary"));
  await align(page);
  await page.getByTestId("findings").waitFor();
  assert.equal(await page.getByRole("link", { name: "Samples", exact: true }).count(), 0);
  for (const view of ["samples", "genes"]) {
    await page.evaluate((view) => (location.hash = `#/${view}`), view);
    await page.getByText("A list of links has no samples.").waitFor();
  }

  await openView(page, "Start");
  const wrong = Array.from({ length: 320 }, (_, gene) => `HS${gene}\tMm${Math.floor(gene / 8) + 40 * (gene % 8)}\n`).join("");
  await choose(page, { ...files, similarity: upload("wrong.tsv", wrong) });
  await align(page, "default");
  await page.getByTestId("findings").getByText("No sample of Human matches one of Mouse").waitFor();
  await openView(page, "Genes");
  await page.getByTestId("shift-summary").getByText("Shifts are not tested").waitFor();
  await openView(page, "Samples");
  await page.getByTestId("sample-pair").getByRole("button", { name: "Add this match" }).waitFor();
  await openView(page, "One pair");
  await page.getByTestId("figure-profile_a").first().locator("svg circle").first().waitFor();
});

visit("two samples give responses and no alignment, and a second study is one file away", async (page) => {
  /** @type {(side: "a" | "b") => string} */
  const alphaAndBeta = (side) => {
    const rows = readFileSync(files[side], "utf8").trimEnd().split("\n").map((line) => line.split("\t"));
    const kept = rows.map((row) => row.filter((_, column) => column === 0 || /^(alpha|beta)\|/.test(rows[0][column])).join("\t"));
    const path = join(scratchFolder(), `${side === "a" ? "human" : "mouse"}.tsv`);
    writeFileSync(path, `${kept.join("\n")}\n`);
    return path;
  };
  const few = { ...files, a: alphaAndBeta("a"), b: alphaAndBeta("b") };
  await choose(page, few);
  for (const role of ["a", "b"]) await page.getByTestId(`slot-${role}`).getByRole("button", { name: "Group by name" }).click();
  await page.getByText("More settings").click();
  await page.getByLabel("Reference sample").fill("beta");
  await align(page, "default");
  await page.getByTestId("responding").getByRole("link", { name: /^The responses in alpha agree well \(correlation 0\.9/ }).click();
  await page.getByTestId("responses").getByText(/The responses of Human and Mouse correlate at 0\.9/).waitFor();
  await page.getByTestId("figure-responses").getByText("log2 response in Mouse").waitFor();
  for (const name of ["Network", "Modules", "Scores"]) assert.equal(await page.getByRole("link", { name, exact: true }).count(), 0);
  const command = alignByCommand(few, ...GROUPED, "--reference", "beta", "--species-a", "Human", "--species-b", "Mouse");
  await assertSameFindings(page, command);
  assert.equal((await downloadFile(page, "responses.tsv")).toString(), command("responses.tsv").toString());

  await openView(page, "Overview");
  await page.getByTestId("most-shifted").getByRole("listitem").getByRole("link").first().click();
  await page.getByTestId("figure-profiles").getByText("a second study has yet to show it").waitFor();
  await openView(page, "Overview");
  await page.getByTestId("second-study-b").setInputFiles(files.b);
  await page.getByTestId("slot-b2").getByText("mouse.tsv").first().waitFor();
});
