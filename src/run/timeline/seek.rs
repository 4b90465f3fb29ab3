//! Moves along the timeline, made a slice at a time so that they can be interrupted.

use super::checkpoints::stride;
use super::{Timeline, length_if_ended};
use crate::algorithms::AnyEvent;
use crate::run::phases::Run;

/// Picks out steps. Its answers must depend on the run alone, so that both directions agree.
pub trait Probe {
    /// Shows it the state before the first step it will be asked about.
    fn prime(&mut self, _run: &Run) {}

    /// Whether the step that led to `run` is one to stop at.
    fn is_hit(&mut self, run: &Run, event: &AnyEvent) -> bool;

    /// The work of one question, in steps of deferred acceptance.
    fn cost(&self, _run: &Run) -> u64 {
        0
    }
}

impl<F: FnMut(&AnyEvent) -> bool> Probe for F {
    fn is_hit(&mut self, _: &Run, event: &AnyEvent) -> bool {
        self(event)
    }
}

pub struct Seek(Goal);

enum Goal {
    To {
        target: u64,
        arrival: Arrival,
        has_left: bool,
    },
    Forward {
        probe: Box<dyn Probe>,
        is_primed: bool,
    },
    /// Scans the steps before `limit`, one stretch between checkpoints at a time.
    Backward {
        probe: Box<dyn Probe>,
        limit: u64,
        scan: Option<Box<Scan>>,
    },
    Scout {
        run: Box<Run>,
        work_left: u64,
    },
}

struct Scan {
    run: Run,
    from: u64,
    last_hit: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    /// At the step that was sought.
    Found,
    /// At an end of the run, having found no such step.
    RanOut,
}

impl Seek {
    pub fn to(step: u64) -> Self {
        Self(Goal::To { target: step, arrival: Arrival::Found, has_left: false })
    }

    pub fn forward(probe: impl Probe + 'static) -> Self {
        Self(Goal::Forward { probe: Box::new(probe), is_primed: false })
    }

    /// To the latest hit before step `limit`.
    pub fn backward(probe: impl Probe + 'static, limit: u64) -> Self {
        Self(Goal::Backward { probe: Box::new(probe), limit, scan: None })
    }

    /// Learns the length of a short run without moving the cursor.
    pub fn scout(timeline: &Timeline, work: u64) -> Self {
        Self(Goal::Scout { run: Box::new(timeline.run.clone()), work_left: work })
    }

    /// The step that the seek has got to.
    pub fn position(&self, timeline: &Timeline) -> u64 {
        match &self.0 {
            Goal::Backward { limit, .. } => *limit,
            _ => timeline.step(),
        }
    }
}

impl Timeline {
    /// Carries a seek on for about `work` cheap steps; `None` while it is still under way.
    pub fn pursue(&mut self, seek: &mut Seek, work: u64) -> Option<Arrival> {
        let mut spent = 0;
        while spent < work {
            spent += match &seek.0 {
                Goal::Backward { probe, scan: Some(scan), .. } => scan.run.step_cost() + probe.cost(&scan.run),
                Goal::Forward { probe, .. } => self.run.step_cost() + probe.cost(&self.run),
                Goal::Scout { run, .. } => run.step_cost(),
                _ => self.run.step_cost(),
            };
            match &mut seek.0 {
                Goal::To { target, arrival, has_left } => {
                    if !std::mem::replace(has_left, true) {
                        self.restore_before(*target);
                    }
                    if self.step() >= *target {
                        return Some(*arrival);
                    }
                    if !self.advance() {
                        return Some(Arrival::RanOut);
                    }
                    self.checkpoint_near(*target);
                }
                Goal::Forward { probe, is_primed } => {
                    if !std::mem::replace(is_primed, true) {
                        probe.prime(&self.run);
                    }
                    if !self.advance() {
                        return Some(Arrival::RanOut);
                    }
                    if self.event().is_some_and(|event| probe.is_hit(&self.run, event)) {
                        return Some(Arrival::Found);
                    }
                }
                Goal::Backward { probe, limit, scan } => {
                    if let Some((target, arrival)) = self.scan_back(probe.as_mut(), limit, scan) {
                        seek.0 = Goal::To { target, arrival, has_left: false };
                    }
                }
                Goal::Scout { run, work_left } => {
                    *work_left = work_left.saturating_sub(run.step_cost());
                    if self.length.is_some() || *work_left == 0 || run.step().is_none() {
                        self.length = self.length.or(length_if_ended(run));
                        return Some(Arrival::Found);
                    }
                    self.phase_ends.extend(run.is_between_phases().then(|| run.steps()));
                }
            }
        }
        None
    }

    /// Makes a whole seek at once.
    pub fn go(&mut self, mut seek: Seek) -> Arrival {
        loop {
            if let Some(arrival) = self.pursue(&mut seek, u64::MAX / 2) {
                return arrival;
            }
        }
    }

    /// Ends a seek early at a step whose event is known, as a restored checkpoint's is not.
    pub fn halt(&mut self) {
        if self.step() > 0 && self.event().is_none() {
            self.go(Seek::to(self.step()));
        }
    }

    /// Restores a checkpoint if that is the shorter way, or the only one.
    fn restore_before(&mut self, target: u64) {
        let target = target.min(self.furthest);
        // When it has to replay anyway it goes back further, so that the next steps back need not.
        let needed = self.recent_steps();
        let logged = |step: u64| self.log.get(step.max(1)).is_some();
        let is_logged = logged(target) && logged(target.saturating_sub(needed));
        let latest = if is_logged { target } else { target.saturating_sub(2 * needed) };
        let is_ahead = self.checkpoints.latest_by(latest).steps() > self.step();
        let has_no_log = self.step() > 0 && self.event().is_none();
        if target < self.step() || is_ahead || has_no_log {
            self.run = self.checkpoints.restore(latest);
        }
    }

    /// Saves states at shrinking distances from a revisited target, since the next move is
    /// likely to be another step back.
    #[inline]
    fn checkpoint_near(&mut self, target: u64) {
        let remaining = target - self.step();
        let is_power_of_four = remaining.is_power_of_two() && remaining.trailing_zeros().is_multiple_of(2);
        if is_power_of_four && target <= self.furthest {
            let stride = stride(&self.run);
            let behind = self.step() - self.checkpoints.latest_by(self.step()).steps();
            if 4 * remaining >= stride && behind >= stride {
                self.checkpoints.save(&self.run, self.furthest);
            }
        }
    }

    /// One step of a backward search. It ends with the step to go to.
    fn scan_back(
        &self,
        probe: &mut dyn Probe,
        limit: &mut u64,
        scan: &mut Option<Box<Scan>>,
    ) -> Option<(u64, Arrival)> {
        if *limit <= 1 {
            return Some((0, Arrival::RanOut));
        }
        let stretch = scan.get_or_insert_with(|| {
            let run = self.checkpoints.latest_by(*limit - 2).clone();
            probe.prime(&run);
            Box::new(Scan { from: run.steps(), run, last_hit: None })
        });
        let event = stretch.run.step();
        if event.as_ref().is_some_and(|event| probe.is_hit(&stretch.run, event)) {
            stretch.last_hit = Some(stretch.run.steps());
        }
        if event.is_some() && stretch.run.steps() + 1 < *limit {
            return None;
        }
        *limit = stretch.from + 1;
        scan.take()?.last_hit.map(|step| (step, Arrival::Found))
    }
}
