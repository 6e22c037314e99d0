//! What the page asks of the worker, and what it hears back. The page imports nothing else of the library.
//!
//! Every request gets any number of [`Reply::Progress`] and then [`Reply::Ended`], unless it is cancelled first.

pub mod ask;
pub mod errand;
mod examples;
mod exchange;
mod findings;
mod groups;
mod lab;
mod map;
mod neighbourhood;
pub mod order;
mod outcome;
mod overview;
mod pairs;
mod parcel;
mod phylogeny;
mod preview;
mod samples;
mod vocabulary;
#[cfg(target_arch = "wasm32")]
pub mod wire;

use serde::{Deserialize, Serialize};

pub use ask::{FigureKind, Question};
pub use examples::{Example, ExampleKind, HostedExample};
pub use exchange::{Answer, Exchange};
pub use findings::{
    ClusterList, ClusterRow, GainedTerm, PairDetail, PastedSet, TransferFilter, TransferPage, TransferRow,
};
pub use groups::*;
pub use lab::{Board, BoardNode, Observation, Reading};
pub use map::MarkedPairs;
pub use neighbourhood::{Layout, MOST_ON_CIRCLE, Neighbourhood, PairLink, PairNode, Picture};
pub use order::{OfferedOrthologs, Order, ProjectContents, Remains};
pub use outcome::{GroupsOverview, Outcome};
pub use overview::Overview;
pub use pairs::{
    Column, GeneFate, GeneLookup, ListSummary, NamedGene, PairFilter, PairListing, PairName, PairPage, PairRow,
};
pub use parcel::Parcel;
pub use phylogeny::*;
pub use preview::{EarlyFindings, MOST_SHIFTED_GENES};
pub use samples::{
    MatchChange, Rematched, SAMPLE_PAIRS_NAME, SampleDetail, SampleRow, ShiftListing, ShiftPage, ShiftRow,
    SupportingGene,
};
pub use vocabulary::*;

/// Rises with each request. A reply names its request, and a result goes by the id of the request that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct RequestId(pub u32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    Order(Order),
    /// Also tells the engine that results older than `run` are no longer on show.
    Ask {
        run: RequestId,
        question: Question,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Progress(Progress),
    /// Only from an alignment of two tables, and only once.
    Preview(Box<EarlyFindings>),
    Ended(Result<Answer, Error>),
    /// The worker's last words, whatever the request.
    Panicked(String),
}
