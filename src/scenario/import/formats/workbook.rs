//! The sheets of an .xlsx or .ods workbook as grids.

use std::io::{self, Cursor, Read};

use calamine::{CellErrorType, Data, Ods, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::ods_size;
use crate::scenario::import::grid::Grid;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::size;
use crate::scenario::limits::LARGEST_FILE_MB;

/// As in Excel and LibreOffice.
const MOST_COLUMNS: u32 = 16_384;

/// By all the sheets so far.
#[derive(Default)]
struct Taken {
    bytes: usize,
    cells: usize,
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("this is not a sound .xlsx or .ods workbook: {error}")
}

/// Each visible sheet that holds a table, with its name.
pub fn read(bytes: &[u8], label: &str, notes: &mut Notes) -> Result<Vec<(String, Grid)>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    let (mut sheets, mut taken) = (Vec::new(), Taken::default());
    let hidden = if let Ok(content) = archive.by_name("content.xml") {
        ods_size::check(io::BufReader::new(content))?;
        let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        let (shown, hidden) = sheet_names(&book);
        for name in shown {
            let range = book.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            let mut cells =
                range.used_cells().map(|(row, column, value)| (top + row as u32, left + column as u32, value));
            sheets.push((
                name.clone(),
                grid(&name, &mut taken, || Ok(cells.next().map(|(y, x, value)| (y, x, value.clone()))))?,
            ));
        }
        hidden
    } else {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let (shown, hidden) = sheet_names(&book);
        for name in shown {
            // Cell by cell, since a whole sheet would take room for every blank up to its last cell.
            let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
            let next = || {
                Ok(cells.next_cell_with_formula_metadata().map_err(damaged)?.map(|cell| {
                    let value = Data::from(cell.value);
                    let is_unsaved = cell.formula.is_some() && value == Data::Empty;
                    (cell.pos.0, cell.pos.1, if is_unsaved { Data::Error(CellErrorType::GettingData) } else { value })
                }))
            };
            sheets.push((name.clone(), grid(&name, &mut taken, next)?));
        }
        hidden
    };
    notes.add_all(label, "skipped hidden sheets", &hidden);
    let is_no_table = |(_, grid): &mut (String, Grid)| {
        grid.rows.iter().all(|&row| grid.cells(row).filter(|cell| !cell.is_empty()).count() < 2)
    };
    let skipped: Vec<String> = sheets.extract_if(.., is_no_table).map(|sheet| format!("\"{}\"", sheet.0)).collect();
    notes.add_all(label, "skipped sheets that hold no table", &skipped);
    if sheets.is_empty() { Err("no visible sheet holds a table".into()) } else { Ok(sheets) }
}

/// By unpacking it, since the sizes that an archive states can be false.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), String> {
    let mut total = 0;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?.take((LARGEST_FILE_MB << 20) + 1 - total);
        total += io::copy(&mut member, &mut io::sink()).map_err(damaged)?;
        size::check_text(total as usize)?;
    }
    Ok(())
}

/// The worksheets that are shown, and in quotes those that are hidden.
fn sheet_names<'a>(book: &impl Reader<Cursor<&'a [u8]>>) -> (Vec<String>, Vec<String>) {
    let sheets = || book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let shown = sheets().filter(|sheet| sheet.visible == SheetVisible::Visible).map(|sheet| sheet.name.clone());
    let hidden = sheets().filter(|sheet| sheet.visible != SheetVisible::Visible);
    (shown.collect(), hidden.map(|sheet| format!("\"{}\"", sheet.name)).collect())
}

/// `next` gives each cell's row, column and value, row by row.
fn grid(
    sheet: &str,
    taken: &mut Taken,
    mut next: impl FnMut() -> Result<Option<(u32, u32, Data)>, String>,
) -> Result<Grid, String> {
    let (mut grid, mut cells, mut current) = (Grid::default(), Vec::new(), 0);
    while let Some((row, column, value)) = next()? {
        let fault = |cause: &str| {
            format!("sheet \"{sheet}\", row {}, column {}: {cause}", u64::from(row) + 1, u64::from(column) + 1)
        };
        if value == Data::Empty {
            continue;
        } else if row < current || column >= MOST_COLUMNS {
            return Err(fault("this cell is out of place"));
        } else if row > current {
            grid.push(u64::from(current) + 1, cells.drain(..))?;
            current = row;
        }
        let (text, added) =
            (shown(value).map_err(|cause| fault(&cause))?, (column as usize + 1).saturating_sub(cells.len()));
        (taken.bytes, taken.cells) = (taken.bytes + text.len(), taken.cells + added);
        size::check_text(taken.bytes).and(size::check_cells(taken.cells))?;
        cells.resize(cells.len() + added, String::new());
        cells[column as usize] = text;
    }
    grid.push(u64::from(current) + 1, cells)?;
    Ok(grid)
}

fn shown(value: Data) -> Result<String, String> {
    Ok(match value {
        Data::Error(CellErrorType::GettingData) => {
            return Err("a formula has no saved value; open the workbook and save it again".into());
        }
        Data::Error(error) if error != CellErrorType::NA => return Err(format!("the cell holds the error {error}")),
        // As a serial number, a date would pass for a score.
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (.., hour, minute, _, _) if time.as_f64() < 1.0 => format!("{hour:02}:{minute:02}"),
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        Data::String(text) => text,
        other => other.to_string(),
    })
}
