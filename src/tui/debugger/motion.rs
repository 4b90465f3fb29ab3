//! Moving along the timeline: single steps, long jumps, playback, and back through jumps.

use std::time::Duration;

use super::SLICE;
use super::branch::Branch;
use crate::algorithms::AnyEvent;
use crate::machine::EventRole;
use crate::run::Run;
use crate::run::timeline::{Arrival, Probe, Seek, Timeline};
use crate::tui::keymap::Way;

/// Work spent, unasked, on finding the run's length, and the largest market it is spent on.
const SCOUT_WORK: u64 = 100_000;
const SCOUT_SIZE: usize = 2_000;
const STEPS_A_SECOND: [f64; 11] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 30.0, 120.0, 1200.0, 12000.0];
const FRAMES_A_SECOND: f64 = 30.0;

/// A seek that the user has asked for.
pub struct Move {
    seek: Seek,
    /// Whether going back through the jumps returns to where it began.
    is_jump: bool,
    /// What to say when it finds its step, and when it does not.
    remarks: [&'static str; 2],
}

impl Move {
    pub fn to(step: u64) -> Self {
        Self { seek: Seek::to(step), is_jump: false, remarks: [""; 2] }
    }

    pub fn jump(step: u64) -> Self {
        Self { is_jump: true, ..Self::to(step) }
    }

    /// To the nearest hit that way from step `now`.
    pub fn search(way: Way, now: u64, probe: impl Probe + 'static, remarks: [&'static str; 2]) -> Self {
        let seek = if way == Way::Forward { Seek::forward(probe) } else { Seek::backward(probe, now) };
        Self { seek, is_jump: true, remarks }
    }

    pub fn iteration(way: Way, now: u64) -> Self {
        Self::search(way, now, |event: &AnyEvent| event.kind().role.contains(EventRole::OPENS_ITERATION), [""; 2])
    }

    pub fn phase(way: Way, now: u64) -> Self {
        Self::search(way, now, PhaseChange::default(), [""; 2])
    }

    /// To the next time that this line of the run's phase is done.
    pub fn line(run: &Run, line: usize) -> Self {
        let phase = run.phase();
        let probe = move |event: &AnyEvent| (event.phase(), event.kind().line) == (phase, line);
        Self::search(Way::Forward, run.steps(), probe, ["", "That line does not run again."])
    }

    pub fn past_war(timeline: &Timeline) -> Result<Self, String> {
        let war = timeline.stall().ok_or("No price war is going on here. d looks over the whole run.")?;
        let remarks = ["A doctor leaves the price war here.", "The run stops before the war does."];
        Ok(Self::search(Way::Forward, timeline.step(), war.is_ended_by, remarks))
    }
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

pub struct Motion {
    under_way: Option<Move>,
    /// The steps that jumps left from, and those that going back has left.
    behind: Vec<u64>,
    ahead: Vec<u64>,
    is_playing: bool,
    /// An index into [`STEPS_A_SECOND`].
    speed: usize,
}

impl Default for Motion {
    fn default() -> Self {
        Self { under_way: None, behind: Vec::new(), ahead: Vec::new(), is_playing: false, speed: 2 }
    }
}

impl Motion {
    /// Sets out from step `now`, and pauses any playback.
    pub fn begin(&mut self, next: Move, now: u64) {
        if next.is_jump {
            self.ahead.clear();
            self.behind.extend((self.behind.last() != Some(&now)).then_some(now));
        }
        (self.under_way, self.is_playing) = (Some(next), false);
    }

    /// Does a slice of the move under way, and gives any remark on its arrival. `None` if there is no move.
    pub fn work(&mut self, branch: &mut Branch) -> Option<&'static str> {
        let timeline = &mut branch.timeline;
        if self.under_way.is_none()
            && !std::mem::replace(&mut branch.is_scouted, true)
            && timeline.run().market().size() <= SCOUT_SIZE
        {
            self.under_way = Some(Move { seek: Seek::scout(timeline, SCOUT_WORK), ..Move::to(0) });
        }
        let under_way = self.under_way.as_mut()?;
        let Some(arrival) = timeline.pursue(&mut under_way.seek, SLICE) else { return Some("") };
        self.is_playing &= timeline.run().ending().is_none();
        Some(self.under_way.take()?.remarks[usize::from(arrival == Arrival::RanOut)])
    }

    /// The seek that the user is waiting on.
    pub fn awaited(&self) -> Option<&Seek> {
        self.under_way.as_ref().map(|under_way| &under_way.seek).filter(|seek| !self.is_playing && !seek.is_scouting())
    }

    /// Says whether the user was waiting on it.
    pub fn stop(&mut self, timeline: &mut Timeline) -> bool {
        let was_awaited = self.awaited().is_some();
        self.under_way = None;
        timeline.halt();
        was_awaited
    }

    pub fn retrace(&mut self, way: Way, now: u64) -> Result<Move, String> {
        let Self { behind, ahead, .. } = self;
        let (from, to) = if way == Way::Back { (behind, ahead) } else { (ahead, behind) };
        let step = from.pop().ok_or("There is no jump to retrace that way.")?;
        to.push(now);
        Ok(Move::to(step))
    }

    fn rate(&self) -> f64 {
        STEPS_A_SECOND[self.speed]
    }

    /// The time between ticks, while it plays.
    pub fn interval(&self) -> Option<Duration> {
        self.is_playing.then(|| Duration::from_secs_f64(1.0 / self.rate().min(FRAMES_A_SECOND)))
    }

    pub fn label(&self) -> Option<String> {
        self.is_playing.then(|| format!("▶ {}/s", self.rate()))
    }

    pub fn toggle_playback(&mut self, timeline: &mut Timeline) {
        if timeline.run().ending().is_some() {
            timeline.go(Seek::to(0));
        }
        self.is_playing ^= true;
    }

    pub fn change_speed(&mut self, way: Way) -> String {
        self.speed = self.speed.saturating_add_signed(way.sign()).min(STEPS_A_SECOND.len() - 1);
        format!("Playback speed: {} a second.", self.rate())
    }

    /// Whether playback is ready for its next tick.
    pub fn is_due(&self) -> bool {
        self.is_playing && self.under_way.is_none()
    }

    pub fn pause(&mut self) {
        self.is_playing = false;
    }

    /// Plays one tick on from step `now`, of at most `most` steps.
    pub fn play_on(&mut self, now: u64, most: u64) {
        self.under_way = Some(Move::to(now + most.min((self.rate() / FRAMES_A_SECOND).ceil() as u64)));
    }
}
