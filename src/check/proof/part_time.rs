//! Part-time teams, which prove that a core is empty (Bondareva and Shapley).
//!
//! Give each team a share of the time, so that nobody works more than fully. If no team objected to some
//! payoffs, each team's members would get at least its worth. Weighted by the shares, the payoffs would then add
//! up to at least what the part-time teams make. But only a partition's worth can be paid out.

use super::{Flaw, Verified, require};
use crate::market::{MarketKind, TeamId, Worths};
use crate::number::Tolerance;

pub fn verify(market: &dyn MarketKind, worths: &Worths, shares: &[(TeamId, f64)]) -> Result<Verified, Flaw> {
    let is_a_share = |&(team, share): &(TeamId, f64)| team.index() < worths.teams.len() && share >= 0.0;
    require(shares.iter().all(is_a_share), Flaw::Malformed)?;
    for agent in market.agents().ids() {
        let time: f64 = shares.iter().filter(|share| worths[share.0].has(agent)).map(|share| share.1).sum();
        require(Tolerance::rounding(1.0).reaches(1.0, time), Flaw::Overworked(agent))?;
    }
    let (made, best) = (worths.total(shares.iter().copied()), worths.total([]) + greatest_gain(market, worths));
    require(market.precision().tolerance.exceeds(made, best), Flaw::NoBetterThanAPartition)?;
    Ok(Verified::PartTime { made, best })
}

/// The most that any partition makes beyond everyone being alone. `best[set]` is the most from those doctors:
/// at first in teams with no hospital, and then with one more hospital at a time.
fn greatest_gain(market: &dyn MarketKind, worths: &Worths) -> f64 {
    let sets = 1 << market.agents().people();
    let gains_at = |hospital| {
        let mut gains = vec![0.0; sets];
        let teams = worths.ids().filter(|&team| worths[team].hospital == hospital);
        teams.for_each(|team| gains[usize::from(worths[team].doctors)] = worths.gain(team).max(0.0));
        gains
    };
    let with_one_more = |best: &[f64], gains: &[f64], set: usize| {
        let subsets = std::iter::successors(Some(set), |&team| Some((team - 1) & set).filter(|&team| team > 0));
        subsets.map(|team| gains[team] + best[set & !team]).fold(best[set], f64::max)
    };
    let mut best = vec![0.0; sets];
    for hospital in [None].into_iter().chain(market.agents().hospitals().map(Some)) {
        let gains = gains_at(hospital);
        match hospital {
            // Upward, so that the rest of a set may be in such teams too.
            None => (1..sets).for_each(|set| best[set] = with_one_more(&best, &gains, set)),
            // Downward, so that the hospital has one team at most.
            Some(_) => (1..sets).rev().for_each(|set| best[set] = with_one_more(&best, &gains, set)),
        }
    }
    best[sets - 1]
}
