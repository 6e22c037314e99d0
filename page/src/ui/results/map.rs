//! The map of the alignment, with its controls, its legend and its files.

mod controls;
mod drawing;

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;

use super::Shown;
use crate::ui::address::{Navigation, View};
use crate::ui::figure_files::FigureFiles;
use crate::ui::query::{current_query, query};
use crate::ui::save::save;
use crate::ui::size::watch_size;
use crate::ui::viewport::Viewport;
use controls::{BlendControl, ColourChooser, GeneList};
use drawing::{MapDrawing, Pointed};
use netkin::protocol::drawing::Point;
use netkin::protocol::{AlignmentMap, Colouring, MapLink, MarkedPairs, PairName, ask, match_title};

#[derive(Clone, Copy, PartialEq)]
enum ColourBy {
    Conservation,
    Module,
    List,
    /// The shifts in a compared sample.
    Sample(usize),
}

/// The map and what the user has made of it. It lasts as long as the result does, so the views share it.
#[derive(Clone, Copy)]
pub struct MapState {
    pub map: Signal<Option<Arc<AlignmentMap>>>,
    /// From −1, for A's links, to 1, for B's.
    blend: RwSignal<f64>,
    colour_by: RwSignal<ColourBy>,
    genes: RwSignal<String>,
    marks: ReadSignal<Option<MarkedPairs>>,
    colouring: Memo<Colouring>,
    /// The position in the middle of the frame, and the magnification, unless the whole map is in view.
    outlook: StoredValue<Option<(Point, f64)>>,
    /// A module that the map is to zoom to.
    pub wanted_module: RwSignal<Option<usize>>,
}

impl MapState {
    pub fn provide(shown: Shown) {
        let (is_aligned, colour_by, genes) =
            (shown.is_aligned(), RwSignal::new(ColourBy::Conservation), RwSignal::new(String::new()));
        let map = query(move || is_aligned.then_some(ask::Map {}));
        let marks = query(move || (colour_by.get() == ColourBy::List).then(|| ask::MapMarks { genes: genes.get() }));
        let log2_folds = current_query(move || match colour_by.get() {
            ColourBy::Sample(compared) => Some(ask::MapShifts { compared }),
            _ => None,
        });
        let colouring = Memo::new(move |_| match (colour_by.get(), log2_folds.get()) {
            (ColourBy::Conservation, _) => Colouring::Conservation,
            (ColourBy::Module, _) => Colouring::Modules,
            (ColourBy::List, _) => marks.get().map_or(Colouring::Waiting, |marks| Colouring::Marked(marks.pairs)),
            (ColourBy::Sample(_), None) => Colouring::Waiting,
            (ColourBy::Sample(place), Some(log2_folds)) => {
                Colouring::Difference { sample: sample_titles(shown).swap_remove(place), log2_folds }
            }
        });
        provide_context(Self {
            map: Signal::derive(move || map.get()),
            blend: RwSignal::new(0.0),
            colour_by,
            genes,
            marks,
            colouring,
            outlook: StoredValue::new(None),
            wanted_module: RwSignal::new(None),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }
}

fn sample_titles(shown: Shown) -> Vec<String> {
    shown.shift_counts().iter().flat_map(|counts| &counts.compared).map(|[a, b]| match_title([a, b])).collect()
}

/// A click on a point opens its pair in the Network view.
#[component]
pub fn MapCard(
    /// The pair to ring.
    #[prop(optional, into)]
    selected: Option<Signal<Option<PairName>>>,
    /// What stands at its foot.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (shown, navigation, state) = (Shown::get(), Navigation::get(), MapState::get());
    let (frame, drawing, species) = (NodeRef::<Div>::new(), RwSignal::new(None::<MapDrawing>), shown.species);
    let size = watch_size(frame);
    let change = move |action: &dyn Fn(&mut MapDrawing)| drawing.update(|own| own.iter_mut().for_each(action));
    let is_there = Memo::new(move |_| drawing.read().is_some());
    Effect::new(move || {
        let Some((map, size)) = state.map.get().zip(size.get()) else { return };
        drawing.update(|drawing| {
            drawing.get_or_insert_with(|| MapDrawing::new(map)).resize(size, state.outlook.get_value())
        });
    });
    Effect::new(move || drawing.read().iter().for_each(|drawing| state.outlook.set_value(drawing.outlook())));
    Effect::new(move || {
        let (blend, _) = (state.blend.get(), is_there.get());
        change(&|own| own.changed().blend = blend);
    });
    Effect::new(move || {
        let (colouring, _) = (state.colouring.get(), is_there.get());
        change(&|own| own.changed().colour_by(colouring.clone()));
    });
    Effect::new(move || {
        let (pair, _) = (selected.and_then(|selected| selected.get()), is_there.get());
        change(&|own| own.select(pair.as_ref()));
    });
    Effect::new(move || {
        if let Some(module) = state.wanted_module.get().filter(|_| is_there.get()) {
            change(&|own| own.scene.zoom_to(module));
            state.wanted_module.set(None);
        }
    });
    let on_click = Callback::new(move |at| {
        let pointed =
            drawing.read_untracked().as_ref().and_then(|own| Some((own.pointed_at(at)?, Arc::clone(&own.scene.map))));
        match pointed {
            Some((Pointed::Module(module), _)) => state.wanted_module.set(Some(module)),
            Some((Pointed::Pair(pair), map)) => {
                let [a, b] = map.names[pair].clone();
                navigation.select_in(View::Network, &PairName { a, b });
            }
            None => {}
        }
    });
    let svg =
        Callback::new(move |()| Some(drawing.read_untracked().as_ref()?.scene.figure(&species.read_untracked()).svg));
    let save_data = Callback::new(move |name: String| {
        drawing.read_untracked().iter().for_each(|own| save(&name, &own.scene.table().to_tsv()));
    });
    let shows_links = Memo::new(move |_| drawing.read().as_ref().is_some_and(MapDrawing::shows_links));
    let label = "The map of the alignment: a point for each pair, near those that it is most strongly linked to.";
    view! {
        <section class="card picture map" aria-label="Map of the alignment">
            <div class="map-controls">
                <BlendControl />
                <ColourChooser />
            </div>
            <GeneList />
            <Viewport drawing frame size id="map" label species on_click meanwhile="Drawing the map…" />
            <div class="graph-foot">
                <Legend shows_links />
                <FigureFiles title="Map" stem="map" svg save_data />
            </div>
            <p class="help">
                <span data-testid="finding">{move || shown.result().overview().headline.in_words(&species.read())}</span>
                " Strongly linked pairs lie together."
            </p>
            {children.map(|children| children())}
        </section>
    }
}

#[component]
fn Legend(shows_links: Memo<bool>) -> impl IntoView {
    let (state, species) = (MapState::get(), Shown::get().species);
    let scale = move || {
        if *state.colouring.read() == Colouring::Waiting {
            return Some(view! { <p role="status">"Working out the colours…"</p> }.into_any());
        }
        let [title, low, high] = state.colouring.read().scale(&species.read())?;
        let class =
            if state.colour_by.get() == ColourBy::Conservation { "ramp conservation" } else { "ramp difference" };
        Some(view! { <p>{title} " " <span class="scale">{low} <span class=class /> {high}</span></p> }.into_any())
    };
    let links = move || {
        let kinds =
            MapLink::kinds(&species.read()).into_iter().zip(["ramp link", "ramp link side-a", "ramp link side-b"]);
        kinds
            .map(|((_, words), class)| view! { <span class="scale"><span class=class /> {words}</span> })
            .collect_view()
    };
    view! {
        <div class="legend help">
            {scale}
            <p>{move || if shows_links.get() { links.into_any() } else { "Zoom in for names and links.".into_any() }}</p>
        </div>
    }
}

/// A link to the map, with the pairs of these genes marked.
#[component]
pub fn ShowOnMap(genes: Vec<String>) -> impl IntoView {
    let state = MapState::get();
    let mark = move |_| {
        // A name may have a space in it.
        let quoted =
            genes.iter().map(|gene| if gene.contains([' ', ',', ';']) { format!("\"{gene}\"") } else { gene.clone() });
        state.genes.set(quoted.collect::<Vec<_>>().join(" "));
        state.colour_by.set(ColourBy::List);
        state.outlook.set_value(None);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    view! { <a href=View::Network.path() on:click=mark>"Show on the map"</a> }
}
