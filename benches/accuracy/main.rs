//! Accuracy on public data with known answers, as Markdown tables.
//!
//!     NETKIN_DATA=DIR cargo bench --bench accuracy [-- WORD]
//!
//! `WORD` picks the cases whose names hold it.

mod cases;

use cases::{Case, Data};
use netkin::analysis::self_check::CONFIDENT;
use netkin::assign::best_sparse_assignment;
use netkin::data::{Matching, NetworkPair, NodeA};
use netkin::kernel::Sparse;
use netkin::model;
use netkin::progress::complete;
use netkin::record::{Comparison, ScoredPair, bands, calibration_error};
use netkin::settings::{GeneSet, Preset, Settings};

fn main() {
    let Some(data) = Data::find() else { return println!("skipped: NETKIN_DATA is not set") };
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    println!(
        "| case | asked | paper, global | default, global | calibration error | default, local | calibration error | confident and right |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (name, cut) in data.cases().into_iter().filter(|case| case.0.contains(&word)) {
        let case = cut();
        let [paper, global, local] = [(Preset::Paper, true), (Preset::Default, true), (Preset::Default, false)]
            .map(|(preset, global)| calls(&case, &run(&case.inputs, preset, global)));
        let share =
            |calls: &[(f64, bool)]| calls.iter().filter(|call| call.1).count() as f64 / case.answers.len() as f64;
        let calibration = |calls: &[(f64, bool)]| calibration_error(&bands(calls.iter().copied())).unwrap_or(0.0);
        let confident: Vec<bool> = local.iter().filter(|call| call.0 >= CONFIDENT).map(|call| call.1).collect();
        println!(
            "| {name} | {} | {:.2} | {:.3} | {:.3} | {:.3} | {:.3} | {} of {} |",
            case.answers.len(),
            share(&paper),
            share(&global),
            calibration(&global),
            share(&local),
            calibration(&local),
            confident.iter().filter(|&&is_right| is_right).count(),
            confident.len(),
        );
    }
    if "yeast and human proteins".contains(&word) {
        proteins(&data.yeast_and_human());
    }
}

fn run(inputs: &NetworkPair, preset: Preset, global: bool) -> Comparison {
    let mut settings = Settings::default();
    (settings.preset, settings.global, settings.genes) = (preset, global, Some(GeneSet::All));
    complete(async |pace| model::fit(inputs, &settings, pace).await)
        .expect("the cases are within the limits")
        .comparison
}

/// The probability of each aligned pair that was asked for, and whether it is right.
fn calls(case: &Case, outcome: &Comparison) -> Vec<(f64, bool)> {
    let (names_a, names_b) = (outcome.a.genes(), outcome.b.genes());
    let call = |pair: &ScoredPair| {
        let right = case.answers.get(names_a.name(pair.a.index()))?;
        Some((pair.probability.unwrap_or(0.0), right.iter().any(|name| name == names_b.name(pair.b.index()))))
    };
    outcome.pairs.iter().filter_map(call).collect()
}

/// Real protein networks have no known answer, so the measure is the links that an alignment conserves.
fn proteins(inputs: &NetworkPair) {
    let outcome = run(inputs, Preset::Default, false);
    let problem = &outcome.problem();
    let hits = |a| problem.similarity.of(NodeA::new(a)).iter().map(|pair| (pair.b.index() as u32, pair.strength));
    let strengths = Sparse::from_rows(problem.b.size(), (0..problem.a.size()).map(hits));
    let by_sequence = complete(async |pace| best_sparse_assignment(&strengths, pace).await);
    println!("\n| yeast and human proteins | pairs | conserved links |\n|---|---|---|");
    for (name, alignment) in [
        ("sequence alone", Matching::from_indices(problem.sizes(), by_sequence)),
        ("default, local", outcome.alignment.clone()),
        ("default, global", run(inputs, Preset::Default, true).alignment),
    ] {
        let links =
            alignment.pairs().flat_map(|from| alignment.pairs().filter(move |&to| to > from).map(move |to| (from, to)));
        let conserved = links.map(|(from, to)| outcome.link(from, to)).filter(|link| link.0 != 0.0 && link.1 != 0.0);
        println!("| {name} | {} | {} |", alignment.count(), conserved.count());
    }
}
