//! Finds a table's column of capacities, and the columns of numbers that might be one.

use super::frame::HeadedGrid;
use crate::market::Bond;
use crate::scenario::import::cells;
use crate::scenario::import::grid::GridRow;
use crate::scenario::import::headings::{self, SUPERVISOR_WORDS};
use crate::scenario::import::request::{Flag, Layout};
use crate::scenario::import::sheet::{Sheet, SpareColumn};
use crate::scenario::import::stop::{Stop, beyond_the_model};

/// The column whose heading says that it holds capacities.
pub fn headed(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Option<usize>, Stop> {
    let is_headed = |&column: &usize| {
        let heading = table.heading(column);
        // Max may be a person, and a capacity is not a rank.
        let is_person = heading == "Max"
            && free.iter().filter(|&&other| table.is_numeric(other)).count() > 2
            && !table.headings.iter().any(|other| {
                headings::is_lower_quota(other) || cells::ordinal(other).is_some() || cells::is_about_choices(other)
            });
        headings::is_about_capacity(heading)
            && !heading.ends_with(']')
            && !is_person
            && table.is_mostly(column, cells::number)
    };
    let found: Vec<usize> = free.iter().copied().filter(is_headed).collect();
    let has_repeats = |column: usize| cells::keys(table.filled(column)).len() < table.filled(column).count();
    // `Max per tutor` beside `Tutor` is a quota that several rows share.
    let is_shared = |column: usize| {
        let groups = free.iter().filter(|&&other| other != column && !table.is_numeric(other) && has_repeats(other));
        let mut words =
            groups.map(|&group| cells::key(table.heading(group))).filter(|word| headings::leaning(word) == 0);
        !has_repeats(free[0]) && words.any(|word| cells::words(table.heading(column)).contains(&word))
    };
    let is_supervisors =
        |&&column: &&usize| cells::mentions(table.heading(column), SUPERVISOR_WORDS) || is_shared(column);
    let has_projects = table.headings.iter().any(|heading| headings::leaning(heading) > 0);
    if let Some(&column) = found
        .iter()
        .find(is_supervisors)
        .filter(|_| found.len() > 1 || has_projects || found.iter().any(|&column| is_shared(column)))
    {
        return Err(beyond_the_model(
            &format!("{} gives supervisors their own quotas", table.describe(column)),
            Bond::Supervisors,
        )
        .into());
    }
    match found[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(Stop::ask(
            "more than one column could hold the capacities",
            found.iter().map(|&column| vec![Flag::CapacityColumn(table.reference(column))]),
        )),
    }
}

/// The capacities by their place: beside the names, in a table with nothing else or without headings.
pub fn placed(table: &HeadedGrid<'_>, free: &[usize], layout: Layout) -> Result<Option<usize>, Stop> {
    let Some((&first, rest)) = free.split_first() else { return Ok(None) };
    let heading = table.heading(first);
    let is_bare_pair = rest.is_empty()
        && layout == Layout::Auto
        && !cells::is_about_choices(heading)
        && !headings::is_aside(heading)
        && !headings::is_lower_quota(heading)
        && cells::number(heading).is_none();
    if layout == Layout::Capacities {
        let numeric: Vec<usize> = free.iter().copied().filter(|&column| table.is_numeric(column)).collect();
        return Ok(numeric.first().copied().filter(|_| numeric.len() == 1 || !table.has_headings()));
    }
    if !table.is_numeric(first) || !is_bare_pair && table.has_headings() {
        return Ok(None);
    }
    if is_bare_pair || rest.first().is_some_and(|&next| !table.is_numeric(next) && table.filled(next).next().is_some())
    {
        return Ok(Some(first));
    }
    if layout != Layout::Auto {
        return Ok(None);
    }
    let choices = Flag::Layout(table.part, Layout::Choices);
    let answers = [vec![choices.clone(), Flag::CapacityColumn(table.reference(first))], vec![choices]];
    let cause = "it has no headings, and its numbers could be capacities or choices";
    Err(if table.is_alone() { Stop::offer(cause, answers) } else { Stop::ask(cause, answers) })
}

/// The column of names of a table of capacities that stands beside the lists: it names their options.
pub fn table_beside(
    table: &HeadedGrid<'_>,
    free: &[usize],
    used: &[usize],
    seats: usize,
    owners: usize,
) -> Option<usize> {
    let names = seats.checked_sub(1).filter(|names| free.contains(names) && !used.contains(names))?;
    let listed = used.iter().flat_map(|&column| table.filled(column).take(500).chain([table.heading(column)]));
    let options = cells::keys(listed.flat_map(|cell| cells::ranking(cell, &cells::SEPARATORS).concat()));
    let known = table.filled(names).filter(|name| options.contains(&cells::key(name))).count();
    let is_apart = names > 0 && table.filled(names - 1).next().is_none()
        || table.filled(seats).count() < table.rows.len()
        || headings::leaning(table.heading(names)) > headings::leaning(table.heading(owners)).max(0);
    (is_apart && !table.is_numeric(names) && 2 * known > table.filled(names).count()).then_some(names)
}

pub fn sheet_beside(table: &HeadedGrid<'_>, names: usize, seats: Option<usize>) -> Result<Sheet, String> {
    let rows: Vec<GridRow> = table.rows.iter().copied().filter(|&row| !table.cell(row, names).is_empty()).collect();
    let mut sheet = Sheet {
        label: table.label.to_owned(),
        clues: table.heading(names).to_owned(),
        names: rows.iter().map(|&row| cells::tidy(table.cell(row, names)).into()).collect(),
        ..Sheet::default()
    };
    fill(&mut sheet, table, &rows, seats, &[])?;
    Ok(sheet)
}

/// Gives the sheet its capacities, or else those of the unused columns that could hold them.
pub fn fill(
    sheet: &mut Sheet,
    table: &HeadedGrid<'_>,
    rows: &[GridRow],
    seats: Option<usize>,
    unused: &[usize],
) -> Result<(), String> {
    let values = |column: usize| -> Result<Vec<_>, String> {
        rows.iter().map(|&row| table.value(row, column, cells::capacity, "a capacity")).collect()
    };
    if let Some(column) = seats {
        sheet.capacities = values(column)?;
        return Ok(());
    }
    for &column in unused.iter().filter(|&&column| table.is_numeric(column)) {
        let (heading, reference) = (table.heading(column).to_owned(), table.reference(column));
        let are_whole =
            |values: &Vec<Option<f64>>| values.iter().flatten().all(|value| value.fract() == 0.0 && *value >= 0.0);
        sheet.spare.extend(values(column).ok().filter(are_whole).map(|values| SpareColumn {
            heading,
            described: table.describe(column),
            reference,
            values,
        }));
    }
    Ok(())
}
