//! One run that the debugger holds: the original, or a what-if.

use crate::diagnose::{Lesson, Prepared, Scan};
use crate::machine::Settings;
use crate::market::Proposers;
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::scenario::Scenario;

pub struct Branch {
    /// What was changed in the market to make it, oldest first.
    pub changes: Vec<String>,
    /// Who went out of turn, and when.
    pub forks: Vec<String>,
    /// How the original was run, if this is a what-if.
    original: Option<Manner>,
    pub scenario: Scenario,
    pub timeline: Timeline,
    /// Whether a look ahead for the run's length has been tried.
    pub is_scouted: bool,
    /// Follows the cursor, to find the step of each of the scenario's notes.
    pub lesson: Scan<Lesson>,
}

/// The choices that a run was started with, each as it turned out.
#[derive(Clone, Copy, PartialEq)]
pub struct Manner {
    algorithm: Option<&'static str>,
    proposers: Proposers,
    seed: Option<u64>,
}

impl Manner {
    pub fn of(run: &Run) -> Self {
        let Settings { proposers, seed, .. } = *run.settings();
        Self { algorithm: run.algorithm().map(|algorithm| algorithm.name), proposers, seed }
    }
}

impl Branch {
    pub fn original(Prepared { scenario, origin, lesson }: Prepared) -> Self {
        let (lesson, timeline) = (Scan::new(&origin, lesson), Timeline::new(origin));
        Self { changes: Vec::new(), forks: Vec::new(), original: None, scenario, timeline, is_scouted: false, lesson }
    }

    /// It has this one's changes and forks.
    pub fn variant(&self, prepared: Prepared) -> Self {
        let original = self.original.or(Some(Manner::of(self.timeline.run())));
        Self { changes: self.changes.clone(), forks: self.forks.clone(), original, ..Self::original(prepared) }
    }

    pub fn is_original(&self) -> bool {
        self.original.is_none()
    }

    /// Whether it differs from the original in nothing but its manner.
    pub fn has_original_market(&self) -> bool {
        self.changes.is_empty() && self.forks.is_empty()
    }

    pub fn label(&self) -> String {
        let (Some(then), now) = (self.original, Manner::of(self.timeline.run())) else { return "original".into() };
        let choices = [
            now.algorithm.filter(|_| now.algorithm != then.algorithm).map(String::from),
            (now.proposers != then.proposers).then(|| self.proposing(now.proposers)),
            (now.seed != then.seed).then(|| now.seed.map_or("no lottery".into(), |seed| format!("seed {seed}"))),
        ];
        let parts: Vec<String> =
            self.changes.iter().cloned().chain(choices.into_iter().flatten()).chain(self.forks.clone()).collect();
        if parts.is_empty() { "as the original".into() } else { parts.join(", ") }
    }

    /// `women propose`.
    pub fn proposing(&self, side: Proposers) -> String {
        format!("{} propose", self.scenario.market.agents().noun(side.role()).many)
    }
}
