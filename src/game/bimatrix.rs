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

    /// Whether the plainest methods are quick enough for it.
    pub(super) fn is_small(&self) -> bool {
        self.shape().iter().sum::<usize>() <= 24
    }

    pub fn cell(&self, cell: Cell) -> Payoffs {
        Payoffs::from_fn(|side| self.matrices[side].at(cell))
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        self.matrices[0].cells()
    }

    /// The size of the entry that is furthest from 0.
    pub(super) fn largest_entry(&self) -> f64 {
        self.matrices[0].scale().max(self.matrices[1].scale())
    }

    /// The payoffs of each action of `side` against the partner's strategy.
    pub fn replies(&self, side: Side, partner_mix: &[f64]) -> Vec<Payoffs> {
        let mut replies = vec![Payoffs::default(); self.shape()[side]];
        for (other, &weight) in partner_mix.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            for (action, reply) in replies.iter_mut().enumerate() {
                let cell = self.cell(side.arrange(action, other));
                *reply = Payoffs::from_fn(|earner| reply[earner] + weight * cell[earner]);
            }
        }
        replies
    }
}
