//! YAML as the same tree that JSON gives.

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::counts;
use super::tree::Node;
use crate::scenario::import::size;
use crate::scenario::limits::DEEPEST_NESTING;

/// A document's opening, or a key with a list of plain names under it. Typed lists have neither.
pub fn has_marks(text: &str) -> bool {
    let lines: Vec<&str> = counts::lines(text).take(200).map(|line| line.1).collect();
    let is_block_list = |both: &[&str]| both[0].ends_with(':') && both[1].starts_with("- ") && !both[1].contains(':');
    let is_record =
        |line: &&str| ["- name:", "- id:", "capacity:", "capacities:"].iter().any(|key| line.starts_with(key));
    text.starts_with("%YAML")
        || text.starts_with("---\n") && lines.get(1).is_some_and(|line| line.contains(':'))
        || lines.windows(2).any(is_block_list)
        || lines.iter().any(is_record)
}

/// A list or a map that is still open. A map's keys and values alternate.
struct Open {
    is_map: bool,
    items: Vec<Node>,
}

pub fn read(text: &str) -> Result<Node, String> {
    let (mut open, mut documents, mut keys) = (Vec::<Open>::new(), Vec::new(), 0);
    for event in Parser::new_from_str(text) {
        let (event, span) = event
            .map_err(|error| format!("line {}: this is not valid YAML: {}", error.marker().line(), error.info()))?;
        let fault = |cause: &str| format!("line {}: {cause}", span.start.line());
        let node = match event {
            Event::SequenceStart(..) | Event::MappingStart(..) if open.len() == DEEPEST_NESTING => {
                return Err(fault("this is nested too deeply"));
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                open.push(Open { is_map: matches!(event, Event::MappingStart(..)), items: Vec::new() });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => match open.pop() {
                Some(Open { is_map: true, items }) => {
                    keys += items.len() / 2;
                    size::check_rows(keys, "key")?;
                    map(items).ok_or_else(|| fault("a key of the map that ends here is not a name"))?
                }
                list => Node::List(list.map(|list| list.items).unwrap_or_default()),
            },
            Event::Alias(_) => return Err(fault("an alias (*) cannot be read; write out what it stands for")),
            // No other word is special, so that someone called No or On keeps that name.
            Event::Scalar(word, ScalarStyle::Plain, ..) if ["", "~", "null"].contains(&&*word) => Node::Null,
            Event::Scalar(word, ScalarStyle::Plain, ..) if word.parse().is_ok_and(f64::is_finite) => {
                Node::Number(word.into())
            }
            Event::Scalar(word, ..) => Node::Text(word.into()),
            _ => continue,
        };
        open.last_mut().map_or(&mut documents, |parent| &mut parent.items).push(node);
    }
    Ok(if documents.len() == 1 { documents.swap_remove(0) } else { Node::List(documents) })
}

fn map(items: Vec<Node>) -> Option<Node> {
    let mut items = items.into_iter();
    let entries = std::iter::from_fn(|| Some((items.next()?, items.next()?)));
    entries.map(|(key, value)| Some((key.word()?.to_owned(), value))).collect::<Option<_>>().map(Node::Map)
}
