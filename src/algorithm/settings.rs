//! The choices that shape a run without being part of its market.

use crate::market::Market;

pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// An algorithm, for the kinds of market that have more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Algorithm {
    /// TwoSided: deferred acceptance with competitions
    #[value(alias = "deferred", alias = "da")]
    DeferredAcceptance,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `None` is the usual algorithm for the market.
    pub algorithm: Option<Algorithm>,
    pub max_steps: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { algorithm: None, max_steps: DEFAULT_MAX_STEPS }
    }
}

impl Algorithm {
    /// The algorithms that can run this market, the usual one first.
    pub(crate) fn choices(market: &Market) -> Vec<Self> {
        match market {
            Market::Pairs(_) => vec![Self::DeferredAcceptance],
        }
    }

    pub(crate) fn key(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}
