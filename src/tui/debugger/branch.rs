//! One run that the debugger holds: the original, or a what-if.

use crate::algorithm::{Run, Settings};
use crate::diagnose::{Lesson, Scan};
use crate::scenario::{LoadError, Scenario};
use crate::timeline::Timeline;

pub struct Branch {
    pub label: String,
    pub scenario: Scenario,
    pub timeline: Timeline,
    /// Whether a look ahead for the run's length has been tried.
    pub is_scouted: bool,
    /// Follows the cursor, to find the step of each of the scenario's notes.
    pub lesson: Scan<Lesson>,
}

impl Branch {
    pub fn new(scenario: Scenario, settings: Settings) -> Result<Self, LoadError> {
        let origin = Run::new(&scenario.market, settings).map_err(|cause| LoadError::unplaced(cause, None))?;
        let lesson = Scan::new(&origin, Lesson::of(&scenario, &origin)?);
        Ok(Self { label: "original".into(), scenario, timeline: Timeline::new(origin), is_scouted: false, lesson })
    }
}
