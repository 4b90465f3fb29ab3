//! Theorem 8: where every frontier falls strictly and something is stable, every balanced aspiration
//! can be met by a matching. So one that cannot be met proves that nothing is stable.

use petgraph::unionfind::UnionFind;

use super::{Flaw, require};
use crate::game::{Demand, Payoffs, Side};
use crate::market::{AgentId, PairId, PairMarket};
use crate::number::Tolerance;
use crate::order::Sorting;

#[derive(Clone, Debug)]
pub struct Aspiration {
    pub payoffs: Vec<f64>,
    /// For each active agent, a link to a partner of its own.
    pub assigned: Vec<Option<PairId>>,
    /// Agents without whom the demand graph has more odd groups of active agents than their number.
    pub outsiders: Vec<AgentId>,
}

/// Why no matching meets an aspiration (Tutte's condition): each of these groups has an odd number
/// of members, who all need a partner, and no links out but to too few outsiders.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortage {
    pub groups: Vec<Vec<AgentId>>,
    pub outsiders: Vec<AgentId>,
}

impl Aspiration {
    pub(super) fn verify(&self, market: &PairMarket) -> Result<Shortage, Flaw> {
        let (agents, tolerance) = (&market.agents, market.precision.tolerance);
        let is_whole = [self.payoffs.len(), self.assigned.len()] == [agents.len(); 2]
            && self.outsiders.iter().all(|agent| agent.index() < agents.len())
            && self.assigned.iter().flatten().all(|pair| pair.index() < market.pairs.len())
            && agents.ids().all(|agent| tolerance.reaches(self.payoffs[agent], agents[agent].irp));
        require(is_whole, Flaw::Malformed)?;
        let reaches = |pair: PairId, extra: f64| {
            market[pair].game.reaches(Payoffs(market[pair].agents.map(|agent| self.payoffs[agent] + extra)))
        };
        for pair in market.pair_ids() {
            require(falls_strictly(market, pair), Flaw::NotFalling(pair))?;
            require(!reaches(pair, tolerance.gap()), Flaw::Blocked(pair))?;
        }

        let is_link = |pair: PairId| reaches(pair, -tolerance.gap());
        let is_active = |agent: AgentId| tolerance.exceeds(self.payoffs[agent], agents[agent].irp);
        let mut is_taken = vec![false; agents.len()];
        for agent in agents.ids().filter(|&agent| is_active(agent)) {
            let link = self.assigned[agent].filter(|&pair| market[pair].agents.contains(&agent) && is_link(pair));
            let has_its_own =
                link.is_some_and(|pair| !std::mem::replace(&mut is_taken[market[pair].partner_of(agent)], true));
            require(has_its_own, Flaw::Unbalanced(agent))?;
        }

        let mut is_outsider = vec![false; agents.len()];
        self.outsiders.iter().for_each(|&agent| is_outsider[agent] = true);
        let mut linked = UnionFind::new(agents.len());
        for pair in market.pair_ids().filter(|&pair| is_link(pair)) {
            let [a, b] = market[pair].agents;
            if !is_outsider[a] && !is_outsider[b] {
                linked.union(a.index(), b.index());
            }
        }
        let mut groups = vec![Vec::new(); agents.len()];
        agents
            .ids()
            .filter(|&agent| !is_outsider[agent])
            .for_each(|agent| groups[linked.find_mut(agent.index())].push(agent));
        groups.retain(|group| group.len() % 2 == 1 && group.iter().all(|&agent| is_active(agent)));
        groups.order();
        require(groups.len() > self.outsiders.len(), Flaw::NoShortage)?;
        Ok(Shortage { groups, outsiders: self.outsiders.clone() })
    }
}

/// Whether the frontier runs from one agent's `irp` to the other's with no flat and no jump, or
/// the pair has nothing to offer.
fn falls_strictly(market: &PairMarket, pair: PairId) -> bool {
    let (game, tolerance) = (&market[pair].game, market.precision.tolerance);
    let irps = Payoffs(market[pair].agents.map(|agent| market.agents[agent].irp));
    if !has_gain_for_one(market, pair, irps) {
        return true;
    }
    // Any other frontier is one falling line, so only its ends can fail.
    let ends_at_irp = |side: Side| {
        let greediest = game.best(side, Demand::AtLeast(irps[side.other()]), Tolerance::NONE);
        greediest.is_some_and(|end| tolerance.same(end.payoffs[side.other()], irps[side.other()]))
    };
    !game.is_curved() && !game.is_discrete() && Side::BOTH.into_iter().all(ends_at_irp)
}

/// Whether one of the two can beat its `irp` while the other keeps its own.
fn has_gain_for_one(market: &PairMarket, pair: PairId, irps: Payoffs) -> bool {
    Side::BOTH.into_iter().any(|side| {
        let most = market.most(pair, market[pair].agents[side], Demand::AtLeast(irps[side.other()]));
        most.is_some_and(|most| market.precision.tolerance.exceeds(most, irps[side]))
    })
}
