// The worker's helpers, and the findings that come before the end of a run.

import assert from "node:assert/strict";

import { align, choose, download } from "./support/chromium.js";
import { alignByCommand, simulate } from "./support/command.js";
import { eventually, visit } from "./support/visit.js";

/**
 * Has the engine believe in so many cores, and count the parts that its helpers have done.
 * @param {number} cores
 */
const withCores = (cores) => `
  Object.defineProperties(navigator, { hardwareConcurrency: { value: ${cores} }, deviceMemory: { value: 8 } });
  Object.assign(self, { helped: 0, started: 0 });
  self.Worker = class extends Worker {
    constructor(address) {
      super(address);
      self.started++;
      this.addEventListener("message", () => self.helped++);
    }
  };`;

/** @type {[string[], "default" | "paper"][]} */
const RUNS = [
  [["--genes", "4600"], "default"],
  [["--genes", "1000"], "paper"],
  [["--genes", "300", "--kind", "binary", "--listed", "0.02", "--swaps", "0"], "default"],
];

for (const [flags, preset] of RUNS) {
  visit(`1, 2 and 5 cores give the command's bytes: ${flags.join(" ")}, ${preset}`, async (page, site) => {
    const files = simulate(...flags);
    const expected = alignByCommand(files, "--preset", preset, "--threads", "1")("alignment.tsv");
    for (const cores of [1, 2, 5]) {
      site.additions.set("worker.js", withCores(cores));
      await page.goto("about:blank");
      await page.goto(site.url);
      await choose(page, files);
      await align(page, preset);
      assert.ok((await download(page.getByTestId("download-alignment"))).bytes.equals(expected), `${cores} cores`);
      assert.equal(await page.workers()[0].evaluate("self.helped > 0"), cores > 1, `${cores} cores`);
    }
  });
}

visit("helpers that fail cost only time, and all helpers end when the work does", async (page, site) => {
  const files = simulate("--genes", "1000");
  site.additions.set("worker.js", `${withCores(3)} if (!self.netkinJob) wasm_bindgen.initSync = () => { throw new Error("planted"); };`);
  await page.reload();
  await choose(page, files);
  await align(page, "default");
  const { bytes } = await download(page.getByTestId("download-alignment"));
  assert.ok(bytes.equals(alignByCommand(files)("alignment.tsv")));
  assert.deepEqual(await page.workers()[0].evaluate("[self.started >= 2, self.helped]"), [true, 0]);
  await eventually(async () => assert.equal(page.workers().length, 1));
}, { expectedError: /planted/ });

visit("the first findings are shown while the run goes on, and the result has the same", async (page) => {
  await page.evaluate(() => {
    const look = () => {
      const genes = document.querySelector("[data-testid=findings] [data-testid=most-shifted]");
      if (genes && document.querySelector("[data-testid=cancel]")) sessionStorage.setItem("early", genes.textContent ?? "");
    };
    new MutationObserver(look).observe(document.body, { subtree: true, childList: true });
  });
  await page.getByTestId("hosted-pancreas").click();
  await page.getByTestId("result").waitFor();
  const early = await page.evaluate(() => sessionStorage.getItem("early"));
  assert.match(early ?? "", /RBP4/);
  const first = page.getByTestId("most-shifted").getByRole("listitem").first();
  const [gene, shift] = [await first.getByRole("link").innerText(), await first.locator(".help").innerText()];
  assert.ok(early?.startsWith(gene) && early.includes(shift.replace("×", " times")), `${gene} ${shift}`);
});
