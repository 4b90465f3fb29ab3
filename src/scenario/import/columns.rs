//! Works out what each column of a table holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{Row, Table};
use super::{Layout, Notes, Ranking, Repeated, Request, Sheet, cells};
use crate::text::{self, listed};

pub const CAPACITY_WORDS: &[&str] =
    &["capacit", "quota", "seats", "places", "slots", "spots", "positions", "vacanc", "cap", "max"];
/// The likeliest first.
pub const NAME_WORDS: &[&str] = &[
    "name",
    "student",
    "doctor",
    "resident",
    "applicant",
    "agent",
    "id",
    "code",
    "project",
    "hospital",
    "school",
    "email",
];
const TIME_WORDS: &[&str] = &["timestamp", "time", "date", "submitted"];
const ASIDE_WORDS: &[&str] = &["age", "year", "gpa", "grade", "phone", "id", "comment", "notes", "total", "unnamed"];
const SEPARATORS: [char; 4] = ['>', ';', '|', ','];

/// A number for each row and option. Higher is better, and `None` is unacceptable.
pub struct Matrix {
    pub corner: String,
    pub options: Vec<String>,
    pub values: Vec<Vec<Option<f64>>>,
    pub is_scores: bool,
}

impl Matrix {
    pub fn ranking<'a>(entries: impl Iterator<Item = (&'a String, Option<f64>)>) -> Ranking {
        let mut entries: Vec<(&String, f64)> = entries.filter_map(|(name, value)| Some((name, value?))).collect();
        entries.sort_by(|a, b| b.1.total_cmp(&a.1));
        entries.chunk_by(|a, b| a.1 == b.1).map(|tie| tie.iter().map(|entry| entry.0.clone()).collect()).collect()
    }
}

pub fn read(table: &Table, layout: Layout, request: &Request, notes: &mut Notes) -> Result<Sheet, String> {
    let heading = |column: usize| table.headings[column].as_str();
    let is_named = |column: &usize, name: &String| cells::key(heading(*column)) == cells::key(name.trim());
    let mut free: Vec<usize> = (0..table.headings.len())
        .filter(|column| !request.ignore_column.iter().any(|name| is_named(column, name)))
        .collect();
    free.retain(|&column| !heading(column).is_empty() || table.filled(column).next().is_some());
    let capacity = capacity_column(table, layout, &free);
    free.retain(|&column| Some(column) != capacity);
    let asked = free.iter().copied().find(|column| request.name_column.iter().any(|name| is_named(column, name)));
    let name =
        asked.or_else(|| name_column(table, &free)).ok_or("no column holds names; --name-column says which does")?;
    free.retain(|&column| column != name);

    let (layout, used) = match layout {
        Layout::Auto => guess(table, &free, capacity.is_some())?,
        layout => (layout, columns_for(table, layout, &free)),
    };
    if used.is_empty() && (layout != Layout::Capacities || capacity.is_none()) {
        return Err(format!("no column fits that layout; the headings are {}", listed(&table.headings)));
    }
    let label = |column: usize| {
        if heading(column).is_empty() { format!("column {}", column + 1) } else { format!("\"{}\"", heading(column)) }
    };
    let form = match layout {
        Layout::Choices => "a column for each choice",
        Layout::Ranks => "a column for each option, holding its rank (lower is better)",
        Layout::Scores => "a matrix of scores (higher is better, 0 or blank unacceptable)",
        Layout::List => "a list in one cell",
        _ => "capacities",
    };
    notes.add(&table.label, format!("read as {form}, with names from {}", label(name)));
    notes.add_all(
        &table.label,
        "ignored columns",
        &free.iter().filter(|column| !used.contains(column)).map(|&column| label(column)).collect::<Vec<_>>(),
    );
    if table.skipped > 0 {
        notes.add(&table.label, format!("skipped {} of titles or totals", text::counted(table.skipped, "line")));
    }

    let rows = distinct_rows(table, name, request.repeated, notes)?;
    let mut sheet = Sheet { label: table.label.clone(), clues: heading(name).to_owned(), ..Sheet::default() };
    sheet.names = rows.iter().map(|row| row.cell(name).to_owned()).collect();
    if let Some(column) = capacity {
        sheet.capacities =
            rows.iter().map(|row| value(row, column, table, cells::number, "a capacity")).collect::<Result<_, _>>()?;
    }
    match layout {
        Layout::Choices => {
            sheet.rankings =
                rows.iter().map(|row| used.iter().map(|&column| vec![row.cell(column).to_owned()]).collect()).collect()
        }
        Layout::List => {
            let has_separator = table.filled(used[0]).any(|cell| cell.contains(SEPARATORS));
            sheet.rankings = rows
                .iter()
                .map(|row| cells::ranking(row.cell(used[0]), if has_separator { &SEPARATORS } else { &[' '] }))
                .collect();
        }
        Layout::Ranks | Layout::Scores => {
            let matrix = matrix(table, &rows, name, &used, layout == Layout::Scores)?;
            sheet.rankings = matrix
                .values
                .iter()
                .map(|row| Matrix::ranking(matrix.options.iter().zip(row.iter().copied())))
                .collect();
            sheet.matrix = Some(matrix);
        }
        _ => {}
    }
    Ok(sheet)
}

fn value(
    row: &Row,
    column: usize,
    table: &Table,
    read: fn(&str) -> Option<f64>,
    what: &str,
) -> Result<Option<f64>, String> {
    let (cell, heading) = (row.cell(column), &table.headings[column]);
    let refusal = || {
        format!(
            "line {}: \"{cell}\" under \"{heading}\" is not {what}; mend it, or leave the column out with --ignore-column",
            row.line
        )
    };
    (!cells::is_nothing(cell)).then(|| read(cell).ok_or_else(refusal)).transpose()
}

fn matrix(table: &Table, rows: &[&Row], name: usize, used: &[usize], is_scores: bool) -> Result<Matrix, String> {
    // A form's grid question heads each column "Question [Option]".
    let option = |&column: &usize| {
        let heading = &table.headings[column];
        heading
            .strip_suffix(']')
            .and_then(|rest| rest.split_once('['))
            .map_or_else(|| heading.clone(), |(_, option)| cells::tidy(option))
    };
    let options: Vec<String> = used.iter().map(option).collect();
    let mut seen = FxHashSet::default();
    if let Some(bad) = options.iter().find(|option| option.is_empty() || !seen.insert(cells::key(option))) {
        return Err(format!(
            "each option needs a heading of its own, but \"{bad}\" is blank or repeated; --header-line says where the headings are"
        ));
    }
    let entry = |row: &Row, column: usize| {
        let value = value(row, column, table, if is_scores { cells::number } else { cells::rank }, "a number")?;
        if value.is_some_and(|value| value < 0.0) {
            return Err(format!(
                "line {}: \"{}\" is negative; use 0 or a blank for unacceptable",
                row.line,
                row.cell(column)
            ));
        }
        Ok(value.filter(|&value| value > 0.0).map(|value| if is_scores { value } else { -value }))
    };
    let values = rows
        .iter()
        .map(|row| used.iter().map(|&column| entry(row, column)).collect())
        .collect::<Result<_, String>>()?;
    Ok(Matrix { corner: cells::key(&table.headings[name]), options, values, is_scores })
}

/// Whether most of a column's cells can be read this way, so that one bad cell is an error and
/// not a reason to drop the column.
fn is_mostly(table: &Table, column: usize, read: fn(&str) -> Option<f64>) -> bool {
    2 * table.filled(column).filter(|cell| read(cell).is_some()).count() >= table.filled(column).count()
}

fn capacity_column(table: &Table, layout: Layout, free: &[usize]) -> Option<usize> {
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

fn name_column(table: &Table, free: &[usize]) -> Option<usize> {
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
fn columns_for(table: &Table, layout: Layout, free: &[usize]) -> Vec<usize> {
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

fn guess(table: &Table, free: &[usize], has_capacity: bool) -> Result<(Layout, Vec<usize>), String> {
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
        let is_repeated = |(index, rank): (usize, &f64)| ranks[..index].contains(rank);
        ranks.iter().all(|&rank| rank.fract() == 0.0 && (1.0..=options.len() as f64).contains(&rank))
            && (ranks.contains(&1.0) || !ranks.iter().enumerate().any(is_repeated))
    };
    let rankings = if options.is_empty() { 0 } else { table.rows.iter().filter(is_ranking).count() };
    let are_rankings = 5 * rankings >= 4 * table.rows.len();
    let has_no_repeats = table.rows.iter().all(|row| {
        numbers(row, &choices).iter().map(|number| number.to_bits()).collect::<FxHashSet<_>>().len()
            == numbers(row, &choices).len()
    });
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

/// One row for each name. A form that was filled in twice counts by its last row.
fn distinct_rows<'a>(
    table: &'a Table,
    name: usize,
    repeated: Option<Repeated>,
    notes: &mut Notes,
) -> Result<Vec<&'a Row>, String> {
    let is_form = table.headings.iter().any(|heading| cells::mentions(heading, TIME_WORDS));
    let (mut rows, mut places) = (Vec::<&Row>::new(), FxHashMap::default());
    let (mut nameless, mut repeats) = (Vec::new(), Vec::new());
    for row in &table.rows {
        if row.cell(name).is_empty() {
            nameless.push(format!("line {}", row.line));
            continue;
        }
        let place = *places.entry(cells::key(row.cell(name))).or_insert(rows.len());
        let Some(earlier) = rows.get_mut(place) else {
            rows.push(row);
            continue;
        };
        let is_same =
            (0..table.headings.len()).all(|column| cells::key(earlier.cell(column)) == cells::key(row.cell(column)));
        let dropped = match repeated.or(is_form.then_some(Repeated::Last)) {
            _ if is_same => row,
            Some(Repeated::First) => row,
            Some(Repeated::Last) => std::mem::replace(earlier, row),
            None => {
                let cause =
                    format!("lines {} and {} are both for \"{}\", and differ", earlier.line, row.line, row.cell(name));
                return Err(format!(
                    "{cause}; keep one with --repeated first or --repeated last, or choose other names with --name-column"
                ));
            }
        };
        repeats.push(format!("line {} ({})", dropped.line, dropped.cell(name)));
    }
    notes.add_all(&table.label, "dropped rows that name nobody", &nameless);
    notes.add_all(&table.label, "dropped rows whose name has another row", &repeats);
    Ok(rows)
}
