//! A renegotiating couple's reservation payoffs and floors, with the outsider behind each.

use super::{Fit, Link, Pane, Table, row};
use crate::algorithms::renegotiation::Visit;
use crate::explain::PairWords;
use crate::game::Side;

pub fn floors(w: PairWords<'_>, visit: Option<&Visit>) -> Pane<'static> {
    let title = "Reservation payoffs";
    let Some(visit) = visit else {
        return Pane::waiting(title, "For each couple: what each side could get outside, and so its floor.");
    };
    let rows = Side::BOTH.map(|side| {
        let agent = w.market[visit.couple.pair].agents[side];
        let reservation = visit.reservations.map(|both| both[side]);
        let known = |value: Option<f64>| value.map_or("?".into(), |value| w.num(value));
        let outsider = reservation.map_or("", |r| r.pair.map_or("alone", |pair| w.partner(pair, agent)));
        let (now, floor) = (visit.couple.outcome.payoffs[side], visit.floors.map(|floors| floors[side]));
        row![w.name(agent), w.num(now), known(reservation.map(|r| r.payoff)), outsider, known(floor)]
            .changed_if(reservation.is_some() && visit.test.is_none())
            .linked(reservation.and_then(|r| r.pair).map_or(Link::Agent(agent), Link::Pair))
    });
    let columns =
        [("", Fit::Name), ("has", Fit::Number), ("β", Fit::Number), ("with", Fit::Name), ("floor", Fit::Number)];
    Pane::table(title, Table::of(&columns, rows.to_vec()))
}
