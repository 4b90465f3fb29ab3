//! Polynomials of the second degree, in variables numbered from 1.
//!
//! These loops are the inside of every search. They are written with `while`, since a test build inlines
//! no iterator.

use super::interval::ROUNDING;
use super::region::MOST_ACTIONS;

/// With the constant 1 taken as variable 0, each term is a product of two variables.
#[derive(Clone, Copy, Debug)]
pub struct Quadratic {
    terms: [f64; place(0, MOST_ACTIONS + 1)],
    /// No later variable is in it.
    pub variables: usize,
}

/// Where the term in variables `i ≤ j` is kept. Those of the earlier variables come first.
const fn place(i: usize, j: usize) -> usize {
    j * (j + 1) / 2 + i
}

impl Quadratic {
    pub fn of(constant: f64) -> Self {
        let mut terms = [0.0; _];
        terms[0] = constant;
        Self { terms, variables: 0 }
    }

    /// Variable 0 adds nothing to the constant.
    pub fn line(constant: f64, slope: f64, variable: usize) -> Self {
        let mut terms = [0.0; _];
        terms[place(0, variable)] = slope;
        terms[0] = constant;
        Self { terms, variables: variable }
    }

    pub fn constant(&self) -> f64 {
        self.terms[0]
    }

    pub fn slope(&self, variable: usize) -> f64 {
        self.terms[place(0, variable)]
    }

    /// The second derivative in two variables.
    pub fn bend(&self, i: usize, j: usize) -> f64 {
        if i == j { 2.0 * self.terms[place(i, i)] } else { self.terms[place(i.min(j), i.max(j))] }
    }

    pub fn shift(&mut self, by: f64) {
        self.terms[0] += by;
    }

    /// `own` times this, plus `theirs` times the other.
    pub fn mixed(&self, own: f64, other: &Self, theirs: f64) -> Self {
        let variables = if self.variables > other.variables { self.variables } else { other.variables };
        let (mut terms, mut at, end) = ([0.0; _], 0, place(0, variables + 1));
        while at < end {
            terms[at] = own * self.terms[at] + theirs * other.terms[at];
            at += 1;
        }
        Self { terms, variables }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.mixed(factor, self, 0.0)
    }

    /// Without its terms of the third and fourth degree.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = self.mixed(other.terms[0], other, self.terms[0]);
        product.terms[0] /= 2.0;
        let mut j = 1;
        while j <= product.variables {
            let (row, mut i) = (place(0, j), 1);
            while i < j {
                let column = place(0, i);
                product.terms[row + i] += self.terms[column] * other.terms[row] + self.terms[row] * other.terms[column];
                i += 1;
            }
            product.terms[row + j] += self.terms[row] * other.terms[row];
            j += 1;
        }
        product
    }

    /// The sizes of its terms of the first degree, added up, and of those of the second.
    pub fn sizes(&self) -> [f64; 2] {
        let (mut first, mut second, mut j, mut at) = (0.0, 0.0, 1, 1);
        while j <= self.variables {
            first += self.terms[at].abs();
            let end = at + j;
            while at < end {
                at += 1;
                second += self.terms[at].abs();
            }
            (j, at) = (j + 1, at + 1);
        }
        [first, second]
    }

    /// A bound on `sign` times it, while each variable is between −1 and 1. Since xy ≤ (x² + y²)/2, the
    /// variables can be taken one at a time.
    pub fn most(&self, sign: f64) -> f64 {
        let (mut crossed, mut most, mut j) = ([0.0; MOST_ACTIONS + 1], sign * self.terms[0], self.variables);
        while j > 0 {
            let (row, mut i) = (place(0, j), 1);
            while i < j {
                let half = self.terms[row + i].abs() / 2.0;
                crossed[i] += half;
                crossed[j] += half;
                i += 1;
            }
            let (slope, square) = (self.terms[row].abs(), sign * self.terms[row + j] + crossed[j]);
            most += if slope < -2.0 * square { slope * slope / (-4.0 * square) } else { slope + square };
            j -= 1;
        }
        most
    }

    /// A closer bound than [`Self::most`], for more work. It takes out each variable whose best value is plain:
    /// an end of its range if it only ever helps or harms, and otherwise the top of its parabola.
    pub fn peak(&self) -> f64 {
        let (mut rest, plain) = (*self, self.most(1.0));
        let (mut variable, mut margin) = (1, 0.0);
        while variable <= self.variables {
            let (slope, square, mut across, mut reach) =
                (rest.slope(variable), rest.bend(variable, variable) / 2.0, Self::of(0.0), 0.0);
            for other in 1..=self.variables {
                let cross = if other == variable { 0.0 } else { rest.bend(variable, other) };
                (across.terms[place(0, other)], reach) = (cross, reach + cross.abs());
            }
            (across.terms[0], across.variables) = (slope, self.variables);
            let taken = match slope.abs() >= 2.0 * square.abs() + reach {
                _ if reach == 0.0 => None,
                true => Some(across.mixed(slope.signum(), &Self::of(square), 1.0)),
                // A top far outside the range would be a loose bound, and a large one.
                false if slope.abs() + reach <= -8.0 * square => Some(across.times(&across).scaled(-0.25 / square)),
                false => None,
            };
            let Some(taken) = taken else {
                variable += 1;
                continue;
            };
            (0..=self.variables).for_each(|other| rest.terms[place(other.min(variable), other.max(variable))] = 0.0);
            rest = rest.mixed(1.0, &taken, 1.0);
            (variable, margin) =
                (1, margin + 32.0 * ROUNDING * (slope.abs() + reach + square.abs() + rest.constant().abs()));
        }
        if margin > 0.0 { plain.min(rest.most(1.0) + margin) } else { plain }
    }
}
