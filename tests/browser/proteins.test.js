// Orthologs from FASTA files.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

import { modulesWith } from "./support/builds.js";
import { align, choose, download, downloadFile, drop, kept, upload } from "./support/chromium.js";
import { runIntoFolder, scratchFolder } from "./support/command.js";
import { needsRealData, realData } from "./support/real-data.js";
import { eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {number} seed */
function numbers(seed) {
  return (/** @type {number} */ bound) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % bound;
}

/** Three simulated species, in which the genes of an orthogroup have similar proteins. */
function simulated() {
  const [made, folder, below] = [runIntoFolder(["simulate", "--species", "3"]), scratchFolder(), numbers(1)];
  const residue = () => "ACDEFGHIKLMNPQRSTVWY"[below(20)];
  const groups = readFileSync(join(made, "orthogroups.tsv"), "utf8").trim().split("\n").slice(1);
  const ancestors = groups.map(() => Array.from({ length: 200 + below(300) }, residue));
  return ["a", "b", "c"].map((id) => {
    const [table, proteins] = [join(made, `${id}.tsv.gz`), join(folder, `${id}.fa`)];
    const genes = new Set(gunzipSync(readFileSync(table)).toString().split("\n").map((line) => line.split("\t")[0]));
    const records = groups.flatMap((group, place) => {
      const protein = ancestors[place].map((kept) => (below(4) ? kept : residue())).join("");
      return group.split(/\t|, /).filter((gene) => gene && genes.has(gene)).map((gene) => `>${gene}.1\n${protein}\n`);
    });
    writeFileSync(proteins, records.join(""));
    return { table, proteins };
  });
}

const [a, b, c] = simulated();
const two = { a: a.table, b: b.table, "proteins-a": a.proteins, "proteins-b": b.proteins };

/** @param {typeof two} files */
function byCommand(files) {
  const folder = runIntoFolder(["align", files.a, files.b, "--proteins-a", files["proteins-a"], "--proteins-b", files["proteins-b"], "--threads", "1"]);
  return (/** @type {string} */ name) => readFileSync(join(folder, name));
}

/**
 * A helper that had yet to start when its searcher ended stays listed, but never runs.
 * @param {Page} page
 */
async function runningWorkers(page) {
  const silence = new Promise((resolve) => setTimeout(resolve, 3000, false));
  const answers = page.workers().map((worker) => Promise.race([worker.evaluate("true").catch(() => false), silence]));
  return (await Promise.all(answers)).filter(Boolean).length;
}

/** @param {Page} page */
const hitsOnStart = async (page) => (await download(page.getByTestId("download-hits"))).bytes;

/**
 * @param {Page} page
 * @param {(name: string) => Buffer} expected
 */
async function assertAgreement(page, expected) {
  assert.ok((await download(page.getByTestId("download-alignment"))).bytes.equals(expected("alignment.tsv")));
  for (const name of ["protein_hits.tsv", "shifts.tsv", "sample_map.tsv"]) {
    assert.ok((await downloadFile(page, name)).equals(expected(name)), name);
  }
}

visit("1, 2 and 5 cores find the command's hits, and the searcher ends with its helpers", async (page, site) => {
  const expected = byCommand(two)("protein_hits.tsv");
  for (const cores of [1, 2, 5]) {
    let helped = false;
    page.on("console", (message) => (helped ||= message.text() === "helped"));
    site.additions.set(
      "worker.js",
      `Object.defineProperties(navigator, { hardwareConcurrency: { value: ${cores} }, deviceMemory: { value: 8 } });
      if (self.netkinJob === "searcher") self.Worker = class extends Worker {
        constructor(address) {
          super(address);
          this.addEventListener("message", () => console.log("helped"), { once: true });
        }
      };`,
    );
    await page.goto("about:blank");
    await page.goto(site.url);
    await choose(page, two);
    assert.ok((await hitsOnStart(page)).equals(expected), `${cores} cores`);
    assert.equal(helped, cores > 1, `${cores} cores`);
    await eventually(async () => assert.equal(await runningWorkers(page), 1));
  }
});

visit("the offer of a search opens the slots for proteins, and no other", async (page) => {
  await page.getByTestId("add-proteins").click();
  await page.getByTestId("slot-proteins-b").waitFor();
  const open = await page.locator(".slot:visible").evaluateAll((slots) => slots.map((slot) => slot.dataset.testid));
  assert.deepEqual(open, ["slot-a", "slot-proteins-a", "slot-b", "slot-proteins-b", "slot-similarity"]);
});

visit("dropped proteins give the command's result, and its project is not searched again", async (page, site) => {
  const searches = () => site.requests.filter((request) => request.endsWith("searcher.wasm")).length;
  await drop(page.locator("main"), { "a.tsv.gz": a.table, "b.tsv.gz": b.table, "a.fa": a.proteins });
  await page.getByText("once it has those of Species B").waitFor();
  assert.equal(searches(), 0);
  await drop(page.getByTestId("card-b"), { "other.fa": b.proteins });
  await align(page, "default");
  const expected = byCommand(two);
  await assertAgreement(page, expected);
  assert.deepEqual(modulesWith("Masking repeats"), ["parts/searcher.wasm"]);

  await kept(page);
  const project = await downloadFile(page, "project.netkin");
  await page.goto("about:blank");
  await page.goto(site.url);
  const before = searches();
  await choose(page, { project: upload("work.netkin", project) });
  await page.getByTestId("result").waitFor();
  await assertAgreement(page, expected);
  await page.getByRole("link", { name: "Start", exact: true }).click();
  await align(page, "default");
  await assertAgreement(page, expected);
  assert.equal(searches(), before);
});

visit("a search can be stopped and begun again, and the hits follow the species", async (page, site) => {
  // The first searcher never gets to its work.
  site.additions.set("worker.js", 'if (self.netkinJob === "searcher") wasm_bindgen = () => new Promise(() => {});');
  await choose(page, two);
  await page.getByRole("button", { name: "Stop the search" }).click();
  await eventually(async () => assert.equal(await runningWorkers(page), 1));
  assert.ok(await page.getByTestId("align").isDisabled());
  site.additions.clear();
  await page.getByRole("button", { name: "Search again" }).click();
  assert.ok((await hitsOnStart(page)).equals(byCommand(two)("protein_hits.tsv")));

  await page.getByRole("button", { name: "Move Species A later" }).click();
  const swapped = byCommand({ a: b.table, b: a.table, "proteins-a": b.proteins, "proteins-b": a.proteins })("protein_hits.tsv");
  await page.getByText("pairs match both networks").waitFor();
  await eventually(async () => assert.ok((await hitsOnStart(page)).equals(swapped)));
});

visit("three species give the command's lineages", async (page) => {
  const species = Object.entries({ a, b, c });
  const named = (/** @type {string} */ id, /** @type {string} */ path) => `Species ${id.toUpperCase()}=${path}`;
  const folder = runIntoFolder(["compare", ...species.flatMap(([id, own]) => [named(id, own.table), "--proteins", named(id, own.proteins)])]);
  await choose(page, two);
  await page.getByTestId("download-hits").waitFor();
  await page.getByTestId("add-species").click();
  await choose(page, { c: c.table });
  await page.getByText("Species C has no proteins.").waitFor();
  await choose(page, { "proteins-c": c.proteins });
  await page.getByTestId("align").click();
  await page.getByTestId("species").waitFor();
  assert.ok((await download(page.getByTestId("download-lineages"))).bytes.equals(readFileSync(join(folder, "lineages.tsv"))));
  await page.getByRole("link", { name: "Start", exact: true }).click();
  assert.ok((await hitsOnStart(page)).equals(readFileSync(join(folder, "protein_hits.tsv"))));
});

visit(
  "the two yeasts' tables and proteomes alone give the command's bytes",
  async (page) => {
    const files = {
      a: realData("data/yeasts/scer.tsv.gz"),
      b: realData("data/yeasts/spom.tsv.gz"),
      "proteins-a": realData("data/proteomes/cerevisiae.fa.gz"),
      "proteins-b": realData("data/proteomes/pombe.fa.gz"),
    };
    await choose(page, files);
    await align(page, "default");
    await assertAgreement(page, byCommand(files));
  },
  needsRealData,
);
