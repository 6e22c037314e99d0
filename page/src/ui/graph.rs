//! A neighbourhood of the aligned network, with its legend and its files.

mod files;
mod label;
mod legend;
mod paint;
mod scene;

use leptos::html::Div;
use leptos::prelude::*;

use super::figure_files::FigureFiles;
use super::format::significant;
use super::save::save;
use super::size::watch_size;
use super::viewport::{Drawing, Viewport};
use netkin::protocol::{Layout, Neighbourhood, PairName};
pub use scene::Look;
use scene::Scene;

#[component]
pub fn Graph(
    network: ReadSignal<Option<Neighbourhood>>,
    #[prop(into)] look: Signal<Look>,
    species: Signal<[String; 2]>,
    /// Hears of a click on a node.
    on_select: impl Fn(&PairName) + Send + Sync + 'static,
) -> impl IntoView {
    let (frame, scene) = (NodeRef::<Div>::new(), RwSignal::new(None::<Scene>));
    let size = watch_size(frame);
    Effect::new(move |last: Option<u32>| {
        // A scene takes no revision that an earlier one had, or the canvas would keep that one's picture.
        let revision = scene.read_untracked().as_ref().map(Drawing::revision).or(last).map_or(0, |last| last + 1);
        scene.set(
            network
                .get()
                .zip(size.get())
                .map(|(network, size)| Scene::new(network, size, look.get_untracked(), revision)),
        );
        revision
    });
    Effect::new(move || {
        let look = look.get();
        scene.write().iter_mut().for_each(|scene| scene.set_look(look));
    });
    let svg = Callback::new(move |()| Some(files::svg(scene.read_untracked().as_ref()?, &species.read_untracked())));
    let save_data = Callback::new(move |name: String| {
        scene.read_untracked().iter().for_each(|scene| save(&name, files::links(scene).as_bytes()));
    });
    let on_click = Callback::new(move |at| {
        let pair = scene.read_untracked().as_ref().and_then(|scene| Some(scene.pair(scene.spot_at(at)?).name.clone()));
        pair.iter().for_each(&on_select);
    });
    view! {
        <Viewport drawing=scene frame size id="graph" label="The network around the selected pair." species on_click meanwhile="Laying out the network…" />
        {move || {
            let note = legend::circle_note(network.read().as_ref()?)?;
            Some(view! { <p class="help" data-testid="circle-note">{note}</p> })
        }}
        <div class="graph-foot">
            <Legend network look species />
            <FigureFiles title="Network" stem="network" svg save_data />
        </div>
    }
}

#[component]
fn Legend(
    network: ReadSignal<Option<Neighbourhood>>,
    look: Signal<Look>,
    species: Signal<[String; 2]>,
) -> impl IntoView {
    move || {
        let network = network.read();
        let network = network.as_ref().filter(|network| !network.links.is_empty())?;
        let side = look.get().side;
        let [low, high] = legend::excess_ends(network);
        let is_double = network.picture.layout == Layout::SideBySide;
        let whose = if is_double { species.read().join(" and ") } else { species.read()[side as usize].clone() };
        let strongest = if is_double {
            network.strongest.map(significant).join(" and ")
        } else {
            significant(network.strongest[side as usize])
        };
        Some(view! {
            <div class="legend help">
                <div>
                    <p>"Strength in " {whose}</p>
                    <p>"0" <span class="ramp strength" /> {strongest}</p>
                </div>
                <div>
                    <p>"Excess link score"</p>
                    <p>{low} <span class="ramp excess" /> {high}</p>
                </div>
                {network
                    .links
                    .iter()
                    .any(|link| link.strengths[side as usize] < 0.0)
                    .then(|| {
                        view! {
                            <div>
                                <p>"Negative"</p>
                                <p>
                                    <span class="ramp negative" />
                                </p>
                            </div>
                        }
                    })}
            </div>
        })
    }
}
