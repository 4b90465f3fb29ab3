//! A proposal, a competition and the payoff plane, and their layout.

use super::event::Event;
use super::machine::{CHALLENGER, Contest, Deferred, INCUMBENT, Turn, seat_of};
use super::offers::offer;
use super::sides::place;
use crate::game::{Demand, Payoffs, Side};
use crate::machine::{Book, Ending};
use crate::market::{PairId, Role};
use crate::text::listed;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market, Plane};
use crate::view::panes;
use crate::view::panes::actions::Plays;
use crate::view::panes::plane::{blank_plane, mark, rule};
use crate::view::words::PairWords;
use crate::view::{
    Cell, Displayed, Fit, Link, Moment, Pane, Picture, Plot, Room, Table, Tone, beside_market, quarters, row, slot,
    slot_showing,
};
use crate::view::{has_table, side_by_side, stack};

const PROPOSAL: PaneId = PaneId::own("proposal");
const GAME: PaneId = PaneId::own("game");
const BIDS: PaneId = PaneId::own("competition");

impl Displayed for Deferred {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            PROPOSAL => Some(proposal(moment)),
            GAME => Some(game(moment)),
            BIDS => Some(bids(moment)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let (market, pair) = (moment.market, moment.machine.turn().and_then(contested_pair));
        let inputs = if pair.is_some_and(|pair| has_table(market, pair)) { GAME } else { Market };
        let picture = if moment.view().has_payoffs() && pair.is_some() { Plane(None) } else { Log };
        match moment.ending {
            _ if moment.is_start => moment.view().first_screen(),
            Some(Ending::Finished) => moment.view().last_screen(),
            _ if moment.machine.turn().is_none() => {
                side_by_side(stack(&[Market], &[Code]), stack(&[Allocation], &[Log]))
            }
            // Where a frontier can bend or end, its picture is needed too.
            _ if picture != Log
                && market.surpluses().is_none()
                && pair.is_some_and(|pair| market[pair].game.fixed_payoffs().is_none()) =>
            {
                side_by_side(stack(&[inputs, working(moment)], &[Allocation, Code]), stack(&[picture], &[]))
            }
            _ => side_by_side(stack(&[inputs], &[Allocation, Code]), stack(&[working(moment)], &[picture])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        // Lists say more than a plane with one point on it.
        let [lists, games] = if moment.view().has_payoffs() { [&[][..], &[Market]] } else { [&[Market][..], &[]] };
        let sharing = |groups: &[&[PaneId]]| slot(&groups.concat());
        match room {
            _ if moment.is_start => moment.view().opening(room),
            _ if moment.ending == Some(Ending::Finished) => moment.view().closing(room),
            Room::Large => Rows(vec![
                (11, Columns(vec![(39, slot(&[Code])), (38, slot(&[PROPOSAL])), (43, slot(&[Allocation]))])),
                (8, Columns(vec![(77, slot(&[BIDS, GAME])), (43, slot(&[Blocking, Checker]))])),
                (
                    14,
                    Columns(vec![
                        (77, sharing(&[&[Log], games])),
                        (43, sharing(&[lists, &[Plane(None), Chart(None)]])),
                    ]),
                ),
            ]),
            Room::Small => {
                let working = slot_showing(working(moment), &[PROPOSAL, BIDS, GAME, Plane(None)]);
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
            Some(Event::Reserve { .. }) => BIDS,
            _ => Allocation,
        })
    }

    fn picture(Moment { market, machine, .. }: Moment<'_, Self>) -> Option<Picture> {
        let (w, turn) = (PairWords::new(market), machine.turn()?);
        let pair = contested_pair(turn)?;
        let (plot, plays) = marks(w, turn, pair, machine.book(), machine.side());
        Some(Picture::Plane(pair, plot, Box::new(plays)))
    }
}

/// The roles of the proposers and of the receivers.
fn roles(machine: &Deferred) -> [Role; 2] {
    machine.side().arrange(Role::Doctor, Role::Hospital)
}

fn contest(machine: &Deferred) -> Option<Contest> {
    machine.turn()?.contest
}

fn working(moment: Moment<'_, Deferred>) -> PaneId {
    if contest(moment.machine).is_some() { BIDS } else { PROPOSAL }
}

fn game(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let Some((turn, pair)) = machine.turn().and_then(|turn| Some((turn, contested_pair(turn)?))) else {
        return Pane::waiting("Game", "The game of the pair in play.");
    };
    let couple = machine.book().allocation().of_pair(market, pair).or(turn.proposal.as_ref().map(|offer| &offer.0));
    panes::game::table(market, pair, couple.map(|couple| &couple.outcome), &[])
}

fn bids(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let (w, by, [proposer, receiver]) = (PairWords::new(market), machine.side(), roles(machine));
    let Some(contest) = contest(machine) else {
        let (one, many) = (market.agents.noun(receiver).any(), &market.agents.noun(proposer).many);
        return Pane::waiting(
            "Competition",
            match by {
                Side::First => format!("When {one} is full, two {many} bid for its weakest seat."),
                Side::Second => format!("When {one} is taken, two {many} bid."),
            },
        );
    };
    let prize = w.market[contest.pairs[CHALLENGER]].agents[by.other()];
    let least = contest.bar + w.market.precision.epsilon;
    let amounts = || contest.bids.into_iter().flatten().chain([least]);
    // Bars grow from the worth of an empty seat, which no bid falls below.
    let (low, high) = (amounts().fold(w.market.agents[prize].irp, f64::min), amounts().fold(least, f64::max));
    let bar = |amount: f64| Cell::Bar((amount - low) / (high - low));
    let bidder = |who: usize| {
        let (name, role) = (w.labels(contest.pairs[who])[by], ["new", "holds"][who]);
        let reservation = contest.reservations.map_or("?".into(), |both| w.num(both[who].payoff));
        let result = contest.winner.map_or(role, |winner| if winner == who { "wins" } else { "loses" });
        let bid = contest.bids.map(|bids| bids[who]);
        row![name, reservation, bid.map_or("?".into(), |bid| w.num(bid)), bid.map_or("".into(), bar), result]
            .changed_if(contest.winner.map_or(contest.reservations.is_some(), |winner| winner == who))
            .linked(Link::Pair(contest.pairs[who]))
    };
    let minimum = row!["bar + ε", "", w.num(least), contest.bids.map_or("".into(), |_| bar(least)), ""];
    let rows = vec![bidder(CHALLENGER), bidder(INCUMBENT), minimum.toned(Tone::Faint).linked(Link::Agent(prize))];
    let columns =
        [(w.noun(proposer), Fit::Name), ("β", Fit::Number), ("bid λ", Fit::Number), ("", Fit::Bar), ("", Fit::Name)];
    let elsewhere = contest.reservations.map_or("what each could get elsewhere".into(), |both| {
        listed(
            [CHALLENGER, INCUMBENT]
                .map(|who| format!("{} {}", w.both(contest.pairs[who])[by], place(w, both[who].pair, by))),
        )
    });
    Pane::table(format!("Competition for {} (bar {})", w.name(prize), w.num(contest.bar)), Table::of(&columns, rows))
        .captioned(format!("β: {elsewhere}"))
}

fn proposal(Moment { market, machine, .. }: Moment<'_, Deferred>) -> Pane<'_> {
    let w = PairWords::new(market);
    let waiting = machine.queue().iter().map(|&agent| w.label(agent));
    let queue = format!("queue: {}", if machine.queue().is_empty() { "empty".into() } else { listed(waiting) });
    let Some(turn) = machine.turn() else {
        return Pane::waiting("Proposal", "Nobody is proposing.").captioned(queue);
    };
    let (book, agent) = (machine.book(), turn.proposer);
    let (by, [_, receivers]) = (machine.side(), roles(machine));
    let pairs = market.pairs_of(agent);
    let chosen = turn.has_chosen.then(|| {
        turn.proposal.as_ref().and_then(|(couple, _)| pairs.binary_search(&couple.pair).ok()).unwrap_or(pairs.len())
    });
    let columns =
        [(w.noun(receivers), Fit::Name), ("bar", Fit::Number), ("must give", Fit::Number), ("keeps", Fit::Number)];
    let table = Table::lazy(&columns, pairs.len() + 1, move |index| {
        let Some(&pair) = pairs.get(index) else {
            let irp = w.num(market.agents[agent].irp);
            return row![["alone", "empty"][by], "", "", irp]
                .changed_if(chosen == Some(index))
                .linked(Link::Agent(agent));
        };
        let receiver = market[pair].agents[by.other()];
        // The table stays as the proposer saw it, though the proposal may since have raised one bar.
        let seat = match &turn.proposal {
            Some((couple, seat)) if couple.pair == pair => *seat,
            _ if book.allocation().of_pair(market, pair).is_some() => {
                return row![w.label(receiver), "held", "", ""].toned(Tone::Faint).linked(Link::Pair(pair));
            }
            _ => seat_of(market, book, receiver),
        };
        let (name, link) = (w.label(receiver), Link::Pair(pair));
        if seat.bar.is_infinite() {
            return row![name, "closed", "", ""].toned(Tone::Faint).linked(link);
        }
        let bar = format!("{}{}", if seat.is_free { "free " } else { "" }, w.num(seat.bar));
        let least = w.num(seat.bar + market.precision.epsilon);
        match offer(market, pair, by, seat.bar) {
            _ if !turn.has_chosen => row![name, bar, least, "?"],
            Some(offer) => row![name, bar, least, w.num(offer.keeps)].changed_if(chosen == Some(index)),
            None => row![name, bar, least, "can't"].toned(Tone::Faint),
        }
        .linked(link)
    });
    Pane::table(format!("Proposal: {}", w.name(agent)), table.following(chosen)).captioned(queue)
}

/// The proposal, or the winner's pair once a competition is settled.
fn contested_pair(turn: &Turn) -> Option<PairId> {
    let won = turn.contest.and_then(|contest| Some(contest.pairs[contest.winner?]));
    won.or(turn.proposal.as_ref().map(|(couple, _)| couple.pair))
}

/// The turn on the pair's payoff plane, and on the picture of its actions.
fn marks(w: PairWords<'_>, turn: &Turn, pair: PairId, book: &Book, by: Side) -> (Plot, Plays) {
    let (market, mut plot, mut plays) = (w.market, blank_plane(w, pair), Plays::default());
    let Some((proposal, seat)) = &turn.proposal else { return (plot, plays) };
    let proposer = market[pair].agents[by];
    // Until its reservation payoff is known, the proposer needs only its `irp`.
    let mut needs = market.agents[proposer].irp;
    rule(&mut plot, w, by.other(), "bar", seat.bar);
    if let Some(contest) = turn.contest {
        let who = contest.winner.unwrap_or(CHALLENGER);
        if let Some(reservations) = contest.reservations {
            needs = reservations[who].payoff;
            rule(&mut plot, w, by, "β", needs);
        }
        if let Some(bid) = contest.bids.and_then(|bids| market.best(pair, proposer, Demand::AtLeast(bids[who]))) {
            plot.mark(bid.payoffs.0, '◆', Tone::Second, format!("λ {}", w.num(bid.payoffs[by.other()])));
            plays.marked.push((bid.play, '◆', Tone::Second, "bid λ"));
        }
    }
    let (couple, name) = book.allocation().of_pair(market, pair).map_or((proposal, "offer"), |couple| (couple, "now"));
    mark(&mut plot, w, couple.outcome.payoffs, '●', Tone::Changed, name);
    plays.marked.push((couple.outcome.play.clone(), '●', Tone::Changed, name));
    plays.floors = Some((Payoffs(by.arrange(needs, seat.bar + market.precision.epsilon)), "suits both"));
    (plot, plays)
}
