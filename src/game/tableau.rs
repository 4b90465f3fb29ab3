//! A best-response polytope, walked by pivoting in exact integers.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_ratio::RBig;
use rustc_hash::FxHashSet;

use super::Side;
use super::bimatrix::Bimatrix;
use crate::number::{Recovery, approximate};

/// The polytope {z ≥ 0 : Mz ≤ 1}, where z is the strategy of one side, and M holds its
/// partner's payoffs shifted to be positive. Variables are z, then one slack for each row of M.
#[derive(Clone)]
pub struct Tableau {
    actions: usize,
    /// One row for each constraint, then the objective Σz. The last column is the right side.
    rows: Vec<Vec<IBig>>,
    basis: Vec<usize>,
    determinant: IBig,
}

pub struct Vertex {
    pub strategy: Vec<f64>,
    /// Bit sets: own actions left unplayed, and partner's actions that are best replies.
    pub unplayed: u64,
    pub best_replies: u64,
}

impl Tableau {
    pub fn of_strategies(game: &Bimatrix, side: Side) -> Self {
        let (actions, replies) = (game.shape()[side], game.shape()[side.other()]);
        let matrix = &game.matrices[side.other()];
        let recovery = Recovery::of(matrix.entries().iter().copied(), matrix.scale());
        let exact = |entry: f64| recovery.given(entry);
        let shift = RBig::ONE - exact(matrix.at(matrix.extremes()[0]));
        let constraint = |reply: usize| {
            let entry = |action| exact(matrix.at(side.arrange(action, reply))) + &shift;
            let entries: Vec<RBig> = (0..actions).map(entry).collect();
            let mut multiple = RBig::ONE;
            for entry in &entries {
                multiple *= RBig::from((entry * &multiple).denominator().clone());
            }
            let whole = |entry: &RBig| (entry * &multiple).numerator().clone();
            let slacks = (0..replies).map(|slack| IBig::from(slack == reply));
            entries.iter().map(whole).chain(slacks).chain([whole(&RBig::ONE)]).collect()
        };
        let objective = (0..=actions + replies).map(|column| -IBig::from(column < actions));
        Self {
            actions,
            rows: (0..replies).map(constraint).chain([objective.collect()]).collect(),
            basis: (actions..actions + replies).collect(),
            determinant: IBig::ONE,
        }
    }

    fn variables(&self) -> usize {
        self.actions + self.basis.len()
    }

    /// The row that leaves when `entering` joins the basis. Breaking ties lexicographically
    /// keeps the walk from cycling, and still reaches every vertex of a degenerate polytope.
    fn leaving_row(&self, entering: usize) -> Option<usize> {
        let compare = |&a: &usize, &b: &usize| {
            let (a, b) = (&self.rows[a], &self.rows[b]);
            let columns = [self.variables()].into_iter().chain(self.actions..self.variables());
            let mut orders = columns.map(|c| (&a[c] * &b[entering]).cmp(&(&b[c] * &a[entering])));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        (0..self.basis.len()).filter(|&row| self.rows[row][entering] > IBig::ZERO).min_by(compare)
    }

    fn pivot(&mut self, row: usize, entering: usize) {
        let pivot_row = std::mem::take(&mut self.rows[row]);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = other[entering].clone();
            for (entry, pivot_entry) in other.iter_mut().zip(&pivot_row) {
                *entry = (&*entry * &pivot_row[entering] - &factor * pivot_entry) / &self.determinant;
            }
        }
        self.determinant = pivot_row[entering].clone();
        self.rows[row] = pivot_row;
        self.basis[row] = entering;
    }

    /// The current point scaled to sum to 1, unless it is the origin.
    fn strategy(&self) -> Option<Vec<f64>> {
        let total = RBig::from(self.rows.last()?[self.variables()].clone());
        if total.is_zero() {
            return None;
        }
        let mut strategy = vec![0.0; self.actions];
        for (row, &variable) in self.rows.iter().zip(&self.basis) {
            if variable < self.actions {
                strategy[variable] = approximate(&(RBig::from(row[self.variables()].clone()) / &total));
            }
        }
        Some(strategy)
    }

    /// The strategy that holds the partner's best reply lowest: the simplex method on Σz.
    pub fn minimax(mut self) -> Option<Vec<f64>> {
        loop {
            let objective = self.rows.last()?;
            let entering = (0..self.variables()).min_by_key(|&column| &objective[column])?;
            if objective[entering] >= IBig::ZERO {
                return self.strategy();
            }
            self.pivot(self.leaving_row(entering)?, entering);
        }
    }

    /// Every vertex but the origin. There must be at most 64 variables.
    pub fn vertices(self) -> Vec<Vertex> {
        let (actions, variables) = (self.actions, self.variables());
        let bits = |count: usize| u64::MAX >> (64 - count);
        let mut vertices = Vec::new();
        let mut points = FxHashSet::default();
        let origin = bits(variables) & !bits(actions);
        let mut bases = FxHashSet::from_iter([origin]);
        let mut pending = std::collections::VecDeque::from([(origin, self)]);
        while let Some((basis, tableau)) = pending.pop_front() {
            let rows = tableau.rows.iter().zip(&tableau.basis);
            let positive = rows.filter(|(row, _)| !row[variables].is_zero());
            let zeros = positive.fold(bits(variables), |zeros, (_, variable)| zeros & !(1 << variable));
            if points.insert(zeros)
                && let Some(strategy) = tableau.strategy()
            {
                let (unplayed, best_replies) = (zeros & bits(actions), zeros >> actions);
                vertices.push(Vertex { strategy, unplayed, best_replies });
            }
            for entering in (0..variables).filter(|variable| basis & (1 << variable) == 0) {
                let Some(row) = tableau.leaving_row(entering) else { continue };
                let next_basis = basis ^ (1 << entering) ^ (1 << tableau.basis[row]);
                if bases.insert(next_basis) {
                    let mut next = tableau.clone();
                    next.pivot(row, entering);
                    pending.push_back((next_basis, next));
                }
            }
        }
        vertices
    }
}
