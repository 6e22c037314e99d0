// The set-up, on machines that are unlike this one. Small scripts stand in for their tools.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { findProgram } from "../browser/support/find-browser.js";

const CHECKOUT = fileURLToPath(new URL("../../", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "netkin-"));
after(() => rmSync(scratch, { recursive: true }));

/**
 * Runs `commands` after toolchain.sh, for a user whose home holds only `programs`. PATH has the folders first/ and
 * second/ of that home, and a few of the system's tools.
 * @param {Record<string, string>} programs The lines of each, by its path.
 * @param {string} commands
 */
function onMachine(programs, commands) {
  const home = mkdtempSync(join(scratch, "a home-"));
  for (const [path, lines] of Object.entries(programs)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), `#!/bin/sh\n${lines}\n`, { mode: 0o755 });
  }
  mkdirSync(join(home, "system"));
  for (const tool of ["bash", "cut", "mkdir", "sed"]) symlinkSync(findProgram(tool) ?? "", join(home, "system", tool));
  const env = { HOME: home, PATH: ["first", "second", "system"].map((folder) => join(home, folder)).join(":") };
  const script = `set -euo pipefail; . scripts/lib/toolchain.sh; ${commands}`;
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script], { cwd: CHECKOUT, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
  return { status, said: stdout.replaceAll(home, "~").trim(), complaint: stderr };
}

/**
 * @param {string} folder
 * @param {string} version
 */
function rust(folder, version) {
  return {
    [`${folder}/cargo`]: "",
    [`${folder}/rustc`]: `if [ "$1" = --version ]; then echo "rustc ${version}"; else echo "$HOME/${folder}"; fi`,
  };
}

const RUSTUP = `
  toolchain="$HOME/\${RUSTUP_TOOLCHAIN:-stable}"
  case "$1" in
    which) echo "$toolchain/rustc" ;;
    target) mkdir -p "$toolchain/lib/rustlib/$3" ;;
    toolchain) mkdir -p "$HOME/$3/lib/rustlib/wasm32-unknown-unknown" ;;
  esac`;

test("rustup's Rust is used though another stands before it on the path", () => {
  for (const [version, used] of Object.entries({ "1.95.0": "stable", "1.80.0": "1.96.0" })) {
    const programs = { ...rust("first", "1.97.0"), ...rust("stable", version), ...rust("1.96.0", "1.96.0"), ".cargo/bin/rustup": RUSTUP };
    assert.equal(onMachine(programs, "need_rust; command -v rustc cargo").said, `~/${used}/rustc\n~/${used}/cargo`);
  }
});

test("only a user without rustup is told to install it", () => {
  const [without, failing] = [onMachine({}, "need_rust"), onMachine({ "first/rustup": "exit 1" }, "need_rust")];
  assert.deepEqual([without.status, failing.status], [1, 1]);
  assert.match(without.complaint, /Install rustup/);
  assert.match(failing.complaint, /Installing it failed/);
});

const skip = !existsSync(join(CHECKOUT, ".git")) && "this is not a Git checkout";
test("a clone that asks for CRLF gets the same bytes as any other", { skip }, () => {
  const git = (/** @type {string[]} */ ...words) => execFileSync("git", words, { cwd: CHECKOUT, encoding: "utf8" });
  for (const setting of ["true", "false"]) git("-c", `core.autocrlf=${setting}`, "checkout-index", "--all", `--prefix=${scratch}/${setting}/`);
  const differs = (/** @type {string} */ file) => !readFileSync(join(scratch, "true", file)).equals(readFileSync(join(scratch, "false", file)));
  assert.deepEqual(git("ls-files", "-z").split("\0").filter(Boolean).filter(differs), []);
});
