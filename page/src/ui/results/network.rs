//! The Network view: the map, beside its modules or the network around the selected pair.

use leptos::prelude::*;

use super::Shown;
use super::gene_lookup::GeneLines;
use super::map::{MapCard, MapState};
use super::neighbourhood::{DEFAULT_LOOK, PairFacts, neighbourhood, pair_title};
use super::parts::{choice, note};
use crate::ui::address::{Navigation, View};
use crate::ui::format::decimal;
use crate::ui::graph::{Graph, Look};
use crate::ui::icon::{self, Icon};
use crate::ui::parts::reveal;
use crate::ui::query::query;
use netkin::protocol::{
    GeneFate, Layout, MOST_ON_CIRCLE, MapModule, Neighbourhood, PairListing, PairName, PairRow, Picture, Side, ask,
    counted, thousands,
};

/// The stops of the slider.
const NEIGHBOURS: [usize; 10] = [5, 10, 20, 40, 80, 150, 300, 600, 1000, 2000];

/// What the user has chosen in this view. It lasts as long as the result does.
#[derive(Clone, Copy)]
pub struct Choices {
    /// A place in [`NEIGHBOURS`].
    stop: RwSignal<usize>,
    layout: RwSignal<Layout>,
    look: RwSignal<Look>,
    /// Whether a click on a pair expands it, or else makes it the centre.
    expands: RwSignal<bool>,
    expanded: RwSignal<Vec<PairName>>,
}

impl Choices {
    pub fn provide() {
        let (navigation, expanded) = (Navigation::get(), RwSignal::new(Vec::new()));
        Effect::watch(move || navigation.selection(), move |_, _, _| expanded.set(Vec::new()), false);
        provide_context(Self {
            stop: RwSignal::new(2),
            layout: RwSignal::default(),
            look: RwSignal::new(DEFAULT_LOOK),
            expands: RwSignal::new(false),
            expanded,
        });
    }
}

#[component]
pub fn NetworkView() -> impl IntoView {
    let (shown, navigation, Choices { layout, .. }) = (Shown::get(), Navigation::get(), expect_context());
    let (has_selection, selected) = (Memo::new(move |_| navigation.selection().is_some()), RwSignal::new(None));
    let has_pairs = shown.result().overview().aligned_pairs() > 0;
    let is_pair_wide = move || has_selection.get() && layout.get() != Layout::Force;
    view! {
        <div class="network" class:wide-pair=is_pair_wide>
            {has_pairs.then(|| view! { <MapCard selected=Signal::derive(move || selected.get().filter(|_| has_selection.get())) /> })}
            <aside class="card side-panel" aria-label="Genes and modules">
                <GeneSearch />
                <Show when=move || has_selection.get() fallback=ModuleList>
                    <Around selected />
                </Show>
            </aside>
        </div>
    }
}

/// The keyboard's way from module to module.
#[component]
fn ModuleList() -> impl IntoView {
    let state = MapState::get();
    let entry = move |(place, module): (usize, &MapModule)| {
        let figures = format!("{} · {}", thousands(module.members.len()), decimal(module.link_correlation.into(), 2));
        view! {
            <li>
                <button title=module.name.clone() on:click=move |_| state.wanted_module.set(Some(place))>
                    <span>{module.name.clone()}</span>
                    <span class="help">{figures}</span>
                </button>
            </li>
        }
    };
    view! {
        <p class="help list-head"><span>"Modules of the map"</span> <span>"Pairs · correlation"</span></p>
        <ul class="pair-list" data-testid="map-modules">
            {move || state.map.get().map(|map| map.modules.iter().enumerate().map(entry).collect_view())}
        </ul>
        <p class="help">"A name zooms to its module, and a click on a point opens its pair."</p>
    }
}

/// The selected pair among its neighbours. It sets `selected` to the pair that the address turned out to name.
#[component]
fn Around(selected: RwSignal<Option<PairName>>) -> impl IntoView {
    let (shown, navigation) = (Shown::get(), Navigation::get());
    let Choices { stop, layout, look, expands, expanded } = expect_context();
    let picture = Memo::new(move |_| Picture {
        in_place_of: None,
        pair: navigation.selection(),
        neighbours: NEIGHBOURS[stop.get()],
        expanded: expanded.get(),
        layout: layout.get(),
    });
    let network = neighbourhood(move || picture.get());
    Effect::new(move || {
        selected.set(network.read().as_ref().and_then(|own| Some(own.nodes.first()?.pair.name.clone())))
    });
    let can_expand = move || layout.get() != Layout::Cluster;
    let on_node = move |pair: &PairName| {
        if expands.get() && can_expand() { expanded.write().push(pair.clone()) } else { navigation.select(pair) }
    };
    let status = move || {
        let network = network.read();
        let current = network.as_ref().filter(|network| network.picture == *picture.read());
        current.map_or_else(|| "Choosing the neighbours…".to_owned(), |network| extent(network, look.get()))
    };
    let neighbours = move || {
        let network = network.read();
        let others = network.iter().flat_map(|network| network.nodes.iter().skip(1).take(100));
        others.map(|node| entry(node.pair.clone(), on_node)).collect_view()
    };
    let layouts = [(Layout::Force, "Force"), (Layout::Cluster, "Circle"), (Layout::SideBySide, "Side by side")];
    let clicks = [(false, "A click centres"), (true, "A click expands")];
    let card = NodeRef::new();
    // On a phone it stands below the map.
    reveal(card);
    view! {
        <div class="around" node_ref=card>
            <div class="around-head">
                <PairFacts network />
                <a class="button small quiet" href=View::Network.path() aria-label="Close the pair" title="Close the pair">
                    <Icon shape=icon::CLOSE />
                </a>
            </div>
            <div class="toolbar">
                <div class="segments" role="group" aria-label="Layout">
                    {layouts.map(|(value, name)| choice(layout, value, name.to_owned()))}
                </div>
                <a class="button small" href=move || navigation.href(View::Pair)>"Its evidence"</a>
            </div>
            <Graph network look species=shown.species on_select=on_node />
        </div>
        <p class="help" role="status" data-testid="extent">{status}</p>
        <Controls network stop look />
        <div class="segments" role="group" aria-label="What a click on a pair does" hidden=move || !can_expand()>
            {clicks.map(|(value, name)| choice(expands, value, name.to_owned()))}
        </div>
        <p class="help list-head"><span>"Closest first"</span> <span>"Excess"</span></p>
        <ul class="pair-list neighbours">{neighbours}</ul>
    }
}

/// What is shown and what is left out, and how to read it.
fn extent(network: &Neighbourhood, look: Look) -> String {
    let threshold = look.threshold.unwrap_or(network.threshold);
    let links = network.links.iter().filter(|link| network.shows(link, threshold)).count();
    let left_out = (network.links_left_out > 0)
        .then(|| format!(" Too many to draw: {}.", counted(network.links_left_out, "weaker link")));
    let reading = match network.picture.layout {
        Layout::Force => "A node is split if its pair is not in your list.".to_owned(),
        Layout::Cluster => format!("The circle holds {MOST_ON_CIRCLE} pairs at most."),
        Layout::SideBySide => "Thin dashes join partners.".to_owned(),
    };
    let (pairs, links) = (counted(network.nodes.len(), "pair"), counted(links, "link"));
    format!("{pairs}, {links}.{} {reading}", left_out.unwrap_or_default())
}

#[component]
fn Controls(network: ReadSignal<Option<Neighbourhood>>, stop: RwSignal<usize>, look: RwSignal<Look>) -> impl IntoView {
    let shown = Shown::get();
    let side_button = move |side: Side| {
        view! {
            <button
                aria-pressed=move || (look.get().side == side).to_string()
                on:click=move |_| look.write().side = side
            >
                "Links in "
                {shown.species_name(side as usize)}
            </button>
        }
    };
    let is_double = move || network.read().as_ref().is_some_and(|network| network.picture.layout == Layout::SideBySide);
    let threshold = move || look.get().threshold.or_else(|| Some(network.read().as_ref()?.threshold)).unwrap_or(0.0);
    view! {
        <div class="segments" role="group" aria-label="Whose link strengths are drawn" hidden=is_double>
            {[Side::A, Side::B].map(side_button)}
        </div>
        <label class="slider">
            <span>"Neighbours"</span>
            <input
                type="range"
                max=NEIGHBOURS.len() - 1
                aria-valuetext=move || NEIGHBOURS[stop.get()]
                prop:value=stop
                on:input=move |event| {
                    event_target_value(&event).parse().into_iter().for_each(|value| stop.set(value))
                }
            />
            <output>{move || thousands(NEIGHBOURS[stop.get()])}</output>
        </label>
        <label
            class="slider"
            title="Hides links among the neighbours that are below this share of the strongest, in both species"
            hidden=move || !network.read().as_ref().is_some_and(Neighbourhood::can_hide_links)
        >
            <span>"Hide links below"</span>
            <input
                type="range"
                min="0"
                max="1"
                step="0.01"
                prop:value=threshold
                on:input=move |event| look.write().threshold = event_target_value(&event).parse().ok()
            />
            <output>{move || format!("{:.0}%", 100.0 * threshold())}</output>
        </label>
    }
}

fn entry(pair: PairRow, on_choose: impl Fn(&PairName) + 'static) -> AnyView {
    let title = pair_title(&pair);
    let figure = if pair.aligned { decimal(pair.excess_link_score, 2) } else { "not aligned".to_owned() };
    view! {
        <li>
            <button on:click=move |_| on_choose(&pair.name)>
                <span>{title}</span>
                <span class="help">{figure}</span>
            </button>
        </li>
    }
    .into_any()
}

/// Offers the gene of that very name first, aligned or not, and then the aligned pairs that have it in theirs.
#[component]
fn GeneSearch() -> impl IntoView {
    let (navigation, search) = (Navigation::get(), RwSignal::new(String::new()));
    let text = move || Some(search.get()).filter(|text| !text.trim().is_empty());
    let named = query(move || Some(ask::Genes { text: text()?, compared: None }));
    let found = query(move || {
        Some(ask::Pairs { listing: PairListing { search: text()?, ..PairListing::default() }, rows: 0..50 })
    });
    let choose = move |pair: &PairName| {
        navigation.select(pair);
        search.set(String::new());
    };
    let offers = move || {
        let (named, found) = text().and(named.get().zip(found.get()))?;
        let mut pairs: Vec<PairRow> = named
            .names
            .iter()
            .flat_map(|gene| &gene.fates)
            .filter_map(|fate| match fate {
                GeneFate::Paired(both) => Some(both.0.clone()),
                _ => None,
            })
            .collect();
        // Such a gene has no place on the map, and its line says why.
        let lines = pairs.is_empty().then(|| view! { <GeneLines search=search.into() /> });
        let others: Vec<_> = found.rows.into_iter().filter(|row| !pairs.contains(row)).collect();
        pairs.extend(others);
        let list = match pairs.is_empty() {
            true => note("No aligned pair has such a name."),
            false => {
                view! { <ul class="pair-list">{pairs.into_iter().map(|pair| entry(pair, choose)).collect_view()}</ul> }
                    .into_any()
            }
        };
        Some(view! { <div class="found" data-testid="found-pairs">{lines} {list}</div> })
    };
    view! {
        <input type="search" aria-label="Go to a gene" placeholder="Go to a gene" spellcheck="false" bind:value=search />
        {offers}
    }
}
