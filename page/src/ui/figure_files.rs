//! A figure's downloads.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::icon::{self, Icon};
use super::png::png;
use super::save::{save, save_blob};
use super::troubles::Troubles;
use netkin::protocol::Error;

#[component]
pub fn FigureFiles(
    title: &'static str,
    /// Names the files.
    stem: &'static str,
    /// The figure as SVG, once it is drawn.
    svg: Callback<(), Option<String>>,
    /// Saves its numbers as TSV, under the name that it is given.
    save_data: Callback<String>,
) -> impl IntoView {
    let troubles = Troubles::get();
    let button = move |label: &'static str, ending: &'static str| {
        let on_click = move |_| {
            let name = format!("{stem}.{ending}");
            if ending == "tsv" {
                return save_data.run(name);
            }
            let Some(svg) = svg.run(()) else { return };
            match ending {
                "svg" => save(&name, svg.as_bytes()),
                _ => spawn_local(async move {
                    match png(&svg).await {
                        Ok(image) => save_blob(&name, &image),
                        Err(_) => {
                            troubles.add(Error::new("This browser did not make the PNG.", "Download the SVG instead."))
                        }
                    }
                }),
            }
        };
        view! {
            <button class="button small quiet" aria-label=format!("{label} of “{title}”") on:click=on_click>
                {label}
            </button>
        }
    };
    view! {
        <div class="figure-files help">
            <Icon shape=icon::DOWNLOAD />
            {[button("SVG", "svg"), button("PNG", "png"), button("Data", "tsv")]}
        </div>
    }
}
