//! Takes the genes that have the same name or symbol as orthologs, by the rules for the names in a list.

use super::account::summary;
use super::{Listed, NameIndex, PreparedSpecies};
use crate::data::{ListColumn, Names, Orthology};
use crate::notice::{Error, Notice, NoticeKind, counted};
use crate::read::Result;
use crate::read::interner::Interner;
use crate::read::report::examples;

/// For each of `names`, the nodes that answer to it, and then to its symbol.
pub fn namesakes(names: &Names, index: &NameIndex) -> Result<Vec<Vec<u32>>> {
    let mut spellings = Interner::default();
    let numbers =
        (0..names.len()).map(|gene| Ok([spellings.number(names.name(gene))?, spellings.number(names.label(gene))?]));
    let numbers: Vec<[u32; 2]> = numbers.collect::<Result<_>>()?;
    let matches = index.match_all(&spellings);
    let nodes = |numbers: [u32; 2]| {
        let mut nodes: Vec<u32> = numbers.iter().filter_map(|&spelling| matches[spelling as usize].node()).collect();
        nodes.dedup();
        nodes
    };
    Ok(numbers.into_iter().map(nodes).collect())
}

/// Each gene that is in no earlier row gets one, with its namesakes in the later species.
pub fn by_equal_names(all: &[PreparedSpecies], notices: &mut Vec<Notice>) -> Result<Listed> {
    let mut columns: Vec<_> = all.iter().map(|side| ListColumn::of_genes(side.species.genes.iter())).collect();
    let mut is_listed: Vec<_> = all.iter().map(|side| vec![false; side.species.genes.len()]).collect();
    for (first, side) in all.iter().enumerate() {
        let later = all[first + 1..].iter().map(|other| namesakes(&side.species.genes, &other.index));
        let later: Vec<_> = later.collect::<Result<_>>()?;
        for gene in (0..side.species.genes.len()).filter(|&gene| later.iter().any(|found| !found[gene].is_empty())) {
            if is_listed[first][gene] {
                continue;
            }
            let row = (0..first)
                .map(|_| Vec::new())
                .chain([vec![gene as u32]])
                .chain(later.iter().map(|found| found[gene].clone()));
            for ((genes, column), is_listed) in row.zip(&mut columns).zip(&mut is_listed) {
                genes.iter().for_each(|&gene| is_listed[gene as usize] = true);
                column.push_row(genes);
            }
        }
    }
    if let Some(alone) = is_listed.iter().rposition(|genes| !genes.contains(&true)) {
        let [one, other] = [&all[usize::from(alone == 0)], &all[alone]];
        let [x, y] = [one, other].map(|side| examples(side.species.genes.iter()));
        let cause = format!(
            "Equal names are to be paired, but there are none. Network {} has {x}, and network {} has {y}.",
            one.called, other.called
        );
        return Err(
            Error::new(cause, "Give a list of orthologs, or name maps to the genes' symbols.").mended_by_name_map()
        );
    }
    let orthology = Orthology { columns, ..Orthology::default() };
    let summary = summary(&orthology, all);
    let found = counted(summary.listed, if all.len() == 2 { "pair" } else { "orthogroup" });
    let text = format!(
        "Equal names, letter case aside, stand in for orthologs: {found}. Orthologs with other names are missed."
    );
    notices.push(Notice::warning(NoticeKind::EqualNames, text));
    Ok(Listed { orthology, summary })
}
