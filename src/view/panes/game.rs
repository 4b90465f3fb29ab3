//! A pair's matrix or menu, with a play marked on it.

use crate::game::{Game, MatrixGame, Outcome, Play, Side};
use crate::market::{PairId, PairMarket};
use crate::number::share;
use crate::view::pane::{Cell, Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

/// Of a wider matrix, the columns that are played come first.
const MOST_COLUMNS: usize = 12;

/// How often a play lands in a cell.
fn weight(play: &Play, [row, column]: [usize; 2]) -> f64 {
    match play {
        Play::Mixed(mixes) => mixes[0][row] * mixes[1][column],
        Play::Weights(weights) => weights.at([row, column]),
        Play::Fixed | Play::Pick(_) | Play::Price(_) => 0.0,
    }
}

fn is_some(weight: f64) -> bool {
    weight > 0.0 && share(weight) != "0"
}

/// `temptations` are the plays that a side would move to by itself.
pub fn table<'a>(
    market: &'a PairMarket,
    pair: PairId,
    now: Option<&Outcome>,
    temptations: &[(Side, &Outcome)],
) -> Pane<'a> {
    let (w, play) = (PairWords::new(market), now.map_or(Play::Fixed, |now| now.play.clone()));
    let ([first, second], title) = (w.both(pair), format!("{}: {}", w.pair(pair), w.game(pair)));
    match &market[pair].game {
        Game::Matrix(game) => {
            let tempted = w.names(temptations.iter().map(|&(side, _)| market[pair].agents[side]));
            let key = [
                now.map(|_| " [ ] is played.".into()),
                (!temptations.is_empty()).then(|| format!(" ! tempts {tempted}.")),
            ];
            let table =
                matrix(w, pair, game, play, temptations.iter().map(|temptation| temptation.1.play.clone()).collect());
            Pane::table(title, table).captioned(format!(
                "Rows: {first}, who gets the first number.{}",
                key.into_iter().flatten().collect::<String>()
            ))
        }
        Game::Menu(menu) => {
            let follow = if let Play::Pick(option) = play { Some(option) } else { None };
            let columns = [("option", Fit::Name), (first, Fit::Number), (second, Fit::Number)];
            let option = move |index: usize| {
                let (name, payoffs) = &menu.options[index];
                row![name.as_str(), w.num(payoffs.first()), w.num(payoffs.second())]
                    .changed_if(follow == Some(index))
                    .linked(Link::Pair(pair))
            };
            Pane::table(title, Table::lazy(&columns, menu.options.len(), option).following(follow))
        }
        Game::Fixed(_) | Game::Transfer(_) => Pane::waiting(title, "This game has no table."),
    }
}

fn matrix<'a>(w: PairWords<'a>, pair: PairId, game: &'a MatrixGame, play: Play, temptations: Vec<Play>) -> Table<'a> {
    let [height, width] = game.shape();
    let mut shown: Vec<usize> = (0..width).collect();
    if width > MOST_COLUMNS {
        shown.sort_by_key(|&column| !(0..height).any(|row| is_some(weight(&play, [row, column]))));
        shown.truncate(MOST_COLUMNS);
    }
    // A side that mixes has its chances in a margin.
    let chances = Side::BOTH.map(|side| match &play {
        Play::Mixed(mixes) if mixes[side].iter().all(|&chance| share(chance) != "1") => {
            mixes[side].iter().map(|&chance| share(chance) + " ").collect()
        }
        _ => Vec::new(),
    });
    let [of_rows, of_columns] = chances;
    let (has_margin, len) = (!of_rows.is_empty(), height + usize::from(!of_columns.is_empty()));
    let headings = shown.iter().map(|&column| w.action(game, Side::Second, column) + " ");
    let headings: Vec<String> = headings.chain(has_margin.then(|| "chance".into())).collect();
    let corner = if shown.len() < width { format!("{} of {width}", shown.len()) } else { String::new() };
    let columns: Vec<(&str, Fit)> = [(corner.as_str(), Fit::Name)]
        .into_iter()
        .chain(headings.iter().map(|name| (name.as_str(), Fit::Number)))
        .collect();
    let follow = (0..height).find(|&row| shown.iter().any(|&column| is_some(weight(&play, [row, column]))));
    let line = move |row: usize| {
        if row == height {
            let chances = shown.iter().map(|&column| of_columns[column].clone()).chain(has_margin.then(String::new));
            return Row::new(["chance".into()].into_iter().chain(chances)).linked(Link::Pair(pair));
        }
        let cell = |&column: &usize| {
            let (at, now) = ([row, column], weight(&play, [row, column]));
            let payoffs = game.cell(at).0.map(|payoff| w.num(payoff)).join(", ");
            let rounds = if matches!(play, Play::Weights(_)) && is_some(now) && share(now) != "1" {
                share(now) + " "
            } else {
                String::new()
            };
            let lure = if temptations.iter().any(|to| is_some(weight(to, at) - now)) { "!" } else { "" };
            let own = if is_some(now) {
                (format!("[{payoffs}]"), Tone::Changed)
            } else {
                (format!("{payoffs} "), Tone::Plain)
            };
            Cell::Spans(vec![(rounds, Tone::Faint), (lure.into(), Tone::Bad), own])
        };
        let name = Cell::Spans(vec![(w.action(game, Side::First, row), Tone::Faint)]);
        Row::new(
            [name]
                .into_iter()
                .chain(shown.iter().map(cell))
                .chain(of_rows.get(row).map(|chance| chance.trim_end().into())),
        )
        .linked(Link::Pair(pair))
    };
    Table::lazy(&columns, len, line).following(follow)
}
