//! A scenario that is ready to run.

use super::Lesson;
use crate::algorithms::Algorithm;
use crate::machine::Settings;
use crate::run::Run;
use crate::scenario::{LoadError, Scenario};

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
        let origin = Run::new(&scenario.market, settings.clone()).ok_or_else(|| {
            let fitting = Algorithm::all().filter(|algorithm| (algorithm.start)(&scenario.market, &settings).is_some());
            let (asked, fitting) = (
                settings.algorithm.unwrap_or_default(),
                fitting.map(|algorithm| algorithm.name).collect::<Vec<_>>().join(", "),
            );
            LoadError::unplaced(
                format!("the algorithm \"{asked}\" cannot run this market; those that can: {fitting}"),
                None,
            )
        })?;
        Ok(Self { lesson: Lesson::of(&scenario, &origin)?, scenario, origin })
    }
}
