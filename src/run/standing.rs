//! Where a run stands, whichever machine is running: its allocation, payoffs and partners.

use super::phases::Run;
use super::stage::Stage;
use crate::algorithms::Phase;
use crate::check::{Audit, ContractAudit, TeamAudit};
use crate::machine::Ending;
use crate::market::{AgentId, Allocation, ContractId, ContractMarket, Market, PairMarket, Partition, TeamMarket};

/// The checker, set on the allocation of a run.
pub enum Standing<'a> {
    Couples(Audit<'a>),
    Contracts(ContractAudit<'a>),
    Teams(TeamAudit<'a>),
}

impl Run {
    /// The checker's word on the allocation as it stands.
    pub fn is_stable(&self) -> bool {
        match self.standing() {
            Some(Standing::Couples(audit)) => audit.is_stable(),
            Some(Standing::Contracts(audit)) => audit.is_stable(),
            Some(Standing::Teams(audit)) => audit.is_stable(),
            None => false,
        }
    }

    pub fn standing(&self) -> Option<Standing<'_>> {
        match self.market() {
            Market::Pairs(_) => self.audit().map(Standing::Couples),
            Market::Contracts(_) => {
                self.contracts().map(|(market, held)| Standing::Contracts(ContractAudit::new(market, &held)))
            }
            Market::Teams(_) => {
                self.teams().map(|(market, partition)| Standing::Teams(TeamAudit::new(market, partition)))
            }
        }
    }

    /// The couples so far, in a market of pairs.
    pub fn couples(&self) -> Option<(&PairMarket, &Allocation)> {
        Some((self.market().as_pairs()?, self.stage().allocation()?))
    }

    /// The contracts held so far, sorted, in a run that deals in contracts.
    pub fn contracts(&self) -> Option<(&ContractMarket, Vec<ContractId>)> {
        match self.stage() {
            Stage::ContractOffers(market, machine) => Some((market, machine.contracts(market))),
            Stage::ContractSearch(search) => Some((&search.problem.market, search.problem.output.clone())),
            _ => None,
        }
    }

    /// The teams so far, in a market of teams.
    pub fn teams(&self) -> Option<(&TeamMarket, &Partition)> {
        match self.stage() {
            Stage::Dynamics(market, machine) => Some((market, machine.partition())),
            Stage::CoreSearch(search) => Some((&search.problem.market, &search.problem.partition)),
            _ => None,
        }
    }

    pub fn audit(&self) -> Option<Audit<'_>> {
        self.couples().map(|(market, allocation)| Audit::new(market, allocation))
    }

    /// [`Self::payoff`] for every agent.
    pub fn payoffs(&self) -> Vec<f64> {
        match (self.couples().filter(|_| self.phase() != Phase::Aspirations), self.teams()) {
            (Some((market, allocation)), _) => allocation.payoffs(market),
            (_, Some((market, partition))) => partition.payoffs(market),
            _ => self.market().agents().ids().map(|agent| self.payoff(agent)).collect(),
        }
    }

    /// What the agent has now. During the market procedure that is its aspiration. Contracts have
    /// no payoffs, so a doctor gets her contract's place from the bottom of her list, and a
    /// hospital the number it holds.
    pub fn payoff(&self, agent: AgentId) -> f64 {
        if let Stage::Aspirations(market, machine) = self.stage()
            && machine.ending() != Some(Ending::Finished)
        {
            machine.aspiration(agent).unwrap_or(market.agents[agent].irp)
        } else if let Some((market, allocation)) = self.couples() {
            allocation.payoff(market, agent)
        } else if let Some((market, partition)) = self.teams() {
            partition.payoff(market, agent)
        } else {
            self.contracts_of(agent).map_or(0, |(market, held)| {
                let worth = |&id: &ContractId| market.lists[agent].len() - market[id].rank.unwrap_or(0);
                if market.agents.is_hospital(agent) { held.len() } else { held.iter().map(worth).max().unwrap_or(0) }
            }) as f64
        }
    }

    /// The part of [`Self::contracts`] that names this agent.
    fn contracts_of(&self, agent: AgentId) -> Option<(&ContractMarket, Vec<ContractId>)> {
        let (market, held) = match self.stage() {
            Stage::ContractOffers(market, machine) => (market, machine.held(agent)),
            Stage::ContractSearch(search) => (&search.problem.market, &search.problem.output[..]),
            _ => return None,
        };
        Some((market, market.contracts_of(agent).iter().copied().filter(|id| held.binary_search(id).is_ok()).collect()))
    }

    /// What a newcomer must beat at a hospital of a two-sided market. For anyone else, its payoff.
    pub fn bar(&self, agent: AgentId) -> f64 {
        match (self.stage(), self.couples()) {
            (Stage::Deferred(_, machine), _) => machine.book().bar(agent),
            (Stage::Renegotiation(_, machine), _) => machine.book().bar(agent),
            // The contract algorithms keep no bars.
            (_, Some((market, allocation))) if market.agents.is_hospital(agent) => {
                let shares = || allocation.of_agent(market, agent).map(|couple| couple.payoff_of(market, agent));
                let has_free_seat = shares().count() < market.agents[agent].quota;
                if has_free_seat { market.agents[agent].irp } else { shares().fold(f64::INFINITY, f64::min) }
            }
            _ => self.payoff(agent),
        }
    }

    /// Everyone with no partner.
    pub fn unmatched(&self) -> Vec<AgentId> {
        let agents = self.market().agents();
        let mut is_matched = vec![false; agents.len()];
        let mut mark = |agent: AgentId| is_matched[agent] = true;
        if let Some((_, allocation)) = self.couples() {
            allocation.seated().flat_map(|(agents, _)| agents).for_each(&mut mark);
        } else if let Some((market, contracts)) = self.contracts() {
            contracts.into_iter().flat_map(|id| [market[id].doctor, market[id].hospital]).for_each(&mut mark);
        } else if let Some((_, partition)) = self.teams() {
            agents.ids().filter(|&agent| partition.team_of(agent).is_some()).for_each(&mut mark);
        }
        agents.ids().filter(|&agent| !is_matched[agent]).collect()
    }

    /// Those that the agent is now with: its partners, or the others in its team.
    pub fn partners(&self, agent: AgentId) -> Vec<AgentId> {
        if let Some((market, allocation)) = self.couples() {
            return allocation.of_agent(market, agent).map(|couple| market[couple.pair].partner_of(agent)).collect();
        }
        let members: Vec<AgentId> = match (self.contracts_of(agent), self.teams()) {
            (Some((market, held)), _) => held.iter().flat_map(|&id| [market[id].doctor, market[id].hospital]).collect(),
            (_, Some((market, partition))) => {
                partition.team_of(agent).into_iter().flat_map(|team| market[team].agents()).collect()
            }
            _ => Vec::new(),
        };
        members.into_iter().filter(|&member| member != agent).collect()
    }
}
