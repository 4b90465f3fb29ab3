//! Measures an .ods workbook before it is read. One short tag can repeat a cell millions of times,
//! and the reader would make every copy.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};

use crate::scenario::import::size;

/// What the reader takes for a cell and its formula, beside their text.
const CELL_BYTES: usize = 56;

fn number(tag: &BytesStart<'_>, attribute: &str) -> usize {
    tag.try_get_attribute(attribute).ok().flatten().and_then(|found| found.value.parse().ok()).unwrap_or(1)
}

/// The part of a sheet that reaches to its last filled row and column.
#[derive(Default)]
struct Extent {
    rows: usize,
    columns: usize,
}

pub fn check(content: impl BufRead) -> Result<(), String> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    let (mut filled, mut passed) = (Extent::default(), Extent::default());
    let (mut row_copies, mut cell_copies, mut bytes, mut earlier_cells) = (1usize, 0usize, 0usize, 0usize);
    loop {
        let event = reader.read_event_into(&mut buffer).map_err(|error| format!("the workbook is damaged: {error}"))?;
        let content = match &event {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => match tag.name().into_inner() {
                "table:table" => {
                    earlier_cells += filled.rows * filled.columns;
                    (filled, passed, cell_copies) = Default::default();
                    0
                }
                "table:table-row" => {
                    (row_copies, cell_copies) = (number(tag, "table:number-rows-repeated"), 0);
                    passed = Extent { rows: passed.rows.saturating_add(row_copies), columns: 0 };
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    cell_copies = number(tag, "table:number-columns-repeated");
                    passed.columns = passed.columns.saturating_add(cell_copies);
                    let is_value = |key: &str| key.contains("value") || key.contains("formula");
                    let values = tag.attributes().flatten().filter(|found| is_value(found.key.into_inner()));
                    values.map(|found| found.value.len() + 1).sum()
                }
                "text:s" => number(tag, "text:c"),
                _ => 0,
            },
            Event::Text(text) => text.trim().len(),
            Event::CData(text) => text.len(),
            Event::GeneralRef(_) => 1,
            _ => 0,
        };
        if content > 0 && cell_copies > 0 {
            filled = Extent { rows: passed.rows, columns: filled.columns.max(passed.columns) };
            bytes = bytes.saturating_add(content.saturating_mul(cell_copies).saturating_mul(row_copies.max(1)));
            let cells = filled.rows.saturating_mul(filled.columns).saturating_add(earlier_cells);
            size::check_text(cells.saturating_mul(CELL_BYTES).saturating_add(bytes))?;
        }
        buffer.clear();
    }
}
