//! A pair's game in its own picture: its rules, and its matrix, menu or formulas with a play marked on it.

use super::programs;
use crate::game::{Deal, Equilibrium, Form, FormulaGame, Guarantees, MatrixGame, Outcome, Play, Side};
use crate::market::{PairId, PairMarket};
use crate::number::share;
use crate::order::Sorting;
use crate::text::paragraph;
use crate::view::pane::{Cell, Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::PairWords;
use crate::view::{Arrangement, PaneId, slot};

/// Of a wider matrix, the columns that are played come first.
const MOST_COLUMNS: usize = 12;

fn is_some(weight: f64) -> bool {
    weight > 0.0 && share(weight) != "0"
}

/// Whether the pair's game needs a table of its own.
pub fn has_table(market: &PairMarket, pair: PairId) -> bool {
    match market[pair].game.form() {
        Form::Options(_) | Form::Cells(_) | Form::Formulas(_) => true,
        Form::Nothing(_) | Form::Prices(_) => false,
    }
}

/// Whether its frontier is one to draw on a plane. The others are a sum or a list, and are drawn as bars.
pub fn has_curve(market: &PairMarket, pair: PairId) -> bool {
    match market[pair].game.form() {
        Form::Cells(_) | Form::Formulas(_) => true,
        Form::Prices(transfer) => transfer.is_bounded(),
        Form::Nothing(_) | Form::Options(_) => false,
    }
}

/// The first games, which stand for the whole market when its screen is laid out.
pub fn sample(market: &PairMarket) -> impl Iterator<Item = PairId> {
    market.pair_ids().take(200)
}

pub fn has_curves(market: &PairMarket) -> bool {
    sample(market).any(|pair| has_curve(market, pair))
}

/// The lines that hold any of the market's games, up to a third of a large screen.
pub fn lines(market: &PairMarket) -> usize {
    let lines = |pair| match market[pair].game.form() {
        // With its headings, its chances, and a line of working for each side.
        Form::Cells(cells) => cells.shape()[0] + 4,
        Form::Options(options) => options.len() + 1,
        Form::Formulas(_) | Form::Prices(_) => 5,
        Form::Nothing(_) => 2,
    };
    sample(market).map(lines).max().unwrap_or(0).min(10)
}

/// The place for a pair's picture. A game of formulas has one of its own, in front of the payoff plane.
pub fn picture_of(market: &PairMarket, pair: PairId) -> Arrangement {
    slot(&[PaneId::Actions(pair), PaneId::Plane(pair)][usize::from(market[pair].game.formulas().is_none())..])
}

/// What a game's table, if it has one, leaves unsaid.
#[derive(Default)]
pub struct Notes {
    pub rules: Vec<Row>,
    /// How its plays are worked out.
    pub working: Vec<Row>,
}

pub fn notes(w: PairWords<'_>, pair: PairId, now: Option<&Outcome>) -> Notes {
    let (game, [first, second]) = (&w.market[pair].game, w.both(pair));
    match game.form() {
        Form::Nothing(payoffs) => {
            Notes { rules: vec![row![format!("Together, {}.", w.split(pair, payoffs))]], working: Vec::new() }
        }
        Form::Prices(transfer) => {
            let [a, b] = transfer.base.0.map(|payoff| w.num(payoff));
            let rule = match w.is_a_sale() {
                true => {
                    let cost = transfer.base.second().min(0.0);
                    let (value, less) =
                        (w.num(transfer.total() - cost), if cost < 0.0 { w.less("p", &[-cost]) } else { "p".into() });
                    format!("{first} pays a price p. Then {first} gets {value} − p, and {second} gets {less}.")
                }
                false => {
                    let range = format!(", from {} to {}", w.num(transfer.lowest), w.num(transfer.highest));
                    let range = if transfer.is_bounded() { &range } else { "" };
                    format!("{second} pays a transfer p{range}. Then {first} gets {a} + p, and {second} gets {b} − p.")
                }
            };
            Notes { rules: vec![Row::heading(w.game(pair)), row![rule]], working: Vec::new() }
        }
        Form::Options(_) | Form::Formulas(_) => Notes::default(),
        Form::Cells(cells) => {
            let mut rules = vec![row![format!("It has {}.", w.guarantees(Guarantees::of(cells)))]];
            if !cells.is_repeated()
                && let Some(equilibria) = game.listed_equilibria()
            {
                rules.push(row!["Its extreme Nash equilibria:"]);
                rules.extend(equilibria.into_iter().map(|Equilibrium { payoffs, mixes }| {
                    row![format!("{} from {}", w.point(payoffs), w.mixes(mixes))].marked('·', Tone::Plain)
                }));
            }
            Notes { rules, working: programs::behind(w, pair, cells, now) }
        }
    }
}

/// `temptations` are the plays that a side would move to by itself.
pub fn table<'a>(
    market: &'a PairMarket,
    pair: PairId,
    now: Option<&Outcome>,
    temptations: &[(Side, &Outcome)],
) -> Pane<'a> {
    let (w, play) = (PairWords::new(market), now.map_or_else(Play::fixed, |now| now.play.clone()));
    let ([first, second], title) = (w.both(pair), format!("{}: {}", w.pair(pair), w.game(pair)));
    match market[pair].game.form() {
        Form::Cells(game) => {
            let tempted = w.names(temptations.iter().map(|&(side, _)| market[pair].agents[side]));
            let key = [
                now.map(|_| " [ ] is played.".into()),
                (!temptations.is_empty()).then(|| format!(" ! tempts {tempted}.")),
            ];
            let sums = now.map(|now| averages(w, pair, game, now)).unwrap_or_default();
            let lures = temptations.iter().map(|temptation| temptation.1.play.clone()).collect();
            let key =
                format!("Rows: {first}, who gets the first number.{}", key.into_iter().flatten().collect::<String>());
            let (has_key, pane) = (sums.is_empty(), Pane::table(title, matrix(w, pair, game, play, lures, sums)));
            if has_key { pane.captioned(key) } else { pane }
        }
        Form::Options(options) => {
            let follow = (0..options.len()).find(|&index| play == Play::pick(index));
            let columns = [("option", Fit::Name), (first, Fit::Number), (second, Fit::Number)];
            let option = move |index: usize| {
                let (name, payoffs) = &options[index];
                row![name.as_str(), w.num(payoffs.first()), w.num(payoffs.second())]
                    .changed_if(follow == Some(index))
                    .linked(Link::Pair(pair))
            };
            Pane::table(title, Table::lazy(&columns, options.len(), option).following(follow))
        }
        Form::Formulas(game) => formulas(w, pair, game, now, false),
        Form::Nothing(_) | Form::Prices(_) => {
            let deal = now.and_then(|now| w.worked_transfer(pair, now)).map(|deal| row![deal].toned(Tone::Changed));
            Pane::table(w.pair(pair), Table::prose(notes(w, pair, now).rules.pop().into_iter().chain(deal).collect()))
        }
    }
}

/// The same, where there is room to show formulas as they were written too.
pub fn table_in_full<'a>(market: &'a PairMarket, pair: PairId, now: Option<&Outcome>) -> Pane<'a> {
    match market[pair].game.formulas() {
        Some(game) => formulas(PairWords::new(market), pair, game, now, true),
        None => table(market, pair, now, &[]),
    }
}

/// With the pair's numbers put in.
fn formulas(
    w: PairWords<'_>,
    pair: PairId,
    game: &FormulaGame,
    now: Option<&Outcome>,
    is_in_full: bool,
) -> Pane<'static> {
    let lines = |side: Side| {
        let (name, filled) = (w.labels(pair)[side], game.written(side).to_string());
        let value = now.map(|now| format!(" = {}", w.num(now.payoffs[side]))).unwrap_or_default();
        match paragraph(&game.written(side).formula.text) {
            written if is_in_full && written != filled => {
                vec![row![name, written], row!["", format!("= {filled}{value}")]]
            }
            _ => vec![row![name, filled + &value]],
        }
    };
    let rows = Side::BOTH.into_iter().flat_map(lines).map(|row| row.linked(Link::Pair(pair)));
    let table = Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows.collect());
    match now.map(|now| w.play(pair, &now.play)).filter(|play| !play.is_empty()) {
        Some(play) => Pane::table(format!("{} at {play}", w.pair(pair)), table),
        None => Pane::table(format!("{}: what each gets", w.pair(pair)), table).captioned(w.choices(pair, game)),
    }
}

/// Each side's payoff as an average of the cells played, if there are a few: `ana: 2.25 = 0.25×9 + 0.75×0`.
fn averages(w: PairWords<'_>, pair: PairId, game: &MatrixGame, now: &Outcome) -> Vec<Row> {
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
fn matrix<'a>(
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
