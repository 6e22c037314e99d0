//! Each figure of the paper, as the views draw it.

use std::sync::Arc;

use leptos::prelude::*;

use super::sentences;
use crate::ui::figure::FigureCard;
use crate::ui::graph::{Graph, Look};
use crate::ui::query::query;
use crate::ui::runs::Finished;
use netkin::protocol::{
    Column, FigureKind, Layout, Neighbourhood, PairFilter, PairListing, PairName, Picture, Relation, Side, ask,
    starting_levels,
};

const NEIGHBOURS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Slide {
    Alignment,
    Strengths,
    Conditional,
    Scores,
    Cluster,
    WrongPartner,
    Sequence,
}

pub const SLIDES: [Slide; 7] = [
    Slide::Alignment,
    Slide::Strengths,
    Slide::Conditional,
    Slide::Scores,
    Slide::Cluster,
    Slide::WrongPartner,
    Slide::Sequence,
];

impl Slide {
    /// In the paper, and in the address.
    pub fn number(self) -> &'static str {
        ["1", "3a", "3b", "3c", "4a", "4b", "5"][self as usize]
    }
}

#[component]
pub fn SlideView(slide: Slide, result: Arc<Finished>) -> impl IntoView {
    let names = result.outcome.pair_species.map(|id| result.names.read_untracked()[id.index()].clone());
    let (overview, species) = (result.overview(), Signal::stored(names.clone()));
    let (table, levels) = (&overview.link_table, starting_levels(&overview.link_table.levels_b));
    let plot = |sentence: String, title, stem, kind: FigureKind| {
        (heading(Signal::stored(sentence)), view! { <FigureCard title stem caption="" kind species /> }).into_any()
    };
    let picture = move |network: ReadSignal<Option<Neighbourhood>>| {
        view! { <section class="card picture"><Graph network look={Look { side: Side::A, threshold: None }} species on_select=|_| () /></section> }
    };
    let told = move |network: ReadSignal<Option<Neighbourhood>>,
                     sentence: fn(&Neighbourhood, &[String; 2]) -> Option<String>| {
        let words = move || {
            network.read().as_ref().map(|network| sentence(network, &species.read()).unwrap_or(NO_LINKS.to_owned()))
        };
        (heading(Signal::derive(move || words().unwrap_or(WAITING.to_owned()))), picture(network)).into_any()
    };
    // The network figures are of the pair whose links agree best. A right partner, unlike a chance match, is listed.
    let wants_listed = slide == Slide::WrongPartner && overview.count(Relation::Listed) > 0;
    let filter = if wants_listed { PairFilter::Relation(Relation::Listed) } else { PairFilter::Aligned };
    let listing = PairListing { column: Column::LinkScore, filter, ..PairListing::default() };
    let best = query(move || Some(ask::Pairs { listing: listing.clone(), rows: 0..1 }));
    let around_best = move |layout: Layout| {
        query(move || {
            let pair = Some(best.read().as_ref()?.rows.first()?.name.clone());
            Some(ask::Surroundings { picture: Picture { pair, neighbours: NEIGHBOURS, layout, ..Picture::default() } })
        })
    };
    match slide {
        Slide::Alignment => told(around_best(Layout::SideBySide), sentences::alignment),
        Slide::Strengths => plot(
            sentences::strengths(table, &names),
            "How common each link strength is, p(a)",
            "link_strengths",
            FigureKind::LinkStrengths,
        ),
        Slide::Conditional => plot(
            sentences::conditional(table, &names),
            "From one species to the other, G(a|b)",
            "conditional_link_strengths",
            FigureKind::ConditionalStrengths { levels, with_clusters: true },
        ),
        Slide::Scores => plot(
            sentences::scores(table, &names),
            "The link score, s(a,b)",
            "link_scores",
            FigureKind::LinkScores(levels),
        ),
        Slide::Cluster => told(around_best(Layout::Cluster), sentences::cluster),
        Slide::WrongPartner => {
            let (right, with_outsiders) = (around_best(Layout::Force), around_best(Layout::Cluster));
            let wrong = query(move || {
                let Neighbourhood { nodes, links, on_circle, .. } = with_outsiders.get()?;
                // Over few samples a random gene often resembles the partner, so the least alike of several is taken.
                let likeness = |&node: &usize| {
                    links.iter().find(|link| link.ends == [0, node]).map_or(0.0, |link| link.strengths[1].abs())
                };
                let unrelated = (on_circle..nodes.len()).min_by(|x, y| likeness(x).total_cmp(&likeness(y)))?;
                let (own, outsider) = (&nodes.first()?.pair.name, &nodes[unrelated].pair.name);
                let (pair, in_place_of) =
                    (Some(PairName { a: own.a.clone(), b: outsider.b.clone() }), Some(own.clone()));
                Some(ask::Surroundings {
                    picture: Picture { pair, in_place_of, neighbours: NEIGHBOURS, ..Picture::default() },
                })
            });
            let sentence = move || sentences::wrong_partner(&right.get()?, &wrong.get()?);
            let has_no_outsider =
                move || with_outsiders.read().as_ref().is_some_and(|own| own.nodes.len() == own.on_circle);
            let instead = move || if has_no_outsider() { NO_LINKS } else { WAITING };
            let heading = heading(Signal::derive(move || sentence().unwrap_or_else(|| instead().to_owned())));
            (heading, view! { <div class="two-pictures">{[right, wrong].map(picture)}</div> }).into_any()
        }
        Slide::Sequence => match overview.sequence_association {
            Some(found) => plot(
                sentences::sequence(found.spearman, found.interval, found.points),
                "Sequence against links",
                "sequence_and_links",
                FigureKind::SequenceAndLinks { with_clusters: true },
            ),
            None => heading(Signal::stored("This figure needs sequence scores, and these data have none.".to_owned())),
        },
    }
}

const WAITING: &str = "Drawing the figure…";
const NO_LINKS: &str = "These data have too few links for this figure.";

fn heading(sentence: Signal<String>) -> AnyView {
    view! { <h1 data-testid="slide-sentence" aria-live="polite">{sentence}</h1> }.into_any()
}
