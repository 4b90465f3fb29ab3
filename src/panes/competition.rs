//! Two doctors competing for a seat: what each has elsewhere, and what each bids.

use super::tone::Tone;
use super::{Cell, Fit, Link, Pane, Table, row};
use crate::algorithms::deferred_acceptance::{CHALLENGER, Contest, Deferred, INCUMBENT};
use crate::explain::PairWords;

fn contest(machine: &Deferred) -> Option<Contest> {
    machine.turn()?.contest
}

pub fn reservations(w: PairWords<'_>, machine: &Deferred) -> Pane<'static> {
    let title = "Reservation payoffs";
    let Some(contest) = contest(machine) else {
        return Pane::waiting(title, "In a competition: what each doctor could get elsewhere.");
    };
    let rows = [CHALLENGER, INCUMBENT].map(|who| {
        let doctor = w.market[contest.pairs[who]].doctor();
        let Some(reservation) = contest.reservations.map(|both| both[who]) else {
            return row![w.name(doctor), "?", ""].linked(Link::Agent(doctor));
        };
        let place = reservation.pair.map_or("alone".into(), |pair| format!("at {}", w.hospital(pair)));
        row![w.name(doctor), w.num(reservation.payoff), place]
            .changed_if(contest.bids.is_none())
            .linked(reservation.pair.map_or(Link::Agent(doctor), Link::Pair))
    });
    Pane::table(title, Table::of(&[("doctor", Fit::Name), ("β", Fit::Number), ("where", Fit::Text)], rows.to_vec()))
}

pub fn bids(w: PairWords<'_>, machine: &Deferred) -> Pane<'static> {
    let Some(contest) = contest(machine) else {
        return Pane::waiting("Competition", "When a hospital is full, two doctors bid for its weakest seat.");
    };
    let hospital = w.market[contest.pairs[CHALLENGER]].hospital();
    let least = contest.bar + w.market.precision.epsilon;
    let amounts = || contest.bids.into_iter().flatten().chain([least]);
    // Bars grow from the worth of an empty seat, which no bid falls below.
    let (low, high) = (amounts().fold(w.market.agents[hospital].irp, f64::min), amounts().fold(least, f64::max));
    let bar = |amount: f64| Cell::Bar((amount - low) / (high - low));
    let bidder = |who: usize| {
        let (name, role) = (w.doctor(contest.pairs[who]), ["new", "holds"][who]);
        match (contest.bids, contest.winner) {
            (None, _) => row![name, "?", "", role],
            (Some(bids), None) => row![name, w.num(bids[who]), bar(bids[who]), role].changed_if(true),
            (Some(bids), Some(winner)) => {
                let result = if winner == who { "wins" } else { "loses" };
                row![name, w.num(bids[who]), bar(bids[who]), result].changed_if(winner == who)
            }
        }
        .linked(Link::Pair(contest.pairs[who]))
    };
    let minimum = row!["bar + ε", w.num(least), contest.bids.map_or("".into(), |_| bar(least)), ""];
    let rows = vec![bidder(CHALLENGER), bidder(INCUMBENT), minimum.toned(Tone::Faint).linked(Link::Agent(hospital))];
    let columns = [("doctor", Fit::Name), ("λ", Fit::Number), ("", Fit::Bar), ("", Fit::Name)];
    Pane::table(format!("Competition for {}", w.name(hospital)), Table::of(&columns, rows))
}
