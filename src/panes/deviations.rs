//! Each side's best move alone, and whether the partner's floor forbids it.

use super::tone::Tone;
use super::{Fit, Link, Pane, Row, Table, row};
use crate::algorithms::renegotiation::Visit;
use crate::explain::PairWords;
use crate::game::{Deviations, Outcome, Play, Settlement, Side};
use crate::market::PairId;

pub fn deviations(w: PairWords<'_>, visit: Option<&Visit>) -> Pane<'static> {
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
    let gain = |to: &Outcome| {
        let cycle =
            if deviations.allowed.as_ref() == Some(to) { "straying from the cycle" } else { "leaving the cycle" };
        let how = if matches!(to.play, Play::Weights(_)) { cycle.into() } else { own_move(w, pair, side, to) };
        format!("{name} gains {} by {how}", w.num(to.payoffs[side] - now.payoffs[side]))
    };
    let allowed =
        deviations.allowed.as_ref().filter(|to| precision.tolerance.exceeds(to.payoffs[side], now.payoffs[side]));
    let allowed = allowed.map(|to| match precision.gains(to.payoffs[side], now.payoffs[side]) {
        true => row![format!("{}: allowed.", gain(to))].changed_if(true),
        false => row![format!("{}: no more than ε.", gain(to))],
    });
    let forbidden = deviations.forbidden.as_ref().map(|to| {
        let (left, floor) = (w.num(to.payoffs[side.other()]), w.num(visit.floors.unwrap_or_default()[side.other()]));
        let reason = match to.play {
            Play::Weights(_) => format!("that is more than {partner}'s floor of {floor} leaves"),
            _ => format!("{partner} would get {left}, under its floor of {floor}"),
        };
        row![format!("{}: forbidden, as {reason}.", gain(to))].marked('✗', Tone::Plain)
    });
    match (allowed, forbidden) {
        (None, None) => vec![row![format!("{name} has no better move.")].marked('✓', Tone::Plain)],
        (allowed, forbidden) => allowed.into_iter().chain(forbidden).collect(),
    }
}

/// The part of a play that one side controls.
fn own_move(w: PairWords<'_>, pair: PairId, side: Side, to: &Outcome) -> String {
    match (&to.play, w.market[pair].game.as_matrix()) {
        (Play::Mixed(mixes), Some(game)) => w.strategy(game, side, &mixes[side]),
        (play, _) => w.play(pair, play),
    }
}

fn chase_pane(w: PairWords<'_>, pair: PairId, chase: &[(Side, Outcome)]) -> Pane<'static> {
    let rows = chase.iter().map(|(side, to)| {
        row![w.both(pair)[*side], w.point(to.payoffs), own_move(w, pair, *side, to)].linked(Link::Pair(pair))
    });
    let columns = [("mover", Fit::Name), ("payoffs", Fit::Number), ("moves to", Fit::Prose)];
    Pane::table("The loop of deviations", Table::of(&columns, rows.collect())).captioned("…and round again.")
}
