// Files of single cells, and the built-in orthologs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import { experiment, writeAnnData, writeMatrixMarket } from "./support/cells.js";
import { modulesWith } from "./support/builds.js";
import { align, alignment, choose, downloadFile, drop, upload, sayWhatItIs } from "./support/chromium.js";
import { program, rowsOf, scratchFolder, simulate } from "./support/command.js";
import { needsRealData, realData } from "./support/real-data.js";
import { eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

const files = { a: writeAnnData("human.h5ad", experiment("human")), b: writeAnnData("mouse.h5ad", experiment("mouse", 254)) };
const folder = writeMatrixMarket(experiment("mouse", 254));

/** @param {string[]} words */
function byCommand(...words) {
  const out = join(scratchFolder(), "out");
  execFileSync(program, ["align", ...words, "--built-in-orthologs", "--out", out], { stdio: "pipe" });
  return (/** @type {string} */ name) => readFileSync(join(out, name), "utf8");
}

/**
 * @param {Page} page
 * @param {(name: string) => string} command
 */
async function assertAgreement(page, command) {
  assert.ok((await alignment(page)) === command("alignment.tsv"));
  for (const name of ["sample_map.tsv", "shifts.tsv"]) assert.ok((await downloadFile(page, name)).toString() === command(name), name);
}

/** @param {Page} page */
async function alignWithBuiltIn(page) {
  await page.getByTestId("use-built-in").click();
  await page.getByTestId("slot-similarity").getByText("HomoloGene build 68 (2014)").first().waitFor();
  await align(page, "default");
}

/**
 * Drops files or folders as the desktop does.
 * @param {Page} page
 * @param {string} slot
 * @param {string[]} paths
 */
async function dropFromDisk(page, slot, paths) {
  // The slots move down once the examples are listed.
  await page.getByTestId("hosted-pancreas").waitFor();
  await page.getByTestId(slot).scrollIntoViewIfNeeded();
  const [box, session] = [await page.getByTestId(slot).boundingBox(), await page.context().newCDPSession(page)];
  assert.ok(box);
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await session.send("Input.dispatchDragEvent", { type, x: box.x + 20, y: box.y + 20, data: { items: [], files: paths, dragOperationsMask: 1 } });
  }
}

visit("two files of cells alone give the command's findings, and a project without the cells", async (page) => {
  await choose(page, files);
  const card = page.getByTestId("slot-a");
  await card.getByText("360 genes, 304 cells").waitFor();
  await card.getByText('too few cells: 1 group, "rare" (4)').waitFor();
  await card.getByText("The matrix holds counts, which are summed.").first().waitFor();
  await card.getByRole("listitem").filter({ hasText: "<b>stellate</b> 60" }).waitFor();
  assert.deepEqual(await page.getByTestId("group-by-a").locator("option").allTextContents(), [
    "cell_type (6)",
    "donor (2)",
    "plate (7)",
    "Likeness of the cells",
  ]);
  assert.equal(await page.getByTestId("replicate-by-a").inputValue(), "donor");
  await page.getByText("These look like human and mouse.").waitFor();
  await page.getByText("No orthologs are given").waitFor();

  await alignWithBuiltIn(page);
  const command = byCommand(files.a, files.b);
  await assertAgreement(page, command);
  const matched = rowsOf(Buffer.from(command("sample_map.tsv"))).filter((row) => row.matched === "true");
  assert.deepEqual([matched.length, matched.every((row) => row.sample_a === row.sample_b)], [5, true]);

  const project = await downloadFile(page, "project.netkin");
  assert.ok(project.includes("human.h5ad.pooled.tsv"));
  await page.reload();
  await choose(page, { project: upload("work.netkin", project) });
  await page.getByTestId("result").waitFor();
  await page.getByRole("link", { name: "Start", exact: true }).click();
  await card.getByText("360 genes, 304 cells").waitFor();
  await align(page, "default");
  await assertAgreement(page, command);
});

visit("another column pools the same file again, and so do similar cells", async (page) => {
  await choose(page, files);
  await page.getByTestId("group-by-a").selectOption("plate");
  await page.getByTestId("cells-a").getByRole("listitem").filter({ hasText: "G 43" }).waitFor();
  await page.getByTestId("group-by-a").selectOption("none");
  await page.getByTestId("slot-a").getByText("similar cells were pooled into 12 groups").waitFor();
  await alignWithBuiltIn(page);
  await assertAgreement(page, byCommand(files.a, files.b, "--group-by-a", "none"));
});

visit("a Matrix Market folder is taken as a folder or as three files, and gets its labels from a fourth", async (page) => {
  const [a, b] = [page.getByTestId("slot-a"), page.getByTestId("slot-b")];
  await page.getByTestId("file-a").setInputFiles(Object.values(folder.files));
  await a.getByText("360 genes, 254 cells").waitFor();
  await page.getByTestId("clear-all").click();
  await drop(page.locator("body"), { ...folder.files, "labels.csv": folder.labels });
  await sayWhatItIs(page, "Cell labels of Species A");
  await page.getByTestId("cells-a").getByRole("listitem").filter({ hasText: "alpha 50" }).waitFor();
  await page.getByTestId("clear-all").click();

  await dropFromDisk(page, "slot-b", [folder.folder]);
  await b.getByText("similar cells were pooled").waitFor();
  await choose(page, { a: files.a, "labels-b": folder.labels });
  await page.getByTestId("cells-b").getByRole("listitem").filter({ hasText: "alpha 50" }).waitFor();
  await alignWithBuiltIn(page);
  await assertAgreement(page, byCommand(files.a, folder.folder, "--labels-b", folder.labels));
});

visit("pooling shows its progress, and stopping it keeps the engine and its other file", async (page) => {
  await choose(page, { b: files.b });
  await page.getByTestId("slot-b").getByText("254 cells").first().waitFor();
  await eventually(async () => assert.equal(page.workers().length, 1));
  const [engine] = page.workers();
  await choose(page, { a: writeAnnData("many.h5ad", experiment("human", 30_000)) });
  await page.getByTestId("group-by-a").selectOption("none");
  await page.getByTestId("slot-a").getByText("Finding similar cells…").waitFor();
  await page.getByRole("button", { name: "Stop reading" }).click();
  await eventually(async () => assert.deepEqual(page.workers(), [engine]));
  await choose(page, { a: files.a });
  await page.getByTestId("use-built-in").waitFor();
  assert.ok(page.workers().includes(engine));
});

visit("a table that is too large is pooled once its sample sheet comes", async (page) => {
  const { genes, barcodes, types, counts } = experiment("human", 64);
  const rows = genes.map((gene, place) => [gene, "na", ...barcodes.map((_, sample) => counts[sample * genes.length + place])]);
  const table = [["#1.2"], [56_000, 17_000], ["Name", "Description", ...barcodes], ...rows].map((row) => `${row.join("\t")}\n`);
  await choose(page, { a: upload("large.gct", table.join("")) });
  await page.getByTestId("slot-a").getByText("Give a sample sheet").waitFor();
  const sheet = barcodes.map((sample, place) => `${sample}\ttissue ${types[place]}\n`);
  await choose(page, { "sample-sheet-a": upload("sheet.tsv", `sample\tgroup\n${sheet.join("")}`) });
  await page.getByTestId("slot-a").getByText("360 genes, 64 samples").waitFor();
  await page.getByTestId("cells-a").getByRole("listitem").filter({ hasText: "tissue 0 12" }).waitFor();
});

visit("the user can overrule the species of the built-in orthologs", async (page) => {
  await choose(page, { a: files.a, b: writeAnnData("other.h5ad", experiment("human", 254)) });
  await page.getByText("Both look like human.").waitFor();
  assert.equal(await page.getByTestId("use-built-in").count(), 0);
  await page.getByLabel("Genes of B").selectOption("cow");
  await page.getByTestId("use-built-in").click();
  await page.getByText("The orthologs of human and cow are Netkin's built-in ones, from HCOP").first().waitFor();
  assert.equal(await page.getByLabel("Name of species B").getAttribute("placeholder"), "Cow");
});

visit("a damaged file is refused with its cause", async (page) => {
  await choose(page, { a: upload("cut.h5ad", readFileSync(files.a).subarray(0, statSync(files.a).size / 2)) });
  await page.getByTestId("slot-a").getByRole("alert").getByText("The HDF5 file is damaged or cut short").waitFor();
});

visit(
  "the reader of cells and the orthologs are fetched only when needed, and then work offline",
  async (page, site) => {
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
    await page.reload();
    const { similarity, a, b } = simulate();
    await choose(page, { similarity, a, b });
    await align(page);
    assert.deepEqual(site.requests.filter((request) => /pooler|netkin\/orthologs/.test(request)), []);
    assert.deepEqual(modulesWith("global heap"), ["parts/pooler.wasm"]);

    for (const trouble of /** @type {const} */ (["none", "bad gateway"])) {
      site.trouble.now = trouble;
      await page.goto(site.url);
      await choose(page, files);
      await page.getByTestId("use-built-in").waitFor();
    }
  },
  { offline: true },
);

visit(
  "real files of cells read as expected",
  async (page) => {
    const real = realData("data/formats/cells");
    for (const { file, kind, names, entries } of rowsOf(readFileSync(join(real, "expected.tsv")))) {
      await dropFromDisk(page, "slot-a", [join(real, file)]);
      const card = page.getByTestId("slot-a").filter({ has: page.getByTitle(file, { exact: true }) });
      const counts = new RegExp(`^${names ? Number(names).toLocaleString("en") : "\\d+"} genes, ${Number(entries).toLocaleString("en")} cells$`);
      await (kind === "refused" ? card.getByRole("alert") : card.getByText(counts)).waitFor();
      await page.getByTestId("clear-all").click();
    }
  },
  needsRealData,
);

visit(
  "the two pancreas files alone give the command's sample map and bytes",
  async (page) => {
    const [a, b] = ["human", "mouse"].map((species) => realData(`data/cells/pancreas_${species}.h5ad`));
    await dropFromDisk(page, "slot-a", [a, b]);
    await alignWithBuiltIn(page);
    await assertAgreement(page, byCommand(a, b));
  },
  needsRealData,
);
