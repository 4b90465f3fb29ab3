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

impl Audit<'_> {
    /// Of the coalitions that block, the one whose hospital gains the most.
    pub fn best_coalition(&self) -> Option<Coalition> {
        let precision = self.market.precision;
        self.hosts()
            .map(|(host, now)| self.best_team(host, now, precision.epsilon, precision.tolerance))
            .filter(|coalition| precision.gains(coalition.gain, 0.0))
            .reduce(|best, next| if precision.tolerance.exceeds(next.gain, best.gain) { next } else { best })
    }

    /// The smallest ε for which the allocation is in the core.
    pub fn core_epsilon(&self) -> f64 {
        let precision = self.market.precision;
        let shortfalls = self.shares().map(|share| self.market.agents[share.agent].irp - share.payoff);
        let mut epsilon = shortfalls.fold(0.0, f64::max);
        for (host, now) in self.hosts() {
            let gain = |slack, tolerance| self.best_team(host, now, slack, tolerance).gain;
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

    /// One pass in the order the pairs are stored, which leaves each hospital few to look at again.
    fn prospects(&self) -> &[Vec<PairId>] {
        self.prospects.get_or_init(|| {
            let (market, bars) = (self.market, self.bars());
            let mut prospects = vec![Vec::new(); market.agents.len()];
            for (pair, sketch) in market.sketches() {
                for host in Side::BOTH.into_iter().filter(|&side| side == Side::Second || !market.is_two_sided) {
                    if sketch.ceiling(host.other()) > bars[sketch.agents[host.other()]] {
                        prospects[sketch.agents[host]].push(pair);
                    }
                }
            }
            prospects
        })
    }

    /// Those who can form a team, with what they get above empty seats: whole payoffs would drown a
    /// small gain at a hospital of very many seats. A roommate is a hospital of one seat.
    fn hosts(&self) -> impl Iterator<Item = (AgentId, f64)> {
        let market = self.market;
        let mut surpluses = vec![0.0; market.agents.len()];
        self.shares().for_each(|share| surpluses[share.agent] += share.payoff - market.agents[share.agent].irp);
        let hosts = market.agents.ids().zip(surpluses);
        hosts.filter(|&(agent, _)| !market.is_two_sided || market.agents.is_hospital(agent))
    }

    /// Payoffs add up over seats, so the best team is the most valuable doctors, one by one.
    fn best_team(&self, hospital: AgentId, now: f64, slack: f64, tolerance: Tolerance) -> Coalition {
        let market = self.market;
        let (irp, quota) = (market.agents[hospital].irp, market.agents[hospital].quota);
        let value = |&id: &PairId| {
            let pair = &market[id];
            let demand = Demand::MoreThan(self.bar(pair.partner_of(hospital)) + slack);
            let value = pair.game.most(pair.side_of(hospital), demand, tolerance)?;
            (value > irp).then_some((id, value))
        };
        let mut team: Vec<(PairId, f64)> = self.prospects()[hospital].iter().filter_map(value).collect();
        let best_first = |a: &(PairId, f64), b: &(PairId, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
        if team.len() > quota {
            team.select_nth_unstable_by(quota, best_first);
            team.truncate(quota);
        }
        team.sort_by(best_first);
        let total = team.iter().map(|member| member.1 - irp).sum::<f64>();
        Coalition { hospital, team, gain: total - now }
    }
}
