//! The search for a stable matching of singles and couples.

use std::sync::Arc;

use super::problem::{Examined, MarketProblem, Problem};
use crate::machine::{CoupleStanding, Standing, Subject};
use crate::market::{AgentId, Allocation, Places, RankedMarket};
use crate::order::Sorting;

#[derive(Clone, Debug, PartialEq)]
pub struct StableHouseholds {
    pub market: Arc<RankedMarket>,
    /// Where the algorithm stopped, until a stable one is found.
    pub allocation: Allocation,
    /// The couples first, since the singles then have little choice.
    pub(super) order: Arc<[AgentId]>,
}

/// Each doctor's hospital; `None` while she is undecided, `Some(None)` if she has none.
type Partial = Vec<Option<Option<AgentId>>>;

impl StableHouseholds {
    pub fn new(market: Arc<RankedMarket>, allocation: Allocation) -> Self {
        let mut order: Vec<AgentId> = market.applicants().collect();
        order.order_by_key(|&doctor| market.households.of(doctor).is_none());
        Self { market, allocation, order: order.into() }
    }

    /// Whether backtracking has no hope.
    pub fn is_large(&self) -> bool {
        self.market.agents.people() > 30
    }

    fn worth(&self, owner: AgentId, other: AgentId) -> Option<f64> {
        let pair = &self.market[self.market.pair_between(other, owner)?];
        Some(pair.game.ceiling()[pair.side_of(owner)])
    }

    /// Whether the hospital would take them, even if every undecided rival came.
    fn surely_takes(&self, partial: &Partial, hospital: AgentId, doctors: &[AgentId]) -> bool {
        let least = doctors.iter().try_fold(f64::MAX, |least, &doctor| Some(least.min(self.worth(hospital, doctor)?)));
        let pairs = self.market.pairs_of(hospital).iter().map(|&pair| &self.market[pair]);
        let rivals = pairs.filter(|pair| {
            Some(pair.game.ceiling().second()) >= least
                && !doctors.contains(&pair.doctor())
                && partial[pair.doctor()].is_none_or(|place| place == Some(hospital))
        });
        let room = self.market.agents[hospital].quota.checked_sub(doctors.len()).filter(|_| least.is_some());
        room.is_some_and(|room| rivals.take(room + 1).count() <= room)
    }

    /// Whether this doctor is decided, and she or her couple must block.
    fn surely_blocks(&self, partial: &Partial, doctor: AgentId) -> bool {
        let (market, Some(own)) = (&self.market, partial[doctor]) else { return false };
        let Some(household) = market.households.of(doctor) else {
            let now = own.and_then(|own| self.worth(doctor, own));
            let hospitals = market.pairs_of(doctor).iter().map(|&pair| market[pair].hospital());
            let mut better = hospitals.filter(|&other| self.worth(doctor, other) > now);
            return better.any(|other| self.surely_takes(partial, other, &[doctor]));
        };
        let now = household.members.map(|member| partial[member].flatten());
        household.options.iter().take_while(|&&option| option != now).any(|&option| {
            household.arrivals(option).all(|(hospital, doctors)| self.surely_takes(partial, hospital, doctors))
        })
    }

    fn examine(&mut self, partial: Partial) -> Examined<Self> {
        let market = &*self.market;
        let Some(&doctor) = self.order.iter().find(|&&doctor| partial[doctor].is_none()) else {
            market.agents.doctors().for_each(|doctor| self.allocation.join(market, doctor, partial[doctor].flatten()));
            return Examined::Stable;
        };
        let members = market.households.applying_with(doctor);
        let options: Vec<Places> = match market.households.of(doctor) {
            Some(household) => household.options.clone(),
            None => {
                market.pairs_by_worth(doctor).iter().map(|entry| [Some(market[entry.0].hospital()), None]).collect()
            }
        };
        let fits = |places: &Places| {
            members.iter().zip(places).filter_map(|(&member, place)| Some((member, (*place)?))).all(
                |(member, hospital)| {
                    let held = market
                        .pairs_of(hospital)
                        .iter()
                        .filter(|&&pair| partial[market[pair].doctor()] == Some(Some(hospital)));
                    market.pair_between(member, hospital).is_some()
                        && held.count() + usize::from(places[0] == places[1]) < market.agents[hospital].quota
                },
            )
        };
        let choices = options.into_iter().filter(fits).chain([[None; 2]]).collect();
        Examined::Open(partial, doctor, choices)
    }
}

impl Problem for StableHouseholds {
    type Node = Partial;
    type Choice = Places;

    const WANTS_ALL: bool = false;

    fn root(&mut self) -> Examined<Self> {
        self.examine(vec![None; self.market.agents.people()])
    }

    fn child(&mut self, parent: &Partial, doctor: AgentId, places: Places) -> Examined<Self> {
        let (market, mut partial) = (&*self.market, parent.clone());
        let members = market.households.applying_with(doctor);
        members.iter().zip(places).for_each(|(&member, place)| partial[member] = Some(place));
        // Only those who want the same hospitals can have gained a block.
        let hospitals = members.iter().flat_map(|&member| market.pairs_of(member)).map(|&pair| market[pair].hospital());
        let rivals = hospitals.flat_map(|hospital| market.pairs_of(hospital)).map(|&pair| market[pair].doctor());
        let mut affected: Vec<AgentId> = rivals.filter(|&rival| partial[rival].is_some()).collect();
        affected.sort_unstable();
        affected.dedup();
        match affected.into_iter().find(|&other| self.surely_blocks(&partial, other)) {
            Some(other) => Examined::DeadEnd(other),
            None => self.examine(partial),
        }
    }
}

impl MarketProblem for StableHouseholds {
    type Market = RankedMarket;

    fn subject(market: &RankedMarket, doctor: AgentId, places: Places) -> Subject {
        Subject::of_agents(market.households.applying_with(doctor).into_iter().chain(places.into_iter().flatten()))
    }

    fn standing(&self, _: bool) -> Standing<'_> {
        Standing::Couples(CoupleStanding::new(&self.market, &self.allocation))
    }

    fn has_answer(&self) -> bool {
        false
    }

    fn bytes(&self) -> [usize; 2] {
        [self.market.agents.people() * size_of::<Option<Option<AgentId>>>(), self.allocation.bytes()]
    }

    fn size(&self) -> usize {
        self.market.pairs.len()
    }
}
