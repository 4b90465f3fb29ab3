//! A proposal, a competition and the payoff plane, and their layout.

use super::event::{Event, Seat};
use super::machine::{CHALLENGER, Contest, Deferred, INCUMBENT, Turn};
use super::offers::offer;
use crate::game::Side;
use crate::machine::{Book, Ending};
use crate::market::{PairId, Role};
use crate::text::listed;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market, Plane};
use crate::view::panes::plane::{blank_plane, mark, rule};
use crate::view::words::PairWords;
use crate::view::{
    Cell, Displayed, Fit, Link, Moment, Pane, Picture, Plot, Room, Table, Tone, beside_market, closing, lists_or_chart,
    opening_of_pairs, own_panes, quarters, row, slot, slot_showing,
};

own_panes! {
    Deferred:
    PROPOSAL = PaneId::own("proposal") => proposal;
    RESERVATIONS = PaneId::own("reservations") => reservations;
    BIDS = PaneId::own("bids") => bids;
}

impl Displayed for Deferred {
    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        // Lists say more than a plane with one point on it.
        let [lists, games] = if moment.market.rankings.is_some() { [&[Market][..], &[]] } else { [&[][..], &[Market]] };
        let sharing = |groups: &[&[PaneId]]| slot(&groups.concat());
        match room {
            _ if moment.is_start => opening_of_pairs(moment.market, room),
            _ if moment.ending == Some(Ending::Finished) => closing(lists_or_chart(moment.market), room),
            Room::Large => Rows(vec![
                (11, Columns(vec![(39, slot(&[Code])), (38, slot(&[PROPOSAL])), (43, slot(&[Allocation]))])),
                (8, Columns(vec![(39, slot(&[RESERVATIONS])), (38, slot(&[BIDS])), (43, slot(&[Blocking, Checker]))])),
                (
                    14,
                    Columns(vec![
                        (77, sharing(&[&[Log], games])),
                        (43, sharing(&[lists, &[Plane(None), Chart(None)]])),
                    ]),
                ),
            ]),
            Room::Small => {
                let front = match moment.event {
                    Some(Event::Reserve { .. }) => RESERVATIONS,
                    Some(Event::Meet { .. } | Event::Bid { .. } | Event::Settle { .. }) => BIDS,
                    _ => PROPOSAL,
                };
                let working = slot_showing(front, &[PROPOSAL, RESERVATIONS, BIDS, Plane(None)]);
                quarters([
                    sharing(&[&[Code, Log], games]),
                    working,
                    slot(&[Allocation, Chart(None)]),
                    sharing(&[lists, &[Blocking, Checker]]),
                ])
            }
        }
    }

    fn givens(moment: Moment<'_, Self>) -> Arrangement {
        beside_market(match moment.event {
            Some(Event::Take { .. }) => PROPOSAL,
            Some(Event::Reserve { .. }) => RESERVATIONS,
            _ => Allocation,
        })
    }

    fn picture(Moment { market, machine, .. }: Moment<'_, Self>) -> Option<Picture> {
        let (w, turn) = (PairWords::new(market), machine.turn()?);
        let pair = contested_pair(turn)?;
        let mut plot = blank_plane(w, pair);
        mark_turn(&mut plot, w, turn, pair, machine.book());
        Some(Picture::Plane(pair, plot))
    }
}

fn contest(machine: &Deferred) -> Option<Contest> {
    machine.turn()?.contest
}

fn reservations(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let w = PairWords::new(market);
    let title = "Reservation payoffs";
    let Some(contest) = contest(machine) else {
        return Pane::waiting(
            title,
            format!("In a competition: what each {} could get elsewhere.", w.noun(Role::Doctor)),
        );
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
    Pane::table(
        title,
        Table::of(&[(w.noun(Role::Doctor), Fit::Name), ("β", Fit::Number), ("where", Fit::Text)], rows.to_vec()),
    )
}

fn bids(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let w = PairWords::new(market);
    let Some(contest) = contest(machine) else {
        return Pane::waiting(
            "Competition",
            format!(
                "When {} is full, two {} bid for its weakest seat.",
                market.agents.noun(Role::Hospital).any(),
                market.agents.noun(Role::Doctor).many
            ),
        );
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
    let columns = [(w.noun(Role::Doctor), Fit::Name), ("λ", Fit::Number), ("", Fit::Bar), ("", Fit::Name)];
    Pane::table(format!("Competition for {}", w.name(hospital)), Table::of(&columns, rows))
}

fn proposal(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let w = PairWords::new(market);
    let waiting = machine.queue().iter().map(|&doctor| w.name(doctor));
    let queue = format!("queue: {}", if machine.queue().is_empty() { "empty".into() } else { listed(waiting) });
    let Some(turn) = machine.turn() else {
        return Pane::waiting("Proposal", "Nobody is proposing.").captioned(queue);
    };
    let (book, doctor) = (machine.book(), turn.doctor);
    let pairs = market.pairs_of(doctor);
    let chosen = turn.has_chosen.then(|| {
        turn.proposal.as_ref().and_then(|(couple, _)| pairs.binary_search(&couple.pair).ok()).unwrap_or(pairs.len())
    });
    let columns =
        [(w.noun(Role::Hospital), Fit::Name), ("bar", Fit::Number), ("must give", Fit::Number), ("keeps", Fit::Number)];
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

/// The proposal, or the winner's pair once a competition is settled.
fn contested_pair(turn: &Turn) -> Option<PairId> {
    let won = turn.contest.and_then(|contest| Some(contest.pairs[contest.winner?]));
    won.or(turn.proposal.as_ref().map(|(couple, _)| couple.pair))
}

fn mark_turn(plot: &mut Plot, w: PairWords<'_>, turn: &Turn, pair: PairId, book: &Book) {
    let Some((proposal, seat)) = &turn.proposal else { return };
    rule(plot, w, Side::Second, "bar", seat.bar);
    if let Some(contest) = turn.contest {
        let who = contest.winner.unwrap_or(CHALLENGER);
        if let Some(reservations) = contest.reservations {
            rule(plot, w, Side::First, "β", reservations[who].payoff);
        }
        let bid = contest.bids.and_then(|bids| {
            w.market[pair].game.best(Side::First, crate::game::Demand::AtLeast(bids[who]), w.market.precision.tolerance)
        });
        if let Some(bid) = bid {
            plot.mark(bid.payoffs.0, '◆', Tone::Second, format!("λ {}", w.num(bid.payoffs.second())));
        }
    }
    match book.allocation().of_pair(w.market, pair) {
        Some(couple) => mark(plot, w, couple.outcome.payoffs, '●', Tone::Changed, "now"),
        None => mark(plot, w, proposal.outcome.payoffs, '●', Tone::Changed, "offer"),
    }
}
