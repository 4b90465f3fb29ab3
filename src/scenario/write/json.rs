//! JSON's syntax.

use std::fmt::{self, Display, Formatter};

use super::bracketed;
use super::value::{Field, Lines, ToValue, Value, Variant};
use crate::scenario::document::ScenarioKind;
use crate::scenario::json::{KIND, PAIR};

pub fn write<'a>(
    f: &mut Formatter,
    kind: ScenarioKind,
    fields: impl Iterator<Item = (&'static str, Field<'a>)>,
) -> fmt::Result {
    write!(f, "{{\n    \"{KIND}\": \"{kind:?}\"")?;
    for (name, field) in fields {
        write!(f, ",\n    \"{name}\": ")?;
        match field {
            Field::Short(short) => value(f, &short),
            Field::Variant(Variant { name, content }) => bracketed(f, ["{", "}"], &[(name, content)], member),
            Field::List(lines) => block(f, ['[', ']'], lines, |f, line| value(f, &line)),
            Field::Map(lines) => block(f, ['{', '}'], lines, |f, line| member(f, &line)),
            Field::Pairs(lines) => block(f, ['[', ']'], lines, |f, (pair, Variant { name, content })| {
                bracketed(f, ["{", "}"], &[(PAIR, pair.to_value()), (name, content)], member)
            }),
        }?;
    }
    f.write_str("\n}\n")
}

fn block<T>(
    f: &mut Formatter,
    [open, close]: [char; 2],
    lines: Lines<'_, T>,
    item: impl Fn(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    open.fmt(f)?;
    let mut is_empty = true;
    for line in lines {
        f.write_str(if is_empty { "\n        " } else { ",\n        " })?;
        item(f, line)?;
        is_empty = false;
    }
    f.write_str(if is_empty { "" } else { "\n    " })?;
    close.fmt(f)
}

fn member(f: &mut Formatter, (key, held): &(&str, Value<'_>)) -> fmt::Result {
    text(f, key)?;
    f.write_str(": ")?;
    value(f, held)
}

fn text(f: &mut Formatter, text: &str) -> fmt::Result {
    f.write_str(&serde_json::to_string(text).map_err(|_| fmt::Error)?)
}

fn value(f: &mut Formatter, written: &Value<'_>) -> fmt::Result {
    match written {
        Value::Nothing => f.write_str("null"),
        Value::Boolean(is_so) => is_so.fmt(f),
        Value::Whole(number) => number.fmt(f),
        Value::Number(number) if number.is_finite() => super::number(f, *number),
        // JSON has no such numbers, but they are read from quotes, as fractions are.
        Value::Number(number) => write!(f, "\"{number}\""),
        Value::Text(words) => text(f, words),
        Value::Word(word) => write!(f, "\"{word:?}\""),
        Value::List(items) | Value::Tuple(items) => bracketed(f, ["[", "]"], items, value),
        Value::Map(members) => bracketed(f, ["{", "}"], members, member),
        Value::Sets(sets) => bracketed(f, ["[", "]"], sets, |f, set| value(f, &set.to_value())),
        Value::Record(members) => bracketed(f, ["{", "}"], members, member),
    }
}
