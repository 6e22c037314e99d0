//! What the views of samples and shifts need beyond the record. Each part is made when it is first asked for.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::analysis::noise::NoiseModel;
use crate::analysis::sample_map::{GeneSpreads, Markers};
use crate::analysis::shifts::ShiftModel;
use crate::progress::Pace;
use crate::record::Findings;

#[derive(Default)]
pub struct FindingsCache {
    noise: Rc<OnceCell<[NoiseModel; 2]>>,
    markers: Rc<OnceCell<Markers>>,
    shift_model: OnceCell<ShiftModel>,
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
        Self { noise: Rc::clone(&self.noise), markers: Rc::clone(&self.markers), shift_model: OnceCell::new() }
    }

    pub async fn noise(&self, findings: &Findings, pace: &Pace) -> &[NoiseModel; 2] {
        let [a, b] = findings.tables();
        made(&self.noise, pace, async { [NoiseModel::new(a, pace).await, NoiseModel::new(b, pace).await] }).await
    }

    pub async fn markers(&self, findings: &Findings, pace: &Pace) -> &Markers {
        let ([a, b], [of_a, of_b]) = (findings.tables(), self.noise(findings, pace).await);
        let make = async {
            let spreads = [GeneSpreads::new(a, of_a, pace).await, GeneSpreads::new(b, of_b, pace).await];
            Markers::new(spreads.each_ref(), &findings.similarity, pace).await
        };
        made(&self.markers, pace, make).await
    }

    pub async fn shift_model(&self, findings: &Findings, pace: &Pace) -> &ShiftModel {
        let (noise, compared) = (self.noise(findings, pace).await.each_ref(), findings.map.compared.clone());
        made(&self.shift_model, pace, ShiftModel::new(findings.tables(), noise, &findings.similarity, compared, pace))
            .await
    }
}
