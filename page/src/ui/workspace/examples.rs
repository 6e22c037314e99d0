//! Examples. Each has its own files and settings, and the user's work is set aside while it is on show.

use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::Workspace;
use crate::ui::fetch::{fetch_file, text_of};
use crate::ui::troubles::Troubles;
use crate::ui::work::Work;
use crate::ui::worker::Worker;
use netkin::protocol::{Error, ExampleFacts, ExampleKind, HostedExample, Parcel, Settings, SpeciesId, Truth, order};

/// Those that the site lists, once its list is read. A site without a list has none.
#[derive(Clone, Copy)]
pub struct HostedExamples(pub RwSignal<Option<Vec<HostedExample>>>);

impl HostedExamples {
    pub fn provide() {
        let (examples, worker, troubles) = (RwSignal::new(None), Worker::get(), Troubles::get());
        spawn_local(async move {
            let Ok(manifest) = fetch_file("examples.json").await else { return examples.set(Some(Vec::new())) };
            worker.client().order(order::ListExamples { manifest: text_of(&manifest).await }, move |list| match list {
                Ok(list) => {
                    let sound = list.into_iter().filter_map(|entry| entry.map_err(|error| troubles.add(error)).ok());
                    examples.set(Some(sound.collect()));
                }
                Err(error) => troubles.add(error),
            });
        });
        provide_context(Self(examples));
    }
}

/// Simulates two species, puts their files in the slots, and aligns them.
pub fn run_simulated(workspace: Workspace, kind: ExampleKind) {
    workspace.runs.begin(order::Simulate { kind }, move |_, example| {
        let about = "These two species are simulated, so the true pairs are known.".to_owned();
        let settings = Settings { directed: example.directed, ..Settings::default() };
        let facts = ExampleFacts { about, truth: Some(example.truth) };
        workspace.replace_work(Work::of(example.files, settings, Some(Arc::new(facts)), true));
        workspace.align();
    });
}

/// Gets all files first, so that a failure leaves the slots as they are.
pub async fn fetch_hosted(example: HostedExample) -> Result<Work, Error> {
    let HostedExample { about, directed, global, genes, reference, .. } = example;
    let mut files = Vec::new();
    for (&role, address) in &example.files {
        files.push((role, Parcel(fetch_file(address).await?)));
    }
    let mut truth = None;
    if let Some(address) = &example.truth {
        let text = text_of(&fetch_file(address).await?).await;
        truth = Some(Truth::parse(&text).map_err(|error| error.in_file(address))?);
    }
    let usual = Settings::default();
    let settings =
        Settings { preset: example.preset.unwrap_or(usual.preset), directed, global, genes, reference, ..usual };
    let mut work = Work::of(files, settings, Some(Arc::new(ExampleFacts { about, truth })), true);
    work.typed_names = SpeciesId::all().zip(example.species.unwrap_or_default()).collect();
    work.hosted_as = Some(example.id);
    Ok(work)
}
