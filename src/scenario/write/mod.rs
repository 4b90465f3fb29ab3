//! A document as readable RON or JSON: one agent, game or team a line.

mod fields;
mod json;
mod ron;
mod value;

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use value::ToValue;

use super::document::{AgentEntry, Document, GameEntry};
use crate::number::written;

/// As RON.
impl Display for Document {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        ron::write(f, self.kind, fields::of(self))
    }
}

impl Document {
    /// JSON for a name that ends in `.json`, and otherwise RON.
    pub fn to_file(&self, path: &Path) -> String {
        let is_json = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"));
        if is_json { self.to_json() } else { self.to_string() }
    }

    pub fn to_json(&self) -> String {
        fmt::from_fn(|f| json::write(f, self.kind, fields::of(self))).to_string()
    }
}

/// As RON.
impl Display for GameEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        ron::variant(f, &fields::game(self))
    }
}

/// As RON.
impl Display for AgentEntry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        ron::value(f, &self.to_value())
    }
}

fn number(f: &mut Formatter, value: f64) -> fmt::Result {
    let text = written::show(value);
    if text.contains('/') { write!(f, "\"{text}\"") } else { f.write_str(&text) }
}

/// Writes the items between brackets, with commas between them.
fn bracketed<T>(
    f: &mut Formatter,
    [open, close]: [&str; 2],
    items: &[T],
    item: impl Fn(&mut Formatter, &T) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (index, each) in items.iter().enumerate() {
        if index > 0 {
            f.write_str(", ")?;
        }
        item(f, each)?;
    }
    f.write_str(close)
}
