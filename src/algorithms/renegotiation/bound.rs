//! The paper's bounds on the rounds of renegotiation.

use crate::check::Audit;
use crate::game::{Negotiation, Side};
use crate::market::{Couple, RenegotiationMode};
use crate::view::Bound;

/// The theorems count the rounds in which a floor creeps. One more begins that, and one ends it.
const OTHER_ROUNDS: f64 = 2.0;

/// From the allocation that renegotiation starts with. `None` unless one theorem covers every couple,
/// and they move in turn: moving together can cycle.
pub fn of_rounds(audit: &Audit<'_>) -> Option<Bound> {
    let (market, floors) = (audit.market, audit.floors());
    let are_all = |covered: &[Negotiation]| {
        let games = audit.allocation.couples().map(|couple| &market[couple.pair].game);
        games.filter(|game| game.is_negotiable()).all(|game| covered.contains(&game.negotiation()))
    };
    let source = match () {
        () if market.renegotiation == RenegotiationMode::Together => return None,
        () if are_all(&[Negotiation::ZeroSum, Negotiation::ByThePayer]) => "Theorem 25",
        () if are_all(&[Negotiation::ByThreats]) => "Theorem 36",
        () => return None,
    };
    let distance = |couple: &Couple| {
        let pair = &market[couple.pair];
        let reservation = |side: Side| floors[pair.agents[side]] + market.precision.epsilon;
        let gaps = |sign: f64| {
            Side::BOTH.map(|side| {
                pair.game.guarantees().map_or(0.0, |secured| sign * (reservation(side) - secured.levels()[side]))
            })
        };
        match pair.game.negotiation() {
            // A transfer is a zero-sum game in which the payer can hold the other to her `irp`.
            Negotiation::ByThePayer => [reservation(Side::First) - market.agents[pair.first()].irp; 2],
            Negotiation::ByThreats => gaps(-1.0),
            Negotiation::ZeroSum => gaps(1.0),
            Negotiation::Impossible | Negotiation::ByResponses => [0.0; 2],
        }
    };
    let furthest = audit.allocation.couples().flat_map(distance).fold(0.0, f64::max);
    Some(Bound { most: (furthest / market.precision.epsilon).ceil() + OTHER_ROUNDS, source })
}
