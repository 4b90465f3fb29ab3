//! Who has been given a seat for good.

use super::lists::{StrictLists, UNLISTED};
use crate::machine::{CoupleStanding, Promise, Standing};
use crate::market::{AgentId, Allocation, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct Seating {
    pub allocation: Allocation,
    /// For a doctor, 1 until she is seated or has left.
    free: Vec<usize>,
}

impl Seating {
    pub fn new(market: &PairMarket) -> Self {
        let free = market.agents.ids().map(|agent| market.agents[agent].quota).collect();
        Self { allocation: Allocation::empty(&market.agents), free }
    }

    /// A hospital's free seats, or 1 for a doctor who is still waiting.
    pub fn free(&self, agent: AgentId) -> usize {
        self.free[agent]
    }

    /// The best place on her list, from `from` on, of a hospital that has a seat and lists her.
    pub fn best_open(&self, lists: &StrictLists, doctor: AgentId, from: usize) -> Option<usize> {
        let list = lists.of(doctor);
        (from..list.len())
            .find(|&place| self.free[list[place].agent] > 0 && lists.place_there(doctor, place) != UNLISTED)
    }

    /// With no hospital, she leaves single.
    pub fn settle(&mut self, market: &PairMarket, doctor: AgentId, hospital: Option<AgentId>) {
        hospital.into_iter().chain([doctor]).for_each(|agent| self.free[agent] -= 1);
        self.allocation.join(market, doctor, hospital);
    }

    pub fn standing<'a>(&'a self, market: &'a PairMarket, promise: Promise) -> Standing<'a> {
        Standing::Couples(CoupleStanding { promise: Some(promise), ..CoupleStanding::new(market, &self.allocation) })
    }

    pub fn bytes(&self) -> usize {
        self.allocation.bytes() + size_of_val(&self.free[..])
    }
}
