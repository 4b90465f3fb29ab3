//! Tan's theorem (1991): if strict rankings have a stable partition with an odd party, no matching
//! is stable.

use super::{Flaw, require};
use crate::market::{AgentId, PairId, PairMarket};
use crate::order::Sorting;

/// Couples and rings, with everyone else alone.
#[derive(Clone, Debug, PartialEq)]
pub struct StablePartition {
    pub couples: Vec<PairId>,
    /// In each ring, a member prefers the next to the one before.
    pub parties: Vec<Vec<AgentId>>,
}

impl StablePartition {
    pub(super) fn verify(&self, market: &PairMarket) -> Result<(), Flaw> {
        let (agents, tolerance) = (&market.agents, market.precision.tolerance);
        // What the pair is worth to the agent, if both would have it.
        let worth = |pair: PairId, agent: AgentId| {
            let payoffs = market[pair].game.fixed_payoffs()?;
            let is_content =
                |agent: &AgentId| tolerance.reaches(payoffs[market[pair].side_of(*agent)], agents[*agent].irp);
            market[pair].agents.iter().all(is_content).then_some(payoffs[market[pair].side_of(agent)])
        };
        for agent in agents.ids() {
            let pairs = market.pairs_of(agent);
            let mut options: Vec<f64> =
                pairs.iter().filter_map(|&pair| worth(pair, agent)).chain([agents[agent].irp]).collect();
            options.order_by(f64::total_cmp);
            let are_fixed = pairs.iter().all(|&pair| market[pair].game.fixed_payoffs().is_some());
            require(are_fixed && options.is_sorted_by(|&a, &b| tolerance.exceeds(b, a)), Flaw::NotStrict(agent))?;
        }

        require(self.parties.iter().any(|party| party.len() % 2 == 1), Flaw::NoOddParty)?;
        // What each has from its partner, or from the one before it in its party.
        let mut held: Vec<Option<f64>> = vec![None; agents.len()];
        let mut hold = |agent: AgentId, worth: Option<f64>| {
            require(worth.is_some() && std::mem::replace(&mut held[agent], worth).is_none(), Flaw::Malformed)
        };
        for &pair in &self.couples {
            let both = market.pairs.get(pair.index()).ok_or(Flaw::Malformed)?.agents;
            both.into_iter().try_for_each(|agent| hold(agent, worth(pair, agent)))?;
        }
        for party in &self.parties {
            require(party.iter().all(|agent| agent.index() < agents.len()), Flaw::Malformed)?;
            for (place, &agent) in party.iter().enumerate() {
                let [before, next] = [party.len() - 1, 1]
                    .map(|offset| worth(market.pair_between(agent, party[(place + offset) % party.len()])?, agent));
                hold(agent, before)?;
                require(next > before, Flaw::OutOfOrder(agent))?;
            }
        }

        let is_tempted = |pair, agent: AgentId| worth(pair, agent) > Some(held[agent].unwrap_or(agents[agent].irp));
        let blocking = market.pair_ids().find(|&pair| market[pair].agents.iter().all(|&agent| is_tempted(pair, agent)));
        blocking.map_or(Ok(()), |pair| Err(Flaw::Blocked(pair)))
    }
}
