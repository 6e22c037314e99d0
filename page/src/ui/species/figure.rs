//! A figure of three or more species, which the worker draws to the width of its card.

use leptos::html::Div;
use leptos::prelude::*;

use super::Compared;
use crate::ui::figure::FigureFrame;
use crate::ui::query::query;
use crate::ui::save::save;
use crate::ui::size::watch_size;
use netkin::protocol::{Target, TreeFigureKind, ask};

#[component]
pub fn TreeFigureCard(
    title: &'static str,
    stem: &'static str,
    #[prop(into)] caption: Signal<String>,
    #[prop(into)] figure: Signal<TreeFigureKind>,
    #[prop(optional)] on_pick: Option<Callback<Target>>,
    /// What stands above the plot.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (species, frame) = (Compared::get().species, NodeRef::<Div>::new());
    let size = watch_size(frame);
    let drawn =
        query(move || Some(ask::TreePlot { kind: figure.get(), width: size.get()?[0] as u32, names: species.get() }));
    let save_data = Callback::new(move |name: String| {
        drawn.read_untracked().iter().for_each(|figure| save(&name, figure.data.as_bytes()));
    });
    let controls = children.map(|children| children());
    view! { <FigureFrame title stem caption figure=drawn.into() save_data frame size brush=None is_fitted=true on_pick controls /> }
}
