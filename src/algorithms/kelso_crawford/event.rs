//! The steps of Kelso and Crawford's process.

use super::choice::Choice;
use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, PairId, PairMarket};

/// A pair, with what its hospital has offered its doctor.
pub type Offer = (PairId, f64);

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Ask,
    /// The members of the set who have no `new` offer hold one already.
    Offer {
        hospital: AgentId,
        choice: Choice,
        new: Vec<Offer>,
    },
    /// `is_new` unless she held that offer before.
    Hold {
        held: Offer,
        is_new: bool,
        refused: Vec<Offer>,
    },
    /// It begins this round.
    Raise {
        round: u64,
        refused: Vec<Offer>,
    },
    Done {
        rounds: u64,
        regrets: Vec<Regret>,
        /// Whether it has missed the core, and objections can look for it.
        is_followed: bool,
    },
    /// A price war has gone on too long, and objections take over.
    GiveWay,
    /// The scenario's own allocation goes to the checker as it is.
    Given,
}

/// A hospital that would gain more than ε at the last asks, if it could take back an offer.
#[derive(Clone, Debug, PartialEq)]
pub struct Regret {
    pub hospital: AgentId,
    pub has: Choice,
    pub wants: Choice,
}

impl Regret {
    /// The doctors whom it is left holding.
    pub fn unwanted(&self, market: &PairMarket) -> Vec<AgentId> {
        let unwanted = self.has.pairs().filter(|&pair| self.wants.pairs().all(|wanted| wanted != pair));
        unwanted.map(|pair| market[pair].doctor()).collect()
    }
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Ask => "ask" at 1 [OPENS_ITERATION];
        Self::Offer { .. } => "offer" at 2 [TURNING_POINT];
        Self::Hold { refused, .. } if refused.is_empty() => "hold" at 3 [CHANGES_PARTNERS];
        Self::Hold { .. } => "refuse" or "refusal" at 3 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Raise { .. } => "raise" at 4 [OPENS_ITERATION];
        Self::Done { .. } | Self::GiveWay | Self::Given => "done" at 5 [CONCLUDES, TURNING_POINT];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        let pairs = |offers: &[Offer]| Vec::from_iter(offers.iter().map(|offer| offer.0));
        match self {
            Self::Ask | Self::GiveWay | Self::Given => Subject::default(),
            Self::Offer { hospital, new, .. } => Subject::of_pairs(market, [*hospital], pairs(new)),
            Self::Hold { held, refused, .. } => Subject::of_pairs(market, [], [vec![held.0], pairs(refused)].concat()),
            Self::Raise { refused, .. } => Subject::of_pairs(market, [], pairs(refused)),
            Self::Done { regrets, .. } => Subject::of_agents(
                regrets.iter().flat_map(|own| [own.hospital].into_iter().chain(own.unwanted(market))),
            ),
        }
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Offer { choice, new, .. } => new.iter().map(|offer| offer.1).chain([choice.earns()]).collect(),
            _ => Vec::new(),
        }
    }
}
