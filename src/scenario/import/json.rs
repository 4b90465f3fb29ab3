//! JSON maps from a name to its list or its capacity, alone or several to a file, and arrays of indices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::headings::CAPACITY_WORDS;
use super::json_tree::Node;
use super::{Notes, Ranking, Repeated, Sheet, cells, roles, size};
use crate::scenario::Source;

type Entry = (String, Node);

pub fn read(source: &Source, repeated: Option<Repeated>, notes: &mut Notes) -> Result<Vec<Sheet>, String> {
    size::check_rows(count_keys(source.text()), "key")?;
    let whole: Node =
        serde_json::from_str(source.text()).map_err(|error| format!("this is not valid JSON: {error}"))?;
    let label =
        |key: &str| if key.is_empty() { source.name().into() } else { format!("{} (\"{key}\")", source.name()) };
    let parts: Vec<(&str, &Node)> = match &whole {
        Node::Map(map) if map.iter().any(|entry| matches!(entry.1, Node::Map(_))) || indexed_sides(map).is_some() => {
            let mut keys = FxHashSet::default();
            if let Some((key, _)) = map.iter().find(|entry| !keys.insert(&entry.0)) {
                return Err(format!("the key \"{key}\" is given twice"));
            }
            map.iter().map(|(key, part)| (key.as_str(), part)).collect()
        }
        Node::List(parts) => parts.iter().map(|part| ("", part)).collect(),
        whole => vec![("", whole)],
    };
    let indexed = if let Node::Map(map) = &whole { indexed_sides(map) } else { None };
    let (mut sheets, mut ignored) = (Vec::new(), Vec::new());
    let first = indexed.map(first_index).transpose()?;
    if let Some(first) = first {
        notes.add(source.name(), format!("read as arrays of indices, counted from {first}"));
    }
    for (key, part) in parts {
        let named = Sheet { label: label(key), clues: key.to_owned(), ..Sheet::default() };
        let is_seats = key.is_empty() || cells::mentions(key, CAPACITY_WORDS);
        let is_data = |(_, entry): &Entry| match entry {
            Node::Text(text) => is_seats && cells::number(text).is_some(),
            _ => matches!(entry, Node::List(_) | Node::Number(_)),
        };
        let is_side = indexed.is_some_and(|sides| sides.iter().any(|side| side.0 == key));
        match (part, first) {
            (Node::Map(map), _) if map.iter().any(is_data) => {
                sheets.push(filled(distinct(map, repeated, &named.label, notes)?, named)?)
            }
            (Node::List(items), Some(first)) if is_side || is_seats => {
                sheets.push(filled((first..).map(|index| index.to_string()).zip(items).collect(), named)?)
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

/// The two keys, such as `menPreferences`, that each hold an array of everyone's lists.
fn indexed_sides(map: &[Entry]) -> Option<[(&str, &[Node]); 2]> {
    let is_index = |rank: &Node| tie(rank).iter().all(|entry| matches!(entry, Node::Number(_)));
    let is_list = |list: &Node| list.items().is_some_and(|ranks| ranks.iter().all(is_index));
    // One person's ties look the same, but a person's name says nothing of sides or choices.
    let is_plural = |key: &str| {
        (cells::is_about_choices(key) || roles::names_a_side(key)) && !key.contains(|c: char| c.is_ascii_digit())
    };
    let arrays = map.iter().filter_map(|(key, lists)| Some((key.as_str(), lists.items()?)));
    let sides = arrays.filter(|(key, lists)| is_plural(key) && !lists.is_empty() && lists.iter().all(is_list));
    sides.collect::<Vec<_>>().try_into().ok()
}

/// Whether the indices count from 0 or from 1: the one under which every index names somebody.
fn first_index([first, second]: [(&str, &[Node]); 2]) -> Result<usize, String> {
    let fits = |start: &usize| {
        [(first.1, second.1), (second.1, first.1)].iter().all(|(lists, others)| {
            let mut entries = lists.iter().filter_map(Node::items).flatten().flat_map(tie).filter_map(Node::word);
            entries.all(|index| index.parse().is_ok_and(|index| (*start..start + others.len()).contains(&index)))
        })
    };
    match [0, 1].into_iter().filter(fits).collect::<Vec<_>>()[..] {
        [start] => Ok(start),
        [] => Err("some index names nobody on the other side, whether they count from 0 or from 1".into()),
        _ => Err("the indices could count from 0 or from 1; write each side as a map from a name to a list".into()),
    }
}

/// One entry for each name, chosen as among a table's rows.
fn distinct<'a>(
    map: &'a [Entry],
    repeated: Option<Repeated>,
    label: &str,
    notes: &mut Notes,
) -> Result<Vec<(String, &'a Node)>, String> {
    let (mut entries, mut places, mut repeats) = (Vec::<(String, &Node)>::new(), FxHashMap::default(), Vec::new());
    for (name, entry) in map {
        let name = cells::tidy(name);
        let place = *places.entry(name.clone()).or_insert(entries.len());
        let Some((_, earlier)) = entries.get_mut(place) else {
            entries.push((name, entry));
            continue;
        };
        match repeated {
            Some(Repeated::Last) => *earlier = entry,
            None if *earlier != entry => {
                return Err(format!(
                    "\"{name}\" has two entries, and they differ; keep one with --repeated first or --repeated last"
                ));
            }
            _ => {}
        }
        repeats.push(name);
    }
    notes.add_all(label, "dropped entries whose name has another", &repeats);
    Ok(entries)
}

fn filled(entries: Vec<(String, &Node)>, mut sheet: Sheet) -> Result<Sheet, String> {
    let holds_lists = entries.iter().any(|entry| entry.1.items().is_some());
    for (name, entry) in entries {
        let misfit = || {
            format!(
                "the entry for \"{name}\" should be {}, like the others",
                if holds_lists { "a list of names" } else { "a number" }
            )
        };
        match holds_lists {
            true => sheet.rankings.push(ranking(entry).ok_or_else(misfit)?),
            false => sheet.capacities.push(Some(entry.word().and_then(cells::number).ok_or_else(misfit)?)),
        }
        sheet.names.push(name);
    }
    Ok(sheet)
}

fn tie(rank: &Node) -> &[Node] {
    rank.items().unwrap_or(std::slice::from_ref(rank))
}

fn ranking(entry: &Node) -> Option<Ranking> {
    let name = |entry: &Node| if *entry == Node::Null { Some(String::new()) } else { entry.word().map(cells::tidy) };
    if *entry == Node::Null {
        return Some(Vec::new());
    }
    entry.items()?.iter().map(|rank| tie(rank).iter().map(name).collect()).collect()
}
