//! The steps of Irving's algorithm.

use crate::algorithms::Kind;
use crate::market::{AgentId, PairId};

/// One member of a rotation, who would go from its first choice to its second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RotationMember {
    pub agent: AgentId,
    pub first: PairId,
    pub second: PairId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Propose {
        agent: AgentId,
        pair: PairId,
    },
    /// The proposal is held, in place of that of `dropped`.
    Hold {
        holder: AgentId,
        pair: PairId,
        dropped: Option<AgentId>,
    },
    StaySingle {
        agent: AgentId,
    },
    Reduced {
        undecided: usize,
    },
    Rotation {
        turns: Vec<RotationMember>,
    },
    Eliminate {
        turns: Vec<RotationMember>,
    },
    /// Each agent's first choice is the next.
    OddParty {
        agents: Vec<AgentId>,
    },
    Done {
        couples: usize,
        odd_parties: usize,
    },
}

impl Event {
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Propose { .. } => (Kind::Propose, 1),
            Self::StaySingle { .. } => (Kind::Single, 1),
            Self::Hold { .. } => (Kind::Hold, 2),
            Self::Reduced { .. } => (Kind::Reduce, 3),
            Self::Rotation { .. } => (Kind::Rotation, 4),
            Self::OddParty { .. } => (Kind::OddCycle, 5),
            Self::Eliminate { .. } => (Kind::Eliminate, 6),
            Self::Done { .. } => (Kind::Done, 7),
        }
    }

    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Propose { pair, .. } | Self::Hold { pair, .. } => vec![*pair],
            Self::Rotation { turns } | Self::Eliminate { turns } => {
                turns.iter().flat_map(|turn| [turn.first, turn.second]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The agents it names, ahead of those in its pairs.
    pub fn agents(&self) -> Vec<AgentId> {
        match self {
            Self::Propose { agent, .. } | Self::StaySingle { agent } => vec![*agent],
            Self::Hold { holder, dropped, .. } => [*holder].into_iter().chain(*dropped).collect(),
            Self::Rotation { turns } | Self::Eliminate { turns } => turns.iter().map(|turn| turn.agent).collect(),
            Self::OddParty { agents } => agents.clone(),
            Self::Reduced { .. } | Self::Done { .. } => Vec::new(),
        }
    }
}
