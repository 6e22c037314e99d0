// The frame of a Chromium test. Every visit also checks that the page logged no error and asked only for its own files.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { launchChromium } from "./chromium.js";
import { serveSite } from "./server.js";

export const browser = await launchChromium();
after(() => browser.close());

/**
 * @param {string} name
 * @param {(page: import("playwright-core").Page, site: import("./server.js").Site) => Promise<void>} body
 * @param {{ skip?: string | false, expectedError?: RegExp, offline?: boolean, isProbing?: boolean, sendsDates?: boolean }} options
 *   `offline` lets the service worker run. `isProbing` is for a test that itself tries to reach a second server.
 *   `sendsDates` has the server send Last-Modified, so that the browser caches its files.
 */
export function visit(name, body, { skip = false, expectedError, offline = false, isProbing = false, sendsDates = false } = {}) {
  test(name, { skip, timeout: 300_000 }, async (t) => {
    const site = await serveSite({ sendsDates });
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: offline ? "allow" : "block" });
    t.after(() => context.close().then(site.close));
    context.setDefaultTimeout(Number(process.env.NETKIN_PATIENCE ?? 90_000));
    const page = await context.newPage();

    /** @type {string[]} */
    const errors = [];
    /** @type {string[]} */
    const addresses = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("request", (request) => addresses.push(request.url()));
    context.on("request", (request) => !isProbing && request.postData() && errors.push(`${request.url()} was sent data`));

    await page.goto(site.url);
    await body(page, site);

    if (isProbing) addresses.length = 0;
    assert.deepEqual(
      errors.filter((error) => !expectedError?.test(error)),
      [],
    );
    assert.deepEqual(
      addresses.filter((address) => new URL(address).origin !== new URL(site.url).origin),
      [],
    );
    const ownFile = /^GET \/tools\/netkin\/((assets\/[0-9a-f]{12}\/|examples\/)?[a-z_/-]+(\.[a-z]+)+)?$/;
    assert.deepEqual(
      site.requests.filter((request) => !ownFile.test(request)),
      [],
    );
  });
}

/**
 * Retries `check` until it no longer throws, since the page answers a moment after it is asked.
 * @param {() => Promise<void>} check
 */
export async function eventually(check) {
  for (let left = 300; left > 0; left--) {
    try {
      return await check();
    } catch {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
  await check();
}
