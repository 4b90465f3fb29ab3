//! A preference list, with what has been struck from it.

use crate::view::pane::Cell;
use crate::view::tone::Tone;

/// Past this many, struck names are only counted.
const STRUCK_SHOWN: usize = 12;
pub const LIST_KEY: &str = "[held]  (struck out)";

#[derive(Clone, Copy, PartialEq)]
pub enum ListMark {
    Open,
    /// Open, and the one that its owner turns to next.
    Next,
    Offered,
    Pointed,
    Held,
    Struck,
}

impl ListMark {
    pub fn on(self, name: &str) -> (String, Tone) {
        match self {
            Self::Open | Self::Next => (name.to_owned(), Tone::Plain),
            Self::Offered => (format!("{name}?"), Tone::Changed),
            Self::Pointed => (format!("→{name}"), Tone::Changed),
            Self::Held => (format!("[{name}]"), Tone::Good),
            Self::Struck => (format!("({name})"), Tone::Struck),
        }
    }
}

pub fn marked_list<'a>(entries: impl Iterator<Item = (&'a str, ListMark)>) -> Cell {
    let mut entries: Vec<(&str, ListMark)> = entries.collect();
    let struck = entries.iter().filter(|entry| entry.1 == ListMark::Struck).count();
    let summary = (struck > STRUCK_SHOWN).then(|| (format!("({struck} struck out) "), Tone::Faint));
    entries.retain(|entry| summary.is_none() || entry.1 != ListMark::Struck);
    let spans = entries.into_iter().flat_map(|(name, mark)| [mark.on(name), (" ".to_owned(), Tone::Plain)]);
    Cell::Spans(summary.into_iter().chain(spans).collect())
}
