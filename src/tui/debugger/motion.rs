//! Moving along the timeline: single steps, long jumps and playback.

use std::time::Duration;

use super::Debugger;
use crate::algorithm::{Event, Run};
use crate::text::grouped;
use crate::timeline::{Probe, Timeline, Trip};
use crate::tui::keymap::Way;

/// Work done between looks at the clock and the keyboard.
const SLICE: u64 = 512;
/// Work spent, unasked, on finding the run's length, and the largest market it is spent on.
const SCOUT_WORK: u64 = 100_000;
const SCOUT_BYTES: usize = 64 << 10;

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

pub fn scout(timeline: &Timeline) -> Option<Trip> {
    (timeline.run().bytes() <= SCOUT_BYTES).then(|| Trip::scout(timeline, SCOUT_WORK))
}

/// Stops at the first step of a phase.
#[derive(Default)]
struct PhaseChange(Option<crate::algorithm::Phase>);

impl Probe for PhaseChange {
    fn prime(&mut self, run: &Run) {
        self.0 = Some(run.phase());
    }

    fn is_hit(&mut self, _: &Run, event: &Event) -> bool {
        self.0.replace(event.phase()) != Some(event.phase())
    }
}

impl Debugger {
    /// Does a slice of the trip under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let Some(trip) = &mut self.trip else { return false };
        if self.timeline.travel(trip, SLICE).is_some() {
            self.trip = None;
            self.playback.is_on &= self.timeline.run().ending().is_none();
        }
        self.trip.is_some()
    }

    /// Whether the user is waiting on a jump.
    pub fn is_travelling(&self) -> bool {
        !self.playback.is_on && self.trip.as_ref().is_some_and(|trip| !trip.is_scouting())
    }

    /// Drops any trip, and says whether the user was waiting on it.
    pub(super) fn interrupt(&mut self) -> bool {
        let was_travelling = self.is_travelling();
        self.trip = None;
        self.timeline.halt();
        if was_travelling {
            self.say(format!("Stopped at step {}.", grouped(self.timeline.step())));
        }
        was_travelling
    }

    pub(super) fn set_out(&mut self, trip: Trip) {
        self.playback.is_on = false;
        self.view.follow_again();
        self.trip = Some(trip);
    }

    pub(super) fn go_to(&mut self, step: u64) {
        self.set_out(Trip::to(step));
    }

    pub(super) fn step(&mut self, way: Way) {
        if way == Way::Forward && self.timeline.run().ending().is_some() {
            self.say("This is the end of the run. Home goes back to the start, and o opens another scenario.");
        }
        self.go_to(self.timeline.step().saturating_add_signed(way.sign() as i64));
    }

    pub(super) fn seek(&mut self, way: Way, probe: impl Probe + 'static) {
        self.set_out(match way {
            Way::Forward => Trip::forward(probe),
            Way::Back => Trip::backward(probe, self.timeline.step()),
        });
    }

    pub(super) fn next_iteration(&mut self, way: Way) {
        self.seek(way, Event::opens_iteration);
    }

    pub(super) fn next_phase(&mut self, way: Way) {
        self.seek(way, PhaseChange::default());
    }

    pub(super) fn edge(&mut self, way: Way) {
        self.go_to(if way == Way::Forward { u64::MAX } else { 0 });
    }

    pub(super) fn toggle_playback(&mut self) {
        let was_on = self.playback.is_on;
        if self.timeline.run().ending().is_some() {
            self.timeline.go(Trip::to(0));
        }
        self.playback.is_on = !was_on;
    }

    pub(super) fn change_speed(&mut self, way: Way) {
        self.playback.speed = self.playback.speed.saturating_add_signed(way.sign()).min(STEPS_A_SECOND.len() - 1);
        self.say(format!("Playback speed: {} a second.", self.playback.rate()));
    }

    pub fn tick(&mut self) {
        if self.trip.is_none() {
            let steps = (self.playback.rate() / FRAMES_A_SECOND).ceil() as u64;
            self.go_to(self.timeline.step() + steps);
            self.playback.is_on = true;
        }
    }
}
