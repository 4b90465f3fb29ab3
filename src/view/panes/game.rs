//! A pair's game in its own picture: its rules, and its matrix, menu or formulas with a play marked on it.

use super::matrix::{averages, matrix};
use super::programs;
use crate::game::{Equilibrium, Form, FormulaGame, Guarantees, Outcome, Play, Side};
use crate::market::{PairId, PairMarket};
use crate::text::paragraph;
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::PairWords;
use crate::view::{Arrangement, PaneId, slot};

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
            let [least, most] = w.limits(transfer);
            let range = if transfer.is_bounded() { format!(", from {least} to {most}") } else { String::new() };
            let rule = match w.is_a_sale() {
                true => {
                    let cost = transfer.base.second().min(0.0);
                    let (value, less) =
                        (w.num(transfer.total() - cost), if cost < 0.0 { w.less("p", &[-cost]) } else { "p".into() });
                    format!("{first} pays a price p{range}. Then {first} gets {value} − p, and {second} gets {less}.")
                }
                false => {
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
