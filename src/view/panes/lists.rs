//! A preference list, with what has been struck from it.

use crate::view::pane::Cell;
use crate::view::tone::Tone;

/// Past this many, struck names are only counted.
const STRUCK_SHOWN: usize = 12;
pub const LIST_KEY: &str = "[held]  (struck out)";

#[derive(Clone, Copy, PartialEq)]
pub enum ListMark {
    Open,
    Offered,
    Held,
    Struck,
}

pub fn marked_list<'a>(entries: impl Iterator<Item = (&'a str, ListMark)>) -> Cell {
    let mut entries: Vec<(&str, ListMark)> = entries.collect();
    let struck = entries.iter().filter(|entry| entry.1 == ListMark::Struck).count();
    let summary = (struck > STRUCK_SHOWN).then(|| (format!("({struck} struck out) "), Tone::Faint));
    entries.retain(|entry| summary.is_none() || entry.1 != ListMark::Struck);
    let spans = entries.into_iter().flat_map(|(name, state)| {
        let span = match state {
            ListMark::Open => (name.to_owned(), Tone::Plain),
            ListMark::Offered => (format!("{name}?"), Tone::Changed),
            ListMark::Held => (format!("[{name}]"), Tone::Good),
            ListMark::Struck => (format!("({name})"), Tone::Struck),
        };
        [span, (" ".to_owned(), Tone::Plain)]
    });
    Cell::Spans(summary.into_iter().chain(spans).collect())
}
