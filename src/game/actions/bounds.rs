//! What a box of plays can give two sides at once.
//!
//! If every play of a box has t·f + (1 − t)·g below that sum at a target, none gives both sides their
//! target. The sum varies least across the box at a t where the two gradients come nearest to cancelling.

use super::enclosure::{Encloser, Enclosure};
use super::interval::ROUNDING;
use super::quadratic::Quadratic;
use super::region::Region;
use crate::formula::Term;
use crate::game::outcome::Payoffs;

pub struct Bounds {
    both: [Enclosure; 2],
    crease: Option<Quadratic>,
}

/// The weight on the first side's payoff at which the two points score alike.
pub(super) fn weight_along([a, b]: [Payoffs; 2]) -> f64 {
    let (loss, gain) = (a.first() - b.first(), b.second() - a.second());
    gain / (loss + gain)
}

/// A side with no weight may have a payoff of −∞.
pub(super) fn weighed(weight: f64, Payoffs([first, second]): Payoffs) -> f64 {
    match weight {
        1.0 => first,
        0.0 => second,
        _ => weight * first + (1.0 - weight) * second,
    }
}

impl Bounds {
    pub(super) fn of(terms: &[Term; 2], region: &Region) -> Self {
        let mut encloser = Encloser::new(region);
        let both = [terms[0].work_out(&mut encloser), terms[1].work_out(&mut encloser)];
        Self { both, crease: encloser.crease.map(|crease| crease.0) }
    }

    /// At most 0 only if no play of the box gives both sides more than `target`.
    pub fn lead_over(&self, target: Payoffs) -> f64 {
        self.lead_over_line([target; 2])
    }

    /// The same, for every target on the line between these two.
    pub(super) fn lead_over_line(&self, ends: [Payoffs; 2]) -> f64 {
        let [first, second] = &self.both;
        let mut lead = f64::INFINITY;
        for choice in 0..3 + first.shape.variables.max(second.shape.variables) {
            let weight = match choice {
                0 => weight_along(ends),
                1 => 1.0,
                2 => 0.0,
                _ => second.shape.slope(choice - 2) / (second.shape.slope(choice - 2) - first.shape.slope(choice - 2)),
            };
            if lead > 0.0 && (0.0..=1.0).contains(&weight) {
                lead = lead.min(self.most(weight) - weighed(weight, ends[0]).min(weighed(weight, ends[1])));
            }
        }
        lead
    }

    /// A bound on the weighted sum.
    fn most(&self, weight: f64) -> f64 {
        let [first, second] = &self.both;
        let weighed = |first: f64, second: f64| weighed(weight, Payoffs([first, second]));
        let (shape, kink) = (first.shape.mixed(weight, &second.shape, 1.0 - weight), weighed(first.kink, second.kink));
        let most = match &self.crease {
            Some(crease) if kink != 0.0 => {
                let with = |share: f64| shape.mixed(1.0, crease, share * kink).peak();
                // |z| is z or −z, and is at least any share of either. The best share cancels a slope.
                let cancelling =
                    |variable| with((-shape.slope(variable) / (kink * crease.slope(variable))).clamp(-1.0, 1.0));
                match kink > 0.0 {
                    true => with(1.0).max(with(-1.0)),
                    false => (1..=crease.variables).map(cancelling).fold(with(1.0).min(with(-1.0)), f64::min),
                }
            }
            _ => shape.peak(),
        };
        let error = weighed(first.error, second.error) + 8.0 * ROUNDING * weighed(first.size, second.size);
        let plain = weighed(first.range.high, second.range.high);
        (most + error).min(plain + 4.0 * ROUNDING * weighed(first.range.high.abs(), second.range.high.abs()))
    }
}
