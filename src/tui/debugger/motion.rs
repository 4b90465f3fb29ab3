//! Moving along the timeline: single steps, long jumps, playback, and back through jumps.

use std::time::Duration;

use super::{Debugger, Done, SLICE};
use crate::algorithms::AnyEvent;
use crate::machine::EventRole;
use crate::run::Run;
use crate::run::timeline::{Arrival, Probe, Seek};
use crate::text::grouped;
use crate::tui::keymap::Way;
use crate::view::Stall;

/// Work spent, unasked, on finding the run's length, and the largest market it is spent on.
const SCOUT_WORK: u64 = 100_000;
const SCOUT_SIZE: usize = 2_000;

const STEPS_A_SECOND: [f64; 11] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 30.0, 120.0, 1200.0, 12000.0];
const FRAMES_A_SECOND: f64 = 30.0;

pub struct Playback {
    is_on: bool,
    speed: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self { is_on: false, speed: 2 }
    }
}

impl Playback {
    fn rate(&self) -> f64 {
        STEPS_A_SECOND[self.speed]
    }

    pub fn interval(&self) -> Option<Duration> {
        self.is_on.then(|| Duration::from_secs_f64(1.0 / self.rate().min(FRAMES_A_SECOND)))
    }

    pub fn label(&self) -> Option<String> {
        self.is_on.then(|| format!("▶ {}/s", self.rate()))
    }
}

/// A seek, with what to say when it finds its step and when it does not.
pub struct PendingSeek {
    pub seek: Seek,
    on_arrival: [&'static str; 2],
}

/// The steps that jumps left from, and those that going back has left.
#[derive(Default)]
pub struct Visits {
    behind: Vec<u64>,
    ahead: Vec<u64>,
}

/// Stops at the first step of a phase.
#[derive(Default)]
struct PhaseChange(Option<&'static str>);

impl Probe for PhaseChange {
    fn prime(&mut self, run: &Run) {
        self.0 = Some(run.phase());
    }

    fn is_hit(&mut self, _: &Run, event: &AnyEvent) -> bool {
        self.0.replace(event.phase()) != Some(event.phase())
    }
}

impl Debugger {
    /// Does a slice of the seek under way; false if there is none.
    pub(super) fn pursue(&mut self) -> bool {
        if self.pending.is_none()
            && !std::mem::replace(&mut self.branch.is_scouted, true)
            && self.run().market().size() <= SCOUT_SIZE
        {
            self.pending =
                Some(PendingSeek { seek: Seek::scout(&self.branch.timeline, SCOUT_WORK), on_arrival: [""; 2] });
        }
        let Some(pending) = &mut self.pending else { return false };
        if let Some(arrival) = self.branch.timeline.pursue(&mut pending.seek, SLICE) {
            let remark = pending.on_arrival[usize::from(arrival == Arrival::RanOut)];
            self.pending = None;
            self.playback.is_on &= self.run().ending().is_none();
            if !remark.is_empty() {
                self.say(remark);
            }
        }
        true
    }

    pub(super) fn is_seeking(&self) -> bool {
        !self.playback.is_on && self.pending.as_ref().is_some_and(|pending| !pending.seek.is_scouting())
    }

    pub(super) fn stop_seeking(&mut self) {
        let was_seeking = self.is_seeking();
        self.pending = None;
        self.branch.timeline.halt();
        if was_seeking {
            self.say(format!("Stopped at step {}.", grouped(self.run().steps())));
        }
    }

    fn begin(&mut self, seek: Seek, on_arrival: [&'static str; 2]) {
        self.playback.is_on = false;
        self.view.follow_again();
        self.pending = Some(PendingSeek { seek, on_arrival });
    }

    /// A move that going back does not retrace.
    pub(super) fn go_to(&mut self, step: u64) {
        self.begin(Seek::to(step), [""; 2]);
    }

    fn remember_place(&mut self) {
        let step = self.run().steps();
        self.visits.ahead.clear();
        self.visits.behind.extend((self.visits.behind.last() != Some(&step)).then_some(step));
    }

    pub fn jump_to(&mut self, step: u64) {
        self.remember_place();
        self.go_to(step);
    }

    pub(super) fn seek(&mut self, way: Way, probe: impl Probe + 'static, on_arrival: [&'static str; 2]) {
        self.remember_place();
        let seek = if way == Way::Forward { Seek::forward(probe) } else { Seek::backward(probe, self.run().steps()) };
        self.begin(seek, on_arrival);
    }

    /// Back to the latest hit, which may be this very step.
    pub(super) fn seek_latest(&mut self, probe: impl Probe + 'static, on_arrival: [&'static str; 2]) {
        self.remember_place();
        self.begin(Seek::backward(probe, self.run().steps() + 1), on_arrival);
    }

    pub(super) fn revisit(&mut self, way: Way) -> Done {
        let (now, Visits { behind, ahead }) = (self.run().steps(), &mut self.visits);
        let (from, to) = if way == Way::Back { (behind, ahead) } else { (ahead, behind) };
        let step = from.pop().ok_or("There is no jump to retrace that way.")?;
        to.push(now);
        self.go_to(step);
        Ok(())
    }

    pub(super) fn step(&mut self, way: Way) {
        if way == Way::Forward && self.run().ending().is_some() {
            self.say("This is the end of the run. Home goes back to the start, and o opens another scenario.");
        }
        self.go_to(self.run().steps().saturating_add_signed(way.sign() as i64));
    }

    pub(super) fn next_iteration(&mut self, way: Way) {
        self.seek(way, |event: &AnyEvent| event.kind().role.contains(EventRole::OPENS_ITERATION), [""; 2]);
    }

    pub(super) fn next_phase(&mut self, way: Way) {
        self.seek(way, PhaseChange::default(), [""; 2]);
    }

    pub(super) fn next_pass_of(&mut self, line: usize) {
        let phase = self.run().phase();
        self.seek(
            Way::Forward,
            move |event: &AnyEvent| (event.phase(), event.kind().line) == (phase, line),
            ["", "That line does not run again."],
        );
    }

    pub(super) fn edge(&mut self, way: Way) {
        self.jump_to(if way == Way::Forward { u64::MAX } else { 0 });
    }

    pub(super) fn live_war(&self) -> Option<Stall<AnyEvent>> {
        self.run().stage().stall(self.branch.timeline.recent().map(|record| (record.step, &record.event)))
    }

    pub(super) fn skip_war(&mut self) -> Done {
        let war = self.live_war().ok_or("No price war is going on here. d looks over the whole run.")?;
        self.seek(
            Way::Forward,
            war.is_ended_by,
            ["A doctor leaves the price war here.", "The run stops before the war does."],
        );
        Ok(())
    }

    pub(super) fn toggle_playback(&mut self) {
        if self.run().ending().is_some() {
            self.branch.timeline.go(Seek::to(0));
        }
        self.playback.is_on ^= true;
    }

    pub(super) fn change_speed(&mut self, way: Way) {
        self.playback.speed = self.playback.speed.saturating_add_signed(way.sign()).min(STEPS_A_SECOND.len() - 1);
        self.say(format!("Playback speed: {} a second.", self.playback.rate()));
    }

    pub fn tick(&mut self) {
        self.playback.is_on &= self.pending.is_some() || !self.ask();
        if self.pending.is_none() && self.playback.is_on {
            let steps = if self.quiz.is_some() { 1 } else { (self.playback.rate() / FRAMES_A_SECOND).ceil() as u64 };
            self.go_to(self.run().steps() + steps);
            self.playback.is_on = true;
        }
    }
}
