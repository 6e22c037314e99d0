//! The place for one file: how it is chosen, and what became of it.

use leptos::html::{Button, Input};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DragEvent, File, HtmlInputElement};

use super::built_in::BuiltInOrthologs;
use super::cards::{ProteinsWanted, Unfolded};
use super::cell_choices::CellChoices;
use super::dropping::{carries_files, files_in};
use super::file_details::FileDetails;
use super::folders::{bundled, dropped_with_folders};
use super::inspector::Inspected;
use super::paste::Paste;
use super::proteins::ProteinSearch;
use super::remedies::Remedies;
use crate::ui::format::file_size;
use crate::ui::icon::{self, Icon};
use crate::ui::message::Fault;
use crate::ui::save::save_blob;
use crate::ui::slots::{FileState, Slots};
use crate::ui::workspace::{Placing, Workspace};
use netkin::protocol::{NoticeKind, Role};

pub fn kind_title(role: Role) -> &'static str {
    match role {
        Role::Network(_) => "Data",
        Role::Similarity => "Orthologs or similarity",
        Role::SequenceScores => "Sequence scores",
        Role::Proteins(_) => "Proteins",
        Role::NameMap(_) => "Name map",
        Role::SampleSheet(_) => "Sample sheet",
        Role::Annotations(_) => "Annotations",
        Role::TermNames => "Ontology",
        Role::GeneSets(_) => "Gene sets",
        Role::SamplePairs => "Sample pairs",
        Role::Tree => "Tree of species",
        Role::Labels(_) => "Cell labels",
    }
}

/// The species that the file is about, with the number of its data set if it has several.
pub fn owner_title(role: Role, slots: Slots) -> Option<String> {
    let name = slots.name(role.species()?);
    let among_several = role.data_set().filter(|id| id.place() > 0 || slots.data_sets(id.species) > 1);
    Some(among_several.map_or(name.clone(), |id| format!("{name}, study {}", id.place() + 1)))
}

/// It stays the same when a species is renamed.
pub fn title(role: Role) -> String {
    let id = role.data_set().map(|id| id.to_string().to_uppercase()).or(role.species().map(|id| id.letter()));
    match (role, id) {
        (Role::Network(_), Some(id)) => format!("Network {id}"),
        (_, Some(id)) => format!("{} for {id}", kind_title(role)),
        (_, None) => kind_title(role).to_owned(),
    }
}

/// Whether its card shows it even while it is empty.
fn is_main(role: Role) -> bool {
    matches!(role, Role::Network(id) if id.place() == 0) || role == Role::Similarity
}

fn takes(role: Role) -> &'static str {
    match role {
        Role::Network(id) if id.place() > 0 => {
            "Another study of this species, with the same gene names or a name map. Replicates of one study go in one table"
        }
        Role::Network(_) => "An expression table (genes × samples), a file of single cells, or a list of links",
        Role::Similarity => "Pairs of genes, one from each species, with or without a score",
        Role::SequenceScores => {
            "BLAST hits or percent identities, to set beside the result. They do not steer the alignment"
        }
        Role::NameMap(_) => {
            "Joins probes, transcripts or proteins to genes: two columns, BioMart, GTF, FASTA, STRING or a GEO platform"
        }
        Role::Proteins(_) => {
            "All proteins or coding sequences, as FASTA. With those of every species, Netkin finds the orthologs"
        }
        Role::SampleSheet(_) => "Each sample with its group. Groups are averaged, and samples without one are left out",
        Role::SamplePairs => {
            "Corrects the matched samples: two samples, and true or false. The views of a result write it for you"
        }
        Role::Tree => "In Newick's notation, with the species' names: ((Human,Chimpanzee),Mouse);",
        Role::Labels(_) => {
            "Each cell with its type, and perhaps its donor. With them, a table's columns are pooled as cells"
        }
        Role::Annotations(_) => "Genes with their functions: GMT, GAF or two columns",
        Role::TermNames => {
            "An OBO file, such as go-basic.obo, that names the annotations' terms and says what each implies"
        }
        Role::GeneSets(_) => "Your own sets of genes, to test whether each is preserved: GMT or two columns",
    }
}

/// Ends the class that gives a slot its species' colour.
pub fn side(role: Role) -> String {
    role.species().map_or("both".to_owned(), |species| species.to_string())
}

#[component]
pub fn FileSlot(role: Role) -> impl IntoView {
    let placing = Placing::get();
    let (slots, Unfolded(unfolded)) = (Slots::get(), expect_context());
    let is_empty = Memo::new(move |_| !slots.has(role));
    let heading = move || match (role, role.data_set().filter(|id| id.place() > 0 || slots.data_sets(id.species) > 1)) {
        (Role::Network(_), Some(id)) => Some(format!("Study {}", id.place() + 1)),
        (_, Some(id)) => Some(format!("{} of study {}", kind_title(role), id.place() + 1)),
        (_, None) => (!is_main(role)).then(|| kind_title(role).to_owned()),
    };
    let (picker, has_proteins) = (NodeRef::<Input>::new(), Memo::new(move |_| slots.has_proteins()));
    let ProteinsWanted(wants_proteins) = expect_context();
    let is_offered = move || wants_proteins.get() && !slots.has(Role::Similarity);
    let is_awaited =
        move || is_main(role) || (matches!(role, Role::Proteins(_)) && (has_proteins.get() || is_offered()));
    let over = RwSignal::new(false);
    let on_pick = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        placing.offer_to(role, bundled(files_in(input.files())));
        // Otherwise the same file, once mended, could not be chosen again.
        input.set_value("");
    };
    let on_drop = move |event: DragEvent| {
        over.set(false);
        // What is dropped on a file that is there already is the card's to place.
        if carries_files(&event) && is_empty.get_untracked() {
            event.prevent_default();
            let files = dropped_with_folders(&event);
            spawn_local(async move { placing.offer_to(role, files.await) });
        }
    };
    view! {
        <section
            class="slot"
            class:main=is_main(role)
            hidden=move || is_empty.get() && !is_awaited() && !unfolded.read().contains(&role.species())
            class:over=over
            aria-label=title(role)
            data-testid=format!("slot-{role}")
            on:dragover=move |event| over.set(carries_files(&event) && is_empty.get_untracked())
            on:dragleave=move |_| over.set(false)
            on:drop=on_drop
        >
            {move || heading().map(|heading| view! { <h3>{heading}</h3> })}
            <input
                type="file"
                class="unseen"
                tabindex="-1"
                multiple=matches!(role, Role::Network(_))
                aria-label=format!("{}: file", title(role))
                data-testid=format!("file-{role}")
                node_ref=picker
                on:change=on_pick
            />
            {move || match slots.slot(role).file.get() {
                Some(file) => view! { <Chosen role file picker /> }.into_any(),
                None if role == Role::Similarity && has_proteins.get() => view! { <ProteinSearch /> }.into_any(),
                None => view! { <Vacant role picker /> }.into_any(),
            }}
        </section>
    }
}

#[component]
fn Vacant(role: Role, picker: NodeRef<Input>) -> impl IntoView {
    let workspace = Workspace::get();
    let pasting = RwSignal::new(false);
    let on_paste = move |file: Option<File>| match file {
        Some(file) => workspace.choose(role, file),
        None => pasting.set(false),
    };
    view! {
        <Show when=move || !pasting.get() fallback=move || view! { <Paste title=title(role) name=format!("pasted_{role}.txt") on_done=on_paste /> }>
            {(role == Role::Similarity).then(BuiltInOrthologs)}
            <div class="drop">
                <p class="help">{takes(role)}</p>
                <div class="actions">
                    <button class="button small" on:click=move |_| open(picker)>"Choose a file"</button>
                    <button class="button small" on:click=move |_| pasting.set(true)>"Paste"</button>
                    <span class="help">"or drop"</span>
                </div>
            </div>
            {(role == Role::Similarity).then(OfferOfSearch)}
            {(role == Role::Similarity).then(OrthologHelp)}
            {(role == Role::A).then(NetworkHelp)}
        </Show>
    }
}

#[component]
fn OfferOfSearch() -> impl IntoView {
    let ProteinsWanted(is_wanted) = expect_context();
    view! {
        <div class="offer">
            <p class="help">"No list? With each species' proteins as FASTA, Netkin finds the orthologs itself."</p>
            <button class="button small" data-testid="add-proteins" on:click=move |_| is_wanted.set(true)>"Add proteins"</button>
        </div>
    }
}

#[component]
fn NetworkHelp() -> impl IntoView {
    view! {
        <details class="fold">
            <summary>"What should the file look like?"</summary>
            <p class="help">
                "A table has a row for each gene and a column for each sample; the species need not share samples. "
                "A link list has two genes in each row, and perhaps a weight. Both may be TSV, CSV or .xlsx, plain or "
                "packed. Files from GEO, featureCounts, STRING, BioGRID, IntAct and Cytoscape are read as they come."
            </p>
            <p class="help">
                "Single cells may be an .h5ad, 10x .h5 or loom file of any size, or a Matrix Market folder: drop the folder, "
                "or choose its three files at once. The cells are summed by type."
            </p>
        </details>
    }
}

#[component]
fn OrthologHelp() -> impl IntoView {
    view! {
        <details class="fold">
            <summary>"Where do I get orthologs?"</summary>
            <p class="help">
                "For model organisms, Netkin offers its own once the data are read. For any species, it finds them among the "
                "proteins: pep.all.fa at Ensembl, translated_cds.faa at NCBI, or the file that came with your annotation. "
                "It also reads lists from Ensembl BioMart, MGI, OrthoFinder, BLAST and DIAMOND, and any table with a column "
                "for each species."
            </p>
        </details>
    }
}

#[component]
fn Chosen(role: Role, file: File, picker: NodeRef<Input>) -> impl IntoView {
    let (slots, workspace) = (Slots::get(), Workspace::get());
    let (held, Inspected(inspected)) = (slots.slot(role), expect_context());
    let is_open = move || inspected.get() == Some(role);
    let opener = NodeRef::<Button>::new();
    let on_close = move |now: &Option<Role>, before: Option<&Option<Role>>, _| {
        if now.is_none() && before == Some(&Some(role)) {
            _ = opener.get_untracked().map(|opener| opener.focus());
        }
    };
    Effect::watch(move || inspected.get(), on_close, false);
    let stop = move |_| {
        if !slots.take_back_last_choice(role) {
            workspace.remove(role);
        }
    };
    // While the proteins are there, removing their hits would only bring them back.
    let are_hits =
        move || role == Role::Similarity && slots.has_proteins() && slots.list_has(NoticeKind::OrthologsFromProteins);
    let save = move |_| held.file.get_untracked().into_iter().for_each(|file| save_blob(&file.name(), &file));
    let download = move || view! { <button class="button small quiet" data-testid="download-hits" on:click=save>"Download"</button> };
    let removal = format!("Remove {}", file.name());
    view! {
        <div class="chosen">
            <span class="name" title=file.name()>{file.name()}</span>
            <span class="help">{file_size(file.size())}</span>
            <Show when=move || !are_hits() fallback=download>
                <button class="button small quiet" on:click=move |_| open(picker)>"Replace"</button>
                <button class="button small quiet" title="Remove" aria-label=removal.clone() on:click=move |_| workspace.remove(role)>
                    <Icon shape=icon::CLOSE />
                </button>
            </Show>
        </div>
        <InheritedChoices role />
        <CellChoices role />
        {move || match held.state.get() {
            FileState::Read(description) => view! { <FileDetails role description=*description /> }.into_any(),
            FileState::Failed(error) => view! { <Fault error=error.clone() /> <Remedies error /> }.into_any(),
            FileState::Reading | FileState::Empty => view! {
                <p class="help" role="status">{move || held.stage.get().unwrap_or("Reading".to_owned())} "…"</p>
                <progress aria-label="Reading" value=held.progress />
                <div class="actions">
                    <button class="button small" on:click=stop>"Stop reading"</button>
                </div>
            }.into_any(),
        }}
        <button
            class="button small opener"
            node_ref=opener
            hidden=move || *held.state.read() == FileState::Reading && !is_open()
            aria-expanded=move || is_open().to_string()
            on:click=move |_| inspected.set((!is_open()).then_some(role))
        >
            {move || if matches!(*held.state.read(), FileState::Failed(_)) { "Reading options" } else { "Preview and options" }}
        </button>
    }
}

/// Asks whether the choices made for a replaced file hold for the new one too.
#[component]
fn InheritedChoices(role: Role) -> impl IntoView {
    let slots = Slots::get();
    let forerunner = slots.slot(role).forerunner;
    move || {
        let name = forerunner.get()?;
        let choices = Some(slots.choices(role)).filter(|choices| !choices.is_empty())?;
        Some(view! {
            <div class="message warning inherited" role="status" data-testid="inherited">
                <p>{format!("You chose this for {name}. Does it hold for the new file too?")}</p>
                <ul>{choices.into_iter().map(|choice| view! { <li>{choice}</li> }).collect_view()}</ul>
                <div class="actions">
                    <button class="button small" on:click=move |_| forerunner.set(None)>"Yes, keep it"</button>
                    <button class="button small" on:click=move |_| slots.forget_choices(role)>"No, forget it"</button>
                </div>
            </div>
        })
    }
}

fn open(picker: NodeRef<Input>) {
    if let Some(input) = picker.get_untracked() {
        input.click();
    }
}
