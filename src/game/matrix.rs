//! A grid of numbers.

/// A row and a column.
pub type Cell = [usize; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    columns: usize,
    entries: Vec<f64>,
}

impl Matrix {
    /// `entries` row by row. There must be at least one, and a whole number of rows.
    pub fn new(columns: usize, entries: Vec<f64>) -> Self {
        Self { columns, entries }
    }

    pub fn shape(&self) -> [usize; 2] {
        [self.entries.len() / self.columns, self.columns]
    }

    pub fn at(&self, [row, column]: Cell) -> f64 {
        self.entries[row * self.columns + column]
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.entries.chunks(self.columns)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let [rows, columns] = self.shape();
        (0..rows).flat_map(move |row| (0..columns).map(move |column| [row, column]))
    }

    pub fn negated(&self) -> Self {
        Self::new(self.columns, self.entries.iter().map(|entry| 0.0 - entry).collect())
    }

    /// The first cells that hold the smallest and the largest entry.
    pub(super) fn extremes(&self) -> [Cell; 2] {
        self.cells().fold([[0, 0]; 2], |[low, high], cell| {
            let entry = self.at(cell);
            [if entry < self.at(low) { cell } else { low }, if entry > self.at(high) { cell } else { high }]
        })
    }

    pub(super) fn scale(&self) -> f64 {
        self.entries.iter().fold(0.0, |scale, entry| scale.max(entry.abs()))
    }
}
