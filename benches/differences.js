// Times the differences of the pancreas beside limma-voom's, and those of two genomes with two studies each beside their reading.
// Usage: export NETKIN_DATA=DIR; scripts/build && cargo build --release && NETKIN_COMMAND=target/release/netkin node benches/differences.js
// It needs R with limma.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { program, scratchFolder } from "../tests/browser/support/command.js";
import { realData } from "../tests/browser/support/real-data.js";
import { seconds } from "./measure.js";

const MOST_OF_LIMMA = 0.5;
const MOST_OF_READING = 1;

// Species against species in each cell type that both have, on the one-to-one orthologs.
const LIMMA = `
  paths <- commandArgs(TRUE)
  tables <- lapply(paths[1:2], function(path) as.matrix(read.delim(path, row.names = 1, check.names = FALSE)))
  pairs <- read.delim(paths[3])
  pairs <- pairs[pairs$type == "ortholog_one2one" & pairs$human %in% rownames(tables[[1]]) & pairs$mouse %in% rownames(tables[[2]]), ]
  counts <- cbind(tables[[1]][pairs$human, ], tables[[2]][pairs$mouse, ])
  type <- tolower(sub("[|].*", "", colnames(counts)))
  species <- rep(c("a", "b"), sapply(tables, ncol))
  shared <- intersect(type[species == "a"], type[species == "b"])
  group <- factor(paste0(species, type)[type %in% shared])
  design <- model.matrix(~ 0 + group)
  colnames(design) <- levels(group)
  fit <- limma::lmFit(limma::voom(counts[, type %in% shared], design), design)
  fit <- limma::contrasts.fit(fit, limma::makeContrasts(contrasts = paste0("b", shared, "-a", shared), levels = design))
  write.table(limma::topTable(limma::eBayes(fit), number = Inf), paths[4], sep = "\\t")
`;

/**
 * The seconds until the command has read its files, and until it has written the shifts. The alignment is not waited for.
 * @param {string[]} words
 */
async function untilShifts(words) {
  const [out, start] = [join(scratchFolder(), "out"), performance.now()];
  const run = spawn(program, [...words, "--out", out], { stdio: ["ignore", "ignore", "pipe"] });
  const elapsed = () => (performance.now() - start) / 1000;
  // It says nothing until its first stage begins.
  const read = await once(run.stderr, "data").then(elapsed);
  while (!existsSync(join(out, "shifts.tsv"))) {
    if (run.exitCode !== null) throw new Error(`netkin ${words.join(" ")} wrote no shifts.`);
    await setTimeout(5);
  }
  const written = elapsed();
  if (run.kill()) await once(run, "exit");
  return { read, written };
}

const [human, mouse, list] = ["human_pooled", "mouse_pooled", "orthologs"].map((name) => realData(`data/cells/pancreas_${name}.tsv.gz`));
const pancreas = await untilShifts(["align", human, mouse, "--orthologs", list, "--group-by-name"]);
const limma = await seconds(() => execFileSync("Rscript", ["-e", LIMMA, human, mouse, list, join(scratchFolder(), "limma.tsv")]));
console.log(`Pancreas: ${pancreas.written.toFixed(2)} s. limma-voom: ${limma.toFixed(2)} s. Ratio: ${(pancreas.written / limma).toFixed(2)}.`);

/** @param {string} name */
const atlas = (name) => join("dist", "examples", "atlases", `${name}.tsv.gz`);
const studies = ["human", "human_hpa", "mouse", "mouse_encode"].map((name) => `${name.split("_")[0]}=${atlas(name)}`);
const { read, written } = await untilShifts(["compare", ...studies, "--orthologs", atlas("orthologs")]);
const finding = written - read;
console.log(`Two studies a species: reading ${read.toFixed(2)} s, then finding ${finding.toFixed(2)} s. Ratio: ${(finding / read).toFixed(2)}.`);
process.exitCode = Number(pancreas.written > MOST_OF_LIMMA * limma || finding > MOST_OF_READING * read);
