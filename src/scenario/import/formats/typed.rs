//! Typed lists of one side only, as in `Ana: North, South`, as a table of names and lists.

use crate::scenario::import::cells;
use crate::scenario::import::grid::{Grid, Origin};
use crate::scenario::textbook::{self, Entry};

/// The heading and the table, unless the text holds a whole market.
pub fn one_side(text: &str, has_other_files: bool) -> Option<(&str, Result<Grid, String>)> {
    let (heading, entries) = textbook::single_group(text)?;
    let words = |text: &str| cells::words(text).join(" ");
    let own = cells::keys(entries.iter().map(|entry| words(entry.name)));
    let listed = || {
        let names = entries.iter().flat_map(|entry| entry.list.split([',', ';', '>', '=', '≻', '\t']));
        names.flat_map(|name| name.split_whitespace().chain([name]))
    };
    // Roommates list each other.
    (has_other_files || !listed().any(|name| own.contains(&words(name))))
        .then(|| (heading.unwrap_or_default(), grid(text, &entries)))
}

fn grid(text: &str, entries: &[Entry<'_>]) -> Result<Grid, String> {
    let has_seats = entries.iter().any(|entry| entry.seats.is_some());
    let mut grid = Grid::new(Origin::Typed, Some(1));
    grid.push(1, ["name", "list"].into_iter().chain(has_seats.then_some("seats")))?;
    let (mut line, mut counted) = (1, 0);
    for entry in entries {
        let at = entry.list.as_ptr().addr().saturating_sub(text.as_ptr().addr()).clamp(counted, text.len());
        (line, counted) = (line + text[counted..at].matches('\n').count() as u64, at);
        // `North: 2: Ana, Ben`.
        if entry.list.split_once(':').is_some_and(|(seats, _)| cells::number(seats.trim()).is_some()) {
            return Err(format!("line {line}: {}", textbook::SEATS));
        }
        let seats = entry.seats.map(|seats| seats.to_string()).unwrap_or_default();
        grid.push(line, [entry.name, &entry.list.replace('≻', ">"), &seats])?;
    }
    Ok(grid)
}
