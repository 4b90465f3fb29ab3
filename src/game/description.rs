//! What a game says of itself and its plays, as data for panes, sentences, JSON and CSV.
//!
//! Whoever renders one of these enums matches every variant, so that a new one cannot be skipped.

use super::actions::{Action, Actions, FormulaGame};
use super::matrix::{Cell, Matrix};
use super::matrix_game::MatrixGame;
use super::rounds::Rounds;
use super::{Payoffs, Side, Transfer};

/// What the couple chooses among.
#[derive(Clone, Copy)]
pub enum Form<'a> {
    Nothing(Payoffs),
    Prices(Transfer),
    Options(&'a [(String, Payoffs)]),
    Cells(&'a MatrixGame),
    Formulas(&'a FormulaGame),
}

/// What the couple has chosen.
#[derive(Clone, Copy)]
pub enum Deal<'a> {
    Nothing,
    /// The second agent pays it to the first. `base` is their payoffs before that.
    Price {
        price: f64,
        base: Payoffs,
    },
    Pick(&'a str),
    Mixes([Mix<'a>; 2]),
    Cycle(Cycle<'a>),
    /// The game's actions, and the value of each.
    Actions(&'a [Action], &'a Actions),
}

impl<'a> Deal<'a> {
    /// The name that the scenario gives to the whole of it, if any.
    pub fn name(self) -> Option<&'a str> {
        if let Self::Pick(name) = self { Some(name) } else { None }
    }
}

/// One side's mixed strategy.
#[derive(Clone, Copy)]
pub struct Mix<'a> {
    game: &'a MatrixGame,
    side: Side,
    /// The probability of each action.
    pub chances: &'a [f64],
}

impl<'a> Mix<'a> {
    pub(super) fn both(game: &'a MatrixGame, mixes: &'a [Vec<f64>; 2]) -> [Self; 2] {
        Side::BOTH.map(|side| Self { game, side, chances: &mixes[side] })
    }

    pub fn action(self, index: usize) -> String {
        self.game.action(self.side, index)
    }
}

/// A play of a repeated game.
#[derive(Clone, Copy)]
pub struct Cycle<'a> {
    pub(super) game: &'a MatrixGame,
    /// The share of the rounds spent in each cell.
    pub weights: &'a Matrix,
}

impl Cycle<'_> {
    pub fn rounds(self) -> Rounds {
        Rounds::of(self.game, self.weights)
    }

    pub fn actions(self, cell: Cell) -> [String; 2] {
        Side::BOTH.map(|side| self.game.action(side, cell[side]))
    }
}

pub struct Equilibrium<'a> {
    pub payoffs: Payoffs,
    pub mixes: [Mix<'a>; 2],
}

/// How low each side's partner can hold it. The figures take linear programs, which are solved on first use.
#[derive(Clone, Copy)]
pub struct Guarantees<'a> {
    game: &'a MatrixGame,
    pub meaning: Meaning,
}

/// What a game's guarantees are to its couple.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// The value of a competitive game.
    Value,
    /// The punishments that hold a repeated game's couple to its cycle.
    Threats,
    /// No more than bounds.
    Bounds,
}

impl<'a> Guarantees<'a> {
    pub fn of(game: &'a MatrixGame) -> Self {
        let meaning = match () {
            () if game.is_repeated() => Meaning::Threats,
            () if game.class.is_competitive() => Meaning::Value,
            () => Meaning::Bounds,
        };
        Self { game, meaning }
    }

    pub fn levels(self) -> Payoffs {
        self.game.punishment_levels()
    }

    /// The partner's strategy that holds `side` to its level.
    pub fn against(self, side: Side) -> Mix<'a> {
        Mix { game: self.game, side: side.other(), chances: &self.game.punishments()[side].strategy }
    }
}

/// The shape of a frontier.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Separate points.
    Points(Corners),
    /// A row of straight pieces.
    Segments(Corners),
    /// A line of slope −1, which may be endless.
    Diagonal(Transfer),
    /// Pieces that may be curved.
    Curved,
}

/// Where a frontier's corners come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Corners {
    /// They are numbers of the scenario.
    Given,
    /// They may be a hair off the fractions that they stand for.
    Computed,
}

/// The payoffs that a game can reach, for drawing under its frontier.
pub enum Reach {
    FrontierAlone,
    Points(Vec<Payoffs>),
    /// Convex polygons, which may overlap.
    Areas(Vec<Vec<Payoffs>>),
}
