//! The steps of the auction.

use std::sync::Arc;

use crate::algorithms::market_procedure::shared::{Path, Shift, Tree};
use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// `demands` are where she keeps the most, if that beats being alone.
    Take {
        doctor: AgentId,
        keeps: f64,
        demands: Vec<PairId>,
    },
    Assign(Path),
    Single {
        doctor: AgentId,
    },
    Overdemand(Arc<Tree>),
    /// Demanders round a loop each take the seat of the next.
    Pass {
        moves: Vec<(AgentId, PairId)>,
    },
    Raise {
        tree: Arc<Tree>,
        rise: Rise,
        until: Until,
    },
    Done {
        couples: usize,
        totals: Option<Totals>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Rise {
    /// Every price goes up by this, and every demander keeps that much less.
    Even(f64),
    Uneven(Vec<Shift>),
}

/// What ends a rise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Until {
    /// This doctor would do as well alone.
    Irp(AgentId),
    /// This doctor would do as well at this hospital.
    Link(PairId),
    /// One of many demanders would do as well at this hospital.
    Demanded(AgentId),
    Corner(PairId),
}

/// The two sides of the assignment game's duality, each above the `irp`s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub doctors: f64,
    pub seats: f64,
    pub surplus: f64,
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Take { .. } => "take" at 1 [OPENS_ITERATION];
        Self::Single { .. } => "single" at 2 [TURNING_POINT, LEAVES_SINGLE];
        Self::Assign(_) => "assign" at 3 [CHANGES_PARTNERS, PARTS];
        Self::Overdemand(_) => "overdemand" at 4 [PREPARES];
        Self::Pass { .. } => "pass" at 5 [CHANGES_PARTNERS];
        Self::Raise { .. } => "raise" at 5 [TURNING_POINT, ADDS_UP];
        Self::Done { .. } => "done" at 6 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        let movers = |moves: &[(AgentId, PairId)], leaver: Option<AgentId>| {
            let pairs: Vec<PairId> = moves.iter().rev().map(|&(_, pair)| pair).collect();
            let agents = pairs.iter().flat_map(|&pair| market[pair].agents).chain(leaver);
            Subject { pairs: pairs.clone(), ..Subject::of_agents(agents) }
        };
        match self {
            Self::Take { doctor, .. } | Self::Single { doctor } => Subject::of_agents([*doctor]),
            Self::Assign(path) => movers(&path.moves, path.leaver),
            Self::Pass { moves } => movers(moves, None),
            Self::Overdemand(tree) | Self::Raise { tree, .. } => {
                Subject { agents: [&tree.demanders[..], &tree.demanded].concat(), ..Subject::default() }
            }
            Self::Done { .. } => Subject::default(),
        }
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Take { keeps, .. } => vec![*keeps],
            Self::Raise { rise: Rise::Even(by), .. } => vec![*by],
            _ => Vec::new(),
        }
    }
}
