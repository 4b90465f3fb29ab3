//! What every kind's result is made of, before it is written as text, JSON or CSV.

use std::borrow::Cow;

use serde::Serialize;
use serde_json::Value;

use crate::text::grouped;
use crate::view::json::OutcomeJson;

/// The most entries of a long list that the text gives.
pub const SHOWN: usize = 20;
/// The same for what a scenario holds. It is enough for a class to see every agent.
pub const LISTED: usize = 200;

/// A titled table. It is left out if it has no rows.
pub struct Section {
    pub title: String,
    pub rows: Vec<Vec<String>>,
    /// Lines under the table, which keep to no column.
    pub notes: Vec<String>,
}

impl Section {
    pub fn new(title: impl Into<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { title: title.into(), rows: rows.into_iter().collect(), notes: Vec::new() }
    }

    /// `rows` are the first of `count`.
    pub fn of_many(title: &str, count: usize, rows: impl Iterator<Item = Vec<String>>) -> Self {
        let section = Self::new(title, rows);
        let rest = count.saturating_sub(section.rows.len());
        Self { notes: Vec::from_iter((rest > 0).then(|| format!("and {} more", grouped(rest as u64)))), ..section }
    }

    /// The first few rows of `count`, with a word on where the rest are.
    pub fn first_of(count: usize, title: String, rows: impl Iterator<Item = Vec<String>>) -> Self {
        Self::new(title + if count > SHOWN { " (--json lists them all)" } else { "" }, rows.take(SHOWN))
    }
}

pub type JsonItems<'a> = Box<dyn Iterator<Item = JsonItem<'a>> + 'a>;

#[derive(Serialize)]
#[serde(untagged)]
pub enum JsonItem<'a> {
    Outcome(OutcomeJson<'a>),
    Other(Value),
}

pub struct Csv<'a> {
    pub headings: Vec<&'static str>,
    /// A short row is filled up with empty text.
    pub rows: Vec<Vec<CsvCell<'a>>>,
}

pub enum CsvCell<'a> {
    Text(Cow<'a, str>),
    Payoff(f64),
    /// A rank or an index, if there is one.
    Whole(Option<usize>),
}

impl<'a> CsvCell<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }
}
