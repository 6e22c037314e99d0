//! What a view wants to know of a result.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::exchange::exchanges;
use super::{
    AlignmentMap, Canvas, ClusterList, ClusterRule, ComplexRow, FamilyRow, Figure, GeneLookup, GeneSetRow, Highlight,
    Listed, Listing, MarkedPairs, Neighbourhood, PairDetail, PairListing, PairName, PairPage, Parcel, PastedSet,
    Picture, Rows, SampleDetail, SamplePair, SampleRow, SelfCheck, ShiftListing, ShiftPage, ShiftRow, Side, Stability,
    StepListing, StepPage, TransferFilter, TransferPage, TreeFigureKind,
};

exchanges! {
    /// Any question about a result.
    Question:

    Pairs { listing: PairListing, rows: Range<usize> } -> PairPage;
    /// All rows of a listing, as a table. So are the other files of a listing, below.
    PairsFile { listing: PairListing } -> Parcel;
    /// What became of each gene that a text names. Here and below, `compared` is a chosen sample.
    Genes { text: String, compared: Option<usize> } -> GeneLookup;
    /// A line for each of these genes whose description is known.
    Describe { labels: Vec<String> } -> Vec<String>;
    /// Those of A, and of B, in the order of their tables.
    SampleNames {} -> [Vec<String>; 2];
    /// The pairs of samples that are matched or corrected.
    SampleMatches { search: String } -> Vec<SampleRow>;
    /// The samples of A, and of B, that have no counterpart, each with the sample that it is most like.
    SamplesAlone { search: String } -> [Vec<SampleRow>; 2];
    /// Any two samples. Without a pair, the most similar match.
    Samples { pair: Option<SamplePair> } -> SampleDetail;
    Shifts { listing: ShiftListing, rows: usize } -> ShiftPage;
    ShiftsFile { listing: ShiftListing } -> Parcel;
    /// Any two genes of the species. Without a name, the first pair of the ranking.
    Shift { name: Option<PairName>, compared: Option<usize> } -> Option<ShiftRow>;
    /// Of the tree, or else of the pair. There is none if the result has nothing of that kind.
    List { listed: Listed, of_tree: bool, rows: usize, names: Vec<String> } -> Option<Listing>;
    /// Any pair, aligned or not. Without a name, the best pair.
    Pair { name: Option<PairName> } -> Option<PairDetail>;
    /// What the Overview opens with. Until the modules are at hand, it ends where they would stand. It is asked again
    /// once the result `is_checked`, since the self-check is evidence.
    Highlights { names: Vec<String>, with_modules: bool, is_checked: bool } -> Vec<Highlight>;
    Map {} -> Arc<AlignmentMap>;
    /// For each aligned pair, its log2 fold in a compared sample.
    MapShifts { compared: usize } -> Vec<Option<f32>>;
    MapMarks { genes: String } -> MarkedPairs;
    Surroundings { picture: Picture } -> Neighbourhood;
    /// Some of a cluster's pairs on a circle, and as many random outsiders on a line.
    ClusterPicture { rule: ClusterRule, cluster: usize } -> Neighbourhood;
    /// Finds the clusters of the default rule in the background, so that they are at hand.
    PrepareClusters {} -> ();
    Clusters { rule: ClusterRule } -> ClusterList;
    /// The preservation of the genes that a pasted list names. Without a `side`, they are of the species that has most.
    GeneSet { side: Option<Side>, genes: String } -> PastedSet;
    GeneSets {} -> Vec<GeneSetRow>;
    Families { search: String, rows: usize } -> Rows<FamilyRow>;
    Complexes { rows: usize } -> Rows<ComplexRow>;
    Transfers { filter: TransferFilter, search: String, rows: usize, species: [String; 2] } -> TransferPage;
    /// There is none if too few pairs are listed.
    HiddenPairs {} -> Option<SelfCheck>;
    HalfSamples {} -> Stability;
    /// A paragraph for a paper. Here and below, `names` has one for each species.
    Methods { names: Vec<String> } -> String;
    Plot { kind: FigureKind, canvas: Canvas } -> Figure;
    /// The project file, made in the background.
    Backup { names: Vec<String> } -> Parcel;
    /// One of the outcome's files. `rule` is for those that hold clusters.
    File { name: String, names: Vec<String>, rule: ClusterRule } -> Parcel;

    /// These are about three or more species.
    Steps { listing: StepListing, rows: usize } -> StepPage;
    StepsFile { listing: StepListing, names: Vec<String> } -> Parcel;
    /// What became of an orthogroup: a sentence, and its context.
    StepInWords { gene: usize, names: Vec<String> } -> [String; 2];
    PhylogenyInWords { names: Vec<String> } -> (Option<Highlight>, String);
    TreePlot { kind: TreeFigureKind, width: u32, names: Vec<String> } -> Figure;
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FigureKind {
    Convergence,
    ExcessLinkScores,
    LinkStrengths,
    /// `G(a|b)` for three levels of `b`.
    ConditionalStrengths {
        levels: [usize; 3],
        with_clusters: bool,
    },
    /// `s(a,b)` for three levels of `b`.
    LinkScores([usize; 3]),
    JointStrengths,
    /// The expression of one gene of a pair.
    Profile(PairName, Side),
    /// A pair's links in A against its links in B.
    PairLinks(PairName),
    SequenceAndLinks {
        with_clusters: bool,
    },
    /// Each `search` keeps the samples that it finds.
    SampleMap {
        search: String,
    },
    Ribbons {
        search: String,
    },
    /// Both genes of a pair and their other copies, in the matched samples.
    Profiles {
        name: PairName,
        compared: Option<usize>,
        search: String,
    },
    /// By its place among the responses.
    Responses(usize),
    /// In one of the compared matches, or where each pair differs most.
    Volcano {
        compared: Option<usize>,
    },
    GeneMap(ShiftListing),
}

impl FigureKind {
    /// Whether it takes the height that its rows need, and not that of its canvas.
    pub fn has_own_height(&self) -> bool {
        matches!(self, Self::SampleMap { .. } | Self::Ribbons { .. } | Self::Profiles { .. } | Self::GeneMap(_))
    }
}
