//! Finds where a table begins, and whether it begins with headings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::scenario::import::grid::{Grid, Origin, Row};
use crate::scenario::import::{cells, headings};

/// How far down the headings are looked for, and how many rows they are compared with.
const TOP: usize = 12;
const SAMPLE: usize = 2000;

/// How many rows come before the table, and whether it begins with headings. `elsewhere` holds the
/// names that the other tables begin their rows with.
pub fn find(grid: &Grid, elsewhere: &FxHashSet<String>) -> (usize, bool) {
    let rows = &grid.rows[..grid.rows.len().min(SAMPLE)];
    let start = |row: &Row| grid.cells(*row).position(|cell| !cell.is_empty()).unwrap_or(0);
    // A sheet's table need not begin in its first column.
    let margin = rows.iter().filter(|row| row.width > start(row) + 1).map(start).min().unwrap_or(0);
    let width = |row: &Row| row.width.saturating_sub(margin);
    let rest = |row: &Row| grid.cells(*row).skip(margin + 1).filter(|cell| !cell.is_empty());
    let is_number = |cell: &str| cells::number(cell).is_some();

    let mut widths: Vec<usize> = rows.iter().map(width).collect();
    widths.sort_unstable();
    let is_wide = |row: &Row| width(row) >= widths[widths.len() / 2].max(2);
    let top = || rows.iter().take(TOP);
    let first = top().position(is_wide).or_else(|| rows.iter().position(|row| width(row) > 1)).unwrap_or(0);
    let mut last_rows: FxHashMap<String, usize> =
        top().chain([&rows[first]]).flat_map(rest).map(|cell| (cells::key(cell), 0)).collect();
    for (index, row) in rows.iter().enumerate() {
        rest(row).for_each(|cell| _ = last_rows.entry(cells::key(cell)).and_modify(|last| *last = index));
    }
    let recurs = |index: usize, cell: &str| last_rows.get(&cells::key(cell)).is_some_and(|&last| last > index);

    let is_telling = |cell: &str| cells::ordinal(cell).is_some() || headings::is_about_capacity(cell);
    // Two exports pasted together repeat their headings, but `Option 1` may be a name.
    let is_place = |cell: &str| cells::ordinal(cell).is_some() && !cells::mentions(cell, &["option"]);
    let tells = |(index, row): (usize, &Row)| {
        rest(row).any(|cell| is_telling(cell) && (!recurs(index, cell) || index == first && is_place(cell)))
    };
    let telling = top().enumerate().position(|(index, row)| is_wide(row) && tells((index, row)));
    // A row of two cells above telling headings is a title with a comma in it.
    let is_title =
        |row: &Row| grid.cells(*row).filter(|cell| !cell.is_empty()).count() <= 2 || grid.origin == Origin::Words;
    if let Some(telling) = telling.filter(|&telling| telling == first || is_title(&rows[first])) {
        return (telling, true);
    }
    let is_named = |row: &Row| {
        let corner = grid.cell(*row, margin);
        !corner.contains(char::is_numeric)
            && cells::mentions(corner, headings::NAME_WORDS)
            && !elsewhere.contains(&cells::key(corner))
    };
    // `name,capacity,choices` over lists that run on past it.
    let runs_on = |(index, row): (usize, &Row)| {
        rest(row)
            .last()
            .is_some_and(|last| cells::is_about_choices(last) && !recurs(index, last) && cells::words(last).len() < 3)
            && is_named(row)
    };
    if let Some(narrow) = rows[..=first].iter().enumerate().position(runs_on) {
        return (narrow, true);
    }

    let has_ranks = rows.get(first + 1).is_some_and(|row| rest(row).all(|cell| cells::rank(cell).is_some()));
    let is_listed = |index: usize, cell: &str| {
        let is_known = |name: &str| !has_ranks && elsewhere.contains(&cells::key(name));
        let is_list = || {
            cell.contains(cells::SEPARATORS)
                && cells::ranking(cell, &cells::SEPARATORS).concat().iter().all(|name| is_known(name))
        };
        recurs(index, cell) || is_known(cell) || is_list()
    };
    let lists = |index: usize| {
        let choices = || rest(&rows[index]).skip_while(|cell| is_number(cell));
        2 * choices().filter(|cell| is_listed(index, cell)).count() > choices().count()
    };
    let cells: Vec<&str> = rest(&rows[first]).collect();
    let corner = grid.cell(rows[first], margin);
    let is_data = match cells[..] {
        _ if grid.origin == Origin::Words => !is_named(&rows[first]) || lists(first),
        [only] if is_number(only) => !cells::mentions(corner, headings::NAME_WORDS),
        // `0,1,2,3` are the headings that a program gives.
        _ if is_number(corner) => {
            !grid.cells(rows[first]).zip(0..).all(|(cell, place)| cells::number(cell) == Some(f64::from(place)))
        }
        [seats, ref choices @ ..] if is_number(seats) => !choices.iter().any(|cell| is_number(cell)) && !has_ranks,
        _ => !cells.iter().any(|cell| is_number(cell)) && lists(first),
    };
    let is_short_row = |&index: &usize| {
        let is_seats = rest(&rows[index]).all(is_number) && cells.first().is_some_and(|cell| is_number(cell));
        width(&rows[index]) > 1 && (lists(index) || is_seats)
    };
    if is_data { ((0..first).find(is_short_row).unwrap_or(first), false) } else { (first, true) }
}
