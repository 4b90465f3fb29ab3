//! A visit as a picture: bars where the game is a sum or a list, and otherwise the payoff plane or the actions.

use super::event::{Event, Verdict};
use super::machine::{Renegotiation, Visit};
use super::tables::{in_play, responses, temptations};
use crate::game::{Outcome, Payoffs, Settlement, Side};
use crate::market::Couple;
use crate::view::panes::actions::{self, Plays};
use crate::view::panes::plane::Plane;
use crate::view::panes::shares::MOST_BARS;
use crate::view::words::PairWords;
use crate::view::{Bar, Bars, Body, Moment, Pane, Tone};

type Now<'a> = Moment<'a, Renegotiation>;

/// What a visit has to show of its plays, on whichever picture.
struct Marks<'a> {
    /// Each with its sign and its name. The last is the play in force.
    plays: Vec<(&'a Outcome, char, &'static str)>,
    /// From one play to another. A deviation that tempts has its side.
    arrows: Vec<([&'a Outcome; 2], Option<Side>)>,
    floors: Option<Payoffs>,
}

fn tone(sign: char) -> Tone {
    if sign == '●' { Tone::Changed } else { Tone::Plain }
}

fn marks<'a>(moment: Now<'a>, now: &'a Outcome) -> Marks<'a> {
    let path = |plays: Vec<&'a Outcome>| Vec::from_iter(plays.windows(2).map(|ends| ([ends[0], ends[1]], None)));
    let mut marks = Marks { plays: vec![(now, '●', "now")], arrows: Vec::new(), floors: None };
    let Some(visit) = moment.machine.visit() else { return marks };
    marks.floors = visit.floors;
    marks.arrows = match &visit.settlement {
        Some(Settlement::Found(new, _)) => {
            marks.plays = vec![(now, '○', "was"), (new, '●', "new")];
            match responses(visit) {
                Some((turns, _)) => {
                    path([&turns.start].into_iter().chain(turns.moves.iter().map(|turn| &turn.1)).collect())
                }
                None => path(vec![now, new]),
            }
        }
        Some(Settlement::NoneFound(chase)) => path(chase.iter().chain(chase.first()).map(|turn| &turn.1).collect()),
        Some(Settlement::OutOfReach) | None => {
            temptations(moment.market, visit).into_iter().map(|(side, to)| ([now, to], Some(side))).collect()
        }
    };
    marks
}

pub fn plane(moment: Now<'_>) -> Pane<'static> {
    let w = PairWords::new(moment.market);
    let Some(Couple { pair, outcome }) = in_play(moment) else {
        return Pane::waiting("Payoff plane", "There is no couple.");
    };
    let (mut plane, Marks { plays, arrows, floors }) = (Plane::of(w, &[*pair]), marks(moment, outcome));
    if let Some(floors) = floors {
        Side::BOTH
            .into_iter()
            .for_each(|side| plane.rule(side, &format!("{}'s floor", w.both(*pair)[side]), floors[side]));
        plane.corner = Some((floors, "floors met"));
    }
    let is_path = arrows.len() > 1;
    for (index, (ends, side)) in arrows.into_iter().enumerate() {
        match side {
            Some(side) => plane.arrow(ends.map(|end| end.payoffs), Tone::Bad, &format!("{} to", w.both(*pair)[side])),
            None => plane.plot.arrow(
                ends.map(|end| end.payoffs.0),
                Tone::Bad,
                if is_path && index == 0 { "turns" } else { "" },
            ),
        }
    }
    // To stray from a cycle is no move to another play, so its arrow is taken from the verdict.
    if let Some(Event::Test { verdict: Verdict::Deviates(side, to), .. }) = moment.event
        && plane.plot.lines.is_empty()
    {
        plane.arrow([outcome.payoffs, *to], Tone::Bad, &format!("{} to", w.both(*pair)[*side]));
    }
    plays.into_iter().for_each(|(play, sign, name)| plane.mark(play.payoffs, sign, tone(sign), name));
    plane.pane()
}

/// `None` unless the couple in play has a game of formulas.
pub fn actions(moment: Now<'_>) -> Option<Pane<'static>> {
    let (w, Couple { pair, outcome }) = (PairWords::new(moment.market), in_play(moment)?);
    let Marks { plays, arrows, floors } = marks(moment, outcome);
    let arrow = |(ends, side): ([&Outcome; 2], Option<Side>)| {
        let words = |side| format!("{} to {}", w.both(*pair)[side], w.point(ends[1].payoffs));
        (ends.map(|end| end.play.clone()), side.map(words).unwrap_or_default())
    };
    let marked = |(play, sign, name): (&Outcome, char, &str)| {
        (play.play.clone(), sign, tone(sign), format!("{name} {}", w.point(play.payoffs)))
    };
    let words = floors.map(|floors| (floors, format!("floors {} met", w.point(floors))));
    let plays = Plays {
        floors: words,
        marked: plays.into_iter().map(marked).collect(),
        arrows: arrows.into_iter().map(arrow).collect(),
        shows_responses: true,
    };
    actions::picture(w, *pair, &plays)
}

pub fn bars(moment: Now<'_>) -> Pane<'static> {
    let (w, machine) = (PairWords::new(moment.market), moment.machine);
    let (title, rows, meanings) = match machine.visit() {
        Some(visit) => {
            let [first, second] = w.both(visit.couple.pair).map(|name| format!("{name}'s"));
            let title = format!("{}: {}", w.pair(visit.couple.pair), w.game(visit.couple.pair));
            (title, visit_bars(moment, visit), [first, "room to bargain".into(), second])
        }
        None => {
            let bar = |Couple { pair, outcome }: &Couple| {
                w.bar(w.pair(*pair), *pair, Side::First, outcome.payoffs)
                    .remarked(w.worked_play(*pair, outcome), Tone::Plain)
            };
            (
                "What each couple gets".into(),
                machine.allocation().couples().take(MOST_BARS).map(bar).collect(),
                w.whose_shares(""),
            )
        }
    };
    let left_out = if machine.visit().is_some() { 0 } else { machine.allocation().couples().skip(MOST_BARS).count() };
    // A play, its limits, another play, and a line that a note may borrow.
    Pane::new(title, Body::Bars(Bars { rows, left_out, level: None, meanings })).keeping(4)
}

fn visit_bars(moment: Now<'_>, visit: &Visit) -> Vec<Bar> {
    let (w, Couple { pair, outcome }) = (PairWords::new(moment.market), &visit.couple);
    let bar = |name: &str, play: &Outcome, tone| {
        w.bar(name, *pair, Side::First, play.payoffs).remarked(w.worked_play(*pair, play), tone)
    };
    let Marks { plays, arrows, floors } = marks(moment, outcome);
    let outside = visit.reservations.map(|both| ("outside", Payoffs(both.map(|best| best.payoff))));
    let limits = floors.map(|floors| ("floors", floors)).or(outside).map(|(name, least)| {
        let limits = w.bar(name, *pair, Side::First, least);
        // A limit on pay would take some of the room.
        let room = w.market[*pair].game.surplus().map(|surplus| surplus - least.first() - least.second());
        match room.filter(|&room| room > 0.0).and_then(|room| w.what_is_left(*pair, &least.0, room)) {
            Some(sum) => limits.with_room(&bar("", outcome, Tone::Plain)).remarked(format!("room: {sum}"), Tone::Plain),
            None => limits,
        }
    });
    let mut rows = Vec::from_iter([bar(plays[0].2, outcome, Tone::Plain)].into_iter().chain(limits));
    rows.extend(plays[1..].iter().map(|(play, _, name)| bar(name, play, Tone::Changed)));
    let tempting = |([_, to], side): ([&Outcome; 2], Option<Side>)| {
        Some(bar(&format!("{} could", w.labels(*pair)[side?]), to, Tone::Changed))
    };
    rows.extend(arrows.into_iter().filter_map(tempting));
    rows
}
