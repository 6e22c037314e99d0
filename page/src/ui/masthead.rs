//! The bar at the top: the views, and the theme.

use leptos::prelude::*;

use super::address::{Navigation, Tab, View};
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
    let tabs = Memo::new(move |_| {
        let result = runs.result.read();
        let with_first_view = |tab: Tab| Some((tab, *tab.views_of(&result.as_ref()?.outcome).first()?));
        Tab::ALL.into_iter().filter_map(with_first_view).collect::<Vec<_>>()
    });
    let link = move |(tab, first): (Tab, View)| {
        let is_open = move || is_current(first).or(tab.views.contains(&navigation.view()).then_some("true"));
        view! { <a href=move || navigation.href(first) aria-current=is_open>{tab.title}</a> }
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
                    <a href=move || navigation.href(View::Start) aria-current=move || is_current(View::Start)>"Start"</a>
                    {move || tabs.get().into_iter().map(link).collect_view()}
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

/// The views under the open tab, if it has several.
#[component]
pub fn Subviews() -> impl IntoView {
    let (navigation, runs) = (Navigation::get(), Runs::get());
    let views = Memo::new(move |_| {
        let result = runs.result.read();
        let result = result.as_ref()?;
        let title = |view| match view {
            View::Species => "All species".to_owned(),
            View::Overview => {
                result.outcome.pair_species.map(|id| result.names.read()[id.index()].clone()).join(" and ")
            }
            View::Genes => "All genes".to_owned(),
            view => view.title().to_owned(),
        };
        let views = Tab::of(navigation.view())?.views_of(&result.outcome);
        (views.len() > 1).then(|| views.into_iter().map(|view| (view, title(view))).collect::<Vec<_>>())
    });
    let link = move |(view, title): (View, String)| {
        let is_current = move || (navigation.view() == view).then_some("page");
        view! { <a href=move || navigation.href(view) aria-current=is_current>{title}</a> }
    };
    move || {
        let links = views.get()?.into_iter().map(link).collect_view();
        Some(view! { <nav class="subviews" aria-label="Views of this tab">{links}</nav> })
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
