//! The two kinds of market whose teams share a worth.

use std::sync::Arc;

use crate::market::{Agents, MarketKind, PairMarket, Precision, WorthMarket, Worths};
use crate::view::words::WorthWords;

#[derive(Debug, PartialEq)]
pub enum Sharing {
    Teams(Arc<WorthMarket>),
    /// A hospital and a set of doctors share its output and the surpluses of their transfers.
    Jobs(Arc<PairMarket>),
}

impl Sharing {
    pub fn worths(&self) -> &Worths {
        match self {
            Self::Teams(market) => &market.worths,
            Self::Jobs(market) => market.worths(),
        }
    }

    pub fn words(&self) -> WorthWords<'_> {
        WorthWords::new(self, self.worths())
    }

    fn inner(&self) -> &dyn MarketKind {
        match self {
            Self::Teams(market) => &**market,
            Self::Jobs(market) => &**market,
        }
    }
}

impl MarketKind for Sharing {
    fn agents(&self) -> &Agents {
        self.inner().agents()
    }

    fn precision(&self) -> Precision {
        self.inner().precision()
    }
}
