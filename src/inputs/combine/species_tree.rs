//! Joins the tips of the user's tree to the species.

use crate::data::{Clade, Tree};
use crate::notice::{Error, NoticeKind, counted};
use crate::read::Result;
use crate::read::content::NamedTree;
use crate::read::report::{Report, quoted, some_of};
use crate::settings::is_same_name;

pub(super) fn species_tree(tree: &NamedTree, names: &[String], report: &mut Report) -> Result<Tree> {
    let find = |tip: &str| names.iter().position(|name| is_same_name(name, tip));
    let species_of: Vec<_> =
        tree.tips.iter().map(|tip| find(tip).or_else(|| find(without_taxon_number(tip)?))).collect();
    let tips_of = |species: usize| species_of.iter().filter(|&&own| own == Some(species)).count();
    let others: Vec<&String> =
        tree.tips.iter().zip(&species_of).filter(|(_, own)| own.is_none()).map(|tip| tip.0).collect();
    let missing: Vec<&String> =
        (0..names.len()).filter(|&species| tips_of(species) == 0).map(|own| &names[own]).collect();
    if !missing.is_empty() {
        let instead = if others.is_empty() { String::new() } else { format!(" It has {}.", some_of(&others, 12)) };
        return Err(Error::new(
            format!("The tree has no tip for {}.{instead}", some_of(missing, 12)),
            "Call the species as the tree does, or mend the tree.",
        ));
    }
    if let Some(repeated) = (0..names.len()).find(|&species| tips_of(species) > 1) {
        let cause = format!("The tree has {} more than once.", quoted(&names[repeated]));
        return Err(Error::new(cause, "Give a tree of species, with one tip for each."));
    }
    if !others.is_empty() {
        let text =
            format!("Pruned, as no species is called so: {} ({}).", counted(others.len(), "tip"), some_of(others, 5));
        report.info(NoticeKind::TreeShape, text);
    }
    let tip_of: Vec<_> =
        (0..names.len()).filter_map(|species| species_of.iter().position(|&own| own == Some(species))).collect();
    let clades =
        tree.clades.iter().map(|tips| Clade::of((0..names.len()).filter(|&species| tips.contains(&tip_of[species]))));
    let tree = Tree::new(names.len(), clades);
    if tree.children(tree.root()).len() > 2 {
        let text = "More than two branches leave the root, as in an unrooted tree. If the true root lies elsewhere, some \
            rises are falls in the other species. Root the tree on its outgroup.";
        report.warn(NoticeKind::TreeShape, text);
    }
    Ok(tree)
}

/// The Open Tree of Life writes `Homo_sapiens_ott770315`, or `Gadus morhua (species in domain Eukaryota) ott114170`.
fn without_taxon_number(tip: &str) -> Option<&str> {
    let name =
        tip.trim_end_matches(|sign: char| sign.is_ascii_digit()).strip_suffix("ott")?.strip_suffix(['_', ' '])?;
    Some(name.split('(').next()?.trim_end_matches(['_', ' ']))
}
