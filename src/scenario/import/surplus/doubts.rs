//! Signs that some of a table's numbers are not surpluses, or are not what they seem.

use rustc_hash::FxHashSet;

use super::table::{SurplusTable, counts_up, is_about_names};
use crate::scenario::import::cells;
use crate::scenario::import::grid::{GridRow, Origin};

impl SurplusTable<'_> {
    /// One who has said where the headings are has looked at the table's shape.
    pub(super) fn doubt(&self, is_shape_given: bool) -> Option<String> {
        let of_shape = || self.size_line().or_else(|| self.list_of_pairs()).filter(|_| !is_shape_given);
        of_shape().or_else(|| self.ids()).or_else(|| self.short_row()).or_else(|| self.thousands())
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.body.iter().map(move |&row| self.grid.cell(row, column))
    }

    fn ids(&self) -> Option<String> {
        let may_be_ids = |&&column: &&usize| {
            self.heading(column).is_some_and(is_about_names) || column == 0 && counts_up(self.cells(column))
        };
        let column = self.columns.iter().find(may_be_ids)? + 1;
        Some(match self.names {
            Some(_) => format!("column {column} may hold ids: give --ignore-column @{column} if so, or else rename it"),
            None => format!(
                "column {column} may number the rows: give --name-column @{column} if so, or else add a column of names"
            ),
        })
    }

    fn size_line(&self) -> Option<String> {
        let top = self.body[0];
        let sizes = [self.body.len() - 1, self.body.get(1)?.width].map(|size| size.to_string());
        let is_size = top.width <= 2 && self.grid.cells(top).all(|cell| sizes.iter().any(|size| size == cell));
        (is_size && self.header.is_none() && self.grid.cell(top, 0) == sizes[0]).then(|| {
            format!("line {} may give the table's size: remove it if so, or else give --header-line 0", top.line)
        })
    }

    /// Three columns, of which the first two name each pair once, in order.
    fn list_of_pairs(&self) -> Option<String> {
        let index = |row: GridRow, column| self.grid.cell(row, column).parse::<u32>().ok();
        let rows = self.body.iter().filter(|_| self.names.is_none() && self.columns.len() == 3);
        let pairs: Vec<[u32; 2]> = rows.map(|&row| Some([index(row, 0)?, index(row, 1)?])).collect::<Option<_>>()?;
        let repeats = |side: usize| pairs.iter().map(|pair| pair[side]).collect::<FxHashSet<_>>().len() < pairs.len();
        let is_list = pairs.len() > 3 && pairs.is_sorted_by(|a, b| a < b) && repeats(0) && repeats(1);
        (is_list || self.heading(0).is_some_and(|heading| heading.starts_with('%'))).then(|| {
            let line = self.header.map_or(0, |header| header.line);
            format!(
                "this may have a row for each pair, which is not read: give each doctor one row. If each has one, give --header-line {line}"
            )
        })
    }

    fn short_row(&self) -> Option<String> {
        let width = self.columns.last().filter(|_| self.grid.origin == Origin::Words)? + 1;
        let row = self.body.iter().find(|row| row.width < width)?;
        Some(format!("line {} is short, and spaces do not say which cell is blank; write - there", row.line))
    }

    /// `1.200` beside `950`, or beside a decimal comma.
    fn thousands(&self) -> Option<String> {
        let all = || self.columns.iter().flat_map(|&column| self.cells(column));
        let may_be_thousands =
            |cell: &str| cells::capacity(cell).is_none() && !cell.starts_with('0') && cell.find('.') <= Some(3);
        let dotted = all().find(|cell| cell.contains('.'))?;
        let is_odd_one_out = |cell: &str| cell.contains(',') || cell.parse::<u32>().is_ok_and(|whole| whole >= 100);
        (all().filter(|cell| cell.contains('.')).all(may_be_thousands) && all().any(is_odd_one_out))
            .then(|| format!("\"{dotted}\" may be in thousands or a decimal; write it without the point, or add a 0"))
    }
}
