//! Whether an allocation is stable where hospitals value sets: Definition 3, tried set by set.
//!
//! A hospital and a set of doctors block if each of them gains more than ε. Doctors do not care who their
//! colleagues are. So first find what each doctor would leave the hospital, if she gained just that much.
//! Then add those shares to the output of each set.

use std::cell::{Cell, OnceCell};

use super::boxes::{self, Answer};
use super::{Audit, Stability};
use crate::game::{Demand, Outcome, Payoffs};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};
use crate::order::Sorting;

/// The boxes may improve this often on what a frontier said. A sound frontier gives them no chance to.
const MOST_CORRECTIONS: usize = 100;

/// A hospital with a set of doctors, and what each pair plays.
#[derive(Clone, Debug)]
pub struct Hiring {
    pub hospital: AgentId,
    /// In the doctors' order.
    pub couples: Vec<Couple>,
}

impl Hiring {
    /// What a hospital has now.
    pub fn of(market: &PairMarket, allocation: &Allocation, hospital: AgentId) -> Self {
        Self { hospital, couples: allocation.of_agent(market, hospital).cloned().collect() }
    }

    pub fn pairs(&self) -> Vec<PairId> {
        self.couples.iter().map(|couple| couple.pair).collect()
    }

    /// What each game pays the hospital.
    pub fn shares(&self) -> Vec<f64> {
        self.couples.iter().map(|couple| couple.outcome.payoffs.second()).collect()
    }

    pub fn made(&self, market: &PairMarket) -> f64 {
        market.made(self.hospital, &self.pairs())
    }

    /// The hospital's payoff.
    pub fn earns(&self, market: &PairMarket) -> f64 {
        self.made(market) + self.shares().iter().sum::<f64>()
    }
}

pub struct SetAudit<'a> {
    pub market: &'a PairMarket,
    allocation: &'a Allocation,
    pub payoffs: Vec<f64>,
    /// The boxes that may be looked at for one pair's formulas.
    budget: u64,
    /// For each hospital, each doctor who could gain more than ε there, at the play that costs it least.
    prospects: Vec<OnceCell<Vec<Couple>>>,
    /// A pair for which the budget ran out.
    doubt: Cell<Option<PairId>>,
}

impl<'a> SetAudit<'a> {
    pub fn new(market: &'a PairMarket, allocation: &'a Allocation, budget: u64) -> Self {
        let (agents, payoffs) = (&market.agents, allocation.payoffs_with_output(market));
        let prospects = vec![OnceCell::new(); agents.len() - agents.people()];
        Self { market, allocation, payoffs, budget, prospects, doubt: Cell::new(None) }
    }

    /// The definition: the allocation is possible, nobody would gain more than ε alone, and no set blocks.
    pub fn stability(&self) -> Stability {
        let has_no_fault = Audit::new(self.market, self.allocation).is_feasible()
            && self.irrational().next().is_none()
            && self.blocking().next().is_none();
        self.doubt().filter(|_| has_no_fault).map_or(Stability::of(has_no_fault), Stability::Undecided)
    }

    /// A pair whose formulas took more than the budget, among the hospitals looked at so far.
    pub fn doubt(&self) -> Option<PairId> {
        self.doubt.get()
    }

    pub fn irrational(&self) -> impl Iterator<Item = AgentId> {
        let market = self.market;
        market
            .agents
            .ids()
            .filter(move |&agent| market.precision.gains(market.agents.alone(agent), self.payoffs[agent]))
    }

    /// For each hospital that some set blocks with, the set that earns it the most, at plays by which all gain.
    pub fn blocking(&self) -> impl Iterator<Item = Hiring> {
        let best = self.market.agents.hospitals().filter_map(|hospital| self.best_hiring(hospital, None));
        best.filter(|hiring| self.tempts(hiring)).map(|hiring| self.shared(hiring))
    }

    /// Whether the hospital would gain more than ε.
    pub fn tempts(&self, hiring: &Hiring) -> bool {
        self.market.precision.gains(hiring.earns(self.market), self.payoffs[hiring.hospital])
    }

    /// Of the sets in which every doctor gains ε, the one that earns the hospital the most. With a `wanted`
    /// pair, only the sets with that doctor count. `None` if there is no such set.
    pub fn best_hiring(&self, hospital: AgentId, wanted: Option<PairId>) -> Option<Hiring> {
        let prospects = self.prospects(hospital);
        let wanted = wanted.map(|pair| prospects.iter().position(|prospect| prospect.pair == pair).ok_or(()));
        let (wanted, shares) =
            (wanted.transpose().ok()?, Vec::from_iter(prospects.iter().map(|own| own.outcome.payoffs.second())));
        let mut places = match self.market.made_by_set(hospital) {
            Some(table) => self.best_of_every_set(hospital, table, &shares, wanted),
            None => self.best_of_every_size(hospital, &shares, wanted),
        }?;
        places.order();
        Some(Hiring { hospital, couples: places.into_iter().map(|place| prospects[place].clone()).collect() })
    }

    /// The set, as places among the hospital's prospects.
    fn best_of_every_set(
        &self,
        hospital: AgentId,
        table: &[f64],
        shares: &[f64],
        wanted: Option<usize>,
    ) -> Option<Vec<usize>> {
        // For each set of prospects, its index in the table and the sum of its shares. Each doctor doubles the list.
        let mut sets = vec![(0, 0.0)];
        for (prospect, share) in self.prospects(hospital).iter().zip(shares) {
            let bit = 1 << self.market.pairs_of(hospital).partition_point(|&pair| pair < prospect.pair);
            sets.extend(Vec::from_iter(sets.iter().map(|&(index, sum): &(usize, f64)| (index | bit, sum + share))));
        }
        let earnings = sets.iter().map(|&(index, sum)| table[index] + sum).enumerate().skip(1);
        let best = first_best(earnings.filter(|(set, _)| wanted.is_none_or(|place| set >> place & 1 == 1)))?;
        Some((0..shares.len()).filter(|place| best >> place & 1 == 1).collect())
    }

    /// Where only the size matters, the best set of each size is those with the largest shares.
    fn best_of_every_size(&self, hospital: AgentId, shares: &[f64], wanted: Option<usize>) -> Option<Vec<usize>> {
        let mut places = Vec::from_iter(0..shares.len());
        places.order_by(|&a, &b| (Some(b) == wanted).cmp(&(Some(a) == wanted)).then(shares[b].total_cmp(&shares[a])));
        let earnings = (1..).zip(&places).scan(0.0, |sum, (size, &place)| {
            *sum += shares[place];
            Some((size, self.market.made_by_size(hospital, size) + *sum))
        });
        places.truncate(first_best(earnings)?);
        Some(places)
    }

    fn prospects(&self, hospital: AgentId) -> &[Couple] {
        self.prospects[hospital.index() - self.market.agents.people()].get_or_init(|| {
            let pairs = self.market.pairs_of(hospital).iter();
            pairs.filter_map(|&pair| Some(Couple { pair, outcome: self.cheapest_gain(pair)? })).collect()
        })
    }

    /// The hospital's best play, among those that give the doctor more than ε extra.
    fn cheapest_gain(&self, pair: PairId) -> Option<Outcome> {
        let (market, epsilon) = (self.market, self.market.precision.epsilon);
        let (has, game) = (self.payoffs[market[pair].doctor()], &market[pair].game);
        let mut best = market.best(pair, market[pair].hospital(), Demand::MoreThan(has + epsilon));
        // The frontier of a game of formulas is only close to the true one, so the boxes must find nothing better.
        let Some(formulas) = game.formulas() else { return best };
        for _ in 0..MOST_CORRECTIONS {
            let share = best.as_ref().map_or(-2.0 * game.scale() - epsilon, |best| best.payoffs.second());
            match boxes::can_both_gain(formulas, Payoffs([has, share - epsilon]), epsilon, self.budget) {
                Answer::No => return best,
                Answer::Yes(better) => best = Some(better),
                Answer::Unknown => break,
            }
        }
        self.doubt.set(self.doubt().or(Some(pair)));
        best
    }

    /// A block in which the doctors gain just ε, with some of the hospital's gain passed on to them. With
    /// transfers, all then gain alike.
    fn shared(&self, block: Hiring) -> Hiring {
        let (market, hospital, epsilon) = (self.market, block.hospital, self.market.precision.epsilon);
        let spare = (block.earns(market) - self.payoffs[hospital] - epsilon) / (block.couples.len() + 1) as f64;
        let with_more = |extra: f64| {
            let raised = |own: &Couple| {
                let demand = Demand::AtLeast(self.payoffs[market[own.pair].doctor()] + epsilon + extra);
                market
                    .best(own.pair, hospital, demand)
                    .map_or(own.clone(), |outcome| Couple { pair: own.pair, outcome })
            };
            Hiring { hospital, couples: block.couples.iter().map(raised).collect() }
        };
        // On a steep frontier, the doctors' extra costs the hospital more than they get.
        let mut tries = (0..f64::MANTISSA_DIGITS).map(|halvings| with_more(spare / f64::from(halvings).exp2()));
        tries.find(|hiring| self.tempts(hiring)).unwrap_or(block)
    }
}

/// The first of those with the greatest value. One of −∞ is past the quota.
fn first_best(valued: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    let possible = valued.filter(|candidate| candidate.1 > f64::NEG_INFINITY);
    possible.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|best| best.0)
}
