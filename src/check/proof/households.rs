//! What no stable matching of singles and couples can be like.
//!
//! A single's options are her pairs, best first. A couple's are its list, under its first member's name.

use std::ops::Range;

use super::claims::{Case, Claim, Rules};
use crate::market::{AgentId, Household, PairId, PairMarket};

pub struct Applicants<'a> {
    market: &'a PairMarket,
    /// Each agent's pairs with their worth, best first.
    orders: Vec<Vec<(PairId, f64)>>,
    /// Each pair's place in its doctor's order, and in its hospital's.
    places: Vec<[usize; 2]>,
}

impl<'a> Applicants<'a> {
    pub fn of(market: &'a PairMarket) -> Self {
        let orders: Vec<_> = market.agents.ids().map(|agent| market.pairs_by_worth(agent)).collect();
        let mut places = vec![[0; 2]; market.pairs.len()];
        for agent in market.agents.ids() {
            for (place, &(pair, _)) in orders[agent].iter().enumerate() {
                places[pair][usize::from(market.agents.is_hospital(agent))] = place;
            }
        }
        Self { market, orders, places }
    }

    /// The places of the agent's order that are tied with this one.
    fn tie(&self, agent: AgentId, place: usize) -> Range<usize> {
        let (order, worth) = (&self.orders[agent], self.orders[agent][place].1);
        order.partition_point(|other| other.1 > worth)..order.partition_point(|other| other.1 >= worth)
    }

    /// Whether the case leaves the hospital no choice but to take them.
    fn takes(&self, case: &Case, hospital: AgentId, doctors: &[AgentId]) -> bool {
        let pairs = doctors.iter().map(|&doctor| self.market.pair_between(doctor, hospital));
        let Some(pairs) = pairs.collect::<Option<Vec<_>>>() else { return false };
        let rivals = pairs.iter().map(|&pair| self.tie(hospital, self.places[pair][1]).end).max().unwrap_or(0);
        let held = pairs.iter().filter(|&&pair| case.0.contains(&(Claim::Together(pair), true))).count();
        let quota = self.market.agents[hospital].quota;
        // Unless she is tied, a lone doctor's rivals are those above her.
        let above = if let [only] = pairs[..] { self.tie(hospital, self.places[only][1]).len() == 1 } else { false };
        let has_room = |&fact: &(Claim, bool)| match fact {
            (Claim::Fills { hospital: at, best, count }, false) => {
                at == hospital
                    && (best >= rivals && count + pairs.len() <= quota + held + 1
                        || above && best + 1 >= rivals && count <= quota)
            }
            _ => false,
        };
        rivals <= quota || held == pairs.len() || case.0.iter().any(has_room)
    }

    /// Whether she has no option left, or blocks with one of the last that she misses.
    fn single_fails(&self, case: &Case, doctor: AgentId) -> bool {
        let place_of = |claim| match claim {
            Claim::Together(pair) if self.market[pair].doctor() == doctor => Some(self.places[pair][0]),
            _ => None,
        };
        let order = &self.orders[doctor];
        let Some(best) = case.open_places(doctor, order.len(), place_of).next() else { return true };
        let missed = if best == order.len() { best } else { self.tie(doctor, best).start };
        let mut coveted = missed.checked_sub(1).map_or(0..0, |last| self.tie(doctor, last));
        coveted.any(|place| self.takes(case, self.market[order[place].0].hospital(), &[doctor]))
    }

    fn household_fails(&self, case: &Case, household: &Household) -> bool {
        let (market, leader) = (self.market, household.members[0]);
        let place_of =
            |claim| if let Claim::Holds(who, place) = claim { (who == leader).then_some(place) } else { None };
        let mut open = case.open_places(leader, household.options.len(), place_of).peekable();
        let coveted = open.peek().and_then(|best| best.checked_sub(1)).map(|last| household.options[last]);
        let is_possible = |place: usize| {
            let places = household.options.get(place).copied().unwrap_or_default();
            let is_listed = |(hospital, doctors): (AgentId, &[AgentId])| {
                doctors.iter().all(|&doctor| market.pair_between(doctor, hospital).is_some())
            };
            household.arrivals(places).all(is_listed)
                && case.0.iter().all(|&(claim, holds)| match claim {
                    Claim::Together(pair) if household.members.contains(&market[pair].doctor()) => {
                        (places[household.slot(market[pair].doctor())] == Some(market[pair].hospital())) == holds
                    }
                    _ => true,
                })
        };
        coveted.is_some_and(|places| {
            household.arrivals(places).all(|(hospital, doctors)| self.takes(case, hospital, doctors))
        }) || !open.any(is_possible)
    }

    fn fails(&self, case: &Case, agent: AgentId) -> bool {
        let place_of = |claim| match claim {
            Claim::Together(pair) if self.market[pair].hospital() == agent => Some(Some(self.places[pair][1])),
            _ => None,
        };
        match self.market.households.of(agent) {
            _ if self.market.agents.is_hospital(agent) => {
                case.miscounts(agent, self.market.agents[agent].quota, place_of)
            }
            Some(household) => self.household_fails(case, household),
            None => self.single_fails(case, agent),
        }
    }
}

impl Rules for Applicants<'_> {
    fn knows(&self, claim: Claim) -> bool {
        let (agents, households) = (&self.market.agents, &self.market.households);
        match claim {
            Claim::Together(pair) => pair.index() < self.places.len(),
            Claim::Among(doctor, _) => doctor.index() < agents.people() && households.leader(doctor) == doctor,
            Claim::Holds(doctor, place) => {
                households.of(doctor).is_some_and(|own| own.members[0] == doctor && place < own.options.len())
            }
            Claim::Fills { hospital, best, .. } => {
                agents.is_hospital(hospital)
                    && self.orders.get(hospital.index()).is_some_and(|order| best <= order.len())
            }
            _ => false,
        }
    }

    fn rules_out(&self, case: &Case) -> bool {
        case.0.iter().any(|&(claim, _)| match claim {
            Claim::Together(pair) => self.market[pair].agents.iter().any(|&agent| self.fails(case, agent)),
            Claim::Among(agent, _) | Claim::Holds(agent, _) | Claim::Fills { hospital: agent, .. } => {
                self.fails(case, agent)
            }
            _ => false,
        })
    }
}
