//! The steps of the contract algorithms.

use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::{AgentId, ContractId, ContractMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Take {
        doctor: AgentId,
        waiting: usize,
    },
    Offer {
        contract: ContractId,
    },
    StaySingle {
        doctor: AgentId,
    },
    Choose {
        hospital: AgentId,
        from: Vec<ContractId>,
        picks: Vec<ContractId>,
    },
    /// `revived` were rejected earlier, and are now held.
    Reject {
        offer: ContractId,
        rejected: Vec<ContractId>,
        revived: Vec<ContractId>,
    },
    Done {
        contracts: usize,
    },
}

impl Event {
    fn agents(&self, market: &ContractMarket) -> Vec<AgentId> {
        let with_doctors = |hospital: &AgentId, sets: [&[ContractId]; 2]| {
            [*hospital].into_iter().chain(sets.concat().into_iter().map(|id| market[id].doctor)).collect()
        };
        match self {
            Self::Take { doctor, .. } | Self::StaySingle { doctor } => vec![*doctor],
            Self::Offer { contract } => vec![market[*contract].doctor, market[*contract].hospital],
            Self::Choose { hospital, from, .. } => with_doctors(hospital, [from, &[]]),
            Self::Reject { offer, rejected, revived } => {
                with_doctors(&market[*offer].hospital, [rejected, &[&[*offer], &revived[..]].concat()])
            }
            Self::Done { .. } => Vec::new(),
        }
    }
}

impl MachineEvent for Event {
    type Market = ContractMarket;

    kinds! {
        Self::Take { .. } => "take" at 1 [OPENS_ITERATION];
        Self::Offer { .. } => "propose" or "proposal" at 2 [PREPARES];
        Self::StaySingle { .. } => "single" at 2 [TURNING_POINT, LEAVES_SINGLE];
        Self::Choose { .. } => "choose" at 3 [PREPARES];
        Self::Reject { rejected, .. } if rejected.is_empty() => "accept" at 4 [CHANGES_PARTNERS];
        Self::Reject { .. } => "reject" or "rejection" at 4 [PARTS, OBSTACLE];
        Self::Done { .. } => "done" at 5 [CONCLUDES, SEATS_ANYONE];
    }

    fn subject(&self, market: &ContractMarket) -> Subject {
        Subject::of_agents(self.agents(market))
    }
}
