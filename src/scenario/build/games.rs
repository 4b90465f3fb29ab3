//! Checks one entry of `games`.

use super::{Faults, Place};
use crate::game::{self, Game, Matrix, MatrixGame, Payoffs, Transfer};
use crate::market::Name;
use crate::scenario::document::{GameEntry, Grid, MatrixEntry, Number};
use crate::text::counted;

pub fn game(entry: &GameEntry, commitment: bool, place: Place<'_>, faults: &mut Faults) -> Option<Game> {
    Some(match entry {
        &GameEntry::Fixed(first, second) => Game::fixed(payoffs((first, second), place, faults)),
        GameEntry::Menu(options) => {
            let list = place.argument();
            faults.distinct(list, "option", options.0.iter().map(|option| &option.0));
            if options.0.is_empty() {
                faults.error(place, "a menu needs at least one option");
                return None;
            }
            let option = |(index, (name, pair)): (usize, &(Name, _))| {
                (name.to_string(), payoffs(*pair, list.value(index), faults))
            };
            Game::menu(options.0.iter().enumerate().map(option).collect())
        }
        GameEntry::Transfer { base, price } => {
            let base = payoffs(*base, place.field("base"), faults);
            let unlimited = [f64::NEG_INFINITY, f64::INFINITY];
            let [lowest, highest] = price.map_or(unlimited, |p| payoffs(p, place.field("price"), faults).0);
            if lowest > highest {
                let cause = format!("the lowest price, {lowest}, is above the highest, {highest}");
                faults.error(place.field("price"), cause);
                return None;
            }
            if !commitment && price.is_none() {
                let cause = "without commitment a transfer is paid at its lowest price, so it needs a price range";
                faults.error_with(place, cause.into(), || Some("add one, such as price: (0, 10)".into()));
                return None;
            }
            Game::transfer(Transfer { base, lowest, highest: if commitment { highest } else { lowest } })
        }
        GameEntry::Matrix(entry) => Game::matrix(matrix_game(entry, commitment, place, faults)?),
    })
}

fn payoffs((first, second): (Number, Number), place: Place<'_>, faults: &mut Faults) -> Payoffs {
    Payoffs([faults.number(place.item(0), first), faults.number(place.item(1), second)])
}

fn matrix_game(entry: &MatrixEntry, commitment: bool, place: Place<'_>, faults: &mut Faults) -> Option<MatrixGame> {
    let a = matrix(&entry.a, place.field("a"), faults);
    let b = match &entry.b {
        Some(b) => matrix(b, place.field("b"), faults),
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

pub fn matrix(grid: &Grid, place: Place<'_>, faults: &mut Faults) -> Option<Matrix> {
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
        entries.extend(row.iter().enumerate().map(|(column, &entry)| faults.number(place.item(column), entry)));
    }
    (!is_ragged).then(|| Matrix::new(columns, entries))
}
