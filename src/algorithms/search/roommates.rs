//! The exact search for roommates, on the true frontiers.
//!
//! A node bounds the payoff that each agent can have in an exactly stable allocation. It branches
//! on partners, then halves the bounds. Once they are narrower than ε/2 the allocation is
//! ε-stable, so the search ends with a stable allocation or with a proof that none is exactly so.

use std::collections::VecDeque;
use std::sync::Arc;

use super::problem::{Examined, MarketProblem, Problem};
use crate::game::{Demand, Side};
use crate::machine::{CoupleStanding, OddCycle, Standing, Subject};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};
use crate::number::Tolerance;

#[derive(Clone, Debug, PartialEq)]
pub struct StableRoommates {
    pub market: Arc<PairMarket>,
    /// The market procedure's couples, which are tried first; then the stable allocation.
    pub allocation: Allocation,
    /// The odd cycles that sent the run here, until a stable allocation is found.
    pub cycles: Vec<OddCycle>,
    /// How often each agent was the dead end. Those with the most are decided first.
    dead_ends: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bounds {
    least: Vec<f64>,
    most: Vec<f64>,
    /// `Some(None)` is alone.
    decided: Vec<Option<Option<PairId>>>,
    /// The pair that gives each agent its upper bound.
    best: Vec<Option<PairId>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RoommateChoice {
    Alone,
    Partner(PairId),
    AtLeast(f64),
    AtMost(f64),
}

/// Whether the pair could both get more than ε above these payoffs. The checker has a test of its own.
pub(super) fn blocks(market: &PairMarket, payoffs: &[f64], pair: PairId) -> bool {
    let enough = |agent: AgentId| payoffs[agent] + market.precision.epsilon + market.precision.tolerance.gap();
    let [first, second] = market[pair].agents.map(enough);
    market[pair].game.most(Side::First, Demand::AtLeast(second), Tolerance::NONE).is_some_and(|most| most > first)
}

impl StableRoommates {
    pub fn couples(&self) -> CoupleStanding<'_> {
        CoupleStanding { odd_cycles: &self.cycles, ..CoupleStanding::new(&self.market, &self.allocation) }
    }

    pub fn new(market: Arc<PairMarket>, allocation: Allocation, cycles: Vec<OddCycle>) -> Self {
        let mut dead_ends = vec![1; market.agents.len()];
        cycles.iter().flat_map(|cycle| &cycle.agents).for_each(|&agent| dead_ends[agent] = 1000);
        Self { market, allocation, cycles, dead_ends }
    }

    pub(super) fn solved(&self, allocation: Allocation) -> Self {
        Self::new(self.market.clone(), allocation, Vec::new())
    }

    /// What is still open to the agent, with the most it could get from each.
    fn options<'a>(&'a self, bounds: &'a Bounds, agent: AgentId) -> impl Iterator<Item = (Option<PairId>, f64)> {
        let (market, decided) = (&*self.market, &bounds.decided[agent]);
        let pairs = match decided {
            Some(pair) => pair.as_slice(),
            None => market.pairs_of(agent),
        };
        let together = pairs.iter().filter_map(move |&pair| {
            let partner = market[pair].partner_of(agent);
            let is_available = bounds.decided[partner] == *decided;
            Some((Some(pair), is_available.then(|| market.most(pair, agent, Demand::AtLeast(bounds.least[partner])))??))
        });
        let alone = decided.flatten().is_none().then_some((None, market.agents[agent].irp));
        together.chain(alone).filter(move |option| market.precision.tolerance.reaches(option.1, bounds.least[agent]))
    }

    /// Tightens the bounds, starting from `changed`, or names an agent with nothing left. Changes
    /// below ε/8 are ignored, so that a slow leak cannot keep it busy for ever.
    fn tighten(&self, bounds: &mut Bounds, changed: impl Iterator<Item = AgentId>) -> Result<(), AgentId> {
        let (market, threshold) = (&*self.market, self.market.precision.epsilon / 8.0);
        let mut queue: VecDeque<(AgentId, bool)> = changed.map(|agent| (agent, true)).collect();
        while let Some((agent, has_changed)) = queue.pop_front() {
            let (best, most) = self.options(bounds, agent).max_by(|a, b| a.1.total_cmp(&b.1)).ok_or(agent)?;
            if market.precision.tolerance.exceeds(bounds.least[agent], bounds.most[agent]) {
                return Err(agent);
            }
            bounds.best[agent] = best;
            if !has_changed && most >= bounds.most[agent] - threshold {
                continue;
            }
            bounds.most[agent] = bounds.most[agent].min(most);
            for &pair in market.pairs_of(agent) {
                // The partner must do as well as it could by tempting this agent away.
                let partner = market[pair].partner_of(agent);
                let needed = market.most(pair, partner, Demand::MoreThan(bounds.most[agent]));
                if let Some(needed) = needed.filter(|&needed| needed > bounds.least[partner] + threshold) {
                    bounds.least[partner] = needed;
                    queue.push_back((partner, true));
                } else if has_changed && bounds.best[partner] == Some(pair) {
                    queue.push_back((partner, false));
                }
            }
        }
        Ok(())
    }

    fn examine(&mut self, mut bounds: Bounds, changed: impl Iterator<Item = AgentId>) -> Examined<Self> {
        if let Err(agent) = self.tighten(&mut bounds, changed) {
            self.dead_ends[agent] += 1;
            return Examined::DeadEnd(agent);
        }
        let market = self.market.clone();
        let undecided = market.agents.ids().filter(|&agent| bounds.decided[agent].is_none());
        let freedom = |agent: AgentId| {
            self.options(&bounds, agent).take(32).count().saturating_sub(1) as f64 / self.dead_ends[agent] as f64
        };
        if let Some((agent, _)) = undecided.map(|agent| (agent, freedom(agent))).min_by(|a, b| a.1.total_cmp(&b.1)) {
            let mut options: Vec<_> = self.options(&bounds, agent).collect();
            let is_suggested =
                |pair: Option<PairId>| pair.is_some_and(|pair| self.allocation.of_pair(&market, pair).is_some());
            options.sort_by(|a, b| is_suggested(b.0).cmp(&is_suggested(a.0)).then(b.1.total_cmp(&a.1)));
            return Examined::Open(
                bounds,
                agent,
                options.iter().map(|option| option.0.map_or(RoommateChoice::Alone, RoommateChoice::Partner)).collect(),
            );
        }

        let allocation = self.middle_of(&bounds);
        let payoffs = allocation.payoffs(&market);
        let width = |agent: &AgentId| bounds.most[*agent] - bounds.least[*agent];
        let widest = market
            .pair_ids()
            .filter(|&pair| blocks(&market, &payoffs, pair))
            .flat_map(|pair| market[pair].agents)
            .max_by(|a, b| width(a).total_cmp(&width(b)));
        let Some(agent) = widest else {
            *self = self.solved(allocation);
            return Examined::Stable;
        };
        let middle = bounds.least[agent] + width(&agent) / 2.0;
        Examined::Open(bounds, agent, vec![RoommateChoice::AtLeast(middle), RoommateChoice::AtMost(middle)])
    }

    /// The decided couples, each playing as near the middle of its bounds as its game allows.
    fn middle_of(&self, bounds: &Bounds) -> Allocation {
        let market = &*self.market;
        let mut allocation = Allocation::empty(&market.agents);
        for &pair in bounds.decided.iter().flatten().flatten() {
            let [first, second] = market[pair].agents;
            let levels = [(bounds.least[second] + bounds.most[second]) / 2.0, bounds.least[second]];
            let mut plays = levels.into_iter().filter_map(|level| market.best(pair, first, Demand::AtLeast(level)));
            if let Some(outcome) =
                plays.find(|play| market.precision.tolerance.reaches(play.payoffs.first(), bounds.least[first]))
            {
                allocation.set(market, Couple { pair, outcome });
            }
        }
        allocation
    }
}

impl Problem for StableRoommates {
    type Node = Bounds;
    type Choice = RoommateChoice;

    const WANTS_ALL: bool = false;

    fn root(&mut self) -> Examined<Self> {
        let agents = &self.market.agents;
        let least = agents.ids().map(|agent| agents[agent].irp).collect();
        let count = agents.len();
        let bounds =
            Bounds { least, most: vec![f64::INFINITY; count], decided: vec![None; count], best: vec![None; count] };
        self.examine(bounds, agents.ids())
    }

    fn child(&mut self, parent: &Bounds, agent: AgentId, choice: Self::Choice) -> Examined<Self> {
        let mut bounds = parent.clone();
        let mut changed = vec![agent];
        match choice {
            RoommateChoice::Partner(pair) => {
                changed = self.market[pair].agents.to_vec();
                changed.iter().for_each(|&either| bounds.decided[either] = Some(Some(pair)));
            }
            RoommateChoice::AtLeast(payoff) => bounds.least[agent] = payoff,
            RoommateChoice::AtMost(payoff) => bounds.most[agent] = payoff,
            RoommateChoice::Alone => bounds.decided[agent] = Some(None),
        }
        self.examine(bounds, changed.into_iter())
    }
}

impl MarketProblem for StableRoommates {
    type Market = PairMarket;

    fn subject(market: &PairMarket, agent: AgentId, choice: RoommateChoice) -> Subject {
        Subject::of_pairs(
            market,
            [agent],
            if let RoommateChoice::Partner(pair) = choice { vec![pair] } else { Vec::new() },
        )
    }

    fn standing(&self, _: bool) -> Standing<'_> {
        Standing::Couples(self.couples())
    }

    fn has_answer(&self) -> bool {
        false
    }

    fn bytes(&self) -> [usize; 2] {
        [self.market.agents.len() * 64, 0]
    }

    fn size(&self) -> usize {
        self.market.pairs.len()
    }
}
