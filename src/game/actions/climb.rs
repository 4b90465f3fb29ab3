//! Finds one play on the frontier, which no other beats for both sides by a quarter of the slack.

use super::quadratic::Quadratic;
use super::region::{Actions, MOST_ACTIONS};
use super::space::{Knot, Quest, Space};
use crate::game::outcome::{Payoffs, Side};

/// Newton's method takes about five steps where it works at all.
const NEWTON_STEPS: usize = 16;
/// It is tried again from this many of the better plays that the boxes find.
const RESTARTS: usize = 8;

#[derive(Clone, Copy)]
enum Aim {
    /// The most for one side, while its partner keeps this much.
    Most(Side, f64),
    /// The furthest along the line from the first corner of a rectangle of payoffs to the second, and
    /// nothing beyond the second. Unlike a weighted sum, this also finds a frontier that sags.
    Across([Payoffs; 2]),
}

pub struct Climb<'a> {
    space: Space<'a>,
    aim: Aim,
    best: Knot,
    score: f64,
    restarts: usize,
}

impl Space<'_> {
    /// The end of the frontier that is best for `side`.
    pub fn end(&self, side: Side) -> Knot {
        let end = Climb::new(*self, Aim::Most(side, f64::NEG_INFINITY), self.region.middle()).finished();
        // An action that is nothing to this side is set to suit the partner.
        let (own, variables) = (self.derivatives(&end.actions)[side], self.region.variables());
        let is_idle = |action: usize| {
            variables[action] > 0
                && own.slope(variables[action]) == 0.0
                && own.bend(variables[action], variables[action]) == 0.0
        };
        if !(0..MOST_ACTIONS).any(is_idle) {
            return end;
        }
        let ties = Self { region: self.region.held_at(&end.actions, &is_idle), ..*self };
        Climb::new(ties, Aim::Most(side.other(), end.payoffs[side] - self.rounding), end.actions).finished()
    }
}

impl<'a> Climb<'a> {
    fn new(space: Space<'a>, aim: Aim, start: Actions) -> Self {
        let best = space.knot(start);
        let mut climb = Self { space, aim, best, score: f64::NEG_INFINITY, restarts: RESTARTS };
        climb.consider(best);
        climb.polish(start);
        climb
    }

    /// Toward the middle of the frontier between two of its plays. So far it has only followed the slope.
    pub fn between(space: Space<'a>, [a, b]: [&Knot; 2], start: Actions) -> Self {
        let inner = Payoffs([b.payoffs.first(), a.payoffs.second()]).raised(0.75 * space.slack);
        Self::new(space, Aim::Across([inner, Payoffs([a.payoffs.first(), b.payoffs.second()])]), start)
    }

    pub fn best_so_far(&self) -> Knot {
        self.best
    }

    /// `None` if the frontier has a gap here: no play beats the rectangle's inner corner by the slack.
    pub fn found_between(mut self) -> Option<Knot> {
        { self.space }.search(&mut self);
        (self.score > 0.0).then_some(self.best)
    }

    /// Newton's method cannot land on a kink, but a kink is mostly at a round number.
    fn finished(mut self) -> Knot {
        { self.space }.search(&mut self);
        for action in 0..MOST_ACTIONS {
            let (region, mut rounder) = (self.space.region, self.best.actions);
            let (mut scale, value) = (1.0, rounder[action]);
            while scale <= 1e6 && rounder[action] == self.best.actions[action] && region.width(action) > 0.0 {
                rounder[action] = ((value * scale).round() / scale).max(region.low[action]).min(region.high[action]);
                let knot = self.space.knot(rounder);
                if self.score_of(knot.payoffs) >= self.score {
                    (self.score, self.best) = (self.score_of(knot.payoffs), knot);
                    break;
                }
                (rounder[action], scale) = (value, scale * 10.0);
            }
        }
        self.best
    }

    fn score_of(&self, payoffs: Payoffs) -> f64 {
        match self.aim {
            Aim::Most(side, least) if payoffs[side.other()] >= least => payoffs[side],
            Aim::Across([inner, outer])
                if (0..2).all(|side| payoffs.0[side] <= outer.0[side] + self.space.rounding) =>
            {
                let along = |side: usize| (payoffs.0[side] - inner.0[side]) / (outer.0[side] - inner.0[side]);
                along(0).min(along(1))
            }
            Aim::Most(..) | Aim::Across(_) => f64::NEG_INFINITY,
        }
    }

    /// Keeps a play that is no worse. At a peak scores are level to within rounding, while Newton's later
    /// steps are still the more exact.
    fn consider(&mut self, knot: Knot) -> bool {
        let score = self.score_of(knot.payoffs);
        let rounding = match self.aim {
            Aim::Most(..) => self.space.rounding,
            Aim::Across([inner, outer]) => {
                self.space.rounding / (outer.first() - inner.first()).min(outer.second() - inner.second())
            }
        };
        let is_kept = score > self.score - rounding / 64.0;
        if is_kept {
            (self.best, self.score) = (knot, score);
        }
        is_kept
    }

    fn polish(&mut self, mut at: Actions) {
        let (mut weight, mut failures) = (None, 0);
        for _ in 0..NEWTON_STEPS {
            let payoffs = self.space.derivatives(&at);
            let both = match self.aim {
                Aim::Most(side, _) => [payoffs[side]; 2],
                Aim::Across([inner, outer]) => Side::BOTH.map(|side| {
                    payoffs[side]
                        .mixed(1.0, &Quadratic::of(inner[side]), -1.0)
                        .scaled(1.0 / (outer[side] - inner[side]))
                }),
            };
            let Some(next) = self.space.newton_step(&at, &both, &mut weight) else { return };
            failures += usize::from(!self.consider(self.space.knot(next)));
            // The next step would be about the square of this one.
            let is_there = (0..MOST_ACTIONS)
                .all(|action| (next[action] - at[action]).abs() <= 1e-8 * self.space.region.width(action));
            if is_there || failures > 3 {
                return;
            }
            at = next;
        }
    }
}

impl Quest for Climb<'_> {
    fn targets(&self) -> [Payoffs; 2] {
        let margin = self.space.slack / 4.0;
        [match self.aim {
            Aim::Most(side, least) => Payoffs(side.arrange(self.score + margin, least)),
            Aim::Across([inner, outer]) => inner.toward(outer, self.score.max(0.0)).raised(margin),
        }; 2]
    }

    fn is_ended_by(&mut self, knot: Knot) -> bool {
        if self.score_of(knot.payoffs) > self.score && self.consider(knot) && self.restarts > 0 {
            self.restarts -= 1;
            self.polish(knot.actions);
        }
        false
    }
}
