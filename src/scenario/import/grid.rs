//! The cells of a table, kept end to end so that a million of them take little more room than their text.

use super::{cells, size};

#[derive(Clone, Copy)]
pub struct GridRow {
    /// Its line in the file, or its row in the sheet.
    pub line: u64,
    first: u32,
    /// Up to its last cell that is not blank.
    pub width: usize,
}

/// Where a grid came from.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Origin {
    #[default]
    Delimited,
    /// Lines of words. Any text can be cut so, and so it proves nothing.
    Words,
    /// Records of JSON or YAML, with each list a name to a line.
    Records,
    /// `Name: list` lines.
    Typed,
}

#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in the text.
    ends: Vec<u32>,
    /// Those that are not blank.
    pub rows: Vec<GridRow>,
    pub origin: Origin,
    /// Set if the format itself says where the headings are; 0 if there are none.
    pub header_line: Option<u64>,
}

impl Grid {
    pub fn new(origin: Origin, header_line: Option<u64>) -> Self {
        Self { origin, header_line, ..Self::default() }
    }

    pub fn push(&mut self, line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), String> {
        let (first, mut width) = (self.ends.len(), 0);
        for (column, cell) in cells.into_iter().enumerate() {
            let cell = cells::cleaned(cell.as_ref());
            self.text.push_str(&cell);
            size::check_text(self.text.len())?;
            self.ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                width = column + 1;
            }
        }
        self.ends.truncate(first + width);
        self.rows.extend((width > 0).then_some(GridRow { line, first: first as u32, width }));
        size::check_cells(self.ends.len())?;
        size::check_rows(self.rows.len(), "row")
    }

    /// A grid of some of its rows.
    pub fn part(&self, header_line: Option<u64>, rows: impl IntoIterator<Item = GridRow>) -> Option<Self> {
        let mut part = Self::new(self.origin, header_line);
        rows.into_iter().try_for_each(|row| part.push(row.line, self.cells(row))).ok().map(|()| part)
    }

    pub fn cell(&self, row: GridRow, column: usize) -> &str {
        if column >= row.width {
            return "";
        }
        let at = row.first as usize + column;
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[at] as usize]
    }

    pub fn cells(&self, row: GridRow) -> impl DoubleEndedIterator<Item = &str> + Clone {
        (0..row.width).map(move |column| self.cell(row, column))
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.width).max().unwrap_or(0)
    }

    /// `line 3 (Thank you)`, for a note about a row that is left out.
    pub fn describe(&self, row: GridRow) -> String {
        let first = self.cells(row).find(|cell| !cell.is_empty()).unwrap_or_default();
        format!("line {} ({})", row.line, crate::text::message(first, 40))
    }
}
