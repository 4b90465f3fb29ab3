//! Works out what each column of a table holds.

use rustc_hash::FxHashSet;

use super::headings::{CAPACITY_WORDS, NAME_WORDS, TIME_WORDS};
use super::table::{Row, Table};
use super::{Layout, cells};
use crate::text::listed;

const ASIDE_WORDS: &[&str] = &["age", "year", "gpa", "grade", "phone", "id", "comment", "notes", "total", "unnamed"];
pub const SEPARATORS: [char; 4] = ['>', ';', '|', ','];

/// Whether most of a column's cells can be read this way, so that one bad cell is an error and
/// not a reason to drop the column.
fn is_mostly(table: &Table, column: usize, read: fn(&str) -> Option<f64>) -> bool {
    2 * table.filled(column).filter(|cell| read(cell).is_some()).count() >= table.filled(column).count()
}

fn are_distinct(numbers: &[f64]) -> bool {
    numbers.iter().map(|number| number.to_bits()).collect::<FxHashSet<_>>().len() == numbers.len()
}

pub fn capacity_column(table: &Table, layout: Layout, free: &[usize]) -> Option<usize> {
    let numeric = || {
        free.iter()
            .copied()
            .skip(1)
            .filter(|&column| table.filled(column).next().is_some() && is_mostly(table, column, cells::number))
    };
    let is_titled = |&column: &usize| {
        let heading = &table.headings[column];
        cells::mentions(heading, CAPACITY_WORDS)
            && !cells::mentions(heading, &["min", "minimum", "lower"])
            && !heading.ends_with(']')
    };
    let is_bare_pair = layout == Layout::Auto
        && free.len() == 2
        && !cells::is_about_choices(&table.headings[free[1]])
        && cells::number(&table.headings[free[1]]).is_none();
    free.iter()
        .copied()
        .filter(|&column| is_mostly(table, column, cells::number))
        .find(is_titled)
        .or_else(|| numeric().next().filter(|_| layout == Layout::Capacities || is_bare_pair))
}

pub fn name_column(table: &Table, free: &[usize]) -> Option<usize> {
    let heading = |column: usize| &table.headings[column];
    let is_candidate = |&column: &usize| {
        2 * table.filled(column).count() > table.rows.len()
            && !cells::mentions(heading(column), TIME_WORDS)
            && cells::ordinal(heading(column)).is_none()
            && !heading(column).ends_with(']')
    };
    let likelihood = |&column: &usize| {
        let distinct = table.filled(column).map(cells::key).collect::<FxHashSet<_>>().len();
        // "Project 7" heads an option, not the names.
        let is_plain =
            !heading(column).contains(|c: char| c.is_ascii_digit()) && !cells::is_about_choices(heading(column));
        let word = NAME_WORDS.iter().position(|word| is_plain && cells::mentions(heading(column), &[word]));
        let is_numeric_option = column > free[0]
            && !cells::mentions(heading(column), &["id", "code", "number"])
            && is_mostly(table, column, cells::rank);
        (2 * distinct <= table.rows.len(), is_numeric_option, word.unwrap_or(NAME_WORDS.len()))
    };
    free.iter().copied().filter(is_candidate).min_by_key(likelihood)
}

/// The columns that hold preferences in a known layout, best choice first.
pub fn columns_for(table: &Table, layout: Layout, free: &[usize]) -> Vec<usize> {
    let heading = |column: usize| table.headings[column].as_str();
    let sorted_by = |place: &dyn Fn(&str) -> Option<f64>| {
        let mut columns: Vec<(f64, usize)> =
            free.iter().filter_map(|&column| Some((place(heading(column))?, column))).collect();
        columns.sort_by(|a, b| a.0.total_cmp(&b.0));
        columns.into_iter().map(|entry| entry.1).collect::<Vec<usize>>()
    };
    let relevant = free
        .iter()
        .copied()
        .filter(|&column| !cells::mentions(heading(column), TIME_WORDS) || heading(column).ends_with(']'));
    match layout {
        Layout::Choices => [sorted_by(&cells::ordinal), sorted_by(&cells::number), relevant.collect()]
            .into_iter()
            .find(|found| !found.is_empty())
            .unwrap_or_default(),
        Layout::List => {
            let lists = |&column: &usize| {
                (
                    cells::is_about_choices(heading(column)),
                    table.filled(column).filter(|cell| cell.contains(SEPARATORS)).count(),
                )
            };
            relevant.max_by_key(lists).into_iter().collect()
        }
        Layout::Ranks | Layout::Scores => {
            let is_aside = |heading: &str| {
                matches!(&cells::words(heading)[..], [word] if ASIDE_WORDS.contains(&word.as_str()))
                    || cells::mentions(heading, &["id", "unnamed"])
            };
            let numeric: Vec<usize> = relevant
                .filter(|&column| is_mostly(table, column, cells::rank) && !is_aside(heading(column)))
                .collect();
            let in_grid: Vec<usize> =
                numeric.iter().copied().filter(|&column| heading(column).ends_with(']')).collect();
            let could_be_rank = |&column: &usize| {
                table
                    .filled(column)
                    .filter_map(cells::rank)
                    .reduce(f64::min)
                    .is_none_or(|least| least <= numeric.len() as f64)
            };
            if in_grid.is_empty() {
                numeric.iter().copied().filter(|column| layout == Layout::Scores || could_be_rank(column)).collect()
            } else {
                in_grid
            }
        }
        _ => Vec::new(),
    }
}

/// The layout of the free columns, and those of them that hold preferences.
pub fn layout(table: &Table, free: &[usize], has_capacity: bool) -> Result<(Layout, Vec<usize>), String> {
    let heading = |column: usize| table.headings[column].as_str();
    let found = |layout| Ok((layout, columns_for(table, layout, free)));
    let ambiguous =
        |reading: &str, flags: &str| Err(format!("its numbers could be {reading}; say which with --layout {flags}"));
    let is_textual = |columns: &[usize]| {
        columns.iter().any(|&column| {
            !is_mostly(table, column, cells::rank) || table.filled(column).any(|cell| cells::number(cell).is_none())
        })
    };
    let (choices, options) = (columns_for(table, Layout::Choices, free), columns_for(table, Layout::Ranks, free));
    let has_headings = table.headings.iter().any(|heading| !heading.is_empty());
    let is_counted = !choices.is_empty()
        && choices.iter().zip(0..).all(|(&column, place)| {
            cells::number(heading(column))
                .zip(cells::number(heading(choices[0])))
                .is_some_and(|(number, first)| first <= 1.0 && number == first + f64::from(place))
        });
    let is_grid = options.iter().any(|&column| heading(column).ends_with(']'));
    let has_lists = columns_for(table, Layout::List, free).iter().any(|&column| {
        let is_list = |cell: &&str| cell.contains(SEPARATORS) && cells::number(cell).is_none();
        cells::is_about_choices(heading(column))
            && cells::ordinal(heading(column)).is_none()
            && table.filled(column).any(|cell| is_list(&cell) || cell.contains(' '))
            || free.len() == 1 && 2 * table.filled(column).filter(is_list).count() > table.rows.len()
    });
    let is_ordinal = !is_grid && choices.first().is_some_and(|&column| cells::ordinal(heading(column)).is_some());
    if is_ordinal
        || is_counted && choices.iter().any(|&column| !is_mostly(table, column, cells::number))
        || !has_headings && !has_lists && is_textual(&choices)
    {
        return found(Layout::Choices);
    }
    if has_lists && !is_grid {
        return found(Layout::List);
    }
    let scores = columns_for(table, Layout::Scores, free);
    if has_capacity && options.len() < 2 {
        return found(Layout::Capacities);
    }
    if scores.is_empty() || !has_headings {
        return Err(format!(
            "cannot tell which columns hold preferences among {}; name the layout with --layout",
            listed(&table.headings)
        ));
    }

    let numbers = |row: &Row, columns: &[usize]| {
        columns.iter().filter_map(|&column| cells::rank(row.cell(column))).collect::<Vec<f64>>()
    };
    let all = || table.rows.iter().flat_map(|row| numbers(row, &scores));
    let is_ranking = |row: &&Row| {
        let ranks: Vec<f64> = numbers(row, &options);
        ranks.iter().all(|&rank| rank.fract() == 0.0 && (1.0..=options.len() as f64).contains(&rank))
            && (ranks.contains(&1.0) || are_distinct(&ranks))
    };
    let rankings = if options.is_empty() { 0 } else { table.rows.iter().filter(is_ranking).count() };
    let are_rankings = 5 * rankings >= 4 * table.rows.len();
    let has_no_repeats = table.rows.iter().all(|row| are_distinct(&numbers(row, &choices)));
    let file = table.label.rsplit(['/', '\\']).next().unwrap_or_default();
    match () {
        () if cells::mentions(file, &["score", "rating", "utilit"])
            || !are_rankings && all().any(|number| number.fract() != 0.0) =>
        {
            found(Layout::Scores)
        }
        () if is_counted && heading(choices[0]) == "0" && has_no_repeats => found(Layout::Choices),
        () if is_counted && has_no_repeats => {
            ambiguous("the ids of choices, ranks or scores", "choices, ranks or scores")
        }
        () if are_rankings || is_textual(&options) => found(Layout::Ranks),
        () if 2 * rankings <= table.rows.len() && all().any(|number| number == 0.0 || number > scores.len() as f64) => {
            found(Layout::Scores)
        }
        () => ambiguous("ranks, where lower is better, or scores, where higher is", "ranks or scores"),
    }
}
