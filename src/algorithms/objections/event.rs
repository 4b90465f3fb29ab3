//! The steps of hearing objections.

use super::market::Sharing;
use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, TeamId};

/// `payoffs` are everyone's, and a `level` is the loudest objection heard, for each member.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Partition {
        teams: Vec<TeamId>,
    },
    Object {
        team: TeamId,
        payoffs: Vec<f64>,
    },
    Divide {
        level: f64,
        moved: Vec<AgentId>,
        payoffs: Vec<f64>,
    },
    /// No team objects more than those heard.
    Quiet {
        level: f64,
        is_within_epsilon: bool,
    },
    /// Each team with its share of the time, and the partition that they beat.
    PartTime {
        shares: Vec<(TeamId, f64)>,
        partition: Vec<TeamId>,
    },
}

impl MachineEvent for Event {
    type Market = Sharing;

    kinds! {
        Self::Partition { .. } => "partition" at 1 [CHANGES_PARTNERS, SEATS_ANYONE, STARTS_AFRESH];
        Self::Object { .. } => "object" or "objection" at 2 [OPENS_ITERATION, PREPARES];
        Self::Divide { .. } => "divide" or "division" at 3 [CHANGES_PARTNERS];
        Self::Quiet { is_within_epsilon: true, .. } => "done" at 4 [CONCLUDES];
        Self::Quiet { .. } => "quiet" at 4 [CONCLUDES];
        Self::PartTime { .. } => "part_time" at 5 [CONCLUDES, TURNING_POINT, OBSTACLE];
    }

    fn subject(&self, market: &Sharing) -> Subject {
        let teams = match self {
            Self::Partition { teams } => teams.clone(),
            Self::Object { team, .. } => vec![*team],
            Self::Divide { moved, .. } => return Subject::of_agents(moved.iter().copied()),
            Self::Quiet { .. } => Vec::new(),
            Self::PartTime { shares, .. } => shares.iter().map(|share| share.0).collect(),
        };
        let members = Subject::of_agents(teams.iter().flat_map(|&team| market.worths()[team].members()));
        Subject { teams, ..members }
    }

    fn figures(&self) -> Vec<f64> {
        match self {
            Self::Divide { level, .. } | Self::Quiet { level, .. } => vec![*level],
            _ => Vec::new(),
        }
    }
}
