//! The terms of the method, and links to them from any text.

use leptos::prelude::*;

use super::address::View;

/// Each term's name and meaning. Its address is made from its name, so a name can never change.
pub const TERMS: [(&str, &str); 39] = [
    ("Alignment", "A set of pairs, each of a gene of species A and a gene of species B. No gene stands in two pairs."),
    (
        "Assignment",
        "Given a score for every possible pair, the one-to-one choice of pairs with the highest sum. It can be found exactly.",
    ),
    (
        "Cannot be judged",
        "Of a pair's links: a gene varies little more between samples than by chance, or has too few links. Its level may still be high.",
    ),
    (
        "Chemical potential",
        "μ, a score added for each pair. If it is negative, a pair must earn its place, and genes without a good partner stay unaligned.",
    ),
    ("Cluster", "Another word for a module."),
    (
        "Co-expression",
        "How alike two genes' activity is across samples, such as tissues: a correlation from −1 to 1. In an expression table, this is the link.",
    ),
    ("Complex", "A set of aligned pairs that is held together by links which both networks have."),
    (
        "Conserved",
        "Of a link: alike in both species. Of a pair: its links match clearly better than those of random pairs.",
    ),
    (
        "Diffusion",
        "The slow drift of a link's strength in evolution. At 100%, the strength no longer recalls the ancestor's.",
    ),
    ("Dilution", "Setting a random share of the links to zero, to see how much information the search needs."),
    (
        "Displacement",
        "A pair that goes against the list of orthologs: another gene seems to have taken the ortholog's role.",
    ),
    (
        "Diverged",
        "Of an ortholog: well measured in both species, and yet matching far less well than such orthologs do.",
    ),
    (
        "Duplication",
        "A gene is copied. Both copies are orthologs of the same gene in the other species, but one may drift to a new role.",
    ),
    (
        "Excess link score",
        "ΔS, a pair's link score less what is usual for links of that strength. Above zero, its links are unusually well conserved.",
    ),
    ("False discovery rate", "FDR: of all findings down to this one, the share that is expected to be wrong."),
    (
        "Family",
        "Three or more genes that listed pairs connect, such as one human gene and its two copies in the mouse.",
    ),
    (
        "Global alignment",
        "One in which every gene of the smaller network gets a partner, whether it has a good one or not.",
    ),
    (
        "Iteration",
        "One round of the search: score every possible pair against the current alignment, then assign anew.",
    ),
    (
        "Link",
        "A relation between two genes of one species, such as co-expression or the binding of their proteins. It may have a strength.",
    ),
    (
        "Link divergence",
        "Δℓ, the typical difference in strength between a link and its counterpart: the root mean square over all aligned links.",
    ),
    ("Link only", "Of a pair: neither gene has a listed partner, so links alone bring them together."),
    (
        "Link score",
        "The evidence from the networks: the logarithm of how much likelier two links are between true partners than by chance, summed over links.",
    ),
    ("Listed", "Of a pair: it stands in the list of orthologs or similar sequences that came with the networks."),
    ("Local alignment", "One that may leave genes out, where no partner is convincing."),
    (
        "Mirror test",
        "Aligning a species to itself, using one half of its samples for each network. The right answer is known: every gene with itself.",
    ),
    ("Module", "A group of genes that are strongly linked to each other, and often share a function."),
    ("Node", "A gene or a protein, as a point in a network."),
    (
        "Node score",
        "The evidence from sequence: λn for a listed pair, λn′ for a pair that goes against the list, and 0 otherwise.",
    ),
    (
        "Ortholog",
        "The gene in another species that descends from the same gene of their common ancestor. It is recognised by its sequence.",
    ),
    ("Pathway", "A gene set or a term. It has moved if its genes shift together more than all genes do."),
    (
        "Preservation",
        "A Z score: how far the partners of a module's genes are linked beyond chance, and in the same pattern. From 2 it is moderate, and from 10 strong. A set that is no module in its own species has none.",
    ),
    (
        "Probability",
        "The chance that two genes are partners, from links and list together. It does not say how well they are conserved. Of many pairs at 0.8, about four in five should be right.",
    ),
    ("Quirk", "A difference that one data set shows, and the others of its species do not."),
    ("Response", "A sample's level over that of a reference sample, such as a control, within one species."),
    (
        "Sample map",
        "Which tissues or cell types of the two species correspond. Two are alike if the same orthologs stand out in them.",
    ),
    (
        "Self-check",
        "Netkin hides some listed pairs and aligns again. The share that comes back is its accuracy on your own data.",
    ),
    (
        "Shift",
        "A difference between two orthologs in one matched sample, beyond what they differ by in the others, or a much larger one in all. It rests on studies, on individuals, or on nothing, and is then only a candidate.",
    ),
    (
        "Swap",
        "Two genes of one species trade their places in the network, while their sequences stay. It makes two displacements.",
    ),
    ("Turnover", "The loss of links in evolution, and the forming of as many new ones elsewhere."),
];

pub fn key(name: &str) -> String {
    name.to_lowercase().replace(' ', "-")
}

/// `words` as a link to the term that they name, perhaps in the plural or with a symbol after it, or else as they are.
pub fn term(words: &str) -> AnyView {
    let names = |(name, _): &&(&str, &str)| {
        let rest =
            words.get(..name.len()).filter(|start| start.eq_ignore_ascii_case(name)).map(|_| &words[name.len()..]);
        rest.is_some_and(|rest| matches!(rest, "" | "s") || rest.starts_with(" Δ"))
    };
    let words = words.to_owned();
    match TERMS.iter().find(names) {
        Some(&(name, meaning)) => {
            let href = View::Method.address([("term", key(name))]);
            view! { <a class="term" href=href title=meaning>{words}</a> }.into_any()
        }
        None => words.into_any(),
    }
}

/// Netkin's own `text`, in which each `[term]` becomes a link.
pub fn linked(text: &str) -> AnyView {
    let part = |(place, words): (usize, &str)| if place % 2 == 1 { term(words) } else { words.to_owned().into_any() };
    text.split(['[', ']']).enumerate().map(part).collect::<Vec<_>>().into_any()
}
