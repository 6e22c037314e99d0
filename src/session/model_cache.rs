//! The fitted model of a result. Only what-if needs it, and it can always be fitted again.

use std::cell::{Cell, OnceCell};

use crate::data::Pair;
use crate::model::{self, Fitted};
use crate::on_demand::on_demand;
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};
use crate::settings::Settings;
use crate::store::PackedModel;

/// So many recorded link scores must come out of an unpacked model again.
const CHECKED_PAIRS: usize = 20;

#[derive(Default)]
pub struct ModelCache {
    /// As a project held it.
    packed: Option<PackedModel>,
    fitted: OnceCell<Fitted>,
    is_refitted: Cell<bool>,
}

impl ModelCache {
    pub fn of(fitted: Fitted) -> Self {
        Self { fitted: fitted.into(), ..Self::default() }
    }

    pub fn of_project(packed: Option<PackedModel>) -> Self {
        let packed = packed.filter(|packed| packed.version == Fitted::VERSION);
        Self { is_refitted: packed.is_none().into(), packed, ..Self::default() }
    }

    /// Whether what-if is answered by another fit than the run's own.
    pub fn is_refitted(&self) -> bool {
        self.is_refitted.get()
    }

    /// Only the run's own model is stored, so that a later fit is never passed off as that.
    pub fn pack(&self) -> Option<PackedModel> {
        let packed = |fitted| PackedModel {
            version: Fitted::VERSION,
            bytes: rmp_serde::to_vec_named(fitted).expect("writing to memory cannot fail").into(),
        };
        (!self.is_refitted()).then(|| self.packed.clone().or_else(|| self.fitted.get().map(packed)))?
    }

    pub async fn get(&self, comparison: &Comparison, pace: &Pace) -> &Fitted {
        if self.fitted.get().is_none() {
            // Work that was begun earlier may be fitting it, and is let finish first.
            pace.pause(0, 1).await;
        }
        if let Some(fitted) = self.fitted.get() {
            return fitted;
        }
        let fitted = match self.unpack(comparison, &pace.part(0.0, 0.1)).await {
            Some(fitted) => fitted,
            None => {
                self.is_refitted.set(true);
                let pace = pace.stage("Fitting the model again", 0.1, 1.0).quiet();
                // The preset may choose another link model by now.
                let settings = Settings { link_model: Some(comparison.link_model), ..comparison.settings.clone() };
                model::solve(comparison.problem(), &settings, Vec::new(), &pace).await.fitted
            }
        };
        self.fitted.get_or_init(|| fitted)
    }

    /// A model that does not give the recorded scores is dropped, whatever its version says.
    async fn unpack(&self, comparison: &Comparison, pace: &Pace) -> Option<Fitted> {
        let bytes = &self.packed.as_ref()?.bytes;
        let mut fitted =
            on_demand!(opening, |bytes: &[u8]| -> Option<Fitted> { rmp_serde::from_slice(bytes).ok() }).ok()??;
        let problem = comparison.problem();
        fitted.restore(&problem, &comparison.settings, pace).await;
        let recorded = &comparison.pairs[..CHECKED_PAIRS.min(comparison.pairs.len())];
        let pairs: Vec<Pair> = recorded.iter().map(ScoredPair::pair).collect();
        let scores = fitted.link_scores(&problem, &comparison.alignment, &pairs, pace).await;
        let agrees = |(pair, score): (&ScoredPair, f64)| (pair.link_score - score).abs() <= 1e-3 * score.abs().max(1.0);
        recorded.iter().zip(scores).all(agrees).then_some(fitted)
    }
}
