//! The result files of two species.

use leptos::prelude::*;

use super::Shown;
use crate::protocol::ask;
use crate::ui::downloads::{DownloadMenu, save_answer};
use crate::ui::runs::Runs;

impl Shown {
    pub(super) fn download(self, runs: Runs, name: &str) {
        let (names, rule) = (self.result().names.get_untracked(), self.cluster_rule.get_untracked());
        runs.ask(ask::File { name: name.to_owned(), names, rule }, save_answer);
    }
}

#[component]
pub fn Downloads(primary: Signal<bool>) -> impl IntoView {
    let (runs, shown) = (Runs::get(), Shown::get());
    let (files, on_choose) =
        (shown.result().outcome.files.clone(), Callback::new(move |name: String| shown.download(runs, &name)));
    let (main, label) = match (shown.is_aligned(), shown.has_shifts()) {
        (true, _) => ("alignment.tsv", "Download pairs"),
        (false, true) => ("shifts.tsv", "Download shifts"),
        (false, false) => ("sample_map.tsv", "Download samples"),
    };
    view! { <DownloadMenu main label files primary on_choose /> }
}
