//! The Genes view: what became of any gene, and which genes shifted where.

use leptos::prelude::*;

use super::Shown;
use super::families::Families;
use super::gene_lookup::GeneLines;
use super::parts::{note, shift_link, table};
use super::samples::why_no_map;
use crate::protocol::{
    FigureKind, Listed, NoticeKind, PairName, ShiftCounts, ShiftListing, ShiftRow, Target, ask, counted,
    level_in_words, match_title, thousands,
};
use crate::ui::address::{Navigation, View};
use crate::ui::downloads::save_answer;
use crate::ui::figure::FigureCard;
use crate::ui::format::decimal;
use crate::ui::listing::ListingCard;
use crate::ui::parts::evidence;
use crate::ui::query::query;
use crate::ui::runs::Runs;

const ROWS: usize = 100;

/// The search and the sample, which outlast a visit to another view.
#[derive(Clone, Copy, Default)]
pub struct GeneListing(RwSignal<ShiftListing>);

impl GeneListing {
    /// The chosen sample, which the sentences and figures of all views follow.
    pub fn sample() -> Memo<Option<usize>> {
        let Self(listing) = expect_context();
        Memo::new(move |_| listing.read().compared)
    }

    pub fn forget_sample(self) {
        self.0.write().compared = None;
    }
}

#[component]
pub fn GenesView() -> impl IntoView {
    let (shown, GeneListing(listing)) = (Shown::get(), expect_context());
    let (digest, species) = (shown.result().outcome.digest.clone(), shown.species);
    let counts = digest.as_ref().and_then(|digest| digest.shifts.clone());
    let sample = GeneListing::sample();
    let summary = match digest {
        Some(digest) => {
            view! { <p data-testid="shift-summary">{move || digest.shifts_in_words(&species.read())}</p> }.into_any()
        }
        None => note(why_no_map(shown)),
    };
    view! {
        <section class="card finding" aria-label="Search">
            {summary}
            {shown.notes(&[NoticeKind::RangesMadeEqual])}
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
        <ListingCard listed=Signal::derive(move || Listed::Sets(sample.get())) names=shown.names() />
        <ListingCard listed=Listed::Quirks names=shown.names() />
        {shown.is_aligned().then(|| view! { <Families search=Memo::new(move |_| listing.read().search.clone()).into() /> })}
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
    let (species, navigation, runs) = (Shown::get().species, Navigation::get(), Runs::get());
    let unit =
        if Shown::get().shift_counts().is_some_and(|counts| counts.are_ratios) { "ratios" } else { "per million" };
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
        let [a, b] = species.get();
        let headings = ["Pair", "In", &a, &b, "log2 fold", "FDR", "Evidence"];
        Some(table(&headings, page.rows.iter().filter_map(row).collect()))
    };
    let left = Memo::new(move |_| page.read().as_ref().map_or(0, |page| page.total - page.rows.len()));
    let fold = move || {
        let [a, b] = species.get();
        format!(
            "Levels are {unit}. The fold is {b} over {a}, less the same ratio in the other matched samples. Without a search, a gene's further pairs come last."
        )
    };
    view! {
        <div class="columns two shifts">
            <section class="card long" data-testid="shifts">
                <h2>{title}</h2>
                {body}
                <p class="help">{fold}</p>
                <div class="actions">
                    <Show when=move || { left.get() > 0 }>
                        <button class="button small" on:click=move |_| *rows.write() += ROWS>
                            {move || format!("Show more ({} left)", thousands(left.get()))}
                        </button>
                    </Show>
                    <button class="button small" on:click=move |_| _ = runs.ask(ask::ShiftsFile { listing: listing.get_untracked() }, save_answer)>
                        "Download this list"
                    </button>
                </div>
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
            caption="The first pairs of the table, up to 40. Each pair is shown against its mean in both \
                     species. A cross marks a missing value."
            kind=Signal::derive(move || FigureKind::GeneMap(listing.get()))
            species
            on_pick
        />
    }
}

fn row(row: &ShiftRow) -> Option<Vec<AnyView>> {
    let shift = row.shift.as_ref()?;
    let [a, b] = [0, 1].map(|side| shift.step.levels.map(|levels| level_in_words(levels[side])).unwrap_or_default());
    let cells = [shift.place(), a, b, decimal(shift.step.log2_fold, 1), shift.rate_in_words()];
    let verdict = if shift.step.is_shifted { evidence(shift.step.evidence) } else { "Not shifted".into_any() };
    Some([shift_link(row)].into_iter().chain(cells.map(IntoAny::into_any)).chain([verdict]).collect())
}
