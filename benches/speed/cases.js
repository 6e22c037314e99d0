// The benchmark's problems, and the targets for Netkin in Chromium.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

import { atlas } from "../../tests/browser/support/real-data.js";
import { simulate } from "../../tests/browser/support/command.js";

/**
 * @typedef {object} Problem
 * @property {{ a: string, b: string, similarity?: string }} files
 * @property {boolean} global
 * @property {string} [truth] A file of the right pairs.
 *
 * @typedef {object} Case
 * @property {string} name
 * @property {() => Problem} problem
 * @property {"default" | "paper"} preset
 * @property {"all"} [genes]
 * @property {{ on: string, method: string, least: number }} [against] The baseline, and how many times as fast to be.
 * @property {number} [leastUntilFindings] The same for the time until the first findings.
 * @property {number} [mostSeconds]
 * @property {number} [mostMebibytes]
 */

export const data = resolve(process.env.NETKIN_DATA ?? "");

/**
 * @param {string} name
 * @returns {Problem}
 */
export function stored(name) {
  const [a, b, list, truth] = ["a.tsv.gz", "b.tsv.gz", "similarity.tsv", "truth.tsv"].map((file) =>
    join(data, "cases", name, file),
  );
  return { files: { a, b, ...(existsSync(list) && { similarity: list }) }, global: true, truth };
}

/**
 * @param {string} flags
 * @returns {Problem}
 */
function simulated(flags) {
  const files = simulate(...flags.split(" "));
  return { files, global: false, truth: join(dirname(files.a), "truth.tsv") };
}

/**
 * The share of the genes that the list does not give away which get a right partner.
 * @param {Problem} problem
 * @param {Record<string, string>[]} pairs
 */
export function accuracy({ files, truth }, pairs) {
  if (!truth) return undefined;
  const lines = (/** @type {string} */ path) => readFileSync(path, "utf8").split("\n").filter(Boolean);
  const given = new Set(files.similarity ? lines(files.similarity) : []);
  const right = new Set(lines(truth).filter((pair) => !given.has(pair)));
  const asked = new Set([...right].map((pair) => pair.split("\t")[0]));
  return pairs.filter((pair) => right.has(`${pair.gene_a}\t${pair.gene_b}`)).length / asked.size;
}

/** @type {(name: string, preset: Case["preset"], method: string, least: number) => Case} */
const race = (name, preset, method, least) => ({
  name: `${name}, ${preset}`,
  problem: () => stored(name),
  preset,
  genes: "all",
  against: { on: name, method, least },
});

/** @type {Case[]} */
export const cases = [
  race("gnf-hidden", "default", "posterior", 6),
  race("gnf-hidden", "paper", "paper", 4),
  race("yeast-25", "default", "faq", 2.5),
  race("napabench", "default", "posterior", 20),
  {
    name: "genomes: GTEx and mouse",
    problem: () => ({ files: { ...atlas, a: join(dirname(atlas.a), "human_gtex.tsv.gz") }, global: false }),
    preset: "default",
    against: { on: "gnf-hidden", method: "posterior", least: 1 },
    leastUntilFindings: 2,
    mostMebibytes: 700,
  },
  {
    name: "genomes: link lists",
    problem: () => simulated("--kind binary --genes 20000 --degree 21 --listed 0.5"),
    preset: "default",
    against: { on: "gnf-hidden", method: "posterior", least: 1 / 12 },
    mostMebibytes: 1024,
  },
  {
    name: "atlases, paper",
    problem: () => ({ files: atlas, global: false }),
    preset: "paper",
    mostSeconds: 20,
    mostMebibytes: 500,
  },
  ...[2000, 6000, 20000].map((genes) => ({
    name: `growth: ${genes} genes`,
    problem: () => simulated(`--genes ${genes}`),
    preset: /** @type {const} */ ("default"),
  })),
];
