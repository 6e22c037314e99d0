//! The Genes view: what became of any gene, and which genes shifted where.

use leptos::prelude::*;

use super::Shown;
use super::gene_lookup::GeneLines;
use super::pair_table::PairTable;
use super::parts::{note, open_pair, shift_link};
use super::responses::Responses;
use super::samples::why_no_map;
use crate::ui::address::{Navigation, View};
use crate::ui::figure::FigureCard;
use crate::ui::listing::ListingCard;
use crate::ui::parts::{evidence, search_box};
use crate::ui::query::query;
use crate::ui::ranking::{FIRST_ROWS, Fit, ranking, show_more};
use crate::ui::sections::{Section, sections};
use netkin::protocol::{
    FigureKind, Listed, NamedShift, NoticeKind, PairListing, ShiftCounts, ShiftKind, ShiftListing, ShiftPage, ShiftRow,
    ask, counted, in_signs, level_in_words, match_title,
};

/// The search and the sample, which outlast a visit to another view.
#[derive(Clone, Copy, Default)]
pub struct GeneListing(pub RwSignal<ShiftListing>);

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
    let (shown, GeneListing(listing), sample) = (Shown::get(), expect_context(), GeneListing::sample());
    let search = Memo::new(move |_| listing.read().search.clone());
    let search_box = move || search_box(move || search.get(), move |text| listing.write().search = text);
    let Some(counts) = shown.shift_counts() else {
        return view! { <div class="toolbar">{search_box()}</div> <WithoutShifts search /> }.into_any();
    };
    let (open, links) = sections(
        View::Genes,
        &[
            (Section::Shifts, true),
            (Section::HeatMap, true),
            (Section::Pathways, shown.has_file("set_shifts.tsv")),
            (Section::Responses, !counts.responses.is_empty()),
            (Section::Quirks, shown.has_file("quirks.tsv")),
        ],
    );
    let (has_search, has_sample) = (
        move || matches!(open.get(), Section::Shifts | Section::HeatMap),
        move || !matches!(open.get(), Section::Responses | Section::Quirks),
    );
    view! {
        <div class="toolbar">
            {links}
            <Show when=has_search>{search_box()}</Show>
            <Show when=has_sample>{sample_chooser(&counts, listing)}</Show>
        </div>
        {move || match open.get() {
            Section::HeatMap => view! {
                <FigureCard
                    title="The species side by side"
                    stem="gene_map"
                    caption="The first 40 pairs of the list, each against its mean in both species. A cross marks a missing value."
                    kind=Signal::derive(move || FigureKind::GeneMap(listing.get()))
                    species=shown.species
                    on_pick=open_pair()
                />
            }
            .into_any(),
            Section::Pathways => {
                view! { <ListingCard listed=Signal::derive(move || Listed::Sets(sample.get())) names=shown.names() /> }.into_any()
            }
            Section::Responses => view! { <Responses /> }.into_any(),
            Section::Quirks => view! { <ListingCard listed=Listed::Quirks names=shown.names() /> }.into_any(),
            _ => view! { <Shifts listing search /> }.into_any(),
        }}
    }
    .into_any()
}

#[component]
fn WithoutShifts(search: Memo<String>) -> impl IntoView {
    let (shown, navigation, listing) = (Shown::get(), Navigation::get(), RwSignal::new(PairListing::default()));
    Effect::new(move || listing.write().search = search.get());
    let why = move || match &shown.result().outcome.digest {
        Some(digest) => digest.shifts_in_words(&shown.species.read()),
        None => why_no_map(shown).to_owned(),
    };
    let selected = Memo::new(move |_| navigation.selection());
    view! {
        <GeneLines search=search.into() tells_of_every_name=true />
        {shown.is_aligned().then(|| view! { <section class="card pairs"><PairTable listing selected opens=View::Pair /></section> })}
        <p class="help" data-testid="shift-summary">{why}</p>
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
fn Shifts(listing: RwSignal<ShiftListing>, search: Memo<String>) -> impl IntoView {
    let (shown, rows, sample) = (Shown::get(), RwSignal::new(FIRST_ROWS), GeneListing::sample());
    let (species, digest) = (shown.species, shown.result().outcome.digest.clone()?);
    let page = query(move || Some(ask::Shifts { listing: listing.get(), rows: rows.get() }));
    let total = move || page.read().as_ref().map_or(0, |page| page.total);
    let title = move || {
        let noun = if search.read().trim().is_empty() { "shifted pair" } else { "listed pair" };
        page.read().as_ref().map_or("Shifts".to_owned(), |page| counted(page.total, noun))
    };
    let levels = if digest.shifts.as_ref()?.are_ratios { "Levels are ratios" } else { "Levels are per million" };
    Some(view! {
        <GeneLines search=search.into() tells_of_every_name=Signal::derive(move || total() == 0) />
        <div class="beside">
            <section class="card ranked" data-testid="shifts">
                <header><h2>{title}</h2> {note(levels)}</header>
                {move || page.read().as_ref().map(|page| table(page, &species.read()))}
                {show_more(rows, total)}
            </section>
            <div class="stack">
                <FigureCard
                    title="How large, and how sure"
                    stem="shifts"
                    caption="A point for each tested pair. Its shift is what the two differ by in one sample, beyond \
                             what they differ by in the others."
                    kind=Signal::derive(move || FigureKind::Volcano { compared: sample.get() })
                    species
                    on_pick=open_pair()
                />
                <p class="help" data-testid="shift-summary">{move || digest.shifts_in_words(&species.read())}</p>
                {shown.notes(&[NoticeKind::RangesMadeEqual])}
            </div>
        </div>
    })
}

fn table(page: &ShiftPage, [a, b]: &[String; 2]) -> AnyView {
    let shifts = || page.rows.iter().filter_map(|row| Some((row, row.shift.as_ref()?)));
    let has_rates = shifts().any(|(_, shift)| shift.step.q_value.is_some());
    let size = format!("In {a} it is");
    let mut columns = vec![
        ("Pair", Fit::Name),
        ("In", Fit::Name),
        (a.as_str(), Fit::Number),
        (b.as_str(), Fit::Number),
        (size.as_str(), Fit::Word),
        ("Evidence", Fit::Word),
    ];
    columns.extend(has_rates.then_some(("FDR", Fit::Number)));
    let row = |(row, shift): (&ShiftRow, &NamedShift)| {
        let step = shift.step;
        let level = |side: usize| step.levels.map(|levels| level_in_words(levels[side])).into_any();
        let verdict = if step.is_shifted { evidence(step.evidence) } else { "Not shifted".into_any() };
        let size = in_signs(&shift.size_in_words());
        vec![
            shift_link(row),
            place(shift),
            level(0),
            level(1),
            size.into_any(),
            verdict,
            shift.rate_in_words().into_any(),
        ]
    };
    ranking(&columns, shifts().map(row).collect())
}

/// Samples of different names each have their species' colour.
fn place(shift: &NamedShift) -> AnyView {
    let [a, b] = &shift.samples;
    let throughout = (shift.step.kind == ShiftKind::Throughout).then_some(" + all");
    if match_title([a, b]) == *a {
        return view! { <span title=shift.place()>{a.clone()} {throughout}</span> }.into_any();
    }
    let title = Shown::get().species.with(|[of_a, of_b]| format!("{of_a} {a} and {of_b} {b}"));
    view! { <span title=title><span class="sample side-a">{a.clone()}</span> " / " <span class="sample side-b">{b.clone()}</span> {throughout}</span> }
        .into_any()
}
