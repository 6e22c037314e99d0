// The built site: offline, updated, behind a failing server, and where it cannot run.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { BUILD, nextBuild } from "./support/builds.js";
import { openView } from "./support/chromium.js";
import { SITE } from "./support/server.js";
import { LESSONS, openLesson } from "./support/views.js";
import { browser, eventually, visit } from "./support/visit.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("./support/server.js").Site} Site */

/** @param {Page} page */
const stored = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
/** @param {Page} page */
const updateStored = (page) =>
  page.evaluate(async () => {
    while (!(await navigator.serviceWorker.ready).waiting) await new Promise((next) => setTimeout(next, 50));
  });
/** @param {Page} page */
const buildOf = (page) => page.locator("meta[name=netkin-build]").getAttribute("content");
/** @param {Page} page */
const storedBuilds = (page) => page.evaluate(async () => (await caches.keys()).map((name) => name.split(" ").at(-1)));
/** @param {Page} page */
async function runExample(page, id = "example") {
  await openView(page, "Start");
  await page.getByTestId(id).click();
  await page.getByTestId(/^(species-)?finding$/).waitFor();
}

/**
 * Reloads, and waits until the page's worker has answered: it reads the list of examples.
 * @param {Page} page
 */
async function restart(page) {
  await page.reload();
  await page.locator("[data-testid^=hosted-]").first().waitFor();
}

/**
 * Makes two rings of so many nodes the site's only example.
 * @param {Site} site
 * @param {{ title: string, nodes: number, file?: string }} example
 */
function hostRings(site, { title, nodes, file = "examples/ring.tsv" }) {
  site.replacements.set(file, Array.from({ length: nodes }, (_, node) => `g${node}\tg${(node + 1) % nodes}\n`).join(""));
  site.replacements.set("examples.json", JSON.stringify([{ id: "rings", title, files: { a: file, b: file } }]));
}

/**
 * @param {Page} page
 * @param {Site} site
 * @param {{ title: string, nodes: number }} expected
 */
async function expectRings(page, site, { title, nodes }) {
  await page.goto("about:blank");
  await page.goto(`${site.url}#/?example=rings`);
  assert.equal((await page.getByTestId("hosted-rings").innerText()).trim(), title);
  assert.equal((await page.getByTestId("slot-a").getByText(/\d+ links/).first().innerText()).match(/(\d+) links/)?.[1], `${nodes}`);
}

/**
 * @param {Page} page
 * @param {string} file
 */
function expectStored(page, file, isStored = true) {
  return eventually(async () => assert.equal(await page.evaluate(async (file) => !!(await caches.match(file)), file), isStored));
}

visit(
  "after one visit everything works with the server stopped",
  async (page, site) => {
    await stored(page);
    site.close();
    await page.reload();
    const hosted = JSON.parse(readFileSync(new URL("examples.json", SITE), "utf8"));
    await runExample(page);
    for (const { id, on_demand } of hosted) if (!on_demand) await runExample(page, `hosted-${id}`);
    for (const lesson of LESSONS) await openLesson(page, lesson);
    assert.equal(await page.getByRole("alert").count(), 0);
    const [licences] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Licences" }).click()]);
    await licences.waitForURL(/licences\.txt$/);
    assert.match(await licences.locator("body").innerText(), /The Netkin authors.*==== leptos v.*Permission is hereby/s);
  },
  { offline: true },
);

visit(
  "offline on a phone, an example that was never fetched says why on the screen, and a faulty entry keeps no other from being stored",
  async (page, site) => {
    await stored(page);
    const files = { a: "examples/ring.tsv", b: "examples/ring.tsv" };
    const many = Array.from({ length: 20 }, (_, id) => ({ id: `${id}`, title: "Far", files: { ...files, a: "examples/far.tsv" }, on_demand: true }));
    hostRings(site, { title: "Rings", nodes: 30 });
    site.replacements.set("examples.json", JSON.stringify([null, { id: "bare" }, { id: "rings", title: "Rings", files }, ...many]));
    await page.setViewportSize({ width: 360, height: 640 });
    await restart(page);
    await expectStored(page, files.a);
    for (let left = 2; left > 0; left--) await page.getByRole("button", { name: "Close this message" }).first().click();
    site.close();
    // The second time, the message is there already.
    for (let press = 0; press < 2; press++) {
      await page.getByTestId("hosted-19").click();
      await eventually(async () => {
        const box = await page.getByRole("alert").filter({ hasText: "You are offline" }).boundingBox();
        assert.ok(box && box.y >= 0 && box.y + box.height <= 640, JSON.stringify(box));
      });
    }
  },
  { offline: true, expectedError: /ERR_FAILED|ERR_CONNECTION_REFUSED|fetching the script/ },
);

for (const offline of [true, false]) {
  visit(
    `edited examples reach a returning browser ${offline ? "with" : "without"} a service worker, though their dates are old`,
    async (page, site) => {
      if (offline) await stored(page);
      const editions = [{ title: "Week 1", nodes: 30 }, { title: "Week 2", nodes: 40 }];
      for (const edition of editions) {
        hostRings(site, edition);
        await expectRings(page, site, edition);
      }
      assert.ok(site.unmodified.includes("examples/ring.tsv"), "an unchanged file is not sent again");
      if (!offline) return;

      // An example that was never opened is stored too, and one that has left the list goes.
      const last = { title: "Week 3", nodes: 50, file: "examples/larger.tsv" };
      hostRings(site, last);
      await restart(page);
      await expectStored(page, last.file);
      await expectStored(page, "examples/ring.tsv", false);
      site.close();
      await expectRings(page, site, last);
    },
    { offline, sendsDates: true },
  );
}

for (const trouble of /** @type {const} */ (["bad gateway", "maintenance page", "hangs", "stalls"])) {
  visit(
    `a failing server (${trouble}) leaves the page and the stored examples in use`,
    async (page, site) => {
      await stored(page);
      const example = { title: "Rings", nodes: 30 };
      hostRings(site, example);
      await restart(page);
      await expectStored(page, "examples/ring.tsv");
      site.trouble.now = trouble;
      await expectRings(page, site, example);
      await expectStored(page, "examples/ring.tsv");
      assert.equal(await page.getByRole("alert").count(), 0);
    },
    { offline: true, expectedError: /fetching the script/ },
  );
}

visit(
  "with the whole site in maintenance the server's page appears, and Netkin still works offline afterwards",
  async (page, site) => {
    await stored(page);
    site.trouble.now = "all in maintenance";
    await eventually(async () => {
      await page.reload();
      assert.equal(await page.getByRole("heading", { name: "Back soon" }).count(), 1);
    });
    assert.deepEqual(await storedBuilds(page), [BUILD]);
    site.close();
    await restart(page);
    await runExample(page);
  },
  { offline: true, expectedError: /fetching the script|MIME type/ },
);

const OTHER_SITE = "<!doctype html><link rel='icon' href='data:,'><h1>Another site</h1>";
const otherScripts = { "no script": null, "its page for every path": OTHER_SITE, "a script of its own": "// Another worker" };
for (const [kind, script] of Object.entries(otherScripts)) {
  visit(
    `another site at the same address, with ${kind}, appears in place of Netkin`,
    async (page, site) => {
      await stored(page);
      site.replacements.set("index.html", OTHER_SITE).set("service-worker.js", script);
      // If the server takes over a second to answer, Netkin appears once more.
      await eventually(async () => {
        await page.reload();
        assert.equal(await page.getByRole("heading", { name: "Another site" }).count(), 1);
      });
      // A web page in place of the script cannot be told from maintenance.
      const kept = script === OTHER_SITE ? [BUILD] : [];
      assert.equal(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length), kept.length);
      assert.deepEqual(await storedBuilds(page), kept);
    },
    { offline: true, expectedError: /fetching the script|MIME type/ },
  );
}

visit(
  "after an update three reloads each start the page, the last on the new build, and the old one goes with its tabs",
  async (page, site) => {
    await stored(page);
    const next = nextBuild();
    site.folder.url = next.url;
    // The second reload falls into the download of the new build, and the third follows its end at once.
    await restart(page);
    assert.equal(await buildOf(page), BUILD);
    await restart(page);
    await updateStored(page);
    await restart(page);
    assert.equal(await buildOf(page), next.id);
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).getPropertyValue("--edition").trim()), "next");

    // The browser takes a moment to forget the tab.
    await eventually(async () => {
      await page.goto("about:blank");
      await page.waitForTimeout(1000);
      await page.goto(site.url);
      await page.getByTestId("hosted-brains").waitFor();
      assert.deepEqual(await storedBuilds(page), [next.id]);
    });
    site.close();
    await restart(page);
    await runExample(page);
  },
  { offline: true, sendsDates: true },
);

visit(
  "an open tab keeps its build through an update, and the saved work stays",
  async (page, site) => {
    await stored(page);
    await runExample(page);
    const finding = await page.getByTestId("finding").innerText();
    await page.getByText("The last example is kept").waitFor();

    const next = nextBuild();
    site.folder.url = next.url;
    const second = await page.context().newPage();
    await second.goto(site.url);
    await updateStored(second);
    await restart(second);
    assert.deepEqual([await buildOf(page), await buildOf(second)], [BUILD, next.id]);
    // A worker that the first tab starts now needs the old build, which the server no longer has.
    assert.ok(await page.evaluate(async (build) => (await fetch(`assets/${build}/worker_bg.wasm`)).ok, BUILD));
    await openLesson(page, "hand");
    await openView(page, "Pairs");
    await page.getByTestId("pair-count").waitFor();
    await second.close();

    await page.reload();
    await page.getByRole("button", { name: "Restore" }).click();
    await page.getByTestId("result").waitFor();
    await openView(page, "Overview");
    assert.deepEqual([await buildOf(page), await page.getByTestId("finding").innerText()], [next.id, finding]);
  },
  { offline: true },
);

visit(
  "a build that is only half uploaded is not taken",
  async (page, site) => {
    await stored(page);
    const next = nextBuild();
    site.folder.url = next.url;
    site.replacements.set(`assets/${next.id}/worker_bg.wasm`, null);
    const ending = await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      const { installing } = registration;
      while (installing?.state === "installing") await new Promise((next) => setTimeout(next, 50));
      return installing?.state;
    });
    assert.equal(ending, "redundant");
    await page.reload();
    await runExample(page);
    assert.equal(await buildOf(page), BUILD);
    assert.deepEqual(await storedBuilds(page), [BUILD]);
  },
  { offline: true },
);

visit("a browser that lacks what Netkin needs is told what to do", async (page) => {
  const lacks = { "delete window.Worker": "web workers", "WebAssembly.validate = () => false": "SIMD", "delete window.WebAssembly": "no WebAssembly" };
  for (const [script, lack] of Object.entries(lacks)) {
    await page.addInitScript(script);
    await page.reload();
    assert.match(await page.getByRole("status").innerText(), new RegExp(`${lack}. Use a current Firefox`));
  }
});

test("opened from the disk, the page says how to serve it", async (t) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(new URL("index.html", SITE).href);
  assert.match(await page.getByRole("status").innerText(), /opened directly.*http\.server/);
});
