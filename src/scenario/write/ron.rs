//! RON's syntax.

use std::fmt::{self, Display, Formatter};

use super::bracketed;
use super::value::{Field, Lines, ToValue, Value, Variant};
use crate::scenario::document::ScenarioKind;

pub fn write<'a>(
    f: &mut Formatter,
    kind: ScenarioKind,
    fields: impl Iterator<Item = (&'static str, Field<'a>)>,
) -> fmt::Result {
    writeln!(f, "{kind:?}(")?;
    for (name, field) in fields {
        write!(f, "    {name}: ")?;
        match field {
            Field::Short(short) => value(f, &short),
            Field::Variant(held) => variant(f, &held),
            Field::List(lines) => block(f, ['[', ']'], lines, value),
            Field::Map(lines) => block(f, ['{', '}'], lines, entry),
            Field::Pairs(lines) => block(f, ['{', '}'], lines, |f, ((first, second), held)| {
                write!(f, "({first:?}, {second:?}): ")?;
                variant(f, held)
            }),
        }?;
        f.write_str(",\n")?;
    }
    f.write_str(")\n")
}

fn block<T>(
    f: &mut Formatter,
    [open, close]: [char; 2],
    lines: Lines<'_, T>,
    item: impl Fn(&mut Formatter, &T) -> fmt::Result,
) -> fmt::Result {
    writeln!(f, "{open}")?;
    for line in lines {
        f.write_str("        ")?;
        item(f, &line)?;
        f.write_str(",\n")?;
    }
    write!(f, "    {close}")
}

pub fn variant(f: &mut Formatter, Variant { name, content }: &Variant<'_>) -> fmt::Result {
    f.write_str(name)?;
    match content {
        Value::Nothing => Ok(()),
        Value::Tuple(_) | Value::Record(_) => value(f, content),
        _ => bracketed(f, ["(", ")"], std::slice::from_ref(content), value),
    }
}

fn entry(f: &mut Formatter, (key, held): &(&str, Value<'_>)) -> fmt::Result {
    write!(f, "{key:?}: ")?;
    value(f, held)
}

pub fn value(f: &mut Formatter, written: &Value<'_>) -> fmt::Result {
    match written {
        Value::Nothing => f.write_str("None"),
        Value::Boolean(is_so) => is_so.fmt(f),
        Value::Whole(number) => number.fmt(f),
        Value::Number(number) => super::number(f, *number),
        // Rust's escapes are RON's.
        Value::Text(text) => write!(f, "{text:?}"),
        Value::Word(word) => write!(f, "{word:?}"),
        Value::List(items) => bracketed(f, ["[", "]"], items, value),
        Value::Tuple(items) => bracketed(f, ["(", ")"], items, value),
        Value::Map(entries) => bracketed(f, ["{", "}"], entries, entry),
        Value::Sets(sets) => bracketed(f, ["{", "}"], sets, |f, set| {
            value(f, &set.doctors.to_value())?;
            f.write_str(": ")?;
            value(f, &set.output.to_value())
        }),
        Value::Record(fields) => bracketed(f, ["(", ")"], fields, |f, (name, held)| {
            write!(f, "{name}: ")?;
            value(f, held)
        }),
    }
}
