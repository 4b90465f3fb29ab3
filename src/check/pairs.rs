//! Individual rationality, blocking pairs and improvable couples.

use std::cell::OnceCell;

use super::pair_set::{self, PairSet};
use crate::game::{Demand, Outcome, Payoffs, Play, Side};
use crate::market::{AgentId, Allocation, PairId, PairMarket};
use crate::number::Tolerance;

/// An allocation under examination.
pub struct Audit<'a> {
    pub market: &'a PairMarket,
    pub allocation: &'a Allocation,
    /// What a new partner must beat: the `irp` while a seat is free, else the smallest share.
    bars: OnceCell<Vec<f64>>,
}

/// A share more than ε below the agent's `irp`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortfall {
    pub agent: AgentId,
    pub pair: PairId,
    pub payoff: f64,
}

/// A play that gives both agents of a pair more than ε extra.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub pair: PairId,
    pub outcome: Outcome,
    pub gains: Payoffs,
}

impl<'a> Audit<'a> {
    pub fn new(market: &'a PairMarket, allocation: &'a Allocation) -> Self {
        Self { market, allocation, bars: OnceCell::new() }
    }

    pub(super) fn bars(&self) -> &[f64] {
        self.bars.get_or_init(|| {
            let agents = &self.market.agents;
            let mut bars = vec![f64::INFINITY; agents.len()];
            let mut partners = vec![0; agents.len()];
            for Shortfall { agent, payoff, .. } in self.shares() {
                bars[agent] = bars[agent].min(payoff);
                partners[agent] += 1;
            }
            for agent in agents.ids().filter(|&agent| partners[agent] < agents[agent].quota) {
                bars[agent] = agents[agent].irp;
            }
            bars
        })
    }

    /// A doctor's payoff, or a hospital's bar. It is infinite for a hospital with no seats.
    pub fn bar(&self, agent: AgentId) -> f64 {
        self.bars()[agent]
    }

    pub fn is_stable(&self) -> bool {
        self.shortfalls().next().is_none() && self.blocking().next().is_none()
    }

    /// Every share of every couple.
    pub(super) fn shares(&self) -> impl Iterator<Item = Shortfall> {
        self.allocation.seated().flat_map(|(agents, couple)| {
            let (pair, payoffs) = (couple.pair, couple.outcome.payoffs);
            Side::BOTH.map(|side| Shortfall { agent: agents[side], pair, payoff: payoffs[side] })
        })
    }

    pub fn shortfalls(&self) -> impl Iterator<Item = Shortfall> {
        self.shares().filter(|share| self.market.precision.gains(self.market.agents[share.agent].irp, share.payoff))
    }

    pub fn blocking(&self) -> impl Iterator<Item = PairId> {
        self.blocking_bits().enumerate().flat_map(|(word, bits)| pair_set::members(word, bits))
    }

    /// The same pairs, for counting and for finding by rank.
    pub fn all_blocking(&self) -> PairSet {
        PairSet::new(self.blocking_bits().collect())
    }

    /// A bit for each pair. Every frame runs this over the whole market, so the first sifting,
    /// which settles nearly all pairs, has no branch to mispredict.
    fn blocking_bits(&self) -> impl Iterator<Item = u64> {
        let thresholds: Vec<f64> = self.bars().iter().map(|&bar| self.threshold(bar)).collect();
        self.market.ceilings().chunks(pair_set::WORD).enumerate().map(move |(word, ceilings)| {
            let (mut tempting, mut exact) = (0, 0);
            for (place, ceiling) in ceilings.iter().enumerate() {
                let is_tempting = |side: Side| ceiling.of(side) > thresholds[ceiling.agents[side]];
                tempting |= u64::from(is_tempting(Side::First) & is_tempting(Side::Second)) << place;
                exact |= u64::from(ceiling.is_exact) << place;
            }
            // A couple with a fixed game already has its ceiling, and so is never tempted.
            let doubtful = pair_set::members(word, tempting & !exact);
            doubtful.filter(|&pair| !self.blocks(pair)).fold(tempting, |bits, pair| bits & !pair_set::bit(pair))
        })
    }

    pub fn blocks(&self, pair: PairId) -> bool {
        self.can_both_gain(pair, self.bars_of(pair)) && self.allocation.of_pair(self.market, pair).is_none()
    }

    /// The play with which this pair blocks, if it does.
    pub fn block(&self, pair: PairId) -> Option<Block> {
        self.blocks(pair).then(|| self.shared_gain(pair, self.bars_of(pair)))?
    }

    /// Couples that could both gain by playing something else.
    pub fn improvable(&self) -> impl Iterator<Item = Block> {
        let couples = self
            .allocation
            .couples()
            .filter(|couple| couple.outcome.play != Play::Fixed)
            .map(|couple| (couple.pair, couple.outcome.payoffs));
        couples
            .filter(|&(pair, now)| self.can_both_gain(pair, now))
            .filter_map(|(pair, now)| self.shared_gain(pair, now))
    }

    fn bars_of(&self, pair: PairId) -> Payoffs {
        Payoffs(self.market[pair].agents.map(|agent| self.bars()[agent]))
    }

    /// The least that counts as more than ε above `now`. With the tolerance folded in here, the
    /// test is the same from either side, however steep the frontier.
    fn threshold(&self, now: f64) -> f64 {
        now + self.market.precision.epsilon + self.market.precision.tolerance.gap()
    }

    #[inline]
    fn can_both_gain(&self, pair: PairId, now: Payoffs) -> bool {
        let demand = Demand::AtLeast(self.threshold(now.second()));
        let most = self.market[pair].game.most(Side::First, demand, Tolerance::NONE);
        most.is_some_and(|most| most > self.threshold(now.first()))
    }

    /// A play halfway through the range in which both gain, so that both gains are plain to see.
    fn shared_gain(&self, pair: PairId, now: Payoffs) -> Option<Block> {
        let game = &self.market[pair].game;
        let Payoffs([first, second]) = Payoffs::from_fn(|side| self.threshold(now[side]));
        let most = game.most(Side::Second, Demand::AtLeast(first), Tolerance::NONE)?;
        let least = now.second() + self.market.precision.epsilon;
        let halfway = (least + most + self.market.precision.tolerance.gap()) / 2.0;
        let outcome = [halfway, second].into_iter().find_map(|level| {
            let outcome = game.best(Side::First, Demand::AtLeast(level.max(second)), Tolerance::NONE)?;
            (outcome.payoffs.first() > first).then_some(outcome)
        })?;
        let gains = Payoffs::from_fn(|side| outcome.payoffs[side] - now[side]);
        Some(Block { pair, outcome, gains })
    }
}
