//! Roommates as clauses. Each agent has a ladder of claims "gets at least this level". Two levels that
//! a pair can reach together must not both be missed, and a couple must reach the levels it claims.
//!
//! Every exactly stable allocation meets these clauses, however few the levels. So the ladders begin
//! empty, and gain levels only where a solution turns out to be blocked. That is the grid of the
//! paper's Section 3.4, from coarse to fine. Once levels are within ε, nothing blocks.

use super::{Encoding, Formula};
use crate::algorithms::search::roommates::{StableRoommates, blocking};
use crate::check::proof::{Claim, Literal};
use crate::game::{Demand, Payoffs, Side};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};
use crate::number::Tolerance;

pub struct RoommateClauses {
    problem: StableRoommates,
    together: Vec<Literal>,
    /// Each agent's levels above its `irp`, the lowest first.
    ladders: Vec<Vec<(f64, Literal)>>,
}

/// Whether the pair can give these levels to `agent` and its partner, up to rounding.
fn reaches(market: &PairMarket, pair: PairId, agent: AgentId, own: f64, partners: f64) -> bool {
    let levels = market[pair].side_of(agent).arrange(own, partners);
    market[pair].game.reaches(Payoffs(levels.map(|level| level - market.precision.tolerance.gap())))
}

/// The roundest binary fraction in the middle half of a range, so that ladders tend to line up.
fn round_between(low: f64, high: f64) -> f64 {
    let (from, to) = (low + (high - low) / 4.0, high - (high - low) / 4.0);
    let coarsest = 2f64.powi((high - low).log2().ceil() as i32);
    let multiples = (0..4).map(|halvings| coarsest / f64::from(1 << halvings)).map(|unit| (to / unit).floor() * unit);
    multiples.into_iter().find(|&level| level >= from).unwrap_or((low + high) / 2.0)
}

impl RoommateClauses {
    pub fn new(problem: StableRoommates) -> Self {
        Self { ladders: vec![Vec::new(); problem.market.agents.len()], together: Vec::new(), problem }
    }

    /// A clause is left out where that of the next level up or down implies it.
    fn add_level(&mut self, formula: &mut Formula, agent: AgentId, level: f64) {
        let (market, ladder) = (&*self.problem.market, &self.ladders[agent]);
        let (place, irp) = (ladder.partition_point(|rung| rung.0 < level), market.agents[agent].irp);
        let (below, above) = (ladder[..place].last(), ladder.get(place));
        if level - market.precision.tolerance.gap() <= irp || above.is_some_and(|above| above.0 == level) {
            return;
        }
        let (gets, lower) = (formula.claim(Claim::Gets(agent, level)), below.map_or(irp, |below| below.0));
        below.into_iter().for_each(|below| formula.require([!gets, below.1]));
        above.into_iter().for_each(|above| formula.require([!above.1, gets]));
        let mut sources = vec![!gets];
        for &pair in market.pairs_of(agent) {
            let (partner, reaches) =
                (market[pair].partner_of(agent), |own, theirs| reaches(market, pair, agent, own, theirs));
            let (together, theirs, least) = (self.together[pair], &self.ladders[partner], market.agents[partner].irp);
            if !reaches(level, least) {
                if reaches(lower, least) {
                    formula.require([!together, !gets]);
                }
                continue;
            }
            sources.push(together);
            let (within, beyond) = theirs.split_at(theirs.partition_point(|rung| reaches(level, rung.0)));
            if let Some(rung) = within.last().filter(|rung| above.is_none_or(|above| !reaches(above.0, rung.0))) {
                formula.require([gets, rung.1]);
            }
            if let Some(rung) = beyond.first().filter(|rung| reaches(lower, rung.0)) {
                formula.require([!together, !gets, !rung.1]);
            }
        }
        formula.spend(market.pairs_of(agent).len());
        formula.require(sources);
        self.ladders[agent].insert(place, (level, gets));
    }

    /// The highest level that the solution gives the agent, and the next one up.
    fn range(&self, formula: &Formula, agent: AgentId) -> [f64; 2] {
        let ladder = &self.ladders[agent];
        let (got, missed) = ladder.split_at(ladder.partition_point(|rung| formula.holds(rung.1)));
        let irp = self.problem.market.agents[agent].irp;
        [got.last().map_or(irp, |rung| rung.0), missed.first().map_or(f64::INFINITY, |rung| rung.0)]
    }
}

/// A play that shares evenly what the pair has above these levels.
fn couple(market: &PairMarket, pair: PairId, levels: Payoffs) -> Option<Couple> {
    let (game, tolerance) = (&market[pair].game, market.precision.tolerance);
    let even = game.best(Side::First, Demand::AtLeast(levels.second() + game.common_gain(levels, 0.0)), tolerance);
    let bare = || game.best(Side::First, Demand::AtLeast(levels.second() - tolerance.gap()), Tolerance::NONE);
    even.filter(|even| even.payoffs.meets(levels, tolerance)).or_else(bare).map(|outcome| Couple { pair, outcome })
}

impl Encoding<StableRoommates> for RoommateClauses {
    fn begin(&mut self, formula: &mut Formula) {
        let market = &*self.problem.market;
        self.together = market.pair_ids().map(|pair| formula.claim(Claim::Together(pair))).collect();
        for pair in market.pair_ids() {
            let [first, second] = market[pair].agents.map(|agent| market.agents[agent].irp);
            if !reaches(market, pair, market[pair].first(), first, second) {
                formula.require([!self.together[pair]]);
            }
        }
        for agent in market.agents.ids() {
            let options: Vec<Literal> = market.pairs_of(agent).iter().map(|&pair| self.together[pair]).collect();
            formula.at_most_one(agent, &options);
        }
    }

    fn read(&mut self, formula: &mut Formula) -> Option<StableRoommates> {
        let market = self.problem.market.clone();
        let ranges: Vec<[f64; 2]> = market.agents.ids().map(|agent| self.range(formula, agent)).collect();
        let mut allocation = Allocation::empty(&market.agents);
        let formed = market.pair_ids().filter(|&pair| formula.holds(self.together[pair]));
        let couples =
            formed.filter_map(|pair| couple(&market, pair, Payoffs(market[pair].agents.map(|agent| ranges[agent][0]))));
        couples.for_each(|couple| allocation.set(&market, couple));
        formula.spend(market.pairs.len());

        let payoffs = allocation.payoffs(&market);
        let blocks: Vec<PairId> = blocking(&market, &payoffs).collect();
        let mut is_refined = vec![false; market.agents.len()];
        for (number, &pair) in blocks.iter().enumerate() {
            let (agents, game, epsilon) = (market[pair].agents, &market[pair].game, market.precision.epsilon);
            if number > 0 && formula.is_spent() {
                break;
            }
            for side in Side::BOTH {
                let Some(tempting) =
                    market.best(pair, agents[side], Demand::MoreThan(payoffs[agents[side.other()]] + epsilon))
                else {
                    continue;
                };
                let [got, next] = ranges[agents[side]];
                let ceiling = next.min(tempting.payoffs[side]);
                if game.is_discrete() {
                    Side::BOTH
                        .into_iter()
                        .for_each(|side| self.add_level(formula, agents[side], tempting.payoffs[side]));
                } else if ceiling - got > epsilon / 2.0 && !std::mem::replace(&mut is_refined[agents[side]], true) {
                    self.add_level(formula, agents[side], round_between(got, ceiling));
                }
            }
        }
        blocks.is_empty().then(|| self.problem.solved(allocation))
    }
}
