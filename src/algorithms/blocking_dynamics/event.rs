//! The steps of the blocking dynamics.

use crate::machine::{MachineEvent, Subject, kinds};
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
    fn agents(&self, market: &TeamMarket) -> Vec<AgentId> {
        match self {
            Self::Block { team, .. } => market[*team].agents().collect(),
            Self::Form { team, stranded, .. } => market[*team].agents().chain(stranded.iter().copied()).collect(),
            Self::Cycle { lap } => lap.iter().flat_map(|&team| market[team].agents()).collect(),
            Self::Done { .. } => Vec::new(),
        }
    }
}

impl MachineEvent for Event {
    type Market = TeamMarket;

    kinds! {
        Self::Block { .. } => "block" at 1 [OPENS_ITERATION, PREPARES];
        Self::Form { .. } => "form" at 2 [CHANGES_PARTNERS, PARTS];
        Self::Cycle { .. } => "cycle" at 3 [TURNING_POINT];
        Self::Done { .. } => "done" at 4 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &TeamMarket) -> Subject {
        let teams = match self {
            Self::Block { team, .. } => vec![*team],
            Self::Form { team, dissolved, .. } => [&[*team], &dissolved[..]].concat(),
            Self::Cycle { lap } => lap.clone(),
            Self::Done { .. } => Vec::new(),
        };
        Subject { teams, ..Subject::of_agents(self.agents(market)) }
    }
}
