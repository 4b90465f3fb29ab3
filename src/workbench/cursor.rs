//! Moving along the timeline of the run shown: single steps, long jumps, and back through the jumps.

use super::SLICE;
use super::branch::Branch;
use super::command::{Destination, Way};
use super::marks::Marks;
use crate::algorithms::AnyEvent;
use crate::diagnose::{AnyOf, WhenChanged};
use crate::machine::EventRole;
use crate::run::Run;
use crate::run::timeline::{Arrival, Probe, Seek, Timeline};

/// Work spent, unasked, on finding the run's length, and the largest market it is spent on.
const SCOUT_WORK: u64 = 100_000;
const SCOUT_SIZE: usize = 2_000;

struct Move {
    seek: Seek,
    /// Whether going back through the jumps returns to where it began.
    is_jump: bool,
    /// Whether the user is waiting for it to arrive.
    is_awaited: bool,
    /// What to say when it finds its step, and when it does not.
    if_found: Option<&'static str>,
    if_not: Option<&'static str>,
}

impl Move {
    fn in_the_background(seek: Seek) -> Self {
        Self { seek, is_jump: false, is_awaited: false, if_found: None, if_not: None }
    }

    fn to(step: u64) -> Self {
        Self { is_awaited: true, ..Self::in_the_background(Seek::to(step)) }
    }

    fn jump(step: u64) -> Self {
        Self { is_jump: true, ..Self::to(step) }
    }

    /// To the nearest hit that way from step `now`.
    fn search(way: Way, now: u64, probe: impl Probe + 'static) -> Self {
        let seek = if way == Way::Forward { Seek::forward(probe) } else { Seek::backward(probe, now) };
        Self { seek, ..Self::jump(now) }
    }

    fn saying(self, if_found: &'static str, if_not: &'static str) -> Self {
        Self { if_found: Some(if_found), if_not: Some(if_not), ..self }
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

#[derive(Default)]
pub struct Cursor {
    under_way: Option<Move>,
    /// The steps that jumps left from, and those that going back has left.
    behind: Vec<u64>,
    ahead: Vec<u64>,
}

impl Cursor {
    pub fn set_out(&mut self, destination: Destination, timeline: &Timeline, marks: &Marks) -> Result<(), String> {
        let (now, phase) = (timeline.step(), timeline.run().phase());
        let next = match destination {
            Destination::Step(step) => Move::to(step),
            Destination::Jump(step) => Move::jump(step),
            Destination::Drift(step) => Move::in_the_background(Seek::to(step)),
            Destination::Retrace(way) => Move::to(self.retrace(way, now)?),
            Destination::Iteration(way) => {
                Move::search(way, now, |event: &AnyEvent| event.kind().role.contains(EventRole::OPENS_ITERATION))
            }
            Destination::Phase(way) => Move::search(way, now, PhaseChange::default()),
            Destination::Line(line) => {
                let probe = move |event: &AnyEvent| (event.phase(), event.kind().line) == (phase, line);
                Move { if_not: Some("That line does not run again."), ..Move::search(Way::Forward, now, probe) }
            }
            Destination::EndOfWar => {
                let war = timeline.stall().ok_or("No price war is going on here. d looks over the whole run.")?;
                Move::search(Way::Forward, now, war.is_ended_by)
                    .saying("A doctor leaves the price war here.", "The run stops before the war does.")
            }
            Destination::Breakpoint(way) => {
                let conditions = Vec::from_iter(marks.conditions().cloned());
                let missed = match conditions.is_empty() {
                    true => "There is no breakpoint: b sets one, and so does :break.",
                    false => "No breakpoint was hit.",
                };
                Move::search(way, now, AnyOf(conditions)).saying("Stopped at a breakpoint.", missed)
            }
            Destination::NextBookmark => {
                let next = marks.bookmarks().min_by_key(|&step| (step <= now, step));
                Move::jump(next.ok_or("There is no bookmark: m sets one.")?)
            }
            // That may be this very step.
            Destination::LastChange(measure) => Move::search(Way::Back, now + 1, WhenChanged::of(measure))
                .saying("This step last changed it.", "It has not changed since the start."),
        };
        if next.is_jump {
            self.ahead.clear();
            self.behind.extend((self.behind.last() != Some(&now)).then_some(now));
        }
        self.under_way = Some(next);
        Ok(())
    }

    fn retrace(&mut self, way: Way, now: u64) -> Result<u64, String> {
        let Self { behind, ahead, .. } = self;
        let (from, to) = if way == Way::Back { (behind, ahead) } else { (ahead, behind) };
        let step = from.pop().ok_or("There is no jump to retrace that way.")?;
        to.push(now);
        Ok(step)
    }

    /// With nothing else to do, looks ahead for the length of a small market's run, once.
    pub fn scout(&mut self, branch: &mut Branch) {
        if self.under_way.is_none()
            && !std::mem::replace(&mut branch.is_scouted, true)
            && branch.run().market().size() <= SCOUT_SIZE
        {
            self.under_way = Some(Move::in_the_background(Seek::scout(&branch.timeline, SCOUT_WORK)));
        }
    }

    pub fn is_under_way(&self) -> bool {
        self.under_way.is_some()
    }

    /// Does a slice of the move under way, and gives any remark on its arrival.
    pub fn work(&mut self, timeline: &mut Timeline) -> Option<&'static str> {
        let arrival = timeline.pursue(&mut self.under_way.as_mut()?.seek, SLICE)?;
        let Move { if_found, if_not, .. } = self.under_way.take()?;
        if arrival == Arrival::Found { if_found } else { if_not }
    }

    /// The step that it has got to, if the user is waiting on it.
    pub fn awaited(&self, timeline: &Timeline) -> Option<u64> {
        Some(self.under_way.as_ref().filter(|under_way| under_way.is_awaited)?.seek.position(timeline))
    }

    /// Says whether the user was waiting on it.
    pub fn stop(&mut self, timeline: &mut Timeline) -> bool {
        timeline.halt();
        self.under_way.take().is_some_and(|under_way| under_way.is_awaited)
    }
}
