//! Labelled controls with a line of help.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use leptos::prelude::*;

use crate::ui::form::Form;
use crate::ui::glossary::linked;

#[component]
pub fn Select<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    help: &'static str,
    options: Vec<(T, &'static str)>,
    value: Signal<T>,
    set: impl Fn(T) + 'static,
) -> impl IntoView {
    let (values, names): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let values = StoredValue::new(values);
    let option = |(index, name): (usize, &'static str)| {
        view! {
            <option value=index prop:selected=move || values.read_value()[index] == value.get()>
                {name}
            </option>
        }
    };
    let on_change = move |event| {
        if let Ok(index) = event_target_value(&event).parse::<usize>() {
            set(values.read_value()[index].clone());
        }
    };
    view! {
        <div class="field">
            <label>
                {label} <select on:change=on_change>{names.into_iter().enumerate().map(option).collect_view()}</select>
            </label>
            <p class="help">{linked(help)}</p>
        </div>
    }
}

#[component]
pub fn Tick(
    label: &'static str,
    help: &'static str,
    value: Signal<bool>,
    set: impl Fn(bool) + 'static,
) -> impl IntoView {
    view! {
        <div class="field">
            <label class="tick">
                <input type="checkbox" prop:checked=value on:change=move |event| set(event_target_checked(&event)) />
                {label}
            </label>
            <p class="help">{linked(help)}</p>
        </div>
    }
}

/// Text that is not a number in `range` is marked, and holds back the run until it is mended.
#[component]
pub fn Number<T: Copy + Display + FromStr + PartialOrd + Send + Sync + 'static>(
    label: &'static str,
    help: &'static str,
    range: RangeInclusive<T>,
    /// Says what is allowed.
    fault: &'static str,
    value: Signal<T>,
    set: impl Fn(T) + 'static,
) -> impl IntoView {
    let invalid_fields = Form::get().invalid_fields;
    let is_invalid = move || invalid_fields.read().contains(&label);
    let clear = move || _ = invalid_fields.try_update(|fields| fields.retain(|field| *field != label));
    on_cleanup(clear);
    let on_input = move |event| {
        clear();
        match event_target_value(&event).trim().parse().ok().filter(|number| range.contains(number)) {
            Some(number) => set(number),
            None => invalid_fields.write().push(label),
        }
    };
    view! {
        <div class="field">
            <label>
                {label}
                <input
                    type="text"
                    inputmode="decimal"
                    value=move || value.get().to_string()
                    aria-invalid=move || is_invalid().to_string()
                    on:input=on_input
                />
            </label>
            <Show when=is_invalid>
                <p class="fault" role="alert">
                    {fault}
                </p>
            </Show>
            <p class="help">{linked(help)}</p>
        </div>
    }
}
