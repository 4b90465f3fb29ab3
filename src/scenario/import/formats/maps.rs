//! JSON or YAML maps from a name to its list or its capacity, alone or several to a file, and arrays of indices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::Node;
use crate::market::Bond;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{Flag, Repeated};
use crate::scenario::import::sheet::Sheet;
use crate::scenario::import::stop::{Stop, beyond_the_model};
use crate::scenario::import::{cells, headings};

type Entry = (String, Node);

/// `{"market": {"men": {…}, "women": {…}}}` is the same as what it wraps.
pub fn unwrapped(whole: Node) -> Node {
    let holds_maps = |node: &Node| {
        let is_side = |field: &Entry| headings::leaning(&field.0) != 0 && !field.0.contains(char::is_numeric);
        node.fields().is_some_and(|fields| fields.iter().filter(|field| is_side(field)).count() > 1)
    };
    match whole {
        Node::Map(mut map) if map.len() == 1 && holds_maps(&map[0].1) => map.swap_remove(0).1,
        whole => whole,
    }
}

pub fn refuse_couples(whole: &Node) -> Result<(), String> {
    let is_filled = |node: &Node| {
        node.items().is_some_and(|all| !all.is_empty()) || node.fields().is_some_and(|all| !all.is_empty())
    };
    match whole
        .fields()
        .unwrap_or_default()
        .iter()
        .find(|field| cells::mentions(&field.0, &["couples"]) && is_filled(&field.1))
    {
        Some((key, _)) => Err(beyond_the_model(&format!("\"{key}\" holds couples"), Bond::Households)),
        None => Ok(()),
    }
}

/// `is_rest` says that tables of records were taken out of the file, so nothing need be left.
pub fn read(
    whole: &Node,
    file: &str,
    is_rest: bool,
    repeated: Option<Repeated>,
    notes: &mut Notes,
) -> Result<Vec<Sheet>, Stop> {
    let label = |key: &str| if key.is_empty() { file.into() } else { format!("{file} (\"{key}\")") };
    let parts: Vec<(&str, &Node)> = match whole {
        Node::Map(map)
            if is_rest || map.iter().any(|entry| matches!(entry.1, Node::Map(_))) || indexed_sides(map).is_some() =>
        {
            let mut keys = FxHashSet::default();
            if let Some((key, _)) = map.iter().find(|entry| !keys.insert(&entry.0)) {
                return Err(format!("the key \"{key}\" is given twice").into());
            }
            map.iter().map(|(key, part)| (key.as_str(), part)).collect()
        }
        Node::List(parts) => parts.iter().map(|part| ("", part)).collect(),
        whole => vec![("", whole)],
    };
    let indexed = if let Node::Map(map) = whole { indexed_sides(map) } else { None };
    let (mut sheets, mut ignored) = (Vec::new(), Vec::new());
    let first = indexed.map(first_index).transpose()?;
    if let Some(first) = first {
        notes.add(file, format!("read as arrays of indices, counted from {first}"));
    }
    for (key, part) in parts {
        let named = Sheet { label: label(key), clues: key.to_owned(), ..Sheet::default() };
        let is_seats = key.is_empty() || headings::is_about_capacity(key);
        let is_data = |(_, entry): &Entry| match entry {
            Node::Text(text) => is_seats && cells::number(text).is_some(),
            _ => matches!(entry, Node::List(_) | Node::Number(_)),
        };
        let is_side = indexed.is_some_and(|sides| sides.iter().any(|side| side.0 == key));
        match (part, first) {
            (Node::Map(map), _) if map.iter().any(is_data) => {
                sheets.push(filled(distinct(map, repeated, &named.label, notes)?, named)?)
            }
            // `Ana: North, South`, with the list as one text.
            (Node::Map(map), _)
                if headings::leaning(key) != 0
                    && map.iter().all(|entry| entry.1.word().is_some())
                    && !map.is_empty()
                    || key.is_empty() && !map.is_empty() =>
            {
                return Err(
                    format!("the entry for \"{}\" should be a list in square brackets, or a number", map[0].0).into()
                );
            }
            (Node::List(items), Some(first)) if is_side || is_seats => {
                sheets.push(filled((first..).map(|index| index.to_string()).zip(items).collect(), named)?)
            }
            _ => ignored.push(format!("\"{key}\"")),
        }
    }
    notes.add_all(file, "ignored keys", &ignored);
    if sheets.is_empty() && !is_rest {
        return Err(
            "expected maps from a name to a list, such as {\"doctors\": {\"ana\": [\"north\"]}, \"hospitals\": {…}}"
                .into(),
        );
    }
    Ok(sheets)
}

/// The two keys, such as `menPreferences`, that each hold an array of everyone's lists.
fn indexed_sides(map: &[Entry]) -> Option<[(&str, &[Node]); 2]> {
    let is_index = |rank: &Node| tie(rank).iter().all(|entry| matches!(entry, Node::Number(_)));
    let is_list = |list: &Node| list.items().is_some_and(|ranks| ranks.iter().all(is_index));
    // One person's ties look the same, but a person's name says nothing of sides or choices.
    let is_plural = |key: &str| {
        (cells::is_about_choices(key) || headings::leaning(key) != 0) && !key.contains(|c: char| c.is_ascii_digit())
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
) -> Result<Vec<(String, &'a Node)>, Stop> {
    let (mut entries, mut places, mut repeats) = (Vec::<(String, &Node)>::new(), FxHashMap::default(), Vec::new());
    for (name, entry) in map {
        let name = cells::tidy(name).into_owned();
        let place = *places.entry(name.clone()).or_insert(entries.len());
        let Some((_, earlier)) = entries.get_mut(place) else {
            entries.push((name, entry));
            continue;
        };
        match repeated {
            Some(Repeated::Last) => *earlier = entry,
            None if *earlier != entry => {
                let answers = [Repeated::First, Repeated::Last].map(|kept| vec![Flag::Repeated(kept)]);
                return Err(Stop::offer(format!("\"{name}\" has two entries, and they differ"), answers));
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
            true => sheet.push_list(ranking(entry).ok_or_else(misfit)?),
            false => sheet.capacities.push(Some(entry.word().and_then(cells::capacity).ok_or_else(misfit)?)),
        }
        sheet.names.push(name.into());
    }
    Ok(sheet)
}

fn tie(rank: &Node) -> &[Node] {
    rank.items().unwrap_or(std::slice::from_ref(rank))
}

fn ranking(entry: &Node) -> Option<Vec<Vec<&str>>> {
    fn name(entry: &Node) -> Option<&str> {
        if *entry == Node::Null { Some("") } else { entry.word() }
    }
    if *entry == Node::Null {
        return Some(Vec::new());
    }
    entry.items()?.iter().map(|rank| tie(rank).iter().map(name).collect()).collect()
}
