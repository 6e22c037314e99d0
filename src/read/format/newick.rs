//! A tree of species in Newick's notation, bare or in a NEXUS file. Only its shape and the names of its tips are kept.

use std::collections::BTreeMap;

use phylo::prelude::{DFS, Newick, RootedMetaTree, RootedTree};
use phylo::tree::PhyloTree;

use crate::notice::{Error, NoticeKind};
use crate::read::Result;
use crate::read::content::NamedTree;
use crate::read::limits::Limit;
use crate::read::report::Report;
use crate::read::text::Text;

const REMEDY: &str = "Give one tree such as ((human,chimpanzee),mouse); with odd names in single quotes.";
const PRUNE: &str = "Give the tree alone, pruned to the species that you compare.";
const BYTES: Limit = Limit { most: 16 << 20, things: "bytes of a tree", remedy: PRUNE };
const NODES: Limit = Limit { most: 200_000, things: "nodes", remedy: PRUNE };

/// A list of links may begin with a bracket too, but has no tree's ending and no brackets within brackets.
pub fn fits(head: &[&str]) -> bool {
    let text = split(&head.concat(), char::is_whitespace).concat();
    let is_one_bracket = text.ends_with(')') && text.matches('(').count() == 1;
    let is_tree = text.ends_with(';') || text.starts_with("((") || text.contains(",(") || is_one_bracket;
    is_nexus(&text) || (text.starts_with('(') && is_tree)
}

fn is_nexus(text: &str) -> bool {
    text.get(..6).is_some_and(|mark| mark.eq_ignore_ascii_case("#nexus"))
}

pub fn refusal() -> Error {
    Error::new("The file is no tree in Newick's notation.", REMEDY)
}

/// The pieces between the separators that stand outside quotes, without comments.
fn split(text: &str, is_separator: fn(char) -> bool) -> Vec<String> {
    let (mut pieces, mut piece, mut is_quoted, mut open_comments) = (Vec::new(), String::new(), false, 0);
    for sign in text.chars() {
        match sign {
            '[' if !is_quoted => open_comments += 1,
            _ if open_comments > 0 => open_comments -= usize::from(sign == ']'),
            _ if !is_quoted && is_separator(sign) => {
                pieces.extend(Some(std::mem::take(&mut piece)).filter(|piece| !piece.trim().is_empty()));
            }
            _ => {
                is_quoted ^= sign == '\'';
                piece.push(sign);
            }
        }
    }
    pieces.extend(Some(piece).filter(|piece| !piece.trim().is_empty()));
    pieces
}

pub fn read(text: &mut Text, report: &mut Report) -> Result<NamedTree> {
    let mut whole = String::new();
    text.for_each_line(|line| {
        whole += line.trim();
        // PHYLIP breaks the lines of a bare tree anywhere, and NEXUS between words.
        whole += if is_nexus(&whole) { " " } else { "" };
        BYTES.check(whole.len())
    })?;
    let statements = split(&whole, |sign| sign == ';');
    let (trees, names) = if is_nexus(&whole) { nexus(&statements)? } else { (statements, BTreeMap::new()) };
    let [newick] = &trees[..] else {
        let held = if trees.is_empty() { "no tree" } else { "more than one tree" };
        return Err(Error::new(format!("The file holds {held}."), REMEDY));
    };
    let mut tree = parse(newick)?;
    tree.tips.iter_mut().for_each(|tip| *tip = names.get(tip).unwrap_or(tip).clone());
    if newick.contains(':') {
        let text = "Only the tree's shape is used. The lengths of its branches are fitted to the data.";
        report.info(NoticeKind::TreeShape, text);
    }
    Ok(tree)
}

/// The trees of a NEXUS file, and the names that their tips' numbers or keys stand for.
fn nexus(statements: &[String]) -> Result<(Vec<String>, BTreeMap<String, String>)> {
    let (mut trees, mut names) = (Vec::new(), BTreeMap::new());
    let name = |written: &str| parse(written).map(|tree| tree.tips.concat());
    for (command, rest) in statements.iter().filter_map(|statement| statement.trim().split_once(char::is_whitespace)) {
        match command.to_lowercase().as_str() {
            "tree" | "utree" => trees.extend(split(rest, |sign| sign == '=').pop()),
            "taxlabels" => {
                for (label, number) in split(rest, char::is_whitespace).iter().zip(1..) {
                    names.insert(format!("{number}"), name(label)?);
                }
            }
            "translate" => {
                for entry in split(rest, |sign| sign == ',') {
                    let words = split(&entry, char::is_whitespace);
                    names.insert(name(&words[0])?, name(&words[1..].join(" "))?);
                }
            }
            _ => {}
        }
    }
    Ok((trees, names))
}

fn parse(newick: &str) -> Result<NamedTree> {
    NODES.check(newick.matches(['(', ',']).count())?;
    // Of a name with spaces and no quotes, the crate would keep only the last word.
    const MARKS: [char; 4] = ['(', ')', ',', ':'];
    let joined = split(newick, char::is_whitespace).into_iter().fold(String::new(), |joined, word| {
        let is_within_name = !joined.is_empty() && !joined.ends_with(MARKS) && !word.starts_with(MARKS);
        joined + if is_within_name { "_" } else { "" } + &word
    });
    let parsed = PhyloTree::from_newick(joined.as_bytes())
        .map_err(|error| Error::new(format!("The file is no tree in Newick's notation: {error}."), REMEDY))?;
    let (mut tree, mut first_tips) = (NamedTree::default(), BTreeMap::new());
    for node in parsed.postord_ids(parsed.get_root_id()).expect("the root is a node") {
        let first_tip = parsed.get_node_children_ids(node).map(|child| first_tips[&child]).min();
        first_tips.insert(node, first_tip.unwrap_or(tree.tips.len()));
        match first_tip {
            Some(first) => tree.clades.push(first..tree.tips.len()),
            None => tree.tips.push(parsed.get_node_taxa(node).cloned().unwrap_or_default()),
        }
    }
    Ok(tree)
}
