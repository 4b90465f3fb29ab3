//! Games given by two payoff matrices, played once or repeated.

use std::sync::OnceLock;

use super::bimatrix::Bimatrix;
use super::class::Class;
use super::frontier::{Frontier, Source, Spot};
use super::matrix::{Cell, Matrix};
use super::minimax::Punishment;
use super::outcome::{blend, mix_of_two};
use super::{Demand, Outcome, Payoffs, Play, Side, nash};
use crate::number::Tolerance;

#[derive(Debug)]
pub struct MatrixGame {
    payoffs: Bimatrix,
    /// Names of the rows and of the columns; empty where the scenario gives none.
    actions: [Vec<String>; 2],
    pub(super) class: Class,
    /// False when the couple may only play a Nash equilibrium.
    pub(super) commitment: bool,
    frontier: OnceLock<Frontier>,
    punishments: OnceLock<[Punishment; 2]>,
    equilibria: OnceLock<Vec<Outcome>>,
}

/// The linear program behind a game's plays.
#[derive(Clone, Copy)]
pub enum Program {
    /// It finds the value of a zero-sum game.
    Value,
    /// The same, once an affine map has made the game zero-sum.
    MappedValue,
    /// It finds shares of the rounds of a repeated game.
    Rounds,
}

impl std::ops::Deref for MatrixGame {
    type Target = Bimatrix;
    fn deref(&self) -> &Bimatrix {
        &self.payoffs
    }
}

impl MatrixGame {
    /// The two matrices must have one shape.
    pub fn new(matrices: [Matrix; 2], actions: [Vec<String>; 2], repeated: bool, commitment: bool) -> Self {
        let class = if repeated { Class::Repeated } else { classify(&matrices) };
        let (frontier, punishments, equilibria) = Default::default();
        Self { payoffs: Bimatrix { matrices }, actions, class, commitment, frontier, punishments, equilibria }
    }

    pub fn is_repeated(&self) -> bool {
        self.class == Class::Repeated
    }

    pub fn program(&self) -> Option<Program> {
        match self.class {
            Class::ZeroSum => Some(Program::Value),
            Class::StrictlyCompetitive => Some(Program::MappedValue),
            Class::Repeated => Some(Program::Rounds),
            _ => None,
        }
    }

    /// A row or column by its name, or else as `r1` or `c2`.
    pub fn action(&self, side: Side, index: usize) -> String {
        self.actions[side].get(index).cloned().unwrap_or_else(|| format!("{}{}", ["r", "c"][side], index + 1))
    }

    /// How low each side's partner can hold it. In a competitive game these are the value.
    pub(super) fn punishments(&self) -> &[Punishment; 2] {
        self.punishments.get_or_init(|| Side::BOTH.map(|side| Punishment::of(self, side)))
    }

    pub(super) fn punishment_levels(&self) -> Payoffs {
        Payoffs::from_fn(|side| self.punishments()[side].level)
    }

    /// The extreme Nash equilibria of the one-shot game; none if it is too large to enumerate.
    pub(super) fn equilibria(&self) -> &[Outcome] {
        self.equilibria
            .get_or_init(|| nash::extreme_equilibria(self).into_iter().map(|mixes| self.mixed(mixes)).collect())
    }

    pub fn mixed(&self, mixes: [Vec<f64>; 2]) -> Outcome {
        Outcome { payoffs: self.mixed_payoffs(&mixes), play: Play::mixed(mixes) }
    }

    pub fn weighted(&self, weights: Vec<f64>) -> Outcome {
        let weights = Matrix::new(self.shape()[1], weights);
        Outcome { payoffs: self.weighted_payoffs(&weights), play: Play::weighted(weights) }
    }

    /// The repeated play in which each side draws its action afresh in every round.
    pub fn drawn_each_round(&self, [rows, columns]: &[Vec<f64>; 2]) -> Outcome {
        self.weighted(self.cells().map(|[row, column]| rows[row] * columns[column]).collect())
    }

    pub(super) fn mixed_payoffs(&self, [rows, columns]: &[Vec<f64>; 2]) -> Payoffs {
        Payoffs::from_fn(|side| {
            let played = self.matrices[side].rows().zip(rows).filter(|(_, weight)| **weight != 0.0);
            played.map(|(row, weight)| dot(row, columns) * weight).sum()
        })
    }

    pub(super) fn weighted_payoffs(&self, weights: &Matrix) -> Payoffs {
        Payoffs::from_fn(|side| dot(self.matrices[side].entries(), weights.entries()))
    }

    pub(super) fn frontier(&self) -> &Frontier {
        self.frontier.get_or_init(|| match (self.class, self.commitment) {
            (Class::Repeated, true) => Frontier::of_hull(self),
            (Class::Repeated, false) => Frontier::of_hull(self).above(self.punishment_levels()),
            (_, false) => Frontier::of_points(self.equilibria().iter().map(|e| e.payoffs)),
            (class, true) if class.is_competitive() => Frontier::of_segment(self),
            (_, true) => Frontier::of_subgames(self),
        })
    }

    pub(super) fn best_outcome(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        Some(self.outcome_at(self.frontier().best(side, demand, tolerance)?))
    }

    pub(super) fn outcome_at(&self, spot: Spot<'_>) -> Outcome {
        let [rows, columns] = self.shape();
        let t = spot.source_position();
        let play = match spot.piece.source {
            Source::Listed(index) => self.equilibria()[index].play.clone(),
            Source::Alternation(cells) => {
                let cells = cells.map(|[row, column]| row * columns + column);
                Play::weighted(Matrix::new(columns, mix_of_two(rows * columns, cells, t)))
            }
            Source::Subgame { actions, from, to } => Play::mixed(
                Side::BOTH.map(|side| mix_of_two(self.shape()[side], actions[side], blend(from[side], to[side], t))),
            ),
        };
        Outcome { payoffs: spot.payoffs, play }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn classify([a, b]: &[Matrix; 2]) -> Class {
    let tolerance = Tolerance::rounding(a.scale().max(b.scale()));
    if a.cells().all(|cell| tolerance.same(a.at(cell), -b.at(cell))) {
        return Class::ZeroSum;
    }
    let [low, high] = a.extremes();
    let (rise, fall) = (a.at(high) - a.at(low), b.at(low) - b.at(high));
    let on_the_line = |cell| {
        let t = if rise > 0.0 { (a.at(cell) - a.at(low)) / rise } else { 0.0 };
        tolerance.same(b.at(cell), b.at(low) - fall * t)
    };
    if (rise == 0.0 || tolerance.exceeds(fall, 0.0)) && a.cells().all(on_the_line) {
        return Class::StrictlyCompetitive;
    }
    // A potential exists exactly when every rectangle of cells twists both matrices alike.
    let twist = |m: &Matrix, [i, j]: Cell| m.at([i, j]) - m.at([i, 0]) - m.at([0, j]) + m.at([0, 0]);
    match a.cells().all(|cell| tolerance.same(twist(a, cell), twist(b, cell))) {
        true => Class::Potential,
        false => Class::General,
    }
}
