//! An expression table with one profile for each gene, on a log scale.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::genes::Genes;
use super::samples::Samples;
use super::scale::Scaling;
use super::{Oriented, Prepared};
use crate::data::{Expression, Measurements, Network, Omission, Replicate};
use crate::kernel::{Arrange, Matrix};
use crate::notice::{Error, NoticeKind, counted};
use crate::orthology::DroppedGenes;
use crate::read::Result;
use crate::read::report::{Report, examples};
use crate::settings::{FileOptions, Merge, Scale};

const LEAST_COUNT: f64 = 10.0;

/// Why a gene can have no links.
const OMISSIONS: [Omission; 3] = [Omission::FewValues, Omission::FewCounts, Omission::Constant];

/// One gene on the log scale.
struct Profile {
    samples: Vec<f32>,
    /// Empty where no sample averages several.
    replicates: Vec<f32>,
    omission: Option<Omission>,
    /// Whether it is not even compared: it has no value, or fewer counts than the user asks for.
    is_dropped: bool,
}

struct Rules {
    samples: Samples,
    scaling: Scaling,
    merge: Merge,
    least_count: Option<f64>,
    is_least_count_chosen: bool,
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
    let (mut omissions, mut dropped) = (Vec::new(), Vec::new());
    // By whether they are dropped, and by their omission.
    let mut unlinked: [[Vec<&str>; 3]; 2] = Default::default();
    for (gene, members) in genes.members.iter().enumerate() {
        let rows: Vec<_> = members.iter().flat_map(|&name| rows_of[name as usize].iter().copied()).collect();
        let (leader, mut profile) = rules.profile(&raw, &rows);
        if let Some(kind) = OMISSIONS.iter().position(|&kind| Some(kind) == profile.omission) {
            if profile.is_dropped || rules.has_links() {
                unlinked[usize::from(profile.is_dropped)][kind]
                    .extend(rows.iter().map(|&row| genes.name(table.rows[row])));
            }
            if profile.is_dropped {
                dropped.push(((gene, members[0]), OMISSIONS[kind]));
                continue;
            }
        }
        if !rules.has_links() {
            profile.omission = Some(Omission::FewValues);
        }
        merged += if profile.omission.is_none() || !rules.has_links() { rows.len() - 1 } else { 0 };
        values.extend(profile.samples);
        replicate_values.extend(profile.replicates);
        omissions.push(profile.omission);
        nodes.push((gene, table.rows[leader]));
    }
    let usable = omissions.iter().filter(|omission| omission.is_none() || !rules.has_links()).count();
    rules.account(table, usable, merged, &unlinked, report);
    if usable < 2 {
        let account = report.notices.last().map_or("", |notice| &notice.text);
        if let Some(least) = options.min_count.filter(|_| dropped.iter().any(|gene| gene.1 == Omission::FewCounts)) {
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
        network: Network::Expression(Expression {
            genes: names,
            samples,
            values,
            measurements,
            omissions,
            sources: Vec::new(),
        }),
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
        let least_values = Expression::FEWEST_SAMPLES_FOR_LINKS.max(samples.groups.len().div_ceil(3));
        Ok(Self {
            samples,
            scaling,
            merge,
            least_count,
            is_least_count_chosen: options.min_count.is_some(),
            least_values,
        })
    }

    fn has_links(&self) -> bool {
        self.samples.groups.len() >= Expression::FEWEST_SAMPLES_FOR_LINKS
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
    fn profile(&self, values: &Matrix, rows: &[usize]) -> (usize, Profile) {
        let raw = |row: usize| self.samples.columns.iter().map(|&column| values[(row, column)]).collect::<Vec<_>>();
        if let [row] = *rows {
            return (row, self.finish(&raw(row)));
        }
        // Rows are merged in an order of their own, so that their order in the file does not matter.
        let mut ranked: Vec<_> =
            rows.iter().map(|&row| (row, raw(row))).map(|(row, raw)| (mean(self.logged(&raw)), row, raw)).collect();
        let by_values = |x: &[f32], y: &[f32]| {
            x.iter().zip(y).map(|(x, y)| x.total_cmp(y)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        ranked.arrange_by(|x, y| y.0.max(f32::MIN).total_cmp(&x.0.max(f32::MIN)).then_with(|| by_values(&x.2, &y.2)));
        let column = |sample: usize| ranked.iter().map(move |entry| entry.2[sample]);
        let places = 0..self.samples.columns.len();
        let sums: Vec<_> =
            places.clone().map(|sample| column(sample).fold(f32::NAN, |x, y| self.scaling.sum(x, y))).collect();
        match self.merge {
            Merge::Highest => {
                let profiles = || ranked.iter().map(|(_, row, raw)| (*row, self.finish(raw)));
                profiles()
                    .find(|(_, profile)| profile.omission.is_none())
                    .or_else(|| profiles().next())
                    .expect("a gene has rows")
            }
            Merge::Sum => (ranked[0].1, self.finish(&sums)),
            Merge::Mean => {
                let means = places.map(|sample| mean(column(sample).map(|value| self.scaling.logged(value, sample))));
                (ranked[0].1, self.check(&sums, means.collect()))
            }
        }
    }

    fn logged<'a>(&'a self, raw: &'a [f32]) -> impl Iterator<Item = f32> + 'a {
        raw.iter().enumerate().map(|(sample, &value)| self.scaling.logged(value, sample))
    }

    fn finish(&self, raw: &[f32]) -> Profile {
        self.check(raw, self.logged(raw).collect())
    }

    /// Averages the replicates of a logged profile, and checks whether a correlation can be taken with it.
    fn check(&self, raw: &[f32], mut profile: Vec<f32>) -> Profile {
        let mut replicates = Vec::new();
        if self.samples.groups.len() < profile.len() {
            replicates = profile;
            profile =
                self.samples.groups.iter().map(|group| mean(group.1.iter().map(|&place| replicates[place]))).collect();
        }
        let varies =
            |values: &[f32]| present(values).next().is_some_and(|first| present(values).any(|value| value != first));
        let has_few_counts = self.least_count.is_some_and(|least| present(raw).map(f64::from).sum::<f64>() < least);
        let (values, is_unwanted) = (present(&profile).count(), has_few_counts && self.is_least_count_chosen);
        let omission = match () {
            () if values < self.least_values && !is_unwanted => Some(Omission::FewValues),
            () if has_few_counts => Some(Omission::FewCounts),
            () => (!varies(&profile) || !varies(raw)).then_some(Omission::Constant),
        };
        Profile { samples: profile, replicates, omission, is_dropped: values == 0 || is_unwanted }
    }

    fn account(
        &self,
        table: &Oriented,
        kept: usize,
        merged: usize,
        unlinked: &[[Vec<&str>; 3]; 2],
        report: &mut Report,
    ) {
        if merged > 0 {
            report.guess("merge", self.merge);
        }
        let rule = match self.merge {
            Merge::Highest => "left out for another of the same gene with a higher mean",
            Merge::Mean => "averaged with another of the same gene",
            Merge::Sum => "added to another of the same gene",
        };
        let few_counts = format!("having fewer than {} counts in all", self.least_count.unwrap_or(0.0));
        let fates = [
            format!("kept out of the alignment for having fewer than {} values", self.least_values),
            format!("kept out of the alignment for {few_counts}"),
            "kept out of the alignment for not varying".to_owned(),
            "left out for having no values".to_owned(),
            format!("left out for {few_counts}"),
        ];
        let told: Vec<_> = unlinked
            .iter()
            .flatten()
            .zip(fates)
            .map(|(names, fate)| (names.len(), format!("{fate} ({})", examples(names))))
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
