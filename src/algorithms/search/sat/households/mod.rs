//! Singles and couples as clauses: who is where, how full each hospital is, and that nobody blocks.
//! A large market is first given to two random walks, which find most stable matchings far sooner.

mod cutoffs;
mod repairs;
mod walks;

use walks::Walks;

use super::{Encodable, Encoding, Formula};
use crate::algorithms::search::households::StableHouseholds;
use crate::check::proof::{Claim, Literal};
use crate::market::{AgentId, Allocation, Household, PairId, PairMarket};

/// More clauses than this would fill the memory.
const MOST_LITERALS: usize = 35_000_000;

struct HouseholdClauses {
    problem: StableHouseholds,
    walks: Option<Walks>,
    together: Vec<Literal>,
    /// For each hospital, each length of the head of its ranking and each count: it holds that many of those.
    fills: Vec<Vec<Vec<Literal>>>,
    /// For each pair: how many its hospital ranks as high as its doctor, or higher, and whether any is tied with her.
    rivals: Vec<(usize, bool)>,
}

/// For each place in an order, where its tie ends.
fn tie_ends(order: &[(PairId, f64)]) -> impl Iterator<Item = usize> {
    order.iter().map(|own| order.partition_point(|other| other.1 >= own.1))
}

impl HouseholdClauses {
    fn count_seats(&mut self, formula: &mut Formula, market: &PairMarket, hospital: AgentId) {
        let (order, quota) = (market.pairs_by_worth(hospital), market.agents[hospital].quota);
        let mut fills = vec![formula.count_none(hospital, quota.min(order.len()))];
        for (place, (&(pair, _), end)) in order.iter().zip(tie_ends(&order)).enumerate() {
            fills.push(formula.count_another(hospital, place + 1, &fills[place], self.together[pair], quota));
            self.rivals[pair] = (end, end > place + 1 || place > 0 && order[place - 1].1 == order[place].1);
        }
        self.fills[hospital] = fills;
    }

    /// Clauses that all hold just if the hospital would not take the doctors of these pairs.
    fn refusal(&self, market: &PairMarket, hospital: AgentId, pairs: &[PairId]) -> Vec<Vec<Literal>> {
        let (quota, rivals) =
            (market.agents[hospital].quota, pairs.iter().map(|&pair| self.rivals[pair].0).max().unwrap_or(0));
        let holds = |count: usize| self.fills[hospital][rivals][count];
        match *pairs {
            _ if rivals <= quota => vec![Vec::new()],
            _ if quota < pairs.len() => Vec::new(),
            [only] if !self.rivals[only].1 => vec![vec![self.fills[hospital][rivals - 1][quota]]],
            // One whom it holds is in the count, but is not her own rival.
            [only] => vec![vec![holds(quota)], vec![!self.together[only]]],
            _ => {
                let with_one_held = pairs.iter().map(|&pair| vec![!self.together[pair], holds(quota)]);
                with_one_held.chain([vec![holds(quota - 1)]]).collect()
            }
        }
    }

    fn seat_single(&self, formula: &mut Formula, market: &PairMarket, doctor: AgentId) {
        let order = market.pairs_by_worth(doctor);
        let among = formula.at_most_one(doctor, &Vec::from_iter(order.iter().map(|entry| self.together[entry.0])));
        for (&(pair, _), end) in order.iter().zip(tie_ends(&order)) {
            let refusal = self.refusal(market, market[pair].hospital(), &[pair]);
            refusal.into_iter().take(1).for_each(|clause| formula.require(clause.into_iter().chain([among[end]])));
        }
    }

    fn seat_household(&self, formula: &mut Formula, market: &PairMarket, household: &Household) {
        let leader = household.members[0];
        let holds: Vec<Literal> =
            (0..household.options.len()).map(|place| formula.claim(Claim::Holds(leader, place))).collect();
        let (among, mut reasons) = (formula.at_most_one(leader, &holds), std::collections::BTreeMap::new());
        reasons.extend(
            household.members.iter().flat_map(|&member| market.pairs_of(member)).map(|&pair| (pair, Vec::new())),
        );
        for (place, &places) in household.options.iter().enumerate() {
            let with_pairs = |(hospital, doctors): (AgentId, &[AgentId])| {
                Some((
                    hospital,
                    doctors.iter().map(|&doctor| market.pair_between(doctor, hospital)).collect::<Option<Vec<_>>>()?,
                ))
            };
            let Some(arrivals) = household.arrivals(places).map(with_pairs).collect::<Option<Vec<_>>>() else {
                formula.require([!holds[place]]);
                continue;
            };
            let mut clauses = vec![vec![among[place + 1]]];
            for (hospital, pairs) in arrivals {
                for &pair in &pairs {
                    formula.require([!holds[place], self.together[pair]]);
                    reasons.entry(pair).or_default().push(holds[place]);
                }
                let refusal = self.refusal(market, hospital, &pairs);
                clauses = clauses
                    .iter()
                    .flat_map(|clause| refusal.iter().map(move |more| [&clause[..], more].concat()))
                    .collect();
            }
            clauses.into_iter().for_each(|clause| formula.require(clause));
        }
        for (pair, options) in reasons {
            formula.require(options.into_iter().chain([!self.together[pair]]));
        }
    }
}

impl Encodable for StableHouseholds {
    fn encoding(&self) -> Box<dyn Encoding<Self>> {
        let (fills, rivals) = (vec![Vec::new(); self.market.agents.len()], vec![(0, false); self.market.pairs.len()]);
        let walks = self.is_large().then(|| Walks::new(&self.market));
        Box::new(HouseholdClauses { problem: self.clone(), walks, together: Vec::new(), fills, rivals })
    }

    /// A large market begins with none.
    fn literals(&self) -> usize {
        if self.is_large() { 0 } else { literals(&self.market) }
    }
}

fn literals(market: &PairMarket) -> usize {
    let of_hospital = |hospital| {
        let applicants = market.pairs_of(hospital).len();
        applicants * (2 + applicants.min(market.agents[hospital].quota))
    };
    10 * market.agents.hospitals().map(of_hospital).sum::<usize>()
}

impl Encoding<StableHouseholds> for HouseholdClauses {
    fn begin(&mut self, formula: &mut Formula) {
        let market = self.problem.market.clone();
        if self.walks.is_some() {
            return;
        }
        self.together = market.pair_ids().map(|pair| formula.claim(Claim::Together(pair))).collect();
        market.agents.hospitals().for_each(|hospital| self.count_seats(formula, &market, hospital));
        for doctor in market.applicants() {
            match market.households.of(doctor) {
                Some(household) => self.seat_household(formula, &market, household),
                None => self.seat_single(formula, &market, doctor),
            }
        }
    }

    fn read(&mut self, formula: &mut Formula) -> Option<StableHouseholds> {
        let market = self.problem.market.clone();
        let Some(walks) = &mut self.walks else {
            let mut allocation = Allocation::empty(&market.agents);
            for pair in market.pair_ids().filter(|&pair| formula.holds(self.together[pair])) {
                allocation.join(&market, market[pair].doctor(), Some(market[pair].hospital()));
            }
            return Some(StableHouseholds { allocation, ..self.problem.clone() });
        };
        if let Some(allocation) = walks.go_on(formula, &market) {
            return Some(StableHouseholds { allocation, ..self.problem.clone() });
        }
        if walks.have_had_their_turn(&market) && literals(&market) <= MOST_LITERALS {
            self.walks = None;
            self.begin(formula);
        }
        None
    }
}
