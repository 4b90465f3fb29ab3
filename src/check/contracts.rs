//! Stability of a set of contracts: pairwise, and by the paper's Definition 4.

use crate::market::{AgentId, ChoiceRule, ContractId, ContractMarket, union};

pub struct ContractAudit<'a> {
    pub market: &'a ContractMarket,
    /// Each agent's contracts, sorted.
    held: Vec<Vec<ContractId>>,
}

impl<'a> ContractAudit<'a> {
    /// `contracts` must be sorted.
    pub fn new(market: &'a ContractMarket, contracts: &[ContractId]) -> Self {
        let mut held = vec![Vec::new(); market.agents.len()];
        for &id in contracts {
            held[market[id].doctor].push(id);
            held[market[id].hospital].push(id);
        }
        Self { market, held }
    }

    pub fn held(&self, agent: AgentId) -> &[ContractId] {
        &self.held[agent]
    }

    /// Stable by Definition 4.
    pub fn is_stable(&self) -> bool {
        self.first_fault().is_none()
    }

    /// An agent who would drop a contract, or a hospital with a blocking set.
    pub fn first_fault(&self) -> Option<AgentId> {
        self.irrational()
            .next()
            .or_else(|| self.market.agents.hospitals().find(|&hospital| self.blocking_set(hospital).is_some()))
    }

    /// Agents who would not choose all the contracts they have.
    pub fn irrational(&self) -> impl Iterator<Item = AgentId> {
        self.market.agents.ids().filter(|&agent| match (self.held(agent), self.market.agents.is_hospital(agent)) {
            (held, true) => self.market.choose(agent, held) != held,
            (held, false) => held.len() > 1 || held.iter().any(|&id| self.market[id].rank.is_none()),
        })
    }

    /// Whether the contract's doctor would take it over all she has.
    fn is_coveted(&self, id: ContractId) -> bool {
        self.market.prefers(id, None)
            && self.held(self.market[id].doctor).iter().all(|&has| self.market.prefers(id, Some(has)))
    }

    /// Whether both the doctor and the hospital would add this contract to what they have.
    pub fn blocks(&self, id: ContractId) -> bool {
        let hospital = self.market[id].hospital;
        self.is_coveted(id) && self.market.choose(hospital, &union(self.held(hospital), &[id])).contains(&id)
    }

    pub fn blocking_contracts(&self) -> impl Iterator<Item = ContractId> {
        ContractId::first(self.market.contracts.len()).filter(|&id| self.blocks(id))
    }

    /// A different set that the hospital would choose, and all of whose doctors would sign. A
    /// hospital can only choose a set that its rule lists, so no enumeration of subsets is needed.
    pub fn blocking_set(&self, hospital: AgentId) -> Option<Vec<ContractId>> {
        let (market, held) = (self.market, self.held(hospital));
        let now = market.choose(hospital, held);
        let blocks = |set: &&Vec<ContractId>| {
            **set != now
                && set.iter().all(|&id| self.is_coveted(id) || self.held(market[id].doctor) == [id])
                && market.choose(hospital, &union(held, set)) == **set
        };
        match market.rule(hospital) {
            ChoiceRule::Sets(sets) => sets.iter().find(blocks).cloned(),
            ChoiceRule::Table(table) => table.iter().map(|(_, picks)| picks).find(blocks).cloned(),
            ChoiceRule::Ranks { .. } => {
                let contract = market.contracts_of(hospital).iter().find(|&&id| self.blocks(id))?;
                Some(market.choose(hospital, &union(held, &[*contract])))
            }
        }
    }
}
