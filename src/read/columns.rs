//! Tells the samples of an expression table from its other numbers, by how each column behaves across the genes.
//!
//! The bounds here and in the submodules were set on the atlases, organs and cell types of the benchmarks, whole and
//! cut to a few hundred genes and a few samples, with and without made-up columns beside them.

mod computed;
mod measures;
mod probe;
mod unrelated;

use super::header::words;
use super::interner::Interner;
use crate::kernel::Matrix;
pub use computed::rounding;
use probe::Probe;

/// With fewer genes, a column's behaviour says too little.
const FEWEST_ROWS: usize = 20;

/// Words for what is said of a gene beside its samples. They decide only where behaviour does not.
#[rustfmt::skip]
const ANNOTATION_WORDS: &[&str] = &[
    "adj", "average", "change", "chr", "chrom", "chromosome", "description", "end", "expr", "fc", "fdr", "gc", "length",
    "log", "mean", "name", "padj", "pvalue", "start", "stat", "stop", "strand", "sum", "symbol", "total", "value", "width",
];
const IDENTIFIER_WORDS: &[&str] = &["entrez", "entrezgene", "entrezid", "geneid", "id", "identifier"];

/// Each reason ends a sentence that starts with a column's title.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Sample,
    /// Kept, with a warning.
    Doubtful(&'static str),
    NoSample(&'static str),
}

const TITLED: Verdict = Verdict::NoSample("is titled like an annotation, and its values do not show it to be a sample");
const ONLY_TITLED: Verdict =
    Verdict::Doubtful("is titled like an annotation, though its values are distributed like a sample's");
const CONSTANT: Verdict = Verdict::NoSample("has the same value for every gene");

impl Verdict {
    pub fn is_sample(self) -> bool {
        !matches!(self, Self::NoSample(_))
    }
}

pub struct Judgement {
    /// One for each column.
    pub verdicts: Vec<Verdict>,
    /// The columns of each measure, the likeliest first, if the table gives every sample in several. Otherwise empty.
    pub measures: Vec<Vec<usize>>,
}

impl Judgement {
    /// For a format that says which columns are samples. Only an empty one is left out.
    pub fn trusting_the_format(self) -> Self {
        let soften = |verdict| match verdict {
            Verdict::NoSample(why) if verdict != CONSTANT => Verdict::Doubtful(why),
            verdict => verdict,
        };
        Self { verdicts: self.verdicts.into_iter().map(soften).collect(), measures: Vec::new() }
    }
}

/// `rows` has the number in `names` of each row of `values`, and `titles` the title of each column.
pub fn judge(values: &Matrix, names: &Interner, rows: &[u32], titles: &[String]) -> Judgement {
    let mut hints: Vec<_> = titles.iter().map(|title| sounds_like_annotation(title)).collect();
    // A word that nearly all titles have, as in "liver mean", sets none apart.
    if hints.iter().filter(|&&hint| !hint).count() < 3 {
        hints.fill(false);
    }
    let mut verdicts = vec![Verdict::Sample; titles.len()];
    let probe = Probe::new(values, names, rows);
    let weigh_titles = |verdicts: &mut [Verdict]| {
        for column in (0..titles.len()).filter(|&column| hints[column]) {
            // "Total" says what it is, but "total RNA" does not.
            let is_bare =
                values.rows() < FEWEST_ROWS && words(&titles[column]).iter().all(|word| sounds_like_annotation(word));
            let mut others = (0..titles.len()).filter(|&other| !hints[other]).map(|other| &probe.columns[other].spread);
            let is_alike = others.any(|other| !unrelated::is_unlike(&probe.columns[column].spread, other));
            verdicts[column] = verdicts[column].max(if is_alike && !is_bare { ONLY_TITLED } else { TITLED });
        }
    };
    if values.rows() < FEWEST_ROWS {
        weigh_titles(&mut verdicts);
        return Judgement { verdicts, measures: Vec::new() };
    }
    for column in (0..titles.len()).filter(|&column| is_constant(values, column)) {
        verdicts[column] = CONSTANT;
    }
    // A summary may be of columns that then turn out to be no samples, or of samples with other columns between them.
    computed::mark(&probe, &(0..titles.len()).collect::<Vec<_>>(), &mut verdicts);
    if !unrelated::mark(&probe, &samples(&verdicts), &hints, &mut verdicts) {
        weigh_titles(&mut verdicts);
    }
    if !verdicts.iter().all(|verdict| verdict.is_sample()) {
        computed::mark(&probe, &samples(&verdicts), &mut verdicts);
    }
    let measures = measures::find(&probe, &samples(&verdicts));
    if measures.is_empty() {
        unrelated::mark_other_numbers(&probe, &samples(&verdicts), &hints, &mut verdicts);
    }
    Judgement { verdicts, measures }
}

fn samples(verdicts: &[Verdict]) -> Vec<usize> {
    (0..verdicts.len()).filter(|&column| verdicts[column].is_sample()).collect()
}

/// Looks at all rows, since a rare cell type may have no count in the probe.
fn is_constant(values: &Matrix, column: usize) -> bool {
    let mut present = values.iter_rows().map(|row| row[column]).filter(|value| !value.is_nan());
    present.next().is_some_and(|first| present.all(|value| value == first))
}

/// A number in a title, as in `Stat3` or `ID7`, makes it a sample's name.
fn is_worded(title: &str, wanted: &[&str]) -> bool {
    !title.replace("log2", "log").contains(|sign: char| sign.is_ascii_digit())
        && words(title).iter().any(|word| wanted.contains(&word.as_str()))
}

pub fn sounds_like_identifier(title: &str) -> bool {
    is_worded(title, IDENTIFIER_WORDS)
}

pub fn sounds_like_annotation(title: &str) -> bool {
    sounds_like_identifier(title) || is_worded(title, ANNOTATION_WORDS)
}
