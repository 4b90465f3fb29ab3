//! Finds the columns of a table that has a column for each choice.
//!
//! A heading such as `1st choice` is a hint. The evidence is that columns of choices draw on one
//! set of names, and that no row has a name twice.

use rustc_hash::FxHashSet;

use super::frame::HeadedGrid;
use crate::order::Sorting;
use crate::scenario::import::request::{Flag, Layout};
use crate::scenario::import::stop::{Stop, are_many};
use crate::scenario::import::{cells, headings};

/// Columns are compared in pairs, so no more than these are searched for choices.
const MOST_COLUMNS: usize = 1000;

fn sorted_by(table: &HeadedGrid<'_>, free: &[usize], place: fn(&str) -> Option<f64>) -> Vec<usize> {
    let mut columns: Vec<(f64, usize)> =
        free.iter().filter_map(|&column| Some((place(table.heading(column))?, column))).collect();
    columns.order_by(|a, b| a.0.total_cmp(&b.0));
    columns.into_iter().map(|entry| entry.1).collect()
}

pub fn flag(table: &HeadedGrid<'_>, columns: &[usize]) -> Flag {
    Flag::ChoiceColumns(columns.iter().map(|&column| table.reference(column)).collect())
}

fn values(table: &HeadedGrid<'_>, columns: &[usize]) -> FxHashSet<String> {
    cells::keys(columns.iter().flat_map(|&column| table.filled(column)))
}

/// Whether some name is in two of these cells, or in another table. Free text is in neither.
fn draw_on_a_set(table: &HeadedGrid<'_>, columns: &[usize]) -> bool {
    let filled = || columns.iter().flat_map(|&column| table.filled(column));
    values(table, columns).len() < filled().count() || filled().any(|cell| table.is_elsewhere(cell))
}

/// Whether a column looks like one more choice: it has the others' names, but seldom the same row's.
fn is_kindred(table: &HeadedGrid<'_>, column: usize, choices: &[usize], names: &FxHashSet<String>) -> bool {
    let (filled, known) =
        (table.filled(column).count(), table.filled(column).filter(|cell| names.contains(&cells::key(cell))).count());
    let repeats = table.rows.iter().filter(|&&row| {
        let cell = table.cell(row, column);
        !cells::is_nothing(cell) && choices.iter().any(|&other| table.cell(row, other).eq_ignore_ascii_case(cell))
    });
    2 * known > filled && !are_many(repeats.count(), filled)
}

/// The columns that are headed by a place, such as `2nd choice`, best first.
pub fn by_place(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Vec<usize>, Stop> {
    let placed = sorted_by(table, free, cells::ordinal);
    let questions = questions(table, &placed);
    let mut answered: Vec<&Vec<usize>> = questions.iter().filter(|columns| draw_on_a_set(table, columns)).collect();
    if answered.is_empty() {
        answered = questions.iter().collect();
    }
    let mut choices = match answered[..] {
        [] => return Ok(Vec::new()),
        [only] => only.clone(),
        _ => {
            let answers = answered.iter().map(|columns| vec![flag(table, columns)]);
            return Err(Stop::ask("its choices answer more than one question", answers));
        }
    };
    let last = choices.iter().copied().max().unwrap_or(0);
    // A list may run on past the headings.
    choices.extend((last + 1..table.headings.len()).take_while(|column| {
        table.heading(*column).is_empty() && free.contains(column) && is_like(table, *column, last)
    }));
    let names = values(table, &choices);
    // Roommates' ids are the same names as their choices.
    let is_id = |column: usize| cells::mentions(table.heading(column), &["id", "code", "email"]);
    let is_extra = |column: &usize| {
        !placed.contains(column) && !choices.contains(column) && !table.is_numeric(*column) && !is_id(*column)
    };
    let extra: Vec<usize> =
        free.iter().copied().filter(is_extra).filter(|&column| is_kindred(table, column, &choices, &names)).collect();
    let Some(&first) = extra.first() else { return Ok(choices) };
    let (before, after): (Vec<usize>, Vec<usize>) = extra.iter().partition(|&&column| column < choices[0]);
    let answers = [[before, choices.clone(), after].concat(), choices].map(|columns| vec![flag(table, &columns)]);
    Err(Stop::offer(
        format!("{} holds the same names as the choices, and may be one of them", table.describe(first)),
        answers,
    ))
}

/// Whether a column without a heading is of a piece with the last choice, and not a remark.
fn is_like(table: &HeadedGrid<'_>, column: usize, last: usize) -> bool {
    let choices: Vec<usize> =
        (0..column).filter(|&other| other >= last || cells::ordinal(table.heading(other)).is_some()).collect();
    let names = values(table, &choices);
    table.filled(column).any(|cell| names.contains(&cells::key(cell)) || table.is_elsewhere(cell))
}

/// Splits columns, which are in order of place, into those of each question.
fn questions(table: &HeadedGrid<'_>, placed: &[usize]) -> Vec<Vec<usize>> {
    let place = |column: &usize| cells::ordinal(table.heading(*column));
    let has_repeats = |columns: &[usize]| columns.windows(2).any(|both| place(&both[0]) == place(&both[1]));
    if !has_repeats(placed) {
        // `Choice 1` to `Choice 4` are two questions if they draw on two sets of names.
        let sets = sets(table, placed);
        let are_apart = table.rows.len() > 2
            && sets.len() > 1
            && sets.iter().all(|set| set.len() > 1)
            && placed.starts_with(&sets.concat());
        let whole = (!placed.is_empty()).then(|| placed.to_vec());
        return sets.into_iter().filter(|_| are_apart).chain(whole).collect();
    }
    let worded = grouped(placed, |column| cells::without_place(table.heading(column)));
    let most = placed.chunk_by(|a, b| place(a) == place(b)).map(<[usize]>::len).max().unwrap_or(0);
    if worded.len() == most && !worded.iter().any(|columns| has_repeats(columns)) {
        return worded;
    }
    // Where the wording does not tell, a question ends when a place comes round again.
    let (mut in_file_order, mut questions) = (placed.to_vec(), vec![Vec::new()]);
    in_file_order.sort_unstable();
    for column in in_file_order {
        let is_open = |question: &&mut Vec<usize>| question.iter().all(|other| place(other) != place(&column));
        match questions.iter_mut().rev().find(is_open) {
            Some(question) => question.push(column),
            None => questions.push(vec![column]),
        }
    }
    questions.into_iter().map(|question| sorted_by(table, &question, cells::ordinal)).collect()
}

pub fn grouped<K: PartialEq>(columns: &[usize], key: impl Fn(usize) -> K) -> Vec<Vec<usize>> {
    let mut groups: Vec<(K, Vec<usize>)> = Vec::new();
    for &column in columns {
        let key = key(column);
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(column),
            None => groups.push((key, vec![column])),
        }
    }
    groups.into_iter().map(|group| group.1).collect()
}

/// The columns, grouped so that those which share a name are together.
fn sets(table: &HeadedGrid<'_>, columns: &[usize]) -> Vec<Vec<usize>> {
    let mut sets: Vec<(FxHashSet<String>, Vec<usize>)> = Vec::new();
    for &column in columns.iter().filter(|&&column| table.filled(column).next().is_some()) {
        let (own, mut members) = (values(table, &[column]), Vec::new());
        let mut names = FxHashSet::default();
        for (more, others) in sets.extract_if(.., |set| !set.0.is_disjoint(&own)) {
            if names.is_empty() {
                names = more
            } else {
                names.extend(more)
            }
            members.extend(others);
        }
        names.extend(own);
        members.push(column);
        sets.push((names, members));
    }
    let in_order = |set: Vec<usize>| columns.iter().copied().filter(|column| set.contains(column)).collect();
    sets.into_iter().map(|set| in_order(set.1)).collect()
}

/// The columns headed `1`, `2`, … or `0`, `1`, …, if there are such.
pub fn counted(table: &HeadedGrid<'_>, free: &[usize]) -> Vec<usize> {
    let columns = sorted_by(table, free, cells::number);
    let numbers: Vec<f64> = columns.iter().filter_map(|&column| cells::number(table.heading(column))).collect();
    let is_count =
        numbers.first().is_some_and(|&first| first <= 1.0) && numbers.windows(2).all(|both| both[1] == both[0] + 1.0);
    if is_count { columns } else { Vec::new() }
}

/// The choices of a table that the user has said is one of choices.
pub fn when_told(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Vec<usize>, Stop> {
    let timeless = free.iter().copied().filter(|&column| !headings::is_about_time(table.heading(column)));
    let found = [by_place(table, free)?, sorted_by(table, free, cells::number), timeless.collect()];
    Ok(found.into_iter().find(|found| !found.is_empty()).unwrap_or_default())
}

/// A last heading such as `choices`, with the columns without headings that its lists run on into.
pub fn running_on(table: &HeadedGrid<'_>, free: &[usize]) -> Vec<usize> {
    let last = free.iter().rposition(|&column| !table.heading(column).is_empty());
    let tail = last.map_or(&[][..], |last| &free[last..]);
    let is_list = |&column: &usize| table.filled(column).any(|cell| cell.contains(cells::SEPARATORS));
    if tail.len() > 1 && cells::is_about_choices(table.heading(tail[0])) && !is_list(&tail[0]) {
        tail.to_vec()
    } else {
        Vec::new()
    }
}

/// The columns of each heading that is numbered in turn, as `Club 1`, `Club 2` are.
fn series(table: &HeadedGrid<'_>, free: &[usize]) -> Vec<Vec<usize>> {
    let stem = |column: usize| {
        table
            .heading(column)
            .strip_suffix(|c: char| c.is_ascii_digit())
            .map(|rest| rest.trim_end_matches(char::is_numeric).to_lowercase())
    };
    let numbered: Vec<usize> = free
        .iter()
        .copied()
        .take(MOST_COLUMNS)
        .filter(|&column| stem(column).is_some_and(|stem| stem.trim().len() > 2))
        .collect();
    let number = |column: &usize| cells::words(table.heading(*column)).last().and_then(|word| word.parse::<u32>().ok());
    let mut series = grouped(&numbered, stem);
    series.iter_mut().for_each(|columns| columns.order_by_key(number));
    series.retain(|columns| {
        columns.len() > 1 && columns.iter().zip(1..).all(|(column, place)| number(column) == Some(place))
    });
    series
}

/// Numbered columns that hold choices, and not the ranks of options with numbered names.
pub fn numbered(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Vec<usize>, Stop> {
    let holds_choices = |columns: &Vec<usize>| {
        let names = values(table, columns);
        let is_confirmed = 2 * names.iter().filter(|name| table.is_elsewhere(name)).count() > names.len();
        let are_numbers = columns.iter().all(|&column| table.is_mostly(column, cells::rank));
        let could_be_ranks = names.iter().filter_map(|name| cells::rank(name)).all(|rank| rank <= columns.len() as f64);
        match () {
            () if columns.iter().all(|&column| table.is_elsewhere(table.heading(column)))
                && are_numbers
                && !cells::hints_at_choices(table.heading(columns[0])) =>
            {
                false
            }
            () if cells::hints_at_choices(table.heading(columns[0])) => true,
            () if are_numbers => is_confirmed && !could_be_ranks,
            () => is_confirmed || sets(table, columns).iter().any(|set| set.len() > 1),
        }
    };
    let mut series = series(table, free);
    series.extend(Some(counted(table, free)).filter(|counted| counted.len() > 1));
    series.retain(holds_choices);
    match series.len() {
        0 | 1 => Ok(series.pop().unwrap_or_default()),
        _ => {
            let answers =
                series.iter().map(|columns| vec![Flag::Layout(table.part, Layout::Choices), flag(table, columns)]);
            Err(Stop::ask("its choices answer more than one question", answers))
        }
    }
}

/// Columns whose headings give no place, found by their names alone.
pub fn by_values(table: &HeadedGrid<'_>, free: &[usize]) -> Result<Vec<usize>, Stop> {
    // Under `Interest [North]` are opinions of North, and not names.
    let is_opinion =
        |heading: &str| headings::question_and_option(heading).is_some_and(|parts| cells::rank(parts.1).is_none());
    let is_text = |&column: &usize| !table.is_mostly(column, cells::rank) && !is_opinion(table.heading(column));
    let texts: Vec<usize> = free.iter().copied().filter(is_text).take(MOST_COLUMNS).collect();
    let (hinted, others): (Vec<usize>, Vec<usize>) =
        texts.iter().partition(|&&column| cells::hints_at_choices(table.heading(column)));
    let mut sets = sets(table, &texts);
    sets.retain(|set| set.len() > 1);
    // A few rows may all agree, and then their columns share no name.
    let is_hinted = hinted.len() > 1 && sets.iter().flatten().all(|column| !others.contains(column));
    if is_hinted
        && sets.len() < 2
        && hinted.iter().all(|&column| draw_on_a_set(table, &[column]) || sets.concat().contains(&column))
    {
        return Ok(hinted);
    }
    // A column that shares no name with them could still be a choice that few have made.
    if let [set] = &mut sets[..] {
        let span = set[0]..set[set.len() - 1];
        *set = texts.iter().copied().filter(|column| span.contains(column) || set.contains(column)).collect();
    }
    match &sets[..] {
        [] => Ok(Vec::new()),
        _ => Err(Stop::offer(
            "some columns hold the same names, but their headings do not say that they are choices, or in what order",
            sets.iter().map(|set| vec![Flag::Layout(table.part, Layout::Choices), flag(table, set)]),
        )),
    }
}
