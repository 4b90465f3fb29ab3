//! The paper's bounds on the rounds of renegotiation.

use crate::check::Audit;
use crate::game::{Class, Side};
use crate::market::{Couple, RenegotiationMode};
use crate::view::Bound;

/// The theorems count the rounds in which a floor creeps. One more begins that, and one ends it.
const OTHER_ROUNDS: f64 = 2.0;

/// From the allocation that renegotiation starts with. `None` unless one theorem covers every couple,
/// and they move in turn: moving together can cycle.
pub fn of_rounds(audit: &Audit<'_>) -> Option<Bound> {
    let (market, floors) = (audit.market, audit.floors());
    let are_all = |classes: &[Class]| {
        let is_covered = |class| classes.contains(&class) || [Class::Fixed, Class::Menu].contains(&class);
        audit.allocation.couples().all(|couple| is_covered(market[couple.pair].game.class()))
    };
    let source = match () {
        () if market.renegotiation == RenegotiationMode::Together => return None,
        () if are_all(&[Class::ZeroSum, Class::Transfer]) => "Theorem 25",
        () if are_all(&[Class::Repeated]) => "Theorem 36",
        () => return None,
    };
    let distance = |couple: &Couple| {
        let pair = &market[couple.pair];
        let reservation = |side: Side| floors[pair.agents[side]] + market.precision.epsilon;
        let gaps = |sign: f64| {
            Side::BOTH.map(|side| {
                pair.game.as_matrix().map_or(0.0, |game| sign * (reservation(side) - game.punishment_levels()[side]))
            })
        };
        match pair.game.class() {
            // A transfer is a zero-sum game in which the payer can hold the other to her `irp`.
            Class::Transfer => [reservation(Side::First) - market.agents[pair.first()].irp; 2],
            Class::Repeated => gaps(-1.0),
            _ => gaps(1.0),
        }
    };
    let furthest = audit.allocation.couples().flat_map(distance).fold(0.0, f64::max);
    Some(Bound { most: (furthest / market.precision.epsilon).ceil() + OTHER_ROUNDS, source })
}
