//! The linear program behind a competitive or repeated play, and the map that makes a competitive game zero-sum.

use crate::game::{Demand, Guarantees, MatrixGame, Outcome, Program, Side};
use crate::market::PairId;
use crate::number::share;
use crate::order::Sorting;
use crate::view::pane::{Row, row};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

/// A longer sum, or a longer list of conditions, is cut.
const MOST_TERMS: usize = 9;

/// `9·x1 − 2·x2`.
fn sum(w: PairWords<'_>, terms: impl Iterator<Item = (f64, String)>) -> String {
    let mut text = String::new();
    for (index, (factor, variable)) in terms.take(MOST_TERMS + 1).enumerate() {
        let sign = [["", "-"], [" + ", " − "]][usize::from(index > 0)][usize::from(factor < 0.0)];
        text +=
            &if index < MOST_TERMS { format!("{sign}{}·{variable}", w.num(factor.abs())) } else { " + …".into() };
    }
    text
}

pub fn behind(w: PairWords<'_>, pair: PairId, game: &MatrixGame, now: Option<&Outcome>) -> Vec<Row> {
    match game.program() {
        Some(Program::Value) => value(w, pair, game),
        Some(Program::MappedValue) => [affine_map(w, pair, game), value(w, pair, game)].concat(),
        Some(Program::Rounds) => rounds(w, pair, game, now),
        None => Vec::new(),
    }
}

fn affine_map(w: PairWords<'_>, pair: PairId, game: &MatrixGame) -> Vec<Row> {
    let ([first, second], mut cells) = (w.both(pair), game.cells().map(|cell| game.cell(cell)).collect::<Vec<_>>());
    cells.order_by(|a, b| a.first().total_cmp(&b.first()));
    let (low, high) = (cells[0], cells[cells.len() - 1]);
    if low.first() == high.first() {
        return Vec::new();
    }
    let slope = (low.second() - high.second()) / (high.first() - low.first());
    let (level, slope) = (w.num(low.second() + slope * low.first()), share(slope));
    vec![
        Row::heading("The affine map"),
        row![format!(
            "Where {first} gets a, {second} gets {level} − {slope}·a. So this is {first}'s matrix played as a zero-sum game."
        )],
        Row::blank(),
    ]
}

fn value(w: PairWords<'_>, pair: PairId, game: &MatrixGame) -> Vec<Row> {
    let ([first, _], [height, width]) = (w.both(pair), game.shape());
    let guarantees = Guarantees::of(game);
    let (mix, value) = (guarantees.against(Side::Second), guarantees.levels().first());
    let condition = |column: usize| {
        let pays = || (0..height).map(move |row| game.cell([row, column]).first());
        let earns: f64 = pays().zip(mix.chances).map(|(pay, weight)| pay * weight).sum();
        let terms = sum(w, pays().zip(1..).map(|(pay, row)| (pay, format!("x{row}"))));
        row![format!("against {}: {terms} ≥ v (it is {})", game.action(Side::Second, column), w.num(earns))]
            .marked('·', Tone::Plain)
    };
    let mut rows = vec![
        Row::heading("The linear program for the value"),
        row![format!("Find the most v, and shares x of {first}'s rows that add up to 1, such that")],
    ];
    rows.extend((0..width.min(MOST_TERMS)).map(condition));
    rows.extend((width > MOST_TERMS).then(|| row!["and so on for each column."].marked('·', Tone::Plain)));
    rows.push(row![format!("The answer is v = {}, by {}.", w.num(value), w.strategy(mix))]);
    rows
}

fn rounds(w: PairWords<'_>, pair: PairId, game: &MatrixGame, now: Option<&Outcome>) -> Vec<Row> {
    let ([first, second], levels) = (w.both(pair), Guarantees::of(game).levels());
    let least = now.map_or(levels.second(), |now| now.payoffs.second());
    let average = |side: Side| {
        sum(w, game.cells().map(|cell| (game.cell(cell)[side], format!("w{},{}", cell[0] + 1, cell[1] + 1))))
    };
    let what = if now.is_some() { "what it has" } else { "its punishment level" };
    let mut rows = vec![
        Row::heading("The linear program for the frontier"),
        row!["Find shares w of the rounds, one for each row and column, that add up to 1 and"],
        row![format!("give {first} the most: {}", average(Side::First))].marked('·', Tone::Plain),
        row![format!("leave {second} {what}: {} ≥ {}", average(Side::Second), w.num(least))].marked('·', Tone::Plain),
    ];
    let best = w.market.best(pair, w.market[pair].first(), Demand::AtLeast(least));
    rows.extend(best.map(|best| {
        row![format!("The answer is {} for {first}{}.", w.num(best.payoffs.first()), w.with_play(pair, &best.play))]
    }));
    rows
}
