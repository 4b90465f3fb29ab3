//! A matrix game as a table, with a play marked on it and its payoffs worked out.

use crate::game::{Deal, MatrixGame, Outcome, Play, Side};
use crate::market::PairId;
use crate::number::share;
use crate::order::Sorting;
use crate::view::words::PairWords;
use crate::view::{Cell, Fit, Link, Row, Table, Tone, row};

/// Of a wider matrix, the columns that are played come first.
const MOST_COLUMNS: usize = 12;

fn is_some(weight: f64) -> bool {
    weight > 0.0 && share(weight) != "0"
}

/// Each side's payoff as an average of the cells played, if there are a few: `ana: 2.25 = 0.25×9 + 0.75×0`.
pub fn averages(w: PairWords<'_>, pair: PairId, game: &MatrixGame, now: &Outcome) -> Vec<Row> {
    const MOST_TERMS: usize = 6;
    let [height, width] = game.shape();
    let cells = (0..height).flat_map(|row| (0..width).map(move |column| [row, column]));
    let played = Vec::from_iter(cells.filter(|&cell| is_some(now.play.share_of(cell))).take(MOST_TERMS + 1));
    let length = cycle_length(w, pair, &now.play);
    let average = |side: Side| {
        let term = |&cell: &[usize; 2]| match share(now.play.share_of(cell) * length.unwrap_or(1.0)).as_str() {
            "1" => w.term(game.cell(cell)[side]),
            weight => format!("{weight}×{}", w.term(game.cell(cell)[side])),
        };
        let sum = Vec::from_iter(played.iter().map(term)).join(" + ");
        let sum = length.map_or(sum.clone(), |length| format!("({sum}) ÷ {length}"));
        row![format!("{}: {} = {sum}", w.labels(pair)[side], w.num(now.payoffs[side]))]
    };
    if (2..=MOST_TERMS).contains(&played.len()) { Side::BOTH.map(average).into() } else { Vec::new() }
}

/// The rounds in a repeated game's cycle, if it gives each cell exactly its share.
fn cycle_length(w: PairWords<'_>, pair: PairId, play: &Play) -> Option<f64> {
    let Deal::Cycle(cycle) = w.market[pair].game.deal(play) else { return None };
    let rounds = cycle.rounds();
    rounds.error.is_none_or(|error| !w.market.precision.tolerance.exceeds(error, 0.0)).then(|| rounds.length() as f64)
}

/// `below` are rows to follow it.
pub fn matrix<'a>(
    w: PairWords<'a>,
    pair: PairId,
    game: &'a MatrixGame,
    play: Play,
    temptations: Vec<Play>,
    below: Vec<Row>,
) -> Table<'a> {
    let [height, width] = game.shape();
    let mut shown: Vec<usize> = (0..width).collect();
    if width > MOST_COLUMNS {
        shown.order_by_key(|&column| !(0..height).any(|row| is_some(play.share_of([row, column]))));
        shown.truncate(MOST_COLUMNS);
    }
    // A side that mixes has its chances in a margin.
    let chances = Side::BOTH.map(|side| match w.market[pair].game.deal(&play) {
        Deal::Mixes(mixes) if mixes[side].chances.iter().all(|&chance| share(chance) != "1") => {
            mixes[side].chances.iter().map(|&chance| share(chance) + " ").collect()
        }
        _ => Vec::new(),
    });
    let [of_rows, of_columns] = chances;
    let (has_margin, len) = (!of_rows.is_empty(), height + usize::from(!of_columns.is_empty()));
    let headings = shown.iter().map(|&column| game.action(Side::Second, column) + " ");
    let headings: Vec<String> = headings.chain(has_margin.then(|| "chance".into())).collect();
    let corner = if shown.len() < width { format!("{} of {width}", shown.len()) } else { String::new() };
    let columns: Vec<(&str, Fit)> = [(corner.as_str(), Fit::Name)]
        .into_iter()
        .chain(headings.iter().map(|name| (name.as_str(), Fit::Number)))
        .collect();
    let follow = (0..height).find(|&row| shown.iter().any(|&column| is_some(play.share_of([row, column]))));
    let (all, length) = (len + below.len(), cycle_length(w, pair, &play));
    let line = move |row: usize| {
        if row >= len {
            return below[row - len].clone();
        } else if row == height {
            let chances = shown.iter().map(|&column| of_columns[column].clone()).chain(has_margin.then(String::new));
            return Row::new(["chance".into()].into_iter().chain(chances)).linked(Link::Pair(pair));
        }
        let cell = |&column: &usize| {
            let (at, now) = ([row, column], play.share_of([row, column]));
            let payoffs = game.cell(at).0.map(|payoff| w.num(payoff)).join(", ");
            let rounds = match length {
                _ if !game.is_repeated() || !is_some(now) || share(now) == "1" => String::new(),
                Some(length) => format!("{}× ", share(now * length)),
                None => share(now) + " ",
            };
            let lure = if temptations.iter().any(|to| is_some(to.share_of(at) - now)) { "!" } else { "" };
            let own = if is_some(now) {
                (format!("[{payoffs}]"), Tone::Changed)
            } else {
                (format!("{payoffs} "), Tone::Plain)
            };
            Cell::Spans(vec![(rounds, Tone::Faint), (lure.into(), Tone::Bad), own])
        };
        let name = Cell::Spans(vec![(game.action(Side::First, row), Tone::Faint)]);
        Row::new(
            [name]
                .into_iter()
                .chain(shown.iter().map(cell))
                .chain(of_rows.get(row).map(|chance| chance.trim_end().into())),
        )
        .linked(Link::Pair(pair))
    };
    Table::lazy(&columns, all, line).following(follow)
}
