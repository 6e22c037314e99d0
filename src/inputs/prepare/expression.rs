//! An expression table with one usable profile for each gene, on a log scale.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::genes::Genes;
use super::samples::Samples;
use super::scale::Scaling;
use super::{Oriented, Prepared};
use crate::data::{Expression, Measurements, Network, Omission, Replicate};
use crate::kernel::Matrix;
use crate::notice::{Error, NoticeKind, counted};
use crate::orthology::DroppedGenes;
use crate::read::Result;
use crate::read::limits::FEWEST_SAMPLES;
use crate::read::report::{Report, examples};
use crate::settings::{FileOptions, Merge, Scale};

const LEAST_COUNT: f64 = 10.0;

#[derive(Clone, Copy)]
enum Fault {
    FewValues,
    FewCounts,
    Constant,
}

impl Fault {
    fn omission(self) -> Omission {
        match self {
            Self::FewValues => Omission::FewValues,
            Self::FewCounts => Omission::FewCounts,
            Self::Constant => Omission::Constant,
        }
    }
}

/// One gene on the log scale.
struct Profile {
    samples: Vec<f32>,
    /// Empty where no sample averages several.
    replicates: Vec<f32>,
}

struct Rules {
    samples: Samples,
    scaling: Scaling,
    merge: Merge,
    least_count: Option<f64>,
    least_values: usize,
}

pub fn prepare(
    table: &Oriented,
    genes: &Genes,
    samples: Samples,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Prepared> {
    let mut raw = Cow::Borrowed(&*table.values);
    let rules = Rules::new(table, &mut raw, samples, options, report)?;
    let mut rows_of = vec![Vec::new(); genes.members.iter().map(Vec::len).sum()];
    table.rows.iter().enumerate().for_each(|(row, &name)| rows_of[name as usize].push(row));
    let width = rules.samples.groups.len();
    let (mut values, mut nodes, mut merged) = (Vec::with_capacity(genes.members.len() * width), Vec::new(), 0);
    let mut replicate_values = Vec::new();
    let mut faults: [Vec<&str>; 3] = Default::default();
    let mut dropped = Vec::new();
    for (gene, members) in genes.members.iter().enumerate() {
        let rows: Vec<_> = members.iter().flat_map(|&name| rows_of[name as usize].iter().copied()).collect();
        match rules.profile(&raw, &rows) {
            Ok((leader, profile)) => {
                values.extend(profile.samples);
                replicate_values.extend(profile.replicates);
                nodes.push((gene, table.rows[leader]));
                merged += rows.len() - 1;
            }
            Err(fault) => {
                faults[fault as usize].extend(rows.iter().map(|&row| genes.name(table.rows[row])));
                dropped.push(((gene, members[0]), fault.omission()));
            }
        }
    }
    rules.account(table, nodes.len(), merged, &faults, report);
    if nodes.len() < 2 {
        let account = report.notices.last().map_or("", |notice| &notice.text);
        if let Some(least) = options.min_count.filter(|_| !faults[Fault::FewCounts as usize].is_empty()) {
            let cause = format!("The least total count of {least} leaves fewer than two genes. {account}");
            return Err(Error::new(cause, "Lower it, or remove it."));
        }
        return Err(Error::new(
            format!("Fewer than two genes are usable. {account}"),
            "Check the table's values and its orientation.",
        ));
    }
    let missing = values.iter().filter(|value| value.is_nan()).count();
    if missing > 0 {
        report.info(
            NoticeKind::MissingValues,
            format!("Missing, and not taken as zero: {} of the genes that are kept.", counted(missing, "value")),
        );
    }
    let (unusable, reasons): (Vec<_>, _) = dropped.into_iter().unzip();
    let dropped = DroppedGenes { index: genes.nodes(&unusable).1, reasons };
    let (names, index) = genes.nodes(&nodes);
    let replicates = rules.replicates(table);
    let replicate_values =
        (replicates.len() > width).then(|| Matrix::from_values(nodes.len(), replicates.len(), replicate_values));
    let measurements = Measurements { scale: rules.scaling.scale, replicates, values: replicate_values };
    let samples = rules.samples.groups.into_iter().map(|group| group.0).collect();
    let values = Matrix::from_values(nodes.len(), width, values);
    Ok(Prepared {
        network: Network::Expression(Expression { genes: names, samples, values, measurements }),
        index,
        dropped,
    })
}

impl Rules {
    fn new(
        table: &Oriented,
        raw: &mut Cow<Matrix>,
        samples: Samples,
        options: &FileOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let of_pools = table.pooling.map(|pooling| if pooling.are_sums { Scale::Counts } else { Scale::Log });
        let scaling = Scaling::new(
            raw,
            &samples.columns,
            &FileOptions { scale: options.scale.or(of_pools), ..options.clone() },
            report,
        )?;
        let are_counts = scaling.scale == Scale::Counts;
        let merge = options.merge.unwrap_or(if are_counts { Merge::Sum } else { Merge::Highest });
        let least_count = options.min_count.or(are_counts.then_some(LEAST_COUNT));
        if let Some(least) = least_count {
            report.guess("min-count", least);
        }
        let least_values = FEWEST_SAMPLES.max(samples.groups.len().div_ceil(3));
        Ok(Self { samples, scaling, merge, least_count, least_values })
    }

    fn replicates(&self, table: &Oriented) -> Vec<Replicate> {
        let mut sample_of = vec![0; self.samples.columns.len()];
        for (sample, (_, places)) in self.samples.groups.iter().enumerate() {
            places.iter().for_each(|&place| sample_of[place] = sample);
        }
        let replicate = |(place, &column): (usize, &usize)| Replicate {
            name: table.samples[column].clone(),
            sample: sample_of[place],
            size_factor: self.scaling.factors[place],
            library_size: self.scaling.library_sizes.get(place).copied(),
            cells: table.pooling.and_then(|pooling| pooling.cells_in(column)),
        };
        self.samples.columns.iter().enumerate().map(replicate).collect()
    }

    /// The profile of a gene with these rows, and the row with the highest mean.
    fn profile(&self, values: &Matrix, rows: &[usize]) -> std::result::Result<(usize, Profile), Fault> {
        let raw = |row: usize| self.samples.columns.iter().map(|&column| values[(row, column)]).collect::<Vec<_>>();
        if let [row] = *rows {
            return self.finish(&raw(row)).map(|profile| (row, profile));
        }
        // Rows are merged in an order of their own, so that their order in the file does not matter.
        let mut ranked: Vec<_> =
            rows.iter().map(|&row| (row, raw(row))).map(|(row, raw)| (mean(self.logged(&raw)), row, raw)).collect();
        let by_values = |x: &[f32], y: &[f32]| {
            x.iter().zip(y).map(|(x, y)| x.total_cmp(y)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        ranked.sort_by(|x, y| y.0.max(f32::MIN).total_cmp(&x.0.max(f32::MIN)).then_with(|| by_values(&x.2, &y.2)));
        let column = |sample: usize| ranked.iter().map(move |entry| entry.2[sample]);
        let places = 0..self.samples.columns.len();
        let sums: Vec<_> =
            places.clone().map(|sample| column(sample).fold(f32::NAN, |x, y| self.scaling.sum(x, y))).collect();
        match self.merge {
            Merge::Highest => {
                let mut profiles = ranked.iter().map(|(_, row, raw)| self.finish(raw).map(|profile| (*row, profile)));
                let first = profiles.next().expect("a gene has rows");
                first.or_else(|fault| profiles.flatten().next().ok_or(fault))
            }
            Merge::Sum => self.finish(&sums).map(|profile| (ranked[0].1, profile)),
            Merge::Mean => {
                let means = places.map(|sample| mean(column(sample).map(|value| self.scaling.logged(value, sample))));
                self.check(&sums, means.collect()).map(|profile| (ranked[0].1, profile))
            }
        }
    }

    fn logged<'a>(&'a self, raw: &'a [f32]) -> impl Iterator<Item = f32> + 'a {
        raw.iter().enumerate().map(|(sample, &value)| self.scaling.logged(value, sample))
    }

    fn finish(&self, raw: &[f32]) -> std::result::Result<Profile, Fault> {
        self.check(raw, self.logged(raw).collect())
    }

    /// Averages the replicates of a logged profile, and checks that a correlation can be taken with it.
    fn check(&self, raw: &[f32], mut profile: Vec<f32>) -> std::result::Result<Profile, Fault> {
        let mut replicates = Vec::new();
        if self.samples.groups.len() < profile.len() {
            replicates = profile;
            profile =
                self.samples.groups.iter().map(|group| mean(group.1.iter().map(|&place| replicates[place]))).collect();
        }
        let varies =
            |values: &[f32]| present(values).next().is_some_and(|first| present(values).any(|value| value != first));
        if present(&profile).count() < self.least_values {
            Err(Fault::FewValues)
        } else if self.least_count.is_some_and(|least| present(raw).map(f64::from).sum::<f64>() < least) {
            Err(Fault::FewCounts)
        } else if !varies(&profile) || !varies(raw) {
            Err(Fault::Constant)
        } else {
            Ok(Profile { samples: profile, replicates })
        }
    }

    fn account(&self, table: &Oriented, kept: usize, merged: usize, faults: &[Vec<&str>; 3], report: &mut Report) {
        if merged > 0 {
            report.guess("merge", self.merge);
        }
        let rule = match self.merge {
            Merge::Highest => "left out for another of the same gene with a higher mean",
            Merge::Mean => "averaged with another of the same gene",
            Merge::Sum => "added to another of the same gene",
        };
        let reasons = [
            format!("having fewer than {} values", self.least_values),
            format!("having fewer than {} counts in all", self.least_count.unwrap_or(0.0)),
            "not varying".to_owned(),
        ];
        let told: Vec<_> = faults
            .iter()
            .zip(reasons)
            .map(|(names, why)| (names.len(), format!("left out for {why} ({})", examples(names))))
            .collect();
        let mut fates = vec![(kept, "kept as genes"), (merged, rule)];
        fates.extend(told.iter().map(|(count, fate)| (*count, fate.as_str())));
        report.account(table.rows.len(), table.noun, &fates);
    }
}

fn present(values: &[f32]) -> impl Iterator<Item = f32> {
    values.iter().copied().filter(|value| !value.is_nan())
}

/// Of the values that are present; NaN if there are none.
fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values
        .filter(|value| !value.is_nan())
        .fold((0.0, 0_u32), |(sum, count), value| (sum + f64::from(value), count + 1));
    if count == 0 { f32::NAN } else { (sum / f64::from(count)) as f32 }
}
