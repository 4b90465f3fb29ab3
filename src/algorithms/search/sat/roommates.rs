//! Roommates as clauses. Each agent has a ladder of claims "gets at least this level". Two levels that
//! a pair can reach together must not both be missed, and a couple must reach the levels it claims.
//!
//! Every exactly stable allocation meets these clauses, however few the levels. So the ladders begin
//! empty, and gain levels only where a solution turns out to be blocked. That is the grid of the
//! paper's Section 3.4, from coarse to fine. Once levels are within ε, nothing blocks.
//!
//! Each connected part of the market is a formula of its own.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Encodable, Encoding, Formula};
use crate::algorithms::search::roommates::{StableRoommates, blocks};
use crate::check::proof::{Claim, Literal};
use crate::game::{Demand, Payoffs, Side};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket, Parts};
use crate::number::Tolerance;
use crate::order::Sorting;

struct RoommateClauses {
    problem: StableRoommates,
    /// The parts that are not yet stable. The solver is at work on the last, which is the smallest.
    parts: Vec<Vec<AgentId>>,
    allocation: Allocation,
    payoffs: Vec<f64>,
    together: FxHashMap<PairId, Literal>,
    /// Each agent's levels above its `irp`, the lowest first.
    ladders: Vec<Vec<(f64, Literal)>>,
    /// In a part with an odd number, the claims that each is alone, with the next guess first.
    alone: VecDeque<Literal>,
}

/// Whether the pair can give these levels to `agent` and its partner, up to rounding.
fn reaches(market: &PairMarket, pair: PairId, agent: AgentId, own: f64, partners: f64) -> bool {
    let levels = market[pair].side_of(agent).arrange(own, partners);
    market[pair].game.reaches(Payoffs(levels.map(|level| level - market.precision.tolerance.gap())))
}

fn pairs_within<'a>(market: &'a PairMarket, part: &'a [AgentId]) -> impl Iterator<Item = PairId> + 'a {
    part.iter().flat_map(move |&agent| {
        market.pairs_of(agent).iter().copied().filter(move |&pair| market[pair].first() == agent)
    })
}

/// The roundest binary fraction in the middle half of a range, so that ladders tend to line up.
fn round_between(low: f64, high: f64) -> f64 {
    let (from, to) = (low + (high - low) / 4.0, high - (high - low) / 4.0);
    let coarsest = 2f64.powi((high - low).log2().ceil() as i32);
    let multiples = (0..4).map(|halvings| coarsest / f64::from(1 << halvings)).map(|unit| (to / unit).floor() * unit);
    multiples.into_iter().find(|&level| level >= from).unwrap_or((low + high) / 2.0)
}

impl RoommateClauses {
    fn new(problem: StableRoommates) -> Self {
        let (market, allocation) = (&*problem.market, problem.allocation.clone());
        let payoffs = allocation.payoffs(market);
        let is_blocked = |part: &&[AgentId]| pairs_within(market, part).any(|pair| blocks(market, &payoffs, pair));
        let mut parts: Vec<Vec<AgentId>> = Parts::of(market).all().filter(is_blocked).map(<[_]>::to_vec).collect();
        parts.order_by_key(|part| std::cmp::Reverse(part.len()));
        let ladders = vec![Vec::new(); market.agents.len()];
        Self { parts, allocation, payoffs, together: FxHashMap::default(), ladders, alone: VecDeque::new(), problem }
    }

    /// Adds levels that rule out the payoffs at which these pairs block.
    fn refine(&mut self, formula: &mut Formula, blocking: &[PairId], ranges: &FxHashMap<AgentId, [f64; 2]>) {
        let (market, mut refined) = (self.problem.market.clone(), FxHashSet::default());
        for (number, &pair) in blocking.iter().enumerate() {
            let (agents, game, epsilon) = (market[pair].agents, &market[pair].game, market.precision.epsilon);
            if number > 0 && formula.is_spent() {
                break;
            }
            for side in Side::BOTH {
                let enough = Demand::MoreThan(self.payoffs[agents[side.other()]] + epsilon);
                let Some(tempting) = market.best(pair, agents[side], enough).map(|outcome| outcome.payoffs) else {
                    continue;
                };
                let [got, next] = ranges[&agents[side]];
                let ceiling = next.min(tempting[side]);
                if game.is_discrete() {
                    Side::BOTH.into_iter().for_each(|side| self.add_level(formula, agents[side], tempting[side]));
                } else if ceiling - got > epsilon / 2.0 && refined.insert(agents[side]) {
                    self.add_level(formula, agents[side], epsilon * round_between(got / epsilon, ceiling / epsilon));
                }
            }
        }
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
            let (together, theirs, least) = (self.together[&pair], &self.ladders[partner], market.agents[partner].irp);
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

impl Encodable for StableRoommates {
    fn encoding(&self) -> Box<dyn Encoding<Self>> {
        Box::new(RoommateClauses::new(self.clone()))
    }

    /// Each level of each agent looks at all its pairs, and there are dozens of levels.
    fn literals(&self) -> usize {
        self.market.pairs.len() * 200
    }
}

impl Encoding<StableRoommates> for RoommateClauses {
    fn begin(&mut self, formula: &mut Formula) {
        let (market, Some(part)) = (&*self.problem.market, self.parts.last()) else { return };
        self.together = pairs_within(market, part).map(|pair| (pair, formula.claim(Claim::Together(pair)))).collect();
        for pair in pairs_within(market, part) {
            let [first, second] = market[pair].agents.map(|agent| market.agents[agent].irp);
            if !reaches(market, pair, market[pair].first(), first, second) {
                formula.require([!self.together[&pair]]);
            }
        }
        self.alone.clear();
        for &agent in part {
            let options: Vec<Literal> = market.pairs_of(agent).iter().map(|pair| self.together[pair]).collect();
            let has_partner = formula.at_most_one(agent, &options)[options.len()];
            self.alone.extend((part.len() % 2 == 1).then_some(!has_partner));
        }
        // A solver cannot count, and would try every way of pairing off an odd number.
        if !self.alone.is_empty() {
            formula.require(self.alone.iter().copied());
        }
    }

    /// Whoever is alone tempts everyone else, which settles a great deal.
    fn guess(&mut self) -> Vec<Literal> {
        let guess = self.alone.pop_front();
        self.alone.extend(guess);
        Vec::from_iter(guess)
    }

    fn read(&mut self, formula: &mut Formula) -> Option<StableRoommates> {
        if let Some(part) = self.parts.last() {
            let market = &*self.problem.market;
            let ranges: FxHashMap<_, _> = part.iter().map(|&agent| (agent, self.range(formula, agent))).collect();
            let formed = pairs_within(market, part).filter(|pair| formula.holds(self.together[pair]));
            let levels = |pair: PairId| Payoffs(market[pair].agents.map(|agent| ranges[&agent][0]));
            let couples: Vec<Couple> = formed.filter_map(|pair| couple(market, pair, levels(pair))).collect();
            part.iter().for_each(|&agent| self.payoffs[agent] = market.agents[agent].irp);
            for couple in &couples {
                market[couple.pair]
                    .agents
                    .into_iter()
                    .for_each(|agent| self.payoffs[agent] = couple.payoff_of(market, agent));
            }
            formula.spend(self.together.len());
            let blocking: Vec<PairId> =
                pairs_within(market, part).filter(|&pair| blocks(market, &self.payoffs, pair)).collect();
            if !blocking.is_empty() {
                self.refine(formula, &blocking, &ranges);
                // The guess has not failed, so it is made again.
                self.alone.rotate_right(self.alone.len().min(1));
                return None;
            }
            part.iter().for_each(|&agent| self.allocation.replace(agent, None));
            couples.into_iter().for_each(|couple| self.allocation.set(market, couple));
            self.parts.pop();
            formula.clear();
            self.begin(formula);
        }
        self.parts.is_empty().then(|| self.problem.solved(self.allocation.clone()))
    }
}
