//! Refuses an oversized import early, since text takes many times its bytes once it is read.

use crate::scenario::limits::{LARGEST_FILE_MB, MOST_CELLS, MOST_ROWS, MOST_WORDS};
use crate::text::counted;

/// `noun` is what the layout calls a row.
pub fn check_rows(rows: usize, noun: &str) -> Result<(), String> {
    check("an imported file", rows, MOST_ROWS, noun)
}

pub fn check_cells(cells: usize) -> Result<(), String> {
    check("a table", cells, MOST_CELLS, "cell")
}

/// In every layout a word can be a name in a list.
pub fn check_words(text: &str) -> Result<(), String> {
    if text.len() <= 2 * MOST_WORDS {
        return Ok(());
    }
    let words = text.as_bytes().split(|byte| byte.is_ascii_whitespace() || b",;|>=()".contains(byte));
    check("an imported file", words.filter(|word| !word.is_empty()).take(MOST_WORDS + 1).count(), MOST_WORDS, "word")
}

pub fn check_entries(entries: usize) -> Result<(), String> {
    check("an imported market", entries, MOST_WORDS, "listed name")
}

/// A workbook can repeat one long text in any number of cells.
pub fn check_text(bytes: usize) -> Result<(), String> {
    match bytes as u64 > LARGEST_FILE_MB << 20 {
        true => Err(format!("unpacked, it is larger than the limit of {LARGEST_FILE_MB} MB")),
        false => Ok(()),
    }
}

fn check(what: &str, count: usize, most: usize, noun: &str) -> Result<(), String> {
    if count > most { Err(format!("{what} is limited to {}", counted(most, noun))) } else { Ok(()) }
}
