//! The bar at the top: the views, and the theme.

use leptos::prelude::*;

use super::address::{Navigation, View};
use super::icon::{self, Icon, Logo};
use super::runs::Runs;
use super::theme::Theme;

#[component]
pub fn Masthead() -> impl IntoView {
    let (navigation, runs, theme) = (Navigation::get(), Runs::get(), Theme::get());
    Effect::new(move || match navigation.view() {
        View::Start => document().set_title("Netkin: align networks across species"),
        view => document().set_title(&format!("{} · Netkin", view.title())),
    });
    // Large type also hides this bar.
    let root = || document().document_element().expect("the page has a root");
    Effect::new(move || _ = root().toggle_attribute_with_force("data-large-type", navigation.is_large_type()));
    let is_current = move |view| (navigation.view() == view).then_some("page");
    let is_in_lab = move || matches!(navigation.view(), View::Lab(_)).then_some("true");
    let tab = move |view: View| {
        view! {
            <a href=move || navigation.href(view) aria-current=move || is_current(view)>
                {view.title()}
            </a>
        }
    };
    let is_in_alignment = move || View::OF_ALIGNMENT.contains(&navigation.view()).then_some("true");
    let has_map_and_alignment = Memo::new(move |_| {
        let result = runs.result.read();
        let outcome = &result.as_ref().filter(|result| result.outcome.has_pair())?.outcome;
        Some((outcome.digest.is_some(), outcome.pair.is_some()))
    });
    let has_phylogeny =
        Memo::new(move |_| runs.result.read().as_ref().is_some_and(|result| result.outcome.phylogeny.is_some()));
    let of_result = move || {
        let (has_map, is_aligned) = has_map_and_alignment.get()?;
        let is_there = |&view: &View| (has_map || view != View::Samples) && (is_aligned || !view.needs_alignment());
        let alignment =
            || view! { <a href=move || navigation.href(View::Pairs) aria-current=is_in_alignment>"Alignment"</a> };
        Some((View::OF_FINDINGS.into_iter().filter(is_there).map(tab).collect_view(), is_aligned.then(alignment)))
    };
    let offer = move || if theme.is_dark() { "Switch to the light theme" } else { "Switch to the dark theme" };
    view! {
        <header class="masthead">
            <div>
                <a class="brand" href=move || navigation.href(View::Start)>
                    <Logo />
                    "Netkin"
                </a>
                <nav class="tabs" aria-label="Views">
                    {tab(View::Start)}
                    {move || has_phylogeny.get().then(|| tab(View::Species))}
                    {of_result}
                    <a class="apart" href=move || navigation.href_of_lab() aria-current=is_in_lab>"Lab"</a>
                    <a href=View::Method.path() aria-current=move || is_current(View::Method)>"Method"</a>
                </nav>
                <div class="tools">
                    <button class="button quiet" aria-label=offer title=offer on:click=move |_| theme.toggle()>
                        {move || view! { <Icon shape=if theme.is_dark() { icon::SUN } else { icon::MOON } /> }}
                    </button>
                </div>
            </div>
        </header>
    }
}

#[component]
pub fn UnknownAddress() -> impl IntoView {
    let navigation = Navigation::get();
    move || {
        let address = navigation.unknown_address()?;
        Some(view! {
            <p class="message warning" role="status" data-testid="unknown-address">
                {format!("Netkin has nothing at the address “{address}”, so this is its start. The bar above leads to the rest.")}
            </p>
        })
    }
}
