//! Runs a lesson's experiment, and puts its outcome into figures and words.

mod board;

use crate::analysis::mirror::{MirrorTest, mirror};
use crate::data::Network;
use crate::lab::{self, Dial, Lesson, Setup};
use crate::notice::{Error, decimal, percent, thousands};
use crate::present::plot::{self, Canvas};
use crate::progress::Pace;
use crate::protocol::{Observation, Reading};

/// `own_table` is for the mirror test.
pub async fn observe(
    setup: &Setup,
    own_table: Option<Network>,
    size: [u32; 2],
    pace: &Pace,
) -> Result<Observation, Error> {
    match setup.lesson {
        Lesson::ByHand => board::observe(setup, pace).await,
        Lesson::Evolve => evolve(setup, size, pace).await,
        Lesson::Steps => steps(setup, size, pace).await,
        Lesson::Mirror => mirror_test(setup, own_table.unwrap_or_else(|| lab::mirror_table(setup)), size, pace).await,
        Lesson::Weights => weights(setup, size, pace).await,
        Lesson::Matching => Ok(matching(setup, size, pace).await),
        Lesson::Outgroup => outgroup(setup, size, pace).await,
        Lesson::Studies => Ok(studies(setup, size, pace).await),
    }
}

fn reading(name: &str, value: impl ToString, meaning: impl ToString) -> Reading {
    Reading { name: name.to_owned(), value: value.to_string(), meaning: meaning.to_string() }
}

async fn evolve(setup: &Setup, size: [u32; 2], pace: &Pace) -> Result<Observation, Error> {
    let evolved = lab::evolve::run(setup, pace).await?;
    let (comparison, truth) = (&evolved.comparison, &evolved.truth);
    let [turnover, diffusion] =
        evolved.inferred_rates().map_or(["?"; 2].map(str::to_owned), |rates| rates.map(percent));
    let alone = |pairs: usize| comparison.a.size() + comparison.b.size() - 2 * pairs;
    let readings = vec![
        reading("Turnover", turnover, format!("truly {}", percent(evolved.evolution.turnover))),
        reading("Diffusion", diffusion, format!("truly {}", percent(evolved.evolution.diffusion))),
        reading("True pairs found", comparison.alignment.shared_with(truth), format!("of {}", truth.count())),
        reading("Genes left alone", alone(comparison.pairs.len()), format!("truly {}", alone(truth.count()))),
        reading("Displacements", evolved.found_displacements(), format!("found, of {}", evolved.displacements.len())),
    ];
    let table = &comparison.link_score.table;
    let (canvas, count) =
        (Canvas { size, species: ["A", "B"].map(str::to_owned), with_data: true }, table.levels_b.count());
    let levels = [2, count / 2, count - 2];
    let figures = vec![
        plot::links::conditional_strengths(table, None, levels, &canvas),
        plot::links::counted_scores(table, levels, &canvas),
    ];
    Ok(Observation { readings, figures, ..Observation::default() })
}

async fn steps(setup: &Setup, size: [u32; 2], pace: &Pace) -> Result<Observation, Error> {
    let step = lab::steps::run(setup, pace).await?;
    let readings = vec![
        reading("Iteration", step.number / 2 + 1, format!("of {}", step.last.div_ceil(2))),
        reading("Right pairs", step.right[step.right.len() - 1], format!("of {}", lab::steps::NODES)),
        reading("Link score", decimal(step.link_total, 1), "of the alignment"),
    ];
    let remark = match step.number {
        0 => "Score: every possible pair is scored by its links to the known pairs.",
        number if number == step.last => "Done: the assignment no longer improves.",
        number if number % 2 == 1 => "Assign: each gene gets one partner, so that the scores add up to the most.",
        _ => "Score: every possible pair is scored again, by its links to the new pairs.",
    };
    let figures = vec![plot::lab::score_matrix(&step, size), plot::lab::right_pairs(&step, size)];
    Ok(Observation { readings, figures, remark: remark.to_owned(), steps: Some([step.number, step.last]), board: None })
}

async fn mirror_test(setup: &Setup, table: Network, size: [u32; 2], pace: &Pace) -> Result<Observation, Error> {
    let (genes, seed) = (setup.count(Dial::Genes), setup.count(Dial::Seed) as u64);
    let test = MirrorTest { genes, dilution: setup.get(Dial::Dilution), seed, ..MirrorTest::default() };
    let found = mirror(&table, &test, pace).await?;
    let accuracy = |name, place: usize| {
        reading(
            name,
            percent(found.runs[place].end()),
            format!("from {} known", percent(found.runs[place].known_share)),
        )
    };
    let threshold = found.threshold();
    let genes = thousands(found.genes);
    let mut remarks: Vec<String> = found.notices.iter().map(|notice| notice.text.clone()).collect();
    let readings = if let Some(place) = threshold {
        let least = reading("Threshold", percent(found.runs[place].known_share), format!("of {genes} pairs known"));
        let below = place.checked_sub(1).map(|below| accuracy("Accuracy below it", below));
        [Some(least), below, Some(accuracy("Accuracy at it", place))].into_iter().flatten().collect()
    } else {
        let last = found.runs.len() - 1;
        let most = percent(found.runs[last].known_share);
        remarks.push(format!(
            "There is no switch: given {most} of the pairs, the search finds under half of the rest. The links of the \
             two halves differ too much, as they do with few samples, with tissues that have no replicates, or with \
             strong dilution."
        ));
        vec![
            reading("Threshold", "Not reached", format!("with up to {most} of {genes} pairs known")),
            accuracy("Accuracy", last),
        ]
    };
    let figures = vec![plot::mirror::by_iteration(&found, size), plot::mirror::by_known_share(&found, size)];
    Ok(Observation { readings, figures, remark: remarks.join(" "), ..Observation::default() })
}

async fn weights(setup: &Setup, size: [u32; 2], pace: &Pace) -> Result<Observation, Error> {
    let weighed = lab::weights::run(setup, pace).await?;
    let (fates, now) = (weighed.fates, weighed.parameters);
    let is_global = fates.aligned() == fates.genes();
    let readings = vec![
        reading(
            "Accuracy",
            percent(fates.accuracy()),
            format!("{} as inferred", percent(weighed.inferred_fates.accuracy())),
        ),
        reading(
            "Genes aligned",
            fates.aligned(),
            format!("of {}: {}", fates.genes(), if is_global { "global" } else { "local" }),
        ),
        reading("Wrong partners", fates.wrong_partner, "genes of A"),
        reading("Missed partners", fates.wrongly_alone, "genes of A"),
    ];
    let [reward, conflict, potential] =
        [now.listed_reward, now.conflict_score, now.chemical_potential].map(|value| decimal(value, 1));
    let figures = vec![plot::lab::accuracies(&weighed, setup, size), plot::lab::kept_pairs(&weighed, size)];
    let remark = format!("Now λn = {reward}, λn′ = {conflict} and μ = {potential}.");
    Ok(Observation { readings, figures, remark, ..Observation::default() })
}

async fn matching(setup: &Setup, size: [u32; 2], pace: &Pace) -> Observation {
    let matched = lab::matching::run(setup, pace).await;
    let (shared, [right, wrong]) = (lab::matching::SHARED_TYPES, matched.matches());
    let readings = vec![
        reading("Plain correlation", matched.plain.right_hits(), format!("best hits right, of {shared}")),
        reading("After centring", matched.centred.right_hits(), format!("best hits right, of {shared}")),
        reading("Netkin's matches", right, format!("right, and {wrong} wrong")),
    ];
    let lone = matched.map.without_counterpart();
    let names: Vec<&str> =
        (0..2).flat_map(|side| lone[side].iter().map(move |&sample| lab::matching::TYPES[side][sample])).collect();
    let remark = match names.len() {
        0 => "Netkin gives every type a counterpart.".to_owned(),
        1..=4 => format!("Netkin finds no counterpart for: {}.", names.join(", ")),
        count => format!("Netkin finds no counterpart for {count} types."),
    };
    let figures = [&matched.plain, &matched.centred].map(|likeness| plot::likeness::best_hits(likeness, size)).into();
    Observation { readings, figures, remark, ..Observation::default() }
}

async fn outgroup(setup: &Setup, size: [u32; 2], pace: &Pace) -> Result<Observation, Error> {
    let (placed, species) = (lab::outgroup::run(setup, pace).await?, setup.count(Dial::Species));
    let (right, remark) = match placed.right_share(species) {
        None => (
            "?".to_owned(),
            "With two species, either may have changed. A guess is right for half of the genes.".to_owned(),
        ),
        Some(share) => (percent(share), format!("Outgroups: {}.", lab::outgroup::SPECIES[2..species].join(", "))),
    };
    let readings = vec![
        reading("True shifts", placed.shifts, "in the human or the chimpanzee"),
        reading("On the right branch", right, "of the two"),
        reading("This gene", placed.verdict, "truly it fell in the chimpanzee"),
    ];
    let figures = vec![plot::outgroup::one_gene(&placed, size), plot::outgroup::right_branches(&placed, species, size)];
    Ok(Observation { readings, figures, remark, ..Observation::default() })
}

async fn studies(setup: &Setup, size: [u32; 2], pace: &Pace) -> Observation {
    let (called, studies) = (lab::studies::run(setup, pace).await, setup.count(Dial::Studies));
    let [real, others] = called.calls[studies - 1];
    let readings = vec![
        reading("True shifts found", real, format!("of {}", lab::studies::TRUE_SHIFTS)),
        reading("Other calls", others, "where the species do not differ"),
        reading("Evidence", if studies > 1 { "Studies" } else { "Individuals" }, "what the stated rate is about"),
    ];
    let figures = vec![plot::studies::one_gene(&called, size), plot::studies::calls(&called, studies, size)];
    Observation { readings, figures, ..Observation::default() }
}
