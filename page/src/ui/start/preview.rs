//! The first findings of a run that is still under way.

use leptos::prelude::*;

use crate::ui::parts::{MOST_SHIFTED_KEY, genes_title, note, reveal, shift_in_place};
use crate::ui::runs::Runs;
use crate::ui::slots::Slots;
use netkin::protocol::{EarlyFindings, match_title, thousands};

const NAMED_MATCHES: usize = 24;

#[component]
pub fn RunPreview() -> impl IntoView {
    let (runs, slots) = (Runs::get(), Slots::get());
    let is_running = Memo::new(move |_| runs.is_running());
    let species = Memo::new(move |_| slots.names());
    move || {
        let early = runs.preview.get().filter(|_| is_running.get())?;
        let cards = NodeRef::new();
        reveal(cards);
        let shown = move || Some(findings(&early, species.read().first_chunk()?));
        Some(view! { <div class="columns two" data-testid="findings" node_ref=cards>{shown}</div> })
    }
}

fn findings(early: &EarlyFindings, species: &[String; 2]) -> impl IntoView + use<> {
    let EarlyFindings { digest, most_shifted, notices } = early;
    let line = |(labels, shift): &([String; 2], _)| {
        view! { <li><span>{genes_title(labels.clone())}</span> " " {shift_in_place(shift, &species[0])}</li> }
    };
    let genes = (!most_shifted.is_empty()).then(|| {
        view! { <ol class="shifted" data-testid="most-shifted">{most_shifted.iter().map(line).collect_view()}</ol> }
    });
    let compared = digest.shifts.as_ref().map_or(&[][..], |shifts| &shifts.compared);
    let mut matches: Vec<_> = compared.iter().take(NAMED_MATCHES).map(|[a, b]| match_title([a, b])).collect();
    if compared.len() > NAMED_MATCHES {
        matches.push(format!("and {} more", thousands(compared.len() - NAMED_MATCHES)));
    }
    view! {
        <section class="card finding leading">
            <h2>"Which genes shifted most"</h2>
            {genes}
            <p class="help">
                {digest.shifts_in_words(species)}
                {(!most_shifted.is_empty()).then_some(MOST_SHIFTED_KEY)}
            </p>
        </section>
        <section class="card finding">
            <h2>"Which samples match"</h2>
            <p>{digest.samples_in_words(species)}</p>
            {(!matches.is_empty()).then(|| view! { <p class="help">"Compared for shifts: " {matches.join("; ")} "."</p> })}
            {notices.iter().map(|notice| note(&notice.text)).collect_view()}
            {note("These findings will not change. Their figures, and the alignment of genes, follow.")}
        </section>
    }
}
