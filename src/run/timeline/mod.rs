//! A run that can be moved through in both directions.
//!
//! It runs lazily, and rewinds by restoring a checkpoint and replaying. Nothing here knows which
//! machine is running.

mod checkpoints;
mod history;
mod log;
mod seek;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use checkpoints::Checkpoints;
pub use history::History;
use log::Log;
pub use log::Record;
pub use seek::{Arrival, Probe, Seek};

use super::phases::Run;
use crate::algorithms::AnyEvent;
use crate::view::Stall;

const CHECKPOINT_BUDGET: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub steps: u64,
    pub iterations: u64,
}

pub struct Timeline {
    run: Run,
    checkpoints: Checkpoints,
    log: Log,
    /// An event that the log has dropped, for the next step to write over.
    spare: Option<AnyEvent>,
    history: History,
    furthest: u64,
    /// The last step of each phase that another is known to follow.
    phase_ends: BTreeSet<u64>,
    length: Option<Length>,
}

impl Timeline {
    /// `run` must not have been stepped.
    pub fn new(run: Run) -> Self {
        Self::with_budget(run, CHECKPOINT_BUDGET)
    }

    fn with_budget(run: Run, bytes: usize) -> Self {
        let mut timeline = Self {
            checkpoints: Checkpoints::new(&run, bytes),
            log: Log::default(),
            spare: None,
            history: History::new(&run),
            furthest: 0,
            phase_ends: BTreeSet::new(),
            length: None,
            run,
        };
        timeline.length = length_if_ended(&timeline.run);
        timeline
    }

    /// The state at the cursor.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// The state before the first step.
    pub fn origin(&self) -> &Run {
        self.checkpoints.latest_by(0)
    }

    pub fn step(&self) -> u64 {
        self.run.steps()
    }

    /// The event that led to the cursor.
    pub fn event(&self) -> Option<&AnyEvent> {
        self.log.get(self.step()).map(|record| &record.event)
    }

    /// The latest steps up to the cursor, oldest first.
    pub fn recent(&self) -> impl DoubleEndedIterator<Item = &Record> + ExactSizeIterator {
        let logged = self.log.up_to(self.step());
        let older = logged.len().saturating_sub(self.recent_steps() as usize);
        logged.skip(older)
    }

    /// A crawl that the latest steps show to be going on.
    pub fn stall(&self) -> Option<Stall<AnyEvent>> {
        self.run.stage().stall(self.recent().map(|record| (record.step, &record.event)))
    }

    /// How many steps [`Self::recent`] covers: fewer where replaying them costs more.
    fn recent_steps(&self) -> u64 {
        (1200 / self.origin().step_cost()).max(100)
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn phase_ends(&self) -> &BTreeSet<u64> {
        &self.phase_ends
    }

    /// Known once the end has been seen.
    pub fn length(&self) -> Option<Length> {
        self.length
    }

    /// The last step known to exist.
    pub fn horizon(&self) -> u64 {
        self.length.map_or(self.furthest, |length| length.steps)
    }

    /// Moves one step forward; false at the end.
    fn advance(&mut self) -> bool {
        let has_stepped = self.run.step_over(&mut self.spare).is_some();
        let Some(event) = self.spare.take_if(|_| has_stepped) else { return false };
        self.spare = self.log.record(Record { step: self.step(), event }).map(|dropped| dropped.event);
        if self.step() > self.furthest {
            self.furthest = self.step();
            self.history.sample(&self.run);
            if self.run.is_between_phases() {
                self.phase_ends.insert(self.furthest);
            }
            self.length = self.length.or(length_if_ended(&self.run));
        }
        self.checkpoints.passing(&self.run, self.furthest);
        true
    }
}

fn length_if_ended(run: &Run) -> Option<Length> {
    run.ending().map(|_| Length { steps: run.steps(), iterations: run.iterations() })
}
