//! The report as one HTML file, with no script and nothing to fetch.

use super::markup::escaped;
use super::report::Captioned;
use super::{
    Cell, Digest, Export, Headline, Highlight, Listed, Listing, ListingRow, NamedShift, Report, Scope, Table,
    evidence_in_a_word, findings, functions, functions_in_words, level_in_words, notices, self_check_in_words,
};
use crate::analysis::conservation::peak_sample;
use crate::analysis::{Clusters, Transfer, overlap, sequence_association};
use crate::data::{Pair, SamplePair};
use crate::kernel::Arrange;
use crate::notice::{Level, decimal, joined_by_and, thousands};
use crate::record::{Comparison, Findings, Match, ScoredPair, Status, Step};
use crate::score::Relation;
use crate::settings::Choice;

const MOST_ROWS_ACROSS_SPECIES: usize = 70;
const MOST_CLUSTERS: usize = 20;
const MOST_DIVERGED: usize = 100;
const MOST_MATCHES: usize = 100;
const MOST_SHIFTS: usize = 50;
const STYLE: &str = "body{max-width:68rem;margin:2rem auto;padding:0 1rem;font:15px/1.5 system-ui,sans-serif;\
    color:#161d29}figure{display:inline-block;margin:0 .5rem 1rem 0}svg{max-width:100%;height:auto}\
    figcaption{color:#566173}table{border-collapse:collapse;font-size:13px}\
    td,th{padding:.3rem .6rem;border-top:1px solid #dfe3ea;text-align:left;vertical-align:top}\
    .warnings{padding:0;list-style:none}.warnings li{margin:.4rem 0;padding:.4rem .8rem;background:#fff5df}";

const ACROSS_SPECIES: [(&str, &str); 6] = [
    ("lineages.tsv", "The surest steps"),
    ("branch_terms.tsv", "Terms that are enriched on a branch"),
    ("agreed.tsv", "Genes on which all alignments agree"),
    ("sample_groups.tsv", "Samples that correspond"),
    ("species_modules.tsv", "The preservation of modules"),
    ("species.tsv", "Distances"),
];

fn list(items: Vec<String>) -> String {
    items.iter().map(|item| format!("<li>{}</li>\n", escaped(item))).collect()
}

fn highlight(Highlight { claim, trust, evidence, instances, remark, .. }: &Highlight) -> String {
    let lines = list(instances.iter().map(|instance| format!("{}: {}", instance.name, instance.detail)).collect());
    let grounds = format!("{trust}. {evidence}");
    let words: Vec<&str> = remark.iter().chain([&grounds]).map(String::as_str).collect();
    format!("<h3>{}</h3>\n<ul>{lines}</ul>\n<p>{}</p>\n", escaped(claim), escaped(&words.join(" ")))
}

fn figures<'a>(figures: impl IntoIterator<Item = &'a Captioned>) -> String {
    let figure = |(_, caption, figure): &Captioned| {
        let (width, caption) = (figure.size[0], escaped(caption));
        format!("<figure style='max-width:{width}px'>{}<figcaption>{caption}</figcaption></figure>\n", figure.svg)
    };
    figures.into_iter().map(figure).collect()
}

impl Report<'_> {
    /// Takes the figures of all species, and those of the pair.
    pub(super) fn page(&self, [of_all, of_pair]: &[Vec<Captioned>; 2]) -> String {
        let export @ Export { record, names } = self.export;
        let (warnings, notes): (Vec<_>, Vec<_>) =
            notices(record).into_iter().partition(|notice| notice.level == Level::Warning);
        let [warnings, notes] =
            [warnings, notes].map(|notices| list(notices.iter().map(ToString::to_string).collect()));
        let species = &record.pair_names(names);
        let headlines = record.phylogeny.iter().map(|found| export.phylogeny_in_words(found));
        let pair = (record.comparison.is_some() || record.findings.is_some()).then(|| self.pair(species, of_pair));
        format!(
            "<!doctype html>\n<html lang='en'><meta charset='utf-8'><meta name='viewport' content='width=device-width'>\
             <title>{title}: a Netkin report</title><style>{STYLE}</style>\n<h1>{title}</h1>\n{headlines}\
             <ul class='warnings'>{warnings}</ul>\n{figures}{across}{pair}<h2>Methods</h2>\n<p>{methods}</p>\n\
             <h2>What was chosen or left out</h2>\n<ul>{notes}</ul></html>\n",
            title = escaped(&joined_by_and(names)),
            headlines = headlines.map(|words| format!("<p>{}</p>\n", escaped(&words))).collect::<String>(),
            figures = figures(of_all),
            across =
                ACROSS_SPECIES.map(|(file, heading)| self.section(file, heading, MOST_ROWS_ACROSS_SPECIES)).concat()
                    + &listings(Scope::of_tree(export)),
            pair = pair.unwrap_or_default(),
            methods = escaped(&export.methods()),
        )
    }

    fn section(&self, file: &str, heading: &str, most_rows: usize) -> String {
        let table = self.export.table(file).filter(|table| !table.rows.is_empty());
        table.map_or(String::new(), |table| format!("<h2>{heading}</h2>\n{}\n", first_rows(&table, most_rows)))
    }

    /// In the order of the page's tabs.
    fn pair(&self, species: &[String; 2], drawn: &[Captioned]) -> String {
        let (record, aligned) = (self.export.record, self.aligned());
        let heading = record.phylogeny.as_ref().map(|_| format!("<h1>{}</h1>\n", escaped(&species.join(" and "))));
        let findings = record.findings.as_deref();
        let placed = ["map", "sample_map", "shifts", "top_pair", "responses"];
        let [map, sample_map, volcano, top_pair, responses] =
            placed.map(|stem| Some(figures(drawn.iter().filter(|figure| figure.0 == stem))));
        let of_scores = figures(drawn.iter().filter(|figure| !placed.contains(&figure.0)));
        let highlights: String = self.export.highlights(self.clusters.as_deref()).iter().map(highlight).collect();
        [
            heading,
            Some(format!("<h2>Overview</h2>\n{highlights}")),
            aligned.map(|(comparison, _)| format!("<p>{}</p>\n", escaped(&Headline::of(comparison).in_words(species)))),
            map,
            findings.map(|findings| samples(findings, species)),
            sample_map,
            findings.and_then(|findings| shifts(findings, species)),
            volcano,
            top_pair,
            Some(listings(Scope::of_pair(self.export))),
            responses,
            aligned.map(|(comparison, clusters)| self.modules(comparison, clusters, species)),
            aligned.map(|(comparison, clusters)| self.scores(comparison, clusters, species, &of_scores)),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn modules(&self, comparison: &Comparison, clusters: &Clusters, species: &[String; 2]) -> String {
        format!(
            "<h2>The best preserved modules of {clustered}</h2>\n{clusters}\n{complexes}{gene_sets}{families}",
            clustered = escaped(&species[clusters.rule.side as usize]),
            clusters = first_rows(&findings::clusters(comparison, clusters), MOST_CLUSTERS),
            complexes = self.section("complexes.tsv", "Conserved complexes", MOST_CLUSTERS),
            gene_sets = self.section("gene_sets.tsv", "Your gene sets, the best preserved first", MOST_CLUSTERS),
            families = self.section("families.tsv", "Families, the clearest calls first", MOST_CLUSTERS),
        )
    }

    /// The first term of each of the first genes.
    fn suggested_functions(&self, comparison: &Comparison, species: &[String; 2]) -> Option<String> {
        let found = self.functions?;
        let first = |transfer: &Transfer| Transfer { terms: transfer.terms[..1].to_vec(), ..transfer.clone() };
        let shown =
            functions::table(comparison, &Vec::from_iter(found.transfers.iter().take(MOST_CLUSTERS).map(first)))?;
        let columns = Vec::from_iter(shown.columns.iter().map(|column| column.replace('_', " ")));
        Some(format!(
            "<h2>Suggested functions</h2>\n<p>{}</p>\n<p>The first term for {} of {} genes. functions.tsv has all.</p>\n{}\n",
            escaped(&functions_in_words(found, species)),
            shown.rows.len(),
            thousands(found.transfers.len()),
            table(&columns, &shown.rows)
        ))
    }

    fn scores(&self, comparison: &Comparison, clusters: &Clusters, species: &[String; 2], figures: &str) -> String {
        format!(
            "<h2>The alignment</h2>\n<ul>{facts}</ul>\n{statuses}{diverged}{figures}{functions}",
            facts = list(facts(comparison, clusters)),
            functions = self.suggested_functions(comparison, species).unwrap_or_default(),
            statuses = statuses(comparison).unwrap_or_default(),
            diverged = diverged(comparison, species).unwrap_or_default(),
        )
    }
}

fn samples(findings: &Findings, species @ [a, b]: &[String; 2]) -> String {
    let (map, mut matches) = (&findings.map, findings.map.matches());
    matches.arrange_by(|x, y| map.similarity_of(*y).total_cmp(&map.similarity_of(*x)));
    let row = |&pair: &SamplePair| {
        let genes = map.match_of(pair).map(|Match { supporting_genes, .. }| {
            let labels: Vec<_> = supporting_genes.iter().map(|&genes| findings.genes().labels(genes)[0]).collect();
            Cell::Text(labels.join(", ").into())
        });
        let [similarity, support] =
            [map.similarity_of(pair), map.support_of(pair)].map(|value| f64::from(value).into());
        let [a, b] = findings.sample_names(pair).map(Cell::from);
        vec![a, b, map.standing(pair).name().into(), similarity, support, genes.into()]
    };
    let rows: Vec<_> = matches.iter().take(MOST_MATCHES).map(row).collect();
    let listing = (!rows.is_empty()).then(|| {
        let table = table(&[a, b, "standing", "similarity", "support", "supporting genes"], &rows);
        format!(
            "<p>{} of {}, the most similar first. sample_map.tsv has all.</p>\n{table}\n",
            rows.len(),
            thousands(matches.len())
        )
    });
    let words = escaped(&Digest::of(findings).samples_in_words(species));
    format!("<h2>Which samples match</h2>\n<p>{words}</p>\n{}", listing.unwrap_or_default())
}

/// The sets that moved, the responses, and the quirks of studies.
fn listings(scope: Option<Scope<'_>>) -> String {
    let Some(scope) = scope else { return String::new() };
    let responses = (0..scope.found.responses.len().min(MOST_CLUSTERS)).map(Listed::Responding);
    let section = |Listing { title, lead, headings, rows, total }| {
        let rows: Vec<Vec<Cell<'_>>> =
            rows.iter().map(|row: &ListingRow| row.cells.iter().map(|cell| cell.as_str().into()).collect()).collect();
        let body = (total > 0)
            .then(|| format!("<p>{} of {}.</p>\n{}\n", rows.len(), thousands(total), table(&headings, &rows)));
        format!("<h2>{}</h2>\n<p>{}</p>\n{}", escaped(&title), escaped(&lead), body.unwrap_or_default())
    };
    [Listed::Sets(None)]
        .into_iter()
        .chain(responses)
        .chain([Listed::Quirks])
        .filter_map(|own| scope.listing(own, MOST_CLUSTERS))
        .map(section)
        .collect()
}

fn shifts(findings: &Findings, species @ [a, b]: &[String; 2]) -> Option<String> {
    let ranking = &findings.shifts.as_ref()?.ranking;
    let row = |&(pair, step): &(Pair, Step)| {
        let (shift, names) = (NamedShift::of(findings, step), findings.genes().labels(pair).map(Cell::from));
        let levels = [0, 1].map(|side| step.levels.map(|levels| level_in_words(levels[side])).unwrap_or_default());
        let figures = [decimal(step.log2_fold, 1), shift.rate_in_words(), evidence_in_a_word(step.evidence).to_owned()];
        let texts = [shift.place()].into_iter().chain(levels).chain(figures).map(|text| Cell::Text(text.into()));
        names.into_iter().chain(texts).collect()
    };
    let rows: Vec<_> = ranking.shifted_pairs().iter().take(MOST_SHIFTS).map(row).collect();
    let listing = (!rows.is_empty()).then(|| {
        let [in_a, in_b, fold] =
            &[format!("level in {a}"), format!("level in {b}"), format!("log2 fold, {b} over {a}")];
        let table = table(&[a, b, "in", in_a, in_b, fold, "false discovery rate", "evidence"], &rows);
        format!(
            "<p>{} of {}, the surest first. shifts.tsv has all.</p>\n{table}\n",
            rows.len(),
            thousands(ranking.shifted)
        )
    });
    let words = escaped(&Digest::of(findings).shifts_in_words(species));
    Some(format!("<h2>Which genes shifted</h2>\n<p>{words}</p>\n{}", listing.unwrap_or_default()))
}

fn statuses(comparison: &Comparison) -> Option<String> {
    comparison.conservation.first()?;
    let row = |status: Status| {
        vec![status.name().into(), Cell::Count(comparison.with_status(status).count()), status.meaning().into()]
    };
    let has_pairs = |&status: &Status| comparison.with_status(status).next().is_some();
    let table = table(
        &["status", "pairs", "meaning"],
        &Status::ALL.iter().copied().filter(has_pairs).map(row).collect::<Vec<_>>(),
    );
    Some(format!("<h2>What became of the listed pairs</h2>\n{table}\n"))
}

fn diverged(comparison: &Comparison, [a, b]: &[String; 2]) -> Option<String> {
    let pairs = comparison.diverged();
    pairs.first()?;
    let problem = &comparison.problem();
    let row = |pair: &&ScoredPair| {
        let peaks = [peak_sample(&problem.a.network, pair.a.index()), peak_sample(&problem.b.network, pair.b.index())];
        let test = comparison.conservation_of(pair.pair()).and_then(|found| found.divergence);
        let genes = comparison.labels(pair.pair()).map(Cell::from);
        genes
            .into_iter()
            .chain([pair.link_score.into(), test.map(|test| test.q_value).into()])
            .chain(peaks.map(Cell::from))
            .collect()
    };
    let columns = [a, b, "link score", "false discovery rate", &format!("highest in {a}"), &format!("highest in {b}")];
    let rows: Vec<_> = pairs.iter().take(MOST_DIVERGED).map(row).collect();
    Some(format!(
        "<h2>Diverged pairs</h2>\n<p>{} of {}, the surest first. listed_pairs.tsv has all. A gene whose \
         tissue only one species sampled looks diverged too.</p>\n{}\n",
        thousands(rows.len()),
        thousands(pairs.len()),
        table(&columns, &rows)
    ))
}

fn facts(comparison: &Comparison, clusters: &Clusters) -> Vec<String> {
    let mut facts = Vec::new();
    let [listed, link_only, displaced] = [Relation::Listed, Relation::LinkOnly, Relation::Displacement]
        .map(|relation| thousands(comparison.count(relation)));
    facts.push(format!("Aligned pairs: {listed} listed, {link_only} from links alone, {displaced} against the list."));
    facts.extend(comparison.link_divergence.map(|divergence| format!("Link divergence Δℓ: {divergence:.2}.")));
    facts.extend(comparison.self_check.get().map(|check| format!("Self-check: {}", self_check_in_words(check))));
    facts.extend(comparison.stability.get().map(|halved| {
        let [same, all] = halved.same_partner.map(thousands);
        let divergence = halved.link_divergence.map(|divergence| format!(", and Δℓ is {divergence:.2}"));
        format!("With half of the samples, {same} of {all} pairs stay{}.", divergence.unwrap_or_default())
    }));
    facts.extend(overlap(&comparison.problem(), &comparison.alignment).map(|found| {
        let (ec, ics, s3) = (found.edge_correctness, found.induced_conserved_structure, found.symmetric_substructure);
        format!("Conserved links: {} (EC {ec:.3}, ICS {ics:.3}, S³ {s3:.3}).", thousands(found.conserved_links))
    }));
    facts.push(format!("Clustered genes: {}.", thousands(clusters.clustered.len())));
    facts.extend(
        sequence_association(comparison).map(|found| {
            format!("Spearman correlation of sequence score and excess link score: {:.2}.", found.spearman)
        }),
    );
    facts
}

fn first_rows(whole: &Table<'_>, most: usize) -> String {
    let columns: Vec<String> = whole.columns.iter().map(|column| column.replace('_', " ")).collect();
    let rows = &whole.rows[..most.min(whole.rows.len())];
    let extent = format!("{} of {}. {}.tsv has all.", thousands(rows.len()), thousands(whole.rows.len()), whole.name);
    format!("<p>{extent}</p>\n{}", table(&columns, rows))
}

fn table(columns: &[impl AsRef<str>], rows: &[Vec<Cell<'_>>]) -> String {
    let cell = |cell: &Cell<'_>| match cell {
        Cell::Text(text) => {
            text.char_indices().nth(120).map_or_else(|| text.to_string(), |(end, _)| format!("{}…", &text[..end]))
        }
        Cell::Number(number) if *number != 0.0 && number.abs() < 0.001 => format!("{number:.1e}"),
        Cell::Number(number) => format!("{number:.3}"),
        Cell::Count(count) => count.to_string(),
        Cell::Empty => String::new(),
    };
    let head: String = columns.iter().map(|column| format!("<th>{}", escaped(column.as_ref()))).collect();
    let row =
        |cells: &Vec<Cell<'_>>| cells.iter().fold("\n<tr>".to_owned(), |row, own| row + "<td>" + &escaped(&cell(own)));
    format!("<table><tr>{head}{}</table>", rows.iter().map(row).collect::<String>())
}
