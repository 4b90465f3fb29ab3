//! What a visit reads: the offers outside the couple, its game, and each side's deviations.

use super::event::Event;
use super::machine::{Renegotiation, Visit, slack};
use super::outside::has_room;
use crate::game::{Deviations, Method, Negotiation, Outcome, Responses, Settlement, Side};
use crate::market::{Couple, PairId, PairMarket};
use crate::order::Sorting;
use crate::text::{counted, grouped};
use crate::view::panes::alternatives::{self, Hurdle, Outlook};
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Moment, Pane, Row, Table, Tone, panes, row};

type Now<'a> = Moment<'a, Renegotiation>;

/// The couple being visited, as it found it. Between visits, the first that moved, or else the first.
pub fn in_play(Moment { market, machine, event, .. }: Now<'_>) -> Option<&Couple> {
    let moved = if let Some(Event::EndRound { moved, .. }) = event { moved.first() } else { None };
    let between = || moved.and_then(|&pair| machine.allocation().of_pair(market, pair));
    machine.visit().map(|visit| &visit.couple).or_else(between).or_else(|| machine.allocation().couples().next())
}

/// The turns by which the couple reached its new play, if that is how it did.
pub fn responses(visit: &Visit) -> Option<(&Responses, &Outcome)> {
    if let Some(Settlement::Found(outcome, Method::BestResponses(turns))) = &visit.settlement {
        Some((turns, outcome))
    } else {
        None
    }
}

/// For each side, its other partners, being alone, and its floor.
fn lines(market: &PairMarket) -> usize {
    alternatives::lines(market, |[doctors, hospitals]| doctors + hospitals + 2)
}

pub fn outside(moment: Now<'_>) -> Pane<'_> {
    let (Moment { market, machine, .. }, w) = (moment, PairWords::new(moment.market));
    let Some(visit) = machine.visit() else { return round(moment).keeping(lines(market)) };
    let (pair, book) = (visit.couple.pair, machine.book());
    let outlook = |side: Side| {
        let agent = market[pair].agents[side];
        let has_room = has_room(market, book, agent);
        let apart = market
            .pairs_of(agent)
            .iter()
            .filter(|&&other| !has_room && book.allocation().of_pair(market, other).is_none());
        let open =
            apart.map(|&other| (other, book.bar(market[other].partner_of(agent)))).filter(|open| open.1.is_finite());
        let best = visit.reservations.map(|both| both[side]);
        let floor = best.zip(visit.floors).map(|(best, floors)| {
            let sum = w.less(&w.num(best.payoff), &[slack(market, pair)]);
            ["floor".into(), format!("{sum} = {}", w.num(floors[side]))]
        });
        // The floor's row is blank until it is due, so that the rows under it hold still.
        let (remark, then) = (if has_room { "seat free" } else { "" }, Some(floor.unwrap_or_default()));
        Outlook { remark, then, ..Outlook::new(agent, open.collect(), best, "β") }
    };
    let title = "What each could get outside the couple".into();
    alternatives::pane(w, title, Hurdle::PastBar, Side::BOTH.map(outlook).into()).keeping(lines(market))
}

/// Between visits: each couple, and whether it moved.
fn round(Moment { market, machine, event, .. }: Now<'_>) -> Pane<'_> {
    let (w, couples) = (PairWords::new(market), Vec::from_iter(machine.allocation().couples()));
    let moved = if let Some(Event::EndRound { moved, .. }) = event { Some(moved) } else { None };
    let follow = couples.iter().position(|couple| moved.is_some_and(|moved| moved.first() == Some(&couple.pair)));
    let table =
        Table::lazy(&[("couple", Fit::Name), ("get", Fit::Number), ("", Fit::Text)], couples.len(), move |index| {
            let Couple { pair, outcome } = couples[index];
            let has_moved = moved.map(|moved| moved.contains(pair));
            let state = has_moved.map_or("to be visited", |has_moved| if has_moved { "moved" } else { "stayed" });
            row![w.pair(*pair), w.point(outcome.payoffs), state]
                .changed_if(has_moved == Some(true))
                .linked(Link::Pair(*pair))
        });
    Pane::table(format!("Round {}", grouped(machine.round().max(1))), table.following(follow))
}

pub fn game(moment: Now<'_>) -> Pane<'_> {
    let market = moment.market;
    match (in_play(moment), moment.machine.visit()) {
        (Some(couple), Some(Visit { settlement: Some(Settlement::Found(new, _)), .. })) => {
            panes::game::table(market, couple.pair, Some(new), &[])
        }
        (Some(Couple { pair, outcome }), visit) => panes::game::table(
            market,
            *pair,
            Some(outcome),
            &visit.map(|visit| temptations(market, visit)).unwrap_or_default(),
        ),
        (None, _) => Pane::waiting("Game", "There is no couple."),
    }
    .keeping(panes::game::lines(market))
}

/// The allowed deviations that gain more than ε.
pub fn temptations<'a>(market: &PairMarket, visit: &'a Visit) -> Vec<(Side, &'a Outcome)> {
    let (pair, now) = (visit.couple.pair, &visit.couple.outcome);
    // To stray from a cycle is no move to a cell.
    let is_cycle = market[pair].game.negotiation() == Negotiation::ByThreats;
    let tempts = |side: Side| {
        let to = visit.test.as_ref()?.1[side].allowed.as_ref().filter(|_| !is_cycle)?;
        market.precision.gains(to.payoffs[side], now.payoffs[side]).then_some((side, to))
    };
    Side::BOTH.into_iter().filter_map(tempts).collect()
}

pub fn deviations(moment: Now<'_>) -> Pane<'_> {
    let (w, visit) = (PairWords::new(moment.market), moment.machine.visit());
    let Some((visit, (_, deviations))) = visit.and_then(|visit| Some((visit, visit.test.as_ref()?))) else {
        return Pane::waiting("Deviations", "What each side could gain by a move of its own.");
    };
    let pair = visit.couple.pair;
    match (&visit.settlement, responses(visit)) {
        (_, Some((Responses { start, moves, count }, end))) => {
            let whole = |name: &str, play: &Outcome| {
                row![format!("{name} {}: {}", w.play(pair, &play.play), w.point(play.payoffs))]
            };
            let first = (*start != visit.couple.outcome).then(|| whole("They begin again from", start));
            let last = (moves.last().map_or(start, |last| &last.1) != end).then(|| whole("Further turns lead to", end));
            let rows = first.into_iter().chain(turns(w, pair, moves)).chain(last);
            Pane::table(format!("{} to respond", counted(*count, "turn")), Table::prose(rows.collect()))
        }
        (Some(Settlement::NoneFound(chase)), _) => Pane::table(
            format!("A loop of {}", counted(chase.len(), "deviation")),
            Table::prose(turns(w, pair, chase).collect()),
        ),
        (settlement, None) => {
            let mut rows =
                Vec::from_iter(Side::BOTH.into_iter().flat_map(|side| options(w, visit, side, &deviations[side])));
            rows.order_by_key(|row| row.tone != Tone::Changed);
            let latest =
                if let Some(Settlement::Found(outcome, _)) = settlement { outcome } else { &visit.couple.outcome };
            rows.extend(w.threats(pair, latest).into_iter().map(|threat| row![threat].toned(Tone::Faint)));
            let title = if settlement.is_some() { "Deviations from the old play" } else { "Deviations" };
            Pane::table(title, Table::prose(rows.into_iter().map(|row| row.linked(Link::Pair(pair))).collect()))
        }
    }
    .keeping(lines(moment.market))
}

fn options(w: PairWords<'_>, visit: &Visit, side: Side, deviations: &Deviations) -> Vec<Row> {
    let (pair, now) = (visit.couple.pair, &visit.couple.outcome);
    let (name, partner) = (w.both(pair)[side], w.both(pair)[side.other()]);
    let precision = w.market.precision;
    let negotiation = w.market[pair].game.negotiation();
    let gain = |to: &Outcome| {
        let own_part = || w.own_part(pair, side, &to.play);
        let how = match negotiation {
            Negotiation::ByThreats if deviations.allowed.as_ref() == Some(to) => "by straying from the cycle".into(),
            Negotiation::ByThreats => "by leaving the cycle".into(),
            Negotiation::ZeroSum | Negotiation::ByResponses => format!("by {}", own_part()),
            Negotiation::ByThePayer | Negotiation::Impossible => format!("by a new deal ({})", own_part()),
        };
        let (from, to) = (now.payoffs[side], to.payoffs[side]);
        format!("{name} gains {} = {} {how}", w.less(&w.num(to), &[from]), w.num(to - from))
    };
    let floor = w.num(visit.floors.unwrap_or_default()[side.other()]);
    let left =
        |to: &Outcome, sign: char| format!("{partner} gets {} {sign} floor {floor}", w.num(to.payoffs[side.other()]));
    let allowed =
        deviations.allowed.as_ref().filter(|to| precision.tolerance.exceeds(to.payoffs[side], now.payoffs[side]));
    let allowed = allowed.map(|to| match precision.gains(to.payoffs[side], now.payoffs[side]) {
        true => row![format!("{}; {}.", gain(to), left(to, '≥'))].changed_if(true),
        false => row![format!("{}: no more than ε.", gain(to))],
    });
    let forbidden = deviations.forbidden.as_ref().map(|to| {
        let reason = match negotiation {
            Negotiation::ByThreats => format!("that is more than {partner}'s floor of {floor} leaves"),
            _ => left(to, '<'),
        };
        row![format!("{}, but {reason}.", gain(to))].marked('✗', Tone::Plain)
    });
    match (allowed, forbidden) {
        (None, None) => vec![row![format!("{name} has no better move.")].marked('✓', Tone::Plain)],
        (allowed, forbidden) => allowed.into_iter().chain(forbidden).collect(),
    }
}

/// Who moves to what, and the payoffs that it leads to.
fn turns<'a>(w: PairWords<'a>, pair: PairId, moves: &'a [(Side, Outcome)]) -> impl Iterator<Item = Row> {
    moves.iter().map(move |(side, to)| {
        let turn =
            format!("{} plays {}: {}", w.both(pair)[*side], w.own_part(pair, *side, &to.play), w.point(to.payoffs));
        row![turn].marked('→', Tone::Plain).linked(Link::Pair(pair))
    })
}
