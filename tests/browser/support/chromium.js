// Starts the system's Chromium, and works the page as a user does.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";

import { chromium } from "playwright-core";

import { findBrowser } from "./find-browser.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {string | { name: string, mimeType: string, buffer: Buffer }} Upload */

export function launchChromium() {
  const executablePath = findBrowser("chromium");
  assert.ok(executablePath, "Chromium was not found. Install it, or set NETKIN_CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * @param {Page} page
 * @param {Record<string, Upload>} files
 */
export async function choose(page, files) {
  for (const [role, file] of Object.entries(files)) await page.getByTestId(`file-${role}`).setInputFiles(file);
}

/**
 * @param {Page} page
 * @param {"default" | "paper"} preset
 */
export async function align(page, preset = "paper") {
  await page.getByTestId("preset").selectOption(preset);
  await page.getByTestId("align").click();
  await page.getByTestId("result").waitFor();
}

/**
 * The tab of each view that has none of its own.
 * @type {Record<string, string>}
 */
const TABS = { Species: "Overview", "One pair": "Genes", Pairs: "Scores", Links: "Scores", "Sequence and links": "Scores", Functions: "Scores" };

/**
 * @param {Page} page
 * @param {string} name
 */
export async function openView(page, name) {
  const tab = page.getByRole("navigation", { name: "Views", exact: true }).getByRole("link", { name: TABS[name] ?? name, exact: true });
  await tab.click();
  const subviews = page.getByRole("navigation", { name: "Views of this tab" }).getByRole("link");
  if (name === "Overview" && (await subviews.getByText("All species").isVisible())) await subviews.last().click();
  else if (name in TABS && name !== "Species") await subviews.getByText(name, { exact: true }).click();
}

/**
 * Opens one of the folds below the Overview's first screen.
 * @param {Page} page
 * @param {"checks" | "counts" | "fit" | "about"} id
 */
export async function unfold(page, id) {
  await page.getByTestId(id).locator("summary").first().click();
  return page.getByTestId(id);
}

/**
 * Waits on the Overview until the self-check has ended.
 * @param {Page} page
 */
export function selfChecked(page) {
  return page.getByTestId("self-check").getByText(/The links find .* again/).waitFor();
}

/**
 * Opens the Network view, and there the pair in the middle of the map.
 * @param {Page} page
 */
export async function openNeighbourhood(page) {
  await openView(page, "Network");
  await page.locator(".map [aria-busy=false]").getByTestId("map").press("Enter");
  await page.getByTestId("selected-pair").waitFor();
}

/**
 * Opens a section of the view.
 * @param {Page} page
 * @param {string} name
 */
export function openSection(page, name) {
  return page.getByRole("navigation", { name: "Sections" }).getByRole("link", { name, exact: true }).click();
}

/**
 * Clicks `button`, and gives the file that it downloads.
 * @param {import("playwright-core").Locator} button
 */
export async function download(button) {
  const [file] = await Promise.all([button.page().waitForEvent("download"), button.click()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/**
 * Downloads one of the files under More files.
 * @param {Page} page
 * @param {string} name
 */
export async function downloadFile(page, name) {
  await page.getByText("More files", { exact: true }).click();
  return (await download(page.getByRole("button", { name }).filter({ has: page.locator("code") }))).bytes;
}

/**
 * A number as the page writes it.
 * @param {string} text
 */
export function numberIn(text) {
  return parseFloat(text.replace("−", "-").replaceAll(",", ""));
}

/**
 * @param {string} name
 * @param {string | Buffer} text
 */
export function upload(name, text) {
  return { name, mimeType: "text/plain", buffer: Buffer.from(text) };
}

/**
 * Drops files on an element.
 * @param {import("playwright-core").Locator} target
 * @param {Record<string, string>} paths By the name to drop each under.
 */
export async function drop(target, paths) {
  const contents = Object.entries(paths).map(([name, path]) => ({ name, bytes: [...readFileSync(path)] }));
  const dataTransfer = await target.page().evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of contents) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, contents);
  await target.dispatchEvent("drop", { dataTransfer });
}

/**
 * The text of the result's alignment.tsv.
 * @param {Page} page
 */
export async function alignment(page) {
  return (await download(page.getByTestId("download-alignment"))).bytes.toString();
}

/**
 * Waits until the browser has stored the user's result.
 * @param {Page} page
 */
export function kept(page) {
  return page.getByText("Your last work is kept in this browser.").waitFor();
}

/**
 * Answers the first question about a dropped file.
 * @param {Page} page
 * @param {string} label
 */
export async function sayWhatItIs(page, label) {
  const question = page.getByTestId("doubt").first();
  await question.getByRole("combobox").selectOption({ label });
  await question.getByRole("button", { name: "Add it" }).click();
}
