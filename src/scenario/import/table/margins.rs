//! What spreadsheets and forms put round a table's data, or leave out of it.

use crate::scenario::import::cells;
use crate::scenario::import::grid::{Grid, GridRow};

/// Whether the last row is a total, an average, or a remark too long to name someone who lists nobody.
pub fn ends_in_a_footer(grid: &Grid, rows: &[GridRow]) -> bool {
    let Some((&last, above)) = rows.split_last() else { return false };
    let filled: Vec<&str> = grid.cells(last).filter(|cell| !cell.is_empty()).collect();
    let is_remark = |cell: &str| cell.contains(": ") || cell.split(' ').count() > 4 || cell.starts_with('*');
    let is_label =
        |cell: &str| ["total", "totals", "sum", "average", "mean", "median"].contains(&cells::key(cell).as_str());
    grid.cells(last).take(2).chain(filled.first().copied()).any(is_label)
        || matches!(filled[..], [only] if is_remark(only))
        || sums_up(grid, last, above)
}

/// Whether each number of the row is the sum of its column, or each is the mean.
fn sums_up(grid: &Grid, row: GridRow, above: &[GridRow]) -> bool {
    let numbers = || (1..row.width).filter_map(|column| Some((column, cells::number(grid.cell(row, column))?)));
    let column = |column: usize| above.iter().skip(1).filter_map(move |&row| cells::number(grid.cell(row, column)));
    let is_each = |of: &dyn Fn(f64, f64) -> f64| {
        numbers().all(|(at, number)| (of(column(at).sum(), column(at).count() as f64) - number).abs() <= 0.05)
    };
    // A few small numbers can add up by chance.
    let is_long = |(at, _): (usize, f64)| column(at).filter(|&number| number >= 1.0).nth(2).is_some();
    let is_lone_fraction = |(at, number): (usize, f64)| number.fract() != 0.0 && column(at).all(|n| n.fract() == 0.0);
    numbers().nth(1).is_some()
        && (is_each(&|sum, _| sum) && numbers().any(is_long)
            || is_each(&|sum, count| sum / count) && numbers().any(is_lone_fraction))
}

/// Qualtrics heads a table with codes, then with the questions, and then often with their ids.
/// Gives the number of those rows.
pub fn qualtrics_headings(grid: &Grid) -> Option<usize> {
    let begins = |row: usize, mark: &str| grid.rows.get(row).is_some_and(|&row| grid.cell(row, 0).starts_with(mark));
    if begins(2, "{\"ImportId") { Some(3) } else { (begins(0, "StartDate") && begins(1, "Start Date")).then_some(2) }
}

/// Rewrites Qualtrics's `Question - Option` as other forms write it: `Question [Option]`.
pub fn bracket_options(headings: &mut [String]) {
    let question = |heading: &String| heading.split_once(" - ").map(|parts| parts.0.to_owned());
    let questions: Vec<Option<String>> = headings.iter().map(question).collect();
    for (at, heading) in headings.iter_mut().enumerate() {
        let is_shared = [at.wrapping_sub(1), at + 1].iter().any(|&other| questions.get(other) == questions.get(at));
        if let Some((question, option)) = heading.split_once(" - ").filter(|_| is_shared) {
            *heading = format!("{question} [{option}]");
        }
    }
}

/// The rows with a name on each, if the first column names each applicant only once. The evidence
/// is a column that counts from 1 again at each name.
pub fn names_carried_down(grid: &Grid, rows: &[GridRow]) -> Option<Grid> {
    let is_named = |row: GridRow| !grid.cell(row, 0).is_empty();
    let counts = |column: usize| {
        let mut count = f64::NAN;
        rows.iter().all(|&row| {
            count = if is_named(row) { 1.0 } else { count + 1.0 };
            cells::rank(grid.cell(row, column)) == Some(count)
        })
    };
    if rows.iter().all(|&row| is_named(row)) || !(1..rows.first()?.width).any(counts) {
        return None;
    }
    let (mut filled, mut name) = (Grid::new(grid.origin, None), "");
    for &row in rows {
        name = if is_named(row) { grid.cell(row, 0) } else { name };
        filled.push(row.line, [name].into_iter().chain(grid.cells(row).skip(1))).ok()?;
    }
    Some(filled)
}
