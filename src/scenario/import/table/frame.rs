//! A grid as a table: its headings, its rows of data, and how flags name its columns.

use std::rc::Rc;

use super::header::{self, Elsewhere};
use super::margins;
use crate::scenario::import::grid::{Grid, GridRow, Origin};
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{ImportRequest, Layout, Transpose, nth};
use crate::scenario::import::{cells, size};

/// How many cells of a column its kind is judged from.
const SAMPLE: usize = 500;

pub struct HeadedGrid<'a> {
    pub label: &'a str,
    /// The place of its file or sheet.
    pub part: usize,
    /// Empty strings if the table has no headings.
    pub headings: Vec<String>,
    pub rows: Vec<GridRow>,
    pub is_transposed: bool,
    /// The rows that are not data.
    pub skipped: Vec<String>,
    grid: Rc<Grid>,
    /// The other tables of the same import.
    neighbours: Vec<&'a Grid>,
    elsewhere: Elsewhere,
}

impl<'a> HeadedGrid<'a> {
    pub fn new(
        grid: &Rc<Grid>,
        label: &'a str,
        part: usize,
        neighbours: Vec<&'a Grid>,
        request: &ImportRequest,
    ) -> Result<Self, String> {
        if grid.width() < 2 {
            return Err(format!(
                "no line has two cells, so this format is unknown; {}",
                crate::scenario::import::formats::marks::KNOWN
            ));
        }
        size::check_cells(grid.width().saturating_mul(grid.rows.len()))?;
        let is_matrix = matches!(nth(&request.layout, part), Layout::Ranks | Layout::Scores);
        let elsewhere = Elsewhere::of(&neighbours);
        let fixed = grid.header_line.filter(|_| matches!(grid.origin, Origin::Records | Origin::Typed));
        let qualtrics = margins::qualtrics_headings(grid).filter(|_| request.header_line.is_none());
        let (skipped, has_headings) = match fixed.or(request.header_line).or(grid.header_line) {
            _ if qualtrics.is_some() => (1, true),
            Some(0) => (0, false),
            Some(line) => (
                grid.rows.iter().position(|row| row.line >= line).ok_or_else(|| format!("there is no line {line}"))?,
                true,
            ),
            None => {
                let (skipped, has_headings) = header::find(grid, &elsewhere);
                (skipped, has_headings || is_matrix)
            }
        };
        let (titles, rows) = grid.rows.split_at(skipped);
        let mut table = Self {
            label,
            part,
            headings: Vec::new(),
            rows: rows.to_vec(),
            is_transposed: false,
            skipped: titles.iter().map(|&row| grid.describe(row)).collect(),
            grid: grid.clone(),
            neighbours,
            elsewhere,
        };
        if qualtrics == Some(3) {
            table.skipped.push(grid.describe(table.rows.remove(1)));
        }
        table.drop_footer();
        if nth(&request.transpose, part) == Transpose::Yes {
            return table.transposed(is_matrix);
        }
        table.take_headings(has_headings)?;
        if qualtrics.is_some() {
            margins::bracket_options(&mut table.headings);
        }
        if let Some(filled) = margins::names_carried_down(grid, &table.rows) {
            (table.rows, table.grid) = (filled.rows.clone(), Rc::new(filled));
        }
        Ok(table)
    }

    fn take_headings(&mut self, has_headings: bool) -> Result<(), String> {
        let grid = &self.grid;
        if has_headings && !self.rows.is_empty() {
            let first = self.rows.remove(0);
            self.rows.retain(|&row| !grid.cells(row).eq(grid.cells(first)));
            self.headings = grid.cells(first).map(|cell| cells::tidy(cell).into_owned()).collect();
        }
        self.headings
            .resize(self.rows.iter().map(|row| row.width).fold(self.headings.len(), usize::max), String::new());
        if self.rows.is_empty() { Err("the table has one row, which looks like its headings".into()) } else { Ok(()) }
    }

    fn drop_footer(&mut self) {
        while margins::ends_in_a_footer(&self.grid, &self.rows) {
            self.skipped.extend(self.rows.pop().map(|row| self.grid.describe(row)));
        }
    }

    fn transposed(mut self, is_matrix: bool) -> Result<Self, String> {
        let mut turned = Grid::default();
        for column in 0..self.grid.width() {
            turned.push(column as u64 + 1, self.rows.iter().map(|&row| self.grid.cell(row, column)))?;
        }
        let has_headings = is_matrix || !turned.rows.is_empty() && header::find(&turned, &Elsewhere::default()).1;
        (self.rows, self.grid, self.is_transposed) = (turned.rows.clone(), Rc::new(turned), true);
        self.take_headings(has_headings)?;
        Ok(self)
    }

    pub fn origin(&self) -> Origin {
        self.grid.origin
    }

    pub fn has_headings(&self) -> bool {
        self.headings.iter().any(|heading| !heading.is_empty())
    }

    pub fn heading(&self, column: usize) -> &str {
        &self.headings[column]
    }

    pub fn cell(&self, row: GridRow, column: usize) -> &str {
        self.grid.cell(row, column)
    }

    /// `line 3`, for messages.
    pub fn place(&self, row: GridRow) -> String {
        match self.origin() {
            Origin::Records => format!("record {}", row.line - 1),
            _ if self.is_transposed => format!("column {}", row.line),
            _ => format!("line {}", row.line),
        }
    }

    /// The cells of a column that say something.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.cell(row, column)).filter(|cell| !cells::is_nothing(cell))
    }

    /// Whether most of a column's cells can be read this way, so that one bad cell is an error and
    /// not a reason to drop the column.
    pub fn is_mostly(&self, column: usize, read: fn(&str) -> Option<f64>) -> bool {
        self.filled(column).take(SAMPLE).map(|cell| if read(cell).is_some() { 1 } else { -1 }).sum::<isize>() >= 0
    }

    /// Whether it holds a date with a time of day, as a form stamps on each answer.
    pub fn is_stamped(&self, column: usize) -> bool {
        let is_stamp = |cell: &str| {
            cell.starts_with(|c: char| c.is_ascii_digit())
                && cell.contains(':')
                && cell.matches(['/', '-', '.']).count() >= 2
        };
        self.filled(column).next().is_some() && self.filled(column).take(SAMPLE).all(is_stamp)
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.filled(column).next().is_some() && self.is_mostly(column, cells::number)
    }

    /// A cell as a number, or `None` if it is blank.
    pub fn value(
        &self,
        row: GridRow,
        column: usize,
        read: fn(&str) -> Option<f64>,
        what: &str,
    ) -> Result<Option<f64>, String> {
        let cell = self.cell(row, column);
        let refusal = || format!("{}: \"{cell}\" under {} is not {what}", self.place(row), self.describe(column));
        (!cells::is_nothing(cell)).then(|| read(cell).ok_or_else(refusal)).transpose()
    }

    /// How many other tables the import has.
    pub fn neighbours(&self) -> usize {
        self.neighbours.len()
    }

    pub fn is_alone(&self) -> bool {
        self.neighbours.is_empty()
    }

    /// Whether another table of this import mentions the name.
    pub fn is_elsewhere(&self, name: &str) -> bool {
        let key = cells::key(name);
        self.elsewhere.owners.contains(&key) || self.elsewhere.listed.contains(&key)
    }

    /// A column as a message names it.
    pub fn describe(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => format!("\"{}\"", crate::text::message(heading, 80)),
        }
    }

    /// A column as a flag names it: by its heading where that is short and its own, and else by place.
    pub fn reference(&self, column: usize) -> String {
        let heading = self.heading(column);
        let is_same = |other: &str| cells::key(other) == cells::key(heading);
        let is_shared = self.headings.iter().filter(|other| is_same(other)).count() > 1
            || self
                .neighbours
                .iter()
                .any(|grid| grid.rows.iter().take(12).flat_map(|&row| grid.cells(row)).any(is_same));
        match is_shared || !(1..=40).contains(&heading.len()) || heading.contains([',', '@']) {
            true if self.part == 0 => format!("@{}", column + 1),
            true => format!("{}@{}", self.part + 1, column + 1),
            false => heading.to_owned(),
        }
    }

    /// The columns that a flag's value names here: a heading, `@3`, `@3-5`, or `2@3` for the second table.
    pub fn columns_named(&self, reference: &str) -> Vec<usize> {
        let key = cells::key(reference);
        let headed: Vec<usize> =
            (0..self.headings.len()).filter(|&column| cells::key(self.heading(column)) == key).collect();
        let placed = || {
            let (part, places) = key.split_once('@')?;
            let (first, last) = places.split_once('-').unwrap_or((places, places));
            let (first, last): (usize, usize) = (first.parse().ok()?, last.parse().ok()?);
            let is_here = if part.is_empty() { self.part == 0 } else { part.parse() == Ok(self.part + 1) };
            (is_here && first > 0 && last <= self.headings.len()).then(|| (first - 1..last).collect())
        };
        if headed.is_empty() { placed().unwrap_or_default() } else { headed }
    }

    pub fn report_skipped(&self, notes: &mut Notes) {
        notes.add_all(self.label, "skipped as titles, notes or totals", &self.skipped);
    }
}
