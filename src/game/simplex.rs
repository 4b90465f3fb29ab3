//! The simplex method on a whole game at once, in floating point.
//!
//! microlp is built for sparse programs and promises seven digits. A dense game whose entries differ
//! widely in size needs more, and the exact tableau takes minutes on one.

use super::Side;
use super::bimatrix::Bimatrix;
use crate::number::Dice;

/// Pivots allowed for each row and column. About three are usual.
const PIVOTS: usize = 50;

/// Maximises Σz subject to Mz ≤ 1. Scaled to sum to 1, z holds the earner down and its dual defends it.
struct Program {
    /// A row for each variable in the basis and then the objective; a column for each one outside it
    /// and then the right side.
    cells: Vec<Vec<f64>>,
    /// What each row and column stands for: an action of the earner (a slack) or of its partner.
    basic: Vec<(Side, usize)>,
    outside: Vec<(Side, usize)>,
}

/// Optimal strategies in the zero-sum game over the earner's payoffs, the earner's first. They may
/// be wrong, and must be checked.
pub(super) fn saddle_point(game: &Bimatrix, earner: Side) -> Option<[Vec<f64>; 2]> {
    let [own, theirs] = [earner, earner.other()].map(|side| game.shape()[side]);
    let payoff = |action: usize, reply: usize| game.matrices[earner].at(earner.arrange(action, reply));
    // The value lies between what pure strategies assure, so these set the units, and no outlier does.
    let low = (0..own)
        .map(|action| (0..theirs).map(|reply| payoff(action, reply)).fold(f64::MAX, f64::min))
        .fold(f64::MIN, f64::max);
    let high = (0..theirs)
        .map(|reply| (0..own).map(|action| payoff(action, reply)).fold(f64::MIN, f64::max))
        .fold(f64::MAX, f64::min);
    let unit = if high > low { high - low } else { game.largest_entry().max(f64::MIN_POSITIVE) };
    let entry = |action, reply| 1.0 + (payoff(action, reply) - low) / unit;

    // Uneven right sides keep a game with ties from going round in circles.
    let mut dice = Dice::new(0);
    let row = |action| (0..theirs).map(|reply| entry(action, reply)).chain([1.0 + 1e-11 * dice.fraction()]).collect();
    let mut program = Program {
        cells: (0..own).map(row).chain([[vec![-1.0; theirs], vec![0.0]].concat()]).collect(),
        basic: (0..own).map(|action| (earner, action)).collect(),
        outside: (0..theirs).map(|reply| (earner.other(), reply)).collect(),
    };
    for _ in 0..PIVOTS * (own + theirs) {
        let Some(column) = program.entering() else { break };
        program.pivot(program.leaving(column)?, column);
    }

    // Each pass solves again for what rounding has left unmet, with the inverse that the cells hold.
    let played = |labels: &[(Side, usize)], side: Side| -> Vec<(usize, usize)> {
        labels.iter().enumerate().filter(|(_, label)| label.0 == side).map(|(place, label)| (place, label.1)).collect()
    };
    let (actions, replies) = (played(&program.outside, earner), played(&program.basic, earner.other()));
    let (mut defence, mut attack) = (vec![0.0; own], vec![0.0; theirs]);
    for _ in 0..4 {
        let unmet_by_action: Vec<f64> = actions
            .iter()
            .map(|&(_, action)| 1.0 - (0..theirs).map(|reply| entry(action, reply) * attack[reply]).sum::<f64>())
            .collect();
        let before = defence.clone();
        for &(row, reply) in &replies {
            let unmet = 1.0 - (0..own).map(|action| entry(action, reply) * before[action]).sum::<f64>();
            for (&(column, action), unmet_there) in actions.iter().zip(&unmet_by_action) {
                attack[reply] += program.cells[row][column] * unmet_there;
                defence[action] += program.cells[row][column] * unmet;
            }
        }
    }
    Some([defence, attack])
}

impl Program {
    /// The column along whose edge the objective climbs most steeply.
    fn entering(&self) -> Option<usize> {
        let mut lengths = vec![1.0; self.outside.len()];
        self.cells.iter().for_each(|row| lengths.iter_mut().zip(row).for_each(|(length, cell)| *length += cell * cell));
        let objective = self.cells.last()?;
        let climb = |&column: &usize| objective[column] * objective[column] / lengths[column];
        (0..self.outside.len())
            .filter(|&column| objective[column] < -1e-14)
            .max_by(|a, b| climb(a).total_cmp(&climb(b)))
    }

    fn leaving(&self, column: usize) -> Option<usize> {
        let room = |&row: &usize| self.cells[row][self.outside.len()].max(0.0) / self.cells[row][column];
        (0..self.basic.len()).filter(|&row| self.cells[row][column] > 1e-11).min_by(|a, b| room(a).total_cmp(&room(b)))
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_row = std::mem::take(&mut self.cells[row]);
        let pivot = std::mem::replace(&mut pivot_row[column], 1.0);
        pivot_row.iter_mut().for_each(|cell| *cell /= pivot);
        for other in self.cells.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&pivot_row).for_each(|(cell, above)| *cell -= factor * above);
        }
        self.cells[row] = pivot_row;
        std::mem::swap(&mut self.basic[row], &mut self.outside[column]);
    }
}
