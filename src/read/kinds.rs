//! The kinds that a plain table could be, going by its first rows. This is asked only where the user has not said.

use foldhash::HashSet;

use super::format::{link_list, long_table, pair_table, sif, term_table};
use super::header::GROUP_WORDS;
use super::header::has_word;
use super::table::Table;
use crate::settings::Kind::{
    self, Annotation, Expression, Labels, NameMap, Network, SamplePairs, SampleSheet, Similarity,
};

const ORTHOLOGY_WORDS: &[&str] = &["ortholog", "orthologs", "orthologue", "homolog", "homology"];
/// A table with more columns is no list of links with some numbers beside them.
pub const WIDEST_LIST: usize = 20;

/// Whether a species' table has genes by samples, and not links.
pub fn holds_expression(table: &Table) -> bool {
    let numeric = (1..table.width()).filter(|&column| table.is_numeric(column) == Some(true)).count();
    let is_text = |column| table.is_numeric(column) == Some(false);
    let [from, to] = link_list::usual_ends(table);
    let has_titled_ends = has_titled_ends(table) && is_text(from) == is_text(to);
    let names_repeat = distinct(table, from) * 3 < table.sample.len() * 2;
    match numeric {
        0 => false,
        _ if sif::fits(table) => false,
        _ if long_table::fits(table) => true,
        _ if long_table::holds_all_links(table) || (has_titled_ends && table.width() < WIDEST_LIST) => false,
        // Too few samples, which is then refused as such.
        1..=3 => table.has_header && is_text(0) && !(1..table.width()).any(is_text) && !names_repeat,
        _ => !(names_repeat && columns_share_names(table) && table.width() < WIDEST_LIST),
    }
}

/// Every kind that the content leaves possible, the likeliest first.
pub fn kinds_of(table: &Table) -> Vec<Kind> {
    let is_titled = |words| table.titles.iter().take(WIDEST_LIST).any(|title| has_word(title, words));
    let text_columns = (0..table.width()).filter(|&column| table.is_numeric(column) == Some(false)).count();
    let has_two_species = pair_table::has_two_species(table);
    let is_sheet = is_titled(&["sample", "run"]) && is_titled(GROUP_WORDS) && text_columns > 1;
    match (0..table.width().min(WIDEST_LIST)).find(|&column| term_table::holds_terms(table, column)) {
        _ if ["sample_a", "sample_b"].iter().all(|title| table.find(title).is_some()) => vec![SamplePairs],
        None if has_two_species && pair_table::is_biomart(table) => vec![Similarity],
        _ if is_sheet && !long_table::fits(table) => vec![SampleSheet],
        _ if holds_expression(table) => {
            // Numbers beside two names may score a pair, or describe a gene or a sample.
            let could_be_list = table.width() < WIDEST_LIST && table.is_numeric(1) == Some(false);
            let has_evalues = || (2..table.width()).any(|column| pair_table::holds_evalues(table, column));
            match could_be_list && !long_table::fits(table) {
                true if !table.has_header && has_evalues() => vec![Similarity, Expression],
                true => vec![Expression, Similarity, Network, NameMap, SampleSheet],
                false => vec![Expression],
            }
        }
        // Terms may stand beside two columns of names, as in a platform table.
        Some(2..) => vec![Annotation, NameMap],
        Some(_) => vec![Annotation],
        None if sif::fits(table) && table.column(1).any(sif::is_relation) => vec![Network],
        None if is_titled(ORTHOLOGY_WORDS) => vec![Similarity],
        None => {
            let likeliest = match () {
                () if has_titled_ends(table) || is_titled(&["node", "weight", "interactor"]) || sif::fits(table) => {
                    Network
                }
                () if is_titled(&["human", "mouse", "species", "identity"]) && !pair_table::maps_names(table) => {
                    Similarity
                }
                () if columns_share_names(table) || long_table::holds_all_links(table) => Network,
                () if pair_table::maps_names(table) => NameMap,
                () if term_table::term_column(table).is_some() => Annotation,
                () if sorts_into_groups(table) => SampleSheet,
                () => Similarity,
            };
            let others = lists(table).into_iter().filter(|&kind| kind != likeliest);
            [likeliest].into_iter().chain(others).collect()
        }
    }
}

/// What columns of names can be. Only the other files could tell these apart.
fn lists(table: &Table) -> Vec<Kind> {
    if table.width() == 3 && table.has_fractions(2) {
        return vec![Similarity, Network];
    }
    let mut kinds = vec![Similarity, Network, NameMap, Annotation];
    // A sample or a cell has one row.
    if (0..table.width().min(WIDEST_LIST)).any(|column| distinct(table, column) == table.sample.len()) {
        kinds.extend([SampleSheet, Labels]);
    }
    kinds.extend((table.width() <= 3).then_some(SamplePairs));
    kinds
}

fn distinct(table: &Table, column: usize) -> usize {
    table.column(column).collect::<HashSet<_>>().len()
}

fn has_titled_ends(table: &Table) -> bool {
    link_list::titled_ends(table).is_some()
        || link_list::usual_ends(table).iter().all(|&end| has_word(&table.titles[end], &["node"]))
}

fn columns_share_names(table: &Table) -> bool {
    let [from, to] = link_list::usual_ends(table);
    are_links(table.column(from).zip(table.column(to)))
}

/// In a network, many names of one column turn up in the other, in different rows. Two species share few that way.
pub fn are_links<'a>(rows: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> bool {
    let (firsts, seconds): (HashSet<_>, HashSet<_>) = rows.clone().unzip();
    let (froms, tos): (HashSet<_>, HashSet<_>) = rows.filter(|(from, to)| from != to && !from.is_empty()).unzip();
    froms.intersection(&tos).count() * 5 > firsts.len().min(seconds.len())
}

fn sorts_into_groups(table: &Table) -> bool {
    let rows = table.sample.len();
    distinct(table, 0) == rows && distinct(table, 1) * 2 <= rows && table.column(1).all(|group| !group.is_empty())
}
