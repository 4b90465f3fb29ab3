//! Looks for what a table holds beside its one list of agents, and that would be misread or lost.

use super::frame::HeadedGrid;

use crate::scenario::import::stop::Stop;
use crate::scenario::import::{cells, headings};

/// Refuses columns such as `1st choice of`, which hold who chose each row and not whom it chose.
pub fn check_not_inverted(table: &HeadedGrid<'_>, used: &[usize]) -> Result<(), Stop> {
    let is_inverted =
        |&column: &usize| cells::words(table.heading(column)).pop().is_some_and(|last| last == "of" || last == "by");
    match used.first().filter(|_| used.iter().all(is_inverted)) {
        Some(&first) => {
            Err(format!("{} holds who chose each row; give each chooser a row", table.describe(first)).into())
        }
        None => Ok(()),
    }
}

/// Refuses a table that has another under it, or a second row of headings.
pub fn check_one_table(table: &HeadedGrid<'_>, used: &[usize]) -> Result<(), Stop> {
    let is_heading = |column: usize, cell: &str| {
        let is_place = cells::ordinal(cell).is_some_and(|place| place == 1.0)
            && cells::words(cell).len() > 1
            && !cells::mentions(cell, &["option"]);
        let is_seats =
            headings::is_about_capacity(cell) && cells::words(cell).len() == 1 && !cell.eq_ignore_ascii_case("max");
        let is_own = cells::words(cell).len() == 1
            && (cells::mentions(cell, &["choices", "preferences", "ranking"])
                || cell.eq_ignore_ascii_case(table.heading(column)));
        let is_repeated =
            cell == table.heading(column) && cells::ordinal(cell).is_some() && !cells::mentions(cell, &["option"]);
        cell.starts_with("{\"")
            || is_repeated
            || (is_place || is_seats || is_own)
                && cells::number(cell).is_none()
                && table.filled(column).filter(|other| *other == cell).count() == 1
    };
    // Headings are words of a few letters, so most cells are passed over quickly.
    let could_be = |cell: &&str| (cell.len() > 4 || *cell == "1st") && cell.contains(char::is_alphabetic);
    let mut seen = rustc_hash::FxHashSet::default();
    for &row in &table.rows {
        for &column in used.iter().take(2) {
            if let Some(cell) = Some(table.cell(row, column))
                .filter(could_be)
                .filter(|&cell| seen.insert(cell) && is_heading(column, cell))
            {
                return Err(format!(
                    "{}: \"{cell}\" looks like a heading; a file may hold one table, with one row of headings",
                    table.place(row)
                )
                .into());
            }
        }
    }
    Ok(())
}
