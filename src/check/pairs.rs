//! Individual rationality, blocking pairs and improvable couples.

use std::cell::OnceCell;

use super::bonds::holdings::Holdings;
use super::boxes::{self, Answer};
use crate::change::DEFAULT_BUDGET;
use crate::game::{Demand, Outcome, Payoffs, Side};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};
use crate::number::Tolerance;

/// An allocation under examination.
pub struct Audit<'a> {
    pub market: &'a PairMarket,
    pub allocation: &'a Allocation,
    /// The boxes that may be looked at for one pair's formulas.
    pub budget: u64,
    /// What a new partner must beat: the `irp` while a seat is free, else the smallest share.
    bars: OnceCell<Vec<f64>>,
    pub(super) holdings: OnceCell<Holdings>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stability {
    Stable,
    Unstable,
    /// No fault was found, but the budget ran out for this pair's formulas.
    Undecided(PairId),
}

impl Stability {
    pub fn of(is_stable: bool) -> Self {
        if is_stable { Self::Stable } else { Self::Unstable }
    }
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

impl Block {
    /// What the two have without it.
    pub(crate) fn before(&self) -> Payoffs {
        Payoffs::from_fn(|side| self.outcome.payoffs[side] - self.gains[side])
    }
}

impl<'a> Audit<'a> {
    pub fn new(market: &'a PairMarket, allocation: &'a Allocation) -> Self {
        Self { market, allocation, budget: DEFAULT_BUDGET, bars: OnceCell::new(), holdings: OnceCell::new() }
    }

    pub fn within(self, budget: u64) -> Self {
        Self { budget, ..self }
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

    /// The definition: the allocation is possible, nobody is more than ε below their `irp`, and no
    /// pair blocks. Nor does a couple of doctors, which has places that it lists or none.
    pub fn stability(&self) -> Stability {
        let mut doubt = None;
        let blocks = |pair: PairId| {
            let answer = self.would_block(pair);
            doubt = doubt.or(answer.is_none().then_some(pair));
            answer == Some(true)
        };
        let has_no_fault = self.is_feasible()
            && self.shortfalls().next().is_none()
            && !self.market.pair_ids().any(blocks)
            && self.misplaced().next().is_none()
            && self.joint_blocks().next().is_none();
        doubt.filter(|_| has_no_fault).map_or(Stability::of(has_no_fault), Stability::Undecided)
    }

    pub fn is_stable(&self) -> bool {
        self.stability() == Stability::Stable
    }

    /// Whether nobody has more partners than seats, and each couple gets what its play pays.
    pub fn is_feasible(&self) -> bool {
        let (market, mut partners) = (self.market, vec![0; self.market.agents.len()]);
        self.overloaded().next().is_none()
            && self.allocation.seated().all(|(agents, Couple { pair, outcome })| {
                agents.iter().for_each(|&agent| partners[agent] += 1);
                agents == market[*pair].agents
                    && agents.iter().all(|&agent| partners[agent] <= market.agents[agent].quota)
                    && market[*pair].game.can_give(outcome, market.precision.tolerance)
            })
    }

    /// The smallest ε at which the allocation is stable.
    pub fn least_epsilon(&self) -> f64 {
        let market = self.market;
        let shortfall = self.shares().map(|share| market.agents[share.agent].irp - share.payoff).fold(0.0, f64::max);
        let apart = market.pair_ids().filter(|&pair| self.allocation.of_pair(market, pair).is_none());
        apart.fold(shortfall, |least, pair| market[pair].game.common_gain(self.bars_of(pair), least))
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

    /// Whether the two are apart, and some play gives each more than ε above their payoff or bar.
    #[inline]
    pub fn blocks(&self, pair: PairId) -> bool {
        self.would_block(pair) == Some(true)
    }

    /// `None` if the budget runs out.
    #[inline]
    pub fn would_block(&self, pair: PairId) -> Option<bool> {
        let answer = self.can_both_gain(pair, self.bars_of(pair));
        let could = answer != Some(false)
            && self.allocation.of_pair(self.market, pair).is_none()
            && (self.market.bond().is_none() || self.bonds_allow(pair));
        if could { answer } else { Some(false) }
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
            .filter(|couple| !couple.outcome.play.is_fixed())
            .map(|couple| (couple.pair, couple.outcome.payoffs));
        couples
            .filter(|&(pair, now)| self.can_both_gain(pair, now) == Some(true))
            .filter_map(|(pair, now)| self.shared_gain(pair, now))
    }

    fn bars_of(&self, pair: PairId) -> Payoffs {
        Payoffs(self.market[pair].agents.map(|agent| self.bars()[agent]))
    }

    /// The least that counts as more than ε above `now`. With the tolerance folded in here, the
    /// test is the same from either side, however steep the frontier.
    pub(super) fn threshold(&self, now: f64) -> f64 {
        now + self.market.precision.epsilon + self.market.precision.tolerance.gap()
    }

    #[inline]
    fn can_both_gain(&self, pair: PairId, now: Payoffs) -> Option<bool> {
        if let Some(answer) = self.by_boxes(pair, now) {
            return (!matches!(answer, Answer::Unknown)).then_some(matches!(answer, Answer::Yes(_)));
        }
        let demand = Demand::AtLeast(self.threshold(now.second()));
        let most = self.market[pair].game.most(Side::First, demand, Tolerance::NONE);
        Some(most.is_some_and(|most| most > self.threshold(now.first())))
    }

    /// The frontier of a game of formulas is only close to the true one, so it is not trusted.
    #[inline]
    fn by_boxes(&self, pair: PairId, now: Payoffs) -> Option<Answer> {
        Some(boxes::can_both_gain(self.market[pair].game.formulas()?, now, self.market.precision.epsilon, self.budget))
    }

    /// A play by which both gain, given that there is one.
    fn shared_gain(&self, pair: PairId, now: Payoffs) -> Option<Block> {
        let witness = || if let Answer::Yes(outcome) = self.by_boxes(pair, now)? { Some(outcome) } else { None };
        let outcome = self.evenly(pair, now).or_else(|| self.halfway(pair, now)).or_else(witness)?;
        Some(Block { pair, gains: Payoffs::from_fn(|side| outcome.payoffs[side] - now[side]), outcome })
    }

    /// With formulas, the play at which both gain alike. It is where a symmetric game has its plainest actions.
    fn evenly(&self, pair: PairId, now: Payoffs) -> Option<Outcome> {
        let (game, precision) = (&self.market[pair].game, self.market.precision);
        let gain = game.formulas().map(|_| game.common_gain(now, precision.epsilon))?;
        let outcome = game.best(Side::First, Demand::AtLeast(now.second() + gain), precision.tolerance)?;
        Side::BOTH.iter().all(|&side| outcome.payoffs[side] > self.threshold(now[side])).then_some(outcome)
    }

    /// A play halfway through the range in which both gain, so that both gains are plain to see.
    fn halfway(&self, pair: PairId, now: Payoffs) -> Option<Outcome> {
        let game = &self.market[pair].game;
        let Payoffs([first, second]) = Payoffs::from_fn(|side| self.threshold(now[side]));
        let most = game.most(Side::Second, Demand::AtLeast(first), Tolerance::NONE)?;
        let least = now.second() + self.market.precision.epsilon;
        let halfway = (least + most + self.market.precision.tolerance.gap()) / 2.0;
        [halfway, second].into_iter().find_map(|level| {
            let outcome = game.best(Side::First, Demand::AtLeast(level.max(second)), Tolerance::NONE)?;
            (outcome.payoffs.first() > first).then_some(outcome)
        })
    }
}
