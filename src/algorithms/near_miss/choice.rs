//! Whom to leave out of each odd cycle, so that the largest temptation is least.

use rustc_hash::FxHashMap;

use crate::game::Payoffs;
use crate::machine::{CoupleStanding, OddCycle};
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
    let temptation = |payoff: &dyn Fn(AgentId) -> f64, alone: AgentId| {
        let pairs = market.pairs_of(alone).iter().map(|&pair| &market[pair]);
        pairs.fold(0.0, |most, pair| pair.game.common_gain(Payoffs(pair.agents.map(payoff)), most))
    };
    // Where a frontier jumps, an agent's two half-partnerships can pay it differently.
    let share = |cycle: &OddCycle, alone: usize, place: usize| {
        let (agent, length) = (cycle.agents[place], cycle.agents.len());
        match (place + length - alone) % length {
            0 => market.agents[agent].irp,
            after => cycle.couples[(place + length - (after + 1) % 2) % length].payoff_of(market, agent),
        }
    };
    let (mut payoffs, mut places) = (allocation.payoffs(market), vec![0; odd_cycles.len()]);
    for (&agent, half) in odd_cycles.iter().flat_map(|cycle| cycle.agents.iter().zip(&cycle.couples)) {
        payoffs[agent] = half.payoff_of(market, agent);
    }
    for _ in 0..PASSES.min(odd_cycles.len()) {
        for (cycle, place) in odd_cycles.iter().zip(&mut places) {
            let members: FxHashMap<AgentId, usize> = cycle.agents.iter().copied().zip(0..).collect();
            let gain = |(alone, &agent): (usize, &AgentId)| {
                let payoff = |agent| members.get(&agent).map_or(payoffs[agent], |&place| share(cycle, alone, place));
                (alone, temptation(&payoff, agent))
            };
            let gains = cycle.agents.iter().enumerate().map(gain);
            *place = gains
                .reduce(|best, next| if market.precision.tolerance.exceeds(best.1, next.1) { next } else { best })?
                .0;
            members.iter().for_each(|(&agent, &own)| payoffs[agent] = share(cycle, *place, own));
        }
    }
    let (mut allocation, mut left_out) = (allocation.clone(), Vec::new());
    for (cycle, &place) in odd_cycles.iter().zip(&places) {
        cycle.couples_without(place).for_each(|couple| allocation.set(market, couple.clone()));
        left_out.push(cycle.agents[place]);
    }
    let payoffs = allocation.payoffs(market);
    let gain = left_out.iter().map(|&agent| temptation(&|agent| payoffs[agent], agent)).fold(0.0, f64::max);
    Some(PairedOff { left_out, allocation, gain })
}
