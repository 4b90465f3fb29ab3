//! Where a machine stands: who is with whom. Each kind of market answers for itself.

use std::sync::Arc;

use super::book::Book;
use super::with_money::{JobStanding, WorthStanding};
use crate::change::DEFAULT_BUDGET;
use crate::check::{Audit, ContractAudit, Stability, TeamAudit};
use crate::market::{
    AgentId, Allocation, ContractId, ContractMarket, Couple, MarketKind, PairMarket, Partition, TeamId, TeamMarket,
};
use crate::number::{Rational, approximate};

/// An odd ring of roommates, each half a partner to both its neighbours.
#[derive(Clone, Debug, PartialEq)]
pub struct OddCycle {
    pub agents: Vec<AgentId>,
    /// The half-partnership of each agent with the next.
    pub couples: Vec<Couple>,
}

impl OddCycle {
    /// The couples that pair off all but the agent at this place.
    pub fn couples_without(&self, place: usize) -> impl Iterator<Item = &Couple> {
        self.couples.iter().cycle().skip(place + 1).step_by(2).take(self.couples.len() / 2)
    }
}

#[derive(Clone, Copy)]
pub enum Standing<'a> {
    Couples(CoupleStanding<'a>),
    Contracts(ContractStanding<'a>),
    Teams(TeamStanding<'a>),
    Jobs(JobStanding<'a>),
    Worths(WorthStanding<'a>),
}

#[derive(Clone, Copy)]
pub struct CoupleStanding<'a> {
    pub market: &'a PairMarket,
    pub allocation: &'a Allocation,
    /// The bars, if the machine keeps them.
    pub book: Option<&'a Book>,
    /// What each agent asks for, while that and not the allocation is its payoff.
    pub aspirations: Option<&'a [Rational]>,
    /// The roommates who cannot be paired off, once they are known.
    pub odd_cycles: &'a [OddCycle],
    /// The contracts that the couples stand for, if the machine deals in those.
    pub contracts: Option<ContractStanding<'a>>,
    /// Whether the allocation is meant to be stable already, so that a block is a fault.
    pub should_be_stable: bool,
    /// What its mechanism promises in place of stability.
    pub promise: Option<Promise>,
    /// The checker's, for each pair with formulas.
    pub budget: u64,
}

/// Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Promise {
    /// No trade would help the doctors, by the lists that they gave.
    Efficiency,
    /// No doctor gains by a false list.
    Truth,
    /// A doctor whom a hospital lists first does no worse than that hospital.
    Claims,
}

#[derive(Clone, Copy)]
pub struct ContractStanding<'a> {
    pub market: &'a ContractMarket,
    /// Each agent's contracts, sorted.
    pub held: &'a [Vec<ContractId>],
    /// Once a search has begun: any stable set that it has found and the algorithm missed.
    pub missed: Option<Option<&'a [ContractId]>>,
}

#[derive(Clone, Copy)]
pub struct TeamStanding<'a> {
    pub market: &'a TeamMarket,
    pub partition: &'a Partition,
    /// Once a search has begun.
    pub core: Option<CoreSoFar<'a>>,
}

#[derive(Clone, Copy)]
pub struct CoreSoFar<'a> {
    /// Each allocation found, as its teams.
    pub found: &'a [Arc<[TeamId]>],
    pub is_complete: bool,
}

impl<'a> CoupleStanding<'a> {
    pub fn new(market: &'a PairMarket, allocation: &'a Allocation) -> Self {
        Self {
            market,
            allocation,
            book: None,
            aspirations: None,
            odd_cycles: &[],
            contracts: None,
            should_be_stable: false,
            promise: None,
            budget: DEFAULT_BUDGET,
        }
    }

    pub fn audit(self) -> Audit<'a> {
        Audit::new(self.market, self.allocation).within(self.budget)
    }

    fn payoff(self, agent: AgentId) -> f64 {
        match self.aspirations {
            Some(aspirations) => aspirations.get(agent.index()).map_or(self.market.agents[agent].irp, approximate),
            None => self.allocation.payoff(self.market, agent),
        }
    }

    fn bar(self, agent: AgentId) -> f64 {
        let Self { market, allocation, .. } = self;
        let shares = || allocation.of_agent(market, agent).map(|couple| couple.payoff_of(market, agent));
        match self.book {
            Some(book) => book.bar(agent),
            None if !market.agents.is_hospital(agent) => self.payoff(agent),
            None if shares().count() < market.agents[agent].quota => market.agents[agent].irp,
            None => shares().fold(f64::INFINITY, f64::min),
        }
    }
}

impl<'a> ContractStanding<'a> {
    /// Every contract in force, sorted.
    pub fn contracts(self) -> Vec<ContractId> {
        let mut contracts = self.held[self.market.agents.people()..].concat();
        contracts.sort_unstable();
        contracts
    }

    pub fn audit(self) -> ContractAudit<'a> {
        ContractAudit::new(self.market, &self.contracts())
    }

    /// Contracts have no payoffs, so a doctor gets her contract's place from the bottom of her
    /// list, and a hospital the number it holds.
    fn payoff(self, agent: AgentId) -> f64 {
        let (market, held) = (self.market, &self.held[agent]);
        let worth = |&id: &ContractId| market.lists[agent].len() - market[id].rank.unwrap_or(0);
        (if market.agents.is_hospital(agent) { held.len() } else { held.iter().map(worth).max().unwrap_or(0) }) as f64
    }
}

impl<'a> TeamStanding<'a> {
    pub fn audit(self) -> TeamAudit<'a> {
        TeamAudit::new(self.market, self.partition)
    }
}

impl<'a> Standing<'a> {
    pub fn market(self) -> &'a dyn MarketKind {
        match self {
            Self::Couples(couples) => couples.market,
            Self::Contracts(contracts) => contracts.market,
            Self::Teams(teams) => teams.market,
            Self::Jobs(jobs) => jobs.market,
            Self::Worths(worths) => worths.market,
        }
    }

    pub fn as_couples(self) -> Option<CoupleStanding<'a>> {
        if let Self::Couples(couples) = self { Some(couples) } else { None }
    }

    /// The checker's word.
    pub fn stability(self) -> Stability {
        match self {
            Self::Couples(couples) => couples.audit().stability(),
            Self::Contracts(contracts) => Stability::of(contracts.audit().is_stable()),
            Self::Teams(teams) => Stability::of(teams.audit().is_stable()),
            Self::Jobs(jobs) => jobs.audit().stability(),
            Self::Worths(worths) => Stability::of(worths.audit().is_stable()),
        }
    }

    /// To be checked within this budget.
    pub fn within(self, budget: u64) -> Self {
        match self {
            Self::Couples(couples) => Self::Couples(CoupleStanding { budget, ..couples }),
            Self::Jobs(jobs) => Self::Jobs(JobStanding { budget, ..jobs }),
            Self::Contracts(_) | Self::Teams(_) | Self::Worths(_) => self,
        }
    }

    /// How many pairs, contracts or teams block. Of sets, it counts one for each hospital.
    pub fn blocking(self) -> usize {
        match self {
            Self::Couples(couples) => {
                let audit = couples.audit();
                audit.all_blocking().len() + audit.joint_blocks().count()
            }
            Self::Contracts(contracts) => contracts.audit().blocking_contracts().count(),
            Self::Teams(teams) => teams.audit().blocking().count(),
            Self::Jobs(jobs) => jobs.audit().blocking().count(),
            Self::Worths(worths) => worths.audit().blocking().count(),
        }
    }

    pub fn payoff(self, agent: AgentId) -> f64 {
        match self {
            Self::Couples(couples) => couples.payoff(agent),
            Self::Contracts(contracts) => contracts.payoff(agent),
            Self::Teams(teams) => teams.partition.payoff(teams.market, agent),
            Self::Jobs(jobs) => jobs.payoff(agent),
            Self::Worths(worths) => worths.payoffs[agent],
        }
    }

    /// [`Self::payoff`] for every agent.
    pub fn payoffs(self) -> Vec<f64> {
        match self {
            Self::Couples(couples) if couples.aspirations.is_none() => couples.allocation.payoffs(couples.market),
            Self::Teams(teams) => teams.partition.payoffs(teams.market),
            Self::Jobs(jobs) => jobs.allocation.payoffs_with_output(jobs.market),
            Self::Worths(worths) => worths.payoffs.to_vec(),
            Self::Couples(_) | Self::Contracts(_) => {
                self.market().agents().ids().map(|agent| self.payoff(agent)).collect()
            }
        }
    }

    /// What a newcomer must beat at a hospital of a two-sided market. For anyone else, its payoff.
    pub fn bar(self, agent: AgentId) -> f64 {
        match self {
            Self::Couples(couples) => couples.bar(agent),
            Self::Contracts(_) | Self::Teams(_) | Self::Jobs(_) | Self::Worths(_) => self.payoff(agent),
        }
    }

    /// Those that the agent is with: its partners, or the others in its team.
    pub fn partners(self, agent: AgentId) -> Vec<AgentId> {
        let mut members: Vec<AgentId> = match self {
            Self::Couples(CoupleStanding { market, allocation, .. })
            | Self::Jobs(JobStanding { market, allocation, .. }) => {
                allocation.of_agent(market, agent).flat_map(|couple| market[couple.pair].agents).collect()
            }
            Self::Contracts(ContractStanding { market, held, .. }) => {
                held[agent].iter().flat_map(|&id| [market[id].doctor, market[id].hospital]).collect()
            }
            Self::Teams(TeamStanding { market, partition, .. }) => {
                partition.team_of(agent).into_iter().flat_map(|team| market[team].agents()).collect()
            }
            Self::Worths(worths) => worths.team_of(agent).into_iter().flat_map(|team| team.members()).collect(),
        };
        members.retain(|&member| member != agent);
        members
    }

    /// Everyone with no partner.
    pub fn unmatched(self) -> Vec<AgentId> {
        let everyone = self.market().agents().ids();
        match self {
            Self::Couples(CoupleStanding { market, allocation, .. })
            | Self::Jobs(JobStanding { market, allocation, .. }) => {
                let mut is_matched = vec![false; market.agents.len()];
                allocation.seated().flat_map(|(agents, _)| agents).for_each(|agent| is_matched[agent] = true);
                everyone.filter(|&agent| !is_matched[agent]).collect()
            }
            Self::Contracts(contracts) => everyone.filter(|&agent| contracts.held[agent].is_empty()).collect(),
            Self::Teams(teams) => everyone.filter(|&agent| teams.partition.team_of(agent).is_none()).collect(),
            Self::Worths(worths) => everyone.filter(|&agent| worths.team_of(agent).is_none()).collect(),
        }
    }
}
