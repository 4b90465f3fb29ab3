//! JSON or YAML with a record for each agent, as in `{"name": "North", "seats": 2, "ranks": […]}`.
//! That is a table whose headings are the keys, and it is read as one.

use super::tree::Node;
use crate::scenario::import::grid::{Grid, Origin};
use crate::scenario::import::sheet::Spellings;
use crate::scenario::import::{cells, headings, size};

type Fields = [(String, Node)];

/// Takes each table of records out of the tree, with its key.
pub fn extract_grids(whole: &mut Node) -> Result<Vec<(String, Grid)>, String> {
    if let Some(records) = records(whole) {
        let table = grid(&records)?;
        *whole = Node::Map(Vec::new());
        return Ok(vec![(String::new(), table)]);
    }
    let Node::Map(parts) = whole else { return Ok(Vec::new()) };
    let tables = parts.extract_if(.., |part| records(&part.1).is_some());
    tables.map(|(key, part)| Ok((key, grid(&records(&part).unwrap_or_default())?))).collect()
}

/// Each record, with its key if it has one.
fn records(node: &Node) -> Option<Vec<(Option<&str>, &Fields)>> {
    let records: Vec<(Option<&str>, &Fields)> = match node {
        Node::List(items) => items.iter().map(|item| Some((None, item.fields()?))).collect::<Option<_>>()?,
        Node::Map(map) => {
            map.iter().map(|(key, item)| Some((Some(key.as_str()), item.fields()?))).collect::<Option<_>>()?
        }
        _ => return None,
    };
    // Two maps from names to lists can have the same keys too, but those keys do not describe.
    let describes = |key: &str| {
        cells::is_about_choices(key) || headings::is_about_capacity(key) || cells::mentions(key, &["name", "id"])
    };
    let is_record = |fields: &Fields| {
        let lists = fields.iter().filter(|field| field.1.items().is_some()).count();
        let is_mixed = lists == 1 && fields.iter().any(|field| field.1.word().is_some());
        fields.iter().all(|field| field.1.fields().is_none())
            && (is_mixed || fields.iter().any(|field| describes(&field.0) && !field.0.contains(char::is_numeric)))
    };
    // `{"Ana": {"North": 1, "South": 2}, …}` is a matrix.
    let is_row = |(key, fields): &(Option<&str>, &Fields)| {
        key.is_some_and(|key| {
            key.contains(char::is_numeric) || headings::leaning(key) == 0 && !headings::is_about_capacity(key)
        }) && fields.iter().all(|field| matches!(field.1, Node::Number(_) | Node::Null))
    };
    let is_matrix = records.len() > 1 && records.iter().all(is_row) && records.iter().any(|record| record.1.len() > 1);
    (is_matrix || !records.is_empty() && records.iter().all(|record| is_record(record.1))).then_some(records)
}

fn grid(records: &[(Option<&str>, &Fields)]) -> Result<Grid, String> {
    let (mut keys, is_keyed) = (Spellings::default(), records.iter().any(|record| record.0.is_some()));
    records.iter().flat_map(|record| record.1).for_each(|field| _ = keys.place(&field.0));
    size::check_cells(keys.names.len().saturating_mul(records.len()))?;
    let mut grid = Grid::new(Origin::Records, Some(1));
    let label = if keys.names.iter().any(|key| key == "name") { "key" } else { "name" };
    grid.push(1, is_keyed.then_some(label).into_iter().chain(keys.names.iter().map(|key| key.as_str())))?;
    for (line, (name, fields)) in (2..).zip(records) {
        let mut row = vec![None; keys.names.len()];
        for (key, value) in *fields {
            let cell = cell(value).ok_or_else(|| format!("\"{key}\" holds more than a name, a number or a list"))?;
            if row[keys.place(key) as usize].replace(cell).is_some() {
                return Err(format!("the key \"{key}\" is given twice in record {}", line - 1));
            }
        }
        grid.push(line, name.map(String::from).into_iter().chain(row.into_iter().map(Option::unwrap_or_default)))?;
    }
    Ok(grid)
}

/// A list becomes a name to a line, in brackets, with each tie in brackets of its own.
fn cell(value: &Node) -> Option<String> {
    let word = |node: &Node| {
        if *node == Node::Null { Some(String::new()) } else { node.word().map(|word| cells::tidy(word).into_owned()) }
    };
    let lines = |nodes: &[Node], each: &dyn Fn(&Node) -> Option<String>| {
        Some(nodes.iter().map(each).collect::<Option<Vec<_>>>()?.join("\n"))
    };
    let quoted = |node: &Node| Some(format!("\"{}\"", word(node)?));
    let rank =
        |node: &Node| node.items().map_or_else(|| quoted(node), |tie| Some(format!("({})", lines(tie, &quoted)?)));
    match value {
        Node::Boolean => Some(String::new()),
        Node::List(ranks) => Some(format!("[{}]", lines(ranks, &rank)?)),
        other => word(other),
    }
}
