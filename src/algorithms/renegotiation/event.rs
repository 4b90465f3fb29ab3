//! The steps of renegotiation.

use crate::algorithms::Kind;
use crate::game::{Method, Outcome, Payoffs, Side};
use crate::machine::Reservation;
use crate::market::{Couple, PairId};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The checker's word on the scenario's `start`.
    AuditStart {
        is_stable: bool,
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
    },
    /// `repeats` is the earlier round that ended in this same state; 0 is the starting state.
    EndRound {
        round: u64,
        moved: Vec<PairId>,
        repeats: Option<u64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Equilibrium,
    BelowFloor(Side),
    /// This side can reach these payoffs by an allowed deviation, and gains more than ε.
    Deviates(Side, Payoffs),
}

impl Event {
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::AuditStart { .. } => (Kind::Audit, 1),
            Self::BeginRound { .. } => (Kind::Round, 2),
            Self::Visit { .. } => (Kind::Visit, 3),
            Self::Reserve { .. } => (Kind::Reserve, 4),
            Self::Floors { .. } => (Kind::Floors, 5),
            Self::Test { .. } => (Kind::Test, 6),
            Self::Move { .. } => (Kind::Move, 7),
            Self::Stuck { .. } => (Kind::Stuck, 7),
            Self::NoEquilibrium { .. } => (Kind::NoEquilibrium, 7),
            Self::EndRound { repeats: None, .. } => (Kind::EndRound, 8),
            Self::EndRound { repeats: Some(_), .. } => (Kind::Cycle, 8),
        }
    }

    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::AuditStart { .. } | Self::BeginRound { .. } => Vec::new(),
            Self::Visit { couple } | Self::Move { couple, .. } => vec![couple.pair],
            Self::Reserve { pair, .. }
            | Self::Floors { pair, .. }
            | Self::Test { pair, .. }
            | Self::Stuck { pair, .. }
            | Self::NoEquilibrium { pair, .. } => vec![*pair],
            Self::EndRound { moved, .. } => moved.clone(),
        }
    }
}
