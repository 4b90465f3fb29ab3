//! Checks one entry of `games`.

use super::{Faults, Names, Place, actions};
use crate::game::{self, Game, Matrix, MatrixGame, Payoffs, Transfer};
use crate::market::Name;
use crate::scenario::document::{GameEntry, Grid, MatrixEntry, Number};
use crate::text::counted;

/// What a market's games have in common.
#[derive(Clone, Copy)]
pub struct Rules {
    pub commitment: bool,
    pub epsilon: f64,
}

pub fn game(entry: &GameEntry, rules: Rules, names: &Names<'_>, place: Place<'_>, faults: &mut Faults) -> Option<Game> {
    let commitment = rules.commitment;
    let payoffs = |[first, second]: [&Number; 2], place: Place<'_>, faults: &mut Faults| {
        Payoffs([names.number(place.item(0), first, faults), names.number(place.item(1), second, faults)])
    };
    Some(match entry {
        GameEntry::Fixed(first, second) => Game::fixed(payoffs([first, second], place, faults)),
        GameEntry::Menu(options) => {
            let list = place.argument();
            faults.distinct(list, "option", options.0.iter().map(|option| &option.0));
            if options.0.is_empty() {
                faults.error(place, "a menu needs at least one option");
                return None;
            }
            let option = |(index, (name, (first, second))): (usize, &(Name, _))| {
                (name.to_string(), payoffs([first, second], list.value(index), faults))
            };
            Game::menu(options.0.iter().enumerate().map(option).collect())
        }
        GameEntry::Transfer { base, price } => {
            let base = payoffs([&base.0, &base.1], place.field("base"), faults);
            let unlimited = [f64::NEG_INFINITY, f64::INFINITY];
            let [lowest, highest] =
                price.as_ref().map_or(unlimited, |ends| payoffs([&ends.0, &ends.1], place.field("price"), faults).0);
            if lowest > highest {
                let cause = format!("the lowest price, {lowest}, is above the highest, {highest}");
                let is_plain = price.as_ref().is_some_and(|ends| ends.0.as_plain().and(ends.1.as_plain()).is_some());
                faults.error(place.field("price"), if is_plain { cause } else { cause + &names.for_whom() });
                return None;
            }
            if !commitment && price.is_none() {
                let cause = "without commitment a transfer is paid at its lowest price, so it needs a price range";
                faults.error_with(place, cause.into(), || Some("add one, such as price: (0, 10)".into()));
                return None;
            }
            Game::transfer(Transfer { base, lowest, highest: if commitment { highest } else { lowest } })
        }
        GameEntry::Matrix(entry) => Game::matrix(matrix_game(entry, commitment, names, place, faults)?),
        GameEntry::Formula(_) if !commitment => {
            let cause =
                "without commitment a couple plays only Nash equilibria, and those of a Formula cannot all be listed";
            faults.error_with(place, cause.into(), || {
                Some("remove commitment: false, or write the game as a matrix".into())
            });
            return None;
        }
        GameEntry::Formula(entry) => Game::formula(actions::game(entry, rules.epsilon, names, place, faults)?),
    })
}

fn matrix_game(
    entry: &MatrixEntry,
    commitment: bool,
    names: &Names<'_>,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<MatrixGame> {
    let a = matrix(&entry.a, names, place.field("a"), faults);
    let b = match &entry.b {
        Some(b) => matrix(b, names, place.field("b"), faults),
        None => a.as_ref().map(Matrix::negated),
    };
    let (a, b) = (a?, b?);
    let ([rows, columns], [b_rows, b_columns]) = (a.shape(), b.shape());
    if a.shape() != b.shape() {
        faults.error(place.field("b"), format!("b is {b_rows}×{b_columns}, but a is {rows}×{columns}"));
        return None;
    }
    if !commitment && !entry.repeated && !game::can_enumerate(a.shape()) {
        let limit = game::MOST_ACTIONS_IN_ALL;
        let cause = format!(
            "a {rows}×{columns} game is too large to list its equilibria: without commitment the limit is {limit} rows and columns in all"
        );
        faults.error(place, cause);
        return None;
    }
    let lists = [("rows", "row", &entry.rows, rows), ("cols", "column", &entry.cols, columns)];
    let actions = lists.map(|(field, noun, names, count)| {
        let Some(names) = names else { return Vec::new() };
        faults.distinct(place.field(field), noun, names.iter());
        if names.len() != count {
            let cause = format!("{} given for {}", counted(names.len(), "name"), counted(count, noun));
            faults.error(place.field(field), cause);
        }
        names.iter().map(Name::to_string).collect()
    });
    Some(MatrixGame::new([a, b], actions, entry.repeated, commitment))
}

pub fn matrix(grid: &Grid, names: &Names<'_>, place: Place<'_>, faults: &mut Faults) -> Option<Matrix> {
    let columns = grid.first().map_or(0, Vec::len);
    if columns == 0 {
        faults.error(place, "this matrix is empty: it needs at least one row and one column");
        return None;
    }
    let mut entries = Vec::with_capacity(grid.len() * columns);
    let mut is_ragged = false;
    for (index, row) in grid.iter().enumerate() {
        let place = place.item(index);
        if row.len() != columns {
            let (number, has) = (index + 1, counted(row.len(), "number"));
            faults.error(place, format!("the matrix is ragged: row {number} has {has}, but row 1 has {columns}"));
            is_ragged = true;
        }
        entries.extend(row.iter().enumerate().map(|(column, entry)| names.number(place.item(column), entry, faults)));
    }
    (!is_ragged).then(|| Matrix::new(columns, entries))
}
