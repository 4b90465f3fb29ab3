//! The steps of Gale and Shapley's algorithm.

use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, RankedMarket};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Proposal {
    pub from: AgentId,
    pub to: AgentId,
}

/// The weakest offer that a full receiver held when a proposal came.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rival {
    pub agent: AgentId,
    /// Whether a tie with it goes by lottery, and not by written order.
    pub is_by_lottery: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    Unlisted,
    NoSeats,
    Prefers(Rival),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// `waiting` has an entry for each seat.
    Round {
        round: u64,
        waiting: Vec<AgentId>,
    },
    /// `latest` is the last one that the proposer asked.
    Take {
        proposer: AgentId,
        latest: Option<AgentId>,
    },
    /// The proposer has asked everyone on its list.
    GiveUp {
        proposer: AgentId,
        held: usize,
    },
    Propose {
        proposal: Proposal,
        round: u64,
    },
    Hold {
        proposal: Proposal,
        held: usize,
    },
    TradeUp {
        proposal: Proposal,
        dropped: Rival,
    },
    Refuse {
        proposal: Proposal,
        reason: Refusal,
    },
    Done {
        couples: usize,
        proposals: usize,
        rounds: u64,
    },
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Round { .. } => "round" at 1 [];
        Self::Take { .. } => "take" at 2 [OPENS_ITERATION];
        Self::GiveUp { .. } => "single" at 2 [TURNING_POINT];
        Self::Propose { .. } => "propose" or "proposal" at 3 [PREPARES];
        Self::Hold { .. } => "hold" at 4 [CHANGES_PARTNERS];
        Self::TradeUp { .. } => "trade_up" at 5 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Refuse { .. } => "refuse" or "refusal" at 6 [PARTS, TURNING_POINT];
        Self::Done { .. } => "done" at 7 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        let about = |Proposal { from, to }, agents: &[AgentId]| {
            Subject::of_pairs(market, agents.iter().copied(), market.pair_between(from, to).into_iter().collect())
        };
        match *self {
            Self::Round { .. } | Self::Done { .. } => Subject::default(),
            Self::Take { proposer, .. } | Self::GiveUp { proposer, .. } => Subject::of_agents([proposer]),
            Self::Propose { proposal, .. } | Self::Hold { proposal, .. } | Self::Refuse { proposal, .. } => {
                about(proposal, &[proposal.from, proposal.to])
            }
            Self::TradeUp { proposal, dropped } => about(proposal, &[proposal.from, proposal.to, dropped.agent]),
        }
    }
}
