//! A game in which the couple agrees on one of a list of options.

use super::frontier::{Frontier, Source};
use super::{Demand, Outcome, Payoffs, Play, Side};
use crate::number::Tolerance;

#[derive(Debug)]
pub struct Menu {
    pub options: Vec<(String, Payoffs)>,
    pub(super) frontier: Frontier,
}

impl Menu {
    pub fn new(options: Vec<(String, Payoffs)>) -> Self {
        let frontier = Frontier::of_points(options.iter().map(|option| option.1));
        Self { options, frontier }
    }

    pub(super) fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        let spot = self.frontier.best(side, demand, tolerance)?;
        let Source::Listed(option) = spot.piece.source else { return None };
        Some(Outcome { payoffs: spot.payoffs, play: Play::Pick(option) })
    }
}
