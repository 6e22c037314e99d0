//! What the page has the worker do.

use serde::{Deserialize, Serialize};

use super::exchange::exchanges;
use super::{
    Description, Error, Example, ExampleKind, FileOptions, HostedExample, Labelling, MatchChange, Observation,
    OrthologOffer, Outcome, Parcel, Plan, Rematched, RequestId, Role, Settings, Setup, SpeciesId, Survey,
};

exchanges! {
    /// Any request that needs no result.
    Order:

    /// Has the browser compile the engine while nothing is asked of it. Real work ends it, with no reply.
    WarmUp {} -> ();
    /// Reads the file, and keeps it in place of the role's last. `None` if it has to go through a pooler first.
    Load { role: Role, file: Parcel, options: FileOptions, labelling: Labelling } -> Option<Description>;
    Unload { role: Role } -> ();
    /// Finds the roles that the file could fill, the likeliest first.
    Identify { file: Parcel } -> Vec<Role>;
    /// Applies the settings to the files that are loaded so far, and matches their names. `names` has one for each species.
    Match { settings: Settings, names: Vec<String> } -> Survey;
    /// Cuts a list for the species from the built-in orthologs. `None` if their species are not recognised.
    OfferOrthologs { library: Parcel, settings: Settings } -> Option<OfferedOrthologs>;
    Simulate { kind: ExampleKind } -> Example;
    /// Reads the text of a site's `examples.json`. Each entry is sound or faulty on its own.
    ListExamples { manifest: String } -> Vec<Result<HostedExample, Error>>;
    /// Runs a lesson of the Lab, with figures of this size. The settings say how the user's own table is read.
    Experiment { setup: Setup, settings: Settings, size: [u32; 2] } -> Observation;
    /// Starts a run, in place of any that is under way.
    Align { plan: Plan } -> Outcome;
    /// Makes a new result of `run`, in which two of its species are aligned. It takes the place of a run.
    AlignTwo { run: RequestId, species: [SpeciesId; 2] } -> Outcome;
    /// Opens a project. It takes the place of a run.
    Open { project: Parcel } -> ProjectContents;
    /// Makes a new result of `run`, with other matches of samples. It takes the place of a run.
    Rematch { run: RequestId, changes: Vec<MatchChange>, names: Vec<String> } -> Rematched;
    /// Makes `run` the one result that is held. Questions about it wait until it is whole again.
    Revive { run: RequestId, remains: Remains } -> ();
    Cancel { request: RequestId } -> ();
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OfferedOrthologs {
    pub offer: OrthologOffer,
    /// The file of orthologs that taking the offer puts in its slot.
    pub list: Parcel,
}

/// What the page has of a result, from which the engine can make it again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remains {
    Project(Parcel),
    /// For a result so new that its project has not been written yet.
    Inputs {
        files: Vec<(Role, Parcel)>,
        plan: Box<Plan>,
        /// Of three or more species, the two that are aligned.
        pair: Option<[SpeciesId; 2]>,
    },
}

/// What the page needs to stand as it did when a project was saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectContents {
    pub outcome: Outcome,
    pub plan: Plan,
    pub files: Vec<(Role, Parcel)>,
}
