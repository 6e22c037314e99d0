//! The sections of a view, of which the address names one, as in `#/clusters?part=families`.

use leptos::prelude::*;

use super::address::{Navigation, View};

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Shifts,
    HeatMap,
    Ribbons,
    Pathways,
    Responses,
    Quirks,
    Modules,
    Complexes,
    GeneSets,
    Families,
    Samples,
    TwoSpecies,
}

impl Section {
    /// Its word in the address, and its title.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Shifts => ("shifts", "Shifts"),
            Self::HeatMap => ("heat-map", "Heat map"),
            Self::Ribbons => ("ribbons", "Ribbons"),
            Self::Pathways => ("pathways", "Pathways"),
            Self::Responses => ("responses", "Responses"),
            Self::Quirks => ("quirks", "Quirks of one study"),
            Self::Modules => ("modules", "Modules"),
            Self::Complexes => ("complexes", "Complexes"),
            Self::GeneSets => ("sets", "Your gene sets"),
            Self::Families => ("families", "Families"),
            Self::Samples => ("samples", "Samples"),
            Self::TwoSpecies => ("two", "Any two species"),
        }
    }

    /// Whether the address names it.
    pub fn is_asked_for(self, navigation: Navigation) -> bool {
        navigation.parameter("part").as_deref() == Some(self.words().0)
    }

    pub fn address(self, view: View) -> String {
        view.address([("part", self.words().0.to_owned())])
    }

    /// The same, with the selection kept.
    fn href(self, view: View, navigation: Navigation) -> String {
        let selection = navigation.selection().into_iter().flat_map(|pair| [("a", pair.a), ("b", pair.b)]);
        view.address(selection.chain([("part", self.words().0.to_owned())]))
    }
}

/// The open section, and the links to all. `offered` says of each whether it has anything to show. The first that
/// has is the default.
pub fn sections(view: View, offered: &[(Section, bool)]) -> (Memo<Section>, AnyView) {
    let (navigation, fallback) = (Navigation::get(), offered[0].0);
    let offered: Vec<Section> = offered.iter().filter(|own| own.1).map(|own| own.0).collect();
    let all = offered.clone();
    let open = Memo::new(move |_| {
        all.iter().find(|section| section.is_asked_for(navigation)).or(all.first()).copied().unwrap_or(fallback)
    });
    let link = |&section: &Section| {
        let is_open = move || (open.get() == section).then_some("true");
        view! { <a href=move || section.href(view, navigation) aria-current=is_open>{section.words().1}</a> }
    };
    let links = (offered.len() > 1)
        .then(|| view! { <nav class="segments" aria-label="Sections">{offered.iter().map(link).collect_view()}</nav> });
    (open, links.into_any())
}
