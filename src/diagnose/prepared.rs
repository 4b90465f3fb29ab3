//! A scenario that is ready to run.

use super::Lesson;
use crate::machine::Settings;
use crate::run::{Misfit, Run};
use crate::scenario::{LoadError, Scenario};
use crate::text::key_of;

#[derive(Clone, Debug)]
pub struct Prepared {
    pub scenario: Scenario,
    /// The run before its first step.
    pub origin: Run,
    pub lesson: Lesson,
}

impl Prepared {
    /// Fails if the chosen algorithm does not fit, or a note's condition cannot be read.
    pub fn new(scenario: Scenario, settings: Settings) -> Result<Self, LoadError> {
        let origin = Run::new(&scenario.market, settings).map_err(|Misfit { asked, fitting }| {
            let asked = asked.map(key_of).unwrap_or_default();
            let fitting = fitting.into_iter().map(key_of).collect::<Vec<_>>().join(", ");
            LoadError::unplaced(
                format!("the algorithm \"{asked}\" cannot run this market; those that can: {fitting}"),
                None,
            )
        })?;
        Ok(Self { lesson: Lesson::of(&scenario, &origin)?, scenario, origin })
    }
}
