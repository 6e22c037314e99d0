//! The One pair view: why a pair scores as it does, and what if one of its genes had another partner.

use leptos::prelude::*;

use super::Shown;
use super::checks::Checks;
use super::neighbourhood::{DEFAULT_LOOK, neighbourhood, pair_title, why_no_pair};
use super::pair_profiles::Profiles;
use super::parts::{note, pair_link, tile, tiles};
use crate::ui::address::Navigation;
use crate::ui::figure::FigureCard;
use crate::ui::format::{DIVERGED_CAVEAT, decimal, p_value, relation, significant};
use crate::ui::graph::Graph;
use crate::ui::query::{current_query, query};
use crate::ui::ranking::{Fit, ranking};
use netkin::protocol::{CopyRole, FigureKind, PairDetail, PairName, PairRow, Picture, Relation, Side, Status, ask};

#[component]
pub fn PairView() -> impl IntoView {
    let navigation = Navigation::get();
    let (is_aligned, result) = (Shown::get().is_aligned(), Shown::get().result());
    let is_refitted = result.outcome.pair.as_ref().is_some_and(|overview| overview.is_refitted);
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let own = query(move || is_aligned.then(|| ask::Pair { name: navigation.selection() }));
    move || match if is_aligned { own.get() } else { Some(None) } {
        None if is_refitted => {
            note("The project does not hold the fitted model, so it is fitted again. That takes as long as a run…")
        }
        None => note("Scoring the pair…"),
        // A gene that is off in one species has no links, but it has levels.
        Some(None) => {
            view! { <Profiles name=navigation.selection() otherwise=why_no_pair(navigation.selection().as_ref()) /> }
                .into_any()
        }
        Some(Some(own)) => comparison(own),
    }
}

fn comparison(own: PairDetail) -> AnyView {
    let species = Shown::get().species;
    let first =
        own.rivals.iter().find(|rival| rival.aligned || rival.relation == Relation::Listed).or(own.rivals.first());
    let wanted = RwSignal::new(first.map(|rival| rival.name.clone()));
    let other = current_query(move || Some(ask::Pair { name: Some(wanted.get()?) }));
    let partner = |pair: &PairRow, title: AnyView| {
        let probability = pair.probability.map(|value| decimal(value, 2));
        vec![title, relation(pair.relation).name.into_any(), decimal(pair.score, 1).into_any(), probability.into_any()]
    };
    let rival = |pair: &PairRow| {
        let (name, asked) = (pair.name.clone(), pair.name.clone());
        let is_pressed = move || (wanted.read().as_ref() == Some(&name)).to_string();
        let button = view! { <button aria-pressed=is_pressed on:click=move |_| wanted.set(Some(asked.clone()))>{pair_title(pair)}</button> };
        partner(pair, button.into_any())
    };
    let mut columns = vec![("Pair, and runners-up", Fit::Name), ("Relation", Fit::Word), ("Score", Fit::Number)];
    columns.extend(own.pair.probability.map(|_| ("Probability", Fit::Number)));
    let rows = [partner(&own.pair, pair_title(&own.pair).into_any())].into_iter().chain(own.rivals.iter().map(rival));
    let partners =
        (!own.rivals.is_empty() || own.pair.probability.is_some()).then(|| ranking(&columns, rows.collect()));
    let probability = own.pair.probability.map(|_| note("A probability says which gene is the partner, from links and list together. It does not say how well the two are conserved."));
    let refitted = own.is_refitted.then(|| {
        note("The model was fitted again, since the project did not hold it. Only pairs that are neither listed nor aligned are scored by the new fit.")
    });
    let gene = own.pair.name.a.clone();
    let on_gene = move |event| {
        let partner = Some(event_target_value(&event).trim().to_owned()).filter(|name| !name.is_empty());
        wanted.set(partner.map(|b| PairName { a: gene.clone(), b }));
    };
    let own_name = own.pair.name.clone();
    let prompt =
        format!("What if {} were aligned to this gene of {}?", own.pair.labels[0], species.read_untracked()[1]);
    view! {
        <div class="beside even" class:without-profiles=!Shown::get().has_shifts()>
            <Profiles name=Some(own.pair.name.clone()) />
            <section class="card finding follows" data-testid="why">
                <h2>{if own.pair.aligned { "Why they are aligned" } else { "Why they are not aligned" }}</h2>
                <div class="statement"><p>{reason(&own.pair)}</p> {caveats(&own)}</div>
                {partners}
                {probability}
                <label class="toolbar">{prompt} <input type="search" spellcheck="false" on:change=on_gene /></label>
                {refitted}
                {heaviest_links(&own)}
            </section>
        </div>
        <div class="columns two compared">
            <div class="stack" data-testid="this-pair">{evidence(own, None)}</div>
            <div class="stack" data-testid="what-if">
                {move || match other.get() {
                    None if wanted.read().is_some() => note("Scoring the other pair…"),
                    None => ().into_any(),
                    Some(None) => note("No analysed gene has that name."),
                    Some(Some(other)) if other.pair.name == own_name => note("That is the pair on show. Name another gene."),
                    Some(Some(other)) => evidence(other, Some(own_name.clone())),
                }}
            </div>
        </div>
    }
    .into_any()
}

/// What the list and the links each say of the pair.
fn reason(pair: &PairRow) -> &'static str {
    match (pair.relation, pair.status, pair.aligned) {
        (Relation::Listed, Some(Status::Conserved), true) => {
            "The list pairs them, and taken together their links match better than those of random pairs."
        }
        (Relation::Listed, Some(Status::Diverged), _) => "The list pairs them, but their links have diverged.",
        (Relation::Listed, Some(Status::Noisy), true) => {
            "Mainly because the list pairs them. Their links cannot be judged."
        }
        (Relation::Listed, Some(_), true) => {
            "Mainly because the list pairs them. Their links neither confirm nor refute it."
        }
        (Relation::Listed, None, true) if pair.link_score > 0.0 => "The list pairs them, and their links speak for it.",
        (Relation::Listed, None, true) => "The list pairs them, and that outweighs their links.",
        (Relation::Listed, Some(Status::OtherCopy), false) => "The list pairs them, but another copy fits better.",
        (Relation::Listed, _, false) => "The list pairs them, but the alignment scores higher without this pair.",
        (Relation::LinkOnly, _, true) => "Their links alone pair them. Neither has a listed partner.",
        (Relation::Displacement, _, true) => "One has another partner in the list, but its links fit this one better.",
        (_, _, false) => "The list does not pair them, and their links do not make up for that.",
    }
}

fn caveats(PairDetail { pair, conservation, peaks, .. }: &PairDetail) -> AnyView {
    let of_status = match pair.status {
        Some(Status::Diverged) if peaks.iter().any(Option::is_some) => Some(DIVERGED_CAVEAT.to_owned()),
        Some(Status::Noisy) => Some(Status::Noisy.meaning().to_owned()),
        Some(Status::Conserved) => {
            conservation.map(|found| format!("False discovery rate: {}.", p_value(found.q_value)))
        }
        _ => None,
    };
    let of_copies = match pair.copy_role {
        Some(CopyRole::Kept) => Some("Of the copies, this one kept the role."),
        Some(CopyRole::Shared) => Some("It shares the role with another copy."),
        Some(CopyRole::Lost) => Some("Another copy has the role."),
        _ => None,
    };
    let checks = expect_context::<Checks>();
    let of_false_calls = (pair.aligned && pair.relation != Relation::Listed).then_some(move || {
        checks
            .false_calls()
            .map(|rate| note(format!("The self-check gave a partner to {rate} of genes that had none.")))
    });
    (of_status.map(note), of_copies.map(note), of_false_calls).into_any()
}

fn heaviest_links(detail: &PairDetail) -> Option<AnyView> {
    let [a, b] = Shown::get().species.get_untracked();
    let columns = [
        ("Weightiest links, for and against", Fit::Name),
        (a.as_str(), Fit::Number),
        (b.as_str(), Fit::Number),
        ("Speaks", Fit::Word),
    ];
    let row = |(other, [in_a, in_b, score]): &(PairRow, [f64; 3])| {
        let way = if *score > 0.0 { "for" } else { "against" };
        vec![pair_link(other), significant(*in_a).into_any(), significant(*in_b).into_any(), way.into_any()]
    };
    (!detail.neighbours.is_empty()).then(|| ranking(&columns, detail.neighbours.iter().map(row).collect()))
}

/// A what-if stands `in_place_of` the pair on show.
fn evidence(detail: PairDetail, in_place_of: Option<PairName>) -> AnyView {
    let lead = in_place_of.is_some().then_some("What if: ");
    let (species, navigation) = (Shown::get().species, Navigation::get());
    let (pair, name) = (&detail.pair, detail.pair.name.clone());
    let scores = vec![
        tile("Link score", decimal(pair.link_score, 2), "From the links"),
        tile("Node score", decimal(pair.node_score, 2), "From the list"),
        tile("Excess link score", decimal(pair.excess_link_score, 2), "Against the usual"),
    ];
    // Without matched samples, the two species have no axis in common.
    let profile = |side: Side| {
        (!Shown::get().has_shifts()).then_some(())?;
        let caption = format!("Highest in {}.", detail.peaks[side as usize].as_ref()?);
        let (stem, kind) = (["profile_a", "profile_b"][side as usize], FigureKind::Profile(name.clone(), side));
        Some(view! { <FigureCard title="Expression" stem caption kind species /> })
    };
    let caption = if Shown::get().result().overview().link_table.is_binary() {
        "A link that both species have speaks for the pair, and one that only one has against it."
    } else {
        "A point for each other aligned pair. Conserved links lie along the rising diagonal."
    };
    let picture = Picture { pair: Some(name.clone()), neighbours: 8, in_place_of, ..Picture::default() };
    let network = neighbourhood(move || picture.clone());
    view! {
        <section class="card picture verdict">
            <h2>{lead} {pair_title(pair)}</h2>
            {tiles(scores)}
            <Graph network look=DEFAULT_LOOK species on_select=move |pair| navigation.select(pair) />
        </section>
        <FigureCard
            title="Its links in both species"
            stem="pair_links"
            caption
            kind=FigureKind::PairLinks(name.clone())
            species
        />
        {[Side::A, Side::B].map(profile)}
    }
    .into_any()
}
