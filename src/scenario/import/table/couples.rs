//! Couples in a table of choices: a column that gives each doctor's partner, and their paired places.

use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::HeadedGrid;
use super::names::Naming;
use crate::market::{Bond, Name};
use crate::scenario::import::cells;
use crate::scenario::import::grid::GridRow;
use crate::scenario::import::sheet::{JointList, Sheet};
use crate::scenario::import::stop::{Stop, beyond_the_model};

const COUPLE_WORDS: [&str; 4] = ["couple", "spouse", "sibling", "twin"];
const NO_PLACE: [&str; 6] = ["no match", "unmatched", "not matched", "no place", "nowhere", "999999999"];

type Places = [Option<Name>; 2];

fn is_yes(cell: &str) -> bool {
    let key = cells::key(cell);
    !cells::is_nothing(cell)
        && !["no", "n", "false", "0", "single"].contains(&key.as_str())
        && !["no ", "not "].iter().any(|denial| key.starts_with(denial))
}

fn is_headed(table: &HeadedGrid<'_>, column: usize) -> bool {
    let heading = table.heading(column);
    cells::mentions(heading, &COUPLE_WORDS) || cells::mentions(heading, &["partner"])
}

/// The columns that pair the table's people off, or whose headings say so.
pub fn columns(table: &HeadedGrid<'_>, namings: &[Naming], free: &[usize]) -> Vec<usize> {
    let joins = |&column: &usize| {
        let namings = || namings.iter().filter(|naming| !naming.0.contains(&column)).take(3);
        let partners = |naming: &Naming| -> FxHashMap<String, String> {
            let rows = table.rows.iter().filter(|&&row| !cells::is_nothing(table.cell(row, column)));
            rows.map(|&row| (cells::key(&naming.of(table, row)), cells::key(table.cell(row, column)))).collect()
        };
        let pairs_off = |naming: &Naming| {
            let partners = partners(naming);
            !partners.is_empty()
                && partners.iter().all(|(name, partner)| name != partner && partners.get(partner) == Some(name))
        };
        let names_a_row = |naming: &Naming| {
            let everyone = cells::keys(table.rows.iter().map(|&row| naming.of(table, row)));
            partners(naming).values().any(|partner| everyone.contains(partner))
        };
        let is_named = cells::mentions(table.heading(column), &COUPLE_WORDS) && table.filled(column).any(is_yes);
        let is_a_choice =
            cells::ordinal(table.heading(column)).is_some() || cells::is_about_choices(table.heading(column));
        match is_headed(table, column) {
            _ if is_a_choice => false,
            true => is_named || namings().any(names_a_row),
            // Two small numbers pair off by chance.
            false => !table.is_numeric(column) && namings().any(pairs_off),
        }
    };
    free.iter().copied().filter(joins).collect()
}

/// The column of partners, if its heading says so and the table has others that may hold choices.
pub fn headed(table: &HeadedGrid<'_>, namings: &[Naming], free: &[usize]) -> Option<usize> {
    let found =
        columns(table, namings, &Vec::from_iter(free.iter().copied().filter(|&column| is_headed(table, column))));
    let names_most = |&column: &usize| cells::keys(table.filled(column)).len();
    found.into_iter().max_by_key(names_most).filter(|_| free.len() > 1)
}

pub fn refusal(table: &HeadedGrid<'_>, column: usize) -> Stop {
    beyond_the_model(&format!("{} joins people in couples", table.describe(column)), Bond::Households).into()
}

fn halves(cell: &str) -> Option<[&str; 2]> {
    let inner = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(cell);
    let (own, other) = ['+', '&', '|', ';', ',', '/'].into_iter().find_map(|sign| inner.split_once(sign))?;
    Some([own.trim(), other.trim()])
}

/// Whether the cell is no name of another table, but two of them.
pub fn names_two(table: &HeadedGrid<'_>, cell: &str) -> bool {
    !table.is_alone()
        && halves(cell).is_some_and(|both| both.iter().all(|name| table.is_elsewhere(name)))
        && !table.is_elsewhere(cell)
}

/// Refuses a table of choices that has signs of couples, and no column that pairs its rows.
pub fn check_none(table: &HeadedGrid<'_>, free: &[usize], used: &[usize]) -> Result<(), String> {
    let says_partner = |&&column: &&usize| {
        let words = cells::words(table.heading(column));
        is_headed(table, column)
            && words.iter().all(|word| ["partner", "s", "name", "id", "of"].contains(&word.as_str()))
    };
    let cells = |columns: Vec<usize>| {
        table.rows.iter().flat_map(move |&row| Vec::from_iter(columns.iter().map(|&column| (row, column))))
    };
    let evidence = |(row, column), cause: &str| {
        let evidence =
            format!("{}: \"{}\" under {} {cause}", table.place(row), table.cell(row, column), table.describe(column));
        Err(beyond_the_model(&evidence, Bond::Households))
    };
    if let Some(at) = cells(free.iter().filter(says_partner).copied().collect())
        .find(|&(row, column)| is_yes(table.cell(row, column)))
    {
        return evidence(at, "names no row of this table")
            .map_err(|cause| cause + ", or leave that column out with --ignore-column");
    }
    let joint = cells(used.to_vec()).find(|&(row, column)| names_two(table, table.cell(row, column)));
    joint.map_or(Ok(()), |at| evidence(at, "is two places"))
}

/// Each couple's two rows. The column names a partner, or gives both a label of their own.
fn pairs(
    table: &HeadedGrid<'_>,
    rows: &[GridRow],
    used: &[usize],
    namings: &[Naming],
    column: usize,
) -> Result<Vec<[usize; 2]>, String> {
    let marked: Vec<(usize, String)> = (0..rows.len())
        .filter(|&at| is_yes(table.cell(rows[at], column)))
        .map(|at| (at, cells::key(table.cell(rows[at], column))))
        .collect();
    let fault = |at: usize, cause: &str| {
        format!(
            "{}: \"{}\" under {} {cause}",
            table.place(rows[at]),
            table.cell(rows[at], column),
            table.describe(column)
        )
    };
    let mut labels = FxHashMap::<&str, Vec<usize>>::default();
    marked.iter().for_each(|(at, label)| labels.entry(label).or_default().push(*at));
    let places = |naming: &Naming| -> FxHashMap<String, usize> {
        rows.iter().enumerate().map(|(at, &row)| (cells::key(&naming.of(table, row)), at)).collect()
    };
    let known = |places: &FxHashMap<String, usize>| marked.iter().filter(|mark| places.contains_key(&mark.1)).count();
    let names = namings
        .iter()
        .take(4)
        .rev()
        .filter(|naming| !naming.0.contains(&column))
        .map(places)
        .max_by_key(known)
        .unwrap_or_default();
    let are_labels = labels.values().all(|rows| rows.len() == 2) || known(&names) == 0;
    let (mut partners, options) =
        (vec![None; rows.len()], cells::keys(used.iter().flat_map(|&column| table.filled(column))));
    for (at, label) in &marked {
        let other = match labels[label.as_str()][..] {
            _ if are_labels && options.contains(label) && !table.is_numeric(column) => {
                return Err(fault(*at, "is a place and not a partner; --ignore-column leaves that column out"));
            }
            [first, second] if are_labels => first + second - at,
            _ if are_labels => return Err(fault(*at, "is neither a partner's name nor a label that two rows share")),
            _ => *names
                .get(label)
                .filter(|&other| other != at)
                .ok_or_else(|| fault(*at, "is nobody else in this table"))?,
        };
        if [(*at, other), (other, *at)].into_iter().any(|(own, other)| *partners[own].get_or_insert(other) != other) {
            return Err(fault(*at, "would put one person in two couples"));
        }
    }
    Ok(partners
        .iter()
        .enumerate()
        .filter_map(|(at, &other)| other.filter(|&other| at < other).map(|other| [at, other]))
        .collect())
}

fn place(cell: &str) -> Option<Name> {
    (!cells::is_nothing(cell) && !NO_PLACE.contains(&cells::key(cell).as_str())).then(|| cells::tidy(cell).into())
}

/// Two rows' choices: the k-th of each, or else cells such as `north+south`, with the row's own place first.
fn options(
    table: &HeadedGrid<'_>,
    rows: [GridRow; 2],
    used: &[usize],
    singles: &FxHashSet<String>,
) -> Result<Vec<Places>, String> {
    let split = |cell: &str| {
        let is_one_name = cells::is_nothing(cell) || table.is_elsewhere(cell) || singles.contains(&cells::key(cell));
        halves(cell).filter(|_| !is_one_name).map(|both| both.map(place))
    };
    let choices = |row: GridRow| used.iter().map(move |&column| table.cell(row, column));
    let mut options = if rows.into_iter().flat_map(choices).any(|cell| split(cell).is_some()) {
        let joint = |row: GridRow| -> Result<Vec<Places>, String> {
            let fault = |cell: &str| format!("{}: \"{cell}\" is one place, among choices for two", table.place(row));
            choices(row)
                .filter(|cell| !cells::is_nothing(cell))
                .map(|cell| split(cell).ok_or_else(|| fault(cell)))
                .collect()
        };
        let (first, second) = (joint(rows[0])?, joint(rows[1])?);
        let turned: Vec<Places> = second.iter().cloned().map(|[own, other]| [other, own]).collect();
        if !(first.is_empty() || second.is_empty() || first == turned || first == second) {
            return Err(format!(
                "{} and {} give a couple two different lists",
                table.place(rows[0]),
                table.place(rows[1])
            ));
        }
        if first.is_empty() { turned } else { first }
    } else {
        if let [false, true] | [true, false] = rows.map(|row| choices(row).all(str::is_empty)) {
            let [first, second] = rows.map(|row| table.place(row));
            return Err(format!(
                "{first} and {second} are a couple, but only one has choices; write \"none\" for no place"
            ));
        }
        choices(rows[0]).zip(choices(rows[1])).map(|(first, second)| [place(first), place(second)]).collect()
    };
    options.retain(|option| *option != [None, None]);
    Ok(options)
}

/// Fills in the lists of a table that has a column for each choice, and one for partners.
pub fn fill(
    sheet: &mut Sheet,
    table: &HeadedGrid<'_>,
    rows: &[GridRow],
    used: &[usize],
    namings: &[Naming],
    column: usize,
) -> Result<(), String> {
    let (pairs, mut lists) = (pairs(table, rows, used, namings, column)?, FxHashMap::default());
    let members: FxHashSet<usize> = pairs.iter().flatten().copied().collect();
    let choices =
        |at: usize| used.iter().map(move |&column| table.cell(rows[at], column)).filter(|cell| !cell.is_empty());
    let singles = cells::keys((0..rows.len()).filter(|at| !members.contains(at)).flat_map(choices));
    for members in pairs {
        let options = options(table, members.map(|at| rows[at]), used, &singles)?;
        for (slot, member) in members.into_iter().enumerate() {
            let mut seen = FxHashSet::default();
            let places = options.iter().filter_map(|option| option[slot].clone());
            lists.insert(member, Vec::from_iter(places.filter(|place| seen.insert(cells::key(place)))));
        }
        sheet.households.push(JointList { members, options });
    }
    for at in 0..rows.len() {
        match lists.remove(&at) {
            Some(places) => sheet.push_list(places.into_iter().map(|place| [place])),
            None => sheet.push_list(choices(at).map(|cell| [cell])),
        }
    }
    Ok(())
}
