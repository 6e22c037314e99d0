//! The One pair view: why a pair scores as it does, and what if one of its genes had another partner.

use leptos::prelude::*;

use super::Shown;
use super::checks::Checks;
use super::neighbourhood::{DEFAULT_LOOK, neighbourhood, pair_title, why_no_pair};
use super::pair_profiles::Profiles;
use super::parts::{note, pair_link, table, tile, tiles};
use crate::protocol::{FigureKind, PairDetail, PairName, PairRow, Picture, Relation, Side, Status, ask};
use crate::ui::address::Navigation;
use crate::ui::figure::FigureCard;
use crate::ui::format::{DIVERGED_CAVEAT, copy_role, decimal, p_value, relation, significant, status};
use crate::ui::graph::Graph;
use crate::ui::query::{current_query, query};

#[component]
pub fn PairView() -> impl IntoView {
    let navigation = Navigation::get();
    let (is_aligned, result) = (Shown::get().is_aligned(), Shown::get().result());
    let is_refitted = result.outcome.pair.as_ref().is_some_and(|overview| overview.is_refitted);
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
    let rival = |pair: &PairRow| {
        let name = pair.name.clone();
        let button = view! { <button class="button small" on:click=move |_| wanted.set(Some(name.clone()))>{pair_title(pair)}</button> };
        let probability = pair.probability.map(|value| decimal(value, 2));
        vec![button.into_any(), standing(pair).into_any(), probability.into_any(), decimal(pair.score, 2).into_any()]
    };
    let rivals = (!own.rivals.is_empty()).then(|| {
        table(&["Runner-up or ortholog", "Relation", "Probability", "Score"], own.rivals.iter().map(rival).collect())
    });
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
        <Profiles name=Some(own.pair.name.clone()) />
        <div class="columns two compared">
            <div class="stack" data-testid="this-pair">{evidence(own, "")}</div>
            <div class="stack" data-testid="what-if">
                {move || match other.get() {
                    None if wanted.read().is_some() => note("Scoring the other pair…"),
                    None => note("Name a gene in the box to see the two pairs side by side."),
                    Some(None) => note("No analysed gene has that name."),
                    Some(Some(other)) if other.pair.name == own_name => note("That is the pair on show. Name another gene."),
                    Some(Some(other)) => evidence(other, "What if: "),
                }}
            </div>
            <section class="card finding chooser">
                <label class="toolbar">{prompt} <input type="search" spellcheck="false" on:change=on_gene /></label>
                {rivals}
                {refitted}
            </section>
        </div>
    }
    .into_any()
}

fn standing(pair: &PairRow) -> String {
    format!("{}, {}aligned", relation(pair.relation).name, if pair.aligned { "" } else { "not " })
}

fn verdict(detail: &PairDetail) -> String {
    let mut text = format!("{}.", standing(&detail.pair));
    if let Some(found) = detail.conservation {
        let words = status(found.status);
        text += &format!(
            " {}: {} The test of whether it is conserved gives p = {} and q = {}.",
            words.name,
            words.meaning,
            p_value(found.p_value),
            p_value(found.q_value)
        );
        if found.status == Status::Diverged && detail.peaks.iter().any(Option::is_some) {
            text += &format!(" {DIVERGED_CAVEAT}");
        }
        text.extend(found.copy_role.map(|role| format!(" Among its copies: {}.", copy_role(role))));
        if let [Some(a), Some(b)] = found.reproducibility {
            text += &format!(" Reproducibility {} and {}.", decimal(a, 2), decimal(b, 2));
        }
    }
    text
}

fn evidence(detail: PairDetail, lead: &'static str) -> AnyView {
    let (species, navigation, checks) = (Shown::get().species, Navigation::get(), expect_context::<Checks>());
    let (pair, name) = (&detail.pair, detail.pair.name.clone());
    let mut scores = vec![
        tile("Link score", decimal(pair.link_score, 2), "From the networks"),
        tile("Node score", decimal(pair.node_score, 2), "From your list"),
        tile("Excess link score", decimal(pair.excess_link_score, 2), "Against the usual"),
    ];
    scores.extend(pair.probability.map(|value| tile("Probability", decimal(value, 2), "Of playing the same role")));
    let caution = (pair.aligned && pair.relation != Relation::Listed).then_some(move || {
        checks
            .false_calls()
            .map(|rate| note(format!("The self-check gave a partner to {rate} of genes that had none. That is not the chance that this pair is wrong.")))
    });
    // Without matched samples, the two species have no axis in common.
    let profile = |side: Side| {
        (!Shown::get().has_shifts()).then_some(())?;
        let caption = format!("Highest in {}.", detail.peaks[side as usize].as_ref()?);
        let (stem, kind) = (["profile_a", "profile_b"][side as usize], FigureKind::Profile(name.clone(), side));
        Some(view! { <FigureCard title="Expression" stem caption kind species /> })
    };
    let neighbour = |(other, values): &(PairRow, [f64; 3])| {
        [pair_link(other)].into_iter().chain(values.map(|value| significant(value).into_any())).collect()
    };
    let [a, b] = species.get_untracked().map(|species| format!("Link in {species}"));
    let caption = if Shown::get().result().overview().link_table.is_binary() {
        "A link that both species have speaks for the pair, and one that only one has against it."
    } else {
        "A point for each other aligned pair. Conserved links lie along the rising diagonal."
    };
    let picture = Picture { pair: Some(name.clone()), neighbours: 8, ..Picture::default() };
    let network = neighbourhood(move || picture.clone());
    view! {
        <section class="card finding verdict">
            <h2>{lead} {pair_title(pair)}</h2>
            {tiles(scores)}
            {note(verdict(&detail))}
            {caution}
        </section>
        <FigureCard
            title="Its links in both species"
            stem="pair_links"
            caption
            kind=FigureKind::PairLinks(name.clone())
            species
        />
        <section class="card picture">
            <Graph network look=DEFAULT_LOOK species on_select=move |pair| navigation.select(pair) />
        </section>
        {[Side::A, Side::B].map(profile)}
        <section class="card">
            <h2>"The links that weigh most"</h2>
            {table(&["Neighbour", &a, &b, "Score"], detail.neighbours.iter().map(neighbour).collect())}
        </section>
    }
    .into_any()
}
