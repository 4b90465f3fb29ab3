//! A number as a scenario writes it: plainly, or as a formula in quotes.

use std::fmt;
use std::sync::Arc;

use serde::de::{self, Deserialize, Deserializer, Visitor};

use crate::formula::{Fault, Formula};
use crate::number::written;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// An integer, a decimal, or a fraction in quotes. It may still be infinite or NaN.
    Plain(f64),
    Formula(Arc<Formula>),
    /// Text that is no formula. Its fault is reported with the file's others.
    Faulty(Arc<(String, Fault)>),
}

impl Number {
    pub fn as_plain(&self) -> Option<f64> {
        if let Self::Plain(value) = *self { Some(value) } else { None }
    }

    /// What goes in quotes, unless it is plain.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Plain(_) => None,
            Self::Formula(formula) => Some(&formula.text),
            Self::Faulty(faulty) => Some(&faulty.0),
        }
    }

    fn in_quotes(text: &str) -> Self {
        match written::parse(text).map_err(|_| Formula::parse(text)) {
            Ok(value) => Self::Plain(value),
            Err(Ok(formula)) => Self::Formula(Arc::new(formula)),
            Err(Err(fault)) => Self::Faulty(Arc::new((text.into(), fault))),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

struct NumberVisitor;

impl Visitor<'_> for NumberVisitor {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, such as 3, 0.5 or \"1/3\"")
    }

    fn visit_i64<E>(self, value: i64) -> Result<Number, E> {
        Ok(Number::Plain(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Number, E> {
        Ok(Number::Plain(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Number, E> {
        Ok(Number::Plain(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        Ok(Number::in_quotes(text))
    }
}
