//! Who is with whom, and what each couple plays.

use super::{AgentId, Agents, Household, PairId, PairMarket, Places};
use crate::game::{Demand, Outcome};

#[derive(Clone, Debug, PartialEq)]
pub struct Couple {
    pub pair: PairId,
    pub outcome: Outcome,
}

impl Couple {
    pub fn payoff_of(&self, market: &PairMarket, agent: AgentId) -> f64 {
        self.outcome.payoffs[market[self.pair].side_of(agent)]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Allocation {
    /// Filed under the first agent of the pair, who has only one partner.
    couples: Vec<Option<Couple>>,
    /// The second agent of each, so that a pass over the couples need not look up their pairs.
    seconds: Vec<Option<AgentId>>,
}

impl Allocation {
    pub fn empty(agents: &Agents) -> Self {
        Self { couples: vec![None; agents.people()], seconds: vec![None; agents.people()] }
    }

    pub fn couples(&self) -> impl Iterator<Item = &Couple> {
        self.couples.iter().flatten()
    }

    /// Each couple with its two agents.
    pub fn seated(&self) -> impl Iterator<Item = ([AgentId; 2], &Couple)> + Clone {
        let entries = AgentId::first(self.couples.len()).zip(&self.seconds).zip(&self.couples);
        entries.filter_map(|((first, second), couple)| Some(([first, (*second)?], couple.as_ref()?)))
    }

    /// Whether these two, in their pair's order, are a couple.
    pub fn joins(&self, [first, second]: [AgentId; 2]) -> bool {
        self.seconds[first] == Some(second)
    }

    /// Whether these two, in either order, are a couple.
    pub fn has_together(&self, a: AgentId, b: AgentId) -> bool {
        [(a, b), (b, a)].iter().any(|&(first, second)| self.seconds.get(first.index()) == Some(&Some(second)))
    }

    /// The partner of one who is first in a couple.
    pub fn second_of(&self, first: AgentId) -> Option<AgentId> {
        self.seconds[first]
    }

    /// The couple in which `agent` is the first.
    pub fn led_by(&self, agent: AgentId) -> Option<&Couple> {
        self.couples.get(agent.index())?.as_ref()
    }

    /// The couple that this pair forms, if its agents are together.
    pub fn of_pair(&self, market: &PairMarket, pair: PairId) -> Option<&Couple> {
        self.led_by(market[pair].first()).filter(|couple| couple.pair == pair)
    }

    pub fn of_agent<'a>(&'a self, market: &'a PairMarket, agent: AgentId) -> impl Iterator<Item = &'a Couple> {
        market.pairs_of(agent).iter().filter_map(|&pair| self.of_pair(market, pair))
    }

    /// The sum over the agent's couples, with its `irp` for each empty seat.
    pub fn payoff(&self, market: &PairMarket, agent: AgentId) -> f64 {
        let shares = self.of_agent(market, agent).map(|couple| couple.payoff_of(market, agent));
        let (taken, total) = shares.fold((0, 0.0), |(n, total), share| (n + 1, total + share));
        total + market.agents[agent].quota.saturating_sub(taken) as f64 * market.agents[agent].irp
    }

    /// [`Self::payoff`] for every agent, in one pass.
    pub fn payoffs(&self, market: &PairMarket) -> Vec<f64> {
        let agents = &market.agents;
        let mut tallies: Vec<_> = agents.ids().map(|id| (agents[id].quota, 0.0)).collect();
        for (agents, couple) in self.seated() {
            for (agent, share) in agents.into_iter().zip(couple.outcome.payoffs.0) {
                let (empty_seats, total) = tallies[agent];
                tallies[agent] = (empty_seats.saturating_sub(1), total + share);
            }
        }
        agents.ids().map(|id| tallies[id].1 + tallies[id].0 as f64 * agents[id].irp).collect()
    }

    /// The same where hospitals have outputs, which take the place of their empty seats.
    pub fn payoffs_with_output(&self, market: &PairMarket) -> Vec<f64> {
        let (mut payoffs, mut sets) = (self.payoffs(market), vec![Vec::new(); market.agents.len()]);
        self.seated().for_each(|([_, hospital], couple)| sets[hospital].push(couple.pair));
        for hospital in market.agents.hospitals().filter(|&hospital| market.output(hospital).is_some()) {
            payoffs[hospital] += market.made(hospital, &sets[hospital]);
        }
        payoffs
    }

    /// Adds the couple, or replaces the one its first agent was in.
    pub fn set(&mut self, market: &PairMarket, couple: Couple) {
        let [first, second] = market[couple.pair].agents;
        self.replace(first, Some((second, couple)));
    }

    /// Puts a doctor with a hospital whose game is fixed, or alone.
    #[inline]
    pub fn join(&mut self, market: &PairMarket, doctor: AgentId, hospital: Option<AgentId>) {
        let pair = hospital.and_then(|hospital| market.pair_between(doctor, hospital));
        let couple = pair.and_then(|pair| Some(Couple { pair, outcome: market.best(pair, doctor, Demand::NOTHING)? }));
        self.replace(doctor, hospital.zip(couple));
    }

    /// Sets or clears the couple in which `first` is the first agent, given with its second.
    pub fn replace(&mut self, first: AgentId, couple: Option<(AgentId, Couple)>) {
        (self.seconds[first], self.couples[first]) = couple.unzip();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.couples[..]) + size_of_val(&self.seconds[..])
    }
}

impl Household {
    pub fn places(&self, allocation: &Allocation) -> Places {
        self.members.map(|member| allocation.second_of(member))
    }

    /// The place on the list, from 0, of what they have.
    pub fn choice(&self, allocation: &Allocation) -> Option<usize> {
        let places = self.places(allocation);
        self.options.iter().position(|&option| option == places)
    }

    /// The options that they prefer to what they have.
    pub fn better(&self, allocation: &Allocation) -> &[Places] {
        &self.options[..self.choice(allocation).unwrap_or(self.options.len())]
    }
}
