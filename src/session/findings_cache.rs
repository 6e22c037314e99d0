//! What the views of samples and shifts need beyond the record. Each part is made when it is first asked for.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use crate::analysis::differences::{Model, Rates};
use crate::analysis::findings::{model_of, rates_of};
use crate::analysis::noise::NoiseModel;
use crate::analysis::sample_map::{GeneSpreads, Markers};
use crate::progress::Pace;
use crate::record::{Findings, Ranking};

#[derive(Default)]
pub struct FindingsCache {
    markers: Rc<OnceCell<Markers>>,
    model: OnceCell<Model>,
    rates: OnceCell<Rates>,
    /// That of the sample which was last chosen.
    ranking: RefCell<Option<(usize, Ranking)>>,
}

async fn made<'a, T>(cell: &'a OnceCell<T>, pace: &Pace, make: impl Future<Output = T>) -> &'a T {
    if cell.get().is_none() {
        // Work that was begun earlier may be making it, and is let finish first.
        pace.checkpoint().await;
    }
    if let Some(known) = cell.get() {
        return known;
    }
    let value = make.await;
    cell.get_or_init(|| value)
}

impl FindingsCache {
    /// Keeps the parts that do not depend on the matches.
    pub fn for_other_matches(&self) -> Self {
        Self { markers: Rc::clone(&self.markers), ..Self::default() }
    }

    pub async fn markers(&self, findings: &Findings, pace: &Pace) -> &Markers {
        let make = async {
            let [a, b] = findings.tables();
            let [of_a, of_b] = &[NoiseModel::new(a, pace).await, NoiseModel::new(b, pace).await];
            let spreads = [GeneSpreads::new(a, of_a, pace).await, GeneSpreads::new(b, of_b, pace).await];
            let related = findings.inputs.related_rows(findings.species.map(|id| id.data_set(0)));
            Markers::new(spreads.each_ref(), &related, pace).await
        };
        made(&self.markers, pace, make).await
    }

    pub fn ranking_in(&self, sample: usize) -> Option<Ranking> {
        self.ranking.borrow().as_ref().filter(|kept| kept.0 == sample).map(|kept| kept.1.clone())
    }

    pub fn keep_ranking(&self, sample: usize, ranking: Ranking) -> Ranking {
        self.ranking.borrow_mut().insert((sample, ranking)).1.clone()
    }

    /// The findings have shifts, here and below.
    pub async fn model(&self, findings: &Findings, pace: &Pace) -> &Model {
        made(&self.model, pace, model_of(findings, pace)).await
    }

    pub async fn model_and_rates(&self, findings: &Findings, pace: &Pace) -> (&Model, &Rates) {
        let model = self.model(findings, &pace.nth(0, 2)).await;
        (model, made(&self.rates, pace, rates_of(findings, model, &pace.nth(1, 2))).await)
    }
}
