//! Columns of plain text.

use std::io::{self, Write};

use crate::text;
use crate::view::kinds::Section;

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

pub fn sections(out: &mut dyn Write, sections: Vec<Section>) -> io::Result<()> {
    sections.into_iter().try_for_each(|Section { title, rows, notes }| {
        section(out, &title, rows.into_iter())?;
        notes.iter().try_for_each(|note| writeln!(out, "  {note}"))
    })
}
