//! The sets that moved and the responses, for any number of species.

use super::{Alignment, SpeciesComparison};
use crate::present::export::{Export, Scope};

/// How the genes of a set or a term moved together in one sample: a row of `set_shifts.tsv`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SetShift<'a> {
    /// Its name in its file, or the term's identifier.
    pub set: &'a str,
    /// By its name in the first species that has it.
    pub sample: &'a str,
    /// The species that the fold is of, sorted and joined by `+`. Of two species it is B.
    pub branch: String,
    /// The mean of its genes' folds, less that of all genes.
    pub log2_fold: f64,
    /// The fold in standard errors.
    pub score: f64,
    /// The lowest false discovery rate at which it has moved. There is none without replicates or further studies.
    pub q_value: Option<f64>,
}

/// A gene in one sample over the reference sample: a row of `responses.tsv`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Response<'a> {
    /// The gene of the first species.
    pub gene_a: &'a str,
    /// Its ortholog.
    pub gene_b: &'a str,
    /// The species of that ortholog.
    pub species_b: &'a str,
    /// By its name in the first species.
    pub sample: &'a str,
    /// In the first species.
    pub log2_response_a: f64,
    /// In the other.
    pub log2_response_b: f64,
    /// `shared`, `only_a`, `only_b`, `opposite` or `unclear`.
    pub pattern: &'static str,
}

impl SpeciesComparison {
    fn scope(&self) -> impl Iterator<Item = Scope<'_>> {
        Scope::of(Export { record: &self.record, names: &self.names }).into_iter()
    }

    /// Each given set and each term of the annotations in each compared sample, the highest score first.
    pub fn set_shifts(&self) -> impl Iterator<Item = SetShift<'_>> {
        self.scope().flat_map(|scope| {
            scope.found.set_shifts.iter().map(move |shift| SetShift {
                set: &scope.found.sets[shift.set].id,
                sample: scope.sample_names(shift.sample)[0],
                branch: scope.branch(shift.branch),
                log2_fold: shift.log2_fold,
                score: shift.score,
                q_value: shift.q_value,
            })
        })
    }

    /// Each gene in each sample but the settings' `reference`. Without that there are none.
    pub fn responses(&self) -> impl Iterator<Item = Response<'_>> {
        self.scope().flat_map(|scope| scope.found.responses.iter().map(move |found| (scope, found))).flat_map(
            |(scope, found)| {
                found.genes.iter().enumerate().filter_map(move |(gene, response)| {
                    let ([gene_a, gene_b], response) = (scope.gene_names(gene, found.other), response.as_ref()?);
                    let [log2_response_a, log2_response_b] = response.log2_folds.map(f64::from);
                    let (species_b, sample) = (scope.species(found.other), scope.sample_names(found.sample)[0]);
                    Some(Response {
                        gene_a,
                        gene_b,
                        species_b,
                        sample,
                        log2_response_a,
                        log2_response_b,
                        pattern: response.pattern.name(),
                    })
                })
            },
        )
    }
}

impl Alignment {
    /// As [`SpeciesComparison::set_shifts`].
    pub fn set_shifts(&self) -> impl Iterator<Item = SetShift<'_>> {
        self.0.set_shifts()
    }

    /// As [`SpeciesComparison::responses`].
    pub fn responses(&self) -> impl Iterator<Item = Response<'_>> {
        self.0.responses()
    }
}
