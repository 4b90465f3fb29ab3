//! A result as CSV: a row for each couple, contract or team member, and for each agent left alone.

use std::io::{self, Write};

use crate::run::Run;
use crate::view::kinds::{Csv, CsvCell};

/// Quotes keep a name whole where a spreadsheet splits at semicolons, and tell `007` from 7.
/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn text_cell(text: &str) -> String {
    // A plain whole number reads the same as a number.
    if text.parse::<u32>().is_ok_and(|number| number.to_string() == text) {
        return text.into();
    }
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}

pub fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let (Csv { headings, rows }, tolerance) = (run.view().csv(), run.market().precision().tolerance);
    let cell = |cell: Option<&CsvCell<'_>>| match cell {
        Some(CsvCell::Text(text)) => text_cell(text),
        Some(CsvCell::Payoff(payoff)) => tolerance.tidy(*payoff).to_string(),
        Some(CsvCell::Whole(number)) => number.map_or(String::new(), |number| number.to_string()),
        None => text_cell(""),
    };
    let line = |row: Vec<CsvCell<'_>>| {
        Vec::from_iter((0..headings.len()).map(|column| cell(row.get(column)))).join(",") + "\n"
    };
    let first = headings.iter().map(|&heading| CsvCell::text(heading)).collect();
    let text: String = [first].into_iter().chain(rows).map(line).collect();
    // Without a byte-order mark, Excel reads accented names in a legacy code page.
    out.write_all(if text.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
    out.write_all(text.as_bytes())
}
