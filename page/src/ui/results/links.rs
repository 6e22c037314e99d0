//! The Links view: how links evolved between the species, as in the paper's Fig. 3.

use leptos::prelude::*;

use super::Shown;
use crate::ui::figure::FigureCard;
use crate::ui::format::{decimal, significant};
use netkin::protocol::{FigureKind, counted, starting_levels, thousands};

#[component]
pub fn LinksView() -> impl IntoView {
    let result = Shown::get().result();
    let table = &result.overview().link_table;
    if table.is_binary() { view! { <BinaryTable /> }.into_any() } else { view! { <Curves /> }.into_any() }
}

#[component]
fn Curves() -> impl IntoView {
    let shown = Shown::get();
    let (result, species) = (shown.result(), shown.species);
    let table = &result.overview().link_table;
    let levels = RwSignal::new(starting_levels(&table.levels_b));
    let fit = format!(
        "Above zero, a pair of links speaks for aligning its genes. \
         Thin lines are the bilinear fit, which explains {:.0}% of the variance.",
        100.0 * table.bilinear.explained
    );
    let spread = if table.levels_a.correlations && table.levels_b.correlations {
        "p(a) and p(b): how common each link strength is. A link is the correlation of two genes' expression."
    } else {
        "p(a) and p(b), summed from the weakest links upwards. Absent links are left out."
    };
    let conditional = move || {
        let [a, b] = species.get();
        format!(
            "What links of strength b in {b} are in {a}. The further apart the curves, the better links are conserved. \
             Clustered genes have over 15 strong links in {b}."
        )
    };
    view! {
        <div class="card sliders" role="group" aria-label="The curves' link strengths">
            <h2>"Curves for links of strength b in " {shown.species_name(1)}</h2>
            {[0, 1, 2].map(|curve| view! { <LevelSlider curve levels centres=table.levels_b.centres.clone() /> })}
        </div>
        <div class="columns link-figures">
            <FigureCard title="Link strengths" stem="link_strengths" caption=spread kind=FigureKind::LinkStrengths species />
            <FigureCard
                title="Across the species"
                stem="conditional_link_strengths"
                caption=Signal::derive(conditional)
                kind=Signal::derive(move || FigureKind::ConditionalStrengths { levels: levels.get(), with_clusters: shown.has_clusters.get() })
                species
            />
            <FigureCard
                title="Link score"
                stem="link_scores"
                caption=fit
                kind=Signal::derive(move || FigureKind::LinkScores(levels.get()))
                species
            />
        </div>
        <details class="fold">
            <summary>"The counts behind these curves"</summary>
            <div class="columns two">
                <FigureCard
                    title="Both species at once"
                    stem="joint_link_strengths"
                    caption="Conserved links lie along the rising diagonal."
                    kind=FigureKind::JointStrengths
                    species
                />
            </div>
        </details>
    }
}

#[component]
fn LevelSlider(curve: usize, levels: RwSignal<[usize; 3]>, centres: Vec<f32>) -> impl IntoView {
    let last = centres.len() - 1;
    let strength = Memo::new(move |_| significant(f64::from(centres[levels.get()[curve]])));
    view! {
        <label class="slider">
            <input
                type="range"
                aria-label=format!("Link strength of curve {}", curve + 1)
                aria-valuetext=strength
                max=last
                prop:value=move || levels.get()[curve]
                on:input=move |event| {
                    event_target_value(&event).parse().into_iter().for_each(|level| levels.write()[curve] = level)
                }
            />
            <output>{strength}</output>
        </label>
    }
}

#[component]
fn BinaryTable() -> impl IntoView {
    let shown = Shown::get();
    let result = shown.result();
    let table = &result.overview().link_table;
    let what_is_counted = result.overview().overlap.map(|overlap| {
        format!(
            "The counts are among the pairs that the score was fitted to: the list's one-to-one pairs, where those have \
             links enough. Among the aligned pairs, which the Overview counts, the species share {}.",
            counted(overlap.conserved_links, "link")
        )
    });
    let heading = |side, strength: f32| {
        view! {
            {if strength == 0.0 { "No link in " } else { "Link in " }}
            {shown.species_name(side)}
        }
    };
    let cell = |a, b| {
        view! {
            <td>
                <p class="value">{decimal(table.scores[(a, b)], 2)}</p>
                <p class="help">
                    {thousands(table.counts[(a, b)].round() as usize)} " counted for the fit, excess score "
                    {decimal(table.excess[(a, b)], 2)}
                </p>
            </td>
        }
    };
    let row = |(a, &strength)| {
        view! {
            <tr>
                <th scope="row">{heading(0, strength)}</th>
                {(0..table.levels_b.count()).map(|b| cell(a, b)).collect_view()}
            </tr>
        }
    };
    view! {
        <section class="card binary-table" data-testid="binary-links">
            <h2>"Link score"</h2>
            <table class="plain">
                <thead>
                    <tr>
                        <td />
                        {table
                            .levels_b
                            .centres
                            .iter()
                            .map(|&strength| view! { <th scope="col">{heading(1, strength)}</th> })
                            .collect_view()}
                    </tr>
                </thead>
                <tbody>{table.levels_a.centres.iter().enumerate().map(row).collect_view()}</tbody>
            </table>
            <p class="help">
                "Two aligned pairs are linked in both networks, in one, or in neither. The score s(a,b) is the "
                "logarithm of how much more often that happens than by chance: above zero, "
                "it speaks for aligning their genes."
            </p>
            <p class="help">{what_is_counted}</p>
        </section>
    }
}
