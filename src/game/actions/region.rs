//! Boxes of plays, and the pile of those that a search has yet to look at.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Two for each side.
pub const MOST_ACTIONS: usize = 4;

/// A value for each action, the first side's first. Those that the game lacks are 0.
pub type Actions = [f64; MOST_ACTIONS];

/// A range for each action.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub low: Actions,
    pub high: Actions,
}

/// The play a fraction `t` of the way from one to the other.
pub fn between(from: &Actions, to: &Actions, t: f64) -> Actions {
    let blend = |action: usize| {
        let (from, to) = (from[action], to[action]);
        (from + (to - from) * t).max(from.min(to)).min(from.max(to))
    };
    [blend(0), blend(1), blend(2), blend(3)]
}

impl Region {
    pub fn at(actions: Actions) -> Self {
        Self { low: actions, high: actions }
    }

    pub fn middle(&self) -> Actions {
        between(&self.low, &self.high, 0.5)
    }

    pub fn width(&self, action: usize) -> f64 {
        self.high[action] - self.low[action]
    }

    pub fn holds(&self, actions: &Actions) -> bool {
        (0..MOST_ACTIONS).all(|action| (self.low[action]..=self.high[action]).contains(&actions[action]))
    }

    /// The plays that differ from this one only in the actions that are free.
    pub fn held_at(mut self, actions: &Actions, is_free: &dyn Fn(usize) -> bool) -> Self {
        for action in (0..MOST_ACTIONS).filter(|&action| !is_free(action)) {
            (self.low[action], self.high[action]) = (actions[action], actions[action]);
        }
        self
    }

    /// For each action that can vary, its number among those that can, from 1. For the rest, 0.
    pub(super) fn variables(&self) -> [usize; MOST_ACTIONS] {
        let (mut numbers, mut count) = ([0; MOST_ACTIONS], 0);
        for (action, number) in numbers.iter_mut().enumerate() {
            if self.high[action] > self.low[action] {
                count += 1;
                *number = count;
            }
        }
        numbers
    }

    /// Every play with each action at one of `count` even steps through its range. The ends are among them.
    pub fn grid(&self, count: usize) -> Vec<Actions> {
        let mut plays = vec![self.low];
        for action in (0..MOST_ACTIONS).filter(|&action| self.width(action) > 0.0) {
            for place in 0..plays.len() * (count - 1) {
                let (mut play, step) = (plays[place / (count - 1)], 1 + place % (count - 1));
                play[action] =
                    (self.low[action] + self.width(action) * step as f64 / (count - 1) as f64).min(self.high[action]);
                plays.push(play);
            }
        }
        plays
    }
}

/// The most promising box comes first, and of equals the newest, so that a search goes deep.
pub struct Pile {
    whole: Region,
    waiting: BinaryHeap<Waiting>,
    added: u64,
}

struct Waiting {
    promise: f64,
    number: u64,
    region: Region,
}

impl Pile {
    pub fn new(whole: Region) -> Self {
        Self { whole, waiting: vec![Waiting { promise: 0.0, number: 0, region: whole }].into(), added: 0 }
    }

    pub fn pop(&mut self) -> Option<Region> {
        self.waiting.pop().map(|next| next.region)
    }

    /// Adds the two halves of a box, cut across the action that has been cut least. False if it is too
    /// small to cut.
    pub fn add_halves(&mut self, region: Region, promise: f64) -> bool {
        let (middle, mut widest, mut largest) = (region.middle(), None, 0.0);
        for (action, &cut) in middle.iter().enumerate() {
            let share = region.width(action) / self.whole.width(action);
            // Near 0 a range could be halved a thousand times, which the rest of it could not.
            if share > f64::max(largest, 1e-18) && region.low[action] < cut && cut < region.high[action] {
                (widest, largest) = (Some(action), share);
            }
        }
        let Some(action) = widest else { return false };
        let (mut lower, mut upper) = (region, region);
        (lower.high[action], upper.low[action]) = (middle[action], middle[action]);
        for region in [upper, lower] {
            self.added += 1;
            self.waiting.push(Waiting { promise, number: self.added, region });
        }
        true
    }
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise.total_cmp(&other.promise).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Waiting {}
