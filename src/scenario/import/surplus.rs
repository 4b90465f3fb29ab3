//! A table of surpluses as an assignment game. It is read only when asked for, since scores look the same.

use super::cells;
use super::grid::{Grid, Row};
use super::headings::{NAME_WORDS, is_about_capacity};
use super::notes::Notes;
use super::parts::Part;
use super::request::{ImportRequest, Layout, Transpose, nth};
use crate::scenario::document::{AgentEntry, Document, Number};
use crate::scenario::limits::LARGEST_NUMBER;
use crate::text::{counted, message};

const SUMMARIES: [&str; 9] = ["total", "totals", "grand total", "sum", "mean", "average", "max", "min", "all"];

pub fn read(parts: &[Part], request: &ImportRequest, notes: &mut Notes) -> Result<Document, String> {
    let mut kept = parts.iter().enumerate().filter(|&(index, _)| nth(&request.layout, index) != Layout::Skip);
    let (Some((index, part)), None) = (kept.next(), kept.next()) else {
        return Err("a surplus table is a whole market, so give one file, and --layout skip for any other sheet".into());
    };
    let has_others =
        !request.role.is_empty() || !request.choice_columns.is_empty() || !request.ignore_column.is_empty();
    if has_others || request.capacity_column.is_some() || request.name_column.iter().any(|column| column != "@1") {
        return Err("a surplus table takes only --transpose, --header-line, --delimiter and --name-column @1".into());
    }
    let grid = part.grid().ok_or_else(|| format!("{}: this is not a table", part.label))?;
    let is_transposed = nth(&request.transpose, index) == Transpose::Yes;
    let document = Table::of(grid, request).and_then(|table| table.market(is_transposed));
    let document = document.map_err(|cause| format!("{}: {cause}", part.label))?;
    let [doctors, hospitals] =
        [(&document.doctors, "doctor"), (&document.hospitals, "hospital")].map(|(side, noun)| {
            format!("{}, from {}", counted(side.len(), noun), side.first().map_or("", |first| &first.name))
        });
    notes.add(&part.label, format!("read as the surpluses of {doctors}, and {hospitals}"));
    let gaps = document.surplus.iter().flatten().flatten().filter(|cell| cell.is_none()).count();
    if gaps > 0 {
        notes.add(&part.label, format!("{} with no number, and so no game", counted(gaps, "pair")));
    }
    Ok(Document { title: Some(part.stem.clone()).filter(|stem| stem != "<stdin>"), ..document })
}

struct Table<'a> {
    grid: &'a Grid,
    header: Option<Row>,
    body: Vec<Row>,
    /// The column of the first number.
    first: usize,
    /// How many columns the header lacks on its left, as it does when R has written it.
    missing: usize,
}

/// `student id`, but not `student 7`.
fn is_about_names(cell: &str) -> bool {
    cells::mentions(cell, NAME_WORDS) && cells::words(cell).iter().all(|word| cells::mentions(word, NAME_WORDS))
}

fn is_word(cell: &str) -> bool {
    cells::number(cell).is_none() && !cells::is_nothing(cell)
}

impl<'a> Table<'a> {
    fn of(grid: &'a Grid, request: &ImportRequest) -> Result<Self, String> {
        let top = *grid.rows.first().ok_or("the table is empty")?;
        let below = || grid.rows[1..].iter().map(|&row| grid.cell(row, 0));
        let counts_up = |mut cells: &mut dyn Iterator<Item = &str>| {
            let numbers: Option<Vec<f64>> = (&mut cells).map(cells::number).collect();
            numbers.is_some_and(|numbers| {
                numbers.len() > 2 && numbers[0] <= 1.0 && numbers.is_sorted_by(|a, b| b - a == 1.0)
            })
        };
        let has_corner = grid.cell(top, 0).is_empty();
        let line = match request.header_line.or(grid.header_line) {
            Some(line) => line,
            None if grid.cells(top).skip(1).any(is_word) || has_corner && below().any(is_word) => top.line,
            // As pandas writes it.
            None if grid.cells(top).take(3).eq(["", "0", "1"])
                && grid.rows.get(1).is_some_and(|&row| grid.cell(row, 0) == "0") =>
            {
                top.line
            }
            None if has_corner
                || is_about_names(grid.cell(top, 0))
                || counts_up(&mut grid.cells(top).skip(usize::from(is_word(grid.cell(top, 0))))) =>
            {
                return Err(format!(
                    "line {0} may number the columns: give --header-line {0} if so, or else --header-line 0",
                    top.line
                ));
            }
            None => 0,
        };
        let header = grid.rows.iter().copied().find(|row| row.line == line);
        if header.is_none() && line > 0 {
            return Err(format!("line {line} has no headings"));
        }
        let body: Vec<Row> = grid.rows.iter().copied().filter(|row| row.line > line).collect();
        let width = body.iter().map(|row| row.width).max().ok_or("the table has no rows of numbers")?;
        let firsts = || body.iter().map(|&row| grid.cell(row, 0));
        let corner = header.map(|header| grid.cell(header, 0));
        // One word among numbers is more likely a slip than a name.
        let has_names = !request.name_column.is_empty()
            || corner == Some("")
            || 2 * firsts().filter(|cell| is_word(cell)).count() > body.len();
        let names_ids = corner.is_some_and(is_about_names);
        if !has_names && (names_ids || counts_up(&mut firsts())) {
            return Err(
                "the first column may number the rows: give --name-column @1 if so, or else add a column of names"
                    .into(),
            );
        }
        let missing =
            usize::from(has_names && corner != Some("") && header.is_some_and(|header| header.width + 1 == width));
        Ok(Self { grid, header, body, first: has_names.into(), missing })
    }

    fn number(&self, row: Row, column: usize) -> Result<Option<Number>, String> {
        let cell = self.grid.cell(row, column);
        let fault =
            |cause: &str| format!("line {}, column {}: \"{}\" {cause}", row.line, column + 1, message(cell, 40));
        let fraction = || cell.parse::<Number>().ok().map(|number| number.0).filter(|value| value.is_finite());
        match cells::number(cell).or_else(fraction) {
            Some(_) if cell.contains(',') && cells::capacity(cell).is_none() => {
                Err(fault("may be in thousands or a decimal; write it without the comma"))
            }
            Some(value) if value.abs() > LARGEST_NUMBER => Err(fault("is too large")),
            Some(value) => Ok(Some(Number(value))),
            None if cells::is_nothing(cell) => Ok(None),
            None => Err(fault("is not a number; leave a cell blank for no game")),
        }
    }

    fn market(&self, is_transposed: bool) -> Result<Document, String> {
        let Self { grid, header, ref body, first, missing } = *self;
        let width =
            header.map_or_else(|| body.iter().map(|row| row.width).max().unwrap_or(0), |header| header.width + missing);
        if let Some(row) = body.iter().find(|row| row.width > width) {
            return Err(format!("line {} has a cell in column {}, which has no heading", row.line, row.width));
        }
        super::size::check_cells(body.len() * width)?;
        let numbers = |&row: &Row| (first..width).map(|column| self.number(row, column)).collect::<Result<Vec<_>, _>>();
        let mut rows = body.iter().map(numbers).collect::<Result<Vec<_>, _>>()?;
        let mut row_names: Vec<Option<&str>> = body.iter().map(|&row| (first > 0).then(|| grid.cell(row, 0))).collect();
        let mut column_names: Vec<Option<&str>> =
            (first..width).map(|column| header.map(|header| grid.cell(header, column - missing))).collect();
        if let Some(row) = body.iter().find(|&&row| first > 0 && grid.cell(row, 0).is_empty()) {
            return Err(format!("line {} has no name", row.line));
        }
        if is_transposed {
            rows = (0..column_names.len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect();
            std::mem::swap(&mut row_names, &mut column_names);
        }
        let is_seats =
            |name: &Option<&str>| name.is_some_and(|name| cells::words(name).len() == 1 && is_about_capacity(name));
        let quotas = row_names.iter().position(is_seats).map(|place| (row_names.remove(place), rows.remove(place)).1);
        let [doctors, mut hospitals] = [agents(&row_names, 'd')?, agents(&column_names, 'h')?];
        if row_names.iter().chain(&column_names).any(is_seats) {
            return Err(
                "only the hospitals have a capacity, and only one; if they are the rows, give --transpose".into()
            );
        }
        for (hospital, quota) in hospitals.iter_mut().zip(quotas.into_iter().flatten()) {
            hospital.quota = Some(quota.ok_or_else(|| format!("{} has no capacity", hospital.name))?);
        }
        if rows.iter().flatten().all(Option::is_none) {
            return Err("the table has no numbers".into());
        }
        Ok(Document { doctors, hospitals, ..Document::default() }.into_assignment_game(rows))
    }
}

/// One with no name gets its number, and one whose name is a number gets a letter too.
fn agents(names: &[Option<&str>], letter: char) -> Result<Vec<AgentEntry>, String> {
    let agent = |(place, name): (usize, &Option<&str>)| {
        let name = match *name {
            Some("") => return Err(format!("heading {} is blank", place + 1)),
            Some(name) if SUMMARIES.contains(&name.to_lowercase().as_str()) => {
                return Err(format!("\"{name}\" looks like a summary, and not a name; remove it from the table"));
            }
            Some(name) if is_word(name) || cells::is_nothing(name) => name.into(),
            Some(number) => format!("{letter}{number}"),
            None => format!("{letter}{}", place + 1),
        };
        Ok(AgentEntry { name: name.into(), ..AgentEntry::default() })
    };
    names.iter().enumerate().map(agent).collect()
}
