//! Asks what a dropped file is, where its content does not tell.

use leptos::prelude::*;

use super::slot::{kind_title, owner_title};
use crate::ui::parts::reveal;
use crate::ui::slots::Slots;
use crate::ui::workspace::{Doubt, Placing, Workspace};
use netkin::protocol::Role;

#[component]
pub fn Doubts() -> impl IntoView {
    let doubts = Workspace::get().doubts;
    move || doubts.get().into_iter().map(question).collect_view()
}

fn question(doubt: Doubt) -> impl IntoView {
    let (placing, slots, name) = (Placing::get(), Slots::get(), doubt.file.name());
    let doubt = StoredValue::new_local(doubt);
    let option = move |role: Role| {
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
        view! { <option value=role.to_string()>{label}</option> }
    };
    let menu = NodeRef::<leptos::html::Select>::new();
    let add = move |_| {
        let role = menu.get_untracked().and_then(|menu| menu.value().parse().ok());
        placing.settle(&doubt.get_value(), role);
    };
    let card = NodeRef::new();
    reveal(card);
    view! {
        <div class="message note doubt" role="group" aria-label=format!("What is {name}?") data-testid="doubt" node_ref=card>
            <p>"What is " <strong>{name.clone()}</strong> "?"</p>
            <div class="actions">
                {move || view! { <select aria-label="It is" node_ref=menu>{doubt.read_value().choices(slots).into_iter().map(option).collect_view()}</select> }}
                <button class="button small primary" on:click=add>"Add it"</button>
                <button class="button small quiet" on:click=move |_| placing.settle(&doubt.get_value(), None)>"Leave it out"</button>
            </div>
        </div>
    }
}
