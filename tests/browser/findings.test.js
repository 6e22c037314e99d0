// The views that analyse a result, held against the command's files.

import assert from "node:assert/strict";

import { align, choose, download, downloadFile, numberIn, openView, selfChecked, unfold } from "./support/chromium.js";
import { alignByCommand, companions, rowsOf, simulate } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

const files = simulate();
const expected = alignByCommand(files, "--self-check", "--report");

visit("the default preset's checks, what-if, clusters and downloads agree with the command", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await selfChecked(page);
  const recovered = parseFloat(await (await unfold(page, "checks")).locator(".value").first().innerText());
  assert.ok(Math.abs(recovered - 100 * JSON.parse(expected("summary.json").toString()).self_check.recovered) <= 1);

  const listed = rowsOf(expected("listed_pairs.tsv"));
  const diverged = listed.filter((pair) => pair.status === "diverged");
  await openView(page, "Pairs");
  await page.getByLabel("Which pairs").selectOption({ label: `Diverged (${diverged.length})` });
  await page.getByRole("button", { name: diverged[0].gene_a, exact: true }).first().waitFor();
  const other = listed.find((pair) => pair.gene_b !== diverged[0].gene_b)?.gene_b;
  await page.evaluate((address) => (location.hash = address), `#/pair?a=${diverged[0].gene_a}&b=${other}`);
  await page.getByLabel("What if").fill(diverged[0].gene_b);
  await page.keyboard.press("Enter");
  await eventually(async () => {
    const score = await page.getByTestId("what-if").locator(".value").first().innerText();
    assert.ok(Math.abs(numberIn(score) - Number(diverged[0].link_score)) < 0.006);
  });

  await openView(page, "Modules");
  await eventually(async () => {
    const sizes = await page.getByTestId("clusters").locator("td:nth-child(2)").allInnerTexts();
    assert.deepEqual(sizes, rowsOf(expected("clusters.tsv")).map((cluster) => cluster.pairs).slice(0, 20));
  });
  for (const name of ["candidates.tsv", "clusters.tsv", "network.graphml", "results.xlsx"]) {
    assert.equal((await downloadFile(page, name)).toString("latin1"), expected(name).toString("latin1"));
  }
});

visit("the sequence and function views agree with the command", async (page) => {
  const more = companions(files);
  const flags = Object.entries(more).flatMap(([role, path]) => [`--${role}`, path]);
  const report = alignByCommand(files, "--report", "--self-check", "--preset", "paper", ...flags);
  await choose(page, { ...files, ...more });
  await align(page);
  // Pairs that are not listed carry terms only after this.
  await selfChecked(page);

  await openView(page, "Sequence and links");
  const figure = page.getByTestId("figure-sequence_and_links");
  await figure.locator("circle").first().waitFor();
  const points = rowsOf((await download(figure.getByRole("button", { name: "Data" }))).bytes).map((row) =>
    Object.values(row).slice(1, 3).map(Number),
  );
  const excess = new Set(rowsOf(report("alignment.tsv")).map((pair) => Number(pair.excess_link_score)));
  assert.ok(points.length > 400 && points.every(([x]) => excess.has(Number(x.toPrecision(6)))));
  const [xs, ys] = [0, 1].map((axis) =>
    points.map((own) => points.reduce((rank, other) => rank + Math.sign(own[axis] - other[axis]), 0)),
  );
  /** @type {(x: number[], y: number[]) => number} */
  const dot = (x, y) => x.reduce((sum, value, place) => sum + value * y[place], 0);
  const shown = numberIn((await figure.locator("figcaption").innerText()).replace("Spearman correlation ", ""));
  assert.ok(Math.abs(shown - dot(xs, ys) / Math.sqrt(dot(xs, xs) * dot(ys, ys))) < 0.006);

  // From the left edge of the plot to the line of zero, over its whole height.
  const plot = await figure.locator(".plot").boundingBox();
  const zero = await figure.locator("text", { hasText: /^\s*0\s*$/ }).last().boundingBox();
  assert.ok(plot && zero);
  await page.mouse.move(plot.x + 2, plot.y + 2);
  await page.mouse.down();
  await page.mouse.move(zero.x + zero.width / 2, plot.y + plot.height - 2, { steps: 3 });
  await page.mouse.up();
  await eventually(async () => {
    const brushed = numberIn(await page.getByTestId("pair-count").innerText());
    assert.ok(Math.abs(brushed - points.filter(([x]) => x < 0).length) < 10, `${brushed}`);
  });

  await openView(page, "Functions");
  const carried = rowsOf(report("functions.tsv"));
  await eventually(async () => {
    const rows = await page.getByTestId("functions").locator("tbody tr").allInnerTexts();
    assert.equal(rows.length, carried.length);
    assert.ok(carried.every((gain) => rows.some((row) => row.startsWith(gain.gene_b) && row.includes(gain.term_name))));
  });
  assert.ok(carried.length > 35);
  assert.ok((await downloadFile(page, "functions.tsv")).equals(report("functions.tsv")));
});

visit("each pasted name gets a line, and the table's filters and orders follow what it shows", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await unfold(page, "counts");
  const unaligned = await page.getByTestId("count-unaligned").innerText();
  await page.getByTestId("count-unaligned").getByRole("link").click();
  await page.getByTestId("pair-count").getByText(`${unaligned} genes`).waitFor();
  /** @param {number} column */
  const cells = (column) => page.locator(`.body [role=row] > :nth-child(${column})`).allInnerTexts();
  const rising = (await cells(1)).filter((name) => name !== "–");
  await page.getByRole("columnheader").getByRole("button").first().click();
  await eventually(async () => assert.equal((await cells(1))[0], rising.toSorted().at(-1)));

  const listed = rowsOf(expected("listed_pairs.tsv"));
  /** @param {string} status */
  const having = (status) => listed.filter((pair) => pair.status === status);
  await page.getByLabel("Which pairs").selectOption({ label: `Conserved (${having("conserved").length})` });
  await page.getByTestId("pair-count").getByText(`${having("conserved").length} listed pairs`).waitFor();
  const onShow = rowsOf((await download(page.getByRole("button", { name: "Download this list" }))).bytes);
  assert.deepEqual(onShow.map((pair) => pair.status), having("conserved").map(() => "conserved"));
  await page.getByLabel("Which pairs").selectOption("All aligned");
  await page.getByRole("button", { name: "Relation" }).click();
  await page.getByRole("button", { name: "Relation" }).click();
  const shown = rowsOf(expected("alignment.tsv")).map((pair) => pair.relation);
  await eventually(async () => {
    const words = (await cells(3)).map((cell) => cell.replace("?", "").toLowerCase().replace(" ", "_"));
    assert.deepEqual(words, shown.toSorted().reverse().slice(0, words.length));
  });

  const [diverged, conserved] = [having("diverged")[0], having("conserved")[0]];
  await page.getByLabel("Search genes").fill(`"${diverged.gene_a}", '${conserved.gene_b}' NOTAGENE`);
  await eventually(async () => {
    const lines = await page.getByTestId("gene-lookup").locator("tbody").innerText();
    assert.match(lines, new RegExp(`${diverged.gene_b}\\s[^]*Diverged, not aligned`));
    assert.match(lines, new RegExp(`${conserved.gene_a} ↔ ${conserved.gene_b}\\s+${conserved.gene_a} `));
    assert.match(lines, /NOTAGENE\s+Not among the analysed genes/);
  });
  const report = expected("report.html").toString();
  assert.ok(having("diverged").every((pair) => report.includes(`<td>${pair.gene_a}<td>${pair.gene_b}`)));
  await openView(page, "Overview");
  assert.ok(report.includes(await page.getByTestId("finding").innerText()));
});

visit("an empty what-if shows no pair, and the clusters that download are those on show", async (page) => {
  await choose(page, files);
  await align(page, "default");
  await openView(page, "One pair");
  const other = rowsOf(expected("alignment.tsv"))[7].gene_b;
  for (const [name, state] of /** @type {const} */ ([[other, "visible"], ["", "detached"]])) {
    await page.getByLabel("What if").fill(name);
    await page.keyboard.press("Enter");
    await page.getByTestId("what-if").getByText(other).first().waitFor({ state });
  }

  await openView(page, "Modules");
  const sizes = () => page.getByTestId("clusters").locator("td:nth-child(2)").allInnerTexts();
  await page.getByTestId("clusters").locator("td").first().waitFor();
  const inB = await sizes();
  await page.getByRole("button", { name: "In Species A" }).click();
  assert.notDeepEqual(await sizes(), inB);
  const table = rowsOf((await download(page.getByRole("button", { name: "Download modules" }))).bytes);
  await eventually(async () => assert.deepEqual(await sizes(), table.map((cluster) => cluster.pairs).slice(0, 20)));
});

visit("an unaligned gene with no listed partner shows no pair, and says why", async (page) => {
  await choose(page, files);
  await align(page, "paper");
  const report = alignByCommand(files, "--preset", "paper");
  const paired = ["alignment.tsv", "listed_pairs.tsv"].flatMap((name) => rowsOf(report(name)).map((pair) => pair.gene_a));
  await unfold(page, "counts");
  await page.getByTestId("count-unaligned").getByRole("link").click();
  await page.locator(".body button").first().waitFor();
  const gene = (await page.locator(".body button").allInnerTexts()).find((name) => !paired.includes(name));
  await page.getByRole("button", { name: gene, exact: true }).click();
  await page.getByTestId("no-pair").getByText(`${gene} has no partner to show`).waitFor();
});
