// The page and the command give the same files, byte for byte.

import assert from "node:assert/strict";

import { align, choose, download } from "./support/chromium.js";
import { alignByCommand, rowsOf, simulate } from "./support/command.js";
import { atlas, needsRealData } from "./support/real-data.js";
import { visit } from "./support/visit.js";

/**
 * @param {import("playwright-core").Page} page
 * @param {(name: string) => Buffer} expected
 */
async function assertSameFiles(page, expected) {
  const files = [await download(page.getByTestId("download-alignment"))];
  for (const name of ["listed_pairs.tsv", "summary.json"]) {
    await page.getByText("More files").click();
    files.push(await download(page.getByRole("button", { name })));
  }
  assert.deepEqual(
    files.map((file) => file.name),
    ["alignment.tsv", "listed_pairs.tsv", "summary.json"],
  );
  assert.ok(rowsOf(files[0].bytes).length > 100);
  // Latin-1 gives each byte a character, so equal text is equal bytes, and a difference is readable.
  for (const { name, bytes } of files) assert.equal(bytes.toString("latin1"), expected(name).toString("latin1"));
}

visit(
  "the human and mouse atlases align as with the command",
  async (page) => {
    await choose(page, atlas);
    await align(page, "paper");
    await assertSameFiles(page, alignByCommand(atlas, "--preset", "paper"));
  },
  needsRealData,
);

for (const preset of /** @type {const} */ (["paper", "default"])) {
  visit(`simulated tables align as with the command, under the ${preset} preset`, async (page) => {
    const files = simulate();
    await choose(page, files);
    await align(page, preset);
    await assertSameFiles(page, alignByCommand(files, "--preset", preset));
  });
}

visit("the form's settings do what the command's flags do, for tables", async (page) => {
  const files = simulate("--seed", "2");
  await choose(page, files);
  await page.getByText("More settings").click();
  await page.getByRole("combobox", { name: "Genes", exact: true }).selectOption("The most variable");
  await page.getByLabel("Number of genes").fill("300");
  await page.getByLabel("Correlation").selectOption("Pearson (values)");
  await page.getByLabel("Link score").selectOption("Gaussian diffusion");
  await page.getByLabel("Seed").fill("18446744073709551615");
  await align(page);
  const flags = "--genes variable:300 --correlation pearson --link-model gaussian --seed 18446744073709551615";
  await assertSameFiles(page, alignByCommand(files, "--preset", "paper", ...flags.split(" ")));
});

visit("the form's settings do what the command's flags do, for directed links", async (page) => {
  const files = simulate("--kind", "weighted", "--directed");
  await choose(page, files);
  await page.getByText("More settings").click();
  await page.getByLabel("Links are directed").check();
  await page.getByLabel("Align every gene").check();
  await align(page);
  await assertSameFiles(page, alignByCommand(files, "--preset", "paper", "--directed", "--global"));
});
