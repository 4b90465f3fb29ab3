//! Blocking coalitions: a hospital with a whole team, every one of whom gains.

use super::Audit;
use crate::game::{Demand, Side};
use crate::market::{AgentId, PairId};
use crate::number::Tolerance;

#[derive(Clone, Debug, PartialEq)]
pub struct Coalition {
    pub hospital: AgentId,
    /// Each doctor's pair, with the most the hospital can get from her while she gains.
    pub team: Vec<(PairId, f64)>,
    /// What the hospital gains in all.
    pub gain: f64,
}

/// One who can form a team. A roommate is a hospital of one seat.
struct Host {
    agent: AgentId,
    /// What it gets above empty seats. Whole payoffs would drown a small gain at a hospital of very
    /// many seats.
    surplus: f64,
    /// The pairs in which its partner might gain.
    prospects: Vec<PairId>,
}

/// An allocation under examination for the core.
pub struct CoreAudit<'a> {
    audit: &'a Audit<'a>,
    /// Those who might gain from a new team.
    hosts: Vec<Host>,
}

impl<'a> CoreAudit<'a> {
    pub fn new(audit: &'a Audit<'a>) -> Self {
        Self { audit, hosts: audit.hosts() }
    }

    /// Of the coalitions that block, the one whose hospital gains the most.
    pub fn best_coalition(&self) -> Option<Coalition> {
        let precision = self.audit.market.precision;
        self.hosts
            .iter()
            .map(|host| self.audit.best_team(host, precision.epsilon, precision.tolerance))
            .filter(|coalition| precision.gains(coalition.gain, 0.0))
            .reduce(|best, next| if precision.tolerance.exceeds(next.gain, best.gain) { next } else { best })
    }

    /// The smallest ε for which the allocation is in the core.
    pub fn core_epsilon(&self) -> f64 {
        let precision = self.audit.market.precision;
        let shortfalls = self.audit.shares().map(|share| self.audit.market.agents[share.agent].irp - share.payoff);
        let mut epsilon = shortfalls.fold(0.0, f64::max);
        for host in &self.hosts {
            let gain = |slack, tolerance| self.audit.best_team(host, slack, tolerance).gain;
            let mut high = gain(epsilon, precision.tolerance);
            if !precision.tolerance.exceeds(high, epsilon) {
                continue;
            }
            // The gain only falls as the doctors ask for more, so bisection finds where it meets ε.
            let fine = Tolerance::rounding(precision.scale / 100.0);
            for _ in 0..64 {
                let middle = (epsilon + high) / 2.0;
                if gain(middle, fine) > middle { epsilon = middle } else { high = middle }
            }
            epsilon = high;
        }
        epsilon
    }
}

impl Audit<'_> {
    /// Leaves out those who could not gain even with their best prospect in every seat.
    fn hosts(&self) -> Vec<Host> {
        let agents = &self.market.agents;
        let host = |agent| Host { agent, surplus: 0.0, prospects: Vec::new() };
        let mut hosts: Vec<Host> = agents.ids().skip(self.market.first_host()).map(host).collect();
        let place = |agent: AgentId| agent.index().checked_sub(self.market.first_host());
        for (place, share) in self.shares().filter_map(|share| Some((place(share.agent)?, share))) {
            hosts[place].surplus += share.payoff - agents[share.agent].irp;
        }
        let mut best = vec![f64::NEG_INFINITY; agents.len()];
        self.each_prospect(|_, agent, ceiling| best[agent] = best[agent].max(ceiling));
        let has_hope = |host: &Host| {
            let (irp, quota) = (agents[host.agent].irp, agents[host.agent].quota);
            quota > 0 && quota as f64 * (best[host.agent] - irp).max(0.0) > host.surplus
        };
        if hosts.iter().any(has_hope) {
            self.each_prospect(|pair, agent, _| place(agent).into_iter().for_each(|at| hosts[at].prospects.push(pair)));
        }
        hosts.retain(has_hope);
        hosts
    }

    /// Each pair in which a host's partner might gain, with the host and the most it could get.
    /// This goes in the order the pairs are stored, which is far quicker than host by host.
    fn each_prospect(&self, mut visit: impl FnMut(PairId, AgentId, f64)) {
        let (market, bars) = (self.market, self.bars());
        for (pair, ceiling) in market.pair_ids().zip(market.ceilings()) {
            for host in Side::BOTH.into_iter().filter(|&side| side == Side::Second || !market.is_two_sided) {
                if ceiling.of(host.other()) > bars[ceiling.agents[host.other()]] {
                    visit(pair, ceiling.agents[host], ceiling.of(host));
                }
            }
        }
    }

    /// Payoffs add up over seats, so the best team is the most valuable doctors, one by one.
    fn best_team(&self, host: &Host, slack: f64, tolerance: Tolerance) -> Coalition {
        let (market, hospital) = (self.market, host.agent);
        let (irp, quota) = (market.agents[hospital].irp, market.agents[hospital].quota);
        let value = |&id: &PairId| {
            let pair = &market[id];
            let demand = Demand::MoreThan(self.bar(pair.partner_of(hospital)) + slack);
            let value = pair.game.most(pair.side_of(hospital), demand, tolerance)?;
            (value > irp).then_some((id, value))
        };
        let mut team: Vec<(PairId, f64)> = host.prospects.iter().filter_map(value).collect();
        let best_first = |a: &(PairId, f64), b: &(PairId, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
        if team.len() > quota {
            team.select_nth_unstable_by(quota, best_first);
            team.truncate(quota);
        }
        team.sort_by(best_first);
        let total = team.iter().map(|member| member.1 - irp).sum::<f64>();
        Coalition { hospital, team, gain: total - host.surplus }
    }
}
