//! Finds the columns that name a table's rows, and keeps one row for each name.

use rustc_hash::FxHashMap;

use super::frame::HeadedGrid;
use crate::market::Name;
use crate::scenario::import::cells;
use crate::scenario::import::grid::GridRow;
use crate::scenario::import::headings::{self, NAME_WORDS};
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{Flag, Repeated};
use crate::scenario::import::stop::{Stop, are_many};

const GIVEN: [&str; 10] = ["first", "given", "fore", "f", "vor", "prénom", "prenom", "nombre", "nome", "voornaam"];
const FAMILY: [&str; 11] =
    ["last", "family", "sur", "l", "nach", "familien", "nom", "apellido", "apellidos", "cognome", "achternaam"];

/// One column, or several to be joined by spaces.
#[derive(Clone, PartialEq)]
pub struct Naming(pub Vec<usize>);

impl Naming {
    /// From the value of `--name-column`, in which `+` joins columns.
    pub fn named(table: &HeadedGrid<'_>, reference: &str) -> Option<Self> {
        let one = |reference: &str| table.columns_named(reference).first().copied();
        one(reference).map(|column| vec![column]).or_else(|| reference.split('+').map(one).collect()).map(Self)
    }

    pub fn flag(&self, table: &HeadedGrid<'_>) -> Flag {
        Flag::NameColumn(self.0.iter().map(|&column| table.reference(column)).collect::<Vec<_>>().join("+"))
    }

    pub fn describe(&self, table: &HeadedGrid<'_>) -> String {
        self.0.iter().map(|&column| table.describe(column)).collect::<Vec<_>>().join(" + ")
    }

    pub fn of(&self, table: &HeadedGrid<'_>, row: GridRow) -> Name {
        cells::tidy(&self.0.iter().map(|&column| table.cell(row, column)).collect::<Vec<_>>().join(" ")).into()
    }

    pub fn distinct(&self, table: &HeadedGrid<'_>) -> usize {
        cells::keys(table.rows.iter().map(|&row| self.of(table, row)).filter(|name| !name.is_empty())).len()
    }
}

/// A given name and a family name, since neither alone tells people apart.
fn full_name(table: &HeadedGrid<'_>, free: &[usize]) -> Option<Naming> {
    let part = |heading: &str| {
        let words: String = cells::words(heading)
            .into_iter()
            .filter(|word| headings::leaning(word) == 0 && !["your", "s"].contains(&word.as_str()))
            .collect();
        words.strip_suffix("name").or_else(|| words.strip_suffix("names")).unwrap_or(&words).to_owned()
    };
    let texts =
        || free.iter().copied().filter(|&column| !table.heading(column).is_empty() && !table.is_numeric(column));
    let find = |forms: &[&str]| texts().find(|&column| forms.contains(&part(table.heading(column)).as_str()));
    let family = find(&FAMILY)?;
    let plain_name = || {
        texts().find(|&column| {
            cells::key(table.heading(column)) == "name"
                && column.abs_diff(family) == 1
                && table.filled(column).all(|name| !name.contains(' '))
        })
    };
    let given = find(&GIVEN).or_else(|| plain_name().filter(|_| cells::words(table.heading(family)) != ["last"]))?;
    // "First" and "Last" head choices if they draw on the same names as a "Second".
    let is_bare = cells::ordinal(table.heading(given)).is_some();
    (!is_bare || find(&["second"]).is_none()).then(|| Naming(vec![given, family]))
}

/// The ways to name the rows, the likeliest first.
pub fn candidates(table: &HeadedGrid<'_>, free: &[usize]) -> Vec<Naming> {
    let full = full_name(table, free);
    let is_candidate = |&column: &usize| {
        let heading = table.heading(column);
        2 * table.filled(column).count() > table.rows.len()
            && !headings::is_about_time(heading)
            && cells::ordinal(heading).is_none()
            && !heading.ends_with(']')
            && full.as_ref().is_none_or(|full| !full.0.contains(&column))
    };
    let is_numeric_option = |column: usize| {
        column > free[0]
            && !cells::mentions(table.heading(column), &["id", "code", "number"])
            && table.is_mostly(column, cells::rank)
    };
    let likelihood = |naming: &Naming| {
        let (column, heading) = (naming.0[0], table.heading(naming.0[0]));
        // "Project 7" heads an option, not the names.
        let is_plain = !heading.contains(|c: char| c.is_ascii_digit()) && !cells::is_about_choices(heading);
        let word =
            NAME_WORDS.iter().position(|word| naming.0.len() > 1 || is_plain && cells::mentions(heading, &[word]));
        let distinct = naming.distinct(table);
        // Numbers are names only under a heading that says so, and if no names in words are at hand.
        let are_ids = word.is_some() && distinct == table.rows.len();
        let word = if is_numeric_option(column) { word.map(|_| NAME_WORDS.len()) } else { word };
        let is_stamp = word.is_none() && table.is_stamped(column);
        // Beside a project, "Supervisor name" heads its supervisor.
        let is_link = column > free[0]
            && cells::mentions(heading, headings::SUPERVISOR_WORDS)
            && cells::mentions(table.heading(free[0]), &["project", "topic"]);
        (
            2 * distinct <= table.rows.len() || is_link,
            is_numeric_option(column) && !are_ids,
            is_stamp,
            word.unwrap_or(usize::MAX),
            column,
        )
    };
    // A wide matrix has too many columns of numbers to weigh each as the names.
    let columns = free
        .iter()
        .copied()
        .enumerate()
        .filter(|&(at, column)| at < 4 || !is_numeric_option(column))
        .map(|entry| entry.1);
    let mut namings: Vec<Naming> =
        columns.filter(is_candidate).map(|column| Naming(vec![column])).chain(full.clone()).collect();
    if table.has_headings() {
        namings.sort_by_cached_key(likelihood);
    }
    namings
}

/// One row for each name. A form that was filled in twice counts by its last row. `others` are
/// the other ways to name the rows.
pub fn distinct_rows(
    table: &HeadedGrid<'_>,
    naming: &Naming,
    others: &[Naming],
    repeated: Option<Repeated>,
    notes: &mut Notes,
) -> Result<Vec<(Name, GridRow)>, Stop> {
    let is_form =
        table.headings.iter().any(|heading| headings::is_about_time(heading)) || naming.0[0] > 0 && table.is_stamped(0);
    let (mut rows, mut places) = (Vec::<(Name, GridRow)>::new(), FxHashMap::default());
    let (mut nameless, mut repeats, mut conflicts) = (Vec::new(), Vec::new(), Vec::new());
    for &row in &table.rows {
        let name = naming.of(table, row);
        if name.is_empty() {
            nameless.push(table.place(row));
            continue;
        }
        let place = *places.entry(cells::key(&name)).or_insert(rows.len());
        let Some(earlier) = rows.get_mut(place) else {
            rows.push((name, row));
            continue;
        };
        let differs =
            |&column: &usize| cells::key(table.cell(earlier.1, column)) != cells::key(table.cell(row, column));
        let differences: Vec<usize> = (0..table.headings.len()).filter(differs).collect();
        // Two addresses may be two people of one name.
        let is_resubmitted = is_form && !differences.iter().any(|&column| table.cell(row, column).contains('@'));
        if !differences.is_empty() && repeated.is_none() {
            conflicts.push((
                is_resubmitted,
                format!("{} and {} are both for \"{name}\", and differ", table.place(earlier.1), table.place(row)),
            ));
        }
        let keeps_earlier = differences.is_empty() || repeated == Some(Repeated::First);
        let (name, dropped) = if keeps_earlier { (name, row) } else { std::mem::replace(earlier, (name, row)) };
        repeats.push(format!("{} ({name})", table.place(dropped)));
    }
    if are_many(nameless.len(), table.rows.len()) {
        return Err(Stop::Unsound(format!(
            "{} has no name under {}, nor have many others",
            nameless[0],
            naming.describe(table)
        )));
    }
    let is_no_slip = are_many(conflicts.len(), table.rows.len());
    if let Some((_, cause)) = conflicts.into_iter().find(|conflict| is_no_slip || !conflict.0) {
        let joined = others
            .iter()
            .filter(|other| other.0[0] == naming.0[0] + 1)
            .map(|next| Naming([&naming.0[..], &next.0].concat()));
        let renamed = others.iter().cloned().chain(joined).filter(|other| other.distinct(table) > rows.len());
        let kept = [Repeated::First, Repeated::Last].into_iter().filter(|_| is_form || !is_no_slip).map(Flag::Repeated);
        return Err(Stop::ask(
            cause,
            kept.chain(renamed.take(2).map(|other| other.flag(table))).map(|flag| vec![flag]),
        ));
    }
    notes.add_all(table.label, "dropped rows that name nobody", &nameless);
    notes.add_all(table.label, "dropped rows whose name has another row", &repeats);
    Ok(rows)
}
