//! What a file holds, apart from its syntax.

use crate::market::Name;
use crate::scenario::document::{Entries, Key, Number, SetEntry};

/// A top-level field. The lines of a long one are made as they are written.
pub enum Field<'a> {
    Short(Value<'a>),
    Variant(Variant<'a>),
    List(Lines<'a, Value<'a>>),
    Map(Lines<'a, (&'a str, Value<'a>)>),
    /// A map whose keys are pairs.
    Pairs(Lines<'a, (&'a Key, Variant<'a>)>),
}

pub type Lines<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// One of the kinds of game or of play.
pub struct Variant<'a> {
    pub name: &'static str,
    pub content: Value<'a>,
}

/// A value that is written on one line.
pub enum Value<'a> {
    Nothing,
    Boolean(bool),
    Whole(u64),
    Number(f64),
    Text(&'a str),
    /// One of a few settings, such as `InTurn`.
    Word(&'a dyn std::fmt::Debug),
    List(Vec<Self>),
    Tuple(Vec<Self>),
    Map(Vec<(&'a str, Self)>),
    Record(Vec<(&'static str, Self)>),
    /// A map whose keys are sets.
    Sets(&'a [SetEntry]),
}

pub trait ToValue {
    fn to_value(&self) -> Value<'_>;
}

/// The fields that are not `None`.
pub fn record<'a, const N: usize>(fields: [(&'static str, &'a dyn ToValue); N]) -> Value<'a> {
    let values = fields.into_iter().map(|(name, field)| (name, field.to_value()));
    Value::Record(values.filter(|(_, value)| !matches!(value, Value::Nothing)).collect())
}

impl ToValue for bool {
    fn to_value(&self) -> Value<'_> {
        Value::Boolean(*self)
    }
}

impl ToValue for Number {
    fn to_value(&self) -> Value<'_> {
        self.as_plain().map_or_else(|| Value::Text(self.text().unwrap_or_default()), Value::Number)
    }
}

impl ToValue for String {
    fn to_value(&self) -> Value<'_> {
        Value::Text(self)
    }
}

impl ToValue for Name {
    fn to_value(&self) -> Value<'_> {
        Value::Text(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value<'_> {
        self.as_ref().map_or(Value::Nothing, T::to_value)
    }
}

impl<T: ToValue> ToValue for Box<T> {
    fn to_value(&self) -> Value<'_> {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Vec<T> {
    fn to_value(&self) -> Value<'_> {
        Value::List(self.iter().map(T::to_value).collect())
    }
}

impl<A: ToValue, B: ToValue> ToValue for (A, B) {
    fn to_value(&self) -> Value<'_> {
        Value::Tuple(vec![self.0.to_value(), self.1.to_value()])
    }
}

impl<V: ToValue> ToValue for Entries<Name, V> {
    fn to_value(&self) -> Value<'_> {
        Value::Map(self.0.iter().map(|(name, value)| (name.as_str(), value.to_value())).collect())
    }
}
