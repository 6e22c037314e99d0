//! What the page has the worker do.

use serde::{Deserialize, Serialize};

use super::exchange::exchanges;
use super::{
    Description, Error, Example, ExampleKind, FileOptions, HostedExample, Labelling, Observation, OrthologOffer,
    Outcome, Parcel, Plan, Rematched, RequestId, Role, SamplePair, Settings, Setup, Survey,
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
    /// Applies the settings to the files that are loaded so far, and matches their names. `species` names
    /// them, if they are three or more.
    Match { settings: Settings, species: Vec<String> } -> Survey;
    /// Cuts a list for the two networks from the built-in orthologs. `None` if their species are not recognised.
    OfferOrthologs { library: Parcel, settings: Settings } -> Option<OfferedOrthologs>;
    Simulate { kind: ExampleKind } -> Example;
    /// Reads the text of a site's `examples.json`. Each entry is sound or faulty on its own.
    ListExamples { manifest: String } -> Vec<Result<HostedExample, Error>>;
    /// Runs a lesson of the Lab, with figures of this size. The settings say how the user's own table is read.
    Experiment { setup: Setup, settings: Settings, size: [u32; 2] } -> Observation;
    /// Starts a run, in place of any that is under way.
    Align { plan: Plan } -> Outcome;
    /// Likewise, for three or more species.
    Compare { plan: Plan, species: Vec<String> } -> Outcome;
    /// Makes a new result of `run`, in which two of its species are aligned. It takes the place of a run.
    AlignTwo { run: RequestId, species: [usize; 2] } -> Outcome;
    /// Opens a project. It takes the place of a run.
    Open { project: Parcel } -> ProjectContents;
    /// Makes a new result of `run`, in which two samples do or do not match, or are again left to the data. It takes
    /// the place of a run.
    Rematch { run: RequestId, samples: SamplePair, matched: Option<bool> } -> Rematched;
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
    },
    PanelInputs {
        files: Vec<(Role, Parcel)>,
        plan: Box<Plan>,
        species: Vec<String>,
        /// The two that are aligned.
        pair: Option<[usize; 2]>,
    },
}

/// What the page needs to stand as it did when a project was saved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProjectContents {
    pub outcome: Outcome,
    pub plan: Plan,
    pub species: Vec<String>,
    pub files: Vec<(Role, Parcel)>,
}
