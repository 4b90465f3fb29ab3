//! The machines behind one face, and which of them follows which.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::algorithms::blocking_dynamics::Dynamics;
use crate::algorithms::contracts::ContractOffers;
use crate::algorithms::deferred_acceptance::Deferred;
use crate::algorithms::irving::{Irving, Table};
use crate::algorithms::market_procedure::Aspirations;
use crate::algorithms::renegotiation::{self, Renegotiation};
use crate::algorithms::search::{Core, Progress, Search, StableContracts, StableRoommates};
use crate::algorithms::{Event, Phase};
use crate::check::ContractAudit;
use crate::machine::{Algorithm, Ending, OddCycle, Proof, Settings};
use crate::market::{AgentId, Allocation, ContractMarket, Market, PairMarket, Partition, TeamMarket};

/// The machine now running, with the market it runs on.
#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    Deferred(Arc<PairMarket>, Deferred),
    Renegotiation(Arc<PairMarket>, Renegotiation),
    Aspirations(Arc<PairMarket>, Aspirations),
    Irving(Arc<PairMarket>, Irving),
    ContractOffers(Arc<ContractMarket>, ContractOffers),
    Dynamics(Arc<TeamMarket>, Dynamics),
    RoommateSearch(Search<StableRoommates>),
    ContractSearch(Search<StableContracts>),
    CoreSearch(Search<Core>),
}

impl Stage {
    /// `None` if the chosen algorithm cannot run this market.
    pub(super) fn first(market: &Market, settings: &Settings) -> Option<Self> {
        use Algorithm::{
            Contracts, Cumulative, DeferredAcceptance, Dynamics as Blocking, Irving as Rotations, Market as Procedure,
            Search as Exhaustive,
        };
        let irving =
            |market: &Arc<PairMarket>| Some(Self::Irving(market.clone(), Irving::new(market, Table::of(market)?)));
        let procedure = |market: &Arc<PairMarket>| Self::Aspirations(market.clone(), Aspirations::new(market));
        Some(match (market, settings.algorithm) {
            (Market::Contracts(_), None | Some(DeferredAcceptance)) | (_, Some(Contracts | Cumulative)) => {
                let contracts = market.as_contracts()?;
                Self::ContractOffers(
                    contracts.clone(),
                    ContractOffers::new(contracts, settings.algorithm == Some(Cumulative)),
                )
            }
            (Market::Pairs(market), algorithm) => match (algorithm, &market.start, market.is_two_sided) {
                (None, Some(start), _) => Self::Renegotiation(market.clone(), Renegotiation::new(market, start, true)),
                (None | Some(DeferredAcceptance), _, true) => Self::Deferred(market.clone(), Deferred::new(market)),
                (None, _, false) => irving(market).unwrap_or_else(|| procedure(market)),
                (Some(Rotations), _, false) => irving(market)?,
                (Some(Procedure), _, false) => procedure(market),
                (Some(Exhaustive), _, false) => {
                    Self::roommate_search(market, &Allocation::empty(&market.agents), &[], settings)
                }
                _ => return None,
            },
            (Market::Teams(market), None | Some(Blocking)) => Self::Dynamics(market.clone(), Dynamics::new(market)),
            (Market::Teams(market), Some(Exhaustive)) => Self::CoreSearch(Search::new(
                Core::new(market.clone(), Partition::of(market, &[]), false, &[]),
                settings.budget,
            )),
            _ => return None,
        })
    }

    /// The stage that follows this one, which has ended.
    pub(super) fn successor(&self, market: &Market, settings: &Settings) -> Option<Self> {
        match self {
            Self::Aspirations(market, machine) if machine.ending() == Some(Ending::Undecided) => {
                Some(match Table::of(market) {
                    Some(table) => Self::Irving(market.clone(), Irving::new(market, table)),
                    None => Self::roommate_search(market, machine.allocation(), machine.cycles(), settings),
                })
            }
            Self::ContractOffers(..) if market.as_pairs().is_some() => None,
            Self::ContractOffers(contracts, machine) => {
                let output = machine.contracts(contracts);
                let is_stable = ContractAudit::new(contracts, &output).is_stable();
                (!is_stable).then(|| {
                    Self::ContractSearch(Search::new(StableContracts::new(contracts.clone(), output), settings.budget))
                })
            }
            Self::Dynamics(market, machine) => {
                let core = Core::new(market.clone(), machine.partition().clone(), machine.is_settled()?, machine.lap());
                Some(Self::CoreSearch(Search::new(core, settings.budget)))
            }
            Self::Renegotiation(..) => None,
            _ => {
                let (market, allocation) = market.as_pairs().zip(self.allocation())?;
                (self.ending() == Some(Ending::Finished) && renegotiation::is_called_for(market, allocation))
                    .then(|| Self::Renegotiation(market.clone(), Renegotiation::new(market, allocation, false)))
            }
        }
    }

    fn roommate_search(market: &Arc<PairMarket>, hint: &Allocation, cycles: &[OddCycle], settings: &Settings) -> Self {
        Self::RoommateSearch(Search::new(
            StableRoommates::new(market.clone(), hint.clone(), cycles.to_vec()),
            settings.budget,
        ))
    }

    /// Gives the agent the next turn, if it is waiting for one.
    pub(super) fn put_first(&mut self, agent: AgentId) {
        match self {
            Self::Deferred(_, machine) => bring_forward(machine.queue_mut(), |&waiting| waiting == agent),
            Self::Irving(_, machine) => bring_forward(machine.queue_mut(), |&waiting| waiting == agent),
            Self::ContractOffers(_, machine) => bring_forward(machine.queue_mut(), |&waiting| waiting == agent),
            Self::Renegotiation(market, machine) => {
                bring_forward(machine.queue_mut(), |&pair| market[pair].agents.contains(&agent))
            }
            Self::Aspirations(_, machine) => machine.favourite = Some(agent),
            Self::Dynamics(_, machine) => machine.favour(agent),
            Self::RoommateSearch(_) | Self::ContractSearch(_) | Self::CoreSearch(_) => {}
        }
    }

    #[inline]
    pub(super) fn step(&mut self) -> Event {
        match self {
            Self::Deferred(market, machine) => Event::Deferred(machine.step(market)),
            Self::Renegotiation(market, machine) => Event::Renegotiation(machine.step(market)),
            Self::Aspirations(market, machine) => Event::Aspiration(machine.step(market)),
            Self::Irving(market, machine) => Event::Irving(machine.step(market)),
            Self::ContractOffers(market, machine) => Event::Contracts(machine.step(market)),
            Self::Dynamics(market, machine) => Event::Dynamics(machine.step(market)),
            Self::RoommateSearch(search) => Event::Search(search.step()),
            Self::ContractSearch(search) => Event::Search(search.step()),
            Self::CoreSearch(search) => Event::Search(search.step()),
        }
    }

    #[inline]
    pub(super) fn ending(&self) -> Option<Ending> {
        match self {
            Self::Deferred(_, machine) => machine.is_done().then_some(Ending::Finished),
            Self::Renegotiation(_, machine) => machine.ending(),
            Self::Aspirations(_, machine) => machine.ending(),
            Self::Irving(_, machine) => machine.ending(),
            Self::ContractOffers(_, machine) => machine.is_done().then_some(Ending::Finished),
            Self::Dynamics(_, machine) => machine.is_settled().map(|_| Ending::Finished),
            _ => {
                let progress = self.search()?;
                let has_answer =
                    progress.found > 0 || matches!(self, Self::CoreSearch(search) if search.problem.is_settled());
                Some(match progress.is_complete? {
                    _ if has_answer => Ending::Finished,
                    true => Ending::NoneStable(Proof::Search),
                    false => Ending::Undecided,
                })
            }
        }
    }

    pub fn phase(&self) -> Phase {
        match self {
            Self::Deferred(..) => Phase::Deferred,
            Self::Renegotiation(..) => Phase::Renegotiation,
            Self::Aspirations(..) => Phase::Aspirations,
            Self::Irving(..) => Phase::Irving,
            Self::ContractOffers(..) => Phase::Contracts,
            Self::Dynamics(..) => Phase::Dynamics,
            Self::RoommateSearch(_) | Self::ContractSearch(_) | Self::CoreSearch(_) => Phase::Search,
        }
    }

    pub fn search(&self) -> Option<&Progress> {
        match self {
            Self::RoommateSearch(search) => Some(&search.progress),
            Self::ContractSearch(search) => Some(&search.progress),
            Self::CoreSearch(search) => Some(&search.progress),
            _ => None,
        }
    }

    pub(super) fn allocation(&self) -> Option<&Allocation> {
        match self {
            Self::Deferred(_, machine) => Some(machine.book().allocation()),
            Self::Renegotiation(_, machine) => Some(machine.allocation()),
            Self::Aspirations(_, machine) => Some(machine.allocation()),
            Self::Irving(_, machine) => Some(machine.allocation()),
            Self::ContractOffers(_, machine) => Some(machine.couples()),
            Self::RoommateSearch(search) => Some(&search.problem.allocation),
            _ => None,
        }
    }

    /// The roommates who cannot be paired off, once they are known.
    pub fn odd_cycles(&self) -> &[OddCycle] {
        match self {
            Self::Aspirations(_, machine) => machine.cycles(),
            Self::Irving(_, machine) => machine.parties(),
            Self::RoommateSearch(search) => &search.problem.cycles,
            _ => &[],
        }
    }

    /// Roughly the memory that a clone takes.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Deferred(_, machine) => machine.bytes(),
            Self::Renegotiation(_, machine) => machine.bytes(),
            Self::Aspirations(_, machine) => machine.bytes(),
            Self::Irving(_, machine) => machine.bytes(),
            Self::ContractOffers(_, machine) => machine.bytes(),
            Self::Dynamics(_, machine) => machine.bytes(),
            Self::RoommateSearch(search) => search.bytes(search.problem.market.agents.len() * 64),
            Self::ContractSearch(search) => search.bytes(search.problem.market.agents.len() * 8),
            Self::CoreSearch(search) => {
                let market = &search.problem.market;
                search.bytes(market.agents.len() * 24 + market.teams.len() * 4) + 16 * search.progress.found
            }
        }
    }

    /// Roughly the work of a step, in steps of deferred acceptance.
    #[inline]
    pub(super) fn step_cost(&self) -> u64 {
        let size = match self {
            Self::Deferred(..) => return 1,
            Self::Irving(..) | Self::ContractOffers(..) => return 4,
            Self::Renegotiation(..) => return 16,
            Self::Aspirations(market, _) => 16 * market.agents.len() + market.pairs.len() / 16,
            Self::Dynamics(market, _) => market.teams.len() / 8,
            Self::RoommateSearch(search) => search.problem.market.pairs.len() / 4,
            Self::ContractSearch(search) => search.problem.market.agents.len() / 4,
            Self::CoreSearch(search) => search.problem.market.teams.len() / 4,
        };
        16 + size as u64
    }
}

fn bring_forward<T>(queue: &mut VecDeque<T>, is_wanted: impl FnMut(&T) -> bool) {
    if let Some(item) = queue.iter().position(is_wanted).and_then(|place| queue.remove(place)) {
        queue.push_front(item);
    }
}
