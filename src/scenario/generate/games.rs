//! A random game of each class.

use super::{Games, Generator};
use crate::scenario::document::{AgentEntry, Document, Entries, GameEntry, Grid, MatrixEntry, Number};

const MIXTURE: [Games; 8] = [
    Games::Fixed,
    Games::Menu,
    Games::Transfer,
    Games::Bounded,
    Games::ZeroSum,
    Games::StrictlyCompetitive,
    Games::Potential,
    Games::Repeated,
];

pub fn number(value: i64) -> Number {
    Number::Plain(value as f64)
}

impl Generator<'_> {
    pub(super) fn games(&mut self, document: &mut Document, agents: &mut [AgentEntry]) {
        // One side of a zero-sum game always loses, so being alone must be worse than that.
        if matches!(self.recipe.games, Games::ZeroSum | Games::Mixed) {
            agents.iter_mut().for_each(|agent| agent.irp = Some(number(-(self.recipe.range + 3) / 4)));
        }
        for [a, b] in self.pairs() {
            let class = if self.recipe.games == Games::Mixed {
                MIXTURE[self.dice.index(MIXTURE.len())]
            } else {
                self.recipe.games
            };
            let game = self.game(class, [self.qualities[b], self.qualities[a]]);
            document.games.0.push(((self.names[a].clone(), self.names[b].clone()), game));
        }
    }

    /// `partners` is the quality of each side's partner.
    fn game(&mut self, class: Games, partners: [i64; 2]) -> GameEntry {
        let (size, range) = (usize::from(self.recipe.actions), self.recipe.range);
        let worths = |this: &mut Self| (number(this.worth(partners[0])), number(this.worth(partners[1])));
        match class {
            Games::Fixed => {
                let (first, second) = worths(self);
                GameEntry::Fixed(first, second)
            }
            Games::Menu => {
                GameEntry::Menu(Entries((1..=size).map(|option| (format!("o{option}").into(), worths(self))).collect()))
            }
            Games::Transfer if !self.recipe.no_commitment => GameEntry::Transfer {
                base: (number(0), number(self.worth((partners[0] + partners[1]) / 2))),
                price: None,
            },
            Games::Transfer | Games::Bounded => {
                let lowest = self.dice.between(0, range / 4);
                GameEntry::Transfer {
                    base: worths(self),
                    price: Some(Box::new((number(lowest), number(lowest + self.dice.between(0, range / 2))))),
                }
            }
            _ => {
                let [a, other] =
                    partners.map(|quality| (0..size * size).map(|_| self.worth(quality)).collect::<Vec<i64>>());
                let mut extra = || (0..size).map(|_| self.dice.between(0, range / 2)).collect::<Vec<i64>>();
                let (by_row, by_column) = (extra(), extra());
                let (slope, top) = (self.dice.between(1, 3), self.worth(partners[1]) / 2);
                let grid = |entry: &dyn Fn(usize, usize) -> i64| -> Grid {
                    (0..size).map(|i| (0..size).map(|j| number(entry(i, j))).collect()).collect()
                };
                let at = |i: usize, j: usize| a[i * size + j];
                let (a, b) = match class {
                    Games::ZeroSum => (grid(&|i, j| at(i, j) - (range + 1) / 2), None),
                    Games::StrictlyCompetitive => {
                        (grid(&at), Some(grid(&|i, j| top + slope * (range * 3 / 4 - at(i, j)))))
                    }
                    // Each side gets a shared score, plus something that only the other controls.
                    Games::Potential => {
                        (grid(&|i, j| at(i, j) / 2 + by_column[j]), Some(grid(&|i, j| at(i, j) / 2 + by_row[i])))
                    }
                    _ => (grid(&at), Some(grid(&|i, j| other[i * size + j]))),
                };
                GameEntry::Matrix(Box::new(MatrixEntry {
                    a,
                    b,
                    repeated: class == Games::Repeated,
                    ..MatrixEntry::default()
                }))
            }
        }
    }
}
