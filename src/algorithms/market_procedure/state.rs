//! What the parts of a step read.

use super::graph::DemandGraph;
use super::tilt::{self, Curves};
use crate::game::Payoffs;
use crate::market::{AgentId, Couple, PairId, PairMarket};
use crate::number::{Rational, approximate};

pub struct State<'a> {
    pub market: &'a PairMarket,
    pub curves: &'a Curves,
    pub payoffs: &'a [Rational],
    pub graph: &'a DemandGraph,
}

impl State<'_> {
    pub fn is_active(&self, agent: AgentId) -> bool {
        self.payoffs[agent] > self.curves.irps[agent]
    }

    /// The most `agent` can get while a partner keeps its aspiration, and the pairs that give it.
    pub fn best_offer(&self, agent: AgentId) -> (Rational, Vec<PairId>) {
        let (mut best, mut pairs) = (self.curves.irps[agent].clone(), Vec::new());
        for &pair in self.market.pairs_of(agent) {
            let level = self.payoffs.get(self.market[pair].partner_of(agent).index());
            let Some((curve, level)) = self.curves.by_pair[pair].as_ref().zip(level) else { continue };
            let value = curve.value(self.market[pair].side_of(agent), level);
            match value.cmp(&best) {
                std::cmp::Ordering::Greater => (best, pairs) = (value, vec![pair]),
                std::cmp::Ordering::Equal => pairs.push(pair),
                std::cmp::Ordering::Less => {}
            }
        }
        (best, pairs)
    }

    pub fn couple(&self, pair: PairId) -> Option<Couple> {
        let target = Payoffs(self.market[pair].agents.map(|agent| approximate(&self.payoffs[agent])));
        tilt::snapped(self.market, pair, target).map(|outcome| Couple { pair, outcome })
    }
}
