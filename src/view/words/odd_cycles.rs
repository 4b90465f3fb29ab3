//! Each way of pairing off an odd cycle, and the pair that undoes it.

use super::names::PairWords;
use crate::check::{Audit, Block};
use crate::machine::{CoupleStanding, OddCycle};
use crate::market::{AgentId, Allocation, PairId};
use crate::text::listed;

pub struct Pairing {
    pub left_out: AgentId,
    pub pairs: Vec<PairId>,
    /// The best block by the one left out. It can be missing if ties or ε stand in its way.
    pub block: Option<Block>,
    allocation: Allocation,
}

/// Pairs off `cycle` without the agent at `place`. Other odd cycles leave out their first agent.
pub fn pairing(couples: CoupleStanding<'_>, cycle: &OddCycle, place: usize) -> Option<Pairing> {
    let CoupleStanding { market, allocation, odd_cycles, .. } = couples;
    let mut allocation = allocation.clone();
    for other in odd_cycles {
        other
            .couples_without(if other == cycle { place } else { 0 })
            .for_each(|couple| allocation.set(market, couple.clone()));
    }
    let (left_out, audit) = (*cycle.agents.get(place)?, Audit::new(market, &allocation));
    let in_cycle =
        cycle.couples.iter().map(|couple| couple.pair).filter(|&pair| market[pair].agents.contains(&left_out));
    let block = in_cycle.chain(market.pairs_of(left_out).iter().copied()).find_map(|pair| audit.block(pair));
    Some(Pairing {
        left_out,
        pairs: cycle.couples_without(place).map(|couple| couple.pair).collect(),
        block,
        allocation,
    })
}

impl PairWords<'_> {
    /// `ana → ben → cleo → ana`.
    pub fn ring(self, agents: &[AgentId]) -> String {
        const SHOWN: usize = 9;
        let names = agents.iter().take(SHOWN).map(|&agent| self.name(agent));
        let names =
            names.chain((agents.len() > SHOWN).then_some("…")).chain(agents.first().map(|&agent| self.name(agent)));
        names.collect::<Vec<_>>().join(" → ")
    }

    pub fn pairing(self, Pairing { left_out, pairs, block, allocation }: &Pairing) -> String {
        let undoing = block
            .as_ref()
            .map_or_else(|| format!("{} has no block", self.name(*left_out)), |block| self.block(allocation, block));
        format!(
            "Pair {}, leaving {} out: {undoing}.",
            listed(pairs.iter().map(|&pair| self.pair(pair))),
            self.name(*left_out)
        )
    }
}
