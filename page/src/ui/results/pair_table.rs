//! The table of pairs. Only the rows near the visible ones exist, and the worker sends them as they are needed.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use super::Shown;
use super::neighbourhood::standing_of;
use crate::ui::address::{Navigation, View};
use crate::ui::format::{copy_role, decimal, status};
use crate::ui::query::query;
use netkin::protocol::{Column, PairFilter, PairListing, PairName, PairRow, Relation, ask, counted};

/// In pixels, as in the style sheet.
const ROW_HEIGHT: usize = 25;
/// Rows are fetched in blocks: the one at the top of the frame, one before it and two after.
const BLOCK: usize = 24;

#[component]
pub fn PairTable(
    listing: RwSignal<PairListing>,
    selected: Memo<Option<PairName>>,
    /// Where a click on a row leads, if it does more than select.
    #[prop(optional)]
    opens: Option<View>,
) -> impl IntoView {
    let scroller = NodeRef::<Div>::new();
    let top_row = RwSignal::new(0);
    let page = query(move || {
        let start = (top_row.get() / BLOCK).saturating_sub(1) * BLOCK;
        Some(ask::Pairs { listing: listing.get(), rows: start..start + 4 * BLOCK })
    });
    Effect::new(move || {
        listing.track();
        top_row.set(0);
        scroller.get_untracked().inspect(|scroller| scroller.set_scroll_top(0));
    });
    let total = Memo::new(move |_| page.read().as_ref().map(|page| page.total));
    let rows = move || page.get().into_iter().flat_map(|page| (page.start..).zip(page.rows)).collect::<Vec<_>>();
    let on_scroll = move |event| {
        top_row.set(event_target::<web_sys::Element>(&event).scroll_top().max(0) as usize / ROW_HEIGHT);
    };
    let height = move || format!("{}px", total.get().unwrap_or(0) * ROW_HEIGHT);
    let with_probability = Shown::get().result().overview().has_probabilities;
    let columns = COLUMNS.into_iter().filter(|&column| with_probability || column != Column::Probability);
    view! {
        <div
            class="table"
            class:with-probability=with_probability
            role="table"
            aria-label="Aligned pairs"
            aria-rowcount=move || total.get().map(|total| total + 1)
            node_ref=scroller
            on:scroll=on_scroll
        >
            <div class="head" role="row" aria-rowindex="1">
                {columns.map(|column| view! { <Heading column listing /> }).collect_view()}
            </div>
            <div class="body" role="rowgroup" style:height=height>
                <For each=rows key=|(index, pair)| (*index, pair.name.clone()) let:((index, pair))>
                    <Row index pair top_row selected opens with_probability />
                </For>
            </div>
        </div>
        <p class="help" role="status" data-testid="pair-count">
            {move || caption(total.get(), listing.read().filter)}
        </p>
    }
}

/// Tab stops at the top row alone, or it would never get past a genome. The arrow keys go on from there.
fn step_by_arrow(event: &KeyboardEvent, index: usize) {
    let next = match event.key().as_str() {
        "ArrowDown" => index + 1,
        "ArrowUp" => index.saturating_sub(1),
        _ => return,
    };
    event.prevent_default();
    let button = document().query_selector(&format!("[aria-rowindex='{}'] button", next + 2)).ok().flatten();
    _ = button.map(|button| button.unchecked_into::<HtmlElement>().focus());
}

fn caption(total: Option<usize>, filter: PairFilter) -> String {
    match (total, filter) {
        (None, _) => "Loading…".to_owned(),
        (Some(0), _) => "Nothing under this filter matches. A gene's whole name shows what became of it.".to_owned(),
        (Some(total), PairFilter::Unaligned) => format!("{} of the two species together.", counted(total, "gene")),
        (Some(total), PairFilter::Status(_) | PairFilter::Duplicates) => {
            format!("{}, aligned or not.", counted(total, "listed pair"))
        }
        (Some(total), _) => format!("{}. The higher a score, the better the evidence.", counted(total, "pair")),
    }
}

const COLUMNS: [Column; 8] = [
    Column::GeneA,
    Column::GeneB,
    Column::Relation,
    Column::Probability,
    Column::Score,
    Column::LinkScore,
    Column::NodeScore,
    Column::ExcessLinkScore,
];

#[component]
fn Heading(column: Column, listing: RwSignal<PairListing>) -> impl IntoView {
    let shown = Shown::get();
    let (name, about) = match column {
        Column::GeneA => (shown.species_name(0).into_any(), "The gene of network A"),
        Column::GeneB => (shown.species_name(1).into_any(), "The gene of network B"),
        Column::Relation => ("Relation".into_any(), "How the pair stands to your list"),
        Column::Probability => ("Probability".into_any(), "That the two are partners, from links and list together"),
        Column::Score => ("Score".into_any(), "All the evidence for the pair"),
        Column::LinkScore => ("Links".into_any(), "Link score: how alike the two genes' links are"),
        Column::NodeScore => ("List".into_any(), "Node score: the evidence from your list"),
        Column::ExcessLinkScore => {
            ("Excess".into_any(), "Excess link score: how much more conserved its links are than usual")
        }
    };
    let is_text = matches!(column, Column::GeneA | Column::GeneB | Column::Relation);
    let order = move || {
        listing.with(|now| (now.column == column).then_some(if now.ascending { "ascending" } else { "descending" }))
    };
    // Unaligned genes have nothing but a name.
    let is_idle =
        move || listing.read().filter == PairFilter::Unaligned && !matches!(column, Column::GeneA | Column::GeneB);
    let sort = move |_| {
        listing.update(|now| {
            (now.ascending, now.column) = (if now.column == column { !now.ascending } else { is_text }, column)
        });
    };
    view! {
        <div role="columnheader" class:number=!is_text aria-sort=order>
            <button title=about disabled=is_idle on:click=sort>
                {name}
            </button>
        </div>
    }
}

#[component]
fn Row(
    index: usize,
    pair: PairRow,
    top_row: RwSignal<usize>,
    selected: Memo<Option<PairName>>,
    opens: Option<View>,
    with_probability: bool,
) -> impl IntoView {
    let navigation = Navigation::get();
    let is_lone = pair.is_lone();
    let mut words = standing_of(&pair);
    if is_lone {
        (words.name, words.class) = ("Unaligned", "unaligned");
    } else if !pair.aligned {
        words.name = "Not aligned";
    }
    let is_doubtful =
        pair.relation != Relation::Listed && pair.probability.is_some_and(|probability| probability < 0.5);
    let asides = [
        pair.status.map(|own| status(own).name),
        pair.copy_role.map(copy_role),
        is_doubtful.then_some("likelier wrong"),
    ];
    let meaning = (!is_lone)
        .then(|| asides.into_iter().flatten().fold(words.meaning.to_owned(), |all, aside| format!("{all}\n{aside}")));
    let PairRow { name, labels: [label_a, label_b], .. } = pair;
    let (title_a, title_b) = (name.a.clone(), name.b.clone());
    let name = StoredValue::new(name);
    let is_selected = move || selected.read().as_ref() == Some(&name.read_value());
    let number = |value: Option<f64>| {
        view! {
            <div role="cell" class="number">
                {value.filter(|_| !is_lone).map(|value| decimal(value, 2))}
            </div>
        }
    };
    view! {
        <div
            role="row"
            aria-rowindex=index + 2
            class:selected=is_selected
            style:top=format!("{}px", index * ROW_HEIGHT)
            on:click=move |_| match opens {
                Some(view) => navigation.select_in(view, &name.get_value()),
                None => navigation.select(&name.get_value()),
            }
        >
            <div role="cell" title=title_a>
                <button
                    aria-pressed=move || is_selected().to_string()
                    tabindex=move || if top_row.get() == index { 0 } else { -1 }
                    on:keydown=move |event| step_by_arrow(&event, index)
                >
                    {if label_a.is_empty() { "–".to_owned() } else { label_a }}</button>
            </div>
            <div role="cell" title=title_b>
                {label_b}
            </div>
            <div role="cell" title=meaning>
                <span class=format!("relation {}", words.class)>{words.name}</span>
                {is_doubtful.then_some("?")}
            </div>
            {with_probability.then(|| number(pair.probability))}
            {[pair.score, pair.link_score, pair.node_score, pair.excess_link_score].map(Some).map(number)}
        </div>
    }
}
