// The site's build, and a second one to update it to.

import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { SITE } from "./server.js";

const CHECKOUT = new URL("../../../", import.meta.url);
/** A custom section named "next", which changes a module's bytes and nothing that it does. */
const CUSTOM_SECTION = Buffer.from("\x00\x05\x04next");

export const [BUILD] = readdirSync(new URL("assets", SITE));

const assets = new URL(`assets/${BUILD}/`, SITE);
/** @type {(file: string, words: string) => boolean} */
const holds = (file, words) => readFileSync(new URL(file, assets)).includes(words);

/** Only that keeps the names of functions. */
export const isQuickBuild = holds("worker_bg.wasm", "netkin_kernel");

/**
 * The compiled files that hold these words. A quick build's page does not count, since it has the whole library.
 * @param {string} words
 */
export function modulesWith(words) {
  const files = readdirSync(assets, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".wasm"));
  return files.filter((file) => holds(file, words) && !(isQuickBuild && file === "app_bg.wasm"));
}

/** Changes the compiled files and a style sheet, and has the build's own last step make a site of them. */
export function nextBuild() {
  const folder = mkdtempSync(join(tmpdir(), "netkin-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const unstamp = (/** @type {string} */ file, /** @type {(text: string) => string} */ undo) =>
    writeFileSync(join(folder, file), undo(readFileSync(join(folder, file), "utf8")));

  cpSync(new URL(`assets/${BUILD}`, SITE), folder, { recursive: true });
  for (const file of ["index.html", "licences.txt"]) cpSync(new URL(file, SITE), join(folder, file));
  cpSync(new URL("site/service-worker.js", CHECKOUT), join(folder, "service-worker.js"));
  unstamp("index.html", (text) => text.replaceAll(BUILD, "@BUILD@"));
  unstamp("worker.js", (text) => text.replace(`self.netkinBuild = "${BUILD}";`, ""));

  for (const module of ["app_bg.wasm", "worker_bg.wasm"]) appendFileSync(join(folder, module), CUSTOM_SECTION);
  appendFileSync(join(folder, "style/base.css"), "body { --edition: next; }\n");
  execFileSync("bash", ["scripts/lib/stamp.sh", folder], { cwd: CHECKOUT, env: { ...process.env, NETKIN_OFFLINE: "true" } });
  for (const file of ["examples.json", "examples"]) cpSync(new URL(file, SITE), join(folder, file), { recursive: true });
  return { id: readdirSync(join(folder, "assets"))[0], url: pathToFileURL(`${folder}/`) };
}
