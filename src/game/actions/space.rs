//! The plays among which a search looks: all of a game's, or those that one side can reach alone.

use super::bounds::Bounds;
use super::region::{Actions, Pile, Region, between};
use crate::formula::Term;
use crate::game::outcome::{Payoffs, Side};

/// A search gives up after this many boxes, about 10 ms. The checker would find what it then misses.
const MOST_BOXES: usize = 20_000;

/// A real play, with what it pays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub actions: Actions,
    pub payoffs: Payoffs,
}

#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub terms: &'a [Term; 2],
    pub region: Region,
    /// How much a play may beat the frontier by, for both sides at once.
    pub slack: f64,
    /// A stretch is split if Newton's method finds a play this much better than its straight way.
    pub fineness: f64,
    /// The gap between payoffs that is only rounding.
    pub rounding: f64,
}

/// What a search by boxes is after.
pub trait Quest {
    /// A box is dropped if no play in it beats a target on the line between these two.
    fn targets(&self) -> [Payoffs; 2];

    /// Hears of a play in a box that was not dropped. True ends the search.
    fn is_ended_by(&mut self, knot: Knot) -> bool;
}

impl Space<'_> {
    pub fn knot(&self, actions: Actions) -> Knot {
        Knot { actions, payoffs: Payoffs([self.terms[0].at(&actions), self.terms[1].at(&actions)]) }
    }

    /// Branch and bound. True if the quest was ended by a play.
    pub fn search(&self, quest: &mut dyn Quest) -> bool {
        let mut pile = Pile::new(self.region);
        for _ in 0..MOST_BOXES {
            let Some(region) = pile.pop() else { break };
            let lead = Bounds::of(self.terms, &region).lead_over_line(quest.targets());
            if lead > 0.0 {
                if quest.is_ended_by(self.knot(region.middle())) {
                    return true;
                }
                pile.add_halves(region, lead);
            }
        }
        false
    }

    /// The play on the way from `short` to `ample` that gives `side` exactly `level`. This is the method of
    /// false position, in which an end that stays twice counts for half (Dowell and Jarratt, 1971).
    pub fn landing(&self, short: &Knot, ample: &Knot, side: Side, level: f64) -> Knot {
        let (mut low, mut high) = ((0.0, short.payoffs[side] - level), (1.0, ample.payoffs[side] - level));
        if low.1 >= 0.0 || high.1 <= 0.0 {
            return if low.1 >= 0.0 { *short } else { *ample };
        }
        let mut was_short = None;
        for _ in 0..100 {
            let t = (low.0 * high.1 - high.0 * low.1) / (high.1 - low.1);
            let t = if low.0 < t && t < high.0 { t } else { (low.0 + high.0) / 2.0 };
            let over = self.terms[side].at(&between(&short.actions, &ample.actions, t)) - level;
            let (is_short, is_there) = (over < 0.0, over.abs() <= self.rounding / 64.0);
            if is_there || t == low.0 || t == high.0 {
                high.0 = if is_there { t } else { high.0 };
                break;
            }
            let (moved, stayed) = if is_short { (&mut low, &mut high) } else { (&mut high, &mut low) };
            *moved = (t, over);
            if was_short.replace(is_short) == Some(is_short) {
                stayed.1 /= 2.0;
            }
        }
        self.knot(between(&short.actions, &ample.actions, high.0))
    }
}
