//! A table with a column for each option: which columns those are, whether they hold ranks or
//! scores, and which way the table lies.

use rustc_hash::FxHashSet;

use super::choices;
use super::frame::HeadedGrid;
use super::numbers::{Order, order_of};
use crate::market::Name;
use crate::order::Sorting;
use crate::scenario::import::cells::{self, rank_pair};
use crate::scenario::import::grid::GridRow;
use crate::scenario::import::headings::{self, DOCTOR_WORDS, question_and_option};
use crate::scenario::import::request::{Flag, Layout, Transpose};
use crate::scenario::import::sheet::{Matrix, Sheet};
use crate::scenario::import::stop::Stop;

/// How many rows, or columns, the kind of number is judged from.
const SAMPLE: usize = 200;

/// The columns of numbers that could be options. Ranks cannot all be larger than the number of options.
pub fn options(table: &HeadedGrid<'_>, free: &[usize], layout: Layout) -> Result<Vec<usize>, Stop> {
    let is_in_grid = |&column: &usize| question_and_option(table.heading(column)).is_some();
    let is_option = |column: &usize| {
        let heading = table.heading(*column);
        table.is_mostly(*column, cells::rank)
            && !headings::is_aside(heading)
            && (!headings::is_about_time(heading) || is_in_grid(column))
    };
    let mut numeric: Vec<usize> = free.iter().copied().filter(is_option).collect();
    let in_grid: Vec<usize> = numeric.iter().copied().filter(is_in_grid).collect();
    let question = |column: usize| question_and_option(table.heading(column)).map(|parts| cells::key(parts.0));
    let mut questions = choices::grouped(&in_grid, question);
    if questions.len() > 1 && questions.len() < in_grid.len() {
        let answers = questions.iter().map(|columns| vec![choices::flag(table, columns)]);
        return Err(Stop::ask("its columns answer more than one question", answers));
    }
    if questions.pop().is_some() {
        return Ok(in_grid);
    }
    let count = numeric.len() as f64;
    let least = |column: usize| table.filled(column).filter_map(cells::rank).reduce(f64::min);
    numeric.retain(|&column| layout != Layout::Ranks || least(column).is_none_or(|least| least <= count));
    Ok(numeric)
}

fn option(table: &HeadedGrid<'_>, column: usize) -> Name {
    let heading = table.heading(column);
    cells::tidy(question_and_option(heading).map_or(heading, |parts| parts.1)).into()
}

fn is_seats(name: &str) -> bool {
    headings::is_about_capacity(name)
        && cells::words(name).len() <= 2
        && !name.eq_ignore_ascii_case("max")
        && (!name.starts_with("Max ") || headings::leaning(name) < 0 || headings::is_about_capacity(&name[4..]))
}

/// The numbers of a matrix, without any row of capacities.
struct Numbers<'t> {
    table: &'t HeadedGrid<'t>,
    rows: Vec<GridRow>,
}

impl Numbers<'_> {
    fn of(&self, cells: impl Iterator<Item = (GridRow, usize)>) -> Vec<f64> {
        cells.filter_map(|(row, column)| cells::rank(self.table.cell(row, column))).collect()
    }

    fn along_rows(&self, columns: &[usize]) -> Vec<Vec<f64>> {
        self.rows.iter().take(SAMPLE).map(|&row| self.of(columns.iter().map(|&column| (row, column)))).collect()
    }

    fn down_columns(&self, columns: &[usize]) -> Vec<Vec<f64>> {
        columns.iter().take(SAMPLE).map(|&column| self.of(self.rows.iter().map(|&row| (row, column)))).collect()
    }
}

/// The best order that four in five of the lists have.
fn usual_order(lists: &[Vec<f64>], options: usize) -> Order {
    let mut orders: Vec<Order> =
        lists.iter().filter(|list| !list.is_empty()).map(|list| order_of(list, options)).collect();
    orders.order();
    orders.get((4 * orders.len()).div_ceil(5).saturating_sub(1)).copied().unwrap_or(Order::None)
}

/// What is known of a matrix before its numbers are looked at.
pub struct Known<'a> {
    /// The column of names.
    pub names: usize,
    /// The columns, if a flag gave them.
    pub columns: &'a [usize],
    /// Whether nothing but the table itself can say which way it lies.
    pub may_turn: bool,
}

/// Ranks or scores, and the options, if the table is a matrix.
pub fn find(table: &HeadedGrid<'_>, free: &[usize], known: &Known<'_>) -> Result<Option<(Layout, Vec<usize>)>, Stop> {
    let columns =
        |layout| if known.columns.is_empty() { options(table, free, layout) } else { Ok(known.columns.to_vec()) };
    let (ranked, scored) = (columns(Layout::Ranks)?, columns(Layout::Scores)?);
    if scored.iter().all(|&column| table.filled(column).next().is_none()) {
        return Ok(None);
    }
    let rows = table.rows.iter().copied().filter(|&row| !is_seats(table.cell(row, known.names))).collect();
    let numbers = Numbers { table, rows };
    let (rows, columns) = (numbers.along_rows(&scored), numbers.down_columns(&scored));
    let (along, down) =
        (usual_order(&numbers.along_rows(&ranked), ranked.len()), usual_order(&columns, numbers.rows.len()));
    // Leaving out a column or two of large numbers may leave ranks. Leaving out most of them proves nothing.
    let [kept, all] = [&ranked, &scored]
        .map(|columns| columns.iter().filter(|&&column| table.filled(column).next().is_some()).count());
    let along = if kept < all && (kept < 2 || 2 * kept < all) { Order::None } else { along };
    let layout = |layout| Flag::Layout(table.part, layout);
    let turn = |transpose| Flag::Transpose(table.part, transpose);
    let ask = |cause: &str, layouts: &[Layout]| {
        Err(Stop::ask(format!("its numbers could be {cause}"), layouts.iter().map(|&each| vec![layout(each)])))
    };

    let file = table.label.rsplit(['/', '\\']).next().unwrap_or_default();
    let question = question_and_option(table.heading(scored[0])).map_or("", |parts| parts.0);
    let says_scores =
        headings::is_about_scores(file) || headings::is_about_scores(question) || cells::mentions(question, &["rate"]);
    let has_fractions = rows.iter().flatten().any(|number| number.fract() != 0.0);
    let is_worded = scored.iter().any(|&column| table.filled(column).any(|cell| cells::number(cell).is_none()));
    let counted = choices::counted(table, free);
    let could_be_ids = !counted.is_empty()
        && !is_worded
        && numbers.along_rows(&counted).iter().all(|row| super::numbers::are_distinct(row));
    let rank_pairs = |&row: &GridRow| scored.iter().filter_map(|&column| rank_pair(table.cell(row, column))).collect();
    let pairs: Vec<Vec<[f64; 2]>> = numbers.rows.iter().take(SAMPLE).map(rank_pairs).collect();
    let is_ranking = |pairs: &&Vec<[f64; 2]>| {
        pairs.len() > 1
            && pairs.iter().all(|pair| pair[1] <= numbers.rows.len() as f64)
            && order_of(&Vec::from_iter(pairs.iter().map(|pair| pair[0])), scored.len()) == Order::Strict
            && pairs.len() == scored.len()
    };
    if has_fractions && 2 * pairs.iter().filter(is_ranking).count() >= pairs.len() && !says_scores {
        let cause = "its cells could be scores, or pairs of ranks with a slip among them";
        return Err(Stop::offer(cause, [vec![layout(Layout::Scores)]]));
    }
    let found = match along {
        _ if says_scores || has_fractions && along > Order::Tied => Layout::Scores,
        _ if could_be_ids && table.heading(counted[0]) == "0" => return Ok(Some((Layout::Choices, counted))),
        _ if could_be_ids => {
            return ask("the ids of choices, ranks or scores", &[Layout::Choices, Layout::Ranks, Layout::Scores]);
        }
        _ if is_worded
            && scored.iter().any(|&column| table.filled(column).any(|cell| cells::ordinal(cell).is_some())) =>
        {
            Layout::Ranks
        }
        Order::Strict | Order::Partial | Order::Tied
            if table.skipped.iter().map(String::as_str).chain([question]).any(headings::hints_that_more_is_better) =>
        {
            return ask("ranks, though its words suggest scores", &[Layout::Ranks, Layout::Scores]);
        }
        Order::Strict | Order::Partial => Layout::Ranks,
        _ if known.may_turn && down == Order::Strict && numbers.rows.len() > 1 => {
            let turned = vec![layout(Layout::Ranks), turn(Transpose::Yes)];
            let answers = [turned].into_iter().chain((along == Order::Tied).then(|| vec![turn(Transpose::No)]));
            return Err(Stop::ask("its ranks could run down the columns or along the rows", answers));
        }
        Order::Tied => Layout::Ranks,
        _ if is_worded => Layout::Ranks,
        Order::None if rows.iter().flatten().any(|&number| number == 0.0 || number > scored.len() as f64) => {
            Layout::Scores
        }
        _ => return ask("ranks, where lower is better, or scores, where higher is", &[Layout::Ranks, Layout::Scores]),
    };
    let used = if found == Layout::Scores { scored } else { ranked };
    if known.columns.is_empty() {
        check_options(table, &used, &numbers.down_columns(&used))?;
        // A column of classes or years would give every row a tie.
        let has_tie = |row: &Vec<f64>| !super::numbers::are_distinct(row);
        if found == Layout::Ranks && used.len() > 2 && rows.len() > 1 && numbers.along_rows(&used).iter().all(has_tie) {
            let is_strict = |rest: &&[usize]| usual_order(&numbers.along_rows(rest), rest.len()) == Order::Strict;
            if let Some(rest) = [&used[1..], &used[..used.len() - 1]].into_iter().find(is_strict) {
                let answers = [rest, &used].map(|columns| vec![layout(Layout::Ranks), choices::flag(table, columns)]);
                return Err(Stop::ask(
                    "one column of numbers may not be an option, since the others are rankings without it",
                    answers,
                ));
            }
        }
    }
    Ok(Some((found, used)))
}

/// Refuses columns of numbers that are answers to different questions, and no matrix.
fn check_options(table: &HeadedGrid<'_>, used: &[usize], columns: &[Vec<f64>]) -> Result<(), Stop> {
    if 2 * used.iter().filter(|&&column| table.is_elsewhere(&option(table, column))).count() > used.len() {
        return Ok(());
    }
    let unsound = |why: String| {
        Err(Stop::Unsound(format!("its columns of numbers do not look like options to choose among: {why}")))
    };
    let is_question = |&&column: &&usize| {
        let heading = table.heading(column);
        let is_numbered = matches!(&cells::words(heading)[..], [q, number, ..] if ["q", "question"].contains(&q.as_str()) && cells::number(number).is_some());
        let is_measure = cells::words(heading)
            .iter()
            .any(|word| headings::is_aside(word) && !["group", "class", "level"].contains(&word.as_str()));
        let is_kind_of_number = cells::words(heading).len() == 1
            && (cells::is_about_choices(heading) || headings::is_about_scores(heading));
        question_and_option(heading).is_none()
            && (is_numbered
                || is_measure && used.len() < 8 && !heading.contains(char::is_numeric)
                || is_kind_of_number
                || heading.ends_with('?'))
    };
    if let Some(&column) = used.iter().find(is_question) {
        return unsound(format!("{} heads a question or a measure", table.describe(column)));
    }
    if let [only] = used {
        return unsound(format!("{} is the only one", table.describe(*only)));
    }
    // Scores share one scale, where heights and incomes do not.
    let ranges = used.iter().zip(columns).filter_map(|(&column, numbers)| {
        let positive = || numbers.iter().copied().filter(|&number| number > 0.0);
        Some((column, positive().reduce(f64::min)?, positive().reduce(f64::max)?)).filter(|_| positive().count() > 1)
    });
    let ranges: Vec<(usize, f64, f64)> = ranges.collect();
    let (highest, lowest) =
        (ranges.iter().max_by(|a, b| a.1.total_cmp(&b.1)), ranges.iter().min_by(|a, b| a.2.total_cmp(&b.2)));
    match highest
        .zip(lowest)
        .filter(|(high, low)| high.1 > 10.0 * low.2 && used.len() < 12 && high.1 > used.len() as f64)
    {
        Some((high, low)) => {
            unsound(format!("{} and {} are on different scales", table.describe(high.0), table.describe(low.0)))
        }
        None => Ok(()),
    }
}

/// Asks which way a lone matrix of scores lies, if there is a sign that its people are its columns.
pub fn check_orientation(table: &HeadedGrid<'_>, names: usize, used: &[usize]) -> Result<(), Stop> {
    let corner = table.heading(names);
    let leaning = |labels: &mut dyn Iterator<Item = &str>| {
        let leanings: Vec<i32> = labels.take(SAMPLE).map(headings::leaning).collect();
        2 * leanings.iter().sum::<i32>() / leanings.len().max(1) as i32
    };
    let lean = leaning(&mut table.filled(names)) - leaning(&mut used.iter().map(|&column| table.heading(column)));
    let is_of_people = cells::mentions(corner, DOCTOR_WORDS)
        || cells::mentions(corner, &["name", "email", "id", "person", "agent"]) && headings::leaning(corner) == 0;
    let numbers = Numbers { table, rows: table.rows.clone() };
    // People are often given the same number of points to share out.
    let are_level = |lists: Vec<Vec<f64>>| {
        let sums: Vec<f64> = lists.iter().map(|list| list.iter().sum()).collect();
        sums.len() > 1 && sums.iter().all(|sum| (sum - sums[0]).abs() < 1e-6)
    };
    let (by_row, by_column) = (are_level(numbers.along_rows(used)), are_level(numbers.down_columns(used)));
    let is_in_doubt = match () {
        () if lean != 0 => lean > 0,
        () if is_of_people || question_and_option(table.heading(used[0])).is_some() => false,
        () => by_column && !by_row || used.len() > table.rows.len() || headings::leaning(corner) > 0,
    };
    let answers = [Transpose::Yes, Transpose::No].map(|transpose| vec![Flag::Transpose(table.part, transpose)]);
    if is_in_doubt {
        Err(Stop::offer("the scores could be given by the columns or by the rows", answers))
    } else {
        Ok(())
    }
}

/// Fills in the sheet, and returns the options' capacities if a row gives them.
pub fn fill(
    sheet: &mut Sheet,
    table: &HeadedGrid<'_>,
    rows: &[GridRow],
    used: &[usize],
    names: usize,
) -> Result<Option<Sheet>, String> {
    let mut seen = FxHashSet::default();
    for &column in used {
        let option = option(table, column);
        if option.is_empty() || !seen.insert(cells::key(&option)) {
            return Err(format!(
                "each option needs a heading of its own, but that of column {} is blank or repeated",
                column + 1
            ));
        }
        sheet.mentions.place(&option);
    }
    let (mut values, mut seats) = (Vec::with_capacity(rows.len() * used.len()), None);
    for (name, &row) in std::mem::take(&mut sheet.names).into_iter().zip(rows) {
        if is_seats(&name) && seats.is_none() && sheet.capacities.is_empty() {
            let capacities = used
                .iter()
                .map(|&column| table.value(row, column, cells::capacity, "a capacity"))
                .collect::<Result<_, _>>()?;
            seats = Some(Sheet {
                label: sheet.label.clone(),
                names: sheet.mentions.names.clone(),
                capacities,
                ..Sheet::default()
            });
            continue;
        }
        sheet.names.push(name);
        for &column in used {
            let value =
                table.value(row, column, if sheet.is_scored { cells::number } else { cells::rank }, "a number")?;
            values.push(match value {
                Some(value) if value < 0.0 => {
                    return Err(format!(
                        "{}: \"{}\" is negative; use 0 or a blank for unacceptable",
                        table.place(row),
                        table.cell(row, column)
                    ));
                }
                Some(value) if value > 0.0 => {
                    if sheet.is_scored {
                        value
                    } else {
                        -value
                    }
                }
                _ => f64::NAN,
            });
        }
    }
    sheet.matrix = Some(Matrix { corner: cells::key(table.heading(names)), values });
    sheet.rank_rows();
    Ok(seats)
}
