//! What the proposing doctor would keep at each hospital.

use super::tone::Tone;
use super::{Fit, Link, Pane, Table, row};
use crate::algorithms::deferred_acceptance::{Deferred, Seat, offer};
use crate::explain::PairWords;
use crate::text::listed;

pub fn proposal<'a>(w: PairWords<'a>, machine: &'a Deferred) -> Pane<'a> {
    let waiting = machine.queue().iter().map(|&doctor| w.name(doctor));
    let queue = format!("queue: {}", if machine.queue().is_empty() { "empty".into() } else { listed(waiting) });
    let Some(turn) = machine.turn() else {
        return Pane::waiting("Proposal", "Nobody is proposing.").captioned(queue);
    };
    let (market, book, doctor) = (w.market, machine.book(), turn.doctor);
    let pairs = market.pairs_of(doctor);
    let chosen = turn.has_chosen.then(|| {
        turn.proposal.as_ref().and_then(|(couple, _)| pairs.binary_search(&couple.pair).ok()).unwrap_or(pairs.len())
    });
    let columns = [("hospital", Fit::Name), ("bar", Fit::Number), ("must give", Fit::Number), ("keeps", Fit::Number)];
    let table = Table::lazy(&columns, pairs.len() + 1, move |index| {
        let Some(&pair) = pairs.get(index) else {
            let irp = w.num(market.agents[doctor].irp);
            return row!["alone", "", "", irp].changed_if(chosen == Some(index)).linked(Link::Agent(doctor));
        };
        let hospital = market[pair].hospital();
        // The table stays as she saw it, though her own proposal may since have raised one bar.
        let seat = match &turn.proposal {
            Some((couple, seat)) if couple.pair == pair => *seat,
            _ => Seat { bar: book.bar(hospital), is_free: book.has_free_seat(market, hospital) },
        };
        let (name, link) = (w.name(hospital), Link::Pair(pair));
        if seat.bar.is_infinite() {
            return row![name, "closed", "", ""].toned(Tone::Faint).linked(link);
        }
        let bar = format!("{}{}", if seat.is_free { "free " } else { "" }, w.num(seat.bar));
        let least = w.num(seat.bar + market.precision.epsilon);
        match offer(market, pair, seat.bar) {
            _ if !turn.has_chosen => row![name, bar, least, "?"],
            Some(offer) => row![name, bar, least, w.num(offer.keeps)].changed_if(chosen == Some(index)),
            None => row![name, bar, least, "can't"].toned(Tone::Faint),
        }
        .linked(link)
    });
    Pane::table(format!("Proposal: {}", w.name(doctor)), table.following(chosen)).captioned(queue)
}
