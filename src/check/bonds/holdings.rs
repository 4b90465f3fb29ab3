//! Whom each hospital and each supervisor holds, in a market of lists.

use crate::market::{AgentId, Allocation, Groups, Listed, PairMarket};
use crate::order::Sorting;

/// Each doctor comes with her rank there, and the worst is last.
pub struct Holdings {
    pub hospitals: Groups<Listed>,
    pub supervisors: Vec<Vec<Listed>>,
}

/// `None` unless the two list each other. A hospital's list can be long, and its payoff tells the rank at once.
pub(super) fn rank_at(market: &PairMarket, hospital: AgentId, doctor: AgentId) -> Option<u32> {
    let worth = market[market.pair_between(doctor, hospital)?].game.ceiling().second();
    Some(market.rankings.as_ref()?.of(hospital).last()?.rank + 1 - worth as u32)
}

impl Holdings {
    pub fn of(market: &PairMarket, allocation: &Allocation) -> Self {
        let entry = |[agent, hospital]: [AgentId; 2]| {
            Some((hospital, Listed { agent, rank: rank_at(market, hospital, agent)? }))
        };
        let mut held: Vec<(AgentId, Listed)> = allocation.seated().filter_map(|seated| entry(seated.0)).collect();
        held.order_by_key(|entry| entry.1.rank);
        let mut supervisors = vec![Vec::new(); market.supervisors.len()];
        for &(hospital, doctor) in &held {
            market.supervisors.index_over(hospital).into_iter().for_each(|own| supervisors[own].push(doctor));
        }
        Self { hospitals: Groups::of(market.agents.len(), held.into_iter()), supervisors }
    }
}
