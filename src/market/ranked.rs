//! A market of pairs that is known to have nothing but lists.

use std::sync::Arc;

use super::{Agents, Market, MarketKind, PairMarket, Precision, Rankings};

/// What holds one need never ask whether there are lists. In every other way it is its [`PairMarket`].
#[derive(Debug)]
pub struct RankedMarket {
    pairs: Arc<PairMarket>,
    pub lists: Arc<Rankings>,
}

impl RankedMarket {
    /// `None` unless the market has nothing but lists.
    pub fn of(market: &Market) -> Option<Self> {
        let pairs = market.as_pairs()?;
        Some(Self { lists: pairs.rankings.clone()?, pairs: pairs.clone() })
    }
}

impl std::ops::Deref for RankedMarket {
    type Target = PairMarket;
    fn deref(&self) -> &PairMarket {
        &self.pairs
    }
}

impl PartialEq for RankedMarket {
    fn eq(&self, other: &Self) -> bool {
        self.pairs == other.pairs
    }
}

impl MarketKind for RankedMarket {
    fn agents(&self) -> &Agents {
        &self.agents
    }

    fn precision(&self) -> Precision {
        self.precision
    }
}
