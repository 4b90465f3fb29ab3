//! Columns of plain text.

use std::io::{self, Write};

use crate::text;

/// Writes the rows indented, each column as wide as its widest cell.
pub fn write(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| text::width(cell)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns).map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| text::padded(cell, width + 2));
        writeln!(out, "  {}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}

/// A titled table, or nothing if it has no rows.
pub fn section(out: &mut dyn Write, title: &str, rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
    let rows: Vec<Vec<String>> = rows.collect();
    if !rows.is_empty() {
        writeln!(out, "\n{title}")?;
    }
    write(out, &rows)
}
