//! The buttons for a result's files.

use leptos::html::Details;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, Node};

use super::icon::{self, Icon};
use super::runs::Runs;
use super::save::save_blob;
use netkin::protocol::{PROJECT_FILE_NAME, PROTEIN_HITS_NAME, Parcel};

pub fn save_answer(answer: Option<Parcel>) {
    if let Some(Parcel(file)) = answer {
        save_blob(&file.name(), &file);
    }
}

#[component]
pub fn DownloadMenu(
    /// The file that has a button of its own.
    main: &'static str,
    label: &'static str,
    files: Vec<String>,
    primary: Signal<bool>,
    /// Gets a file's name.
    on_choose: Callback<String>,
    /// Further buttons.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let runs = Runs::get();
    let menu = NodeRef::<Details>::new();
    let close = move || menu.get_untracked().into_iter().for_each(|menu| menu.set_open(false));
    let download = move |name: &str| {
        close();
        on_choose.run(name.to_owned());
    };
    let elsewhere = window_event_listener(leptos::ev::click, move |event| {
        if menu.get_untracked().is_some_and(|menu| !menu.contains(Some(&event_target::<Node>(&event)))) {
            close();
        }
    });
    on_cleanup(|| elsewhere.remove());
    let entry = |name: String| {
        let (label, about) = (name.clone(), about(&name));
        view! {
            <button disabled=move || runs.is_running() on:click=move |_| download(&name)>
                <code>{label}</code>
                <span class="help">{about}</span>
            </button>
        }
    };
    view! {
        <div class="actions">
            <button
                class="button"
                class:primary=primary
                data-testid=format!("download-{}", main.trim_end_matches(".tsv"))
                title=main
                disabled=move || runs.is_running()
                on:click=move |_| download(main)
            >
                <Icon shape=icon::DOWNLOAD />
                {label}
            </button>
            {children.map(|children| children())}
            <details
                class="menu"
                node_ref=menu
                on:keydown=move |event: KeyboardEvent| {
                    if event.key() == "Escape" {
                        close()
                    }
                }
            >
                <summary class="button">"More files"</summary>
                <div>{files.into_iter().map(entry).collect_view()}</div>
            </details>
        </div>
    }
}

fn about(name: &str) -> &'static str {
    match name {
        "alignment.tsv" => "Each aligned pair, with its scores",
        "listed_pairs.tsv" => "Each pair of your list, aligned or not",
        "left_out.tsv" => "Each pair of your list that was not analysed, and why",
        "candidates.tsv" => "Each gene's likeliest partners",
        "sample_map.tsv" => "Each sample with each of the other species, and which match",
        "shifts.tsv" => "Where each pair of your list differs most",
        PROTEIN_HITS_NAME => "Each two genes with similar proteins, and their family",
        "differences.tsv" => "Each pair of your list in each matched sample",
        "set_shifts.tsv" => "How far each pathway moved in each sample",
        "responses.tsv" => "Each gene's response in both species",
        "quirks.tsv" => "Differences that only one study shows",
        "summary.json" => "Counts, parameters, settings and notices",
        "clusters.tsv" => "The modules, as chosen under Modules",
        "families.tsv" => "Each gene family, with its verdict",
        "gene_sets.tsv" => "The preservation of your gene sets",
        "complexes.tsv" => "Pairs that conserved links hold together",
        "functions.tsv" => "Functions that orthologs and links suggest",
        "lineages.tsv" => "Each gene's surest step: its branch, sample and size",
        "species.tsv" => "The distance between each two species",
        "tree.nwk" => "The tree, in Newick's notation",
        "sample_groups.tsv" => "The samples that correspond across the species",
        "copies.tsv" => "The copies in each family, and which were used",
        "branch_terms.tsv" => "Terms enriched among each branch's shifts",
        "species_modules.tsv" => "The preservation of each module in each species",
        "pairwise.tsv" => "The aligned pairs of each two species",
        "agreed.tsv" => "The genes on which all alignments agree",
        "results.xlsx" => "The main tables, for a spreadsheet",
        "network.graphml" => "The aligned network, for Cytoscape",
        "report.html" => "Figures and methods in one file",
        PROJECT_FILE_NAME => "Files, settings and result, to open again",
        _ => "",
    }
}
