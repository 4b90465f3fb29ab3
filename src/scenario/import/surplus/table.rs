//! Finds the headings, the names and the numbers of a table of surpluses.

use crate::scenario::document::{AgentEntry, Document, Number};
use crate::scenario::import::grid::{Grid, GridRow};
use crate::scenario::import::headings::{DOCTOR_WORDS, NAME_WORDS, is_about_capacity};
use crate::scenario::import::request::ImportRequest;
use crate::scenario::import::{cells, size};
use crate::scenario::limits::LARGEST_NUMBER;
use crate::text::message;

const MARGINS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "sum",
    "mean",
    "average",
    "avg",
    "max",
    "min",
    "all",
    "supply",
    "demand",
    "irp",
    "reserve",
    "reservation",
    "budget",
];

pub struct SurplusTable<'a> {
    pub(super) grid: &'a Grid,
    pub(super) header: Option<GridRow>,
    pub(super) body: Vec<GridRow>,
    pub(super) names: Option<usize>,
    /// Those that hold surpluses.
    pub(super) columns: Vec<usize>,
    /// How many columns the header lacks on its left, as it does when R has written it.
    missing: usize,
}

/// `student id`, but not `student 7`.
pub fn is_about_names(cell: &str) -> bool {
    let is_of = |word: &str, stems: &[&[&str]]| stems.iter().any(|stems| cells::mentions(word, stems));
    is_of(cell, &[NAME_WORDS, DOCTOR_WORDS])
        && cells::words(cell).iter().all(|word| is_of(word, &[NAME_WORDS, DOCTOR_WORDS, &["no", "nr", "number"]]))
}

/// Three or more numbers that go up by one, from 0, 1 or a large number.
pub fn counts_up<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Option<Vec<f64>> = cells.map(cells::number).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() > 2 && !(2.0..100.0).contains(&numbers[0]) && numbers.is_sorted_by(|a, b| b - a == 1.0)
    })
}

fn is_word(cell: &str) -> bool {
    cells::number(cell).is_none() && !cells::is_nothing(cell)
}

/// 0 if there are no headings.
fn header_line(grid: &Grid) -> Result<u64, String> {
    let top = *grid.rows.first().ok_or("the table is empty")?;
    let (corner, words) = (grid.cell(top, 0), grid.cells(top).skip(1).filter(|cell| is_word(cell)).count());
    let has_names_below = grid.rows[1..].iter().any(|&row| is_word(grid.cell(row, 0)));
    let is_from_pandas =
        grid.cells(top).take(3).eq(["", "0", "1"]) && grid.rows.get(1).is_some_and(|&row| grid.cell(row, 0) == "0");
    if let Some(wide) = grid.rows.iter().find(|row| row.width > 1).filter(|_| top.width == 1 && is_word(corner)) {
        Err(format!("line {} may be a title: give --header-line {} if so", top.line, wide.line))
    } else if words + 1 == top.width && words > 0 || corner.is_empty() && has_names_below || is_from_pandas {
        Ok(top.line)
    } else if words > 0
        || corner.is_empty()
        || is_about_names(corner)
        || counts_up(grid.cells(top).skip(usize::from(is_word(corner))))
    {
        Err(format!(
            "line {0} may hold headings or numbers: give --header-line {0} for headings, or else --header-line 0",
            top.line
        ))
    } else {
        Ok(0)
    }
}

impl<'a> SurplusTable<'a> {
    pub fn of(grid: &'a Grid, request: &ImportRequest) -> Result<Self, String> {
        let line = request.header_line.or(grid.header_line).map_or_else(|| header_line(grid), Ok)?;
        let header = grid.rows.iter().copied().find(|row| row.line == line);
        if header.is_none() && line > 0 {
            return Err(format!("line {line} has no headings"));
        }
        let body: Vec<GridRow> = grid.rows.iter().copied().filter(|row| row.line > line).collect();
        let widest = body.iter().map(|row| row.width).max().ok_or("the table has no rows of numbers")?;
        // One word among numbers is more likely a slip than a name.
        let has_words = |column| 2 * body.iter().filter(|&&row| is_word(grid.cell(row, column))).count() > body.len();
        let has_corner = header.is_some_and(|header| grid.cell(header, 0).is_empty());
        let is_named = has_words(0) || request.name_column.iter().any(|column| column == "@1");
        let missing = usize::from(is_named && !has_corner && header.is_some_and(|header| header.width + 1 == widest));
        let width = header.map_or(widest, |header| header.width + missing);
        if let Some(row) = body.iter().find(|row| row.width > width) {
            return Err(format!("line {} has a cell in column {}, which has no heading", row.line, row.width));
        }
        size::check_cells(body.len() * width)?;
        let worded = (0..width).find(|&column| column == 0 && has_corner || column < 3 && has_words(column));
        let mut table = Self { grid, header, body, names: None, columns: Vec::new(), missing };
        let find = |name: &String| {
            let is_it = |&column: &usize| {
                *name == format!("@{}", column + 1) || table.heading(column).map(cells::key) == Some(cells::key(name))
            };
            (0..width).find(is_it).ok_or_else(|| format!("there is no column \"{name}\""))
        };
        let ignored = request.ignore_column.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let asked = request.name_column.last().map(find).transpose()?;
        table.names = asked.or(worded.filter(|column| !ignored.contains(column)));
        table.columns =
            (0..width).filter(|&column| Some(column) != table.names && !ignored.contains(&column)).collect();
        table.doubt(request.header_line.is_some()).map_or(Ok(table), Err)
    }

    pub(super) fn heading(&self, column: usize) -> Option<&'a str> {
        Some(self.grid.cell(self.header?, column.checked_sub(self.missing)?))
    }

    fn number(&self, row: GridRow, column: usize) -> Result<Option<Number>, String> {
        let cell = self.grid.cell(row, column);
        let fault =
            |cause: &str| format!("line {}, column {}: \"{}\" {cause}", row.line, column + 1, message(cell, 40));
        let fraction = || crate::number::written::parse(cell).ok().filter(|value| value.is_finite());
        match cells::number(cell).or_else(fraction) {
            Some(_) if cell.contains(',') && cells::capacity(cell).is_none() => {
                Err(fault("may be in thousands or a decimal; write it without the comma"))
            }
            Some(value) if value.abs() > LARGEST_NUMBER => Err(fault("is too large")),
            Some(value) => Ok(Some(Number::Plain(value))),
            None if cells::is_nothing(cell) => Ok(None),
            None => Err(fault("is not a number; leave a cell blank for no game")),
        }
    }

    pub fn market(&self, is_transposed: bool) -> Result<Document, String> {
        let Self { grid, ref body, names, ref columns, .. } = *self;
        let numbers =
            |&row: &GridRow| columns.iter().map(|&column| self.number(row, column)).collect::<Result<Vec<_>, _>>();
        let mut rows = body.iter().map(numbers).collect::<Result<Vec<_>, _>>()?;
        let mut row_names: Vec<Option<&str>> = body.iter().map(|&row| Some(grid.cell(row, names?))).collect();
        let mut column_names: Vec<Option<&str>> = columns.iter().map(|&column| self.heading(column)).collect();
        if let Some(place) = row_names.iter().position(|&name| name == Some("")) {
            return Err(format!("line {} has no name", body[place].line));
        }
        if is_transposed {
            rows = (0..column_names.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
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
            Some(name) if MARGINS.contains(&name.to_lowercase().as_str()) => {
                return Err(format!("\"{name}\" looks like a margin of the table, and not a name; remove it"));
            }
            Some(name) if is_word(name) || cells::is_nothing(name) => name.into(),
            Some(number) => format!("{letter}{number}"),
            None => format!("{letter}{}", place + 1),
        };
        Ok(AgentEntry { name: name.into(), ..AgentEntry::default() })
    };
    names.iter().enumerate().map(agent).collect()
}
