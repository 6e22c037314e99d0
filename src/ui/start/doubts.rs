//! Asks what a dropped file is, where its content does not tell.

use leptos::prelude::*;

use super::slot::{kind_title, owner_title};
use crate::protocol::Role;
use crate::ui::parts::reveal;
use crate::ui::slots::Slots;
use crate::ui::workspace::{Doubt, Placing};

#[component]
pub fn Doubts() -> impl IntoView {
    let doubts = Placing::get().doubts;
    move || doubts.get().into_iter().map(question).collect_view()
}

fn question(doubt: Doubt) -> impl IntoView {
    let (placing, slots, name) = (Placing::get(), Slots::get(), doubt.file.name());
    let doubt = StoredValue::new_local(doubt);
    let button = move |role: Role| {
        let replaced = slots.slot(role).file.get().map(|file| format!(", in place of {}", file.name()));
        let owner = match role {
            Role::Network(id) if !slots.cards().contains(&id.species) => Some("a new species".to_owned()),
            Role::Network(id) if id.place() > 0 && replaced.is_none() => {
                Some(format!("{}, as a further study", slots.name(id.species)))
            }
            _ => owner_title(role, slots),
        };
        let label = format!(
            "{}{}{}",
            kind_title(role),
            owner.map(|owner| format!(" of {owner}")).unwrap_or_default(),
            replaced.unwrap_or_default()
        );
        view! { <button class="button small" data-role=role.to_string() on:click=move |_| placing.settle(&doubt.get_value(), Some(role))>{label}</button> }
    };
    let row =
        move |roles: Vec<Role>| view! { <div class="actions">{roles.into_iter().map(button).collect_view()}</div> };
    let card = NodeRef::new();
    reveal(card);
    view! {
        <div class="message note doubt" role="group" aria-label=format!("What is {name}?") data-testid="doubt" node_ref=card>
            <p>"What is " <strong>{name.clone()}</strong> "?"</p>
            {move || doubt.read_value().choices(slots).into_iter().map(row).collect_view()}
            <div class="actions">
                <button class="button small quiet" on:click=move |_| placing.settle(&doubt.get_value(), None)>"Leave it out"</button>
            </div>
        </div>
    }
}
