//! A control for each guess about a file. They are made from the same table as the command's flags.

use leptos::prelude::*;

use crate::ui::form::Form;
use crate::ui::slots::{FileState, Slots};
use netkin::protocol::{FileOptions, Guess, List, OPTIONS, OptionSpec, Role};

/// The options that may mend a file which could not be read, and so has no guesses.
const FIRST_AID: [&str; 8] =
    ["kind", "sheet", "encoding", "separator", "decimal", "skip-lines", "header", "name-column"];

#[component]
pub fn ReadingForm(role: Role) -> impl IntoView {
    let (form, slots) = (Form::get(), Slots::get());
    let held = slots.slot(role);
    let chosen = Memo::new(move |_| form.settings.read().reading.of(role));
    // The controls stay, and keep the focus, while the file is read again or fails under a choice.
    let guesses = Memo::new(move |earlier: Option<&Vec<Guess>>| match &*held.state.read() {
        FileState::Read(description) => {
            let found = slots.findings(role, |findings| findings.guesses.clone());
            description.guesses.iter().cloned().chain(found).collect()
        }
        _ => earlier.cloned().unwrap_or_default(),
    });
    let undone = RwSignal::new(0);
    let shown = move || {
        undone.track();
        let has_failed = matches!(*held.state.read(), FileState::Failed(_));
        let is_shown = |option: &&OptionSpec| {
            let is_first_aid = has_failed
                && FIRST_AID.contains(&option.name)
                && role.kinds().iter().any(|kind| option.kinds.contains(kind));
            is_first_aid
                || chosen.read().get(option.name).is_some()
                || guesses.read().iter().any(|guess| guess.option == option.name)
        };
        // What a file means matters to more users than how it is spelled.
        let (layout, meaning): (Vec<_>, Vec<_>) =
            OPTIONS.iter().filter(is_shown).partition(|option| FIRST_AID.contains(&option.name));
        [meaning, layout].concat()
    };
    // New controls also drop any text that was typed but is not valid.
    let undo = move |_| {
        form.settings.write().reading.replace(role, FileOptions::default());
        *undone.write() += 1;
    };
    view! {
        <div class="form-head">
            <h3>"How it is read"</h3>
            <Show when=move || *chosen.read() != FileOptions::default()>
                <button class="button small" on:click=undo>
                    "Undo my choices"
                </button>
            </Show>
        </div>
        <div class="settings reading">
            <For each=shown key=move |option| (option.name, undone.get_untracked()) let:option>
                <Control role option guesses />
            </For>
        </div>
    }
}

/// One option of one file.
#[derive(Clone, Copy)]
struct Binding {
    form: Form,
    role: Role,
    option: &'static OptionSpec,
    /// What the user has set; empty if the choice is Netkin's.
    chosen: Memo<String>,
    guessed: Memo<String>,
    choices: Memo<Vec<String>>,
}

impl Binding {
    fn set(self, value: &str) -> Result<(), String> {
        let mut reading = self.form.settings.read_untracked().reading.clone();
        reading.set(self.role, self.option.name, value).map_err(|error| error.remedy)?;
        self.form.settings.write().reading = reading;
        Ok(())
    }
}

#[component]
fn Control(role: Role, option: &'static OptionSpec, guesses: Memo<Vec<Guess>>) -> impl IntoView {
    let form = Form::get();
    let guess = Memo::new(move |_| guesses.read().iter().find(|guess| guess.option == option.name).cloned());
    let choices =
        Memo::new(move |_| match guess.get().map(|guess| guess.choices).filter(|choices| !choices.is_empty()) {
            Some(choices) => choices,
            None if option.name == "kind" => role.kinds().iter().map(ToString::to_string).collect(),
            None => (option.words)().into_iter().map(str::to_owned).collect(),
        });
    let chosen = Memo::new(move |_| form.settings.read().reading.of(role).get(option.name).unwrap_or_default());
    let guessed = Memo::new(move |_| guess.get().map(|guess| guess.value).unwrap_or_default());
    let binding = Binding { form, role, option, chosen, guessed, choices };
    let is_typed = Memo::new(move |_| choices.read().is_empty());
    view! {
        <div class="field" class:chosen-here=move || !chosen.read().is_empty() data-flag=option.flag(role)>
            {move || match is_typed.get() {
                true => view! { <Typed binding /> }.into_any(),
                false if option.name == "channels" => view! { <Ticked binding /> }.into_any(),
                false => view! { <Picked binding /> }.into_any(),
            }}
            <p class="help">{option.help} ". " <code>"--" {option.argument(role, option.placeholder)}</code></p>
        </div>
    }
}

#[component]
fn Picked(binding: Binding) -> impl IntoView {
    let Binding { option, chosen, guessed, choices, .. } = binding;
    let automatic = move || match guessed.get() {
        guessed if guessed.is_empty() || !chosen.read().is_empty() => "Automatic".to_owned(),
        guessed => format!("Automatic: {guessed}"),
    };
    let entry = move |choice: String| {
        let own = choice.clone();
        view! { <option value=choice.clone() prop:selected=move || *chosen.read() == own>{choice.clone()}</option> }
    };
    view! {
        <label>
            {option.label}
            <select on:change=move |event| _ = binding.set(&event_target_value(&event))>
                <option value="" prop:selected=move || chosen.read().is_empty()>{automatic}</option>
                {move || choices.get().into_iter().map(entry).collect_view()}
            </select>
        </label>
    }
}

#[component]
fn Ticked(binding: Binding) -> impl IntoView {
    let ticked = move || binding.chosen.read().parse::<List>().unwrap_or_default();
    let entry = move |choice: String| {
        let choice = StoredValue::new(choice);
        let toggle = move |event| {
            let mut list = untrack(ticked);
            list.0.retain(|own| *own != *choice.read_value());
            list.0.extend(event_target_checked(&event).then(|| choice.get_value()));
            _ = binding.set(&list.to_string());
        };
        view! {
            <label class="tick">
                <input type="checkbox" prop:checked=move || ticked().0.contains(&choice.read_value()) on:change=toggle />
                {choice.get_value()}
            </label>
        }
    };
    view! {
        <fieldset>
            <legend>{binding.option.label} " (with none ticked, the combined score)"</legend>
            {move || binding.choices.get().into_iter().map(entry).collect_view()}
        </fieldset>
    }
}

/// Takes effect on Enter or on leaving the field, since a change may mean reading a large file again.
#[component]
fn Typed(binding: Binding) -> impl IntoView {
    let Binding { form, option, chosen, guessed, .. } = binding;
    let fault = RwSignal::new(None::<String>);
    let release = move || _ = form.invalid_fields.try_update(|fields| fields.retain(|field| *field != option.label));
    on_cleanup(release);
    Effect::new(move || {
        release();
        if fault.read().is_some() {
            form.invalid_fields.write().push(option.label);
        }
    });
    Effect::watch(move || chosen.get(), move |_, _, _| fault.set(None), false);
    view! {
        <label>
            {option.label}
            <input
                type="text"
                spellcheck="false"
                prop:value=chosen
                placeholder=move || Some(guessed.get()).filter(|guessed| !guessed.is_empty()).unwrap_or_else(|| "none".to_owned())
                aria-invalid=move || fault.read().is_some().to_string()
                on:change=move |event| fault.set(binding.set(&event_target_value(&event)).err())
            />
        </label>
        {move || fault.get().map(|fault| view! { <p class="fault" role="alert">{fault}</p> })}
    }
}
