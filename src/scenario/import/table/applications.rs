//! A table with a row for each application: who applies, where, and how high they rank it.
//!
//! The evidence is that no two rows have the same pair, and that each applicant's numbers count up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::HeadedGrid;
use super::names::Naming;
use super::numbers::{Order, order_of};
use super::{capacity, choices};
use crate::order::Sorting;
use crate::scenario::import::request::{Flag, Layout, Whose};
use crate::scenario::import::sheet::{Sheet, Spellings};
use crate::scenario::import::stop::{Stop, are_many};
use crate::scenario::import::{cells, headings};

/// Every three columns are tried, so a wider table needs flags.
const MOST_COLUMNS: usize = 16;

pub struct Plan {
    pub naming: Naming,
    /// The options, then any numbers that the applicants give, then any that the options give.
    pub columns: Vec<usize>,
    pub is_scored: bool,
}

/// A column with each name as a number.
struct Coded {
    column: usize,
    codes: Vec<u32>,
    names: Spellings,
}

impl Coded {
    fn of(table: &HeadedGrid<'_>, naming: &Naming) -> Self {
        let (mut keys, mut names) = (Spellings::default(), Spellings::default());
        let code = |&row| {
            let name = naming.of(table, row);
            let code = keys.place(&cells::key(&name));
            if code as usize == names.names.len() {
                names.place(&name);
            }
            code
        };
        Self { column: naming.0[0], codes: table.rows.iter().map(code).collect(), names }
    }

    fn has_repeats(&self) -> bool {
        self.names.names.len() < self.codes.len()
    }

    /// The numbers of a column, for each name.
    fn numbers(&self, table: &HeadedGrid<'_>, column: usize) -> Vec<Vec<f64>> {
        let mut groups = vec![Vec::new(); self.names.names.len()];
        for (&code, &row) in self.codes.iter().zip(&table.rows) {
            groups[code as usize].extend(cells::rank(table.cell(row, column)));
        }
        groups
    }

    /// How far a column's numbers rank each name's rows, from 1 or from 0.
    fn order(&self, table: &HeadedGrid<'_>, column: usize) -> Order {
        let mut groups = self.numbers(table, column);
        if groups.iter().all(|group| group.contains(&0.0)) {
            groups.iter_mut().flatten().for_each(|number| *number += 1.0);
        }
        let mut orders: Vec<Order> = groups.iter().map(|group| order_of(group, group.len())).collect();
        orders.order();
        orders[(9 * orders.len()).div_ceil(10) - 1]
    }

    fn fixes(&self, table: &HeadedGrid<'_>, column: usize) -> bool {
        self.numbers(table, column).iter().all(|group| group.iter().all(|number| *number == group[0]))
    }
}

fn is_about_ranks(heading: &str) -> bool {
    cells::is_about_choices(heading) || cells::mentions(heading, &["position", "place", "rang"])
}

/// `namings` are the columns that could name people, the likeliest first. `is_named` says that a
/// flag gave the first.
pub fn find(
    table: &HeadedGrid<'_>,
    free: &[usize],
    namings: &[Naming],
    is_named: bool,
    layout: Layout,
) -> Result<Option<Plan>, Stop> {
    let heads_an_option =
        |heading: &str| headings::question_and_option(heading).is_some() || cells::number(heading).is_some();
    let is_grid = free.iter().any(|&column| heads_an_option(table.heading(column)));
    if free.len() > MOST_COLUMNS || (is_grid || !table.has_headings()) && layout == Layout::Auto {
        return Ok(None);
    }
    let columns = || free.iter().copied().filter(|&column| !headings::is_about_time(table.heading(column)));
    let is_measure = |column: usize| {
        let heading = table.heading(column);
        table.is_mostly(column, cells::rank)
            && table.filled(column).next().is_some()
            && !headings::is_about_capacity(heading)
            && !headings::is_aside(heading)
    };
    let says =
        |column: usize| is_about_ranks(table.heading(column)) || headings::is_about_scores(table.heading(column));
    let is_number_only = |column: usize| {
        // `Preferred school` may hold ids, where `school rank` does not.
        let heading = table.heading(column);
        let is_plain = cells::mentions(heading, &["rank", "priority"]) || headings::is_about_scores(heading);
        is_measure(column) && says(column) && (is_plain || headings::leaning(heading) == 0)
    };
    let mut named: Vec<Naming> = namings.to_vec();
    named.extend(
        columns()
            .filter(|column| namings.iter().all(|naming| !naming.0.contains(column)))
            .map(|column| Naming(vec![column])),
    );
    named.retain(|naming| 2 * table.filled(naming.0[0]).count() > table.rows.len());
    let coded: Vec<Coded> = named.iter().map(|naming| Coded::of(table, naming)).collect();

    // A table that begins with a different name on every row has a row for each person.
    let is_roll = |coded: &&Coded| {
        !coded.has_repeats()
            && (!table.is_numeric(coded.column) || cells::mentions(table.heading(coded.column), &["name"]))
            && !cells::mentions(table.heading(coded.column), &["id"])
    };
    let roll = coded.iter().filter(is_roll).map(|coded| coded.column).min().filter(|_| layout == Layout::Auto);
    let mut plans = Vec::new();
    for (at, owners) in
        coded.iter().enumerate().filter(|&(at, owners)| if is_named { at == 0 } else { !is_number_only(owners.column) })
    {
        for options in coded.iter().filter(|options| options.column != owners.column && !is_number_only(options.column))
        {
            let pairs: FxHashSet<(u32, u32)> =
                owners.codes.iter().copied().zip(options.codes.iter().copied()).collect();
            if are_many(table.rows.len() - pairs.len(), table.rows.len())
                || owners.has_repeats() && pairs.len() == owners.names.names.len()
            {
                continue;
            }
            for number in
                columns().filter(|&number| ![owners.column, options.column].contains(&number) && is_measure(number))
            {
                let order = owners.order(table, number);
                let has_shape = owners.has_repeats()
                    && options.has_repeats()
                    && !table.is_numeric(options.column)
                    && pairs.len() == table.rows.len();
                let varies = !owners.fixes(table, number);
                let is_told = layout != Layout::Auto;
                let is_sound = match order {
                    Order::Strict => has_shape || is_told || says(number) && (owners.has_repeats() || free.len() == 3),
                    _ => varies && (says(number) || is_told || has_shape && free.len() == 3),
                };
                let leaning = |column: usize| headings::leaning(table.heading(column));
                let shares_word = cells::words(table.heading(owners.column))
                    .iter()
                    .any(|word| word != "id" && cells::mentions(table.heading(number), &[word]));
                let doubts = (
                    (!says(number), order, table.is_numeric(options.column) && leaning(options.column) == 0),
                    (!options.has_repeats(), leaning(options.column) == 0, owners.column > options.column),
                    (!shares_word, at, usize::MAX - options.names.names.len()),
                );
                let is_sound = is_sound && roll.is_none_or(|roll| owners.column <= roll);
                plans.extend(is_sound.then_some((doubts, at, options, number, order)));
            }
        }
    }
    let Some((_, at, options, number, order)) = plans.into_iter().min_by_key(|plan| plan.0) else { return Ok(None) };
    let (owners, naming, heading) = (&coded[at], named[at].clone(), table.heading(number));
    let mut used = vec![options.column, number];
    let settled = |layout, columns: &[usize]| {
        vec![Flag::Layout(table.part, layout), naming.flag(table), choices::flag(table, columns)]
    };
    let is_scored = match layout {
        Layout::Auto if headings::is_about_scores(heading) => true,
        Layout::Auto if is_about_ranks(heading) || order == Order::Strict => false,
        Layout::Auto => {
            let answers = [Layout::Applications, Layout::ScoredApplications].map(|layout| settled(layout, &used));
            return Err(Stop::offer(format!("{} could hold ranks or scores", table.describe(number)), answers));
        }
        _ => layout == Layout::ScoredApplications,
    };
    let others =
        || columns().filter(|column| ![owners.column, options.column, number].contains(column) && is_measure(*column));
    let is_returned = |&column: &usize| options.has_repeats() && options.order(table, column) == Order::Strict;
    let could_be_returned = |&column: &usize| says(column) && !options.fixes(table, column);
    if let Some(theirs) = others().find(is_returned).filter(|&theirs| says(theirs)) {
        used.push(theirs);
    } else if let Some(theirs) = others().find(could_be_returned) {
        let layout = if is_scored { Layout::ScoredApplications } else { Layout::Applications };
        let answers = [settled(layout, &[options.column, number, theirs]), settled(layout, &used)];
        return Err(Stop::offer(
            format!("{} could be what the other side thinks of each applicant", table.describe(theirs)),
            answers,
        ));
    }
    Ok(Some(Plan { naming, columns: used, is_scored }))
}

/// Two columns of names and no numbers. The order of the rows may or may not be that of the lists.
pub fn in_row_order(table: &HeadedGrid<'_>, free: &[usize]) -> Option<Stop> {
    let &[first, second] = free else { return None };
    let [owners, options] = [first, second].map(|column| Coded::of(table, &Naming(vec![column])));
    let flags = vec![
        Flag::Layout(table.part, Layout::Applications),
        Naming(vec![first]).flag(table),
        choices::flag(table, &[second]),
    ];
    (owners.has_repeats() && options.has_repeats() && !table.is_numeric(second)).then(|| {
        Stop::offer(
            "it has a row for each application but no ranks, so only the order of its rows could give them",
            [flags],
        )
    })
}

/// The applicants' sheet, then any of the options' lists or capacities.
pub fn sheets(
    table: &HeadedGrid<'_>,
    plan: &Plan,
    seats: Option<usize>,
    unused: &[usize],
    blank: &Sheet,
) -> Result<Vec<Sheet>, Stop> {
    let (owners, options) = (Coded::of(table, &plan.naming), Coded::of(table, &Naming(vec![plan.columns[0]])));
    if let Some(&row) = table.rows.iter().find(|&&row| plan.naming.of(table, row).is_empty()) {
        return Err(format!(
            "{}: this application has no name under {}",
            table.place(row),
            plan.naming.describe(table)
        )
        .into());
    }
    let side = |owners: &Coded, options: &Coded, number: Option<usize>, is_scored: bool| {
        let mut lists = vec![Vec::new(); owners.names.names.len()];
        let mut seen = FxHashMap::default();
        for (at, &row) in table.rows.iter().enumerate() {
            let value = match number {
                Some(number) => table.value(row, number, cells::rank, "a number")?,
                None => Some(at as f64),
            };
            let (owner, option) = (owners.codes[at], options.codes[at]);
            match seen.insert((owner, option), (row, value)) {
                Some((earlier, then)) if then != value => {
                    return Err(format!(
                        "{} and {} are for the same pair, and differ",
                        table.place(earlier),
                        table.place(row)
                    ));
                }
                _ => lists[owner as usize].extend(
                    value
                        .filter(|&value| !is_scored || value > 0.0)
                        .map(|value| (option, if is_scored { value } else { -value })),
                ),
            }
        }
        let clues = table.heading(owners.column).to_owned();
        let mut sheet = Sheet {
            clues,
            names: owners.names.names.clone(),
            mentions: options.names.clone(),
            is_scored,
            ..blank.clone()
        };
        lists.into_iter().for_each(|list| sheet.lists.push_valued(list));
        Ok::<_, String>(sheet)
    };
    let mut applicants = side(&owners, &options, plan.columns.get(1).copied(), plan.is_scored)?;
    let leanings = [&owners, &options].map(|side| headings::leaning(table.heading(side.column)));
    if applicants.role == Whose::Auto && leanings[0] > leanings[1] && leanings[1] < 0 {
        applicants.role = Whose::Hospitals;
    }
    let is_of_owners = seats
        .is_some_and(|seats| owners.fixes(table, seats) && (!options.fixes(table, seats) || leanings[0] > leanings[1]));
    let mut listed = match plan.columns.get(2) {
        Some(&theirs) => side(&options, &owners, Some(theirs), headings::is_about_scores(table.heading(theirs)))?,
        None => Sheet {
            clues: table.heading(options.column).to_owned(),
            names: options.names.names.clone(),
            ..blank.clone()
        },
    };
    listed.role = Whose::Auto;
    for (named, sheet, seats) in [
        (&owners, &mut applicants, seats.filter(|_| is_of_owners)),
        (&options, &mut listed, seats.filter(|_| !is_of_owners)),
    ] {
        if let Some(seats) = seats.filter(|&seats| !named.fixes(table, seats)) {
            return Err(format!("{} gives different capacities to one name", table.describe(seats)).into());
        }
        // Each name's first row speaks for it.
        let mut firsts = vec![None; named.names.names.len()];
        named.codes.iter().zip(&table.rows).for_each(|(&code, &row)| _ = firsts[code as usize].get_or_insert(row));
        let fixed: Vec<usize> = unused.iter().copied().filter(|&column| named.fixes(table, column)).collect();
        capacity::fill(sheet, table, &firsts.into_iter().flatten().collect::<Vec<_>>(), seats, &fixed)?;
    }
    let says_more = listed.has_lists() || !listed.capacities.is_empty() || !listed.spare.is_empty() && table.is_alone();
    Ok([applicants].into_iter().chain(says_more.then_some(listed)).collect())
}
