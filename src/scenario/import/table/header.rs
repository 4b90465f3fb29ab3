//! Finds where a table begins, and whether it begins with headings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::scenario::import::grid::{Grid, GridRow, Origin};
use crate::scenario::import::{cells, headings};

/// How far down the headings are looked for, and how many rows they are compared with.
const TOP: usize = 12;
const SAMPLE: usize = 2000;

/// The names in the other tables of an import.
#[derive(Default)]
pub struct Elsewhere {
    /// Those that begin a row.
    pub owners: FxHashSet<String>,
    /// Those that come later in one of the first rows.
    pub listed: FxHashSet<String>,
}

impl Elsewhere {
    pub fn of(grids: &[&Grid]) -> Self {
        let mut elsewhere = Self::default();
        for (grid, (at, &row)) in
            grids.iter().flat_map(|&grid| grid.rows.iter().enumerate().map(move |row| (grid, row)))
        {
            let mut cells = grid.cells(row).filter(|cell| !cell.is_empty());
            elsewhere.owners.extend(cells.next().map(cells::key));
            for cell in cells.take(if at < 500 { 100 } else { 0 }) {
                let names = cells::ranking(cell, &cells::SEPARATORS).concat();
                elsewhere.listed.extend(names.iter().map(String::as_str).chain([cell]).map(cells::key));
            }
        }
        elsewhere
    }
}

/// How many rows come before the table, and whether it begins with headings.
pub fn find(grid: &Grid, elsewhere: &Elsewhere) -> (usize, bool) {
    let rows = &grid.rows[..grid.rows.len().min(SAMPLE)];
    let start = |row: &GridRow| grid.cells(*row).position(|cell| !cell.is_empty()).unwrap_or(0);
    // A sheet's table need not begin in its first column.
    let margin = rows.iter().filter(|row| row.width > start(row) + 1).map(start).min().unwrap_or(0);
    let width = |row: &GridRow| row.width.saturating_sub(margin);
    let rest = |row: &GridRow| grid.cells(*row).skip(margin + 1).filter(|cell| !cell.is_empty());
    let is_number = |cell: &str| cells::number(cell).is_some();

    let mut widths: Vec<usize> = rows.iter().map(width).collect();
    widths.sort_unstable();
    let is_wide = |row: &GridRow| width(row) >= widths[widths.len() / 2].max(2);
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
    let tells = |(index, row): (usize, &GridRow)| {
        rest(row).any(|cell| is_telling(cell) && (!recurs(index, cell) || index == first && is_place(cell)))
    };
    let telling = top().enumerate().position(|(index, row)| is_wide(row) && tells((index, row)));
    // A row of two cells above telling headings is a title with a comma in it.
    let is_title =
        |row: &GridRow| grid.cells(*row).filter(|cell| !cell.is_empty()).count() <= 2 || grid.origin == Origin::Words;
    if let Some(telling) = telling.filter(|&telling| telling == first || is_title(&rows[first])) {
        return (telling, true);
    }
    // `Student name` heads a column, where `Mercy Hospital` and `Project 1` are in one.
    let is_named = |row: &GridRow| {
        let words = cells::words(grid.cell(*row, margin));
        !words.is_empty()
            && words.iter().all(|word| cells::mentions(word, headings::NAME_WORDS) || headings::leaning(word) != 0)
    };
    // `name,capacity,choices` over lists that run on past it.
    let runs_on = |(index, row): (usize, &GridRow)| {
        rest(row)
            .last()
            .is_some_and(|last| cells::is_about_choices(last) && !recurs(index, last) && cells::words(last).len() < 3)
            && is_named(row)
    };
    if let Some(narrow) = rows[..=first].iter().enumerate().position(runs_on) {
        return (narrow, true);
    }

    // Another table's name over a column of numbers heads an option.
    let is_over_numbers = |index: usize, column: usize| {
        rows[index + 1..].iter().take(TOP).any(|&row| cells::rank(grid.cell(row, column)).is_some())
    };
    let is_listed = |index: usize, column: usize, cell: &str| {
        let is_known = |name: &str| elsewhere.owners.contains(&cells::key(name));
        let are_known = || cells::ranking(cell, &cells::SEPARATORS).concat().iter().all(|name| is_known(name));
        recurs(index, cell) || !is_over_numbers(index, column) && (is_known(cell) || are_known())
    };
    let lists = |index: usize| {
        let filled = || grid.cells(rows[index]).enumerate().skip(margin + 1).filter(|cell| !cell.1.is_empty());
        let choices = || filled().skip_while(|cell| is_number(cell.1));
        2 * choices().filter(|&(column, cell)| is_listed(index, column, cell)).count() > choices().count()
    };
    let cells: Vec<&str> = rest(&rows[first]).collect();
    let corner = grid.cell(rows[first], margin);
    let is_data = match cells[..] {
        _ if grid.origin == Origin::Words => !is_named(&rows[first]) || lists(first),
        [only] if is_number(only) => !is_named(&rows[first]),
        // `0,1,2,3` are the headings that a program gives.
        _ if is_number(corner) => {
            !grid.cells(rows[first]).zip(0..).all(|(cell, place)| cells::number(cell) == Some(f64::from(place)))
        }
        // The ids of choices come up again below, where ranks or scores of options with such names would not.
        _ if cells.iter().all(|cell| is_number(cell)) && !corner.is_empty() && !is_named(&rows[first]) => {
            let is_id = |cell: &&&str| recurs(first, cell) && cells::number(cell) > Some(2.0 * cells.len() as f64);
            elsewhere.listed.contains(&cells::key(corner)) || 2 * cells.iter().filter(is_id).count() >= cells.len()
        }
        [seats, ref choices @ ..] if is_number(seats) => {
            !choices.iter().any(|cell| is_number(cell)) && !is_over_numbers(first, margin + 2)
        }
        _ if is_named(&rows[first])
            && !elsewhere.listed.contains(&cells::key(corner))
            && !cells.iter().any(|cell| recurs(first, cell)) =>
        {
            false
        }
        _ => !cells.iter().any(|cell| is_number(cell)) && lists(first),
    };
    let is_short_row = |&index: &usize| {
        let is_seats = rest(&rows[index]).all(is_number) && cells.first().is_some_and(|cell| is_number(cell));
        width(&rows[index]) > 1 && (lists(index) || is_seats)
    };
    if is_data { ((0..first).find(is_short_row).unwrap_or(first), false) } else { (first, true) }
}
