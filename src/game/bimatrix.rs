//! The payoffs of a matrix game, apart from anything worked out about them.

use super::matrix::{Cell, Matrix};
use super::outcome::{Payoffs, Side};

#[derive(Debug)]
pub struct Bimatrix {
    /// Each side's payoffs, both indexed by row and column.
    pub matrices: [Matrix; 2],
}

impl Bimatrix {
    /// How many actions each side has.
    pub fn shape(&self) -> [usize; 2] {
        self.matrices[0].shape()
    }

    pub fn cell(&self, cell: Cell) -> Payoffs {
        Payoffs::from_fn(|side| self.matrices[side].at(cell))
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        self.matrices[0].cells()
    }

    pub(super) fn scale(&self) -> f64 {
        self.matrices[0].scale().max(self.matrices[1].scale())
    }
    /// The payoffs of each action of `side` against the partner's strategy.
    pub fn replies(&self, side: Side, partner_mix: &[f64]) -> Vec<Payoffs> {
        let payoff = |earner: Side, action: usize| {
            let entry = |other| self.matrices[earner].at(side.arrange(action, other));
            partner_mix.iter().enumerate().map(|(other, weight)| weight * entry(other)).sum()
        };
        (0..self.shape()[side]).map(|action| Payoffs::from_fn(|who| payoff(who, action))).collect()
    }
}
