//! Whether every couple plays a constrained Nash equilibrium, judged from the plays alone.

use super::Audit;
use crate::game::{Demand, Outcome, Payoffs, Side, Terms};
use crate::market::{AgentId, Couple, PairId};

/// Why a couple's play is not a constrained equilibrium.
#[derive(Clone, Debug, PartialEq)]
pub struct Objection {
    pub pair: PairId,
    pub agent: AgentId,
    pub payoff: f64,
    pub floor: f64,
    /// The agent's profitable deviation. Without one, the agent is below its floor.
    pub deviation: Option<Outcome>,
}

impl Audit<'_> {
    /// One objection for each couple that would renegotiate.
    pub fn objections(&self) -> impl Iterator<Item = Objection> {
        let mut floors = vec![None; self.market.agents.len()];
        self.allocation.couples().filter_map(move |couple| {
            let floor = |agent: AgentId| *floors[agent].get_or_insert_with(|| self.floor(agent));
            self.objection(couple, Payoffs(self.market[couple.pair].agents.map(floor)))
        })
    }

    /// ε below the most the agent could get outside its couples.
    pub fn floor(&self, agent: AgentId) -> f64 {
        let market = self.market;
        let outside = market.pairs_of(agent).iter().filter_map(|&pair| {
            let bar = self.bar(market[pair].partner_of(agent));
            let most = market.most(pair, agent, Demand::MoreThan(bar + market.precision.epsilon))?;
            self.allocation.of_pair(market, pair).is_none().then_some(most)
        });
        outside.fold(market.agents[agent].irp, f64::max) - market.precision.epsilon
    }

    fn objection(&self, couple: &Couple, floors: Payoffs) -> Option<Objection> {
        let (pair, precision) = (&self.market[couple.pair], self.market.precision);
        let terms = Terms { floors, epsilon: precision.epsilon, tolerance: precision.tolerance };
        let payoffs = pair.game.payoffs(&couple.outcome.play)?;
        let below = Side::BOTH.into_iter().find(|&side| terms.tolerance.exceeds(floors[side], payoffs[side]));
        let (side, deviation) = below.map(|side| (side, None)).or_else(|| {
            Side::BOTH.into_iter().find_map(|side| {
                let deviation = pair.game.deviations(side, &couple.outcome, terms).allowed?;
                precision.gains(deviation.payoffs[side], payoffs[side]).then_some((side, Some(deviation)))
            })
        })?;
        let agent = pair.agents[side];
        Some(Objection { pair: couple.pair, agent, payoff: payoffs[side], floor: floors[side], deviation })
    }
}
