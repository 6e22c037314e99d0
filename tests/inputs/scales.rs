//! The scale of a table's values, and the base of its logarithms.

use netkin::notice::NoticeKind;
use netkin::random::Random;
use netkin::settings::{Role, Scale};

use crate::support::*;

const GENES: usize = 3000;
const SAMPLES: usize = 8;
const BASES: [(f64, &str); 3] = [(2.0, "log"), (std::f64::consts::E, "ln"), (10.0, "log10")];

/// Genes × samples. The logarithms have a standard deviation of `spread`, and some of the low genes are off in half of the samples.
fn levels(spread: f64) -> Vec<Vec<f64>> {
    let mut random = Random::new(1, "levels");
    let depths: Vec<_> = (0..SAMPLES).map(|_| 0.3 * random.normal()).collect();
    let gene = |gene: usize| {
        let level = 3.0 + spread * random.normal();
        let sample = |depth: &f64| {
            let is_off = gene.is_multiple_of(3) && level < 3.0 - spread && random.chance(0.5);
            if is_off { 0.0 } else { libm::exp(level + depth + 0.6 * random.normal()) }
        };
        depths.iter().map(sample).collect()
    };
    (0..GENES).map(gene).collect()
}

fn mapped(table: &[Vec<f64>], change: impl Fn(f64, usize) -> f64) -> Vec<Vec<f64>> {
    table.iter().map(|row| row.iter().zip(0..).map(|(&value, sample)| change(value, sample)).collect()).collect()
}

fn with_totals(table: &[Vec<f64>], total: f64) -> Vec<Vec<f64>> {
    let totals: Vec<f64> = (0..SAMPLES).map(|sample| table.iter().map(|row| row[sample]).sum()).collect();
    mapped(table, |value, sample| total * value / totals[sample])
}

fn logged(table: &[Vec<f64>], base: f64, pseudocount: f64) -> Vec<Vec<f64>> {
    mapped(table, |value, _| libm::log(value + pseudocount) / libm::log(base))
}

fn case(table: &[Vec<f64>], decimals: usize) -> Case {
    let cell = |value: &f64| if value.is_finite() { format!("\t{value:.decimals$}") } else { "\t".to_owned() };
    let header: String = (0..SAMPLES).map(|sample| format!("\ts{sample}")).collect();
    let row = |gene: usize| format!("G{gene}{}", table[gene].iter().map(cell).collect::<String>());
    Case::of(format!("gene{header}\n{}", rows(table.len(), row)))
}

/// The largest difference in log2 between the genes that both have.
fn distance(first: &Outcome, second: &Outcome) -> f32 {
    let (names, others) = (first.names(), second.names());
    let rows = names.iter().zip(first.table().values.iter_rows());
    let both = rows.filter_map(|(name, row)| Some((row, second.table().values.row(others.binary_search(name).ok()?))));
    assert!(both.clone().count() * 10 > GENES * 9);
    let differences = both.flat_map(|(own, other)| own.iter().zip(other).map(|(x, y)| (x - y).abs()));
    differences.map(|difference| if difference.is_nan() { f32::INFINITY } else { difference }).fold(0.0, f32::max)
}

#[test]
fn logarithms_of_counts_or_of_equal_totals_read_as_the_linear_table() {
    let counts = mapped(&levels(1.7), |value, _| value.round());
    let normalised = mapped(&counts, |count, sample| count * (0.7 + 0.11 * sample as f64));
    for (name, linear, decimals) in
        [("counts", &counts, 2), ("totals", &with_totals(&levels(1.7), 1e6), 2), ("normalised", &normalised, 4)]
    {
        let expected = case(linear, 4).set(Role::A, "scale", if name == "counts" { name } else { "linear" }).run();
        for ((base, word), pseudocount) in BASES.into_iter().flat_map(|base| [(base, 1.0), (base, 0.0)]) {
            let found = case(&logged(linear, base, pseudocount), decimals).run();
            assert_eq!(found.table().measurements.scale, expected.table().measurements.scale, "{name} {word}");
            let distance = distance(&found, &expected);
            assert!(distance < 0.05, "{name}, {word}, {pseudocount}: {distance}");
        }
    }
}

#[test]
fn failing_that_the_spread_tells_the_base_or_the_user_is_asked() {
    let levels = mapped(&levels(1.45), |value, _| 100.0 * value);
    let [to_2, natural, to_10] = BASES.map(|(base, _)| case(&logged(&levels, base, 1.0), 3));
    let expected = to_2.run();
    assert_eq!((expected.table().measurements.scale, expected.warnings()), (Scale::Log, vec![NoticeKind::FewSamples]));
    let found = to_10.run();
    found.assert_warns(NoticeKind::Scale, &["base 10"]);
    assert!(distance(&found, &expected) < 0.01);
    let question = natural.try_run().err().expect("a question");
    assert_says(&question.in_flags().concat(), &["--scale-a l"]);
    assert!(distance(&natural.clone().set(Role::A, "scale", "ln").run(), &expected) < 0.01);
    assert!(distance(&natural.set(Role::A, "scale", "log").run(), &expected) > 1.0);
}

#[test]
fn arrays_and_ratios_stay_as_they_are() {
    let logs = logged(&levels(0.7), 2.0, 1.0);
    for (offset, scale) in [(5.0, 1.0), (-2.2, 0.5)] {
        let on = logs.iter().filter(|row| !row.contains(&0.0)).cloned();
        let table = mapped(&on.collect::<Vec<_>>(), |value, _| offset + scale * value);
        let found = case(&table, 2).run();
        assert!((f64::from(found.profile("G0")[0]) - table[0][0]).abs() < 0.006);
        assert_eq!(found.warnings(), [NoticeKind::FewSamples]);
    }
}

#[test]
fn averages_per_cell_are_linear_though_few_are_large() {
    let mut averages = mapped(&levels(1.7), |value, _| value / 2000.0);
    for is_normalised in [true, false] {
        let table = if is_normalised { with_totals(&averages, 100.0) } else { averages.clone() };
        assert_eq!(case(&table, 6).run().table().measurements.scale, Scale::Linear);
        averages[7][2] = 3000.5;
    }
    let mut slip = logged(&levels(1.7), 2.0, 1.0);
    slip[7][2] = 12_345.0;
    case(&slip, 3).assert_refused(&["12345 cannot be one"]);
}

#[test]
fn empty_cells_are_zero_only_below_a_cut_off() {
    let levels = mapped(&levels(1.7), |value, _| value / 10.0);
    let [zeros, gaps] = [0.0, f64::NAN].map(|low| mapped(&levels, |value, _| if value < 0.5 { low } else { value }));
    let found = case(&gaps, 1).run();
    assert_eq!(found.table(), case(&zeros, 1).run().table());
    found.assert_warns(NoticeKind::MissingValues, &["below a cut-off"]);
    let has_gaps = |case: Case| case.run().table().values.values().iter().any(|value| value.is_nan());
    assert!(has_gaps(case(&gaps, 1).set(Role::A, "missing-value", "NA")));
    let mut lost = mapped(&levels, |value, _| value + 0.5);
    lost.iter_mut().step_by(3).for_each(|row| row[1] = f64::NAN);
    assert!(has_gaps(case(&lost, 1)));
}
