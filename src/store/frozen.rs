//! The small parts of a result, as every format stores them. Nothing here may change.
//!
//! Each stands beside the type that the program works with. If that type changes, this file no longer compiles, and
//! the mend is to write its conversion by hand, as for [`Matrix`].

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::archive::damaged;
use crate::kernel;
use crate::notice::Error;
use crate::progress;
use crate::record;
use crate::score;

pub trait Frozen: Sized {
    type Live;

    fn freeze(live: &Self::Live) -> Self;

    fn thaw(self) -> Result<Self::Live, Error>;
}

macro_rules! as_they_are {
    ($($plain:ty),+) => {$(
        impl Frozen for $plain {
            type Live = Self;

            fn freeze(live: &Self) -> Self {
                live.clone()
            }

            fn thaw(self) -> Result<Self, Error> {
                Ok(self)
            }
        }
    )+};
}
as_they_are!(bool, usize, f32, String, [usize; 2], BTreeSet<[String; 2]>);

impl<T: Frozen> Frozen for Option<T> {
    type Live = Option<T::Live>;

    fn freeze(live: &Self::Live) -> Self {
        live.as_ref().map(T::freeze)
    }

    fn thaw(self) -> Result<Self::Live, Error> {
        self.map(T::thaw).transpose()
    }
}

impl<T: Frozen> Frozen for Vec<T> {
    type Live = Vec<T::Live>;

    fn freeze(live: &Self::Live) -> Self {
        live.iter().map(T::freeze).collect()
    }

    fn thaw(self) -> Result<Self::Live, Error> {
        self.into_iter().map(T::thaw).collect()
    }
}

/// JSON has no number for an infinity or for NaN, so those are written as text.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Real {
    Number(f64),
    Text(String),
}

impl Frozen for Real {
    type Live = f64;

    fn freeze(&live: &f64) -> Self {
        if live.is_finite() { Self::Number(live) } else { Self::Text(live.to_string()) }
    }

    fn thaw(self) -> Result<f64, Error> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Text(text) => text.parse().map_err(damaged),
        }
    }
}

/// Declares stored structs whose fields are those of a live one.
macro_rules! frozen {
    ($($name:ident = $live:path { $($(#[$rule:meta])* $field:ident: $stored:ty,)+ })+) => {$(
        #[derive(Serialize, Deserialize)]
        pub struct $name {
            $($(#[$rule])* pub $field: $stored,)+
        }

        impl Frozen for $name {
            type Live = $live;

            fn freeze(live: &Self::Live) -> Self {
                Self { $($field: Frozen::freeze(&live.$field),)+ }
            }

            fn thaw(self) -> Result<Self::Live, Error> {
                Ok(Self::Live { $($field: self.$field.thaw()?,)+ })
            }
        }
    )+};
}
pub(super) use frozen;

frozen! {
    Iteration = progress::Iteration {
        score: Real,
        aligned_pairs: usize,
    }
    NodeParameters = score::NodeParameters {
        listed_reward: Real,
        conflict_score: Real,
        background_log_odds: Real,
        chemical_potential: Real,
    }
    LinkScore = score::LinkScore {
        table: LinkTable,
        self_table: Option<LinkTable>,
        scale: Real,
    }
    LinkTable = score::LinkTable {
        levels_a: Levels,
        levels_b: Levels,
        counts: Matrix,
        shares_a: Vec<Real>,
        shares_b: Vec<Real>,
        binned: Matrix,
        bilinear: BilinearForm,
        scores: Matrix,
        excess: Matrix,
    }
    Levels = score::Levels {
        centres: Vec<f32>,
        tops: Vec<f32>,
        correlations: bool,
    }
    BilinearForm = score::BilinearForm {
        reward: Real,
        slope_a: Real,
        slope_b: Real,
        constant: Real,
        explained: Real,
    }
    Signal = record::Signal {
        is_present: bool,
        test: SignalTest,
    }
    SelfCheck = record::SelfCheck {
        hidden: usize,
        recovered: Real,
        #[serde(default)]
        ranked_first: Option<Real>,
        by_chance: Real,
        bands: Vec<Band>,
        orphans: usize,
        false_call_rate: Real,
        planted: usize,
        caught: Real,
        #[serde(default)]
        repeats: Option<Repeats>,
    }
    Repeats = record::Repeats {
        verdicts: [usize; 2],
        diverged: [usize; 2],
        new_pairs: [usize; 2],
    }
    Band = record::Band {
        pairs: usize,
        expected_right: Real,
        right: usize,
    }
    Stability = record::Stability {
        same_partner: [usize; 2],
        same_unlisted_partner: [usize; 2],
        link_divergence: Option<Real>,
    }
    Example = record::ExampleFacts {
        about: String,
        truth: Option<Truth>,
    }
    Truth = record::Truth {
        pairs: BTreeSet<[String; 2]>,
        is_complete: bool,
    }
}

impl LinkTable {
    /// Whether every part has a place for each level.
    pub fn holds_together(&self) -> bool {
        let shape = (self.levels_a.centres.len(), self.levels_b.centres.len());
        let lists = [(self.levels_a.tops.len(), self.levels_b.tops.len()), (self.shares_a.len(), self.shares_b.len())];
        let matrices = [&self.counts, &self.binned, &self.scores, &self.excess];
        shape.0.min(shape.1) > 0
            && lists == [shape; 2]
            && matrices.iter().all(|matrix| (matrix.rows, matrix.columns) == shape)
    }
}

/// Row by row.
#[derive(Serialize, Deserialize)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    values: Vec<Real>,
}

impl Frozen for Matrix {
    type Live = kernel::Matrix<f64>;

    fn freeze(live: &Self::Live) -> Self {
        Self { rows: live.rows(), columns: live.columns(), values: live.values().iter().map(Real::freeze).collect() }
    }

    fn thaw(self) -> Result<Self::Live, Error> {
        if self.rows.checked_mul(self.columns) != Some(self.values.len()) {
            return Err(damaged("a table of link scores is not whole"));
        }
        Ok(kernel::Matrix::from_values(self.rows, self.columns, self.values.thaw()?))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SignalTest {
    HeldOut { gain: Real },
    Rewiring { conserved: usize, by_chance: usize, agreement: Real },
}

impl Frozen for SignalTest {
    type Live = record::SignalTest;

    fn freeze(live: &Self::Live) -> Self {
        match *live {
            record::SignalTest::HeldOut { gain } => Self::HeldOut { gain: Real::freeze(&gain) },
            record::SignalTest::Rewiring { conserved, by_chance, agreement } => {
                Self::Rewiring { conserved, by_chance, agreement: Real::freeze(&agreement) }
            }
        }
    }

    fn thaw(self) -> Result<Self::Live, Error> {
        Ok(match self {
            Self::HeldOut { gain } => record::SignalTest::HeldOut { gain: gain.thaw()? },
            Self::Rewiring { conserved, by_chance, agreement } => {
                record::SignalTest::Rewiring { conserved, by_chance, agreement: agreement.thaw()? }
            }
        })
    }
}
