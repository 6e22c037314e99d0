//! The Genes view: what became of any gene, and which genes shifted where.

use leptos::prelude::*;

use super::Shown;
use super::families::Families;
use super::gene_lookup::GeneLines;
use super::parts::{note, pair_link, table};
use super::samples::why_no_map;
use crate::protocol::{
    FigureKind, NoticeKind, PairName, ShiftCounts, ShiftListing, ShiftRow, Target, ask, counted, match_title, thousands,
};
use crate::ui::address::{Navigation, View};
use crate::ui::figure::FigureCard;
use crate::ui::format::{decimal, p_value, standing};
use crate::ui::query::query;

const ROWS: usize = 100;

/// The search and the sample, which outlast a visit to another view.
#[derive(Clone, Copy, Default)]
pub struct GeneListing(RwSignal<ShiftListing>);

#[component]
pub fn GenesView() -> impl IntoView {
    let (shown, GeneListing(listing)) = (Shown::get(), expect_context());
    let (digest, species) = (shown.result().overview().digest.clone(), shown.species);
    let counts = digest.as_ref().and_then(|digest| digest.shifts.clone());
    let summary = match digest {
        Some(digest) => {
            view! { <p data-testid="shift-summary">{move || digest.shifts_in_words(&species.read())}</p> }.into_any()
        }
        None => note(why_no_map(shown)),
    };
    view! {
        <section class="card finding" aria-label="Search">
            {summary}
            {shown.notes(&[NoticeKind::NoReplicates, NoticeKind::RangesMadeEqual])}
            <div class="toolbar">
                <input
                    type="search"
                    aria-label="Search genes"
                    placeholder="Find a gene, or paste a list"
                    spellcheck="false"
                    prop:value=move || listing.read().search.clone()
                    on:input=move |event| listing.write().search = event_target_value(&event)
                />
                {counts.as_ref().map(|counts| sample_chooser(counts, listing))}
            </div>
            <GeneLines search=Signal::derive(move || listing.read().search.clone()) tells_of_every_name=true />
        </section>
        {counts.is_some().then(|| view! { <Shifts listing /> })}
        <Families search=Memo::new(move |_| listing.read().search.clone()).into() />
    }
}

fn sample_chooser(counts: &ShiftCounts, listing: RwSignal<ShiftListing>) -> AnyView {
    let mut titles: Vec<_> = counts.compared.iter().map(|[a, b]| match_title([a, b])).zip(0..).collect();
    titles.sort_by_cached_key(|(title, _)| title.to_lowercase());
    let chosen = listing.read_untracked().compared;
    let option = |(title, place): (String, usize)| view! { <option value=place.to_string() selected=chosen == Some(place)>{title}</option> };
    view! {
        <select aria-label="Sample" on:change=move |event| listing.write().compared = event_target_value(&event).parse().ok()>
            <option value="">"Where each pair differs most"</option>
            {titles.into_iter().map(option).collect_view()}
        </select>
    }
    .into_any()
}

#[component]
fn Shifts(listing: RwSignal<ShiftListing>) -> impl IntoView {
    let (species, navigation) = (Shown::get().species, Navigation::get());
    let rows = RwSignal::new(ROWS);
    let page = query(move || Some(ask::Shifts { listing: listing.get(), rows: rows.get() }));
    let on_pick = Callback::new(move |target| {
        if let Target::Genes([a, b]) = target {
            navigation.select_in(View::Pair, &PairName { a, b });
        }
    });
    let title = move || {
        let noun = if listing.read().search.trim().is_empty() { "shifted pair" } else { "listed pair" };
        page.read().as_ref().map_or("Shifts".to_owned(), |page| counted(page.total, noun))
    };
    let body = move || {
        let page = page.read();
        let page = page.as_ref()?;
        let fold = species.with(|[a, b]| format!("log2 {b} / {a}"));
        let headings = ["Pair", "In", &fold, "Score", "FDR", "Verdict"];
        Some(table(&headings, page.rows.iter().filter_map(row).collect()))
    };
    let left = Memo::new(move |_| page.read().as_ref().map_or(0, |page| page.total - page.rows.len()));
    let fold = move || {
        let [a, b] = species.get();
        format!(
            "The fold is {b} over {a}, less the same ratio in the other matched samples. The score is its size in standard errors. Without a search, a gene's further pairs come last."
        )
    };
    view! {
        <div class="columns two shifts">
            <section class="card long" data-testid="shifts">
                <h2>{title}</h2>
                {body}
                <p class="help">{fold}</p>
                <Show when=move || { left.get() > 0 }>
                    <button class="button small" on:click=move |_| *rows.write() += ROWS>
                        {move || format!("Show more ({} left)", thousands(left.get()))}
                    </button>
                </Show>
            </section>
            <FigureCard
                title="How large, and how sure"
                stem="shifts"
                caption="A point for each listed pair, whatever the search. Click one for its profiles."
                kind=Signal::derive(move || FigureKind::Volcano { compared: listing.read().compared })
                species
                on_pick
            />
        </div>
        <FigureCard
            title="The species side by side"
            stem="gene_map"
            caption="The first pairs of the table, up to 40. Each gene is shown against its own mean over the matched \
                     samples. A cross marks a missing value."
            kind=Signal::derive(move || FigureKind::GeneMap(listing.get()))
            species
            on_pick
        />
    }
}

fn row(ShiftRow { pair, shift }: &ShiftRow) -> Option<Vec<AnyView>> {
    let (shift, words) = (shift.as_ref()?, standing(pair));
    let [a, b] = &shift.samples;
    let links = pair.status.map(|_| format!("; co-expression: {}", words.name.to_lowercase())).unwrap_or_default();
    let verdict = format!("{}{links}", if shift.is_shifted { "Shifted" } else { "Not shifted" });
    let cells =
        [match_title([a, b]), decimal(shift.log2_fold, 1), decimal(shift.score, 1), p_value(shift.q_value), verdict];
    Some([pair_link(pair)].into_iter().chain(cells.map(IntoAny::into_any)).collect())
}
