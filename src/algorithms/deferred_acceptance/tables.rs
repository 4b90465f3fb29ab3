//! What a turn reads: the alternatives, the seats, and the game in play.

use super::machine::{Contest, Deferred};
use super::seen::Seen;
use crate::game::Side;
use crate::machine::Reservation;
use crate::market::{AgentId, PairMarket, Role};
use crate::text::listed;
use crate::view::panes::alternatives::{self, Hurdle, Outlook};
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Moment, Pane, Table, Tone, panes, row};

pub fn alternatives<'a>(market: &'a PairMarket, machine: &Deferred) -> Pane<'a> {
    let Some(seen @ Seen { turn, by, .. }) = Seen::of(market, machine) else {
        return Pane::waiting("Alternatives", "Nobody is proposing.");
    };
    let w = PairWords::new(market);
    let outlook = |agent, best, sign| Outlook::new(agent, seen.open_to(agent), best, sign);
    let (title, outlooks) = match turn.contest {
        Some(Contest { pairs, reservations, .. }) => {
            let rival = |who: usize| outlook(market[pairs[who]].agents[by], reservations.map(|both| both[who]), "β");
            ("What each could keep elsewhere".into(), vec![rival(0), rival(1)])
        }
        None => {
            let alone = Reservation { payoff: market.agents[turn.proposer].irp, pair: None };
            let best = turn.proposal.as_ref().map_or(alone, |(couple, _)| Reservation {
                payoff: couple.outcome.payoffs[by],
                pair: Some(couple.pair),
            });
            (
                format!("What {} could keep", w.name(turn.proposer)),
                vec![outlook(turn.proposer, turn.has_chosen.then_some(best), "")],
            )
        }
    };
    alternatives::pane(w, title, Hurdle::Bar, outlooks).keeping(alternatives::lines(market, |pairs| 2 * pairs[by]))
}

/// Each receiver, with those it holds and its bar.
pub fn seats(moment: Moment<'_, Deferred>) -> Pane<'_> {
    let (Moment { market, machine, .. }, in_play) = (moment, moment.in_play());
    let (w, by, book) = (PairWords::new(market), machine.side(), machine.book());
    let side = market.agents.side([Role::Hospital, Role::Doctor][by]);
    let chief = in_play.into_iter().find(|agent| side.contains(&agent.index()));
    let (first, len) = (side.start, side.len());
    let table = Table::lazy(&[("", Fit::Name), ("held by", Fit::Text), ("bar", Fit::Number)], len, move |index| {
        let receiver = AgentId::new(first + index);
        let held = Vec::from_iter(book.allocation().of_agent(market, receiver).map(|couple| w.labels(couple.pair)[by]));
        let name = w.with_seats(receiver, held.len());
        let bar = if book.bar(receiver).is_finite() { w.num(book.bar(receiver)) } else { "closed".into() };
        let tone = if held.is_empty() { Tone::Faint } else { Tone::Plain };
        let held = if held.is_empty() { "nobody".into() } else { held[..held.len().min(20)].join(", ") };
        row![name, held, bar].toned(tone).changed_if(chief == Some(receiver)).linked(Link::Agent(receiver))
    });
    let waiting = format!("waiting: {}", listed(machine.queue().iter().map(|&agent| w.label(agent))));
    let title = if by == Side::First { "Seats".into() } else { market.agents.noun(Role::Doctor).heading() };
    Pane::table(title, table.following(chief.map(|agent| agent.index() - first)))
        .captioned(waiting)
        .keeping(len.min(10) + 2)
}

pub fn game<'a>(market: &'a PairMarket, machine: &Deferred) -> Pane<'a> {
    match Seen::of(market, machine).and_then(Seen::in_play) {
        Some((pair, outcome)) => panes::game::table(market, pair, outcome.as_ref(), &[]),
        None => Pane::waiting("Game", "No pair is in play."),
    }
    .keeping(panes::game::lines(market))
}
