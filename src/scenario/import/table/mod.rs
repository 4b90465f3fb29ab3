//! Works out what each column of a table holds, and reads the table into sheets.

mod applications;
mod capacity;
mod choices;
mod couples;
mod frame;
mod header;
mod lists;
mod margins;
mod matrix;
mod names;
pub mod numbers;
mod strays;
mod supervisors;

pub use frame::HeadedGrid;
use names::Naming;

use super::grid::{GridRow, Origin};
use super::notes::Notes;
use super::request::{Flag, ImportRequest, Layout, Transpose, nth};
use super::sheet::{Backing, LinkColumn, Sheet};
use super::stop::Stop;
use super::{cells, headings};
use crate::text::listed;

/// Refuses a flag that names a column that no table has.
pub fn check_columns(tables: &[&HeadedGrid<'_>], request: &ImportRequest) -> Result<(), String> {
    let plain = request.choice_columns.iter().chain(&request.capacity_column).chain(&request.ignore_column);
    let absent = plain.into_iter().find(|name| tables.iter().all(|table| table.columns_named(name).is_empty()));
    let unnamed =
        || request.name_column.iter().find(|name| tables.iter().all(|table| Naming::named(table, name).is_none()));
    let Some(name) = absent.or_else(unnamed) else { return Ok(()) };
    let hint = crate::text::suggestion(name, tables.iter().flat_map(|table| &table.headings).map(String::as_str));
    Err(format!("no table has a column headed \"{name}\"{}", hint.map(|hint| format!("; {hint}")).unwrap_or_default()))
}

/// What the flags say of one table.
struct Told {
    layout: Layout,
    naming: Option<Naming>,
    choices: Vec<usize>,
    seats: Option<usize>,
    may_turn: bool,
}

/// `may_ask_orientation` says that neither the user nor another file vouches for the table as it lies.
pub fn read(
    table: &HeadedGrid<'_>,
    request: &ImportRequest,
    may_ask_orientation: bool,
    notes: &mut Notes,
) -> Result<Vec<Sheet>, Stop> {
    let named = |names: &[String]| -> Vec<usize> { names.iter().flat_map(|name| table.columns_named(name)).collect() };
    let told = Told {
        layout: Some(nth(&request.layout, table.part))
            .filter(|layout| ![Layout::Json, Layout::Yaml].contains(layout))
            .unwrap_or_default(),
        naming: request.name_column.iter().rev().find_map(|name| Naming::named(table, name)),
        choices: named(&request.choice_columns),
        seats: named(request.capacity_column.as_slice()).first().copied(),
        may_turn: nth(&request.transpose, table.part) == Transpose::Auto,
    };
    let ignored = named(&request.ignore_column);
    let is_blank = |column: usize| {
        table.heading(column).is_empty() && table.rows.iter().all(|&row| table.cell(row, column).is_empty())
    };
    let mut free: Vec<usize> =
        (0..table.headings.len()).filter(|column| !ignored.contains(column) && !is_blank(*column)).collect();
    free.retain(|column| {
        !told.choices.contains(column) && told.naming.as_ref().is_none_or(|naming| !naming.0.contains(column))
    });
    let mut seats = told.seats.map_or_else(|| capacity::headed(table, &free), |seats| Ok(Some(seats)))?;
    free.retain(|&column| Some(column) != seats);
    check_orientation(table, &free, &told)?;
    let namings: Vec<Naming> = told.naming.iter().cloned().chain(names::candidates(table, &free)).collect();
    let backing = match table.origin() {
        Origin::Records => Backing::Marks,
        Origin::Words if request.delimiter.is_none() => Backing::Words,
        _ if table.has_headings() => Backing::Headings,
        _ => Backing::Rows,
    };
    let mut sheet = Sheet {
        label: table.label.to_owned(),
        part: table.part,
        backing,
        is_transposed: table.is_transposed,
        ..Sheet::default()
    };

    if let Some(naming) = namings.first().filter(|_| seats.is_some() && table.neighbours() > 1) {
        supervisors::check_one_each(table, naming, &free)?;
    }
    if let Some(plan) = find_applications(table, &free, &namings, &told)? {
        free.retain(|column| !plan.naming.0.contains(column) && !plan.columns.contains(column));
        let form = format!(
            "a row for each application, {}",
            match plan.columns.get(1) {
                Some(&number) if plan.is_scored => format!("scored by {} (higher is better)", table.describe(number)),
                Some(&number) => format!("ranked by {} (lower is better)", table.describe(number)),
                None => "ranked by the order of the rows".into(),
            }
        );
        let theirs =
            plan.columns.get(2).map(|&theirs| format!("; {} is the other side's view", table.describe(theirs)));
        report(table, &(form + &theirs.unwrap_or_default()), &plan.naming, seats, &free, &ignored, notes);
        if let Some(&column) = couples::columns(table, std::slice::from_ref(&plan.naming), &free).first() {
            return Err(couples::refusal(table, column));
        }
        return applications::sheets(table, &plan, seats, &free, &sheet);
    }

    let naming = namings.first().ok_or_else(|| Stop::Unsound("no column holds a name for most rows".into()))?;
    free.retain(|column| !naming.0.contains(column));
    let partners = couples::headed(table, &namings, &free);
    free.retain(|&column| Some(column) != partners);
    // Supervisors may be numbered, and then they look like ranks.
    let has_three_tables = table.neighbours() > 1;
    let is_headed_link = |column: usize| supervisors::is_headed(table, column);
    let mut links: Vec<usize> = free
        .iter()
        .copied()
        .filter(|&column| {
            has_three_tables
                && is_headed_link(column)
                && cells::ordinal(table.heading(column)).is_none()
                && headings::question_and_option(table.heading(column)).is_none()
        })
        .collect();
    links.truncate(if links.len() > 2 { 0 } else { 2 });
    free.retain(|column| !links.contains(column));
    if seats.is_none() && told.choices.is_empty() {
        seats = capacity::placed(table, &free, told.layout)?;
        free.retain(|&column| Some(column) != seats);
    }
    let (layout, used) = match free.is_empty() && !links.is_empty() && told.choices.is_empty() {
        true => (Layout::Capacities, Vec::new()),
        false => layout(table, &free, naming.0[0], seats.is_some(), &told)?,
    };
    if layout == Layout::Scores && told.may_turn && may_ask_orientation && seats.is_none() {
        matrix::check_orientation(table, naming.0[0], &used)?;
    }
    if used.is_empty() && layout != Layout::Capacities {
        return Err(Stop::Unsound(format!("no column fits that layout; the headings are {}", listed(&table.headings))));
    }
    if may_ask_orientation && used.len() == 1 && matches!(layout, Layout::Ranks | Layout::Scores) {
        return Err(Stop::Unsound(format!("{} would be the only option", table.describe(used[0]))));
    }
    let beside = seats.and_then(|seats| capacity::table_beside(table, &free, &used, seats, naming.0[0]));
    if let Some(names) = beside {
        free.retain(|&column| column != names);
        notes.add(table.label, format!("the capacities are those of the names under {}", table.describe(names)));
    }
    let read: rustc_hash::FxHashSet<usize> = used.iter().copied().collect();
    free.retain(|column| !read.contains(column));
    let form = match layout {
        Layout::Choices => "a column for each choice",
        Layout::Ranks => "a column for each option, holding its rank (lower is better)",
        Layout::Scores => "a matrix of scores (higher is better, equal is a tie, 0 or blank is unacceptable)",
        Layout::List => "a list in one cell",
        _ => "capacities",
    };
    links.extend(free.iter().filter(|&&column| {
        has_three_tables
            && !table.is_numeric(column)
            && table.filled(column).next().is_some()
            && table.filled(column).all(|name| table.is_elsewhere(name))
    }));
    let unread: Vec<usize> = free.iter().copied().filter(|column| !links.contains(column)).collect();
    report(table, form, naming, seats, &unread, &ignored, notes);
    if matches!(layout, Layout::Choices | Layout::List) {
        strays::check_one_table(table, &used)?;
        if told.layout == Layout::Auto {
            strays::check_not_inverted(table, &used)?;
        }
    }
    let unused_partners = partners.filter(|_| layout != Layout::Choices);
    if let Some(column) = unused_partners
        .or_else(|| couples::columns(table, &namings, &free).first().copied().filter(|_| partners.is_none()))
    {
        return Err(couples::refusal(table, column));
    }
    if layout == Layout::Choices && partners.is_none() && seats.is_none() {
        couples::check_none(table, &free, &used)?;
    }
    if let Some(&column) =
        free.iter().find(|&&column| cells::mentions(table.heading(column), headings::SUPERVISOR_WORDS))
    {
        notes.add(table.label, format!("the supervisors under {} get no quotas of their own", table.describe(column)));
    }

    let is_other = |other: &&Naming| told.naming.is_none() && other.0.iter().all(|column| free.contains(column));
    let others: Vec<Naming> = namings[1..].iter().filter(is_other).take(3).cloned().collect();
    let (names, rows): (_, Vec<GridRow>) =
        names::distinct_rows(table, naming, &others, request.repeated, notes)?.into_iter().unzip();
    sheet.names = names;
    let link = |&column: &usize| LinkColumn {
        described: table.describe(column),
        is_headed: is_headed_link(column),
        values: rows.iter().map(|&row| cells::tidy(table.cell(row, column)).into()).collect(),
    };
    sheet.links = links.iter().map(link).collect();
    if !table.is_transposed {
        sheet.clues = table.heading(naming.0[0]).to_owned();
    }
    if !others.is_empty() {
        sheet.namings = [naming].into_iter().chain(&others).map(|naming| naming.flag(table)).collect();
        sheet.aliases = others.iter().map(|other| rows.iter().map(|&row| other.of(table, row)).collect()).collect();
    }
    capacity::fill(&mut sheet, table, &rows, seats.filter(|_| beside.is_none()), &free)?;
    let mut seats_of_options = beside.map(|names| capacity::sheet_beside(table, names, seats)).transpose()?;
    match layout {
        Layout::Choices if let Some(column) = partners => {
            notes.add(
                table.label,
                format!(
                    "couples from {}, with their choices paired in order, and a blank as no place",
                    table.describe(column)
                ),
            );
            couples::fill(&mut sheet, table, &rows, &used, &namings, column)?;
        }
        Layout::Choices => rows.iter().for_each(|&row| {
            sheet.push_list(used.iter().map(|&column| [table.cell(row, column)]).filter(|[cell]| !cell.is_empty()))
        }),
        Layout::List => lists::fill(&mut sheet, table, &rows, used[0], told.layout == Layout::List)?,
        Layout::Ranks | Layout::Scores => {
            (sheet.is_scored, sheet.may_turn) = (layout == Layout::Scores, told.may_turn);
            seats_of_options = matrix::fill(&mut sheet, table, &rows, &used, naming.0[0])?.or(seats_of_options);
        }
        _ => {}
    }
    Ok([sheet].into_iter().chain(seats_of_options).collect())
}

/// Turns a table whose first column counts the choices, as `1st choice`, `2nd choice` do.
fn check_orientation(table: &HeadedGrid<'_>, free: &[usize], told: &Told) -> Result<(), Stop> {
    let Some((&first, rest)) = free.split_first() else { return Ok(()) };
    let counts = |read: fn(&str) -> Option<f64>| {
        table.rows.iter().zip(1..).all(|(&row, place)| read(table.cell(row, first)) == Some(f64::from(place)))
    };
    let is_counted = counts(cells::ordinal) && !table.filled(first).any(|cell| cells::mentions(cell, &["option"]))
        || counts(cells::number)
            && cells::is_about_choices(table.heading(first))
            && cells::words(table.heading(first)).len() == 1
            && rest.iter().all(|&column| {
                cells::rank(table.heading(column)).is_none()
                    && !cells::mentions(table.heading(column), headings::NAME_WORDS)
            });
    match is_counted
        && told.may_turn
        && told.naming.is_none()
        && table.has_headings()
        && !rest.iter().any(|&column| table.is_numeric(column))
    {
        true => Err(Stop::ask("its lists run down its columns", [vec![Flag::Transpose(table.part, Transpose::Yes)]])),
        false => Ok(()),
    }
}

fn find_applications(
    table: &HeadedGrid<'_>,
    free: &[usize],
    namings: &[Naming],
    told: &Told,
) -> Result<Option<applications::Plan>, Stop> {
    let is_scored = told.layout == Layout::ScoredApplications;
    let is_told = is_scored || told.layout == Layout::Applications;
    if let Some(naming) = namings.first().filter(|_| is_told && !told.choices.is_empty()) {
        return Ok(Some(applications::Plan { naming: naming.clone(), columns: told.choices.clone(), is_scored }));
    }
    let has_places = free.iter().any(|&column| {
        cells::ordinal(table.heading(column)).is_some() && namings.iter().all(|naming| !naming.0.contains(&column))
    });
    if !is_told
        && (told.layout != Layout::Auto
            || !told.choices.is_empty()
            || has_places
            || choices::counted(table, free).len() > 1)
    {
        return Ok(None);
    }
    let plan = applications::find(table, free, namings, told.naming.is_some(), told.layout)?;
    match plan {
        None if is_told => Err(
            "found no columns for who applies, where, and with what rank; --name-column and --choice-columns name them"
                .into(),
        ),
        None if table.has_headings() && told.naming.is_none() => {
            applications::in_row_order(table, free).map_or(Ok(None), Err)
        }
        plan => Ok(plan),
    }
}

/// The layout of the free columns, and those of them that hold preferences.
fn layout(
    table: &HeadedGrid<'_>,
    free: &[usize],
    names: usize,
    has_seats: bool,
    told: &Told,
) -> Result<(Layout, Vec<usize>), Stop> {
    let as_matrix =
        || matrix::find(table, free, &matrix::Known { names, columns: &told.choices, may_turn: told.may_turn });
    match (told.layout, &told.choices[..]) {
        (Layout::Capacities, _) => return Ok((Layout::Capacities, Vec::new())),
        (Layout::Auto, []) => {}
        (Layout::Auto, columns) => {
            let is_placed = |&column: &usize| {
                cells::ordinal(table.heading(column)).is_some() && !table.heading(column).ends_with(']')
            };
            let are_numbers = table.has_headings()
                && !columns.iter().all(is_placed)
                && columns.iter().all(|&column| table.is_mostly(column, cells::rank));
            let is_list = matches!(*columns, [only] if table.filled(only).any(|cell| cell.contains(cells::SEPARATORS)));
            let found = if are_numbers { as_matrix()? } else { None };
            return Ok(found.unwrap_or((if is_list { Layout::List } else { Layout::Choices }, columns.to_vec())));
        }
        (Layout::Choices, []) => return Ok((Layout::Choices, choices::when_told(table, free)?)),
        (Layout::List, []) => return Ok((Layout::List, Vec::from_iter(lists::when_told(table, free)))),
        (layout, []) => return Ok((layout, matrix::options(table, free, layout)?)),
        (layout, columns) => return Ok((layout, columns.to_vec())),
    }
    let is_in_grid = |&column: &usize| {
        headings::question_and_option(table.heading(column)).is_some() && table.is_mostly(column, cells::rank)
    };
    if !free.iter().any(is_in_grid) {
        let mut placed = choices::by_place(table, free)?;
        if placed.len() > 1
            && placed
                .iter()
                .all(|&column| cells::mentions(table.heading(column), &["option"]) && table.is_numeric(column))
        {
            let answers = [Layout::Choices, Layout::Ranks].map(|layout| vec![Flag::Layout(table.part, layout)]);
            return Err(Stop::ask("its numbers could be the ids of choices, or the ranks of options", answers));
        }
        if placed.is_empty() {
            placed = Some(choices::counted(table, free))
                .filter(|counted| counted.iter().any(|&column| !table.is_mostly(column, cells::rank)))
                .unwrap_or_else(|| choices::running_on(table, free));
        }
        if placed.is_empty() {
            placed = choices::numbered(table, free)?;
        }
        if !placed.is_empty() {
            return Ok((Layout::Choices, placed));
        }
        if let Some(column) = lists::find(table, free)? {
            return Ok((Layout::List, vec![column]));
        }
        if !table.has_headings() && !free.is_empty() {
            return Ok((Layout::Choices, free.to_vec()));
        }
    }
    let options = matrix::options(table, free, Layout::Scores)?;
    let is_listed_elsewhere =
        |column: usize| 2 * table.filled(column).filter(|name| table.is_elsewhere(name)).count() > table.rows.len();
    let ranks_others = options.iter().any(|&column| {
        table.is_elsewhere(table.heading(column)) && !headings::is_about_capacity(table.heading(column))
            || is_in_grid(&column)
    });
    let is_roster = !table.is_alone()
        && !ranks_others
        && free.len() < 8
        && [names].iter().chain(free).any(|&column| !table.is_numeric(column) && is_listed_elsewhere(column));
    let is_matrix = !is_roster && (!has_seats || options.len() > 1 && (ranks_others || table.is_alone()));
    if let Some(found) = if is_matrix { as_matrix()? } else { None } {
        return Ok(found);
    }
    let mut unplaced = choices::by_values(table, free)?;
    if unplaced.is_empty() {
        // Everyone may have made one choice only.
        unplaced = free
            .iter()
            .copied()
            .filter(|&column| cells::is_about_choices(table.heading(column)) && !table.is_mostly(column, cells::rank))
            .collect();
        unplaced.truncate(usize::from(unplaced.len() == 1));
    }
    match () {
        () if !unplaced.is_empty() => Ok((Layout::Choices, unplaced)),
        () if has_seats || is_roster => Ok((Layout::Capacities, Vec::new())),
        () => Err(Stop::Unsound(format!(
            "no columns look like preferences among {}",
            listed(free.iter().map(|&column| table.describe(column)))
        ))),
    }
}

fn report(
    table: &HeadedGrid<'_>,
    form: &str,
    naming: &Naming,
    seats: Option<usize>,
    unread: &[usize],
    ignored: &[usize],
    notes: &mut Notes,
) {
    let turned = if table.is_transposed { "transposed and " } else { "" };
    let seats = seats.map(|seats| format!(" and capacities from {}", table.describe(seats))).unwrap_or_default();
    let bare = if table.has_headings() { "" } else { "; it has no headings" };
    notes.add(table.label, format!("{turned}read as {form}, with names from {}{seats}{bare}", naming.describe(table)));
    let described =
        |columns: &mut dyn Iterator<Item = &usize>| columns.map(|&column| table.describe(column)).collect::<Vec<_>>();
    notes.add_all(table.label, "ignored columns", &described(&mut unread.iter().chain(ignored)));
    if let Some(&lower) = unread.iter().find(|&&column| headings::is_lower_quota(table.heading(column))) {
        notes.add(table.label, format!("lower quotas, as under {}, are not enforced", table.describe(lower)));
    }
    table.report_skipped(notes);
}
