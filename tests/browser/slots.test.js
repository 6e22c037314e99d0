// A file is read as its slot says. One that cannot be is named by its kind, with its own slot on offer.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

import { choose, upload } from "./support/chromium.js";
import { simulate, truthOf } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

const files = simulate("--genes", "120");
const genes = truthOf(files).map(([a]) => a);
const samples = gunzipSync(readFileSync(files.a)).toString().split("\n")[0].split("\t").slice(1);

/** @param {string[][]} rows */
const text = (rows) => rows.map((row) => `${row.join("\t")}\n`).join("");

/** A file of each kind, about species A, with the words that name the kind and the slots that take it. */
const KINDS = [
  { words: "an expression table", content: readFileSync(files.a), slots: ["a", "b"] },
  {
    words: "a network",
    content: text(genes.flatMap((gene, row) => [1, 7].map((step) => [gene, genes[(row + step) % genes.length]]))),
    slots: ["a", "b"],
  },
  {
    words: "a list of orthologs",
    content: text(truthOf(files).map((pair, row) => [...pair, `${50 + (row % 40)}`])),
    slots: ["similarity", "sequence-scores"],
  },
  {
    words: "a name map",
    content: text([["id", "symbol"], ...genes.map((gene, row) => [gene, `SYM${row}`])]),
    slots: ["name-map-a", "name-map-b"],
  },
  {
    words: "a sample sheet",
    content: text([["sample", "group"], ...samples.map((sample, row) => [sample, `tissue ${row % 8}`])]),
    slots: ["sample-sheet-a", "sample-sheet-b"],
  },
  {
    words: "a list of annotations",
    content: text([0, 1, 2].map((set) => [`set ${set}`, "about", ...genes.slice(10 * set, 10 * set + 20 + set)])),
    slots: ["annotations-a", "annotations-b"],
  },
  { words: "an ontology", content: readFileSync("tests/inputs/samples/ontology.obo"), slots: ["term-names"] },
];

/** Slots in which no other kind can be read, or match the names of network A. */
const SLOTS = ["sample-sheet-a", "term-names"];

visit("a file in the wrong slot is named by its kind and holds back the run", async (page) => {
  for (const card of ["a", "shared"]) await page.getByTestId(`more-${card}`).click();
  await choose(page, { a: files.a });
  for (const slot of SLOTS) {
    await choose(page, { b: files.b });
    // Any two columns of names pass for orthologs, so that kind is named only by its titles.
    for (const { words, content, slots } of KINDS.filter((kind) => !kind.slots.includes("similarity"))) {
      await choose(page, { [slot]: upload("given.txt", content) });
      await eventually(async () => {
        const alerts = (await page.getByRole("alert").allInnerTexts()).join();
        const fits = slots.includes(slot);
        assert.ok(fits ? alerts === "" : alerts.includes(words), `${words} as ${slot}: ${alerts}`);
        assert.equal(await page.getByTestId("align").isEnabled(), fits, `${words} as ${slot}`);
        assert.equal((await page.getByRole("button", { name: /^(Move to|Swap with)/ }).count()) > 0, !fits);
      });
      await page.getByRole("button", { name: "Remove given.txt" }).click();
    }
  }
});

visit("one click moves a sample sheet from the orthologs' slot to its own", async (page) => {
  await choose(page, { ...files, similarity: upload("sheet.tsv", KINDS[4].content) });
  await page.getByRole("button", { name: "Move to “Sample sheet for A”" }).click();
  await page.getByTestId("slot-sample-sheet-a").getByText("60 samples, 8 groups").waitFor();
  await page.getByText("the links alone will decide").waitFor();
});
