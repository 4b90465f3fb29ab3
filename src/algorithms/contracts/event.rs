//! The steps of the contract algorithms.

use crate::algorithms::Kind;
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
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Take { .. } => (Kind::Take, 1),
            Self::Offer { .. } => (Kind::Propose, 2),
            Self::StaySingle { .. } => (Kind::Single, 2),
            Self::Choose { .. } => (Kind::Choose, 3),
            Self::Reject { rejected, .. } => (if rejected.is_empty() { Kind::Accept } else { Kind::Reject }, 4),
            Self::Done { .. } => (Kind::Done, 5),
        }
    }

    pub fn agents(&self, market: &ContractMarket) -> Vec<AgentId> {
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
