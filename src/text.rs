//! Text that came from a user: making it safe to print, measuring it, and guessing at typos.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Whether a terminal would act on this character instead of drawing it.
pub fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with each control character spelled out as an escape.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return Cow::Borrowed(text);
    }
    let spell = |c: char| match is_control(c) {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    Cow::Owned(text.chars().map(spell).collect())
}

/// Prose from a file as one printable paragraph.
pub fn paragraph(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

/// `text` as the content of an HTML or SVG element, or of an attribute.
pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// Terminal columns that `text` takes.
pub fn width(text: &str) -> usize {
    text.width()
}

/// `text` cut to `columns`, ending in an ellipsis if anything was lost.
pub fn clipped(text: &str, columns: usize) -> Cow<'_, str> {
    if width(text) <= columns {
        return Cow::Borrowed(text);
    }
    let mut used = 1;
    let fits = |grapheme: &&str| {
        used += width(grapheme);
        used <= columns
    };
    let mut kept: String = text.graphemes(true).take_while(fits).collect();
    // Half a number reads as another number.
    let is_numeric = |c: char| c.is_ascii_digit() || "./-≈".contains(c);
    let whole = kept.trim_end_matches(is_numeric);
    if text[kept.len()..].starts_with(is_numeric) && !whole.ends_with(char::is_alphanumeric) {
        kept.truncate(whole.len());
    }
    Cow::Owned(if columns == 0 { kept } else { kept + "…" })
}

/// A message that may quote any amount of a user's text, printable and cut to `columns`.
pub fn message(text: &str, columns: usize) -> String {
    // Marks that combine take no column, so the characters are counted too.
    match text.char_indices().nth(4 * columns) {
        Some((end, _)) => clipped(&format!("{}…", printable(&text[..end])), columns).into_owned(),
        None => clipped(&printable(text), columns).into_owned(),
    }
}

/// `text` followed by enough spaces to fill `columns`.
pub fn padded(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// The rows as lines, each column as wide as its widest cell.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let widest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(widest).collect();
    let line =
        |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, &width)| padded(cell, width + 2)).collect::<String>();
    rows.iter().map(|row| line(row).trim_end().to_owned()).collect()
}

/// The candidate that `typed` is most likely a slip for.
pub fn near_miss<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(typed, &mut candidates.into_iter())
}

fn nearest<'a>(typed: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.trim().to_lowercase();
    let length = typed.chars().count();
    if length > 200 {
        return None;
    }
    // Any one letter is a single slip from any other.
    let allowed = (length / 3).max(usize::from(length > 1));
    candidates
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// `did you mean "north"?`, when some candidate is close.
pub fn suggestion<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    near_miss(typed, candidates).map(|name| format!("did you mean \"{}\"?", printable(name)))
}

/// The refusal of a name that a person typed.
pub fn no_such_agent<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let hint = suggestion(typed, names).map(|hint| format!("; {hint}"));
    format!("there is no agent \"{}\"{}", printable(typed), hint.unwrap_or_default())
}

/// `1 pair`, `2 pairs`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{} {noun}s", grouped(count)),
    }
}

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    indicatif::HumanCount(count).to_string()
}

/// `1st`, `12th`, `23rd`.
pub fn ordinal(number: u32) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();

    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `men's`, `doctors'`.
pub fn possessive(plural: &str) -> String {
    format!("{plural}'{}", if plural.ends_with('s') { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; past eight items, `a, b, … and 40 more`.
pub fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    const SHOWN: usize = 8;
    let (mut words, mut rest) = (Vec::new(), 0);
    for item in items {
        if words.len() < SHOWN { words.push(item.as_ref().to_owned()) } else { rest += 1 }
    }
    with_and(words, rest)
}

/// Apart from [`listed`], which is compiled again for each kind of list.
fn with_and(mut words: Vec<String>, rest: usize) -> String {
    if rest > 0 {
        words.push(format!("{} more", grouped(rest as u64)));
    }
    match words.split_last() {
        None => "nobody".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("a\u{1b}[2J\u{202e}é"), "a\\u{1b}[2J\\u{202e}é");
    }

    #[test]
    fn clipping_counts_columns() {
        assert_eq!(clipped("東京大学", 5), "東京…");
        assert_eq!(clipped("north", 5), "north");
        assert_eq!(clipped("north", 0), "");
        assert_eq!(clipped("price 11.5 or so", 9), "price …");
    }

    #[test]
    fn a_message_is_short_even_if_its_text_takes_no_room() {
        assert_eq!(message("a\tb", 5), "a\\tb");
        assert_eq!(message(&"x".repeat(99), 5), "xxxx…");
        assert_eq!(message(&"\u{301}".repeat(99), 5), "\u{301}".repeat(20) + "…");
    }

    #[test]
    fn only_close_names_are_suggested() {
        assert_eq!(near_miss("nroth", ["south", "north"]), Some("north"));
        assert_eq!(near_miss("ANA ", ["ben", "ana"]), Some("ana"));
        assert_eq!(near_miss("zebra", ["south", "north"]), None);
    }
}
