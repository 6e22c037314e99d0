// The worker: cancelling, hangs, crashes and memory.

import assert from "node:assert/strict";

import { align, alignment, choose, download, downloadFile, kept, openNeighbourhood, openView, selfChecked, unfold, upload } from "./support/chromium.js";
import { alignByCommand, simulate } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

const files = simulate();
const EXPOSE_HEAP =
  "{ const start = wasm_bindgen; wasm_bindgen = Object.assign((x) => start(x).then((wasm) => (self.heap = wasm.memory)), start); }";

/** @param {import("playwright-core").Page} page */
async function loadAndGetWorker(page) {
  await choose(page, files);
  await page.getByText("pairs match both networks").first().waitFor();
  return page.workers()[0];
}

/**
 * The size of the page's WebAssembly memory, which never shrinks.
 * @param {import("playwright-core").Page} page
 */
async function pageHeap(page) {
  const app = "import(document.querySelector('script').src.replace('boot', 'app')).then((app) => app.default())";
  return Number(await page.evaluate(`${app}.then((wasm) => wasm.memory.buffer.byteLength)`));
}

/** @param {import("playwright-core").Page} page */
async function assertAlignsFiles(page) {
  await align(page);
  const { bytes } = await download(page.getByTestId("download-alignment"));
  assert.ok(bytes.equals(alignByCommand(files, "--preset", "paper")("alignment.tsv")));
}

visit("a cancelled run keeps the files and the last result, and the same worker goes on", async (page) => {
  const worker = await loadAndGetWorker(page);
  await align(page);
  const finding = await page.getByTestId("finding").innerText();
  await openView(page, "Start");
  await choose(page, simulate("--genes", "2000"));
  await page.getByTestId("align").click();
  // Clicked from within the page, so that the run cannot end between the look and the click.
  await page.waitForFunction(() => {
    const [bar, cancel] = document.querySelectorAll("[data-testid=progress] :is(progress, button)");
    return (
      bar instanceof HTMLProgressElement && bar.value > 0 && cancel.dispatchEvent(new Event("click", { bubbles: true }))
    );
  });
  await page.getByText("Cancelled. Your files are kept.").waitFor();
  await page.locator("[data-testid=align]:focus").waitFor();

  await openView(page, "Overview");
  await unfold(page, "fit");
  await page.getByTestId("figure-convergence").getByText("Score of the alignment").waitFor();
  assert.equal(await page.getByTestId("finding").innerText(), finding);
  assert.ok(await page.getByTestId("stale").isVisible());
  assert.ok(await page.getByTestId("align").isEnabled());
  await eventually(async () => assert.deepEqual(page.workers(), [worker]));
});

visit("a worker that does not hear a cancel is replaced, and gets the files again", async (page) => {
  const worker = await loadAndGetWorker(page);
  await worker.evaluate("self.onmessage = () => { for (;;); }; 0");
  await page.getByTestId("align").click();
  await Promise.all([page.waitForEvent("worker"), page.getByTestId("cancel").click()]);
  await assertAlignsFiles(page);
});

visit("a result outlives a worker that is too slow to hear a cancel", async (page) => {
  const worker = await loadAndGetWorker(page);
  await align(page, "default");
  const before = await alignment(page);
  await kept(page);
  await openView(page, "Start");
  await choose(page, simulate("--genes", "2000"));
  await page.getByText("pairs match both networks").first().waitFor();
  await worker.evaluate("self.onmessage = () => { for (;;); }; 0");
  await page.getByTestId("align").click();
  await openView(page, "Overview");
  await page.getByTestId("stale").getByText("A new run is under way").waitFor();
  await Promise.all([page.waitForEvent("worker"), page.getByTestId("cancel").click()]);
  // The figure was asked of the old worker.
  await unfold(page, "fit");
  await page.getByTestId("figure-convergence").getByText("Score of the alignment").waitFor();
  assert.equal(await alignment(page), before);
  assert.equal(await page.getByRole("alert").count(), 0);
});

visit("a worker that ends without a word gives a message, and the result goes on, even before it is saved", async (page) => {
  // The first worker ends as soon as it is asked for a copy of the result.
  const end = `const { open } = XMLHttpRequest.prototype;
    XMLHttpRequest.prototype.open = function (...given) {
      if (given[1].endsWith("saving.wasm")) self.close();
      open.apply(this, given);
    };
    0`;
  await (await loadAndGetWorker(page)).evaluate(end);
  await align(page);
  assert.match(await page.getByRole("alert").innerText(), /engine stopped.*the browser ended it/);
  assert.equal(await alignment(page), alignByCommand(files, "--preset", "paper")("alignment.tsv").toString());
  await kept(page);

  await page.getByRole("button", { name: "Close this message" }).click();
  await page.getByRole("alert").waitFor({ state: "detached" });
  await page.workers()[0].evaluate("setTimeout(() => self.close())");
  await page.getByRole("alert").waitFor();
  await openNeighbourhood(page);
});

visit(
  "a worker that traps gives a message, and its successor gets the files",
  async (page) => {
    const worker = await loadAndGetWorker(page);
    await worker.evaluate("self.onmessage = () => { throw new WebAssembly.RuntimeError('planted trap'); }; 0");
    await page.getByTestId("align").click();
    assert.match(await page.getByRole("alert").innerText(), /engine stopped.*planted trap/);
    await assertAlignsFiles(page);
  },
  { expectedError: /planted trap/ },
);

visit("the page refuses a worker of another build", async (page, site) => {
  site.additions.set("worker.js", 'self.netkinBuild = "another";');
  await page.reload();
  await page.getByTestId("example").click();
  assert.match(await page.getByRole("alert").first().innerText(), /different versions of Netkin\. Reload the page/);
});

visit(
  "a worker that runs out of memory gives a message, and the files stay",
  async (page, site) => {
    // The worker's memory is filled to its very end, so that the run's next allocation fails.
    const seize = "for (let pages = 4096; pages >= 1; ) try { self.heap.grow(pages); } catch { pages /= 2; }";
    site.additions.set("worker.js", EXPOSE_HEAP);
    await page.reload();
    await (await loadAndGetWorker(page)).evaluate(seize);
    await page.getByTestId("align").click();
    assert.match(await page.getByRole("alert").innerText(), /lack of memory/);
    await assertAlignsFiles(page);
  },
  { expectedError: /unreachable/ },
);

visit("a cancel at any stage leaves no result, and the next run is right", async (page) => {
  // Large enough that each stage outlasts the time between two reports of progress.
  const large = simulate("--genes", "14000");
  await choose(page, large);
  const stages = new Set();
  for (const share of [0, 0.15, 0.3, 0.5, 0.7, 0.8]) {
    await page.getByTestId("align").click();
    const stage = await page.waitForFunction((share) => {
      const [stage, bar, cancel] = document.querySelectorAll("[data-testid=progress] :is([role=status], progress, button)");
      const name = stage?.textContent;
      return bar instanceof HTMLProgressElement && bar.value >= share && (/** @type {HTMLElement} */ (cancel).click(), name);
    }, share);
    stages.add(await stage.jsonValue());
    await page.getByText("Cancelled. Your files are kept.").waitFor();
    assert.equal(await page.getByTestId("result").count(), 0);
  }
  assert.ok(stages.size >= 3, [...stages].join());
  await align(page, "default");
  assert.ok((await download(page.getByTestId("download-alignment"))).bytes.equals(alignByCommand(large)("alignment.tsv")));
});

visit("a file that is replaced during a run stops it, and no result of the old one appears", async (page) => {
  await choose(page, simulate("--genes", "5000"));
  await page.getByTestId("align").click();
  await page.getByTestId("progress").waitFor();
  await choose(page, { a: files.a });
  await page.getByText("stopped because its files changed").waitFor();
  await choose(page, { b: files.b, similarity: files.similarity });
  await assertAlignsFiles(page);
});

visit("twenty runs in a row do not grow the memory", async (page, site) => {
  site.additions.set("worker.js", EXPOSE_HEAP);
  await page.reload();
  const [worker, tools] = [await loadAndGetWorker(page), await page.context().newCDPSession(page)];
  const measure = async () => {
    await tools.send("HeapProfiler.collectGarbage");
    return {
      worker: Number(await worker.evaluate("self.heap.buffer.byteLength")),
      page: await pageHeap(page),
      script: (await tools.send("Runtime.getHeapUsage")).usedSize,
      nodes: (await tools.send("Memory.getDOMCounters")).nodes,
    };
  };
  const measures = [];
  for (let run = 0; run < 25; run++) {
    const old = await page.getByTestId("finding").elementHandles();
    await page.getByTestId("align").click();
    await page.waitForFunction((old) => old.every((element) => !element.isConnected), old);
    await Promise.all(old.map((handle) => handle.dispose()));
    await selfChecked(page);
    // Or a fast machine would start each run before the last is saved, and measure with and without a saving.
    await page.getByText("Your last work is kept").waitFor();
    if (run % 5 === 4) measures.push(await measure());
  }
  // A peak can rise once, when background work happens to overlap. A leak grows from each measure to the next.
  for (const name of Object.keys(measures[0])) {
    const sizes = measures.map((measure) => Number(Reflect.get(measure, name)));
    const slowestGrowth = Math.min(...sizes.slice(1).map((size, before) => size / sizes[before]));
    assert.ok(slowestGrowth < 1.02 && Math.max(...sizes) < 1.5 * sizes[0], `${name}: ${sizes}`);
  }
});

visit("a project is saved, downloaded and opened without passing through the page's memory", async (page) => {
  await choose(page, simulate("--genes", "8000", "--samples", "100"));
  await align(page, "default");
  await page.getByText("Your last work is kept").waitFor();
  const project = await downloadFile(page, "project.netkin");
  await page.reload();
  await page.getByTestId("file-project").setInputFiles(upload("project.netkin", project));
  await page.getByTestId("result").waitFor();
  const afterOpening = await pageHeap(page);
  assert.ok((await downloadFile(page, "project.netkin")).length > 0);
  for (const heap of [afterOpening, await pageHeap(page)]) assert.ok(heap < project.length / 2, `${heap}, ${project.length}`);
});
