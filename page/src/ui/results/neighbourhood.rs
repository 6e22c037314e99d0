//! The selected pair, for the views that picture it.

use leptos::prelude::*;

use super::Shown;
use crate::ui::format::{RelationWords, decimal, relation};
use crate::ui::graph::Look;
use crate::ui::parts::genes_title;
use crate::ui::query::query_unless;
use netkin::protocol::{Neighbourhood, PairName, PairRow, Picture, Relation, Side, ask};

pub const DEFAULT_LOOK: Look = Look { side: Side::A, threshold: None };

/// A picture stays while more neighbours or another layout are worked out, but not while another pair is.
pub fn neighbourhood(picture: impl Fn() -> Picture + Send + Sync + 'static) -> ReadSignal<Option<Neighbourhood>> {
    query_unless(
        move || Some(ask::Surroundings { picture: picture() }),
        |old, new| old.map(|old| &old.picture.pair) != new.map(|new| &new.picture.pair),
    )
}

pub fn pair_title(pair: &PairRow) -> impl IntoView + use<> {
    genes_title(pair.labels.clone())
}

/// Why there is nothing to show for the pair, or the lone gene, that was asked for.
pub fn why_no_pair(asked: Option<&PairName>) -> String {
    match asked {
        None => "No pair was aligned, so there is none to show.".to_owned(),
        Some(PairName { a, b }) if a.is_empty() || b.is_empty() => {
            format!("{a}{b} has no partner to show: it is not aligned, and is listed with no analysed gene.")
        }
        Some(PairName { a, b }) => format!("{a} and {b} were not both analysed. Choose a pair under Genes."),
    }
}

/// How an aligned pair stands to the list. Two genes that are not aligned have displaced nothing.
pub fn standing_of(pair: &PairRow) -> RelationWords {
    let (name, meaning) = match pair.relation {
        aligned if pair.aligned => return relation(aligned),
        Relation::Listed => ("Listed, not aligned", "Your list has this pair, but the alignment does not."),
        _ => (
            "Not aligned",
            "These two are neither listed together nor aligned. This is how they would score as a pair.",
        ),
    };
    RelationWords { name, meaning, class: "unaligned" }
}

#[component]
pub fn PairFacts(network: ReadSignal<Option<Neighbourhood>>) -> impl IntoView {
    let shown = Shown::get();
    move || {
        let network = network.read();
        let Some(network) = network.as_ref() else {
            return view! { <header class="pair-facts"><h2>"Scoring the pair…"</h2></header> }.into_any();
        };
        let Some(centre) = network.nodes.first() else {
            let reason = why_no_pair(network.picture.pair.as_ref());
            return view! { <p class="help" data-testid="no-pair">{reason}</p> }.into_any();
        };
        let (pair, words) = (&centre.pair, standing_of(&centre.pair));
        let explanation = (!pair.aligned || pair.relation != Relation::Listed).then(|| format!("{} ", words.meaning));
        let probability = pair.probability.map(|probability| format!("Probability {}, link", decimal(probability, 2)));
        let scores = format!(
            "{} score {}, excess link score {}",
            probability.as_deref().unwrap_or("Link"),
            decimal(pair.link_score, 2),
            decimal(pair.excess_link_score, 2)
        );
        let truth = shown
            .result()
            .is_true(&pair.name)
            .map(|is_true| if is_true { ". A true pair." } else { ". Not a true pair." });
        let absent = network.not_aligned.as_ref().map(|asked| {
            view! {
                <p class="message warning">
                    {format!("{} and {} are not a pair of this result, so its best pair is shown.", asked.a, asked.b)}
                </p>
            }
        });
        let facts = view! {
            <header class="pair-facts" data-testid="selected-pair">
                {absent}
                <h2>{pair_title(pair)}</h2>
                <span class=format!("relation {}", words.class) title=words.meaning>{words.name}</span>
                <p class="help">{explanation} {scores} {truth}</p>
            </header>
        };
        facts.into_any()
    }
}
