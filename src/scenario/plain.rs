//! The long lists of a file in their commonest form, with no ties. That is quicker to read, since
//! ron tries a dozen keywords on each value whose type it is not told.

use serde::Deserialize;

use super::document::{AgentEntry, Document, Entries, GameEntry, Key, Number};
use super::rank::Rank;
use crate::market::Name;

/// Agents without ties or choices of contracts, and games.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlainLists {
    agents: Vec<PlainAgent>,
    doctors: Vec<PlainAgent>,
    hospitals: Vec<PlainAgent>,
    games: Entries<Key, GameEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Agent")]
struct PlainAgent {
    name: Name,
    irp: Option<Number>,
    quota: Option<Number>,
    #[serde(default, deserialize_with = "super::rank::ranking::<_, false>")]
    prefers: Option<Vec<Rank>>,
}

impl From<PlainLists> for Document {
    fn from(PlainLists { agents, doctors, hospitals, games }: PlainLists) -> Self {
        let entry = |PlainAgent { name, irp, quota, prefers }| AgentEntry {
            name,
            irp,
            quota,
            prefers,
            ..AgentEntry::default()
        };
        let [agents, doctors, hospitals] =
            [agents, doctors, hospitals].map(|list| list.into_iter().map(entry).collect());

        Self { agents, doctors, hospitals, games, ..Self::default() }
    }
}

/// A piece of `surplus` that has nothing but plain decimals and `None`.
pub fn surplus(piece: &str) -> Option<Document> {
    let mut rest = piece.strip_prefix("(surplus: [")?.strip_suffix("])")?.trim_ascii();
    let mut rows: Vec<Vec<Option<Number>>> = Vec::new();
    while !rest.is_empty() {
        let (cells, after) = rest.strip_prefix('[')?.split_once(']')?;
        let mut row = Vec::with_capacity(rows.last().map_or(0, Vec::len));
        for text in cells.as_bytes().split(|&byte| byte == b',') {
            row.push(cell(text.trim_ascii())?);
        }
        rows.push(row);
        rest = if after.trim_ascii().is_empty() { "" } else { after.trim_ascii().strip_prefix(',')?.trim_ascii() };
    }
    Some(Document { surplus: Some(rows), ..Document::default() })
}

/// With at most 15 digits the whole number and the power of ten are exact, so one division rounds rightly.
fn cell(text: &[u8]) -> Option<Option<Number>> {
    let (digits, sign) = text.strip_prefix(b"-").map_or((text, 1.0), |digits| (digits, -1.0));
    let (mut whole, mut unit, mut has_point) = (0u64, 1u64, false);
    for (place, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' if place < 15 => {
                (whole, unit) = (10 * whole + u64::from(byte - b'0'), if has_point { 10 * unit } else { 1 })
            }
            b'.' if !has_point && place > 0 => has_point = true,
            _ => return (text == b"None").then_some(None),
        }
    }
    digits.last()?.is_ascii_digit().then(|| Some(Number(sign * whole as f64 / unit as f64)))
}
