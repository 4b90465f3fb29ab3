//! The details of an event or of a play, in the library's own type.

use std::collections::BTreeMap;

use serde_json::Value;

/// One detail of a step or of a match. Its names and shape are those of the JSON output.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Field {
    /// There is no such thing here, as when a doctor has no alternative.
    Nothing,
    /// Yes or no, such as `free_seat`.
    Flag(bool),
    /// A payoff, a price, a chance or a count.
    Number(f64),
    /// The name of an agent, a contract or an option, or a word.
    Text(String),
    /// Several in order, such as both `bids`.
    List(Vec<Field>),
    /// Several by name, such as an `offer` with its `agents` and `payoffs`.
    Record(BTreeMap<String, Field>),
}

impl Field {
    /// Not `From`, which would make serde_json's version part of the public API.
    pub(super) fn of(value: Value) -> Self {
        match value {
            Value::Null => Self::Nothing,
            Value::Bool(flag) => Self::Flag(flag),
            Value::Number(number) => number.as_f64().map_or(Self::Nothing, Self::Number),
            Value::String(text) => Self::Text(text),
            Value::Array(items) => Self::List(items.into_iter().map(Self::of).collect()),
            Value::Object(fields) => {
                Self::Record(fields.into_iter().map(|(name, value)| (name, Self::of(value))).collect())
            }
        }
    }
}
