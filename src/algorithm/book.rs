//! An allocation with the bars that the machines keep up to date.

use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};

/// The most an agent can get elsewhere, and where: `None` is being alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reservation {
    pub payoff: f64,
    pub pair: Option<PairId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    allocation: Allocation,
    /// For each agent, the first agents of the couples in which it is second.
    members: Vec<Vec<AgentId>>,
    bars: Vec<f64>,
}

impl Book {
    pub fn new(market: &PairMarket, allocation: Allocation) -> Self {
        let count = market.agents.len();
        let mut book = Self { allocation, members: vec![Vec::new(); count], bars: vec![0.0; count] };
        for couple in book.allocation.couples() {
            let [first, second] = market[couple.pair].agents;
            book.members[second].push(first);
        }
        market.agents.ids().for_each(|agent| book.update_bar(market, agent));
        book
    }

    pub fn allocation(&self) -> &Allocation {
        &self.allocation
    }

    /// What a newcomer must beat. It is infinite for a hospital with no seats.
    pub fn bar(&self, agent: AgentId) -> f64 {
        self.bars[agent]
    }

    pub fn has_free_seat(&self, market: &PairMarket, hospital: AgentId) -> bool {
        self.members[hospital].len() < market.agents[hospital].quota
    }

    /// The couple that sets a full hospital's bar: that of the last declared doctor on a tie.
    pub fn weakest(&self, market: &PairMarket, hospital: AgentId) -> Option<&Couple> {
        let sets_bar =
            |couple: &&Couple| market.precision.tolerance.reaches(self.bar(hospital), couple.outcome.payoffs.second());
        self.team(hospital).filter(sets_bar).max_by_key(|couple| couple.pair)
    }

    /// Records a couple, new or with a new play, in place of the couple of `displaced`.
    pub fn seat(&mut self, market: &PairMarket, couple: Couple, displaced: Option<AgentId>) {
        let [first, second] = market[couple.pair].agents;
        if let Some(displaced) = displaced {
            self.allocation.replace(displaced, None);
            self.members[second].retain(|&member| member != displaced);
            self.update_bar(market, displaced);
        }
        if self.allocation.led_by(first).is_none() {
            self.members[second].push(first);
        }
        self.allocation.set(market, couple);
        self.update_bar(market, first);
        self.update_bar(market, second);
    }

    fn team(&self, agent: AgentId) -> impl Iterator<Item = &Couple> {
        self.members[agent].iter().filter_map(|&member| self.allocation.led_by(member))
    }

    fn update_bar(&mut self, market: &PairMarket, agent: AgentId) {
        self.bars[agent] = match self.allocation.led_by(agent) {
            Some(couple) => couple.outcome.payoffs.first(),
            None if self.has_free_seat(market, agent) => market.agents[agent].irp,
            None => self.team(agent).map(|c| c.outcome.payoffs.second()).fold(f64::INFINITY, f64::min),
        };
    }

    pub fn bytes(&self) -> usize {
        self.allocation.bytes() + self.bars.len() * 40
    }
}
