//! The steps of deferred acceptance.

use super::Offer;
use crate::algorithms::Kind;
use crate::machine::Reservation;
use crate::market::{AgentId, Couple, PairId};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Take {
        doctor: AgentId,
        waiting: usize,
    },
    Propose {
        proposal: Couple,
        seat: Seat,
    },
    /// Her best offer, if she has one, is below her `irp`.
    StaySingle {
        doctor: AgentId,
        best: Option<Offer>,
    },
    Accept {
        couple: Couple,
    },
    Meet {
        pairs: [PairId; 2],
        bar: f64,
    },
    Reserve {
        pairs: [PairId; 2],
        reservations: [Reservation; 2],
    },
    Bid {
        pairs: [PairId; 2],
        keeps: [f64; 2],
        bids: [f64; 2],
    },
    /// `price` is what the hospital is owed: the losing bid, or bar + ε if that is more.
    Settle {
        couple: Couple,
        loser: PairId,
        losing_bid: f64,
        price: f64,
        is_upset: bool,
    },
    Done {
        couples: usize,
    },
}

/// A hospital as a proposer finds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    pub bar: f64,
    pub is_free: bool,
}

impl Event {
    #[inline]
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Take { .. } => (Kind::Take, 1),
            Self::Propose { .. } => (Kind::Propose, 2),
            Self::StaySingle { .. } => (Kind::Single, 2),
            Self::Accept { .. } => (Kind::Accept, 3),
            Self::Meet { .. } => (Kind::Compete, 4),
            Self::Reserve { .. } => (Kind::Reserve, 5),
            Self::Bid { .. } => (Kind::Bid, 6),
            Self::Settle { .. } => (Kind::Settle, 7),
            Self::Done { .. } => (Kind::Done, 8),
        }
    }

    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Take { .. } | Self::StaySingle { .. } | Self::Done { .. } => Vec::new(),
            Self::Propose { proposal: couple, .. } | Self::Accept { couple } => vec![couple.pair],
            Self::Meet { pairs, .. } | Self::Reserve { pairs, .. } | Self::Bid { pairs, .. } => pairs.to_vec(),
            Self::Settle { couple, loser, .. } => vec![couple.pair, *loser],
        }
    }
}
