//! A walk down the lattice of stable matchings, from the doctors' best to the hospitals' best (Irving and
//! Leather, 1986). In a *rotation*, each of some hospitals loses its worst doctor to the next.
//!
//! **Invariant:** the matching is stable after every step.
//!
//! **Example:** ana is at north and ben at south, their first choices, while north prefers ben and south
//! ana. The one rotation swaps them. Both doctors lose, and both hospitals gain.

mod diagram;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::Rotations;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::view::NoFindings;

impl InList for Rotations {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        draws_lottery: true,
        ..Algorithm::new(
            "rotations",
            "every stable matching, from the doctors' best to the hospitals'",
            "TwoSided with only prefers lists, and no ties unless --seed breaks them",
            |market, settings| {
                let (market, lists) = ranked::without_ties(market, settings)?;
                Some(Self::new(&market, lists).on(&market))
            },
        )
        .also_called(&["lattice"])
    }];
}
