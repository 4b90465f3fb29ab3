//! The steps of the blocking dynamics.

use crate::algorithms::Kind;
use crate::market::{AgentId, TeamId, TeamMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// `gains` follow the order of the team's members.
    Block {
        team: TeamId,
        gains: Vec<f64>,
    },
    /// `stranded` are the members of dissolved teams who are left alone.
    Form {
        team: TeamId,
        dissolved: Vec<TeamId>,
        stranded: Vec<AgentId>,
    },
    /// These teams formed, in order, since the market was last as it is now.
    Cycle {
        lap: Vec<TeamId>,
    },
    Done {
        is_settled: bool,
    },
}

impl Event {
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Block { .. } => (Kind::Block, 1),
            Self::Form { .. } => (Kind::Form, 2),
            Self::Cycle { .. } => (Kind::Cycle, 3),
            Self::Done { .. } => (Kind::Done, 4),
        }
    }

    pub fn agents(&self, market: &TeamMarket) -> Vec<AgentId> {
        match self {
            Self::Block { team, .. } => market[*team].agents().collect(),
            Self::Form { team, stranded, .. } => market[*team].agents().chain(stranded.iter().copied()).collect(),
            Self::Cycle { lap } => lap.iter().flat_map(|&team| market[team].agents()).collect(),
            Self::Done { .. } => Vec::new(),
        }
    }
}
