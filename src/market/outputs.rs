//! Hospitals that value whole sets of doctors, as Kelso and Crawford's firms do.
//!
//! A hospital's *output* is what it makes with a set. It earns that, plus what its games pay it. Its
//! *applicants* are the doctors with whom it has a game.

use std::sync::OnceLock;

use super::AgentId;
use super::worths::Worths;

/// The most doctors whose sets are all tried: 65,536 sets, which takes well under a millisecond.
pub const MOST_IN_A_SET: usize = 16;

#[derive(Debug)]
pub struct Output {
    pub written: Written,
    pub values: Values,
}

/// An output as its scenario gives it.
#[derive(Debug)]
pub enum Written {
    Formula(String),
    Table(Vec<(Vec<AgentId>, f64)>),
}

#[derive(Debug)]
pub enum Values {
    /// From no doctors up to the quota.
    BySize(Vec<f64>),
    /// Bit i of the index stands for the hospital's i-th applicant. A set past the quota makes −∞.
    BySet(Vec<f64>),
}

#[derive(Debug, Default)]
pub struct Outputs {
    /// One for each hospital, or empty if none has an output.
    pub(super) by_hospital: Vec<Option<Output>>,
    pub(super) worths: OnceLock<Worths>,
}

impl Outputs {
    pub fn new(by_hospital: Vec<Option<Output>>) -> Self {
        Self { by_hospital, worths: OnceLock::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.by_hospital.is_empty()
    }

    /// The size of the largest number.
    pub fn scale(&self) -> f64 {
        let values = self.by_hospital.iter().flatten().flat_map(|output| {
            let (Values::BySize(values) | Values::BySet(values)) = &output.values;
            values
        });
        values.filter(|value| value.is_finite()).fold(0.0, |scale, value| value.abs().max(scale))
    }
}
