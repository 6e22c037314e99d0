//! The Overview: on one screen, the map and the main findings. All else is folded below them.

use leptos::prelude::*;

use super::Shown;
use super::checks::{SelfCheckLine, Trust};
use super::counts::Counts;
use super::grouping::GroupingOffer;
use super::highlights::Highlights;
use super::map::MapCard;
use super::parameters::Parameters;
use super::parts::{note, open_pair};
use crate::ui::figure::FigureCard;
use crate::ui::message::Notices;
use crate::ui::parts::fold;
use crate::ui::query::query;
use netkin::protocol::{FigureKind, Level, Notice, NoticeKind, Preset, ask, starting_levels};

#[component]
pub fn OverviewView() -> impl IntoView {
    let shown = Shown::get();
    let (result, is_aligned) = (shown.result(), shown.is_aligned());
    let (mut warnings, notes): (Vec<_>, Vec<_>) =
        result.outcome.notices.iter().cloned().partition(|notice| notice.level == Level::Warning);
    say_few_samples_once(&mut warnings);
    let methods = query(move || Some(ask::Methods { names: shown.names().get() }));
    let picture = match &result.outcome.pair {
        Some(overview) if overview.aligned_pairs() > 0 => view! { <MapCard><SelfCheckLine /></MapCard> }.into_any(),
        Some(overview) => {
            let headline = overview.headline.clone();
            view! { <section class="card finding"><p data-testid="finding">{move || headline.in_words(&shown.species.read())}</p></section> }.into_any()
        }
        None => view! { <WithoutMap /> }.into_any(),
    };
    let of_the_paper = (is_aligned && result.work.settings.preset == Preset::Paper).then(PaperFigures);
    let about =
        result.work.example.as_ref().map(|example| fold("about", "About this example", note(example.about.clone())));
    view! {
        <GroupingOffer />
        <div class="first-screen" data-testid="findings">
            <div class="card highlights">
                <Highlights />
                <Notices notices=warnings />
            </div>
            {of_the_paper}
            {picture}
        </div>
        <div class="folds">
            {is_aligned.then(|| (Trust(), fold("counts", "Counts", Counts()), fold("fit", "Parameters and convergence", Fit())))}
            {fold("methods-fold", "Methods, to paste into a paper", view! { <p class="card" data-testid="methods">{methods}</p> })}
            {about}
            <Notices notices=notes />
        </div>
    }
}

fn say_few_samples_once(warnings: &mut Vec<Notice>) {
    let mut few: Vec<Notice> = warnings.extract_if(.., |notice| notice.kind == NoticeKind::FewSamples).collect();
    if let [first, _, ..] = &mut few[..] {
        first.file = None;
        first.text =
            "With so few samples in both species, unrelated genes often correlate by chance. That blurs the map \
            and the modules."
                .to_owned();
    }
    warnings.extend(few.into_iter().take(1));
}

/// Where a table has too few samples for co-expression.
#[component]
fn WithoutMap() -> impl IntoView {
    let shown = Shown::get();
    let result = shown.result();
    let why = result.notice(NoticeKind::NotAligned).map(|notice| notice.text.clone()).unwrap_or_default();
    if !shown.has_shifts() {
        return view! { <section class="card">{note(why)}</section> }.into_any();
    }
    let (title, stem, kind) = match shown.shift_counts().is_some_and(|counts| !counts.responses.is_empty()) {
        true => ("The responses against each other", "responses", FigureKind::Responses(0)),
        false => ("Where each ortholog differs most", "shifts", FigureKind::Volcano { compared: None }),
    };
    view! { <FigureCard title stem caption=why kind species=shown.species on_pick=open_pair() /> }.into_any()
}

#[component]
fn PaperFigures() -> impl IntoView {
    let (result, species) = (Shown::get().result(), Shown::get().species);
    let table = &result.overview().link_table;
    let strengths = (!table.is_binary()).then(|| {
        let kind = FigureKind::ConditionalStrengths { levels: starting_levels(&table.levels_b), with_clusters: false };
        view! { <FigureCard title="Fig. 3: links" stem="conditional_link_strengths" caption="" kind species /> }
    });
    let sequence = result.overview().sequence_association.map(|_| {
        let kind = FigureKind::SequenceAndLinks { with_clusters: false };
        view! { <FigureCard title="Fig. 5: sequence" stem="sequence_and_links" caption="" kind species /> }
    });
    (strengths.is_some() || sequence.is_some())
        .then(|| view! { <div class="paper-figures">{strengths} {sequence}</div> })
}

#[component]
fn Fit() -> impl IntoView {
    let (result, species) = (Shown::get().result(), Shown::get().species);
    view! {
        <div class="stack">
            <div class="columns two">
                <FigureCard
                    title="Which pairs kept their links"
                    stem="excess_link_scores"
                    caption="The excess link score is positive for a pair whose links are more conserved than links of their \
                             strength usually are."
                    kind=FigureKind::ExcessLinkScores
                    species
                />
                <FigureCard
                    title="Convergence"
                    stem="convergence"
                    caption=result.overview().convergence.clone()
                    kind=FigureKind::Convergence
                    species
                />
            </div>
            <Parameters />
        </div>
    }
}
