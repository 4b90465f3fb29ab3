//! Whom to leave out of each odd cycle, so that the largest temptation is least.

use crate::game::Payoffs;
use crate::machine::CoupleStanding;
use crate::market::{AgentId, Allocation};

/// Cycles that touch each other choose in turn, and then think again, this many times in all.
const PASSES: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct PairedOff {
    pub left_out: Vec<AgentId>,
    pub allocation: Allocation,
    /// The most that one left out and another agent could both gain.
    pub gain: f64,
}

/// `None` if there are no odd cycles.
pub fn nearest(CoupleStanding { market, allocation, odd_cycles, .. }: CoupleStanding<'_>) -> Option<PairedOff> {
    odd_cycles.first()?;
    let mut aspirations = allocation.payoffs(market);
    for (&agent, half) in odd_cycles.iter().flat_map(|cycle| cycle.agents.iter().zip(&cycle.couples)) {
        aspirations[agent] = half.payoff_of(market, agent);
    }
    let temptation = |payoffs: &[f64], alone: AgentId| {
        market.pairs_of(alone).iter().fold(0.0, |most, &pair| {
            let now = |agent: AgentId| if agent == alone { market.agents[agent].irp } else { payoffs[agent] };
            market[pair].game.common_gain(Payoffs(market[pair].agents.map(now)), most)
        })
    };
    let (mut payoffs, mut places) = (aspirations.clone(), vec![0; odd_cycles.len()]);
    for _ in 0..PASSES.min(odd_cycles.len()) {
        for (cycle, place) in odd_cycles.iter().zip(&mut places) {
            payoffs[cycle.agents[*place]] = aspirations[cycle.agents[*place]];
            let gains = cycle.agents.iter().map(|&agent| temptation(&payoffs, agent)).enumerate();
            *place = gains
                .reduce(|best, next| if market.precision.tolerance.exceeds(best.1, next.1) { next } else { best })?
                .0;
            payoffs[cycle.agents[*place]] = market.agents[cycle.agents[*place]].irp;
        }
    }
    let (mut allocation, mut left_out) = (allocation.clone(), Vec::new());
    for (cycle, &place) in odd_cycles.iter().zip(&places) {
        cycle.couples_without(place).for_each(|couple| allocation.set(market, couple.clone()));
        left_out.push(cycle.agents[place]);
    }
    let payoffs = allocation.payoffs(market);
    let gain = left_out.iter().map(|&agent| temptation(&payoffs, agent)).fold(0.0, f64::max);
    Some(PairedOff { left_out, allocation, gain })
}
