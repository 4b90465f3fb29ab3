//! A couple's floors, its deviations and its payoff plane, and their layout.

use super::event::Event;
use super::machine::{Renegotiation, Visit};
use crate::game::{Deviations, Negotiation, Outcome, Settlement, Side};
use crate::machine::Ending;
use crate::market::{PairId, PairMarket};
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market, Plane};
use crate::view::panes;
use crate::view::panes::actions::Plays;
use crate::view::panes::plane::{blank_plane, mark, rule};
use crate::view::words::PairWords;
use crate::view::{
    Displayed, Fit, Link, Moment, Pane, Picture, Plot, Point, Room, Row, Table, Tone, beside_market, row, slot,
    slot_showing,
};
use crate::view::{has_table, side_by_side, stack};

const FLOORS: PaneId = PaneId::own("floors");
const GAME: PaneId = PaneId::own("game");
const DEVIATIONS: PaneId = PaneId::own("deviations");

impl Displayed for Renegotiation {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            FLOORS => Some(floors(moment)),
            GAME => Some(game(moment)),
            DEVIATIONS => Some(deviations(moment)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let Some(visit) = moment.machine.visit() else {
            return match moment.ending {
                _ if moment.is_start => moment.view().first_screen(),
                Some(Ending::Finished) => moment.view().last_screen(),
                _ if moment.standing().blocking() > 0 => {
                    side_by_side(stack(&[Market], &[Code]), stack(&[Allocation, Blocking], &[Log]))
                }
                _ => side_by_side(stack(&[Market], &[Code]), stack(&[Allocation], &[Log])),
            };
        };
        let inputs = if has_table(moment.market, visit.couple.pair) { GAME } else { Market };
        let is_testing = matches!(moment.event, Some(Event::Test { .. } | Event::NoEquilibrium { .. }));
        // The picture of actions draws the deviations itself, and needs the room.
        if is_testing && moment.market[visit.couple.pair].game.formulas().is_some() {
            return side_by_side(stack(&[inputs, FLOORS], &[DEVIATIONS, Allocation, Code]), stack(&[Plane(None)], &[]));
        }
        let picture = if is_testing { stack(&[DEVIATIONS], &[Plane(None)]) } else { stack(&[Plane(None)], &[]) };
        side_by_side(stack(&[inputs, FLOORS], &[Allocation, Code]), picture)
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        match room {
            _ if moment.is_start => moment.view().opening(room),
            _ if moment.ending == Some(Ending::Finished) => moment.view().closing(room),
            Room::Large => Columns(vec![
                (39, Rows(vec![(10, slot(&[Code])), (12, slot(&[Allocation, Market])), (11, slot(&[Log]))])),
                (38, Rows(vec![(7, slot(&[FLOORS])), (15, slot(&[DEVIATIONS])), (11, slot(&[Blocking, Checker]))])),
                (43, Rows(vec![(22, slot(&[Plane(None)])), (11, slot(&[GAME, Chart(None)]))])),
            ]),
            Room::Small => {
                let (working, picture) = match moment.event {
                    Some(Event::Visit { .. } | Event::Reserve { .. } | Event::Floors { .. } | Event::Stuck { .. }) => {
                        (FLOORS, Plane(None))
                    }
                    Some(Event::Test { .. } | Event::NoEquilibrium { .. }) => (DEVIATIONS, Plane(None)),
                    Some(Event::Move { .. }) | None => (Blocking, Plane(None)),
                    Some(Event::AuditStart { .. } | Event::BeginRound { .. } | Event::EndRound { .. }) => {
                        (Blocking, Allocation)
                    }
                };
                let working = slot_showing(working, &[FLOORS, DEVIATIONS, Blocking, Checker]);
                Columns(vec![
                    (40, Rows(vec![(6, slot(&[Code, Log, Market])), (10, working)])),
                    (40, slot_showing(picture, &[Plane(None), GAME, Allocation, Chart(None)])),
                ])
            }
        }
    }

    fn givens(moment: Moment<'_, Self>) -> Arrangement {
        match moment.machine.visit() {
            Some(visit) if has_table(moment.market, visit.couple.pair) => stack(&[GAME, FLOORS], &[Market]),
            Some(_) => stack(&[Market, FLOORS], &[Allocation]),
            None => beside_market(Allocation),
        }
    }

    fn picture(moment: Moment<'_, Self>) -> Option<Picture> {
        let (w, visit) = (PairWords::new(moment.market), moment.machine.visit()?);
        let mut plot = blank_plane(w, visit.couple.pair);
        mark_visit(&mut plot, w, visit);
        Some(Picture::Plane(visit.couple.pair, plot, Box::new(plays(w, visit))))
    }
}

fn game(Moment { market, machine, .. }: Moment<'_, Renegotiation>) -> Pane<'_> {
    let Some(visit) = machine.visit() else { return Pane::waiting("Game", "The game of the couple being visited.") };
    let (pair, now) = (visit.couple.pair, &visit.couple.outcome);
    if let Some(Settlement::Found(outcome, _)) = &visit.settlement {
        return panes::game::table(market, pair, Some(outcome), &[]);
    }
    panes::game::table(market, pair, Some(now), &temptations(market, visit))
}

/// The allowed deviations that gain more than ε.
fn temptations<'a>(market: &PairMarket, visit: &'a Visit) -> Vec<(Side, &'a Outcome)> {
    let (pair, now) = (visit.couple.pair, &visit.couple.outcome);
    // To stray from a cycle is no move to a cell.
    let is_cycle = market[pair].game.negotiation() == Negotiation::ByThreats;
    let tempts = |side: Side| {
        let to = visit.test.as_ref()?.1[side].allowed.as_ref().filter(|_| !is_cycle)?;
        market.precision.gains(to.payoffs[side], now.payoffs[side]).then_some((side, to))
    };
    Side::BOTH.into_iter().filter_map(tempts).collect()
}

fn deviations(moment: Moment<'_, Renegotiation>) -> Pane<'_> {
    let (w, visit) = (PairWords::new(moment.market), moment.machine.visit());
    let Some((visit, (_, deviations))) = visit.and_then(|visit| Some((visit, visit.test.as_ref()?))) else {
        return Pane::waiting(
            "Deviations",
            "Once the floors are known: what each side could gain by a move of its own.",
        );
    };
    let pair = visit.couple.pair;
    if let Some(Settlement::NoneFound(chase)) = &visit.settlement {
        return chase_pane(w, pair, chase);
    }
    let mut rows: Vec<Row> =
        Side::BOTH.into_iter().flat_map(|side| options(w, visit, side, &deviations[side])).collect();
    let latest = match &visit.settlement {
        Some(Settlement::Found(outcome, _)) => outcome,
        _ => &visit.couple.outcome,
    };
    rows.extend(w.threats(pair, latest).into_iter().map(|threat| row![threat].toned(Tone::Faint)));
    let title = if visit.settlement.is_some() { "Deviations from the old play" } else { "Deviations" };
    Pane::table(title, Table::prose(rows.into_iter().map(|row| row.linked(Link::Pair(pair))).collect()))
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
            Negotiation::ZeroSum | Negotiation::ByResponses => format!("by playing {}", own_part()),
            Negotiation::ByThePayer | Negotiation::Impossible => format!("by a new deal ({})", own_part()),
        };
        format!("{name} gains {} {how}", w.num(to.payoffs[side] - now.payoffs[side]))
    };
    let allowed =
        deviations.allowed.as_ref().filter(|to| precision.tolerance.exceeds(to.payoffs[side], now.payoffs[side]));
    let allowed = allowed.map(|to| match precision.gains(to.payoffs[side], now.payoffs[side]) {
        true => row![format!("{}: allowed.", gain(to))].changed_if(true),
        false => row![format!("{}: no more than ε.", gain(to))],
    });
    let forbidden = deviations.forbidden.as_ref().map(|to| {
        let (left, floor) = (w.num(to.payoffs[side.other()]), w.num(visit.floors.unwrap_or_default()[side.other()]));
        let reason = match negotiation {
            Negotiation::ByThreats => format!("that is more than {partner}'s floor of {floor} leaves"),
            _ => format!("{partner} would get {left}, under its floor of {floor}"),
        };
        row![format!("{}: forbidden, as {reason}.", gain(to))].marked('✗', Tone::Plain)
    });
    match (allowed, forbidden) {
        (None, None) => vec![row![format!("{name} has no better move.")].marked('✓', Tone::Plain)],
        (allowed, forbidden) => allowed.into_iter().chain(forbidden).collect(),
    }
}

fn chase_pane(w: PairWords<'_>, pair: PairId, chase: &[(Side, Outcome)]) -> Pane<'static> {
    let rows = chase.iter().map(|(side, to)| {
        row![w.labels(pair)[*side], w.point(to.payoffs), w.own_part(pair, *side, &to.play)].linked(Link::Pair(pair))
    });
    let columns = [("mover", Fit::Name), ("payoffs", Fit::Number), ("moves to", Fit::Prose)];
    Pane::table("The loop of deviations", Table::of(&columns, rows.collect())).captioned("…and round again.")
}

fn floors(moment: Moment<'_, Renegotiation>) -> Pane<'_> {
    let (w, visit) = (PairWords::new(moment.market), moment.machine.visit());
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
        row![w.label(agent), w.num(now), known(reservation.map(|r| r.payoff)), outsider, known(floor)]
            .changed_if(reservation.is_some() && visit.test.is_none())
            .linked(reservation.and_then(|r| r.pair).map_or(Link::Agent(agent), Link::Pair))
    });
    let columns =
        [("", Fit::Name), ("has", Fit::Number), ("β", Fit::Number), ("with", Fit::Name), ("floor", Fit::Number)];
    Pane::table(title, Table::of(&columns, rows.to_vec()))
}

fn plays(w: PairWords<'_>, visit: &Visit) -> Plays {
    let (pair, before) = (visit.couple.pair, &visit.couple.outcome);
    let mut marked = vec![(before.play.clone(), '●', Tone::Changed, "now")];
    let arrow = |from: &Outcome, to: &Outcome, label: String| ([from.play.clone(), to.play.clone()], label);
    let arrows = match &visit.settlement {
        Some(Settlement::Found(outcome, _)) => {
            marked =
                vec![(before.play.clone(), '○', Tone::Plain, "was"), (outcome.play.clone(), '●', Tone::Changed, "new")];
            Vec::new()
        }
        Some(Settlement::NoneFound(chase)) => {
            chase.windows(2).map(|moves| arrow(&moves[0].1, &moves[1].1, String::new())).collect()
        }
        _ => temptations(w.market, visit)
            .into_iter()
            .map(|(side, to)| {
                arrow(before, to, format!("{}: {}", w.both(pair)[side], w.own_part(pair, side, &to.play)))
            })
            .collect(),
    };
    Plays { floors: visit.floors.map(|floors| (floors, "floors met")), marked, arrows, shows_responses: true }
}

fn mark_visit(plot: &mut Plot, w: PairWords<'_>, visit: &Visit) {
    let before = visit.couple.outcome.payoffs;
    if let Some(floors) = visit.floors {
        Side::BOTH.into_iter().for_each(|side| rule(plot, w, side, "floor", floors[side]));
        plot.zone = Some(floors.0);
    }
    match &visit.settlement {
        Some(Settlement::Found(outcome, _)) => {
            mark(plot, w, before, '○', Tone::Plain, "was");
            mark(plot, w, outcome.payoffs, '●', Tone::Changed, "new");
            plot.lines.push((vec![before.0, outcome.payoffs.0], Tone::Changed));
        }
        Some(Settlement::NoneFound(chase)) => {
            let lap: Vec<Point> = chase.iter().chain(chase.first()).map(|(_, to)| to.payoffs.0).collect();
            lap.iter()
                .enumerate()
                .for_each(|(index, &at)| plot.mark(at, '×', Tone::Bad, if index == 0 { "the loop" } else { "" }));
            plot.lines.push((lap, Tone::Bad));
            mark(plot, w, before, '●', Tone::Changed, "now");
        }
        _ => mark(plot, w, before, '●', Tone::Changed, "now"),
    }
}
