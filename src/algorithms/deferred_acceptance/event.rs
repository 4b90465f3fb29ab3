//! The steps of deferred acceptance.

use super::offers::Offer;
use crate::game::Side;
use crate::machine::{MachineEvent, Reservation, Subject, kinds};
use crate::market::{AgentId, Couple, PairId, PairMarket};

/// `by` is the side that proposes.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Take {
        proposer: AgentId,
        waiting: usize,
    },
    Propose {
        by: Side,
        proposal: Couple,
        seat: Seat,
    },
    /// The best offer, if there is one, is below the `irp`.
    StaySingle {
        proposer: AgentId,
        best: Option<Offer>,
    },
    Accept {
        by: Side,
        couple: Couple,
    },
    Meet {
        by: Side,
        pairs: [PairId; 2],
        bar: f64,
    },
    Reserve {
        by: Side,
        pairs: [PairId; 2],
        reservations: [Reservation; 2],
    },
    Bid {
        by: Side,
        pairs: [PairId; 2],
        keeps: [f64; 2],
        bids: [f64; 2],
    },
    /// `price` is what the receiver is owed: the losing bid, or bar + ε if that is more.
    Settle {
        by: Side,
        couple: Couple,
        loser: PairId,
        losing_bid: f64,
        price: f64,
        bar: f64,
        is_upset: bool,
    },
    Done {
        couples: usize,
    },
}

/// A receiver as a proposer finds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seat {
    pub bar: f64,
    pub is_free: bool,
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Take { .. } => "take" at 1 [OPENS_ITERATION];
        Self::Propose { .. } => "propose" or "proposal" at 2 [PREPARES];
        Self::StaySingle { .. } => "single" at 2 [TURNING_POINT, LEAVES_SINGLE];
        Self::Accept { .. } => "accept" at 3 [CHANGES_PARTNERS];
        Self::Meet { .. } => "compete" or "competition" at 4 [];
        Self::Reserve { .. } => "reserve" or "reservation" at 5 [PREPARES];
        Self::Bid { .. } => "bid" at 6 [PREPARES];
        Self::Settle { .. } => "settle" or "settlement" at 7 [CHANGES_PARTNERS, PARTS];
        Self::Done { .. } => "done" at 8 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        let pairs = match self {
            Self::Take { proposer, .. } | Self::StaySingle { proposer, .. } => return Subject::of_agents([*proposer]),
            Self::Propose { proposal: couple, .. } | Self::Accept { couple, .. } => vec![couple.pair],
            Self::Meet { pairs, .. } | Self::Reserve { pairs, .. } | Self::Bid { pairs, .. } => pairs.to_vec(),
            Self::Settle { couple, loser, .. } => vec![couple.pair, *loser],
            Self::Done { .. } => Vec::new(),
        };
        Subject::of_pairs(market, [], pairs)
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Propose { proposal, .. } => proposal.outcome.payoffs.0.to_vec(),
            Self::Reserve { reservations, .. } => reservations.map(|reservation| reservation.payoff).to_vec(),
            Self::Bid { bids, .. } => bids.to_vec(),
            _ => Vec::new(),
        }
    }
}
