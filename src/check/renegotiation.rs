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
    /// Definition 12, by way of Theorem 9: it is stable, and every couple plays a constrained equilibrium.
    pub fn is_renegotiation_proof(&self) -> bool {
        self.is_stable() && self.objections().next().is_none()
    }

    /// One objection for each couple that would renegotiate.
    pub fn objections(&self) -> impl Iterator<Item = Objection> {
        let floors = self.floors();
        self.allocation
            .seated()
            .filter_map(move |(agents, couple)| self.objection(couple, Payoffs(agents.map(|agent| floors[agent]))))
    }

    /// For each agent, ε below the most it could get outside its couples. For a hospital with a free seat
    /// that is its `irp`, since an outsider would replace nobody.
    pub fn floors(&self) -> Vec<f64> {
        let (market, bars, epsilon) = (self.market, self.bars(), self.market.precision.epsilon);
        let mut best: Vec<f64> = market.agents.ids().map(|agent| market.agents[agent].irp).collect();
        for (pair, ceiling) in market.pair_ids().zip(market.ceilings()) {
            for side in Side::BOTH {
                let (agent, least) = (ceiling.agents[side], bars[ceiling.agents[side.other()]] + epsilon);
                let could_help = (ceiling.of(side.other()) > least) & (ceiling.of(side) > best[agent]);
                if could_help && !self.allocation.joins(ceiling.agents) {
                    let most = market.most(pair, agent, Demand::MoreThan(least));
                    best[agent] = most.map_or(best[agent], |most| most.max(best[agent]));
                }
            }
        }
        let mut taken = vec![0; best.len()];
        self.shares().for_each(|share| taken[share.agent] += 1);
        for hospital in market.agents.hospitals().filter(|&hospital| taken[hospital] < market.agents[hospital].quota) {
            best[hospital] = market.agents[hospital].irp;
        }
        best.into_iter().map(|reservation| reservation - epsilon).collect()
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
