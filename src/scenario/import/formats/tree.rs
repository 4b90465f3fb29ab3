//! A JSON or YAML value whose maps keep a repeated key, where `serde_json::Value` would lose an entry.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::market::Name;
use crate::scenario::import::size;

#[derive(PartialEq)]
pub enum Node {
    Null,
    Boolean,
    Number(Name),
    Text(Name),
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

impl Node {
    pub fn of_json(text: &str) -> Result<Self, String> {
        if text.trim_start().starts_with("```") {
            return Err("this is not valid JSON: it is inside a Markdown fence, so delete the ``` lines".into());
        }
        size::check_rows(count_keys(text), "key")?;
        serde_json::from_str(text).map_err(|error| format!("this is not valid JSON: {error}"))
    }

    pub fn fields(&self) -> Option<&[(String, Self)]> {
        if let Self::Map(fields) = self { Some(fields) } else { None }
    }

    pub fn items(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// A number or a string, as text.
    pub fn word(&self) -> Option<&str> {
        if let Self::Number(word) | Self::Text(word) = self { Some(word) } else { None }
    }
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

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E: Error>(self) -> Result<Node, E> {
        Ok(Node::Null)
    }

    fn visit_bool<E: Error>(self, _: bool) -> Result<Node, E> {
        Ok(Node::Boolean)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Node, E> {
        Ok(Node::Number(number.to_string().into()))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Node, E> {
        Ok(Node::Number(number.to_string().into()))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Node, E> {
        Ok(Node::Number(number.to_string().into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect::<Result<_, _>>().map(Node::Map)
    }
}
