//! Exhaustive search by backtracking, one node a step, and then by a SAT solver if that stalls, under
//! one budget of nodes. It is matchstep's own, for the cases that the paper's algorithms leave open:
//! roommates, couples, contracts and the core.
//!
//! **Invariant:** pruning removes only what no stable allocation has, so a search that meets a dead
//! end on every branch is a proof that nothing is stable.
//!
//! **Example:** of three roommates, each prefers the next to the one before. With ana and ben together,
//! ben and cleo block, and the other choices for ana fail in the same way. No branch is left.

mod contracts;
mod core;
mod event;
mod findings;
mod households;
mod machine;
mod panes;
mod problem;
mod roommates;
mod sat;
#[cfg(test)]
mod tests;
mod trail;
mod words;

use std::sync::Arc;

use contracts::StableContracts;
pub use contracts::faults;
use core::Core;
use findings::DeadEnds;
use households::StableHouseholds;
use machine::Search;
use roommates::StableRoommates;

use super::entry::{Algorithm, InList};
use super::{Stage, near_miss, renegotiation};
use crate::change::Settings;
use crate::machine::{Ending, OddCycle, StateMachine};
use crate::market::{
    Allocation, ContractId, ContractMarket, Market, PairMarket, Partition, RankedMarket, TeamId, TeamMarket,
};
use crate::view::NoFindings;

pub type RoommateSearch = Search<StableRoommates>;
pub type ContractSearch = Search<StableContracts>;
pub type HouseholdSearch = Search<StableHouseholds>;
pub type CoreSearch = Search<Core>;

impl InList for RoommateSearch {
    type Detector = DeadEnds;

    const ALGORITHMS: &'static [Algorithm] =
        &[
            Algorithm::new(
                "search",
                "the exhaustive search alone",
                "Roommates, or Coalitions with fixed payoffs",
                |market, settings| match market {
                    Market::Pairs(market, _) if !market.is_two_sided => {
                        Some(for_roommates(market, &Allocation::empty(&market.agents), &[], settings))
                    }
                    Market::Teams(market) => Some(for_core(market, Partition::of(market, &[]), false, &[], settings)),
                    _ => None,
                },
            )
            .also_called(&["exact"]),
            Algorithm::new("sat", "the search, by a SAT solver from the start", "Roommates", |market, settings| {
                match market {
                    Market::Pairs(market, _) if !market.is_two_sided => {
                        let problem =
                            StableRoommates::new(market.clone(), Allocation::empty(&market.agents), Vec::new());
                        Some(Search::by_solver(problem, settings.budget).on(market))
                    }
                    _ => None,
                }
            }),
        ];

    fn successor(&self, market: &Arc<PairMarket>, _: &Settings) -> Option<Stage> {
        match self.ending()? {
            Ending::Finished => renegotiation::after_matching(market, &self.problem.allocation),
            _ => near_miss::after_odd_cycles(market, self.problem.couples()),
        }
    }
}

impl InList for ContractSearch {
    type Detector = NoFindings;
}

impl InList for HouseholdSearch {
    type Detector = NoFindings;
}

/// `search`, above, starts it.
impl InList for CoreSearch {
    type Detector = DeadEnds;
}

/// `hint` is tried first, and those in `cycles` are decided first.
pub fn for_roommates(market: &Arc<PairMarket>, hint: &Allocation, cycles: &[OddCycle], settings: &Settings) -> Stage {
    Search::new(StableRoommates::new(market.clone(), hint.clone(), cycles.to_vec()), settings.budget).on(market)
}

/// `allocation` is where Roth and Peranson's algorithm stopped.
pub fn for_households(market: &Arc<RankedMarket>, allocation: &Allocation, settings: &Settings) -> Stage {
    let problem = StableHouseholds::new(market.clone(), allocation.clone());
    let start = if problem.is_large() { Search::by_solver } else { Search::new };
    start(problem, settings.budget).on(market)
}

#[cfg(test)]
pub fn households_by_solver(market: &Arc<RankedMarket>, settings: &Settings) -> Stage {
    Search::by_solver(StableHouseholds::new(market.clone(), Allocation::empty(&market.agents)), settings.budget)
        .on(market)
}

/// `held` is what an algorithm left each agent with.
pub fn for_contracts(market: &Arc<ContractMarket>, held: &[Vec<ContractId>], settings: &Settings) -> Stage {
    Search::new(StableContracts::new(market.clone(), held), settings.budget).on(market)
}

/// From where the dynamics ended: settled, or going round `lap`.
pub fn for_core(
    market: &Arc<TeamMarket>,
    partition: Partition,
    is_settled: bool,
    lap: &[TeamId],
    settings: &Settings,
) -> Stage {
    Search::new(Core::new(market.clone(), partition, is_settled, lap), settings.budget).on(market)
}
