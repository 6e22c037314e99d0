// The one-click examples, and those that a site lists.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

import { choose, download, downloadFile, numberIn, openView, unfold, upload } from "./support/chromium.js";
import { alignByCommand, rowsOf, simulate, truthOf } from "./support/command.js";
import { needsRealData } from "./support/real-data.js";
import { eventually, visit } from "./support/visit.js";

const files = simulate("--kind", "weighted", "--directed", "--genes", "300", "--listed", "0.2");

visit("a result without an alignment shows its findings after one that had an alignment", async (page) => {
  await page.getByTestId("example").click();
  await page.getByTestId("truth").waitFor();
  const threeSamples = (/** @type {string} */ path) => {
    const rows = gunzipSync(readFileSync(path)).toString().trim().split("\n").slice(1);
    return ["gene\tliver\tlung\theart", ...rows.map((row) => row.split("\t").slice(0, 4).join("\t"))].join("\n") + "\n";
  };
  const { a, b, similarity } = simulate();
  await openView(page, "Start");
  await choose(page, { a: upload("a.tsv", threeSamples(a)), b: upload("b.tsv", threeSamples(b)), similarity });
  await page.getByTestId("align").click();
  await page.getByTestId("truth").waitFor({ state: "detached" });
  await page.getByTestId("result").getByTestId("most-shifted").waitFor();
});

visit("each simulated example shows the truth, and its settings leave with its files", async (page) => {
  for (const id of ["example", "example-proteins", "example-directed"]) {
    await openView(page, "Start");
    await page.getByTestId(id).click();
    await (await unfold(page, "about")).getByText("are simulated").waitFor();
    const [found, all] = (await page.getByTestId("truth").getByRole("heading").innerText()).split(" of ").map(numberIn);
    assert.ok(found > 0.85 * all, id);
  }
  const pairs = rowsOf((await download(page.getByTestId("download-alignment"))).bytes);
  const truth = truthOf(files).map((pair) => pair.join());
  const right = pairs.filter((pair) => truth.includes(`${pair.gene_a},${pair.gene_b}`)).length;
  await page.getByTestId("truth").getByText(`${right} of ${truth.length} true pairs`).waitFor();

  assert.ok(await page.getByLabel("Links are directed").isChecked());
  await choose(page, { a: files.a });
  assert.ok(!(await page.getByLabel("Links are directed").isChecked()));
});

visit(
  "a link opens one of the site's own examples, ready to run, and a faulty one says why",
  async (page, site) => {
    const own = { a: "examples/a.gz", b: "examples/b.gz", similarity: "examples/list.tsv" };
    Object.entries(own).forEach(([role, path]) => site.replacements.set(path, readFileSync(Reflect.get(files, role))));
    const manifest = [
      { id: "week-3", title: "<b>Week 3</b>", files: own, species: ["Newt", "Frog"], directed: true, preset: "paper" },
      { id: "misspelt", title: "Misspelt", fiels: own },
      { id: "lost", title: "Lost", files: { ...own, b: "examples/none.tsv" } },
      { id: "foreign", title: "Foreign", files: { ...own, a: "data:text/plain,x" } },
    ];
    site.replacements.set("examples.json", JSON.stringify(manifest));
    await page.reload();
    await page.getByRole("alert").getByText('"misspelt" is left out: unknown field `fiels`').waitFor();
    await page.goto("about:blank");
    await page.goto(`${site.url}#/?example=week-3`);
    await page.getByText("pairs match both networks").first().waitFor();
    await page.getByRole("button", { name: "<b>Week 3</b>" }).waitFor();
    assert.equal(await page.getByTestId("result").count(), 0);
    assert.equal(await page.locator("[data-testid^=hosted-]").count(), 3);
    for (const [id, cause] of Object.entries({ lost: "did not give this file", foreign: "own site only", x: "no example" })) {
      await page.goto(`${site.url}#/?example=${id}`);
      await page.getByRole("alert").getByText(cause).waitFor();
    }
    await page.getByTestId("align").click();
    await page.getByRole("heading", { name: "Newt and Frog" }).waitFor();
    const { bytes } = await download(page.getByTestId("download-alignment"));
    assert.ok(bytes.equals(alignByCommand(files, "--directed", "--preset", "paper")("alignment.tsv")));
  },
  { expectedError: /404/ },
);

visit("a truth that covers some genes judges only those", async (page, site) => {
  const own = { a: "examples/a.gz", b: "examples/b.gz", similarity: "examples/list.tsv" };
  Object.entries(own).forEach(([role, path]) => site.replacements.set(path, readFileSync(Reflect.get(files, role))));
  const truth = truthOf(files).slice(0, 50);
  site.replacements.set("examples/truth.tsv", truth.map((pair) => `${pair.join("\t")}\tsure\r\n`).join(""));
  site.replacements.set("examples.json", JSON.stringify([{ id: "x", title: "X", files: own, truth: "examples/truth.tsv", directed: true }]));
  await page.reload();
  await page.getByTestId("hosted-x").click();
  const pairs = rowsOf((await download(page.getByTestId("download-alignment"))).bytes);
  const judged = pairs.filter((pair) => truth.some(([a, b]) => pair.gene_a === a || pair.gene_b === b));
  const right = judged.filter((pair) => truth.some(([a, b]) => pair.gene_a === a && pair.gene_b === b)).length;
  await page.getByTestId("truth").getByText(`${right} of 50 true pairs`).waitFor();
  const words = await page.getByTestId("truth").innerText();
  assert.equal(Number(words.match(/(\d+) aligned pairs? (is|are) wrong/)?.[1] ?? 0), judged.length - right);
  assert.match(words, new RegExp(`says nothing of ${pairs.length - judged.length} aligned pairs`));
});

visit(
  "the brains example finds most regions from their links alone, and gives its credit",
  async (page) => {
    await page.getByTestId("hosted-brains").click();
    await (await unfold(page, "about")).getByText("Wang et al. 2020").waitFor();
    const pairs = rowsOf((await download(page.getByTestId("download-alignment"))).bytes);
    const alike = pairs.filter((pair) => pair.gene_a === pair.gene_b);
    assert.ok(alike.length > 0.8 * 332, `${alike.length}`);
    await page.locator(".highlight").first().getByText(`${alike.length} of 332 true pairs`).waitFor();
    assert.doesNotMatch((await page.locator(".highlights, [data-testid=finding]").allInnerTexts()).join(), /complex|gene/);
  },
);

visit("the pancreas leads to a figure of RBP4, has no counterpart for acinar cells, and is fetched only when asked for", async (page, site) => {
  await page.getByTestId("hosted-pancreas").waitFor();
  assert.deepEqual(site.requests.filter((request) => request.includes("examples/")), []);
  await page.getByTestId("hosted-pancreas").click();
  const findings = page.getByTestId("findings");
  await findings.getByText(/No counterpart was found for Human .*acinar/).waitFor();
  await findings.getByTestId("most-shifted").getByRole("link", { name: /^RBP4/ }).click();
  assert.match(await page.getByTestId("pair-verdict").innerText(), /^RBP4 is [\d,]+ times lower in Human alpha .* against .* per million/);
  await page.getByTestId("figure-profiles").locator("circle").first().waitFor();
  const picture = (await download(page.getByTestId("figure-profiles").getByRole("button", { name: "SVG" }))).bytes.toString();
  assert.deepEqual(["Human RBP4", "Mouse Rbp4", "alpha", "beta", "delta"].filter((text) => !picture.includes(text)), []);
});

visit("the pancreas gives the command's bytes, by default and by the paper's method", async (page) => {
  const path = (/** @type {string} */ name) => `example-data/pancreas/${name}`;
  const pancreas = { a: path("human.tsv.gz"), b: path("mouse.tsv.gz"), similarity: path("orthologs.tsv.gz") };
  const sheets = ["--sequence-scores", path("identity.tsv.gz"), "--sample-sheet-a", path("human_samples.tsv"), "--sample-sheet-b", path("mouse_samples.tsv")];
  for (const [name, preset] of Object.entries({ Pancreas: "default", "The paper's method": "paper" })) {
    await openView(page, "Start");
    await page.getByRole("button", { name: new RegExp(`^${name}`) }).click();
    await page.getByTestId("finding").waitFor();
    const { bytes } = await download(page.getByTestId("download-alignment"));
    assert.ok(bytes.equals(alignByCommand(pancreas, ...sheets, "--preset", preset)("alignment.tsv")), preset);
  }
});

visit("the simulated tissues tell the modules that fell apart from the others, and name their functions", async (page) => {
  await page.getByTestId("hosted-modules").click();
  await (await unfold(page, "about")).getByText("Simulated data").waitFor();
  await page.getByTestId("preserved-modules").getByRole("listitem").filter({ hasText: "least preserved" }).getByText(/function [1-6]$/).waitFor();
  await openView(page, "Modules");
  await page.getByTestId("clusters").getByText(/function \d/).first().waitFor();
  const modules = rowsOf(await downloadFile(page, "clusters.tsv"));
  const tested = modules.filter((module) => module.preservation);
  const fellApart = tested.map((module) => /functions? [1-6]\b/.test(module.name));
  assert.deepEqual(tested.map((module) => Number(module.preservation) < 2), fellApart);
  assert.ok(fellApart.includes(true) && fellApart.includes(false));
});

for (const [id, options] of Object.entries({ complexes: {}, proteins: needsRealData })) {
  visit(
    `the example "${id}" opens with conserved complexes, and suggests functions`,
    async (page) => {
      await page.getByTestId(`hosted-${id}`).click();
      await page.getByTestId("complexes").getByRole("listitem").getByRole("link").first().click();
      await page.getByTestId("selected-pair").waitFor();
      await openView(page, "Functions");
      await page.getByTestId("functions").locator("tbody tr").first().waitFor();
    },
    options,
  );
}

visit(
  "the links to the atlases open them, under each preset",
  async (page, site) => {
    for (const [id, preset] of Object.entries({ atlases: "default", paper: "paper" })) {
      await page.goto(`${site.url}#/?example=${id}`);
      await page.getByTestId("slot-a").getByText("human.tsv.gz").first().waitFor();
      await eventually(async () => assert.equal(await page.getByTestId("preset").inputValue(), preset));
      await page.getByRole("status").getByText("GSE1133").waitFor();
      await page.getByText("pairs match both networks").first().waitFor();
    }
  },
  needsRealData,
);
