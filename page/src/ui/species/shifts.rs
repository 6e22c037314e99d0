//! The tree with its shifts, the genes of a branch, and one gene along the tree.

use leptos::prelude::*;

use super::Compared;
use super::figure::TreeFigureCard;
use crate::ui::format::{decimal, p_value};
use crate::ui::parts::{evidence, note, search_box, trust_line};
use crate::ui::query::query;
use crate::ui::ranking::{FIRST_ROWS, Fit, name, ranking, show_more};
use netkin::protocol::{
    Highlight, LineagesOverview, ShiftKind, StepPage, StepRow, Target, TreeFigureKind, ask, branch_title, counted,
    in_signs, level_in_words, ratio_in_words, thousands,
};

const MOST_TERMS: usize = 8;

/// The `children` stand below the table.
#[component]
pub fn Shifts(lineages: LineagesOverview, highlight: Signal<Option<Highlight>>, children: Children) -> impl IntoView {
    let Compared { listing, chosen_gene, species, .. } = Compared::get();
    let (lineages, rows) = (StoredValue::new(lineages), RwSignal::new(FIRST_ROWS));
    let page = query(move || Some(ask::Steps { listing: listing.get(), rows: rows.get() }));
    Effect::watch(move || listing.get(), move |_, _, _| chosen_gene.set(None), false);
    let gene = Memo::new(move |_| chosen_gene.get().or_else(|| Some(page.read().as_ref()?.rows.first()?.gene)));
    let has_gene = Memo::new(move |_| gene.read().is_some());
    let verdict = query(move || Some(ask::StepInWords { gene: gene.get()?, names: species.get() }));
    let on_pick = Callback::new(move |target| {
        if let Target::Branch(branch) = target {
            listing.update(|now| {
                (now.branch, now.search) = ((now.branch != Some(branch)).then_some(branch), String::new())
            });
        }
    });
    let words = move |part: usize| move || verdict.get().map(|words| words[part].clone());
    view! {
        <div class="beside reversed">
            <div class="stack">
                {move || highlight.get().map(|own| view! {
                    <section class="card highlight" data-testid="lineage-shifts"><h2>{own.claim}</h2> {trust_line(&own.trust, own.evidence)}</section>
                })}
                <TreeFigureCard
                    title="On which branch"
                    stem="tree"
                    caption="Click a branch for its genes. Branches are not to scale, and a long one gathers more shifts."
                    figure=Signal::derive(move || listing.with(|now| TreeFigureKind::Tree { branch: now.branch, group: now.group }))
                    on_pick
                />
                <Show when=move || has_gene.get()>
                    <TreeFigureCard
                        title="Along the tree"
                        stem="gene_on_tree"
                        caption="A shift is a change in one sample, against the gene's other samples."
                        figure=Signal::derive(move || TreeFigureKind::Gene(gene.get().unwrap_or_default()))
                    >
                        <div class="statement" aria-live="polite">
                            <p data-testid="step-verdict">{words(0)}</p>
                            <p class="help">{words(1)}</p>
                        </div>
                    </TreeFigureCard>
                </Show>
            </div>
            <div class="stack follows">
                <section class="card ranked capped branch-genes" data-testid="branch-genes">
                    <h2>{move || page.read().as_ref().map_or("Shifts".to_owned(), |page| title(page.total, lineages))}</h2>
                    <Choosers lineages />
                    {move || page.read().as_ref().map(|page| listed(page, lineages, gene))}
                    {show_more(rows, move || page.read().as_ref().map_or(0, |page| page.total))}
                </section>
                {children()}
                {move || page.read().as_ref().and_then(terms)}
            </div>
        </div>
    }
}

fn branch_name(branch: usize) -> String {
    let Compared { overview, species, .. } = Compared::get();
    branch_title(overview.read_value().tree.clades[branch], &species.read())
}

fn title(genes: usize, lineages: StoredValue<LineagesOverview>) -> String {
    let listing = Compared::get().listing.get();
    if !listing.search.trim().is_empty() {
        return format!("{} found", counted(genes, "gene"));
    }
    let place = listing.group.map(|group| format!(" in {}", lineages.read_value().groups[group]));
    let branch = listing.branch.map(|branch| format!(" on the branch to {}", branch_name(branch)));
    format!("{} shifted{}{}", counted(genes, "gene"), place.unwrap_or_default(), branch.unwrap_or_default())
}

#[component]
fn Choosers(lineages: StoredValue<LineagesOverview>) -> impl IntoView {
    let Compared { overview, listing, .. } = Compared::get();
    let branches: Vec<usize> = overview.read_value().tree.distinct_branches().collect();
    let branch_option = move |branch: usize| {
        let is_chosen = move || listing.read().branch == Some(branch);
        view! { <option value=branch.to_string() prop:selected=is_chosen>{move || format!("To {}", branch_name(branch))}</option> }
    };
    let label = move |group: Option<usize>| {
        let (own, branch) = (lineages.read_value(), listing.read().branch);
        let on_branch =
            own.shifted.iter().enumerate().filter(|(place, _)| branch.is_none_or(|branch| branch == *place));
        let count: usize = on_branch.map(|(_, counts)| group.map_or(counts.iter().sum(), |group| counts[group])).sum();
        format!("{} ({})", group.map_or("All samples", |group| &own.groups[group]), thousands(count))
    };
    let sample_option = |group: Option<usize>| {
        let value = group.map(|group| group.to_string()).unwrap_or_default();
        view! { <option value=value prop:selected=move || listing.read().group == group>{move || label(group)}</option> }
    };
    let groups = [None].into_iter().chain((0..lineages.read_value().groups.len()).map(Some));
    let on_sample = move |event| {
        listing.update(|now| (now.group, now.search) = (event_target_value(&event).parse().ok(), String::new()))
    };
    let on_branch = move |event| {
        listing.update(|now| (now.branch, now.search) = (event_target_value(&event).parse().ok(), String::new()))
    };
    view! {
        <div class="toolbar">
            <select aria-label="Branch" on:change=on_branch>
                <option value="" prop:selected=move || listing.read().branch.is_none()>"All branches"</option>
                {branches.into_iter().map(branch_option).collect_view()}
            </select>
            <select aria-label="Sample" on:change=on_sample>{groups.map(sample_option).collect_view()}</select>
            {search_box(move || listing.read().search.clone(), move |text| listing.write().search = text)}
        </div>
    }
}

fn listed(page: &StepPage, lineages: StoredValue<LineagesOverview>, shown: Memo<Option<usize>>) -> AnyView {
    let Compared { overview, chosen_gene, species, .. } = Compared::get();
    let row = |StepRow { gene, label, step }: &StepRow| {
        let gene = *gene;
        let button = view! {
            <button class="pick" title=label.clone() aria-pressed=move || (shown.get() == Some(gene)).to_string() on:click=move |_| chosen_gene.set(Some(gene))>
                {crate::ui::parts::described(vec![label.clone()], label.clone())}
            </button>
        };
        let Some(step) = step else { return vec![button.into_any(), "Not tested".into_any()] };
        let (tree, own) = (&overview.read_value().tree, lineages.read_value());
        let members: Vec<String> =
            tree.clades[step.branch].members().map(|member| species.read()[member].clone()).collect();
        let branch = match &members[..] {
            [first, _, _, ..] => format!("{first} + {} more", members.len() - 1),
            few => few.join(" + "),
        };
        let mark = if tree.is_at_root(step.branch) { "*" } else { "" };
        let branch = view! { <span title=branch_name(step.branch)>{branch} {mark}</span> }.into_any();
        let throughout = if step.kind == ShiftKind::Throughout { " + all" } else { "" };
        let levels = step.levels.map(|[others, below]| [below, others]);
        let size = levels
            .map_or(format!("{} in log2", decimal(step.log2_fold, 1)), |levels| ratio_in_words(levels, own.are_ratios));
        let title = levels.map(|levels| levels.map(level_in_words).join(" against "));
        let size = view! { <span title=title>{in_signs(&size)}</span> }.into_any();
        let verdict = if step.is_shifted { evidence(step.evidence) } else { "Not shifted".into_any() };
        vec![button.into_any(), name(&format!("{}{throughout}", own.groups[step.sample])), branch, size, verdict]
    };
    let unknown = (!page.unknown.is_empty())
        .then(|| note(format!("No gene that was compared has this name: {}.", page.unknown.join(", "))));
    let columns = [
        ("Gene", Fit::Name),
        ("In", Fit::Name),
        ("Branch", Fit::Name),
        ("There it is", Fit::Word),
        ("Evidence", Fit::Word),
    ];
    let body = (!page.rows.is_empty()).then(|| ranking(&columns, page.rows.iter().map(row).collect()));
    (unknown, body).into_any()
}

fn terms(page: &StepPage) -> Option<AnyView> {
    page.terms.first()?;
    let rows = page.terms.iter().take(MOST_TERMS).map(|term| {
        let numbers = [thousands(term.genes), decimal(term.expected, 1), p_value(term.q_value)];
        [name(&term.name)].into_iter().chain(numbers.map(IntoAny::into_any)).collect()
    });
    let extent = format!(
        "{} of {}, against the annotated genes that were tested. branch_terms.tsv has all.",
        rows.len(),
        page.terms.len()
    );
    Some(
        view! {
            <section class="card ranked" data-testid="branch-terms">
                <h2>"Terms that are enriched among these genes"</h2>
                {ranking(&[("Term", Fit::Name), ("Genes", Fit::Number), ("Expected", Fit::Number), ("FDR", Fit::Number)], rows.collect())}
                {note(extent)}
            </section>
        }
        .into_any(),
    )
}
