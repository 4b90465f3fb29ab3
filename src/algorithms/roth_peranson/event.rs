//! The steps of Roth and Peranson's algorithm. An applicant is named by its first doctor.

use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, Places, RankedMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Admit {
        applicant: AgentId,
    },
    /// `choice` counts from 0. Each of the displaced is a doctor and a hospital.
    Move {
        applicant: AgentId,
        choice: usize,
        from: Places,
        to: Places,
        displaced: Vec<[AgentId; 2]>,
    },
    /// Nothing better takes it.
    Stay {
        applicant: AgentId,
        at: Places,
    },
    Withdraw {
        doctor: AgentId,
        hospital: AgentId,
    },
    Recall {
        hospital: AgentId,
        applicants: Vec<AgentId>,
    },
    /// The state is that of step `since`. If `is_repeat` is false, the chain has only gone on too long from there.
    Loop {
        since: u64,
        is_repeat: bool,
    },
    Done {
        placed: usize,
    },
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Admit { .. } => "admit" at 1 [OPENS_ITERATION];
        Self::Move { displaced, .. } if displaced.is_empty() => "move" at 2 [CHANGES_PARTNERS, PARTS];
        Self::Move { .. } => "displace" at 3 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Stay { at: [None, None], .. } => "single" at 2 [TURNING_POINT, LEAVES_SINGLE];
        Self::Stay { .. } => "stay" at 2 [];
        Self::Withdraw { .. } => "withdraw" at 4 [PARTS, TURNING_POINT];
        Self::Recall { .. } => "recall" at 5 [];
        Self::Loop { .. } => "loop" at 6 [CONCLUDES, OBSTACLE];
        Self::Done { .. } => "done" at 7 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        let members = |&applicant: &AgentId| market.households.applying_with(applicant);
        match self {
            Self::Admit { applicant } | Self::Stay { applicant, .. } => Subject::of_agents(members(applicant)),
            Self::Move { applicant, from, to, displaced, .. } => {
                let members = members(applicant);
                let pairs = members
                    .iter()
                    .zip(to)
                    .filter_map(|(&doctor, place)| market.pair_between(doctor, (*place)?))
                    .collect();
                let others = to.iter().chain(from).flatten().chain(displaced.iter().map(|pair| &pair[0]));
                Subject::of_pairs(market, members.iter().chain(others).copied(), pairs)
            }
            Self::Withdraw { doctor, hospital } => {
                Subject::of_agents([*doctor, *hospital].into_iter().chain(members(doctor)))
            }
            Self::Recall { hospital, applicants } => {
                Subject::of_agents([*hospital].into_iter().chain(applicants.iter().flat_map(members)))
            }
            Self::Loop { .. } | Self::Done { .. } => Subject::default(),
        }
    }
}
