// What the page fetches for a run, and what it does when a later part cannot be had.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { BUILD, isQuickBuild } from "./support/builds.js";
import { align, choose, download, downloadFile, kept, openView, selfChecked } from "./support/chromium.js";
import { simulate } from "./support/command.js";
import { SITE } from "./support/server.js";
import { visit } from "./support/visit.js";

const { a, b, similarity } = simulate();

visit(
  "a run on tables fetches at most 2.3 MB gzipped, and none of the rarer parts",
  async (page, site) => {
    await choose(page, { a, b, similarity });
    await align(page, "default");
    await Promise.all([selfChecked(page), kept(page)]);
    await download(page.getByTestId("download-alignment"));
    const fetched = [...new Set(site.requests.map((request) => request.split("/netkin/")[1] || "index.html"))];
    const bytes = fetched.reduce((sum, file) => sum + gzipSync(readFileSync(new URL(file, SITE)), { level: 9 }).length, 0);
    console.log(`${(bytes / 1e6).toFixed(2)} MB in ${fetched.length} files`);
    assert.deepEqual(
      fetched.filter((file) => file.endsWith(".wasm")).sort(),
      ["app_bg", "parts/saving", "worker_bg"].map((module) => `assets/${BUILD}/${module}.wasm`),
    );
    assert.ok(isQuickBuild || bytes < 2.3e6);
  },
);

visit(
  "a part that cannot be fetched is named as the cause, costs no result, and is tried again",
  async (page, site) => {
    await choose(page, { a, b, similarity });
    await align(page, "default");
    await kept(page);
    for (const file of ["parts/report", "split_more_views"]) site.replacements.set(`assets/${BUILD}/${file}.wasm`, null);
    await page.getByText("More files", { exact: true }).click();
    await page.getByRole("button", { name: "results.xlsx" }).click();
    await page.getByRole("alert").getByText("that does this could not be fetched").waitFor();
    await openView(page, "Genes");
    await page.getByRole("alert").getByText("that shows this view could not be fetched").waitFor();

    site.replacements.clear();
    await openView(page, "Pairs");
    await page.locator("[aria-rowindex='2']").waitFor();
    assert.equal((await downloadFile(page, "results.xlsx")).subarray(0, 2).toString(), "PK");
  },
  { expectedError: /404|could not be fetched|HTTP status code/ },
);

visit(
  "a result outlives the server, though nothing is stored for offline use",
  async (page, site) => {
    await choose(page, { a, b, similarity });
    await page.getByText("pairs match both networks").waitFor();
    site.close();
    await align(page, "default");
    await page.getByText("could not be fetched").first().waitFor();
    await selfChecked(page);
    assert.match((await download(page.getByTestId("download-alignment"))).bytes.toString(), /^gene_a/);
  },
  { expectedError: /ERR_CONNECTION_REFUSED/ },
);

visit(
  "the tab of the first visit gets its parts from the stored site",
  async (page, site) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    site.close();
    await choose(page, { a, b, similarity });
    await align(page);
    assert.equal((await downloadFile(page, "results.xlsx")).subarray(0, 2).toString(), "PK");
  },
  { offline: true },
);
