//! Looks for what a table holds beside its one list of agents, and that would be misread or lost.

use rustc_hash::FxHashMap;

use super::frame::Table;
use super::names::Naming;
use crate::scenario::import::stop::{Stop, beyond_the_model};
use crate::scenario::import::{cells, headings};

/// Refuses a table that has another under it, or a second row of headings.
pub fn check_one_table(table: &Table<'_>, used: &[usize]) -> Result<(), Stop> {
    let is_heading = |column: usize, cell: &str| {
        let is_place = cells::ordinal(cell).is_some_and(|place| place == 1.0)
            && cells::words(cell).len() > 1
            && !cells::mentions(cell, &["option"]);
        let is_seats =
            headings::is_about_capacity(cell) && cells::words(cell).len() == 1 && !cell.eq_ignore_ascii_case("max");
        let is_own = cells::words(cell).len() == 1
            && (cells::mentions(cell, &["choices", "preferences", "ranking"])
                || cell.eq_ignore_ascii_case(table.heading(column)));
        cell.starts_with("{\"")
            || (is_place || is_seats || is_own)
                && cells::number(cell).is_none()
                && table.filled(column).filter(|other| *other == cell).count() == 1
    };
    // Headings are words of a few letters, so most cells are passed over quickly.
    let could_be = |cell: &&str| cell.len() > 4 && cell.contains(char::is_alphabetic);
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

/// Refuses a table in which an unread column pairs its people off.
pub fn check_no_couples(table: &Table<'_>, namings: &[Naming], unused: &[usize]) -> Result<(), Stop> {
    for &column in unused {
        let is_yes = |cell: &str| !["no", "n", "false", "0", "single"].contains(&cells::key(cell).as_str());
        let is_headed =
            cells::mentions(table.heading(column), &["couple", "spouse"]) && table.filled(column).any(is_yes);
        let pairs_off = |naming: &Naming| {
            let rows = table.rows.iter().filter(|&&row| !cells::is_nothing(table.cell(row, column)));
            let partners: FxHashMap<String, String> =
                rows.map(|&row| (cells::key(&naming.of(table, row)), cells::key(table.cell(row, column)))).collect();
            !partners.is_empty()
                && partners.iter().all(|(name, partner)| name != partner && partners.get(partner) == Some(name))
        };
        // Two small numbers pair off by chance.
        let could_pair = !table.is_numeric(column) || cells::mentions(table.heading(column), &["partner"]);
        if is_headed || could_pair && namings.iter().take(3).any(pairs_off) {
            return Err(
                beyond_the_model(&format!("{} joins people in couples", table.describe(column)), "couples").into()
            );
        }
    }
    Ok(())
}
