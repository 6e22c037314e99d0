//! The style sheet's colours and font, for drawing outside its reach.

use leptos::prelude::window;
use web_sys::HtmlElement;

use netkin::protocol::drawing::Palette;

#[derive(Clone, PartialEq)]
pub struct Style {
    pub palette: Palette,
    pub font: String,
}

impl Style {
    /// Under the theme that `element` is shown in.
    pub fn of(element: &HtmlElement) -> Self {
        let computed = |property| {
            let style = window().get_computed_style(element).ok().flatten();
            style.and_then(|style| style.get_property_value(property).ok()).unwrap_or_default()
        };
        // Only a property that takes a colour resolves `light-dark()`, to `rgb(r, g, b)`.
        let colour = |token: &str| {
            let _ = element.style().set_property("color", &format!("var(--{token})"));
            let text = computed("color");
            let mut channels = text.split(['(', ',', ')']).filter_map(|part| part.trim().parse().ok());
            [(); 3].map(|()| channels.next().unwrap_or(128))
        };
        let palette = Palette {
            surface: colour("surface"),
            ink: colour("ink"),
            species: [colour("species-a"), colour("species-b")],
            neutral: colour("neutral"),
            diverged: colour("diverged"),
            conserved: colour("conserved"),
        };
        Self { palette, font: computed("font-family") }
    }
}
