//! A paragraph for the methods section of a paper.

use super::Export;
use crate::data::Wiring;
use crate::notice::{Notice, NoticeKind, counted, joined_by_and, thousands};
use crate::record::{Comparison, Record};
use crate::settings::{Correlation, LinkModel, Preset};

impl Export<'_> {
    pub fn methods(self) -> String {
        let record = self.record;
        let mut words =
            format!("{} were compared with Netkin {}.", joined_by_and(self.names), record.provenance.netkin_version);
        words.extend(record.notices.iter().filter_map(origin));
        words.extend(matching(record));
        words.extend(record.phylogeny.as_ref().map(|found| self.phylogeny_methods(found)));
        words.extend(shifts(record));
        words
            .extend(record.comparison.as_ref().map(|comparison| alignment(comparison, &record.pair_names(self.names))));
        words + &groups(record)
    }
}

fn alignment(comparison: &Comparison, species: &[String; 2]) -> String {
    let settings = &comparison.settings;
    let correlation = if settings.correlation == Correlation::Spearman { "Spearman" } else { "Pearson" };
    let network = |wiring: &Wiring, name: &str| match wiring.samples() {
        Some(samples) => format!(
            "{name} ({} genes, linked by {correlation} correlation over {samples} samples)",
            thousands(wiring.size())
        ),
        None => format!("{name} ({} nodes)", thousands(wiring.size())),
    };
    let model = match comparison.link_model {
        LinkModel::Profile if settings.use_levels => "whole expression profiles, expression levels included",
        LinkModel::Profile => "whole expression profiles, without expression levels",
        _ if comparison.a.wiring.adjacency().is_some()
            && comparison.b.wiring.adjacency().is_some()
            && settings.preset == Preset::Default =>
        {
            "the links that two nodes share, against those that their degrees predict"
        }
        LinkModel::Binned => "a binned table of link pairs",
        LinkModel::Bilinear => "a bilinear form",
        LinkModel::Gaussian => "a Gaussian diffusion model",
    };
    let search = match settings.preset {
        Preset::Default => "Pair probabilities were inferred together with the node parameters",
        Preset::Paper => "The score was maximised by iterated linear assignment",
    };
    format!(
        " The networks of {} and {} were aligned by a method that builds on the Bayesian alignment of Berg and \
         Lässig (PNAS, 2006), given {}. Link scores were based on {model}. {search} (seed {}). The {} alignment has {}.",
        network(&comparison.a.wiring, &species[0]),
        network(&comparison.b.wiring, &species[1]),
        counted(comparison.listed.len(), "listed pair"),
        settings.seed,
        if settings.global { "global" } else { "local" },
        counted(comparison.pairs.len(), "pair"),
    )
}

/// What the notices say of where the tables and the orthologs come from.
fn origin(notice: &Notice) -> Option<String> {
    match notice.kind {
        NoticeKind::BuiltInOrthologs => Some(format!(" {}", notice.text)),
        NoticeKind::Pooled => Some(format!(" In {}, the {}", notice.file.as_ref()?, notice.text.strip_prefix("The ")?)),
        _ => None,
    }
}

fn matching(record: &Record) -> Option<String> {
    let tables = record.inputs.tables().len();
    let how = match record.settings.reading.match_samples_by_name {
        true => " Samples of the same name were taken to correspond",
        false => {
            " Samples were matched by correlating how far the listed genes rise above their usual level in each table, \
             with support from resampling the genes"
        }
    };
    let corrected = match record.inputs.corrections.values().map(Vec::len).sum() {
        0 => String::new(),
        count => format!(", and {} of samples set by hand", counted(count, "pair")),
    };
    let joined = if tables > 2 { " The matches between each two tables were joined into groups." } else { "" };
    (!record.matched_samples.maps.is_empty() || record.lineages().is_some())
        .then(|| format!("{how}{corrected}.{joined}"))
}

fn shifts(record: &Record) -> Option<String> {
    let findings = record.findings.as_ref().filter(|findings| findings.shifts.is_some())?;
    Some(format!(
        " Over {}, each listed pair's log ratio in one sample was tested against its mean in the others, with a \
         variance from counting noise (for counts), the scatter among replicates (assumed, where there were none) \
         and the scatter of all expressed genes in that sample. A pair was called shifted if its surest difference \
         was at least fourfold, at a false discovery rate of 5% (Bonferroni over samples, Benjamini–Hochberg over pairs).",
        counted(findings.map.compared.len(), "matched sample")
    ))
}

/// How modules, gene sets and terms were tested.
fn groups(record: &Record) -> String {
    let mut words = " Modules were found among the strongest links by the Leiden algorithm.".to_owned();
    if record.inputs.orthology.rows() > 0 {
        let tested =
            if record.inputs.gene_sets.iter().all(Vec::is_empty) { "Their" } else { "Their and the given gene sets'" };
        words += &format!(
            " {tested} preservation is the mean of two Z scores on the listed pairs, of the partners' mean link and of \
             the agreement of the links (after Langfelder et al. 2011), and at most the first. A set that is no module \
             in its own species was not scored."
        );
    }
    if record.inputs.annotations.is_some() {
        words += " Terms were tested for enrichment by Fisher's exact test, at a false discovery rate of 5%.";
    }
    words
}
