//! The column of a table of projects that names their supervisors.

use rustc_hash::FxHashMap;

use super::couples::names_two;
use super::frame::HeadedGrid;
use super::names::Naming;
use crate::scenario::import::{cells, headings};

pub fn is_headed(table: &HeadedGrid<'_>, column: usize) -> bool {
    cells::mentions(table.heading(column), headings::SUPERVISOR_WORDS) && cells::words(table.heading(column)).len() < 4
}

/// Refuses a project that is under two supervisors, on two rows or in one cell.
pub fn check_one_each(table: &HeadedGrid<'_>, naming: &Naming, free: &[usize]) -> Result<(), String> {
    let is_link =
        |&&column: &&usize| is_headed(table, column) && !naming.0.contains(&column) && !table.is_numeric(column);
    let Some(&column) = free.iter().find(is_link) else { return Ok(()) };
    let mut seen = FxHashMap::default();
    for &row in &table.rows {
        let (project, supervisor) = (naming.of(table, row), table.cell(row, column));
        let first = *seen.entry(cells::key(&project)).or_insert(supervisor);
        let both = match cells::key(first) == cells::key(supervisor) {
            true if names_two(table, supervisor) => supervisor.into(),
            false if !project.is_empty() => format!("{first} and {supervisor}"),
            _ => continue,
        };
        return Err(format!(
            "{}: \"{project}\" is under two supervisors ({both}), and can have only one",
            table.place(row)
        ));
    }
    Ok(())
}
