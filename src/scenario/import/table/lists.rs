//! A table with each whole list in one cell.

use super::choices;
use super::frame::HeadedGrid;
use crate::scenario::import::cells::{self, SEPARATORS};
use crate::scenario::import::grid::{GridRow, Origin};
use crate::scenario::import::headings;
use crate::scenario::import::request::{Flag, Layout};
use crate::scenario::import::sheet::Sheet;
use crate::scenario::import::stop::Stop;

fn is_list(cell: &str) -> bool {
    (cell.contains(SEPARATORS) || cell.starts_with('[')) && cells::number(cell).is_none()
}

/// Whether the lists have names in common with each other or another table, as remarks do not.
fn share_names(table: &HeadedGrid<'_>, column: usize) -> bool {
    let names: Vec<String> =
        table.filled(column).take(500).flat_map(|cell| cells::ranking(cell, &SEPARATORS).concat()).collect();
    5 * cells::keys(&names).len() <= 4 * names.len()
        || 2 * names.iter().filter(|name| table.is_elsewhere(name)).count() > names.len()
}

/// The column of lists, if there is one.
pub fn find(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Option<usize>, Stop> {
    let lists = |column: usize| table.filled(column).filter(|cell| is_list(cell)).count();
    let is_headed = |&column: &usize| {
        let has_spaces = || table.filled(column).any(|cell| cell.contains(' '));
        let is_number_pair = || table.filled(column).any(|cell| cell.contains(',')) && !table.is_alone();
        cells::is_about_choices(table.heading(column))
            && (lists(column) > 0 || has_spaces() || is_number_pair() || table.origin() == Origin::Typed)
    };
    let is_bracketed = |&column: &usize| {
        table.filled(column).next().is_some() && table.filled(column).all(|cell| cell.starts_with('['))
    };
    let holds_lists = |&column: &usize| {
        let is_mostly_lists = 2 * lists(column) > table.rows.len();
        is_mostly_lists && (free.len() == 1 || share_names(table, column))
            || lists(column) > 0 && free.len() == 1 && share_names(table, column)
    };
    let relevant = || free.iter().copied().filter(|&column| !headings::is_about_time(table.heading(column)));
    let mut found: Vec<usize> = relevant().filter(|column| is_headed(column) || is_bracketed(column)).collect();
    if found.len() > 1 && found.iter().any(|&column| lists(column) > 0 && share_names(table, column)) {
        found.retain(|&column| lists(column) > 0 && share_names(table, column));
    }
    let answer = |&column: &usize| vec![Flag::Layout(table.part, Layout::List), choices::flag(table, &[column])];
    if found.is_empty() {
        found = relevant().filter(|&column| !headings::is_aside(table.heading(column))).filter(holds_lists).collect();
        let is_confirmed = |&column: &usize| {
            table
                .filled(column)
                .flat_map(|cell| cells::ranking(cell, &SEPARATORS).concat())
                .any(|name| table.is_elsewhere(&name))
        };
        // Addresses and hobbies are lists too.
        if free.len() > 1 && !found.iter().any(is_confirmed) && !found.is_empty() {
            if free.iter().any(|&column| table.is_mostly(column, cells::rank)) {
                return Ok(None);
            }
            return Err(Stop::offer(
                "no heading says that a column of lists holds preferences",
                found.iter().map(answer),
            ));
        }
    }
    match found[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Stop::ask("more than one column holds lists", found.iter().map(answer))),
    }
}

/// The column of a table that the user has said holds lists.
pub fn when_told(table: &HeadedGrid<'_>, free: &[usize]) -> Option<usize> {
    let likelihood = |&column: &usize| {
        (cells::is_about_choices(table.heading(column)), table.filled(column).filter(|cell| is_list(cell)).count())
    };
    free.iter().copied().filter(|&column| !headings::is_about_time(table.heading(column))).max_by_key(likelihood)
}

/// `North` from `2. North`, if that is the second of its list.
fn unnumbered(name: &str, place: usize) -> Option<&str> {
    let rest = name.strip_prefix(&place.to_string())?.strip_prefix(['.', ')', ':'])?;
    rest.starts_with(|c: char| !c.is_ascii_digit()).then(|| rest.trim_start())
}

pub fn fill(
    sheet: &mut Sheet,
    table: &HeadedGrid<'_>,
    rows: &[GridRow],
    column: usize,
    is_vouched_for: bool,
) -> Result<(), Stop> {
    let is_used = |sign: &char| table.filled(column).any(|cell| cell.contains(*sign));
    let signs: Vec<char> = match table.origin() {
        Origin::Records => vec!['\n'],
        _ => SEPARATORS.into_iter().filter(is_used).collect(),
    };
    // Without a sign, spaces part the names, unless another table has each cell whole.
    let is_spaced = signs.is_empty()
        && !table.filled(column).all(|cell| {
            table.is_elsewhere(cell)
                && cell.contains(char::is_alphabetic)
                && !cell.split(' ').all(|word| table.is_elsewhere(word))
        });
    // Beside `North, East; South`, the cell `North, East` is one name.
    let parted = table.filled(column).filter(|cell| signs.len() > 1 && cell.contains(signs[0]));
    let whole = cells::keys(parted.flat_map(|cell| cells::ranking(cell, &signs).concat()));
    let is_numbered =
        |cell: &str| (1..).zip(cells::ranking(cell, &signs)).all(|(place, tie)| unnumbered(&tie[0], place).is_some());
    let are_numbered =
        !signs.is_empty() && table.filled(column).all(|cell| is_numbered(cell) && !table.is_elsewhere(cell));
    for cell in rows.iter().map(|&row| table.cell(row, column)) {
        let signs: &[char] = match () {
            () if is_spaced => &[' '],
            () if !whole.is_empty() && whole.contains(&cells::key(cell)) => &[],
            () => &signs,
        };
        let mut ties = cells::ranking(cell, signs);
        if are_numbered {
            (1..).zip(&mut ties).for_each(|(place, tie)| tie[0] = unnumbered(&tie[0], place).unwrap_or(&tie[0]).into());
        }
        let is_word = |name: &&String| name.chars().all(char::is_alphabetic) && !table.is_elsewhere(name);
        let words: Vec<&String> = ties.iter().flatten().filter(|name| is_spaced && is_word(name)).collect();
        if cells::keys(&words).len() < words.len() && cell.contains(char::is_numeric) {
            return Err(Stop::Unsound(format!(
                "only spaces part the names in \"{cell}\", and the names have spaces too"
            )));
        }
        sheet.push_list(ties);
    }
    let names = &sheet.mentions.names;
    let is_word = |name: &str| name.len() > 2 && name.chars().all(char::is_alphabetic) && !table.is_elsewhere(name);
    let lists_differ = || sheet.lists.iter().any(|list| list != sheet.lists.of(0));
    if is_spaced && !is_vouched_for && lists_differ() {
        let glued: Vec<_> =
            sheet.glued().into_iter().filter(|both| both.iter().all(|&word| is_word(&names[word]))).collect();
        if let [[first, second], _, ..] = glued[..] {
            let cause = format!(
                "only spaces part its names, and \"{} {}\" may be one name; put commas between the names",
                names[first], names[second]
            );
            return Err(Stop::Unsound(cause));
        }
    }
    Ok(())
}
