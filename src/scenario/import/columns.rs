//! Reads a table's columns into a sheet.

use rustc_hash::{FxHashMap, FxHashSet};

use super::guess::{self, SEPARATORS, capacity_column, columns_for, name_column};
use super::headings::TIME_WORDS;
use super::table::{Row, Table};
use super::{ImportRequest, Layout, Notes, Ranking, Repeated, Sheet, cells};
use crate::text::{self, listed};

/// A number for each row and option. Higher is better, and `None` is unacceptable.
pub struct Matrix {
    pub corner: String,
    pub options: Vec<String>,
    pub values: Vec<Vec<Option<f64>>>,
    pub is_scores: bool,
}

impl Matrix {
    pub fn ranking<'a>(entries: impl Iterator<Item = (&'a String, Option<f64>)>) -> Ranking {
        let mut entries: Vec<(&String, f64)> = entries.filter_map(|(name, value)| Some((name, value?))).collect();
        entries.sort_by(|a, b| b.1.total_cmp(&a.1));
        entries.chunk_by(|a, b| a.1 == b.1).map(|tie| tie.iter().map(|entry| entry.0.clone()).collect()).collect()
    }
}

pub fn read(table: &Table, layout: Layout, request: &ImportRequest, notes: &mut Notes) -> Result<Sheet, String> {
    let heading = |column: usize| table.headings[column].as_str();
    let is_named = |column: &usize, name: &String| table.is_headed(*column, name);
    let mut free: Vec<usize> = (0..table.headings.len())
        .filter(|column| !request.ignore_column.iter().any(|name| is_named(column, name)))
        .collect();
    free.retain(|&column| !heading(column).is_empty() || table.filled(column).next().is_some());
    let capacity = capacity_column(table, layout, &free);
    free.retain(|&column| Some(column) != capacity);
    let asked = free.iter().copied().find(|column| request.name_column.iter().any(|name| is_named(column, name)));
    let name =
        asked.or_else(|| name_column(table, &free)).ok_or("no column holds names; --name-column says which does")?;
    free.retain(|&column| column != name);

    let (layout, used) = match layout {
        Layout::Auto => guess::layout(table, &free, capacity.is_some())?,
        layout => (layout, columns_for(table, layout, &free)),
    };
    if used.is_empty() && (layout != Layout::Capacities || capacity.is_none()) {
        return Err(format!("no column fits that layout; the headings are {}", listed(&table.headings)));
    }
    let label = |column: usize| {
        if heading(column).is_empty() { format!("column {}", column + 1) } else { format!("\"{}\"", heading(column)) }
    };
    let form = match layout {
        Layout::Choices => "a column for each choice",
        Layout::Ranks => "a column for each option, holding its rank (lower is better)",
        Layout::Scores => "a matrix of scores (higher is better, 0 or blank unacceptable)",
        Layout::List => "a list in one cell",
        _ => "capacities",
    };
    notes.add(&table.label, format!("read as {form}, with names from {}", label(name)));
    let read: FxHashSet<&usize> = used.iter().collect();
    let ignored: Vec<String> =
        free.iter().filter(|column| !read.contains(column)).map(|&column| label(column)).collect();
    notes.add_all(&table.label, "ignored columns", &ignored);
    notes.add_all(&table.label, "skipped as comments, since they begin with #", &table.comments);
    if table.skipped > 0 {
        notes.add(&table.label, format!("skipped {} of titles or totals", text::counted(table.skipped, "line")));
    }

    let rows = distinct_rows(table, name, request.repeated, notes)?;
    let mut sheet = Sheet { label: table.label.clone(), clues: heading(name).to_owned(), ..Sheet::default() };
    sheet.names = rows.iter().map(|row| row.cell(name).to_owned()).collect();
    if let Some(column) = capacity {
        sheet.capacities =
            rows.iter().map(|row| value(row, column, table, cells::number, "a capacity")).collect::<Result<_, _>>()?;
    }
    match layout {
        Layout::Choices => {
            sheet.rankings =
                rows.iter().map(|row| used.iter().map(|&column| vec![row.cell(column).to_owned()]).collect()).collect()
        }
        Layout::List => {
            let has_separator = table.filled(used[0]).any(|cell| cell.contains(SEPARATORS));
            sheet.rankings = rows
                .iter()
                .map(|row| cells::ranking(row.cell(used[0]), if has_separator { &SEPARATORS } else { &[' '] }))
                .collect();
        }
        Layout::Ranks | Layout::Scores => {
            let matrix = matrix(table, &rows, name, &used, layout == Layout::Scores)?;
            sheet.rankings = matrix
                .values
                .iter()
                .map(|row| Matrix::ranking(matrix.options.iter().zip(row.iter().copied())))
                .collect();
            sheet.matrix = Some(matrix);
        }
        _ => {}
    }
    Ok(sheet)
}

fn value(
    row: &Row,
    column: usize,
    table: &Table,
    read: fn(&str) -> Option<f64>,
    what: &str,
) -> Result<Option<f64>, String> {
    let (cell, heading) = (row.cell(column), &table.headings[column]);
    let refusal = || {
        format!(
            "line {}: \"{cell}\" under \"{heading}\" is not {what}; mend it, or leave the column out with --ignore-column",
            row.line
        )
    };
    (!cells::is_nothing(cell)).then(|| read(cell).ok_or_else(refusal)).transpose()
}

fn matrix(table: &Table, rows: &[&Row], name: usize, used: &[usize], is_scores: bool) -> Result<Matrix, String> {
    // A form's grid question heads each column "Question [Option]".
    let option = |&column: &usize| {
        let heading = &table.headings[column];
        heading
            .strip_suffix(']')
            .and_then(|rest| rest.split_once('['))
            .map_or_else(|| heading.clone(), |(_, option)| cells::tidy(option))
    };
    let options: Vec<String> = used.iter().map(option).collect();
    let mut seen = FxHashSet::default();
    if let Some(bad) = options.iter().find(|option| option.is_empty() || !seen.insert(cells::key(option))) {
        return Err(format!(
            "each option needs a heading of its own, but \"{bad}\" is blank or repeated; --header-line says where the headings are"
        ));
    }
    let entry = |row: &Row, column: usize| {
        let value = value(row, column, table, if is_scores { cells::number } else { cells::rank }, "a number")?;
        if value.is_some_and(|value| value < 0.0) {
            return Err(format!(
                "line {}: \"{}\" is negative; use 0 or a blank for unacceptable",
                row.line,
                row.cell(column)
            ));
        }
        Ok(value.filter(|&value| value > 0.0).map(|value| if is_scores { value } else { -value }))
    };
    let values = rows
        .iter()
        .map(|row| used.iter().map(|&column| entry(row, column)).collect())
        .collect::<Result<_, String>>()?;
    Ok(Matrix { corner: cells::key(&table.headings[name]), options, values, is_scores })
}

/// One row for each name. A form that was filled in twice counts by its last row.
fn distinct_rows<'a>(
    table: &'a Table,
    name: usize,
    repeated: Option<Repeated>,
    notes: &mut Notes,
) -> Result<Vec<&'a Row>, String> {
    let is_form = table.headings.iter().any(|heading| cells::mentions(heading, TIME_WORDS));
    let (mut rows, mut places) = (Vec::<&Row>::new(), FxHashMap::default());
    let (mut nameless, mut repeats) = (Vec::new(), Vec::new());
    for row in &table.rows {
        if row.cell(name).is_empty() {
            nameless.push(format!("line {}", row.line));
            continue;
        }
        let place = *places.entry(cells::key(row.cell(name))).or_insert(rows.len());
        let Some(earlier) = rows.get_mut(place) else {
            rows.push(row);
            continue;
        };
        let is_same =
            (0..table.headings.len()).all(|column| cells::key(earlier.cell(column)) == cells::key(row.cell(column)));
        let dropped = match repeated.or(is_form.then_some(Repeated::Last)) {
            _ if is_same => row,
            Some(Repeated::First) => row,
            Some(Repeated::Last) => std::mem::replace(earlier, row),
            None => {
                let cause =
                    format!("lines {} and {} are both for \"{}\", and differ", earlier.line, row.line, row.cell(name));
                return Err(format!(
                    "{cause}; keep one with --repeated first or --repeated last, or choose other names with --name-column"
                ));
            }
        };
        repeats.push(format!("line {} ({})", dropped.line, dropped.cell(name)));
    }
    notes.add_all(&table.label, "dropped rows that name nobody", &nameless);
    notes.add_all(&table.label, "dropped rows whose name has another row", &repeats);
    Ok(rows)
}
