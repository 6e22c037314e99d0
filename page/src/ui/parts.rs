//! Small pieces of any view.

use leptos::html::Div;
use leptos::prelude::*;

use super::runs::Runs;
use netkin::protocol::{Evidence, NamedShift, ShiftKind, ask, evidence_in_a_word, evidence_in_words, level_in_words};

pub fn note(text: impl Into<String>) -> AnyView {
    let text: String = text.into();
    view! { <p class="help">{text}</p> }.into_any()
}

/// A verdict in bold, and its grounds.
pub fn trust_line(verdict: &str, grounds: impl IntoView + 'static) -> AnyView {
    view! { <p class="help trust"><strong>{format!("{verdict}.")}</strong> " " {grounds}</p> }.into_any()
}

pub fn table(headings: &[&str], rows: Vec<Vec<AnyView>>) -> AnyView {
    let head = headings.iter().map(|&text| view! { <th scope="col">{text.to_owned()}</th> }).collect_view();
    let cell = |content: AnyView| view! { <td>{content}</td> };
    let body = rows.into_iter().map(|row| view! { <tr>{row.into_iter().map(cell).collect_view()}</tr> }).collect_view();
    view! {
        <div class="scrolls" tabindex="0">
            <table class="plain listing">
                <thead><tr>{head}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// What is seldom needed, behind its title. `id` is for tests.
pub fn fold(id: &'static str, title: impl Into<String>, content: impl IntoView + 'static) -> AnyView {
    let title: String = title.into();
    view! { <details class="fold" data-testid=id><summary>{title}</summary>{content}</details> }.into_any()
}

pub fn search_box(text: impl Fn() -> String + Send + Sync + 'static, on_input: impl Fn(String) + 'static) -> AnyView {
    view! {
        <input
            type="search"
            aria-label="Search genes"
            placeholder="Find a gene, or paste a list"
            spellcheck="false"
            prop:value=text
            on:input=move |event| on_input(event_target_value(&event))
        />
    }
    .into_any()
}

/// Both genes, each in its species' colour.
pub fn genes_title([a, b]: [String; 2]) -> impl IntoView {
    let labels = vec![a.clone(), b.clone()];
    described(labels, view! { <span class="species side-a">{a}</span> " ↔ " <span class="species side-b">{b}</span> })
}

/// On hover, it tells what the genes with these labels are. The engine is asked only then, since a table has many.
pub fn described(labels: Vec<String>, content: impl IntoView + 'static) -> impl IntoView {
    let runs = Runs::get();
    let describe = move |event: web_sys::PointerEvent| {
        let element = event_target::<web_sys::Element>(&event);
        runs.try_asking(ask::Describe { labels: labels.clone() }, move |lines| {
            _ = lines
                .ok()
                .filter(|lines| !lines.is_empty())
                .map(|lines| element.set_attribute("title", &lines.join("\n")));
        });
    };
    view! { <span on:pointerenter=describe>{content}</span> }
}

/// "59 times lower in Human alpha", which is said of A and its sample, with both levels and the evidence.
pub fn shift_in_place(shift: &NamedShift, species: &str) -> impl IntoView + use<> {
    let levels = shift.step.levels.map(|levels| format!(" ({})", levels.map(level_in_words).join(" against ")));
    let throughout = if shift.step.kind == ShiftKind::Throughout { ", and throughout" } else { "" };
    let place = format!(" in {species} {}{throughout}{} ", shift.samples[0], levels.unwrap_or_default());
    view! { <span><strong>{shift.size_in_words()}</strong> {place} {evidence(shift.step.evidence)}</span> }
}

/// What a finding rests on, in a word.
pub fn evidence(evidence: Evidence) -> AnyView {
    let word = evidence_in_a_word(evidence);
    (!word.is_empty())
        .then(|| view! { <span class="evidence" title=evidence_in_words(evidence)>{word}</span> })
        .into_any()
}

/// How the list of the genes that shifted most is to be read.
pub const MOST_SHIFTED_KEY: &str = " The surest come first, and of a gene's best hits only the one that differs least.";

/// Scrolls the end of `element` into the window, once it is shown, but no further than fills most of the window.
pub fn reveal(element: NodeRef<Div>) {
    Effect::new(move || {
        let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or_default();
        let Some(element) = element.get() else { return };
        let place = element.get_bounding_client_rect();
        let distance = (place.bottom() - height).min(place.top() - 0.3 * height);
        if distance > 0.0 {
            window().scroll_by_with_x_and_y(0.0, distance.ceil());
        }
    });
}
