//! Everything that the workbench can be told to do. A front end makes these from keys or words.

use crate::change::Change;
use crate::diagnose::{Condition, Measure};
use crate::market::{AgentId, PairId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Back,
}

impl Way {
    pub fn sign(self) -> isize {
        if self == Self::Forward { 1 } else { -1 }
    }
}

pub enum Command {
    Go(Destination),
    Ask(Inquiry),
    /// With the words that it was read from, which are read again for each new run.
    Break(String, Condition),
    Watch(String, Measure),
    /// Sets or clears a bookmark at the cursor. Its name may be empty.
    Bookmark(String),
    Alter(Marked, Alteration),
    WhatIf(Change),
    /// Gives a parameter a value. It takes the place of a what-if that has just set the same one.
    Adjust(String, f64),
    /// Starts a run in which this agent has the next turn.
    Next(AgentId),
    /// The same for a pair, where pairs take turns. It goes on to that turn.
    NextPair(PairId),
    /// Runs the diagnosis's remedy as a what-if.
    Cure,
    /// Starts a run down the lattice of stable matchings.
    Lattice,
    ShowNextRun,
}

/// Where the cursor is to go.
pub enum Destination {
    Step(u64),
    /// To a step, leaving a trail that [`Self::Retrace`] follows.
    Jump(u64),
    /// To a step, in the background, as playback does.
    Drift(u64),
    Retrace(Way),
    Iteration(Way),
    Phase(Way),
    /// The next time that this line of the pseudo-code is done.
    Line(usize),
    EndOfWar,
    Breakpoint(Way),
    NextBookmark,
    LastChange(Measure),
}

/// A question about the run shown, which takes a replay to answer.
pub enum Inquiry {
    /// Why an agent stands where it does at the cursor, or is not with another.
    Why(AgentId, Option<AgentId>),
    Search(String),
    Diagnosis,
    /// Cuts the market down for the first finding, or the first of this kind.
    Shrink(Option<&'static str>),
    Sweep,
    /// With the run that it came from. If there is none, this is the same as [`Self::Survey`].
    Comparison,
    /// Every algorithm, side by side.
    Survey,
    Manipulation(AgentId),
    /// With two doctors to plot.
    StablePay(Option<[AgentId; 2]>),
}

/// Some of the breakpoints, watches and bookmarks.
#[derive(Clone, Copy, PartialEq)]
pub enum Marked {
    Number(usize),
    Latest,
    All,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alteration {
    Enable,
    Disable,
    Delete,
}
