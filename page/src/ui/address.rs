//! The page's address, such as `#/network?a=HMGN1&b=Parp2`: the view, and the pair selected in all views.
//!
//! It lives after the `#`, which a browser never sends to the server.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::UrlSearchParams;

use netkin::protocol::{Choice, Lesson, Outcome, PairName};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Start,
    Species,
    Overview,
    Samples,
    Genes,
    Pairs,
    Pair,
    Network,
    Links,
    Clusters,
    Sequence,
    Functions,
    Lab(Lesson),
    Lecture,
    Method,
}

/// A tab of a result, with the views under it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tab {
    pub title: &'static str,
    pub views: &'static [View],
}

impl Tab {
    pub const ALL: [Self; 6] = [
        Self { title: "Overview", views: &[View::Species, View::Overview] },
        Self { title: "Network", views: &[View::Network] },
        Self { title: "Samples", views: &[View::Samples] },
        Self { title: "Genes", views: &[View::Genes, View::Pair] },
        Self { title: "Modules", views: &[View::Clusters] },
        Self { title: "Scores", views: &[View::Pairs, View::Links, View::Sequence, View::Functions] },
    ];

    pub fn of(view: View) -> Option<Self> {
        Self::ALL.into_iter().find(|tab| tab.views.contains(&view))
    }

    /// Those of its views that have something to say of a result.
    pub fn views_of(self, outcome: &Outcome) -> Vec<View> {
        let has_content = |view: &View| match view {
            View::Species => outcome.phylogeny.is_some(),
            View::Samples => outcome.digest.is_some(),
            View::Sequence => outcome.pair.as_ref().is_some_and(|pair| pair.sequence_association.is_some()),
            View::Functions => outcome.pair.as_ref().is_some_and(|pair| pair.has_annotations),
            view if view.needs_alignment() => outcome.pair.is_some(),
            _ => outcome.has_pair(),
        };
        self.views.iter().copied().filter(has_content).collect()
    }
}

impl View {
    /// The view that a result opens in.
    pub fn first_of(outcome: &Outcome) -> Self {
        if outcome.phylogeny.is_some() { Self::Species } else { Self::Overview }
    }

    pub fn is_of_result(self) -> bool {
        Tab::of(self).is_some()
    }

    pub fn is_of_pair(self) -> bool {
        self.is_of_result() && self != Self::Species
    }

    pub fn needs_alignment(self) -> bool {
        matches!(self, Self::Network | Self::Clusters | Self::Pairs | Self::Links | Self::Sequence | Self::Functions)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Start => "Start",
            Self::Species => "Species",
            Self::Overview => "Overview",
            Self::Samples => "Samples",
            Self::Genes => "Genes",
            Self::Pairs => "Pairs",
            Self::Network => "Network",
            Self::Links => "Links",
            Self::Pair => "One pair",
            Self::Clusters => "Modules",
            Self::Sequence => "Sequence and links",
            Self::Functions => "Functions",
            Self::Lab(Lesson::ByHand) => "Align by hand",
            Self::Lab(Lesson::Evolve) => "Evolve a network",
            Self::Lab(Lesson::Steps) => "Step through the search",
            Self::Lab(Lesson::Mirror) => "The mirror test",
            Self::Lab(Lesson::Weights) => "Links or sequence?",
            Self::Lab(Lesson::Matching) => "Match the samples",
            Self::Lab(Lesson::Outgroup) => "Add an outgroup",
            Self::Lab(Lesson::Studies) => "Study or species?",
            Self::Lecture => "The paper's figures",
            Self::Method => "Method",
        }
    }

    /// Users keep these in bookmarks.
    pub fn path(self) -> String {
        let path = match self {
            Self::Start => "#/",
            Self::Species => "#/species",
            Self::Overview => "#/overview",
            Self::Samples => "#/samples",
            Self::Genes => "#/genes",
            Self::Pairs => "#/pairs",
            Self::Network => "#/network",
            Self::Links => "#/links",
            Self::Pair => "#/pair",
            Self::Clusters => "#/clusters",
            Self::Sequence => "#/sequence",
            Self::Functions => "#/functions",
            Self::Lab(lesson) => return format!("#/lab/{lesson}"),
            Self::Lecture => "#/lecture",
            Self::Method => "#/method",
        };
        path.to_owned()
    }

    /// The address of this view with `parameters`, each a key and its value.
    pub fn address<'a>(self, parameters: impl IntoIterator<Item = (&'a str, String)>) -> String {
        let query = UrlSearchParams::new().expect("an empty query is valid");
        parameters.into_iter().for_each(|(key, value)| query.append(key, &value));
        match String::from(query.to_string()) {
            query if query.is_empty() => self.path(),
            query => format!("{}?{query}", self.path()),
        }
    }
}

const FIRST_LESSON: View = View::Lab(Lesson::ByHand);

#[derive(Clone, Copy)]
pub struct Navigation {
    view: Memo<View>,
    selection: Memo<Option<PairName>>,
    /// The address of the lesson that is open, or was open last.
    lesson: Memo<String>,
    hash: RwSignal<String>,
}

impl Navigation {
    pub fn provide() -> Self {
        let hash = RwSignal::new(current_hash());
        window_event_listener(ev::hashchange, move |_| hash.set(current_hash()));
        let view = Memo::new(move |_| read_view(&hash.read()).unwrap_or(View::Start));
        let selection = Memo::new(move |before: Option<&Option<PairName>>| match view.get() {
            // Their addresses are for sharing, and name no pair. It waits for the user's return.
            View::Lab(_) | View::Lecture | View::Method => before.cloned().flatten(),
            _ => read_selection(&hash.read()),
        });
        let lesson = Memo::new(move |before: Option<&String>| match view.get() {
            View::Lab(_) => hash.get(),
            _ => before.cloned().unwrap_or_else(|| FIRST_LESSON.path()),
        });
        // A memo remembers only what it was asked for.
        Effect::new(move || _ = (selection.read(), lesson.read()));
        let navigation = Self { view, selection, lesson, hash };
        provide_context(navigation);
        navigation
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn view(self) -> View {
        self.view.get()
    }

    pub fn selection(self) -> Option<PairName> {
        self.selection.get()
    }

    /// The address, if it names no view. The start is shown in its place.
    pub fn unknown_address(self) -> Option<String> {
        Some(self.hash.get()).filter(|hash| read_view(hash).is_none())
    }

    /// Whether a lesson is open in the type for a projector.
    pub fn is_large_type(self) -> bool {
        let is_on = |value: String| !matches!(value.to_lowercase().as_str(), "0" | "false" | "no" | "off");
        matches!(self.view(), View::Lab(_)) && self.parameter("large").is_some_and(is_on)
    }

    /// A value in the address, after its `?`.
    pub fn parameter(self, key: &str) -> Option<String> {
        read_parameter(&self.hash.read(), key)
    }

    /// The address of `view`, with the selection kept.
    pub fn href(self, view: View) -> String {
        write(view, self.selection.read().as_ref())
    }

    /// The address of the Lab as the user left it.
    pub fn href_of_lab(self) -> String {
        self.lesson.get()
    }

    pub fn href_of_pair(pair: &PairName) -> String {
        write(View::Pair, Some(pair))
    }

    pub fn go(self, view: View) {
        self.push(&untrack(|| self.href(view)));
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    /// As [`Navigation::go`], but the selection is dropped, since it is of another result.
    pub fn go_afresh(self, view: View) {
        self.push(&view.path());
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    pub fn select(self, pair: &PairName) {
        self.push(&write(self.view.get_untracked(), Some(pair)));
    }

    pub fn select_in(self, view: View, pair: &PairName) {
        self.push(&write(view, Some(pair)));
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    /// Goes to `view` and leaves no step for Back.
    pub fn redirect(self, view: View) {
        self.replace(untrack(|| self.href(view)));
    }

    pub fn replace(self, address: String) {
        let _ =
            window().history().and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)));
        self.hash.set(address);
    }

    fn push(self, address: &str) {
        let _ = location().set_hash(address);
        self.hash.set(current_hash());
    }
}

fn current_hash() -> String {
    location().hash().unwrap_or_default()
}

fn write(view: View, selection: Option<&PairName>) -> String {
    view.address(selection.into_iter().flat_map(|pair| [("a", pair.a.clone()), ("b", pair.b.clone())]))
}

/// Addresses get typed, so slashes at the ends and capitals do not count.
fn read_view(hash: &str) -> Option<View> {
    let bare = |path: &str| path.trim_matches(['#', '/']).to_lowercase();
    let path = bare(hash.split_once('?').map_or(hash, |(path, _)| path));
    if path == "lab" {
        return Some(FIRST_LESSON);
    }
    let lessons = Lesson::ALL.iter().copied().map(View::Lab);
    lessons
        .chain(Tab::ALL.into_iter().flat_map(|tab| tab.views).copied())
        .chain([View::Start, View::Lecture, View::Method])
        .find(|view| bare(&view.path()) == path)
}

fn read_selection(hash: &str) -> Option<PairName> {
    Some(PairName { a: read_parameter(hash, "a")?, b: read_parameter(hash, "b")? })
}

fn read_parameter(hash: &str, key: &str) -> Option<String> {
    UrlSearchParams::new_with_str(hash.split_once('?')?.1).ok()?.get(key)
}
