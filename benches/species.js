// Times three or more species beside one pair, and measures twelve genomes in a tab.
// Usage: NETKIN_DATA=DIR scripts/build && cargo build --release && NETKIN_COMMAND=target/release/netkin node benches/species.js

import { join } from "node:path";

import { choose, launchChromium } from "../tests/browser/support/chromium.js";
import { runIntoFolder } from "../tests/browser/support/command.js";
import { serveSite } from "../tests/browser/support/server.js";
import { seconds, tabProcess } from "./measure.js";

const SPECIES = ["human", "chimpanzee", "gorilla", "macaque", "mouse", "opossum", "platypus", "chicken"];
const MOST_PAIRWISE_RUNS = 3;
const MOST_MEBIBYTES = 2048;

/** @param {string} name */
const organs = (name) => join("dist", "examples", "organs", name);

/** @param {string[]} words */
async function medianSeconds(words) {
  const times = [];
  for (let run = 0; run < 3; run++) times.push(await seconds(() => runIntoFolder(words)));
  return times.toSorted((x, y) => x - y)[1];
}

const all = await medianSeconds([
  "compare",
  ...SPECIES.map((name) => `${name}=${organs(`${name}.tsv.gz`)}`),
  ...SPECIES.flatMap((name) => ["--sample-sheet", `${name}=${organs(`${name}_samples.tsv`)}`]),
  ...["--orthologs", organs("orthologs.tsv.gz")],
]);
const pair = await medianSeconds([
  ...["align", organs("human.tsv.gz"), organs("mouse.tsv.gz"), "--similarity", organs("orthologs.tsv.gz")],
  ...["--sample-sheet-a", organs("human_samples.tsv"), "--sample-sheet-b", organs("mouse_samples.tsv")],
]);
console.log(`Eight species: ${all.toFixed(2)} s. One pair: ${pair.toFixed(2)} s. Ratio: ${(all / pair).toFixed(2)}.`);

const folder = runIntoFolder(["simulate", "--species", "12", "--genes", "20000", "--samples", "20"]);
const [site, browser] = [await serveSite(), await launchChromium()];
const page = await browser.newPage();
page.setDefaultTimeout(600_000);
await page.goto(site.url);
for (let added = 0; added < 10; added++) await page.getByTestId("add-species").click();
const inPage = await seconds(async () => {
  for (const letter of "abcdefghijkl") {
    await choose(page, { [letter]: join(folder, `${letter}.tsv.gz`), [`sample-sheet-${letter}`]: join(folder, "samples.tsv") });
  }
  await choose(page, { similarity: join(folder, "orthogroups.tsv") });
  await page.getByTestId("align").click();
  await page.getByTestId("step-verdict").waitFor();
});
await page.getByText("Your last work is kept in this browser.").waitFor();
const { peakMebibytes } = await tabProcess(browser);
console.log(`Twelve genomes with 20 organs each, in Chromium: ${inPage.toFixed(1)} s, ${peakMebibytes.toFixed(0)} MiB.`);
await browser.close();
site.close();
process.exitCode = Number(all > MOST_PAIRWISE_RUNS * pair || peakMebibytes > MOST_MEBIBYTES);
