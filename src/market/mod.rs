//! Markets as the algorithms see them: validated, indexed, and never changed.

mod agents;
mod allocation;
mod contracts;
mod groups;
mod ids;
mod pairs;
mod rankings;
mod teams;

use std::sync::Arc;

pub use agents::{Agent, Agents, Name, Role};
pub use allocation::{Allocation, Couple};
pub use contracts::{ChoiceRule, Contract, ContractMarket, union};
pub use groups::Groups;
pub use ids::{AgentId, ContractId, PairId, TeamId};
pub use pairs::{Pair, PairMarket, RenegotiationMode};
pub use rankings::{Listed, Rankings};
pub use teams::{Partition, Team, TeamMarket};

use crate::number::{Numbers, Tolerance};

#[derive(Clone, Debug, PartialEq)]
pub enum Market {
    Pairs(Arc<PairMarket>),
    Contracts(Arc<ContractMarket>),
    Teams(Arc<TeamMarket>),
}

impl Market {
    pub fn agents(&self) -> &Agents {
        match self {
            Self::Pairs(market) => &market.agents,
            Self::Contracts(market) => &market.agents,
            Self::Teams(market) => &market.agents,
        }
    }

    pub fn precision(&self) -> Precision {
        match self {
            Self::Pairs(market) => market.precision,
            Self::Contracts(market) => market.precision,
            Self::Teams(market) => market.precision,
        }
    }

    /// How many agents, pairs, contracts and teams it has.
    pub fn size(&self) -> usize {
        self.agents().len()
            + match self {
                Self::Pairs(market) => market.pairs.len(),
                Self::Contracts(market) => market.contracts.len(),
                Self::Teams(market) => market.teams.len(),
            }
    }

    pub fn as_pairs(&self) -> Option<&Arc<PairMarket>> {
        if let Self::Pairs(market) = self { Some(market) } else { None }
    }

    /// A market of contracts, or a two-sided market of fixed and menu games seen as one.
    pub fn as_contracts(&self) -> Option<&Arc<ContractMarket>> {
        match self {
            Self::Contracts(market) => Some(market),
            Self::Pairs(market) => market.as_contracts(),
            Self::Teams(_) => None,
        }
    }

    pub fn as_teams(&self) -> Option<&Arc<TeamMarket>> {
        if let Self::Teams(market) = self { Some(market) } else { None }
    }
}

/// The gain that matters in a market, and the gap that is only rounding.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    pub epsilon: f64,
    pub tolerance: Tolerance,
    /// The size of the market's largest number.
    pub scale: f64,
}

impl Precision {
    pub fn new(epsilon: f64, scale: f64) -> Self {
        Self { epsilon, tolerance: Tolerance::for_market(scale, epsilon), scale }
    }

    pub fn numbers(self) -> Numbers {
        Numbers::new(self.tolerance, self.epsilon)
    }

    /// Whether `new` is more than ε above `old`.
    pub fn gains(self, new: f64, old: f64) -> bool {
        self.tolerance.exceeds(new, old + self.epsilon)
    }
}

/// Markets are shared and never change, so two runs are of one market only if they share it.
macro_rules! equal_by_identity {
    ($($market:ty),*) => {
        $(impl PartialEq for $market {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        })*
    };
}
equal_by_identity!(PairMarket, ContractMarket, TeamMarket);
