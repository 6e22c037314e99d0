//! One species, from its data sets. They may differ in platform, unit and samples, but share their genes' names or a name map.

use std::sync::Arc;

use super::Assembly;
use crate::data::{DataSet, Species};
use crate::inputs::prepare::Prepared;
use crate::notice::{Error, NoticeKind};
use crate::orthology::{FAIR_COVERAGE, LEAST_COVERAGE, PreparedSpecies, namesakes};
use crate::read::Result;
use crate::read::report::{Report, examples};
use crate::settings::{DataSetId, Role, SpeciesId};

impl Assembly<'_> {
    /// `None` if it has no data set yet.
    pub(super) fn species(
        &mut self,
        id: SpeciesId,
        seen: &mut impl FnMut(DataSetId, &Prepared),
    ) -> Result<Option<PreparedSpecies>> {
        let last = self.files.keys().filter_map(|role| role.data_set()).filter(|given| given.species == id).max();
        let mut joined: Option<PreparedSpecies> = None;
        for id in id.data_sets().filter(|&id| Some(id) <= last) {
            let Some(prepared) = self.side(id)? else {
                return if id.place() == 0 { Ok(None) } else { Err(self.missing(id)) };
            };
            seen(id, &prepared);
            let (role, file) = (Role::Network(id), self.files[&Role::Network(id)].description.file.clone());
            joined = Some(match joined {
                Some(earlier) => self.on(role, |_, report| with_data_set(earlier, file, prepared, report))?,
                None => {
                    let Prepared { network, index, dropped } = prepared;
                    let species =
                        Species::new(vec![DataSet::first(file, Arc::new(network))]).expect("its rows are its genes");
                    let (name, called) =
                        (self.names[id.species.index()].clone(), self.called().swap_remove(id.species.index()));
                    PreparedSpecies { name, called, species, index, dropped }
                }
            });
        }
        Ok(joined)
    }
}

fn with_data_set(
    mut joined: PreparedSpecies,
    file: String,
    added: Prepared,
    report: &mut Report,
) -> Result<PreparedSpecies> {
    let (first, known, names) = (&joined.species.data_sets[0].file, &joined.species.genes, added.network.names());
    if added.network.table().is_some() != joined.species.network().table().is_some() {
        let cause = format!("This file and {first} are of one species, but one is a table and the other a link list.");
        return Err(Error::new(cause, "Compare the tables in one run, and the link lists in another."));
    }
    let (mut genes, mut is_taken) = (vec![None; names.len()], vec![false; known.len()]);
    let found = namesakes(names, &joined.index)?;
    // Of two rows that answer to one gene, the one with its very name has the first claim.
    let same = (0..names.len()).map(|row| (row, known.position(names.name(row))));
    for (row, gene) in same.chain(found.iter().map(|genes| genes.first().map(|&gene| gene as usize)).enumerate()) {
        genes[row] = genes[row].or_else(|| gene.filter(|&gene| !std::mem::replace(&mut is_taken[gene], true)));
    }
    let shared = genes.iter().flatten().count();
    let coverage = shared as f64 / names.len().min(known.len()) as f64;
    let words = format!(
        "few of its genes are in {first}. It has {}, and that has {}.",
        examples(names.iter()),
        examples(known.iter())
    );
    let remedy = "Give a name map that joins the two sorts of names. If it is of another species, give it as that.";
    if coverage < LEAST_COVERAGE {
        return Err(
            Error::new(format!("This is a further data set of one species, but {words}"), remedy).mended_by_name_map()
        );
    } else if coverage < FAIR_COVERAGE {
        report.warn(NoticeKind::Coverage, format!("Only {words} {remedy}"));
    }
    report.account(
        names.len(),
        "gene",
        &[(shared, "in an earlier data set of the species"), (names.len() - shared, "new")],
    );
    let mut fresh = known.len()..;
    let genes: Vec<usize> = genes.into_iter().filter_map(|gene| gene.or_else(|| fresh.next())).collect();
    joined.index.absorb(added.index, &genes);
    joined.species.data_sets.push(DataSet { file, network: Arc::new(added.network), genes });
    Ok(PreparedSpecies { species: Species::new(joined.species.data_sets).expect("no gene was taken twice"), ..joined })
}
