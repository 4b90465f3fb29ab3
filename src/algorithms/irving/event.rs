//! The steps of Irving's algorithm.

use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, PairId, PairMarket};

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
    fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Propose { pair, .. } | Self::Hold { pair, .. } => vec![*pair],
            Self::Rotation { turns } | Self::Eliminate { turns } => {
                turns.iter().flat_map(|turn| [turn.first, turn.second]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The agents it names, ahead of those in its pairs.
    fn agents(&self) -> Vec<AgentId> {
        match self {
            Self::Propose { agent, .. } | Self::StaySingle { agent } => vec![*agent],
            Self::Hold { holder, dropped, .. } => [*holder].into_iter().chain(*dropped).collect(),
            Self::Rotation { turns } | Self::Eliminate { turns } => turns.iter().map(|turn| turn.agent).collect(),
            Self::OddParty { agents } => agents.clone(),
            Self::Reduced { .. } | Self::Done { .. } => Vec::new(),
        }
    }
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Propose { .. } => "propose" or "proposal" at 1 [OPENS_ITERATION, PREPARES];
        Self::StaySingle { .. } => "single" at 1 [OPENS_ITERATION, TURNING_POINT, LEAVES_SINGLE];
        Self::Hold { .. } => "hold" at 2 [TURNING_POINT, PARTS];
        Self::Reduced { .. } => "reduce" at 3 [];
        Self::Rotation { .. } => "rotation" at 4 [OPENS_ITERATION];
        Self::OddParty { .. } => "odd_cycle" at 5 [TURNING_POINT, PARTS, OBSTACLE];
        Self::Eliminate { .. } => "eliminate" at 6 [TURNING_POINT, PARTS];
        Self::Done { .. } => "done" at 7 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        Subject::of_pairs(market, self.agents(), self.pairs())
    }
}
