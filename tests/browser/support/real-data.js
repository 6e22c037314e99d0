// Real data, which the project does not hold. A test that reads it is skipped unless NETKIN_DATA names a folder, and
// fails if that folder lacks its files.

import { statSync } from "node:fs";
import { resolve } from "node:path";

const folder = process.env.NETKIN_DATA ?? "";

/** The options of such a test. */
export const needsRealData = { skip: !statSync(folder, { throwIfNoEntry: false })?.isDirectory() && "needs NETKIN_DATA" };

/** @param {string} path */
export function realData(path) {
  return resolve(folder, path);
}

export const atlas = {
  a: realData("data/atlas/human_gnf.tsv.gz"),
  b: realData("data/atlas/mouse_gnf.tsv.gz"),
  similarity: realData("data/atlas/orthologs_ensembl.tsv.gz"),
};
