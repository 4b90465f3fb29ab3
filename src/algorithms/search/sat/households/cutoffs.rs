//! Looks for a *cutoff* on each hospital's list that clears the market, by Metropolis's random walk.
//!
//! Each applicant takes its best option whose members are all above the cutoffs. If then no hospital is over
//! its quota, and each that cuts anyone off is full, the matching is stable. The walk may pass through
//! overfull hospitals, so it leaves loops that trap repairs. Its failure proves nothing: no cutoff describes
//! a hospital that keeps one seat empty and refuses a couple who want two.

use rustc_hash::FxHashMap;

use crate::algorithms::ranked::{StrictLists, UNLISTED};
use crate::market::{AgentId, Allocation, PairMarket};
use crate::number::Dice;

/// A move that adds a fault is kept once in this many times.
const ODDS_AGAINST_WORSE: usize = 10;
/// Moves are cheap: this many names looked at cost as much as one list read by repairs.
const LOOKS_OF_A_READING: usize = 8;

/// A hospital, by its index among the hospitals, and a doctor's place on its list.
type Seat = Option<(u32, u32)>;

struct Applicant {
    leader: AgentId,
    /// Best first, and last of all nothing.
    options: Vec<[Seat; 2]>,
    choice: usize,
}

#[derive(Default)]
struct Hospital {
    quota: usize,
    /// For each place on its list that an option needs: the applicant, and the first such option.
    askers: Vec<Option<(u32, u32)>>,
    /// How many places of its list are admitted.
    cutoff: usize,
    held: usize,
    /// Doctors over its quota, or empty seats although it cuts someone off.
    faults: usize,
    is_queued: bool,
}

pub struct Cutoffs {
    applicants: Vec<Applicant>,
    hospitals: Vec<Hospital>,
    /// Every hospital with a fault, and some that have since lost theirs.
    faulty: Vec<usize>,
    faults: usize,
    looks: usize,
    dice: Dice,
}

fn options(market: &PairMarket, lists: &StrictLists, leader: AgentId) -> Vec<[Seat; 2]> {
    let seats = |doctor: AgentId| {
        lists.of(doctor).iter().enumerate().map(move |(entry, listed)| {
            let hospital = (listed.agent.index() - market.agents.people()) as u32;
            (listed.agent, (hospital, lists.place_there(doctor, entry)))
        })
    };
    let mut options: Vec<[Seat; 2]> = match market.households.of(leader) {
        None => seats(leader).map(|(_, seat)| [Some(seat), None]).collect(),
        Some(household) => {
            let seats = household.members.map(|member| seats(member).collect::<FxHashMap<_, _>>());
            let seat = |slot: usize, hospital| seats[slot].get(&hospital).copied().unwrap_or((0, UNLISTED));
            household.options.iter().map(|places| [0, 1].map(|slot| places[slot].map(|at| seat(slot, at)))).collect()
        }
    };
    options.retain(|option| option.iter().flatten().all(|&(_, place)| place != UNLISTED));
    options.push([None; 2]);
    options
}

impl Cutoffs {
    /// Begins with nobody cut off.
    pub fn new(market: &PairMarket, lists: &StrictLists) -> Self {
        let open = |hospital| {
            let (quota, cutoff) = (market.agents[hospital].quota, lists.of(hospital).len());
            Hospital { quota, askers: vec![None; cutoff], cutoff, ..Hospital::default() }
        };
        let hospitals = market.agents.hospitals().map(open).collect();
        let mut walk =
            Self { applicants: Vec::new(), hospitals, faulty: Vec::new(), faults: 0, looks: 0, dice: Dice::new(0) };
        for (applicant, leader) in market.applicants().enumerate() {
            let options = options(market, lists, leader);
            for (option, seats) in (0..).zip(&options) {
                for &(hospital, place) in seats.iter().flatten() {
                    walk.hospitals[hospital as usize].askers[place as usize].get_or_insert((applicant as u32, option));
                }
            }
            walk.applicants.push(Applicant { leader, choice: options.len() - 1, options });
            walk.choose(applicant, 0);
        }
        walk
    }

    pub fn stable(&self, market: &PairMarket) -> Option<Allocation> {
        (self.faults == 0).then(|| {
            let (mut allocation, hospitals) =
                (Allocation::empty(&market.agents), Vec::from_iter(market.agents.hospitals()));
            for Applicant { leader, options, choice } in &self.applicants {
                for (doctor, seat) in market.households.applying_with(*leader).into_iter().zip(options[*choice]) {
                    allocation.join(market, doctor, seat.map(|(hospital, _)| hospitals[hospital as usize]));
                }
            }
            allocation
        })
    }

    /// Tries a few moves, and returns their cost in lists read.
    pub fn step(&mut self) -> usize {
        while self.faults > 0 && self.looks < 64 * LOOKS_OF_A_READING {
            self.try_a_move();
        }
        1 + std::mem::take(&mut self.looks) / LOOKS_OF_A_READING
    }

    /// Half of the moves mend a fault. The others stir the rest of the market, which may be what holds it.
    fn try_a_move(&mut self) {
        let (hospital, admits) = match self.dice.index(4) {
            direction @ 0..2 => (self.dice.index(self.hospitals.len()), direction == 0),
            _ => {
                let hospital = self.any_faulty();
                (hospital, self.hospitals[hospital].held < self.hospitals[hospital].quota)
            }
        };
        let (faults, cutoff) = (self.faults, self.hospitals[hospital].cutoff);
        let moved = self.shift(hospital, admits);
        self.recount(hospital);
        if (faults..self.faults).any(|_| self.dice.index(ODDS_AGAINST_WORSE) > 0) {
            self.hospitals[hospital].cutoff = cutoff;
            moved.into_iter().for_each(|(applicant, choice)| self.choose(applicant, choice));
            self.recount(hospital);
        }
    }

    fn any_faulty(&mut self) -> usize {
        loop {
            let place = self.dice.index(self.faulty.len());
            let hospital = &mut self.hospitals[self.faulty[place]];
            if hospital.faults > 0 {
                return self.faulty[place];
            }
            hospital.is_queued = false;
            self.faulty.swap_remove(place);
        }
    }

    /// Moves a cutoff until an applicant moves, and gives that applicant with the choice that it had.
    fn shift(&mut self, hospital: usize, admits: bool) -> Option<(usize, usize)> {
        loop {
            self.looks += 1;
            let Hospital { askers, cutoff, .. } = &mut self.hospitals[hospital];
            let place = if admits { *cutoff } else { cutoff.checked_sub(1)? };
            let asker = *askers.get(place)?;
            *cutoff = place + usize::from(admits);
            let Some((applicant, first)) = asker.map(|(applicant, first)| (applicant as usize, first as usize)) else {
                continue;
            };
            let Applicant { options, choice: had, .. } = &self.applicants[applicant];
            let is_admitted = |&(at, place): &(u32, u32)| (place as usize) < self.hospitals[at as usize].cutoff;
            if first <= *had {
                let (had, from) = (*had, if admits { first } else { *had });
                let refused =
                    options[from..].iter().take_while(|seats| !seats.iter().flatten().all(is_admitted)).count();
                self.looks += refused;
                if from + refused != had {
                    self.choose(applicant, from + refused);
                    return Some((applicant, had));
                }
            }
        }
    }

    fn choose(&mut self, applicant: usize, choice: usize) {
        let Applicant { options, choice: had, .. } = &mut self.applicants[applicant];
        let (left, joined) = (options[std::mem::replace(had, choice)], options[choice]);
        left.iter().flatten().for_each(|seat| self.hospitals[seat.0 as usize].held -= 1);
        joined.iter().flatten().for_each(|seat| self.hospitals[seat.0 as usize].held += 1);
        left.iter().chain(&joined).flatten().for_each(|seat| self.recount(seat.0 as usize));
    }

    fn recount(&mut self, index: usize) {
        let hospital = &mut self.hospitals[index];
        let faults = match hospital.cutoff == hospital.askers.len() {
            true => hospital.held.saturating_sub(hospital.quota),
            false => hospital.held.abs_diff(hospital.quota),
        };
        self.faults = self.faults + faults - std::mem::replace(&mut hospital.faults, faults);
        if faults > 0 && !std::mem::replace(&mut hospital.is_queued, true) {
            self.faulty.push(index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Audit;
    use crate::scenario::document::{Document, ScenarioKind};
    use crate::scenario::generate::{Games, Recipe};
    use crate::testing;

    /// Whether the walk ends. If it does, the checker must agree.
    fn clears(document: &Document, steps: usize) -> bool {
        let scenario = testing::load(document);
        let market = &testing::ranked(&scenario);
        let mut walk = Cutoffs::new(market, &StrictLists::new(market, None));
        (0..steps).for_each(|_| _ = walk.step());
        walk.stable(market).inspect(|found| assert!(Audit::new(market, found).is_stable(), "{document}")).is_some()
    }

    #[test]
    fn cutoffs_that_clear_the_market_give_a_stable_matching() {
        let cleared = (0..1500).filter(|&seed| clears(&testing::with_couples(seed), 5)).count();
        assert!(cleared > 1200, "{cleared}");
    }

    #[test]
    fn it_clears_a_market_of_large_hospitals() {
        let recipe = testing::recipe(ScenarioKind::TwoSided, Games::Rankings, 2, 1);
        let (people, hospitals) = (1000, Some(100));
        let recipe = Recipe { people, hospitals, quota: 10, density: 0.1, correlation: 0.0, couples: 0.2, ..recipe };
        assert!(clears(&recipe.generate().unwrap(), 20_000));
    }
}
