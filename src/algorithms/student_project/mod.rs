//! Student–project allocation (Abraham, Irving and Manlove, 2007). A supervisor has one list and one quota
//! over several hospitals, each of which has a quota too. A hospital under nobody is its own supervisor.
//!
//! When doctors propose, a hospital that goes over its quota drops its worst, and so does a supervisor. When
//! supervisors propose, one with room offers the best doctor who would come her favourite of its free seats.
//!
//! **Invariant:** a doctor is dropped only from a hospital that no stable matching gives her, and she leaves
//! one only for a better. So the end is stable, and the best for the side that proposes.
//!
//! **Example:** ito has one place, over p1 and p2, and prefers ben. ana takes p1. ben takes p2, which has
//! a seat but puts ito over, so ito drops ana. She asks p2, where ben is better, and is left out.

mod event;
mod loads;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::StudentProject;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::market::Bond;
use crate::view::NoFindings;

impl InList for StudentProject {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        lets_hospitals_propose: true,
        heeds: Some(Bond::Supervisors),
        ..ranked::algorithm("student-project", "proposals under a quota for each supervisor", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            Some(Self::new(&market, lists, settings).on(&market))
        })
    }];
}
