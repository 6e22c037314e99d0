//! The default model for two expression tables.
//!
//! A gene's co-expression links are fixed by its profile, so two genes have matching links exactly when their profiles
//! match under the map between the two species' samples. The model therefore scores profiles, and not links:
//!
//! 1. [`mod@features`] describes each table's profiles, and [`data_sets`] joins those of one species.
//! 2. [`canonical`] fits the map to listed pairs, each of which is then [`held_out`]: by [`leave_one_out`], or in
//!    [`folds`]. With a short list, [`self_training`] adds the pairs that the map finds.
//! 3. [`likelihood_ratio`] turns the cosine of two mapped profiles into the link score of the pair. It corrects for
//!    [`hubness`], and is fitted by [`contrastive`] estimation. It counts only if [`link_agreement`] finds more than levels.
//! 4. [`candidates`] keeps the ratios of each gene's [`neighbours`], and [`propagation`] turns them into probabilities, which
//!    are made exact within small [`families`]. [`unlisted`] says how many pairs to expect beyond the list.

mod candidates;
mod canonical;
mod contrastive;
mod data_sets;
mod families;
mod features;
mod folds;
mod held_out;
mod hubness;
mod landmarks;
mod leave_one_out;
mod likelihood_ratio;
mod link_agreement;
mod moments;
mod neighbours;
mod orphans;
mod params;
mod propagation;
mod regression;
mod remainder;
mod score;
mod self_training;
mod subspace;
mod terms;
mod unlisted;

use candidates::{Candidates, of_kept_role};
pub use data_sets::{Features, features};
pub use leave_one_out::LeftOut;
use likelihood_ratio::LikelihoodRatio;
use params::PARAMS;
pub use score::ProfileScore;
use score::ScoreFit;
pub use subspace::leading_axes;

use super::inference::Posterior;
use super::stages::profile as stages;
use super::{NodeClasses, PerSpecies};
use crate::assign::Coverage;
use crate::data::{Expression, NodeA, NodeB, Similarity};
use crate::kernel::log;
use crate::notice::{Notice, NoticeKind};
use crate::progress::{Pace, Task, Unpacked, copy_of};
use crate::record::{Signal, SignalTest};
use crate::settings::Settings;

pub(super) const FEWEST_LISTED_PAIRS: usize = PARAMS.folds.fewest_listed_pairs;

pub(super) fn copy_of_task(name: &str, packed: &[u8]) -> Option<Unpacked> {
    Some(match name {
        features::Description::NAME => copy_of::<features::Description>(packed),
        self_training::SelfTraining::NAME => copy_of::<self_training::SelfTraining>(packed),
        neighbours::NeighbourSearch::NAME => copy_of::<neighbours::NeighbourSearch>(packed),
        remainder::RemainderSums::NAME => copy_of::<remainder::RemainderSums>(packed),
        _ => return None,
    })
}

pub(super) async fn infer(
    tables: [&Expression; 2],
    similarity: &Similarity,
    coverage: Coverage,
    settings: &Settings,
    notices: &mut Vec<Notice>,
    pace: &Pace,
) -> (Posterior, ProfileScore) {
    let features = features(tables, similarity, settings.use_levels, &pace.during(stages::FEATURES)).await;
    let ScoreFit { mut score, neighbours } =
        ScoreFit::best(features, similarity, settings.seed, &pace.during(stages::FIT)).await;
    if !link_agreement::links_agree(tables, similarity, &pace.still()).await {
        score.ratio = LikelihoodRatio::default();
    } else if score.is_self_trained() {
        notices.push(Notice::info(
            NoticeKind::FewListedPairs, "Few pairs are listed, so the profile score also learned from the pairs that it found itself. That improved \
             its prediction of listed pairs that it had not seen.",
        ));
    }
    let gain = score.held_out_gain();
    let signal = Signal { is_present: gain >= super::PARAMS.signal.least_gain, test: SignalTest::HeldOut { gain } };

    let chance_ratios = orphans::chance_ratios(&score, &neighbours, similarity);
    let classes = NodeClasses::new(similarity);
    let mut candidates = Candidates::new(&score, neighbours, &classes, &pace.during(stages::CANDIDATES)).await;
    let groups = classes.groups();
    let propensities = PerSpecies { a: (tables[0], &groups.a), b: (tables[1], &groups.b) }
        .map(|(table, groups)| unlisted::propensities(table, groups));
    let free_pairs = candidates.evidence(&similarity.one_to_one(), &propensities, chance_ratios).free_pairs();
    score.offsets = candidates.normalise(&propensities).map(|factors| factors.into_iter().map(log).collect());
    if coverage == Coverage::Partial {
        let is_listed = |a, b| similarity.position(NodeA::new(a), NodeB::new(b)).is_some();
        candidates.ratios =
            candidates.ratios.map(|a, b, ratio| if is_listed(a, b) { of_kept_role(ratio) } else { ratio });
    }
    let pace = pace.during(stages::PROPAGATION);
    let posterior = propagation::posterior(&candidates, &classes, coverage, signal, free_pairs, &pace).await;
    (posterior, score)
}
