//! What the page needs of the layers below: the types that messages are made of, and the few functions that must give
//! the same words and measures on both sides.

pub use crate::analysis::families::FamilyVerdict;
pub use crate::analysis::{ClusterRule, Enriched, Overlap, Preservation};
pub use crate::cells::{Labelling, companions_of, parts_among};
pub use crate::data::{LeftOutPair, SamplePair, Side, Tree};
pub use crate::inputs::{Findings, SamplePlot, Survey};
pub use crate::lab::{Dial, DialSpec, Lesson, Setup, Unit};
pub use crate::notice::{
    Error, Level, Notice, NoticeKind, Setting, counted, decimal, joined_by_and, part_of, significant, thousands,
};
pub use crate::orthology::{Coverage, MatchSummary, ORTHOLOG_LIBRARY_NAME, OrthologOffer, SearchPlan};
pub use crate::present::drawing;
pub use crate::present::export::{
    Cell, Digest, Highlight, Instance, Listed, Listing, ListingRow, NamedShift, ShiftCounts, Table, Topic,
    branch_title, evidence_in_a_word, evidence_in_words, in_signs, level_in_words, match_title, ratio_in_words,
};
pub use crate::present::font::text_width;
pub use crate::present::layout::labels::{Anchor, Disc, Room};
pub use crate::present::map::{AlignmentMap, Colouring, MapLink, MapModule, MapScene};
pub use crate::present::plot::labels::fitted;
pub use crate::present::plot::links::starting_levels;
pub use crate::present::plot::{Canvas, Figure, Hint, Target};
pub use crate::progress::{Iteration, Progress};
pub use crate::read::{
    ColumnRole, Description, FileColumn, Guess, LabelCount, PROTEIN_HITS_NAME, Preview, SourceFile, is_matrix_name,
};
pub use crate::record::{
    BranchTerm, CopyRole, Distance, Evidence, ExampleFacts, Found, Module, Recovery, SelfCheck, ShiftKind, Stability,
    Standing, Status, Step, Truth,
};
pub use crate::score::{LinkTable, Relation};
pub use crate::session::Plan;
pub use crate::settings::{
    Choice, Correlation, DataSetId, FileOptions, GeneSet, LinkModel, List, OPTIONS, OptionSpec, Preset, Role, Settings,
    SpeciesId,
};
pub use crate::store::{
    FILE_NAME as PROJECT_FILE_NAME, MOST_BYTES as MOST_PROJECT_BYTES, is_named_so as is_project_name,
};
