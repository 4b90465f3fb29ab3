//! Objections: finds the core of teams that share a worth, or proves it empty.
//!
//! Take the partition of greatest worth. A team *objects* to a division of it if its own worth is more than its
//! members get. Hear the loudest objection, divide again so that all those heard are as quiet as can be, and
//! repeat. This is the cutting-plane method, on the linear program of the least core.
//!
//! **Invariant:** no division of this partition makes the objections heard so far any quieter. So once no other
//! team objects more, none is stable at a smaller ε.
//!
//! **Example:** any two of three make 8, and all three 9. At 3 each, ana and ben object by 1 each. Giving them 4
//! leaves cleo 1, so she and ana object, and then she and ben. The best that can be done for all three
//! objections is 3 each again. The three pairs at half time make 12, so the core is empty.

mod event;
mod findings;
mod machine;
mod market;
mod panes;
mod partition;
mod programs;
#[cfg(test)]
mod tests;
mod triangle;
mod words;

use std::sync::Arc;

use findings::EmptyCore;
pub use machine::Objections;
use market::Sharing;

use super::Stage;
use super::entry::{Algorithm, InList};
use crate::market::{Bond, Market, PairMarket, Proposers};

impl InList for Objections {
    type Detector = EmptyCore;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        heeds: Some(Bond::Outputs),
        offers_by: Some(Proposers::Hospitals),
        ..Algorithm::new(
            "objections",
            "divide the best partition's worth, hearing one team at a time",
            "teams with a worth, or outputs with transfers that have no price range, up to 16 doctors and 32 hospitals",
            |market, _| match market {
                Market::Worths(market) => Some(begin(Sharing::Teams(market.clone()))),
                Market::Pairs(market, _) if market.has_worths() => Some(for_jobs(market)),
                _ => None,
            },
        )
    }];
}

fn begin(market: Sharing) -> Stage {
    Objections::new(&market).on(&Arc::new(market))
}

/// For a market that [`PairMarket::has_worths`].
pub fn for_jobs(market: &Arc<PairMarket>) -> Stage {
    begin(Sharing::Jobs(market.clone()))
}
