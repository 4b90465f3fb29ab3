//! Columns of plain text.

use std::io::{self, Write};

use crate::text;

/// Writes the rows indented, each column as wide as its widest cell.
pub fn write(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    text::aligned(rows).iter().try_for_each(|line| writeln!(out, "  {line}"))
}

/// A titled table, or nothing if it has no rows.
pub fn section(out: &mut dyn Write, title: &str, rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    let rows: Vec<Vec<String>> = rows.collect();
    if !rows.is_empty() {
        writeln!(out, "\n{title}")?;
    }
    write(out, &rows)
}
