//! One run that the debugger holds: the original, or a what-if.

use crate::diagnose::{Lesson, Prepared, Scan};
use crate::run::timeline::Timeline;
use crate::scenario::Scenario;

pub struct Branch {
    /// What was changed to make it, oldest first. The original has none.
    changes: Vec<String>,
    pub scenario: Scenario,
    pub timeline: Timeline,
    /// Whether a look ahead for the run's length has been tried.
    pub is_scouted: bool,
    /// Follows the cursor, to find the step of each of the scenario's notes.
    pub lesson: Scan<Lesson>,
}

impl Branch {
    pub fn original(Prepared { scenario, origin, lesson }: Prepared) -> Self {
        let lesson = Scan::new(&origin, lesson);
        Self { changes: Vec::new(), scenario, timeline: Timeline::new(origin), is_scouted: false, lesson }
    }

    pub fn variant(&self, change: String, prepared: Prepared) -> Self {
        Self { changes: [self.changes.clone(), vec![change]].concat(), ..Self::original(prepared) }
    }

    pub fn is_original(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn label(&self) -> String {
        if self.is_original() { "original".into() } else { self.changes.join(", ") }
    }
}
