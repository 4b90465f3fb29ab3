//! The frontier of a game of formulas, worked out only where it is asked.
//!
//! It is a chain of real plays, or *knots*, in which the first side only loses and the second only gains.
//! What lies between two knots depends on those two alone, so no answer depends on the questions before it.
//! It is a gap, or the straight way from one to the other, or a third knot with a stretch on either side.

use std::sync::OnceLock;

use super::bounds::weight_along;
use super::climb::Climb;
use super::path::OverTheChord;
use super::region::between;
use super::space::{Knot, Quest, Space};
use crate::game::outcome::{Demand, Payoffs, Side};
use crate::number::Tolerance;

/// Each knot about halves its stretch, and a number has 53 bits.
const DEEPEST: usize = 60;

#[derive(Debug)]
pub struct Frontier {
    /// The best play for each side.
    ends: [Knot; 2],
    whole: Stretch,
}

#[derive(Debug, Default)]
struct Stretch(OnceLock<Course>);

#[derive(Debug)]
enum Course {
    Gap,
    Way,
    /// With the stretch toward each side's end.
    Through(Box<(Knot, [Stretch; 2])>),
}

impl Frontier {
    pub fn of(space: &Space<'_>) -> Self {
        let mut ends = Side::BOTH.map(|side| space.end(side));
        for side in Side::BOTH {
            if ends[side.other()].payoffs[side] >= ends[side].payoffs[side] {
                ends[side] = ends[side.other()];
            }
        }
        Self { ends, whole: Stretch::default() }
    }

    pub fn end(&self, side: Side) -> Knot {
        self.ends[side]
    }

    /// `space` must be the one that it is of.
    pub fn best(&self, space: &Space<'_>, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Knot> {
        let (partner, mut ends, mut stretch) = (side.other(), self.ends.each_ref(), &self.whole);
        let is_enough = |knot: &Knot| demand.is_met(knot.payoffs[partner], tolerance);
        if is_enough(ends[side]) || !is_enough(ends[partner]) {
            return is_enough(ends[side]).then_some(*ends[side]);
        }
        for depth in 0.. {
            match stretch.course(space, ends, depth) {
                Course::Gap => break,
                Course::Way => return Some(space.landing(ends[side], ends[partner], partner, demand.level())),
                Course::Through(middle) => {
                    let toward = if is_enough(&middle.0) { side } else { partner };
                    (ends[toward.other()], stretch) = (&middle.0, &middle.1[toward]);
                }
            }
        }
        Some(*ends[partner])
    }

    /// Lines within its slack of the part that gives both sides `least`, or of the whole if no part does.
    pub fn outline(&self, space: &Space<'_>, least: Payoffs) -> Vec<Vec<Payoffs>> {
        let cut = |side: Side| self.best(space, side, Demand::AtLeast(least[side.other()]), Tolerance::NONE);
        let [from, to] = match (cut(Side::First), cut(Side::Second)) {
            (Some(from), Some(to)) if from.payoffs.first() >= to.payoffs.first() => [from.payoffs, to.payoffs],
            _ => self.ends.map(|end| end.payoffs),
        };
        let (mut lines, mut ahead) = (vec![vec![from]], vec![(self.ends.each_ref(), &self.whole, 0)]);
        while let Some(([a, b], stretch, depth)) = ahead.pop() {
            if b.payoffs.second() <= from.second() && b.payoffs.first() >= from.first() {
                continue;
            } else if a.payoffs.first() <= to.first() && a.payoffs.second() >= to.second() {
                break;
            }
            let next = if b.payoffs.second() > to.second() { to } else { b.payoffs };
            match (stretch.course(space, [a, b], depth), lines.last_mut()) {
                (Course::Through(middle), _) => {
                    let (knot, halves) = &**middle;
                    ahead.extend([([knot, b], &halves[1], depth + 1), ([a, knot], &halves[0], depth + 1)]);
                }
                (Course::Gap, _) if a.payoffs.distance(b.payoffs) > space.slack => lines.push(vec![next]),
                (_, line) => line.into_iter().for_each(|line| line.push(next)),
            }
        }
        lines
    }
}

impl Stretch {
    fn course(&self, space: &Space<'_>, ends @ [a, b]: [&Knot; 2], depth: usize) -> &Course {
        self.0.get_or_init(|| {
            let narrowest = (a.payoffs.first() - b.payoffs.first()).min(b.payoffs.second() - a.payoffs.second());
            // Nothing beats either end by a quarter of the slack, so nothing could beat so thin a stretch.
            if narrowest > 0.75 * space.slack && depth < DEEPEST {
                let climb = Climb::between(*space, ends, between(&a.actions, &b.actions, 0.5));
                if is_by_the_way(space, ends, climb.best_so_far()) && space.is_straight(ends) {
                    return Course::Way;
                } else if let Some(knot) = climb.found_between() {
                    return Course::Through(Box::new((knot, Default::default())));
                }
            }
            if space.is_a_trade_off(ends, f64::INFINITY) { Course::Way } else { Course::Gap }
        })
    }
}

/// Whether the best play found between two knots leaves the straight way in the running. To split further than
/// the slack needs is cheap, and keeps the actions right to the digits shown: a payoff is flat round its best.
fn is_by_the_way(space: &Space<'_>, ends @ [a, b]: [&Knot; 2], found: Knot) -> bool {
    let beside = || space.landing(a, b, Side::Second, found.payoffs.second()).payoffs;
    let lead = || weight_along([a.payoffs, b.payoffs]) * (found.payoffs.first() - beside().first());
    !OverTheChord::new(ends, space.slack).is_ended_by(found) && lead() <= space.fineness
}
