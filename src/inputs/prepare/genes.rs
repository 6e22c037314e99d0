//! Which of a file's names stand for one gene, and what else each gene is called.

use std::collections::BTreeMap;

use crate::data::Names;
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind};
use crate::orthology::{NameIndex, symbol_column};
use crate::read::Result;
use crate::read::content::{NameColumn, Terms};
use crate::read::header::has_word;
use crate::read::interner::Interner;
use crate::read::report::{Report, examples, quoted};
use crate::read::table::find_column;
use crate::settings::FileOptions;

/// What a map says of one of the file's names.
#[derive(Clone, Default)]
struct Known<'a> {
    genes: Vec<&'a str>,
    symbols: Vec<&'a str>,
    aliases: Vec<&'a str>,
}

pub struct Genes<'a> {
    names: &'a Interner,
    /// The names of each gene. Both they and the genes are in alphabetical order.
    pub members: Vec<Vec<u32>>,
    /// For each name; empty without a map.
    known: Vec<Known<'a>>,
}

fn alphabetical(names: &Interner) -> Vec<u32> {
    let mut order: Vec<_> = (0..names.len() as u32).collect();
    order.arrange_by_key(|&name| names.name(name));
    order
}

impl<'a> Genes<'a> {
    /// Each name is a gene.
    pub fn new(names: &'a Interner) -> Self {
        Self { names, members: alphabetical(names).into_iter().map(|name| vec![name]).collect(), known: Vec::new() }
    }

    /// Each name is a gene, and also answers to its symbols or identifiers in the other columns. Symbols are shown.
    pub fn with_second_names(names: &'a Interner, columns: &'a [NameColumn]) -> Self {
        let symbols =
            Some(symbol_column(columns.iter().map(|column| column.names.iter()))).filter(|&column| column > 0);
        Self { known: look_up(names, columns, [0, 0], symbols), ..Self::new(names) }
    }

    /// Each name is a gene. Where annotations know more of them by an accession than by their symbol, as a GAF does
    /// those of a protein network, the symbols are shown.
    pub fn with_symbols_of(names: &'a Interner, terms: &'a Terms) -> Self {
        let mut known = vec![Known::default(); names.len()];
        for &(gene, alias) in &terms.gene_aliases {
            let alias = Some(terms.aliases.name(alias)).filter(|alias| terms.genes.find(alias).is_none());
            if let Some(name) = alias.and_then(|alias| names.find(alias)) {
                known[name as usize].symbols.push(terms.genes.name(gene));
            }
        }
        let by_symbol = names.iter().filter(|name| terms.genes.find(name).is_some()).count();
        let by_accession = known.iter().filter(|known| !known.symbols.is_empty()).count();
        Self { known: if by_accession > by_symbol { known } else { Vec::new() }, ..Self::new(names) }
    }

    /// The column of a map that has most of the `names`. `None` if it has next to none.
    pub fn key_column(names: &Interner, columns: &[NameColumn]) -> Option<usize> {
        let index = NameIndex::new(names.iter());
        let counts = columns.iter().map(|column| index.count_found(column.names.iter()));
        let (key, found) = counts.enumerate().rev().max_by_key(|&(_, found)| found)?;
        (found > 0 && found * 20 >= names.len().min(columns[key].names.len())).then_some(key)
    }

    /// `key` is the map's [`Genes::key_column`]. Finds the column with their genes.
    pub fn from_map(
        names: &'a Interner,
        columns: &'a [NameColumn],
        key: Option<usize>,
        options: &FileOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let Some(key) = key else {
            let offered: Vec<_> = columns
                .iter()
                .filter(|column| column.names.len() > 0)
                .take(4)
                .map(|column| examples(column.names.iter().take(2)))
                .collect();
            return Err(Error::new(
                format!(
                    "The map knows few or none of the network's names, such as {}. It has names such as {}.",
                    examples(names.iter()),
                    offered.join("; ")
                ),
                "Give the map for this species and this sort of name.",
            ));
        };
        let titles: Vec<_> = columns.iter().map(|column| column.title.clone()).collect();
        let gene = options
            .gene_column
            .as_deref()
            .map_or_else(|| Ok(gene_column(columns, key)), |choice| find_column(&titles, choice))?;
        report.guess_among("gene-column", &titles[gene], titles.clone());
        report.info(
            NoticeKind::ColumnsChosen,
            format!("{} has the network's names, and {} their genes.", quoted(&titles[key]), quoted(&titles[gene])),
        );
        let symbols = (0..columns.len())
            .find(|&column| is_titled_symbol(&columns[column]))
            .or_else(|| holds_symbols(&columns[gene]).then_some(gene));
        Ok(Self::mapped(names, columns, [key, gene], symbols.filter(|&column| column != key), report))
    }

    /// Names in column `key` that have the same single entry in column `gene` become one gene.
    pub fn mapped(
        names: &'a Interner,
        columns: &'a [NameColumn],
        [key, gene]: [usize; 2],
        symbols: Option<usize>,
        report: &mut Report,
    ) -> Self {
        let known = look_up(names, columns, [key, gene], symbols);
        let (mut members, mut place_of) = (Vec::<Vec<u32>>::new(), BTreeMap::new());
        for name in alphabetical(names) {
            let place = match known[name as usize].genes[..] {
                [gene] => *place_of.entry(gene).or_insert(members.len()),
                _ => members.len(),
            };
            members.resize_with(members.len().max(place + 1), Vec::new);
            members[place].push(name);
        }
        let with = |is_so: fn(usize) -> bool| known.iter().filter(|known| is_so(known.genes.len())).count();
        let fates = [
            (place_of.len(), "mapped to a gene"),
            (with(|genes| genes == 1) - place_of.len(), "mapped to the same gene as another"),
            (with(|genes| genes > 1), "mapped to several genes, and kept apart"),
            (with(|genes| genes == 0), "without a gene in the map, and kept as they are"),
        ];
        report.account(names.len(), "network name", &fates);
        Self { names, members, known }
    }

    pub fn name(&self, name: u32) -> &'a str {
        self.names.name(name)
    }

    /// The nodes' names and their index. Each node is a gene, and the one of its names that it goes by.
    pub fn nodes(&self, nodes: &[(usize, u32)]) -> (Names, NameIndex) {
        let own = nodes.iter().map(|&(_, name)| self.name(name));
        let (names, mut index) = (Names::new(own.clone().map(str::to_owned).collect()), NameIndex::new(own));
        if self.known.is_empty() {
            return (names, index);
        }
        for (&(gene, _), node) in nodes.iter().zip(0..) {
            for &member in &self.members[gene] {
                let known = &self.known[member as usize];
                // A probe that fits several genes yields to one that fits only its own.
                let rank = if known.genes.len() > 1 { NameIndex::ALIAS } else { NameIndex::GENE };
                index.add(self.name(member), node, 0);
                known.genes.iter().chain(&known.symbols).for_each(|name| index.add(name, node, rank));
                known.aliases.iter().for_each(|name| index.add(name, node, NameIndex::ALIAS));
            }
        }
        let label = |&(_, name): &(usize, u32)| match &self.known[name as usize].symbols[..] {
            [] => self.name(name).to_owned(),
            symbols => symbols[..symbols.len().min(3)].join("/"),
        };
        let labels: Vec<_> = nodes.iter().map(label).collect();
        (if labels.iter().eq(names.iter()) { names } else { names.with_labels(labels) }, index)
    }
}

fn look_up<'a>(
    names: &Interner,
    columns: &'a [NameColumn],
    [key, gene]: [usize; 2],
    symbols: Option<usize>,
) -> Vec<Known<'a>> {
    // Lists in two cells of a row multiply, so only so many of a cell's names count.
    const MOST: usize = 50;
    let matches = NameIndex::new(names.iter()).match_all(&columns[key].names);
    let mut known = vec![Known::default(); names.len()];
    for row in 0..columns[key].rows() {
        for name in columns[key].row(row).iter().filter_map(|&name| matches[name as usize].node()) {
            let known = &mut known[name as usize];
            known.genes.extend(columns[gene].names_in(row).take(MOST));
            known.symbols.extend(symbols.into_iter().flat_map(|column| columns[column].names_in(row).take(MOST)));
            let others =
                (0..columns.len()).filter(|&column| column != key && column != gene && Some(column) != symbols);
            known.aliases.extend(others.flat_map(|column| columns[column].names_in(row).take(MOST)));
        }
    }
    for list in known.iter_mut().flat_map(|known| [&mut known.genes, &mut known.symbols, &mut known.aliases]) {
        list.arrange();
        list.dedup();
    }
    known
}

fn is_titled_gene(column: &NameColumn) -> bool {
    let title = &column.title;
    column.names.len() > 0
        && (has_word(title, &["geneid"])
            || (has_word(title, &["gene"]) && !has_word(title, &["name", "symbol", "synonym"])))
}

fn is_titled_symbol(column: &NameColumn) -> bool {
    let title = &column.title;
    column.names.len() > 0
        && (has_word(title, &["symbol"]) || (has_word(title, &["name"]) && has_word(title, &["gene", "preferred"])))
}

/// Identifiers end in a long number, and symbols do not.
fn holds_symbols(column: &NameColumn) -> bool {
    let is_identifier = |name: &str| name.bytes().filter(u8::is_ascii_digit).count() >= name.len().min(5);
    column.names.iter().filter(|name| is_identifier(name)).count() * 2 < column.names.len()
}

fn gene_column(columns: &[NameColumn], key: usize) -> usize {
    if is_titled_gene(&columns[key]) || is_titled_symbol(&columns[key]) {
        return key;
    }
    let others = || (0..columns.len()).filter(|&column| column != key);
    (others().find(|&column| is_titled_gene(&columns[column])))
        .or_else(|| others().find(|&column| is_titled_symbol(&columns[column])))
        .or_else(|| others().find(|&column| columns[column].names.len() > 0))
        .unwrap_or(key)
}
