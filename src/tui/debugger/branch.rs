//! One run that the debugger holds: the original, or a what-if.

use crate::diagnose::{Lesson, Prepared, Remedy, Scan};
use crate::machine::Settings;
use crate::market::Bond;
use crate::market::Proposers;
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::scenario::Scenario;

#[derive(Clone, PartialEq)]
pub enum Change {
    /// As they follow `:whatif`.
    Words(Vec<String>),
    Shrunk,
}

pub struct Branch {
    /// What was changed in the market to make it, oldest first.
    pub changes: Vec<Change>,
    /// Whether it has changes that no file holds.
    pub is_unsaved: bool,
    /// Whether it still has the market from before the file was edited.
    pub is_stale: bool,
    /// The first remedy of its latest diagnosis.
    pub remedy: Option<Remedy>,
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
        Self {
            changes: Vec::new(),
            is_unsaved: false,
            is_stale: false,
            remedy: None,
            forks: Vec::new(),
            original: None,
            scenario,
            timeline,
            is_scouted: false,
            lesson,
        }
    }

    /// It has this one's changes and forks.
    pub fn variant(&self, prepared: Prepared) -> Self {
        let original = self.original.or(Some(Manner::of(self.timeline.run())));
        Self {
            changes: self.changes.clone(),
            is_stale: self.is_stale,
            forks: self.forks.clone(),
            original,
            ..Self::original(prepared)
        }
    }

    pub fn is_original(&self) -> bool {
        self.original.is_none()
    }

    pub fn can_follow_the_file(&self) -> bool {
        !self.is_stale && !self.changes.contains(&Change::Shrunk)
    }

    pub fn label(&self) -> String {
        let (Some(then), now) = (self.original, Manner::of(self.timeline.run())) else { return "original".into() };
        let choices = [
            now.algorithm.filter(|_| now.algorithm != then.algorithm).map(String::from),
            (now.proposers != then.proposers).then(|| self.proposing(now.proposers)),
            (now.seed != then.seed).then(|| now.seed.map_or("no lottery".into(), |seed| format!("seed {seed}"))),
        ];
        let told = |change: &Change| if let Change::Words(words) = change { words.join(" ") } else { "shrunk".into() };
        let parts: Vec<String> = self
            .changes
            .iter()
            .map(told)
            .chain(choices.into_iter().flatten())
            .chain(self.forks.clone())
            .chain(self.is_stale.then(|| "before the edit".into()))
            .collect();
        if parts.is_empty() { "as the original".into() } else { parts.join(", ") }
    }

    /// `women propose`.
    pub fn proposing(&self, side: Proposers) -> String {
        let market = &self.scenario.market;
        match (side, market.bond()) {
            (Proposers::Hospitals, Some(Bond::Supervisors)) => "supervisors propose".into(),
            _ => format!("{} propose", market.agents().noun(side.role()).many),
        }
    }
}
