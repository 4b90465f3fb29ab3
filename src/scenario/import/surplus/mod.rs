//! A table of surpluses as an assignment game. It is read only when asked for, since scores look the same.

mod doubts;
mod table;

use table::SurplusTable;

use super::notes::Notes;
use super::parts::Part;
use super::request::{ImportRequest, Layout, Transpose, nth};
use crate::scenario::document::Document;
use crate::text::counted;

pub fn read(parts: &[Part], request: &ImportRequest, notes: &mut Notes) -> Result<Document, String> {
    let mut kept = parts.iter().enumerate().filter(|&(index, _)| nth(&request.layout, index) != Layout::Skip);
    let (Some((index, part)), None) = (kept.next(), kept.next()) else {
        return Err("a surplus table is a whole market, so give one file, and --layout skip for any other sheet".into());
    };
    if !request.role.is_empty() || !request.choice_columns.is_empty() || request.capacity_column.is_some() {
        return Err(
            "a surplus table takes only --transpose, --header-line, --delimiter, --name-column and --ignore-column"
                .into(),
        );
    }
    let grid = part.grid().ok_or_else(|| format!("{}: this is not a table", part.label))?;
    let is_transposed = nth(&request.transpose, index) == Transpose::Yes;
    let document = SurplusTable::of(grid, request).and_then(|table| table.market(is_transposed));
    let document = document.map_err(|cause| format!("{}: {cause}", part.label))?;
    let [doctors, hospitals] =
        [(&document.doctors, "doctor"), (&document.hospitals, "hospital")].map(|(side, noun)| {
            format!("{}, from {}", counted(side.len(), noun), side.first().map_or("", |first| &first.name))
        });
    notes.add(&part.label, format!("read as the surpluses of {doctors}, and {hospitals}"));
    notes.add_all(&part.label, "left out as asked", &request.ignore_column);
    let gaps = document.surplus.iter().flatten().flatten().filter(|cell| cell.is_none()).count();
    if gaps > 0 {
        notes.add(&part.label, format!("{} with no number, and so no game", counted(gaps, "pair")));
    }
    Ok(Document { title: Some(part.stem.clone()).filter(|stem| stem != "<stdin>"), ..document })
}
