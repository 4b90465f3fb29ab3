//! The steps of the market procedure. Payoffs are rounded from the exact ones.

use crate::game::Payoffs;
use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, Couple, PairId, PairMarket};

/// What ends a move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Irp(AgentId),
    Link(PairId),
    Corner(PairId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    pub agent: AgentId,
    pub from: f64,
    pub to: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// An agent's first aspiration, with the pair that gives it.
    Aspire {
        agent: AgentId,
        payoff: f64,
        pair: Option<PairId>,
    },
    Demand {
        active: usize,
        unassigned: Vec<AgentId>,
    },
    Overdemand {
        demanders: Vec<AgentId>,
        demanded: Vec<AgentId>,
    },
    /// Demanders round a loop each take the partner of the next.
    Pass {
        moves: Vec<(AgentId, PairId)>,
    },
    /// Speeds are scaled so that the fastest is 1, and are negative for those who fall.
    Direction {
        speeds: Vec<(AgentId, f64)>,
    },
    /// `stranded` are bystanders who lose their last link, and drop to their next best.
    Move {
        shifts: Vec<Shift>,
        stranded: Vec<Shift>,
    },
    Stop {
        stops: Vec<Stop>,
        /// Each new link, with the two aspirations. A stranded agent's new link is here, but not among the `stops`.
        gained: Vec<(PairId, Payoffs)>,
        lost: Vec<PairId>,
    },
    Realize {
        pairs: Vec<PairId>,
    },
    OddCycles {
        cycles: Vec<Vec<AgentId>>,
        is_proof: bool,
    },
    Play {
        couple: Couple,
    },
    Done {
        couples: usize,
        has_odd_cycles: bool,
    },
}

impl Event {
    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Aspire { pair, .. } => pair.iter().copied().collect(),
            Self::Pass { moves } => moves.iter().map(|&(_, pair)| pair).collect(),
            Self::Stop { stops, lost, .. } => {
                let linked = stops.iter().filter_map(|&stop| {
                    if let Stop::Link(pair) | Stop::Corner(pair) = stop { Some(pair) } else { None }
                });
                linked.chain(lost.iter().copied()).collect()
            }
            Self::Realize { pairs } => pairs.clone(),
            Self::Play { couple } => vec![couple.pair],
            _ => Vec::new(),
        }
    }

    /// The agents it names outside its pairs.
    fn agents(&self) -> Vec<AgentId> {
        match self {
            Self::Aspire { agent, .. } => vec![*agent],
            Self::Demand { unassigned, .. } => unassigned.clone(),
            Self::Overdemand { demanders, demanded } => [&demanders[..], demanded].concat(),
            Self::Direction { speeds } => speeds.iter().map(|&(agent, _)| agent).collect(),
            Self::Move { shifts, stranded } => shifts.iter().chain(stranded).map(|shift| shift.agent).collect(),
            Self::Stop { stops, .. } => {
                stops.iter().filter_map(|&stop| if let Stop::Irp(agent) = stop { Some(agent) } else { None }).collect()
            }
            Self::OddCycles { cycles, .. } => cycles.concat(),
            _ => Vec::new(),
        }
    }
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Aspire { .. } => "aspire" at 1 [];
        Self::Demand { .. } => "demand" at 2 [OPENS_ITERATION];
        Self::Overdemand { .. } => "overdemand" at 3 [PREPARES];
        Self::Pass { .. } => "pass" at 4 [];
        Self::Direction { .. } => "direction" at 4 [];
        Self::Move { .. } => "move" at 5 [TURNING_POINT];
        Self::Stop { .. } => "stop" at 6 [PARTS];
        Self::Realize { .. } => "realize" at 7 [CONCLUDES];
        Self::OddCycles { .. } => "odd_cycle" at 7 [TURNING_POINT, PARTS, OBSTACLE];
        Self::Play { .. } => "play" at 8 [CHANGES_PARTNERS];
        Self::Done { .. } => "done" at 8 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        Subject::of_pairs(market, self.agents(), self.pairs())
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Direction { speeds } => speeds.iter().map(|mover| mover.1).collect(),
            _ => Vec::new(),
        }
    }
}
