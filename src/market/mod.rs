//! Markets as the algorithms see them: validated, indexed, and never changed.

mod agents;
mod allocation;
mod contracts;
mod givens;
mod groups;
mod households;
mod ids;
mod jobs;
mod nouns;
mod outputs;
mod pairs;
mod parts;
mod precision;
mod ranked;
mod rankings;
mod supervisors;
mod teams;
mod worths;

use std::sync::{Arc, LazyLock};

pub use agents::{Agent, Agents, Name, Proposers, Role};
pub use allocation::{Allocation, Couple};
pub use contracts::{ChoiceRule, Contract, ContractMarket, union};
pub use givens::{Givens, INDEX};
pub use groups::Groups;
pub use households::{Household, Households, Places};
pub use ids::{AgentId, ContractId, PairId, TeamId};
pub use nouns::{Noun, Pronouns};
pub use outputs::{MOST_IN_A_SET, Output, Outputs, Values, Written};
pub use pairs::{Bond, Pair, PairMarket, RenegotiationMode};
pub use parts::Parts;
pub use precision::Precision;
pub use ranked::RankedMarket;
pub use rankings::{Listed, Rankings, lottery};
pub use supervisors::{Supervisor, Supervisors};
pub use teams::{Partition, Team, TeamMarket};
pub use worths::{MOST_SHARING_HOSPITALS, Worth, WorthMarket, Worths};

#[derive(Clone, Debug, PartialEq)]
pub enum Market {
    /// With the scenario's own allocation, if it has a `start`.
    Pairs(Arc<PairMarket>, Option<Arc<Allocation>>),
    Contracts(Arc<ContractMarket>),
    Teams(Arc<TeamMarket>),
    Worths(Arc<WorthMarket>),
}

impl Market {
    pub fn kind(&self) -> &dyn MarketKind {
        match self {
            Self::Pairs(market, _) => &**market,
            Self::Contracts(market) => &**market,
            Self::Teams(market) => &**market,
            Self::Worths(market) => &**market,
        }
    }

    pub fn agents(&self) -> &Agents {
        self.kind().agents()
    }

    pub fn precision(&self) -> Precision {
        self.kind().precision()
    }

    pub fn as_pairs(&self) -> Option<&Arc<PairMarket>> {
        if let Self::Pairs(market, _) = self { Some(market) } else { None }
    }

    /// Every two agents who have a game. Only a market of pairs has any.
    pub fn pairs(&self) -> &[Pair] {
        self.as_pairs().map_or(&[], |market| &market.pairs)
    }

    /// The agent's own pairs.
    pub fn pairs_of(&self, agent: AgentId) -> &[PairId] {
        self.as_pairs().map_or(&[], |market| market.pairs_of(agent))
    }

    pub fn pair_between(&self, a: AgentId, b: AgentId) -> Option<PairId> {
        self.as_pairs()?.pair_between(a, b)
    }

    pub fn givens(&self) -> &Givens {
        self.kind().givens()
    }

    pub fn parameters(&self) -> &[(Name, f64)] {
        &self.givens().parameters
    }

    /// Whether another seed would make another market.
    pub fn is_drawn(&self) -> bool {
        self.givens().seed.is_some()
    }

    /// The scenario's own allocation.
    pub fn start(&self) -> Option<&Allocation> {
        if let Self::Pairs(_, start) = self { start.as_deref() } else { None }
    }

    /// The lists of a market that has nothing but rankings.
    pub fn rankings(&self) -> Option<&Rankings> {
        self.as_pairs()?.rankings.as_deref()
    }

    pub fn bond(&self) -> Option<Bond> {
        self.as_pairs()?.bond()
    }

    /// The couple of doctors that this one applies in.
    pub fn household_of(&self, agent: AgentId) -> Option<&Household> {
        self.as_pairs()?.households.of(agent)
    }

    /// The agent whom a user has named.
    pub fn agent_named(&self, name: &str) -> Result<AgentId, String> {
        self.agents().named(name).map_err(|cause| match self {
            Self::Pairs(market, _) if let Some(supervisor) = market.supervisors.iter().find(|own| own.name == name) => {
                let under =
                    crate::text::listed(supervisor.hospitals.iter().map(|&hospital| market.agents.name(hospital)));
                format!("{name} is a supervisor; ask about what is under {name}: {under}")
            }
            _ => cause,
        })
    }

    /// How many agents, pairs, contracts and teams it has.
    pub fn size(&self) -> usize {
        self.agents().len()
            + match self {
                Self::Pairs(market, _) => market.pairs.len(),
                Self::Contracts(market) => market.contracts.len(),
                Self::Teams(market) => market.teams.len(),
                Self::Worths(market) => market.worths.teams.len(),
            }
    }
}

/// What every kind of market has.
pub trait MarketKind: std::fmt::Debug {
    fn agents(&self) -> &Agents;
    fn precision(&self) -> Precision;

    /// Its parameters and traits.
    fn givens(&self) -> &Givens {
        static NONE: LazyLock<Givens> = LazyLock::new(Givens::default);
        &NONE
    }
}

macro_rules! market_kinds {
    ($($market:ident $(with $givens:ident)?),*) => {$(
        impl MarketKind for $market {
            fn agents(&self) -> &Agents {
                &self.agents
            }

            fn precision(&self) -> Precision {
                self.precision
            }

            $(fn givens(&self) -> &Givens {
                &self.$givens
            })?
        }

        /// Markets are shared and never change, so two runs are of one market only if they share it.
        impl PartialEq for $market {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self, other)
            }
        }
    )*};
}

market_kinds!(PairMarket with givens, ContractMarket, TeamMarket with givens, WorthMarket with givens);
