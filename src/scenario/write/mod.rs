//! A document as readable RON or JSON: one agent, game or team a line.

mod fields;
mod json;
mod ron;
mod value;

use std::fmt::{self, Display, Formatter};

use super::document::{Document, Number};
use crate::number::exact;

/// As RON.
impl Display for Document {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        ron::write(f, self.kind, fields::of(self))
    }
}

impl Document {
    pub fn to_json(&self) -> String {
        fmt::from_fn(|f| json::write(f, self.kind, fields::of(self))).to_string()
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let decimal = self.0.to_string();
        if decimal.len() <= 12 {
            return f.write_str(&decimal);
        }
        let fraction = exact(self.0).to_string();
        match fraction.len() <= 10 && fraction.parse() == Ok(*self) {
            true => write!(f, "\"{fraction}\""),
            false => write!(f, "{:?}", self.0),
        }
    }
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
