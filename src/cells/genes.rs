//! Which features of a matrix are genes of one species, and what they are called.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::notice::{Error, NoticeKind, counted};
use crate::orthology::{symbol_column, symbols_among};
use crate::read::content::Texts;
use crate::read::format::expression_table::{ROWS, is_no_gene};
use crate::read::format::pooled::GeneNames;
use crate::read::report::{Report, examples, quoted, some_of};
use crate::read::table::find_column;
use crate::read::{Result, number};
use crate::settings::FileOptions;

/// What Cell Ranger calls the features that are genes, beside antibodies, guides and peaks.
const GENE_EXPRESSION: &str = "Gene Expression";

/// The columns of names that are kept.
const MOST_NAMES: usize = 5;

pub struct Genes {
    /// The places of the genes among the matrix's features.
    pub kept: Vec<usize>,
    /// Their own names, and then the others that a list of orthologs may use.
    pub columns: Vec<GeneNames>,
}

impl Genes {
    pub fn new(features: &[GeneNames], options: &FileOptions, report: &mut Report) -> Result<Self> {
        let total = features[0].names.len();
        ROWS.check(total)?;
        let mut naming: Vec<_> = features[1..].iter().filter(|column| could_name(&column.names)).collect();
        // Row numbers, such as the CELLxGENE Census gives, come last: they name no gene outside this file.
        let is_numbered = are_row_numbers(&features[0].names);
        naming.insert(if is_numbered { naming.len() } else { 0 }, &features[0]);
        let titles: Vec<_> = naming.iter().map(|column| column.title.clone()).collect();
        let own = naming[options.name_column.as_deref().map_or(Ok(0), |choice| find_column(&titles, choice))?];
        report.guess_among("name-column", options.name_column.as_ref().unwrap_or(&own.title), titles);

        let mut kept: Vec<_> = (0..total).collect();
        let mut fates = Vec::new();
        let mut leave_out = |kept: &mut Vec<usize>, why: &str, is_out: &dyn Fn(usize) -> bool, shown: &Texts| {
            let mut out: Vec<_> = kept.extract_if(.., |gene| is_out(*gene)).map(|gene| shown.get(gene)).collect();
            let count = out.len();
            out.dedup();
            fates.push((count, format!("left out for {why} ({})", examples(out))));
        };
        if let Some(types) = features.iter().find(|column| column.names.iter().any(|name| name == GENE_EXPRESSION)) {
            leave_out(&mut kept, "being no genes", &|gene| types.names.get(gene) != GENE_EXPRESSION, &types.names);
        }
        if let Some(genomes) = genome_column(features) {
            let mut sizes = BTreeMap::<_, usize>::new();
            kept.iter().for_each(|&gene| *sizes.entry(genomes.names.get(gene)).or_default() += 1);
            let sizes: Vec<_> = sizes.into_iter().map(|(name, size)| (name.to_owned(), size)).collect();
            if let Some(genome) = choose_genome("genome", &sizes, options, report)? {
                leave_out(
                    &mut kept,
                    "being of another genome",
                    &|gene| genomes.names.get(gene) != genome,
                    &genomes.names,
                );
            }
        }
        leave_out(&mut kept, "having no name", &|gene| own.names.get(gene).is_empty(), &features[0].names);
        leave_out(&mut kept, "being a total or a spike-in", &|gene| is_no_gene(own.names.get(gene)), &own.names);
        if kept.is_empty() {
            return Err(Error::new("The matrix has no named genes.", "Save it again with the genes' names."));
        }
        if kept.len() < total {
            let told = fates.iter().map(|(count, fate)| (*count, fate.as_str()));
            report.account_for_filter(
                total,
                "feature",
                &[(kept.len(), "kept")].into_iter().chain(told).collect::<Vec<_>>(),
            );
        }

        let select = |column: &GeneNames| {
            let mut names = Texts::default();
            kept.iter().try_for_each(|&gene| names.push(column.names.get(gene)))?;
            Ok(GeneNames { title: column.title.clone(), names })
        };
        let others = naming[..naming.len() - usize::from(is_numbered)]
            .iter()
            .copied()
            .filter(|column| column.title != own.title);
        let mut others: Vec<_> = others.filter(|column| !column.names.iter().eq(own.names.iter())).collect();
        others.sort_by_key(|column| symbols_among(column.names.iter()) * 10 <= total);
        let columns = [own].into_iter().chain(others).take(MOST_NAMES).map(select).collect::<Result<_>>()?;
        Ok(Self { kept, columns })
    }

    pub fn symbols(&self) -> &Texts {
        &self.columns[symbol_column(self.columns.iter().map(|column| column.names.iter()))].names
    }
}

fn genome_column(features: &[GeneNames]) -> Option<&GeneNames> {
    features.iter().find(|column| column.title == "genome")
}

pub fn has_several_genomes(features: &[GeneNames]) -> bool {
    genome_column(features)
        .is_some_and(|column| column.names.iter().filter(|name| !name.is_empty()).collect::<HashSet<_>>().len() > 1)
}

/// The genome or organism that the user named, or else the largest. `None` if the file names none.
pub fn choose_genome<'a>(
    noun: &str,
    sizes: &'a [(String, usize)],
    options: &FileOptions,
    report: &mut Report,
) -> Result<Option<&'a str>> {
    let names: Vec<_> = sizes.iter().map(|(name, _)| name.clone()).collect();
    let chosen = match &options.genome {
        None => sizes.iter().rev().max_by_key(|(_, size)| *size),
        Some(wanted) => Some(sizes.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
            Error::new(
                format!("There is no {noun} {}.", quoted(wanted)),
                format!("Choose among {}.", some_of(&names, 20)),
            )
        })?),
    };
    let Some((genome, _)) = chosen else { return Ok(None) };
    if names.len() > 1 {
        let text = format!(
            "Of {} ({}), only {} is read. The option genome chooses.",
            counted(names.len(), noun),
            examples(&names),
            quoted(genome)
        );
        match options.genome {
            Some(_) => report.info(NoticeKind::GenomeChosen, text),
            None => report.warn(NoticeKind::GenomeChosen, text),
        }
    }
    if names.len() > 1 || options.genome.is_some() {
        report.guess_among("genome", genome, names);
    }
    Ok(Some(genome))
}

/// Names are single words, and seldom recur. Numbers that were counted, such as a gene's cells, recur more than NCBI's.
fn could_name(names: &Texts) -> bool {
    let given: Vec<_> = names.iter().filter(|name| !number::is_missing(name)).collect();
    let distinct = given.iter().filter(|name| !name.contains(' ')).collect::<HashSet<_>>().len();
    let least_percent = if given.iter().all(|name| number::is_number(name)) { 98 } else { 50 };
    given.len() * 10 > names.len() && distinct * 100 > given.len() * least_percent && !are_row_numbers(names)
}

/// They rise, with gaps where genes were filtered out, and stay below the number of genes in any annotation.
fn are_row_numbers(names: &Texts) -> bool {
    let numbers = names.iter().map(|name| name.parse::<u32>().ok().filter(|&number| number < 100_000));
    numbers.clone().all(|number| number.is_some()) && numbers.is_sorted()
}
