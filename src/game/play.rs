//! What a couple does in its game.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::actions::Actions;
use super::matrix::{Cell, Matrix};
use crate::number::Tolerance;

/// Only its game can read it, with `Game::payoffs` and `Game::deal`.
#[derive(Clone, Debug, PartialEq)]
pub struct Play(pub(super) Choice);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Choice {
    Fixed,
    Pick(usize),
    Price(f64),
    Mixed(Arc<[Vec<f64>; 2]>),
    Weights(Arc<Matrix>),
    Actions(Arc<Actions>),
}

impl Play {
    /// The play of a couple that has nothing to choose.
    pub fn fixed() -> Self {
        Self(Choice::Fixed)
    }

    pub fn pick(option: usize) -> Self {
        Self(Choice::Pick(option))
    }

    pub fn price(price: f64) -> Self {
        Self(Choice::Price(price))
    }

    /// A probability for each row, and for each column.
    pub(super) fn mixed(mixes: [Vec<f64>; 2]) -> Self {
        Self(Choice::Mixed(Arc::new(mixes)))
    }

    /// The share of a repeated game's rounds spent in each cell.
    pub(super) fn weighted(weights: Matrix) -> Self {
        Self(Choice::Weights(Arc::new(weights)))
    }

    pub(super) fn of_actions(actions: Actions) -> Self {
        Self(Choice::Actions(Arc::new(actions)))
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.0, Choice::Fixed)
    }

    pub(super) fn mixes(&self) -> Option<&[Vec<f64>; 2]> {
        if let Choice::Mixed(mixes) = &self.0 { Some(mixes) } else { None }
    }

    pub(super) fn weights(&self) -> Option<&Matrix> {
        if let Choice::Weights(weights) = &self.0 { Some(weights) } else { None }
    }

    /// The value of each action, in a game of formulas.
    pub fn actions(&self) -> Option<&Actions> {
        if let Choice::Actions(actions) = &self.0 { Some(actions) } else { None }
    }

    /// Whether the two have the same mixes or the same actions, to within rounding.
    pub(super) fn is_the_same_as(&self, other: &Self) -> bool {
        let are_same = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| Tolerance::SHARES.same(a, b));
        match (&self.0, &other.0) {
            (Choice::Mixed(a), Choice::Mixed(b)) => are_same(&a[0], &b[0]) && are_same(&a[1], &b[1]),
            (Choice::Actions(a), Choice::Actions(b)) => are_same(&**a, &**b),
            _ => false,
        }
    }

    /// How often it lands in a cell of its game's matrix.
    pub fn share_of(&self, [row, column]: Cell) -> f64 {
        match &self.0 {
            Choice::Mixed(mixes) => mixes[0][row] * mixes[1][column],
            Choice::Weights(weights) => weights.at([row, column]),
            Choice::Fixed | Choice::Pick(_) | Choice::Price(_) | Choice::Actions(_) => 0.0,
        }
    }

    /// Hashes, to within rounding, whatever the couple's next deviation depends on besides its payoffs.
    pub fn fingerprint(&self, hasher: &mut impl Hasher) {
        match &self.0 {
            Choice::Mixed(mixes) => {
                mixes.iter().flatten().for_each(|&weight| Tolerance::SHARES.bucket(weight).hash(hasher));
            }
            // To about seven digits, since an action may be of any size.
            Choice::Actions(actions) => actions.map(|action| (action as f32).to_bits()).hash(hasher),
            Choice::Fixed | Choice::Pick(_) | Choice::Price(_) | Choice::Weights(_) => {}
        }
    }
}
