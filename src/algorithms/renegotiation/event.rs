//! The steps of renegotiation.

use crate::check::Stability;
use crate::game::{Method, Outcome, Payoffs, Side};
use crate::machine::{MachineEvent, Reservation, Subject, kinds};
use crate::market::{Couple, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The checker's word on the scenario's `start`.
    AuditStart {
        stability: Stability,
        will_renegotiate: bool,
    },
    BeginRound {
        round: u64,
    },
    Visit {
        couple: Couple,
    },
    Reserve {
        pair: PairId,
        reservations: [Reservation; 2],
    },
    Floors {
        pair: PairId,
        floors: Payoffs,
    },
    Test {
        pair: PairId,
        payoffs: Payoffs,
        floors: Payoffs,
        verdict: Verdict,
    },
    /// Under `Together` a move is only planned, and is made at the end of the round.
    Move {
        couple: Couple,
        from: Payoffs,
        method: Method,
        is_planned: bool,
    },
    Stuck {
        pair: PairId,
        floors: Payoffs,
    },
    NoEquilibrium {
        pair: PairId,
        chase: Vec<(Side, Outcome)>,
        /// Whether nobody is left whose move could change its floors.
        is_last: bool,
    },
    /// `repeats` is the earlier round that ended in this same state; 0 is the starting state.
    EndRound {
        round: u64,
        moved: Vec<PairId>,
        /// The couples for which no equilibrium was found.
        stuck: Vec<PairId>,
        repeats: Option<u64>,
        /// Whether the moves were only planned until now.
        are_made_now: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Equilibrium,
    BelowFloor(Side),
    /// This side can reach these payoffs by an allowed deviation, and gains more than ε.
    Deviates(Side, Payoffs),
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::AuditStart { .. } => "audit" at 1 [TURNING_POINT, SEATS_ANYONE];
        Self::BeginRound { .. } => "round" at 2 [];
        Self::Visit { .. } => "visit" at 3 [OPENS_ITERATION];
        Self::Reserve { .. } => "reserve" or "reservation" at 4 [PREPARES];
        Self::Floors { .. } => "floors" at 5 [];
        Self::Test { .. } => "test" at 6 [];
        Self::Move { is_planned: true, .. } => "move" at 7 [TURNING_POINT];
        Self::Move { .. } => "move" at 7 [TURNING_POINT, CHANGES_PARTNERS];
        Self::Stuck { .. } => "stuck" at 7 [TURNING_POINT];
        Self::NoEquilibrium { .. } => "no_equilibrium" at 7 [TURNING_POINT];
        Self::EndRound { repeats: None, are_made_now: false, .. } => "end_round" at 8 [CONCLUDES];
        Self::EndRound { repeats: None, .. } => "end_round" at 8 [CONCLUDES, CHANGES_PARTNERS];
        Self::EndRound { are_made_now: false, .. } => "cycle" at 8 [TURNING_POINT];
        Self::EndRound { .. } => "cycle" at 8 [TURNING_POINT, CHANGES_PARTNERS];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        let pairs = match self {
            Self::AuditStart { .. } | Self::BeginRound { .. } => Vec::new(),
            Self::Visit { couple } | Self::Move { couple, .. } => vec![couple.pair],
            Self::Reserve { pair, .. }
            | Self::Floors { pair, .. }
            | Self::Test { pair, .. }
            | Self::Stuck { pair, .. }
            | Self::NoEquilibrium { pair, .. } => vec![*pair],
            Self::EndRound { moved, .. } => moved.clone(),
        };
        Subject::of_pairs(market, [], pairs)
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Move { couple, .. } => couple.outcome.payoffs.0.to_vec(),
            Self::Reserve { reservations, .. } => reservations.map(|reservation| reservation.payoff).to_vec(),
            Self::Floors { floors, .. } => floors.0.to_vec(),
            _ => Vec::new(),
        }
    }
}
