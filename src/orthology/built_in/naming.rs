//! Finds the genes of a built-in list in the species' data, under any of their names.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::kernel::Arrange;
use crate::notice::{NoticeKind, counted};
use crate::orthology::matching::{bare, symbols_among};
use crate::orthology::{Match, NameIndex, PreparedSpecies};
use crate::read::Result;
use crate::read::content::{KnownGenes, NameColumn, Pairs};
use crate::read::report::{Report, examples};

/// By what a gene is shown as.
pub type Descriptions = BTreeMap<String, String>;

/// A gene of the data.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    Usable(u32),
    Dropped(u32),
}

/// The rows that a gene of the list was found as, each with the name that found it.
type Found<'a> = Vec<(Row, &'a str)>;

/// The list with each gene named as its species' data name it. Genes that the data give by an identifier get their symbol.
pub fn in_names_of(
    list: &Pairs,
    known: &[KnownGenes],
    species: &mut [PreparedSpecies],
    report: &mut Report,
) -> Result<(Pairs, Descriptions)> {
    let (mut columns, mut descriptions) = (Vec::new(), Descriptions::new());
    for (place, (genes, side)) in known.iter().zip(species).enumerate() {
        let mut found = by_current_names(genes, side);
        let renamed = by_other_symbols(genes, &symbols_of_orthologs(known, place), side, &mut found);
        if !renamed.is_empty() {
            let (count, called) = (counted(renamed.len(), "gene"), &side.called);
            let text = format!("Matched by an old or a newer symbol: {count} of {called} ({}).", examples(renamed));
            report.info(NoticeKind::LooseMatches, text);
        }
        let mut column = NameColumn::new(&list.names[place].title, None);
        for group in &genes.groups {
            let names = group.iter().flat_map(|&gene| match &found[gene as usize][..] {
                [] => vec![genes.symbol(gene as usize)],
                rows => rows.iter().map(|&(row, name)| row.name_in(side).unwrap_or(name)).collect(),
            });
            column.push_row(names)?;
        }
        columns.push(column);
        add_symbols(genes, &found, side);
        descriptions.extend(described(genes, &found, side));
    }
    Ok((Pairs { unit: list.unit, ..Pairs::plain(columns) }, descriptions))
}

impl Row {
    fn of(usable: Match, dropped: Match) -> Option<Self> {
        usable.node().map(Self::Usable).or(dropped.node().map(Self::Dropped))
    }

    fn name_in(self, side: &PreparedSpecies) -> Option<&str> {
        if let Self::Usable(node) = self { Some(side.species.genes.name(node as usize)) } else { None }
    }
}

/// By its identifiers, or else by its symbol.
fn by_current_names<'a>(genes: &'a KnownGenes, side: &PreparedSpecies) -> Vec<Found<'a>> {
    let mut found = vec![Found::new(); genes.count()];
    for column in [&genes.identifiers, &genes.symbols] {
        let [usable, dropped] = [&side.index, &side.dropped.index].map(|index| index.match_all(&column.names));
        for (gene, found) in found.iter_mut().enumerate().filter(|(_, found)| found.is_empty()) {
            let row =
                |&name: &u32| Some((Row::of(usable[name as usize], dropped[name as usize])?, column.names.name(name)));
            found.extend(column.row(gene).iter().filter_map(row));
            found.dedup_by_key(|(row, _)| *row);
        }
    }
    found
}

/// For each gene of one species, the symbols of its one-to-one orthologs. A gene that was named or renamed after the
/// library was made has most often been given one of these, as mouse `G6pc` became `G6pc1`. That holds only
/// between species that name most orthologs alike: yeast `DAD1` has nothing to do with the human one.
fn symbols_of_orthologs(known: &[KnownGenes], own: usize) -> Vec<Vec<&str>> {
    let mut symbols = vec![Vec::new(); known[own].count()];
    for other in known {
        let one_to_one = known[own].groups.iter().zip(&other.groups).filter_map(|two| match (&two.0[..], &two.1[..]) {
            (&[gene], &[ortholog]) => Some((gene as usize, other.symbol(ortholog as usize))),
            _ => None,
        });
        let pairs: Vec<(usize, &str)> = one_to_one.collect();
        let alike = pairs.iter().filter(|(gene, symbol)| known[own].symbol(*gene).eq_ignore_ascii_case(symbol)).count();
        if 2 * alike > pairs.len() {
            pairs.into_iter().for_each(|(gene, symbol)| symbols[gene].push(symbol));
        }
    }
    symbols
}

/// Finds the genes that are still missing by their old symbols, or else by their orthologs', where that joins no two
/// genes: the row must be no other gene's, and the only one that fits. Tells of each as "G6PC for G6PC1".
fn by_other_symbols<'a>(
    genes: &'a KnownGenes,
    of_orthologs: &[Vec<&'a str>],
    side: &PreparedSpecies,
    found: &mut [Found<'a>],
) -> Vec<String> {
    let taken: HashSet<Row> = found.iter().flatten().map(|&(row, _)| row).collect();
    let free_row = |name: &'a str, is_close_enough: fn(&Match) -> bool| {
        let [usable, dropped] = [&side.index, &side.dropped.index]
            .map(|index| Some(index.find(name)).filter(is_close_enough).unwrap_or(Match::None));
        Row::of(usable, dropped).filter(|row| !taken.contains(row)).zip(Some(name))
    };
    let mut claims = HashMap::<Row, Vec<(usize, &str)>>::default();
    for gene in (0..found.len()).filter(|&gene| found[gene].is_empty()) {
        let old =
            genes.old_symbols.names_in(gene).filter_map(|name| free_row(name, |how| matches!(how, Match::Exact(_))));
        let mut rows: Found = old.collect();
        if rows.is_empty() {
            let is_close_enough = |how: &Match| matches!(how, Match::Exact(_) | Match::WithoutCase(_));
            rows.extend(of_orthologs[gene].iter().filter_map(|name| free_row(name, is_close_enough)));
        }
        rows.dedup_by_key(|(row, _)| *row);
        if let [(row, name)] = rows[..] {
            claims.entry(row).or_default().push((gene, name));
        }
    }
    let mut told = Vec::new();
    for (row, claims) in claims {
        if let [(gene, name)] = claims[..] {
            found[gene].push((row, name));
            told.extend(row.name_in(side).map(|name| format!("{name} for {}", genes.symbol(gene))));
        }
    }
    told.arrange();
    told
}

/// Each usable gene of the data that was found, with its place in the list.
fn nodes(found: &[Found<'_>]) -> impl Iterator<Item = (usize, usize)> {
    let rows = found.iter().enumerate().flat_map(|(gene, rows)| rows.iter().map(move |&(row, _)| (row, gene)));
    rows.filter_map(|(row, gene)| if let Row::Usable(node) = row { Some((node as usize, gene)) } else { None })
}

/// A symbol that the data or a name map give stays. Other files then find the gene by its symbol too.
fn add_symbols(genes: &KnownGenes, found: &[Found<'_>], side: &mut PreparedSpecies) {
    let (names, mut symbols) = (&side.species.genes, BTreeMap::new());
    let is_symbol = |name: &str| symbols_among([name].into_iter()) == 1;
    for (node, gene) in nodes(found) {
        let (label, symbol) = (names.label(node), genes.symbol(gene));
        let is_identifier = !is_symbol(label) || genes.identifiers.names_in(gene).any(|known| known == bare(label));
        if label == names.name(node) && is_identifier && is_symbol(symbol) && symbol != label {
            symbols.entry(node).or_insert(symbol);
            side.index.add(symbol, node as u32, NameIndex::GENE);
        }
    }
    side.species.relabel(&symbols);
}

fn described(genes: &KnownGenes, found: &[Found<'_>], side: &PreparedSpecies) -> Vec<(String, String)> {
    let entry = |(node, gene): (usize, usize)| {
        let (label, symbol, description) =
            (side.species.genes.label(node), genes.symbol(gene), &genes.descriptions[gene]);
        let text = if label == symbol { description.clone() } else { format!("{description} ({symbol})") };
        (!description.is_empty()).then(|| (label.to_owned(), text))
    };
    nodes(found).filter_map(entry).collect()
}
