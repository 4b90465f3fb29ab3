//! Matching with contracts: Algorithm 1 of Garrido-Lucero and Laraki, and the cumulative offer
//! mechanism of Hatfield and Milgrom (2005).
//!
//! A doctor offers her best contract left, and its hospital chooses. The two differ in one thing:
//! whether a hospital may go back to a contract that it has rejected.
//!
//! **Invariant:** each doctor has been rejected from every contract that she prefers to her own. With
//! substitutes a hospital never regrets a rejection, so the end is stable.
//!
//! **Example:** north has one seat, and ranks b1 above a1. ana offers a1, and north holds it. ben
//! offers b1, and north takes that and rejects a1. ana offers her next contract, a2, to south.

mod event;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

pub use machine::ContractOffers;

use super::entry::{Algorithm, InList};
use super::{Stage, renegotiation, search};
use crate::change::Settings;
use crate::machine::{Standing, StateMachine};
use crate::market::{ContractMarket, Market};
use crate::view::NoFindings;

const MARKETS: &str = "Contracts, or TwoSided with only Fixed and Menu games";
const ON_A_GRID: &str = "Contracts, or TwoSided whose games make at most 200,000 contracts at this ε";

impl InList for ContractOffers {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[
        // In a market of contracts, this is what deferred acceptance means.
        Algorithm::new("contracts", "the paper's Algorithm 1", ON_A_GRID, |market, _| start(market, false))
            .also_called(&["deferred-acceptance", "deferred", "da"]),
        Algorithm::new("cumulative", "the cumulative offer mechanism", MARKETS, |market, _| start(market, true))
            .also_called(&["cumulative-offer", "cumulative-offers", "com"]),
    ];

    fn successor(&self, market: &Arc<ContractMarket>, settings: &Settings) -> Option<Stage> {
        match self.standing(market) {
            Standing::Contracts(signed) if search::faults(market, signed.held).next().is_some() => {
                Some(search::for_contracts(market, signed.held, settings))
            }
            Standing::Couples(couples) => renegotiation::after_matching(self.games()?, couples.allocation),
            _ => None,
        }
    }
}

fn start(market: &Market, is_cumulative: bool) -> Option<Stage> {
    let (contracts, games) = match market {
        Market::Contracts(contracts) => (contracts.clone(), None),
        // Going back over every offer so far would take too long on a grid.
        Market::Pairs(games, _)
            if games.is_two_sided && (!is_cumulative || games.pairs.iter().all(|pair| pair.game.is_discrete())) =>
        {
            (Arc::new(ContractMarket::of_games(games)?), Some(games.clone()))
        }
        _ => return None,
    };
    Some(ContractOffers::new(&contracts, games, is_cumulative).on(&contracts))
}
