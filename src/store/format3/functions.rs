//! Annotations and gene sets, to and from their tables.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::thawing::places;
use crate::data::{Annotations, NamedSet, Term};
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::settings::SpeciesId;
use crate::store::archive::damaged;
use crate::store::format2::{AnnotationRow, GeneSetRow, TermRow, Text};

pub fn gene_set_rows(by_species: &[Vec<NamedSet>]) -> impl Iterator<Item = GeneSetRow> {
    let sets = SpeciesId::all().zip(by_species).flat_map(|(id, sets)| sets.iter().map(move |set| (id, set)));
    sets.flat_map(|(id, set)| {
        let genes = set.genes.iter().map(String::as_str).chain(set.genes.is_empty().then_some(""));
        genes.map(move |gene| GeneSetRow {
            species: id.to_string(),
            set: set.name.as_str().into(),
            description: set.description.as_str().into(),
            gene: gene.into(),
        })
    })
}

/// For each of so many species.
pub fn gene_sets(rows: &[GeneSetRow], species: usize) -> Result<Vec<Vec<NamedSet>>, Error> {
    let mut by_species = vec![Vec::new(); species];
    for rows in rows.chunk_by(|x, y| x.species == y.species && x.set == y.set) {
        let sets = rows[0].species.parse().ok().and_then(|id: SpeciesId| by_species.get_mut(id.index()));
        sets.ok_or_else(|| damaged("a gene set is of no species"))?.push(NamedSet {
            name: rows[0].set.0.clone(),
            description: rows[0].description.0.clone(),
            genes: rows.iter().map(|row| row.gene.0.clone()).filter(|gene| !gene.is_empty()).collect(),
        });
    }
    Ok(by_species)
}

pub fn term_rows(Annotations { terms, .. }: &Annotations) -> impl Iterator<Item = TermRow> {
    terms.iter().map(|term| {
        let parents: Vec<&str> = term.parents.iter().map(|&parent| terms[parent as usize].id.as_str()).collect();
        TermRow { term: Text(term.id.clone()), name: Text(term.name.clone()), parents: Text(parents.join(" ")) }
    })
}

pub fn annotation_rows(annotations: &Annotations, species: usize) -> impl Iterator<Item = AnnotationRow> {
    let kinds = [(&annotations.by_species[species], false), (&annotations.refuted[species], true)];
    kinds.into_iter().flat_map(move |(genes, refuted)| {
        let entries = genes.iter().flat_map(|(gene, terms)| terms.iter().map(move |&term| (gene, term as usize)));
        entries.map(move |(gene, term)| AnnotationRow {
            gene: Text(gene.clone()),
            term: Text(annotations.terms[term].id.clone()),
            refuted,
        })
    })
}

pub fn annotations(terms: &[TermRow], by_species: &[Vec<AnnotationRow>]) -> Result<Annotations, Error> {
    let place = places(terms.iter().map(|row| row.term.0.as_str()));
    let term = |TermRow { term, name, parents }: &TermRow| {
        let parents = parents.0.split_whitespace().map(|parent| Ok(place(&parent.into())? as u32));
        Ok(Term { id: term.0.clone(), name: name.0.clone(), parents: parents.collect::<Result<_, Error>>()? })
    };
    let by_gene = |rows: &[AnnotationRow], refuted: bool| {
        let mut genes = BTreeMap::<String, Vec<u32>>::new();
        for row in rows.iter().filter(|row| row.refuted == refuted) {
            genes.entry(row.gene.0.clone()).or_default().push(place(&row.term)? as u32);
        }
        genes.values_mut().for_each(|terms| terms.arrange());
        Ok(Arc::new(genes))
    };
    let of_kind = |refuted| by_species.iter().map(|rows| by_gene(rows, refuted)).collect::<Result<_, Error>>();
    Ok(Annotations {
        terms: terms.iter().map(term).collect::<Result<_, Error>>()?,
        by_species: of_kind(false)?,
        refuted: of_kind(true)?,
    })
}
