//! Text as grids of cells: CSV and its kin, a Markdown table, or lines of words.

use super::{markdown, quotes};
use crate::scenario::import::grid::{Grid, GridRow, Origin};
use crate::scenario::import::notes::Notes;
use crate::scenario::import::{cells, size};
use crate::text;

const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// How many rows the delimiter is guessed from.
const SAMPLE: usize = 200;

/// Each record that is not an instruction to a spreadsheet, with its line.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().flatten().filter_map(move |record| {
        let position = record.position()?;
        let blank_lines = text.as_bytes()[position.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let line = position.line() + blank_lines as u64;
        (!["sep=", "```"].iter().any(|start| record[0].trim_start().starts_with(start))).then_some((line, record))
    })
}

fn is_comment(first_cell: &str) -> bool {
    cells::cleaned(first_cell).starts_with("# ")
}

/// The delimiter that cuts the most rows, and the most evenly. A space if hardly any is cut.
fn guess(text: &str) -> u8 {
    let fit = |&delimiter: &u8| {
        let rows = records(text, delimiter).filter(|row| !is_comment(&row.1[0]));
        let width = |(_, row): (u64, csv::StringRecord)| {
            (0..row.len()).rfind(|&at| !row[at].trim().is_empty()).map(|last| last + 1)
        };
        let widths: Vec<usize> = rows.filter_map(width).take(SAMPLE).filter(|&width| width > 1).collect();
        // A comma and a space are as often within a name, so another sign that cuts as many rows wins.
        let is_bare = delimiter != b','
            || text.lines().take(SAMPLE).any(|line| line.matches(',').count() > line.matches(", ").count());
        (widths.len(), is_bare, widths.iter().map(|width| widths.iter().filter(|&other| other == width).count()).max())
    };
    let best = DELIMITERS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
    let rows_cut = fit(&best).0;
    let spaced = text.lines().take(SAMPLE).filter(|line| line.trim().contains(' ') && !is_comment(line)).count();
    // In `Al  1,3  2,2` the commas are within the cells.
    let has_pairs = |line: &&str| line.split(' ').filter(|word| cells::rank_pair(word).is_some()).count() > 1;
    let are_within = best == b',' && 2 * text.lines().take(SAMPLE).filter(has_pairs).count() > rows_cut;
    if are_within || rows_cut <= usize::from(spaced > 2) { b' ' } else { best }
}

pub fn read(text: &str, label: &str, asked: Option<u8>, notes: &mut Notes) -> Result<Grid, String> {
    // One row can hold them all, so the delimiters are counted first.
    for delimiter in asked.as_ref().map_or(&DELIMITERS[..], std::slice::from_ref) {
        size::check_cells(text.bytes().filter(|byte| byte == delimiter).count())?;
    }
    let markdown = if asked.is_none_or(|asked| asked == b'|') { markdown::table(text)? } else { None };
    let (text, delimiter) = match &markdown {
        Some(table) => (table.text.as_str(), b'|'),
        None => (text, asked.unwrap_or_else(|| guess(text))),
    };
    let mut grid = Grid::default();
    let mut comments = Vec::new();
    for (line, record) in records(&quotes::mended(text, delimiter)?, delimiter) {
        let words = || record.iter().flat_map(|word| word.split('\t')).filter(|word| !word.is_empty());
        match delimiter {
            b' ' if words().next().is_some_and(|word| word.starts_with('#') || word == "//") => {
                comments.push(format!("line {line}"));
            }
            // Headings such as `1st 2nd` stand over the choices, and none over the names.
            b' ' if words().take(2).eq(["1st", "2nd"]) => grid.push(line, [""].into_iter().chain(words()))?,
            // `North: 2: Ana Ben`.
            b' ' => grid.push(line, words().map(|word| word.trim_end_matches(':')).filter(|word| !word.is_empty()))?,
            _ if is_comment(&record[0]) => comments.push(format!("line {line} ({})", cells::cleaned(&record[0]))),
            _ => grid.push(line, &record)?,
        }
    }
    notes.add_all(label, "skipped as comments, since they begin with #", &comments);
    if let Some(table) = markdown {
        grid.header_line = Some(table.header_line);
        if table.skipped > 0 {
            notes.add(label, format!("skipped {} round the table", text::counted(table.skipped, "line")));
        }
    }
    if delimiter == b' ' {
        grid.origin = Origin::Words;
    }
    Ok(grid)
}

/// The two sides, if some lines are `name choices…` and the others `name capacity choices…`.
pub fn sides(grid: &Grid, label: &str, notes: &mut Notes) -> Option<[Grid; 2]> {
    let is_number = |cell: &str| cells::number(cell).is_some();
    let has_other_numbers = |&row: &GridRow| grid.cells(row).enumerate().any(|(at, cell)| at != 1 && is_number(cell));
    if grid.rows.iter().any(has_other_numbers) {
        return None;
    }
    let (hospitals, mut doctors): (Vec<GridRow>, Vec<GridRow>) =
        grid.rows.iter().partition(|&&row| is_number(grid.cell(row, 1)));
    let known = cells::keys(hospitals.iter().map(|&row| grid.cell(row, 0)));
    let choices = || doctors.iter().flat_map(|&row| grid.cells(row).skip(1));
    if 2 * choices().filter(|name| known.contains(&cells::key(name))).count() <= choices().count() {
        return None;
    }
    // A line that lists no hospital, and whose name no hospital lists, is a title or a heading.
    let listed = cells::keys(hospitals.iter().flat_map(|&row| grid.cells(row).skip(2)));
    let is_title = |row: &mut GridRow| {
        !listed.contains(&cells::key(grid.cell(*row, 0)))
            && !grid.cells(*row).skip(1).any(|name| known.contains(&cells::key(name)))
    };
    let titles: Vec<String> = doctors.extract_if(.., is_title).map(|row| grid.describe(row)).collect();
    notes.add_all(label, "skipped as titles or notes", &titles);
    Some([grid.part(Some(0), doctors)?, grid.part(Some(0), hospitals)?])
}
