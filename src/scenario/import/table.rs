//! Delimited text as a table: finds the delimiter and the headings, and skips what is not data.

use rustc_hash::FxHashMap;

use super::headings::{CAPACITY_WORDS, NAME_WORDS};
use super::{ImportRequest, cells, markdown, quotes, size};
use crate::scenario::Source;
use crate::scenario::limits::MOST_ROWS;

const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// How far down the headings are looked for, and how many rows the delimiter is guessed from.
const TOP: usize = 12;
const SAMPLE: usize = 200;

pub struct Row {
    pub line: u64,
    cells: Vec<String>,
}

impl Row {
    fn is_comment(&self) -> bool {
        self.cells[0].starts_with("# ")
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub struct Table {
    pub label: String,
    /// Empty strings if the table has no headings.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// Lines of text above the headings, and of totals below the rows.
    pub skipped: usize,
    /// The rows that were taken for comments.
    pub comments: Vec<String>,
}

impl Table {
    pub fn is_headed(&self, column: usize, name: &str) -> bool {
        cells::key(&self.headings[column]) == cells::key(name.trim())
    }

    /// The cells of a column that say something.
    pub fn filled(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cells::is_nothing(cell))
    }
}

/// The rows that are not blank, each without its trailing blanks.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().flatten().filter_map(move |record| {
        let mut cells: Vec<String> = record.iter().map(cells::tidy).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let position = record.position()?;
        let blank_lines = text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        (!["sep=", "```"].iter().any(|start| cells[0].starts_with(start)))
            .then_some(Row { line: position.line() + blank_lines as u64, cells })
    })
}

pub fn read(source: &Source, request: &ImportRequest) -> Result<Table, String> {
    // A cell takes many times its bytes once it is read, so the delimiters are counted first.
    for delimiter in request.delimiter.as_ref().map_or(&DELIMITERS[..], std::slice::from_ref) {
        size::check_cells(source.text().bytes().filter(|byte| byte == delimiter).count())?;
    }
    let fit = |&delimiter: &u8| {
        let widths: Vec<usize> = rows(source.text(), delimiter)
            .filter(|row| !row.is_comment())
            .take(SAMPLE)
            .map(|row| row.cells.len())
            .filter(|&width| width > 1)
            .collect();
        (widths.len(), widths.iter().map(|width| widths.iter().filter(|&other| other == width).count()).max())
    };
    let markdown =
        if request.delimiter.is_none_or(|asked| asked == b'|') { markdown::table(source.text())? } else { None };
    let (text, delimiter) = match &markdown {
        Some(table) => (table.text.as_str(), b'|'),
        None => {
            (source.text(), request.delimiter.or_else(|| DELIMITERS.into_iter().rev().max_by_key(fit)).unwrap_or(b','))
        }
    };
    let mut rows: Vec<Row> = rows(&quotes::mended(text, delimiter)?, delimiter).take(MOST_ROWS + 1).collect();
    size::check_rows(rows.len(), "row")?;
    let comments = rows
        .extract_if(.., |row| row.is_comment())
        .map(|row| format!("line {} ({})", row.line, row.cells[0]))
        .collect();
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    if width < 2 {
        return Err("no row has two cells, so this is not a table; --delimiter says what separates cells, and --layout what else the file is".into());
    }
    size::check_cells(width.saturating_mul(rows.len()))?;
    let (skipped, has_headings) = match request.header_line.or(markdown.as_ref().map(|table| table.header_line)) {
        Some(0) => (0, false),
        Some(line) => {
            (rows.iter().position(|row| row.line >= line).ok_or_else(|| format!("there is no line {line}"))?, true)
        }
        None => find_headings(&rows),
    };
    rows.drain(..skipped);
    let mut headings = if has_headings { rows.remove(0).cells } else { Vec::new() };
    let is_total = |row: &mut Row| {
        row.cells.iter().take(2).any(|cell| ["total", "totals", "sum"].contains(&cells::key(cell).as_str()))
    };
    let skipped = skipped + rows.pop_if(is_total).iter().count() + markdown.map_or(0, |table| table.skipped);
    rows.retain(|row| row.cells != headings);
    headings.resize(rows.iter().map(|row| row.cells.len()).fold(headings.len(), usize::max), String::new());
    if rows.is_empty() {
        return Err("the table has headings but no rows; --header-line 0 reads the first row as data".into());
    }
    join_names(&mut headings, &mut rows);
    Ok(Table { label: source.name().to_owned(), headings, rows, skipped, comments })
}

/// How many rows come before the table, and whether it begins with headings.
fn find_headings(rows: &[Row]) -> (usize, bool) {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    let is_wide = |row: &Row| row.cells.len() >= widths[widths.len() / 2].max(2);
    let is_telling = |cell: &String| cells::ordinal(cell).is_some() || cells::mentions(cell, CAPACITY_WORDS);
    let top = || rows.iter().take(TOP);
    let first = top().position(is_wide).or_else(|| rows.iter().position(|row| row.cells.len() > 1)).unwrap_or(0);
    let candidates = top().chain([&rows[first]]).flat_map(|row| &row.cells[1..]);
    let mut last_rows: FxHashMap<String, usize> = candidates.map(|cell| (cells::key(cell), 0)).collect();
    for (index, row) in rows.iter().enumerate() {
        row.cells[1..].iter().for_each(|cell| _ = last_rows.entry(cells::key(cell)).and_modify(|last| *last = index));
    }
    let recurs = |index: usize, cell: &String| last_rows.get(&cells::key(cell)).is_some_and(|&last| last > index);
    let telling = top().enumerate().position(|(index, row)| {
        is_wide(row) && row.cells[1..].iter().any(|cell| is_telling(cell) && !recurs(index, cell))
    });
    // A row of two cells above telling headings is a title with a comma in it.
    if let Some(telling) = telling.filter(|&telling| telling == first || rows[first].cells.len() == 2) {
        return (telling, true);
    }
    let rest = &rows[first].cells[1..];
    let is_number = |cell: &String| cells::number(cell).is_some();
    let is_data = match rest {
        [only] if is_number(only) => !cells::mentions(&rows[first].cells[0], NAME_WORDS),
        _ => {
            !rest.iter().any(is_number)
                && 2 * rest.iter().filter(|cell| !cell.is_empty() && recurs(first, cell)).count() > rest.len()
        }
    };
    (first, !is_data)
}

/// Makes one column of a first name and a last name, since neither alone tells people apart.
fn join_names(headings: &mut [String], rows: &mut [Row]) {
    let column =
        |forms: &[&str]| headings.iter().position(|heading| forms.contains(&cells::words(heading).concat().as_str()));
    let Some((first, last)) =
        column(&["firstname", "givenname", "forename"]).zip(column(&["lastname", "familyname", "surname"]))
    else {
        return;
    };
    for row in rows {
        row.cells.resize(headings.len(), String::new());
        let surname = std::mem::take(&mut row.cells[last]);
        row.cells[first] = cells::tidy(&format!("{} {surname}", row.cells[first]));
    }
    headings[first] = format!("{} + {}", headings[first].clone(), std::mem::take(&mut headings[last]));
}
