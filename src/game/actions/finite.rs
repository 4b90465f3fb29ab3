//! Shows that a formula is finite at every play, or finds a play at which it is not.

use super::enclosure::{Domain, Encloser};
use super::interval::Interval;
use super::region::{Actions, Pile, Region};
use crate::formula::Term;

/// Boxes that may be looked at. A pole is found in a few hundred.
const MOST_BOXES: usize = 20_000;
/// Once every box is bounded, this many may be spent on a loose bound.
const PATIENCE: usize = 1000;
/// A bound may be this many times the largest value seen. It sets the market's idea of rounding.
const LOOSENESS: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotFinite {
    At(Actions),
    /// No play was found to fail, but no bound holds round this one.
    Near(Actions),
    /// No play was found to fail, but a root may be taken of less than 0 round this one.
    MayBeNegative(Actions),
}

fn enclosed(term: &Term, region: &Region) -> (Interval, Domain, f64) {
    let mut encloser = Encloser::new(region);
    let enclosure = term.work_out(&mut encloser);
    (encloser.tightened(enclosure).range, encloser.domain, encloser.shortfall)
}

/// A range that holds its every value. Sizes up to `small` are not worth a tighter one.
pub fn range(term: &Term, whole: Region, small: f64) -> Result<Interval, NotFinite> {
    let size_at = |play: Actions, may_fail: bool| {
        let domain = if may_fail { enclosed(term, &Region::at(play)).1 } else { Domain::Inside };
        match (term.at(&play).abs(), domain) {
            (size, Domain::Inside | Domain::MayBeNegative) if size.is_finite() => Ok(size),
            (size, Domain::MayDivideByZero) if size.is_finite() => Err(NotFinite::Near(play)),
            _ => Err(NotFinite::At(play)),
        }
    };
    let (mut pile, mut largest) = (Pile::new(whole), small);
    let (mut all, mut patience) = (Interval { low: f64::INFINITY, high: f64::NEG_INFINITY }, PATIENCE);
    for count in 0.. {
        let Some(region) = pile.pop() else { break };
        let (range, domain, shortfall) = enclosed(term, &region);
        let (is_bounded, may_fail) =
            (range.size().is_finite() && domain < Domain::MayDivideByZero, domain > Domain::Inside);
        // A corner makes the plainest example.
        let corners = if count == 0 || !is_bounded { region.grid(2) } else { Vec::new() };
        for play in corners.into_iter().chain([region.middle()]) {
            largest = largest.max(size_at(play, may_fail)?);
        }
        if !is_bounded || may_fail {
            if count >= MOST_BOXES || !pile.add_halves(region, if is_bounded { shortfall } else { f64::INFINITY }) {
                return Err(if is_bounded { NotFinite::MayBeNegative } else { NotFinite::Near }(region.middle()));
            }
        } else if patience > 0 && range.size() > LOOSENESS * largest && pile.add_halves(region, -1.0 / range.size()) {
            patience -= 1;
        } else {
            all = all.with(range);
        }
    }
    Ok(all)
}
