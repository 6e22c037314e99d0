//! A line for each name in the search box: the gene's verdict, or why it has none.

use leptos::prelude::*;

use super::Shown;
use super::genes::GeneListing;
use super::parts::{note, pair_link, shift_link, table};
use crate::ui::format::{copy_role, standing};
use crate::ui::query::query;
use netkin::protocol::{
    GeneFate, GeneLookup, LeftOutPair, ListSummary, NamedGene, NoticeKind, PairRow, Relation, ShiftRow, Side, Status,
    ask, counted, thousands,
};

#[component]
pub fn GeneLines(search: Signal<String>, #[prop(optional, into)] tells_of_every_name: Signal<bool>) -> impl IntoView {
    let sample = GeneListing::sample();
    let lookup = query(move || Some(ask::Genes { text: search.get(), compared: sample.get() }));
    // One word that names no gene may be the start of a name, which the table finds.
    let is_worth_showing = move |lookup: &GeneLookup| match &lookup.names[..] {
        [] => false,
        [only] => tells_of_every_name.get() || !(only.fates.is_empty() && only.left_out.is_empty()),
        _ => true,
    };
    move || lookup.get().filter(is_worth_showing).map(lines)
}

fn lines(lookup: GeneLookup) -> impl IntoView {
    let rest = (lookup.names_left_out > 0).then(|| {
        let (shown, rest) = (thousands(lookup.names.len()), counted(lookup.names_left_out, "more name"));
        note(format!("These are the first {shown} names. Not shown here: your {rest}."))
    });
    let unknown =
        lookup.names.iter().any(|gene| gene.fates.is_empty() && gene.left_out.is_empty()).then(why_not_analysed);
    view! {
        <div class="card gene-lookup" data-testid="gene-lookup">
            {lookup.summary.map(summary)}
            {table(&["Your name", "Pair", "What became of it"], lookup.names.iter().flat_map(rows).collect())}
            {unknown}
            {rest}
        </div>
    }
}

fn summary(ListSummary { shifted, not_shifted, not_measured, without_ortholog }: ListSummary) -> impl IntoView {
    let all = counted(shifted + not_shifted + not_measured + without_ortholog, "name");
    let [shifted, not_shifted, not_measured, without_ortholog] =
        [shifted, not_shifted, not_measured, without_ortholog].map(thousands);
    let words = format!(
        "Of your {all}: {shifted} shifted, {not_shifted} with no clear shift, {not_measured} not measured, and {without_ortholog} without a listed ortholog."
    );
    view! { <p data-testid="list-summary">{words}</p> }
}

fn rows(NamedGene { name, fates, left_out }: &NamedGene) -> Vec<Vec<AnyView>> {
    let row = |pair: AnyView, verdict: AnyView| vec![name.clone().into_any(), pair, verdict];
    let of_fate = |fate: &GeneFate| match fate {
        GeneFate::Paired(both) => {
            let (pair, found) = &**both;
            // The links are spoken of where they are all there is, or where they have news.
            let is_news = pair.relation != Relation::Listed || pair.status == Some(Status::Diverged);
            row(
                pair_link(pair),
                (sentence(found), (found.shift.is_none() || is_news).then(|| verdict(pair))).into_any(),
            )
        }
        GeneFate::Compared(found) => row(shift_link(found), sentence(found)),
        GeneFate::Alone(side) => {
            let why = if left_out.is_empty() { without_partner(*side) } else { why_left_out(left_out) };
            row(().into_any(), view! { "No partner. " {why} }.into_any())
        }
    };
    if fates.is_empty() {
        return vec![row(
            ().into_any(),
            view! { "Not among the analysed genes. " {why_left_out(left_out)} }.into_any(),
        )];
    }
    fates.iter().map(of_fate).collect()
}

/// For a gene that is in no pair of the list.
fn without_partner(side: Side) -> AnyView {
    let (result, species) = (Shown::get().result(), Shown::get().species);
    let comes_from = move |origin| result.notice(origin).is_some();
    let words = move || match &species.read()[1 - side as usize] {
        other if comes_from(NoticeKind::BuiltInOrthologs) => format!("No ortholog is known in {other}."),
        other if comes_from(NoticeKind::OrthologsFromProteins) => format!("The proteins gave no ortholog in {other}."),
        _ => "It is not in your list.".to_owned(),
    };
    words.into_any()
}

fn why_left_out(pairs: &[LeftOutPair]) -> AnyView {
    let (shown, pairs) = (Shown::get(), pairs.to_vec());
    let kind = if shown.result().outcome.digest.is_some() { "table" } else { "network" };
    let words = move || {
        let data = shown.species.get().map(|name| format!("the {name} {kind}"));
        let mut sentences: Vec<_> = pairs.iter().map(|pair| pair.in_words(&data)).collect();
        sentences.sort_unstable();
        sentences.dedup();
        sentences.join(" ")
    };
    words.into_any()
}

fn sentence(row: &ShiftRow) -> AnyView {
    let (species, ShiftRow { labels, shift, is_surest, .. }) = (Shown::get().species, row.clone());
    shift.map(|shift| view! { <p>{move || shift.finding(is_surest, &labels, &species.read())}</p> }).into_any()
}

fn verdict(pair: &PairRow) -> AnyView {
    let (words, role) = (standing(pair), pair.copy_role.map(|role| format!(", {}", copy_role(role))));
    let aligned = if pair.aligned { ", aligned" } else { ", not aligned" };
    view! { <span class=format!("relation {}", words.class)>{words.name}</span> {aligned} {role} ". " {words.meaning} }
        .into_any()
}

fn why_not_analysed() -> AnyView {
    note("A gene that was not analysed is in neither species' data under that name.")
}
