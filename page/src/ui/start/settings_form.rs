//! The settings that most users never need.

use leptos::prelude::*;

use super::field::{Number, Select, Tick};
use crate::ui::form::Form;
use netkin::protocol::{Correlation, GeneSet, LinkModel, Settings};

#[component]
pub fn SettingsForm() -> impl IntoView {
    let form = Form::get();
    let settings = form.settings;
    let note = move || match form.invalid_fields.read().first() {
        Some(field) => format!(" (mend “{field}” to go on)"),
        None if settings.with(|now| {
            *now != Settings { preset: now.preset, reading: now.reading.clone(), ..Settings::default() }
        }) =>
        {
            " (changed)".to_owned()
        }
        None => String::new(),
    };
    view! {
        <details class="fold">
            <summary>"More settings" {note}</summary>
            <div class="settings">
                <div class="field">
                    <label>
                        "Reference sample"
                        <input
                            type="text"
                            spellcheck="false"
                            prop:value=move || settings.read().reference.clone().unwrap_or_default()
                            on:input=move |event| settings.write().reference = Some(event_target_value(&event)).filter(|name| !name.trim().is_empty())
                        />
                    </label>
                    <p class="help">"The name of a sample, such as a control. Each species' response is then measured from it."</p>
                </div>
                <Tick
                    label="Samples are in order of time"
                    help="Stages keep the order of their table in every figure, and their matches never cross."
                    value=read(|settings| settings.ordered)
                    set=move |value| settings.write().ordered = value
                />
                <GeneFields />
                <Select
                    label="Correlation"
                    help="What makes a [link] of two expression profiles. Ranks are less swayed by outliers."
                    options=vec![
                        (Correlation::Spearman, "Spearman (ranks)"),
                        (Correlation::Pearson, "Pearson (values)"),
                    ]
                    value=read(|settings| settings.correlation)
                    set=move |value| settings.write().correlation = value
                />
                <Select
                    label="Link score"
                    help="The [link score] compares a link in one species with its counterpart in the other."
                    options=vec![
                        (None, "As the preset chooses"),
                        (Some(LinkModel::Profile), "Whole profiles"),
                        (Some(LinkModel::Binned), "Binned table"),
                        (Some(LinkModel::Bilinear), "Bilinear"),
                        (Some(LinkModel::Gaussian), "Gaussian diffusion"),
                    ]
                    value=read(|settings| settings.link_model)
                    set=move |value| settings.write().link_model = value
                />
                <Number
                    label="Seed"
                    help="The same files, settings and seed always give the same result."
                    range=0..=u64::MAX
                    fault="Enter a whole number, 0 or more."
                    value=read(|settings| settings.seed)
                    set=move |value| settings.write().seed = value
                />
                <Tick
                    label="Align every gene"
                    help="A [global alignment] gives each gene of the smaller network a partner. A [local alignment] may leave genes out."
                    value=read(|settings| settings.global)
                    set=move |value| settings.write().global = value
                />
                <Tick
                    label="Use expression levels"
                    help="Whole profiles find more partners with each gene's level, but that is not link evidence."
                    value=read(|settings| settings.use_levels)
                    set=move |value| settings.write().use_levels = value
                />
                <Tick
                    label="Links are directed"
                    help="Reads each row of a link list as a link from its first gene to its second."
                    value=read(|settings| settings.directed)
                    set=move |value| settings.write().directed = value
                />
            </div>
        </details>
    }
}

#[derive(Clone, Copy, PartialEq)]
enum GeneRule {
    Preset,
    All,
    Variable,
    Housekeeping,
}

#[component]
fn GeneFields() -> impl IntoView {
    let settings = Form::get().settings;
    let count = RwSignal::new(match settings.read_untracked().genes {
        Some(GeneSet::Variable(count) | GeneSet::Housekeeping(count)) => count,
        None | Some(GeneSet::All) => 2000,
    });
    let rule = read(|settings| match settings.genes {
        None => GeneRule::Preset,
        Some(GeneSet::All) => GeneRule::All,
        Some(GeneSet::Variable(_)) => GeneRule::Variable,
        Some(GeneSet::Housekeeping(_)) => GeneRule::Housekeeping,
    });
    let apply = move |rule| {
        settings.write().genes = match rule {
            GeneRule::Preset => None,
            GeneRule::All => Some(GeneSet::All),
            GeneRule::Variable => Some(GeneSet::Variable(count.get_untracked())),
            GeneRule::Housekeeping => Some(GeneSet::Housekeeping(count.get_untracked())),
        }
    };
    view! {
        <Select
            label="Genes"
            help="Which genes of an expression table are aligned. The paper takes 2,065 housekeeping and related genes."
            options=vec![
                (GeneRule::Preset, "As the preset chooses"),
                (GeneRule::All, "All"),
                (GeneRule::Variable, "The most variable"),
                (GeneRule::Housekeeping, "Housekeeping and related"),
            ]
            value=rule
            set=apply
        />
        <Show when=move || matches!(rule.get(), GeneRule::Variable | GeneRule::Housekeeping)>
            <Number
                label="Number of genes"
                help="So many are taken from each species."
                range=2..=usize::MAX
                fault="Enter a whole number, 2 or more."
                value=count.into()
                set=move |value| {
                    count.set(value);
                    apply(rule.get_untracked());
                }
            />
        </Show>
        <Show when=move || matches!(settings.read().gene_set(), GeneSet::Housekeeping(_))>
            <HousekeepingFields />
        </Show>
    }
}

#[component]
fn HousekeepingFields() -> impl IntoView {
    let settings = Form::get().settings;
    view! {
        <Number
            label="Housekeeping: expression floor"
            help="A housekeeping gene stays above this quantile of its table's values in every sample."
            range=0.0..=1.0
            fault="Enter a number from 0 to 1."
            value=read(|settings| settings.housekeeping.expressed_quantile)
            set=move |value| settings.write().housekeeping.expressed_quantile = value
        />
        <Number
            label="Housekeeping: share of the set"
            help="The rest of the set is genes that correlate with a housekeeping gene."
            range=0.0..=1.0
            fault="Enter a number from 0 to 1."
            value=read(|settings| settings.housekeeping.core_share)
            set=move |value| settings.write().housekeeping.core_share = value
        />
    }
}

fn read<T: Send + Sync + 'static>(field: fn(&Settings) -> T) -> Signal<T> {
    let settings = Form::get().settings;
    Signal::derive(move || settings.with(field))
}
