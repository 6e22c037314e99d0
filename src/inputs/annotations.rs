//! Joins the genes of annotation files to the networks.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::data::{Annotations, NamedSet, Term};
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind, counted};
use crate::orthology::{Match, PreparedSpecies};
use crate::read::Result;
use crate::read::content::{Ontology, Terms};
use crate::read::report::{Report, examples};

/// For each node's name, some terms as numbers in their file.
type TermsOfNodes = BTreeMap<String, BTreeSet<u32>>;

/// An annotation file, joined to one species.
pub(super) struct Matched<'a> {
    file: &'a Terms,
    asserted: TermsOfNodes,
    refuted: TermsOfNodes,
}

/// Each term is taken as what the ontology has in its place today, so an obsolete one without a successor is dropped.
pub(super) fn annotations(sides: &[Option<Matched>], ontology: Option<&Ontology>) -> Annotations {
    let none = Ontology::default();
    let ontology = ontology.unwrap_or(&none);
    let parents = |id: &str| ontology.parents.get(id).into_iter().flatten().flat_map(|parent| ontology.current(parent));
    let mut names_in_files = BTreeMap::<&str, Option<&String>>::new();
    for Matched { file, asserted, refuted } in sides.iter().flatten() {
        for &term in asserted.values().chain(refuted.values()).flatten().collect::<BTreeSet<_>>() {
            let written = file.terms.name(term);
            for id in ontology.current(written) {
                let name = names_in_files.entry(id).or_default();
                *name = name.or(file.term_names.get(&term).filter(|_| id == written));
            }
        }
    }
    let (mut ids, mut waiting) = (BTreeSet::new(), names_in_files.keys().copied().collect::<Vec<_>>());
    while let Some(id) = waiting.pop() {
        if ids.insert(id) {
            waiting.extend(parents(id));
        }
    }
    let ids: Vec<&str> = ids.into_iter().collect();
    let place = |id: &str| ids.partition_point(|&own| own < id) as u32;
    let term = |&id: &&str| {
        let name = ontology.names.get(id).or_else(|| *names_in_files.get(id)?);
        let parents = parents(id).map(place).collect();
        Term { id: id.to_owned(), name: name.map_or(id, String::as_str).to_owned(), parents }
    };
    let renumbered = |file: &Terms, nodes: &TermsOfNodes| -> BTreeMap<String, Vec<u32>> {
        let places = |terms: &BTreeSet<u32>| {
            let current = terms.iter().flat_map(|&term| ontology.current(file.terms.name(term)));
            Vec::from_iter(current.map(place).collect::<BTreeSet<_>>())
        };
        nodes.iter().map(|(node, terms)| (node.clone(), places(terms))).filter(|(_, terms)| !terms.is_empty()).collect()
    };
    let of_side = |side: &Option<Matched>| {
        side.as_ref()
            .map(|own| (Arc::new(renumbered(own.file, &own.asserted)), Arc::new(renumbered(own.file, &own.refuted))))
            .unwrap_or_default()
    };
    let (by_species, refuted) = sides.iter().map(of_side).unzip();
    Annotations { terms: ids.iter().map(term).collect(), by_species, refuted }
}

/// Each term of the file as a set, by name. One of which no gene is in the network is kept, and is empty.
pub(super) fn named_sets(Matched { file, asserted, .. }: Matched) -> Vec<NamedSet> {
    let empty_set = |(name, term): (&str, u32)| NamedSet {
        name: name.to_owned(),
        description: file.term_names.get(&term).cloned().unwrap_or_default(),
        genes: Vec::new(),
    };
    let mut sets: Vec<NamedSet> = file.terms.iter().zip(0..).map(empty_set).collect();
    for (gene, terms) in asserted {
        terms.into_iter().for_each(|term| sets[term as usize].genes.push(gene.clone()));
    }
    sets.arrange_by(|x, y| x.name.cmp(&y.name));
    sets
}

/// Finds each gene of the file in the network: by its name, or else by other names that all point to one free node.
pub(super) fn match_terms<'a>(file: &'a Terms, side: &PreparedSpecies, report: &mut Report) -> Result<Matched<'a>> {
    let matches = side.index.match_all(&file.genes);
    let mut node_of: Vec<_> = matches.iter().map(|found| found.node()).collect();
    let (aliases, taken) =
        (side.index.match_all(&file.aliases), node_of.iter().flatten().copied().collect::<BTreeSet<_>>());
    for own in file.gene_aliases.chunk_by(|x, y| x.0 == y.0) {
        let nodes: BTreeSet<_> = own
            .iter()
            .filter_map(|entry| aliases[entry.1 as usize].node())
            .filter(|node| !taken.contains(node))
            .collect();
        let node = &mut node_of[own[0].0 as usize];
        *node = node.or(nodes.first().copied().filter(|_| nodes.len() == 1));
    }
    let names = &side.species.genes;
    let matched = node_of.iter().flatten().count();
    if matched == 0 {
        return Err(Error::new(
            format!(
                "No annotated gene is in the network. The annotations have {}, and the network has {}.",
                examples(file.genes.iter()),
                examples(names.iter())
            ),
            "Check the species and the columns, or give a name map that joins the two sorts of names.",
        )
        .of_mismatch()
        .mended_by_name_map());
    }
    report.account(node_of.len(), "gene", &[(matched, "in the network"), (node_of.len() - matched, "not in it")]);
    if matches.iter().filter(|found| matches!(found, Match::WithoutCase(_))).count() * 2 > matched {
        report.warn(
            NoticeKind::LooseMatches,
            "Most genes match only without letter case. Check that these annotations are for this species.",
        );
    }
    let [asserted, refuted] = [&file.entries, &file.refuted].map(|entries| {
        let mut nodes = TermsOfNodes::new();
        for own in entries.chunk_by(|x, y| x.0 == y.0) {
            if let Some(node) = node_of[own[0].0 as usize] {
                nodes.entry(names.name(node as usize).to_owned()).or_default().extend(own.iter().map(|entry| entry.1));
            }
        }
        nodes
    });
    report.info(
        NoticeKind::Coverage,
        format!("The annotations cover {} of the network.", counted(asserted.len(), "gene")),
    );
    Ok(Matched { file, asserted, refuted })
}
