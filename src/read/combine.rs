//! The files of one run, and the inputs that they give under the settings.

mod equal_names;
mod orthogroups;
mod panel;
mod side;
mod species_tree;

use std::collections::BTreeMap;

use super::annotations::{Matched, annotations, match_terms, named_sets};
use super::content::Content;
use super::matching::{Listed, Purpose, match_pairs};
use super::prepare::Prepared;
use super::report::Report;
use super::slot::{misplaced, with_likelier_kind};
use super::{File, MatchSummary, Original, Result};
use crate::data::{Annotations, Correction, Inputs, LeftOutPair, NamedSet, Network, Side, Similarity};
use crate::notice::{Error, Notice, NoticeKind};
use crate::settings::{FileOptions, Role, Settings, SpeciesId};

pub(super) use equal_names::equal_names;
pub use panel::{PanelSummary, combine_panel, species_in};

/// The files that have been read, each in its role.
pub type Files = BTreeMap<Role, File>;

pub struct Combined {
    pub inputs: Inputs,
    /// `None` if no pairs are listed.
    pub matching: Option<MatchSummary>,
    /// The listed pairs that are not in `inputs`.
    pub left_out: Vec<LeftOutPair>,
    /// Percent identities or other sequence scores of pairs, as their `strength`, if any file has them.
    pub sequence_scores: Option<Similarity>,
    /// `None` without an annotation file.
    pub annotations: Option<Annotations>,
    /// What the user says of the sample map.
    pub corrections: Vec<Correction>,
    pub gene_sets: Vec<NamedSet>,
    pub originals: Vec<Original>,
}

/// Applies the settings to the files and matches their names. The inputs carry the notices of every file.
pub fn combine(files: &Files, settings: &Settings) -> Result<Combined> {
    let mut assembly = Assembly::new(files, settings)?;
    let mut side = |role: Role| {
        let missing = || {
            Error::new(
                format!("Network {} is missing.", role.to_string().to_uppercase()),
                "Give an expression table or a link list.",
            )
        };
        assembly.side(role)?.ok_or_else(missing)
    };
    let (a, b) = (side(Role::A)?, side(Role::B)?);
    assembly.join(a, b)
}

/// Network A by itself, with the notices of its file.
pub fn network_a(files: &Files, settings: &Settings) -> Result<(Network, Vec<Notice>)> {
    let mut assembly = Assembly::new(files, settings)?;
    let missing = || Error::new("No table has been read as network A.", "Give an expression table as network A first.");
    let network = assembly.side(Role::A)?.ok_or_else(missing)?.network;
    let report = assembly.reports.remove(&Role::A).unwrap_or_default();
    Ok((network, [files[&Role::A].description.notices.clone(), report.notices].concat()))
}

/// The work of combining. What it has to say of each file stays, even if a later step fails.
pub(super) struct Assembly<'a> {
    files: &'a Files,
    settings: &'a Settings,
    pub reports: BTreeMap<Role, Report>,
    /// Notices that are about no one file.
    pub notices: Vec<Notice>,
}

impl<'a> Assembly<'a> {
    pub fn new(files: &'a Files, settings: &'a Settings) -> Result<Self> {
        for (&role, File { description, .. }) in files {
            if !role.kinds().contains(&description.kind) {
                let refusal = misplaced(description.kind, &description.format, role.kinds());
                return Err(refusal.refused_in(role).in_file(&description.file));
            }
        }
        Ok(Self { files, settings, reports: BTreeMap::new(), notices: Vec::new() })
    }

    fn content(&self, role: Role) -> Option<&'a Content> {
        self.files.get(&role).map(|file| &file.content)
    }

    /// Does a step on the file in `role`, whose name then goes with the step's notices and its error.
    fn on<T>(&mut self, role: Role, step: impl FnOnce(&FileOptions, &mut Report) -> Result<T>) -> Result<T> {
        let name = &self.files[&role].description.file;
        let mut report = self.reports.remove(&role).unwrap_or_default();
        let outcome = step(&self.settings.reading.of(role), &mut report);
        self.reports.insert(role, report.in_file(name));
        outcome.map_err(|error| with_likelier_kind(error, self.files[&role].resembles).refused_in(role).in_file(name))
    }

    pub fn join(&mut self, a: Prepared, b: Prepared) -> Result<Combined> {
        let sides = [&a, &b];
        self.refuse_strays(&[SpeciesId::A, SpeciesId::B])?;
        let are_same = self.content(Role::A).zip(self.content(Role::B)).is_some_and(|(a, b)| a.is_same_network(b))
            && self.settings.reading.of(Role::A) == self.settings.reading.of(Role::B);
        let listed = match self.listed_pairs(sides) {
            Err(error) if are_same && error.is_mismatch() => {
                let cause = "Networks A and B hold the same data, so the listed pairs do not join them.";
                let refusal = Error::new(cause, "Give the other species' file as one of the two.");
                return Err(refusal.refused_in(Role::B).in_file(&self.files[&Role::B].description.file));
            }
            listed => listed?,
        };
        if are_same {
            self.notices.push(Notice::warning(
                NoticeKind::SuspectNetwork,
                "Networks A and B hold the same data, so a network is aligned with itself.",
            ));
        }
        let corrections = self.corrections(sides, listed.is_some())?;
        let sequence_scores = self.sequence_scores(sides)?;
        let (annotations, gene_sets) = self.functions(sides)?;
        let (similarity, matching, left_out) = match listed {
            Some(Listed { similarity, summary, left_out }) => (similarity, Some(summary), left_out),
            None => (Similarity::new(a.network.size(), b.network.size(), Vec::new()), None, Vec::new()),
        };
        let notices = self.all_notices();
        Ok(Combined {
            inputs: Inputs { a: a.network, b: b.network, similarity, notices },
            matching,
            left_out,
            sequence_scores,
            annotations,
            gene_sets,
            corrections,
            originals: self.files.values().filter_map(|file| file.original.clone()).collect(),
        })
    }

    fn all_notices(&self) -> Vec<Notice> {
        let of_file = |(role, file): (&Role, &'a File)| {
            file.description.notices.iter().chain(self.reports.get(role).into_iter().flat_map(|report| &report.notices))
        };
        self.files.iter().flat_map(of_file).chain(&self.notices).cloned().collect()
    }

    /// The annotations and the gene sets of A and B.
    fn functions(&mut self, [a, b]: [&Prepared; 2]) -> Result<(Option<Annotations>, Vec<NamedSet>)> {
        let annotated =
            [self.terms(Role::Annotations(SpeciesId::A), a)?, self.terms(Role::Annotations(SpeciesId::B), b)?];
        let mut gene_sets = Vec::new();
        for (species, side, network) in [(SpeciesId::A, Side::A, a), (SpeciesId::B, Side::B, b)] {
            gene_sets.extend(
                self.terms(Role::GeneSets(species), network)?.into_iter().flat_map(|sets| named_sets(sets, side)),
            );
        }
        let ontology =
            if let Some(Content::Ontology(terms)) = self.content(Role::TermNames) { Some(terms) } else { None };
        Ok((annotated.iter().any(Option::is_some).then(|| annotations(annotated, ontology)), gene_sets))
    }

    fn listed_pairs(&mut self, sides: [&Prepared; 2]) -> Result<Option<Listed>> {
        let pair_equal_names = self.settings.reading.pair_equal_names;
        let Some(Content::Pairs(pairs)) = self.content(Role::Similarity) else {
            return pair_equal_names.then(|| equal_names::pair(sides, &mut self.notices)).transpose();
        };
        if pair_equal_names {
            self.notices.push(Notice::warning(
                NoticeKind::EqualNames,
                "Equal names are not paired, since a similarity file is given.",
            ));
        }
        self.on(Role::Similarity, |options, report| match_pairs(pairs, sides, Purpose::Alignment, options, report))
            .map(Some)
    }

    fn corrections(&mut self, [a, b]: [&Prepared; 2], has_list: bool) -> Result<Vec<Correction>> {
        let Some(file) = self.files.get(&Role::SamplePairs) else { return Ok(Vec::new()) };
        self.on(Role::SamplePairs, |_, report| match a.network.table().zip(b.network.table()) {
            Some(tables) if has_list => file.reported_corrections(tables.into(), report),
            _ => Err(Error::new(
                "Sample pairs are given, but a sample map takes two expression tables and a list of orthologs.",
                "Give those, or leave the sample pairs out.",
            )),
        })
    }

    fn sequence_scores(&mut self, sides: [&Prepared; 2]) -> Result<Option<Similarity>> {
        let matched = match [Role::SequenceScores, Role::Similarity].map(|role| self.content(role)) {
            [Some(Content::Pairs(pairs)), _] => Some(self.on(Role::SequenceScores, |options, report| {
                match_pairs(pairs, sides, Purpose::SequenceScores, options, report)
            })?),
            // The similarity file has had its say, and need not have usable scores.
            [_, Some(Content::Pairs(pairs))] if !pairs.scores.is_empty() => match_pairs(
                pairs,
                sides,
                Purpose::SequenceScores,
                &self.settings.reading.of(Role::Similarity),
                &mut Report::default(),
            )
            .ok(),
            _ => None,
        };
        Ok(matched.map(|scores| scores.similarity))
    }

    fn terms(&mut self, role: Role, side: &Prepared) -> Result<Option<Matched<'a>>> {
        let Some(Content::Terms(terms)) = self.content(role) else { return Ok(None) };
        self.on(role, |_, report| match_terms(terms, side, report)).map(Some)
    }
}
