//! The steps of student–project allocation. A supervisor is named by one of its hospitals.

use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, RankedMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The doctor asks the hospital, or is offered it.
    Propose {
        pair: [AgentId; 2],
        is_offer: bool,
    },
    /// `loads` are those of the hospital and of its supervisor. She may have `left` another hospital.
    Hold {
        pair: [AgentId; 2],
        loads: [usize; 2],
        left: Option<AgentId>,
    },
    Unlisted {
        pair: [AgentId; 2],
    },
    /// `dropped` is a doctor and the hospital that she loses. It may be the proposal itself.
    Overflow {
        pair: [AgentId; 2],
        dropped: [AgentId; 2],
        is_of_supervisor: bool,
    },
    Single {
        doctor: AgentId,
    },
    Wait {
        hospital: AgentId,
        is_full: bool,
    },
    Done {
        couples: usize,
    },
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Propose { .. } => "propose" or "proposal" at 1 [OPENS_ITERATION, PREPARES];
        Self::Hold { left: None, .. } => "hold" at 2 [CHANGES_PARTNERS];
        Self::Hold { .. } => "trade_up" at 3 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Unlisted { .. } => "refuse" or "refusal" at 2 [PARTS, TURNING_POINT];
        Self::Overflow { is_of_supervisor: false, .. } => "hospital_full" at 3 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Overflow { .. } => "supervisor_full" at 4 [CHANGES_PARTNERS, PARTS, TURNING_POINT];
        Self::Wait { is_full: true, .. } => "wait" at 4 [];
        Self::Wait { .. } => "wait" at 5 [];
        Self::Single { .. } => "single" at 5 [TURNING_POINT, LEAVES_SINGLE];
        Self::Done { .. } => "done" at 6 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        let about = |agents: [AgentId; 2], others: &[AgentId]| {
            let pairs = Vec::from_iter(market.pair_between(agents[0], agents[1]));
            Subject::of_pairs(market, agents.iter().chain(others).copied(), pairs)
        };
        match *self {
            Self::Propose { pair: [doctor, hospital], is_offer: true } => about([hospital, doctor], &[]),
            Self::Propose { pair, .. } | Self::Unlisted { pair } => about(pair, &[]),
            Self::Hold { pair, left, .. } => about(pair, left.as_slice()),
            Self::Overflow { pair, dropped, .. } => about(pair, &dropped),
            Self::Single { doctor: agent } | Self::Wait { hospital: agent, .. } => Subject::of_agents([agent]),
            Self::Done { .. } => Subject::default(),
        }
    }
}
