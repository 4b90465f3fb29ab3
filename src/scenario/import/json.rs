//! JSON maps from a name to its list or its capacity, alone or several to a file.

use serde_json::{Map, Value};

use super::{Notes, Ranking, Sheet, cells, size};
use crate::scenario::Source;

pub fn read(source: &Source, notes: &mut Notes) -> Result<Vec<Sheet>, String> {
    size::check_rows(count_keys(source.text()), "key")?;
    let value: Value =
        serde_json::from_str(source.text()).map_err(|error| format!("this is not valid JSON: {error}"))?;
    let parts: Vec<(&str, &Value)> = match &value {
        Value::Object(map) if map.values().any(Value::is_object) => {
            map.iter().map(|(key, part)| (key.as_str(), part)).collect()
        }
        Value::Array(parts) => parts.iter().map(|part| ("", part)).collect(),
        whole => vec![("", whole)],
    };
    let (mut sheets, mut ignored) = (Vec::new(), Vec::new());
    for (key, part) in parts {
        let label =
            format!("{}{}", source.name(), if key.is_empty() { String::new() } else { format!(" (\"{key}\")") });
        match part {
            Value::Object(map) if map.values().any(|entry| entry.is_array() || entry.is_number()) => {
                sheets.push(sheet(label, key, map)?)
            }
            _ => ignored.push(format!("\"{key}\"")),
        }
    }
    notes.add_all(source.name(), "ignored keys", &ignored);
    if sheets.is_empty() {
        return Err(
            "expected maps from a name to a list, such as {\"doctors\": {\"ana\": [\"north\"]}, \"hospitals\": {…}}"
                .into(),
        );
    }
    Ok(sheets)
}

/// The colons outside strings.
fn count_keys(text: &str) -> usize {
    let (mut bytes, mut is_quoted, mut keys) = (text.bytes(), false, 0);
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_quoted = !is_quoted,
            _ => keys += usize::from(byte == b':' && !is_quoted),
        }
    }
    keys
}

fn sheet(label: String, key: &str, map: &Map<String, Value>) -> Result<Sheet, String> {
    let mut sheet = Sheet {
        label,
        clues: key.to_owned(),
        names: map.keys().map(|name| cells::tidy(name)).collect(),
        ..Sheet::default()
    };
    let holds_lists = map.values().any(Value::is_array);
    for (name, entry) in map {
        let misfit = || {
            format!(
                "the entry for \"{name}\" should be {}, like the others",
                if holds_lists { "a list of names" } else { "a number" }
            )
        };
        match holds_lists {
            true => sheet.rankings.push(ranking(entry).ok_or_else(misfit)?),
            false => sheet
                .capacities
                .push(Some(entry.as_f64().or_else(|| cells::number(entry.as_str()?)).ok_or_else(misfit)?)),
        }
    }
    Ok(sheet)
}

fn ranking(entry: &Value) -> Option<Ranking> {
    let name = |value: &Value| match value {
        Value::String(name) => Some(cells::tidy(name)),
        Value::Number(id) => Some(cells::tidy(&id.to_string())),
        Value::Null => Some(String::new()),
        _ => None,
    };
    let tie =
        |rank: &Value| rank.as_array().map_or(std::slice::from_ref(rank), Vec::as_slice).iter().map(name).collect();
    if entry.is_null() { Some(Vec::new()) } else { entry.as_array()?.iter().map(tie).collect() }
}
