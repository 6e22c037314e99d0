//! One species, from its data sets. They may differ in platform, unit and samples, but their genes' names
//! must meet: as they are, by a name map, or in the file of orthologs.

use std::sync::Arc;

use super::Assembly;
use crate::data::{DataSet, Species};
use crate::inputs::prepare::Prepared;
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind};
use crate::orthology::{FAIR_COVERAGE, LEAST_COVERAGE, NameIndex, PreparedSpecies, namesakes};
use crate::read::Result;
use crate::read::content::{Content, NameColumn};
use crate::read::report::{Report, examples, quoted};
use crate::settings::{DataSetId, Role, SpeciesId};

impl Assembly<'_> {
    /// `None` if it has no data set yet.
    pub(super) fn species(
        &mut self,
        id: SpeciesId,
        seen: &mut impl FnMut(DataSetId, &Prepared),
    ) -> Result<Option<PreparedSpecies>> {
        let last = self.files.keys().filter_map(|role| role.data_set()).filter(|given| given.species == id).max();
        let list =
            if let Some(Content::Pairs(pairs)) = self.content(Role::Similarity) { &pairs.names[..] } else { &[] };
        let mut joined: Option<PreparedSpecies> = None;
        for id in id.data_sets().filter(|&id| Some(id) <= last) {
            let Some(prepared) = self.side(id)? else {
                return if id.place() == 0 { Ok(None) } else { Err(self.missing(id)) };
            };
            seen(id, &prepared);
            let (role, file) = (Role::Network(id), self.files[&Role::Network(id)].description.file.clone());
            joined = Some(match joined {
                Some(earlier) => self.on(role, |_, report| with_data_set(earlier, file, prepared, list, report))?,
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

/// Two columns of the `list` with different sorts of names for one species: that of the `known` genes, and that of the
/// `added` ones. Columns of two species must never join two data sets of one.
fn both_sorts<'a>(list: &'a [NameColumn], known: &NameIndex, added: &NameIndex) -> Option<[&'a NameColumn; 2]> {
    let titled = || list.iter().filter(|column| column.species.is_some());
    let [in_known, in_added] = [known, added]
        .map(|index| titled().map(|column| (column, index.count_found(column.names.iter()))).collect::<Vec<_>>());
    let pairs = in_known.iter().flat_map(|one| in_added.iter().map(move |other| (one, other)));
    let fitting = pairs.filter(|((one, _), (other, _))| one.species == other.species && one.title != other.title);
    // Symbols also match in another letter case, so another species' column may find nearly as many.
    let best_known = in_known.iter().map(|(_, found)| *found).max()?;
    let ((one, _), (other, _)) = fitting.max_by_key(|((_, one), (_, other))| (*one).min(*other))?;
    in_known.iter().any(|(column, found)| column.species == one.species && *found == best_known).then_some([one, other])
}

/// Adds to what is `found` for each added row the known genes that stand in a row of the list with it. The added
/// genes then also answer to those names.
fn add_through_list(
    [of_known, of_added]: [&NameColumn; 2],
    known: &NameIndex,
    added: &mut NameIndex,
    found: &mut [Vec<u32>],
) {
    let (genes, rows) = (known.match_all(&of_known.names), added.match_all(&of_added.names));
    for line in 0..of_added.rows() {
        // Several names in a cell are copies, and no names of one gene.
        let (&[name], &[other_name]) = (of_known.row(line), of_added.row(line)) else { continue };
        if let Some(row) = rows[other_name as usize].node() {
            found[row as usize].extend(genes[name as usize].node());
            added.add(of_known.names.name(name), row, NameIndex::GENE);
        }
    }
    // The order of the list's rows must have no say.
    found.iter_mut().for_each(|genes| genes.arrange());
}

/// `list` has the columns of the file of orthologs.
fn with_data_set(
    mut joined: PreparedSpecies,
    file: String,
    mut added: Prepared,
    list: &[NameColumn],
    report: &mut Report,
) -> Result<PreparedSpecies> {
    let (first, known, names) = (&joined.species.data_sets[0].file, &joined.species.genes, added.network.names());
    if added.network.table().is_some() != joined.species.network().table().is_some() {
        let cause = format!("This file and {first} are of one species, but one is a table and the other a link list.");
        return Err(Error::new(cause, "Compare the tables in one run, and the link lists in another."));
    }
    let (mut genes, mut is_taken) = (vec![None; names.len()], vec![false; known.len()]);
    let share = |genes: usize| genes as f64 / names.len().min(known.len()) as f64;
    let coverage_of = |found: &[Vec<u32>]| share(found.iter().filter(|genes| !genes.is_empty()).count());
    let mut found = namesakes(names, &joined.index)?;
    if coverage_of(&found) < FAIR_COVERAGE
        && let Some(columns) = both_sorts(list, &joined.index, &added.index)
    {
        add_through_list(columns, &joined.index, &mut added.index, &mut found);
        let [of_known, of_added] = columns.map(|column| quoted(&column.title));
        let text =
            format!("The columns {of_added} and {of_known} of the orthologs join these names to those of {first}.");
        if coverage_of(&found) >= LEAST_COVERAGE {
            report.info(NoticeKind::ColumnsChosen, text);
        }
    }
    // Of two rows that answer to one gene, the one with its very name has the first claim.
    let same = (0..names.len()).map(|row| (row, known.position(names.name(row))));
    for (row, gene) in same.chain(found.iter().map(|genes| genes.first().map(|&gene| gene as usize)).enumerate()) {
        genes[row] = genes[row].or_else(|| gene.filter(|&gene| !std::mem::replace(&mut is_taken[gene], true)));
    }
    let shared = genes.iter().flatten().count();
    let coverage = share(shared);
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
