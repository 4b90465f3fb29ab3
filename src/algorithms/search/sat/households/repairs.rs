//! Lets singles and couples improve in a random order. The loop that traps one order seldom traps them all,
//! so this finds most stable matchings far sooner than clauses would. Its failure proves nothing.

use std::sync::Arc;

use crate::algorithms::ranked::{HeldSeats, StrictLists};
use crate::market::{AgentId, Allocation, PairMarket};
use crate::number::Dice;

pub struct Repairs {
    seats: HeldSeats,
    /// Those who may improve: the unplaced, who go first, and then the rest.
    queues: [Vec<AgentId>; 2],
    is_queued: Vec<bool>,
    dice: Dice,
}

impl Repairs {
    pub fn new(market: &PairMarket, lists: Arc<StrictLists>) -> Self {
        let (queues, is_queued) = ([market.applicants().collect(), Vec::new()], vec![true; market.agents.people()]);
        Self { seats: HeldSeats::new(market, lists), queues, is_queued, dice: Dice::new(0) }
    }

    pub fn stable(&self) -> Option<&Allocation> {
        self.queues.iter().all(Vec::is_empty).then_some(&self.seats.allocation)
    }

    fn enqueue(&mut self, market: &PairMarket, applicant: AgentId) {
        if !std::mem::replace(&mut self.is_queued[applicant], true) {
            self.queues[usize::from(self.seats.places(market, applicant) != [None; 2])].push(applicant);
        }
    }

    /// Gives one applicant a turn, and returns how many lists that read.
    pub fn step(&mut self, market: &PairMarket) -> usize {
        let Some(queue) = self.queues.iter_mut().find(|queue| !queue.is_empty()) else { return 1 };
        let applicant = queue.swap_remove(self.dice.index(queue.len()));
        self.is_queued[applicant] = false;
        let Some((_, to)) = self.seats.improvement(market, applicant) else { return 1 };
        let mut left = self.seats.places(market, applicant).to_vec();
        for [doctor, _] in self.seats.seat(market, applicant, to) {
            for member in market.households.applying_with(doctor) {
                left.push(self.seats.allocation.second_of(member));
                self.seats.put(market, member, None);
            }
            self.enqueue(market, market.households.leader(doctor));
        }
        let (lists, mut read) = (self.seats.lists.clone(), 1);
        for listed in left.into_iter().flatten().flat_map(|hospital| lists.of(hospital)) {
            let other = market.households.leader(listed.agent);
            read += 1;
            if !self.is_queued[other] && self.seats.improvement(market, other).is_some() {
                self.enqueue(market, other);
            }
        }
        read
    }
}
