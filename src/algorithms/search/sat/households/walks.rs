//! Two seeded random walks towards a stable matching of singles and couples.

use std::sync::Arc;

use super::cutoffs::Cutoffs;
use super::repairs::Repairs;
use crate::algorithms::ranked::StrictLists;
use crate::algorithms::search::sat::Formula;
use crate::market::{Allocation, PairMarket, RankedMarket};

/// Before the clauses, each walk may read this many lists for each doctor, and no more than the second in all.
const WALK_READINGS: [usize; 2] = [3_000, 10_000_000];

/// Each finds matchings that the other misses, so they take turns.
pub struct Walks {
    repairs: Repairs,
    cutoffs: Cutoffs,
    /// How many lists each has read.
    read: [usize; 2],
}

impl Walks {
    pub fn new(market: &RankedMarket) -> Self {
        let lists = Arc::new(StrictLists::new(market, None));
        Self { cutoffs: Cutoffs::new(market, &lists), repairs: Repairs::new(market, lists), read: [0; 2] }
    }

    /// Goes on until one is stable, or the solver's step is spent.
    pub fn go_on(&mut self, formula: &mut Formula, market: &PairMarket) -> Option<Allocation> {
        loop {
            let stable = self.repairs.stable().cloned().or_else(|| self.cutoffs.stable(market));
            if stable.is_some() || formula.is_spent() {
                return stable;
            }
            let is_behind = self.read[1] < self.read[0];
            let read = if is_behind { self.cutoffs.step() } else { self.repairs.step(market) };
            self.read[usize::from(is_behind)] += read;
            formula.spend(read);
        }
    }

    pub fn have_had_their_turn(&self, market: &PairMarket) -> bool {
        self.read[0] >= (WALK_READINGS[0] * market.agents.people()).min(WALK_READINGS[1])
    }
}
