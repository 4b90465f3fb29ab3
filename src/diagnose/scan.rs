//! Replays a run past an observer, a slice at a time, so that long questions can be interrupted.

use super::job::Pulse;
use crate::algorithms::AnyEvent;
use crate::run::Run;

pub trait Observer {
    /// `run` is the state that `event` led to.
    fn see(&mut self, run: &Run, event: &AnyEvent);

    /// The work of one [`Self::see`], in steps of deferred acceptance.
    fn cost(&self, _run: &Run) -> u64 {
        1
    }

    /// Whether more steps would tell it nothing.
    fn has_enough(&self) -> bool {
        false
    }
}

/// For a run that is only to be finished.
impl Observer for () {
    fn see(&mut self, _: &Run, _: &AnyEvent) {}

    fn cost(&self, _: &Run) -> u64 {
        0
    }
}

impl<A: Observer, B: Observer> Observer for (A, B) {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        self.0.see(run, event);
        self.1.see(run, event);
    }
}

/// In steps of deferred acceptance: well under a millisecond.
pub const WORK_BETWEEN_PULSES: u64 = 4096;

pub struct Scan<O> {
    pub run: Run,
    pub observer: O,
}

impl<O: Observer> Scan<O> {
    pub fn new(run: &Run, observer: O) -> Self {
        Self { run: run.clone(), observer }
    }

    pub fn has_reached(&self, step: u64) -> bool {
        self.run.steps() >= step || self.run.ending().is_some() || self.observer.has_enough()
    }

    /// Does about `work` toward step `until`, and says whether it has got there.
    pub fn advance(&mut self, until: u64, work: u64) -> bool {
        let (mut spent, mut last) = (0, None);
        while spent < work && !self.has_reached(until) {
            let Some(event) = self.run.step_over(&mut last) else { break };
            self.observer.see(&self.run, event);
            spent += self.run.step_cost() + self.observer.cost(&self.run);
        }
        self.has_reached(until)
    }

    /// Goes to step `until`, or returns false if it is told to stop first.
    pub async fn pursue(&mut self, until: u64, pulse: &Pulse) -> bool {
        self.pursue_within(until, u64::MAX, pulse).await
    }

    /// The same, but it gives up quietly after about this much work.
    pub async fn pursue_within(&mut self, until: u64, mut work: u64, pulse: &Pulse) -> bool {
        while pulse.beat(&self.run).await {
            work = work.saturating_sub(WORK_BETWEEN_PULSES.max(self.run.step_cost()));
            if work == 0 || self.advance(until, WORK_BETWEEN_PULSES) {
                return true;
            }
        }
        false
    }

    pub fn finished(mut self, until: u64) -> Self {
        while !self.advance(until, u64::MAX / 2) {}
        self
    }
}
