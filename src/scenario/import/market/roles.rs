//! Decides whose preferences each sheet holds.

use crate::market::Name;
use crate::scenario::import::cells::{self, keys};
use crate::scenario::import::headings;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{Flag, Transpose, Whose};
use crate::scenario::import::sheet::Sheet;
use crate::scenario::import::stop::Stop;
use crate::text;

/// The sheets by their parts. At least one has lists.
#[derive(Default)]
pub struct Cast {
    pub roommates: Option<Sheet>,
    pub doctors: Option<Sheet>,
    pub hospitals: Option<Sheet>,
    pub capacities: Option<Sheet>,
}

impl Cast {
    pub fn with_lists(&self) -> impl Iterator<Item = &Sheet> {
        [&self.roommates, &self.doctors, &self.hospitals].into_iter().flatten()
    }
}

/// Positive if the sheet looks like the hospitals', negative if like the doctors'. A file's name
/// outweighs its headings.
fn leaning(sheet: &Sheet) -> i32 {
    match sheet.role {
        Whose::Hospitals => 4,
        Whose::Doctors | Whose::Roommates => -4,
        Whose::Auto if !sheet.capacities.is_empty() => 2,
        Whose::Auto => headings::leaning(&sheet.clues),
    }
}

fn shared(a: &[Name], b: &[Name]) -> usize {
    keys(a).intersection(&keys(b)).count()
}

pub fn cast(sheets: Vec<Sheet>, notes: &mut Notes) -> Result<Cast, Stop> {
    let (mut ranked, mut capacities): (Vec<Sheet>, Vec<Sheet>) = sheets.into_iter().partition(Sheet::has_lists);
    if !(1..=2).contains(&ranked.len()) || capacities.len() > 1 {
        let count = |sheets: &[Sheet]| match sheets.len() {
            0 => "none".to_owned(),
            count => format!("{count} ({})", text::listed(sheets.iter().map(|sheet| &sheet.label))),
        };
        return Err(Stop::Unsound(format!(
            "a market needs one or two tables of preferences and at most one of capacities, but of preferences there are {}, and of capacities {}",
            count(&ranked),
            count(&capacities)
        )));
    }
    let capacities = capacities.pop();
    if let [first, second] = &mut ranked[..] {
        order(first, second, capacities.as_ref(), notes);
        let (hospitals, doctors) = (ranked.pop(), ranked.pop());
        return Ok(Cast { doctors, hospitals, capacities, roommates: None });
    }
    let only = ranked.swap_remove(0);
    let has_names = only.options().any(|name| cells::number(name).is_none());
    if only.role == Whose::Auto
        && !only.capacities.is_empty()
        && has_names
        && listed_among(&only, &only.names).is_some()
    {
        let cause = "its rows list each other, but their capacities do not tell the hospitals from the doctors";
        let [doctors, hospitals] = super::both_sides::split(&only).ok_or(Stop::from(cause).within(&only.label))?;
        notes.add(&only.label, "taken as both sides, since its rows list each other");
        return Ok(Cast { doctors: Some(doctors), hospitals: Some(hospitals), capacities, roommates: None });
    }
    Ok(match lone_role(&only, capacities.as_ref(), notes).map_err(|stop| stop.within(&only.label))? {
        Whose::Roommates if capacities.is_some() => return Err("roommates have no capacities".into()),
        Whose::Roommates => Cast { roommates: Some(only), ..Cast::default() },
        Whose::Hospitals => Cast { hospitals: Some(only), capacities, ..Cast::default() },
        _ => Cast { doctors: Some(only), capacities, ..Cast::default() },
    })
}

/// How many of `owners` the sheet lists, if it lists hardly anyone else and nobody lists themselves.
fn listed_among(sheet: &Sheet, owners: &[Name]) -> Option<usize> {
    let listed: Vec<String> = sheet.mentions.names.iter().map(|name| cells::key(name)).collect();
    let counts = sheet.counts();
    let options = keys(
        sheet
            .mentions
            .names
            .iter()
            .zip(counts)
            .filter(|(name, count)| *count > 0 && !cells::is_nothing(name))
            .map(|entry| entry.0),
    );
    let known = options.intersection(&keys(owners)).count();
    let lists_itself = || {
        owners
            .iter()
            .map(|owner| cells::key(owner))
            .zip(sheet.lists.iter())
            .any(|(owner, list)| list.iter().any(|entry| listed[entry.name as usize] == owner))
    };
    (known > 0 && 10 * known >= 9 * options.len() && !lists_itself()).then_some(known)
}

fn lone_role(sheet: &Sheet, capacities: Option<&Sheet>, notes: &mut Notes) -> Result<Whose, Stop> {
    let role = |whose| Flag::Role(sheet.part, whose);
    if sheet.role != Whose::Auto {
        return Ok(sheet.role);
    } else if !sheet.capacities.is_empty() {
        return Ok(Whose::Hospitals);
    }
    if let Some(seated) = capacities.map(|capacities| &capacities.names) {
        if leaning(sheet) < 0 && !sheet.may_turn
            || shared(seated, &sheet.names) <= shared(seated, &sheet.mentions.names)
            || shared(seated, &sheet.mentions.names) > 0
        {
            return Ok(Whose::Doctors);
        }
        let turn = |transpose| Flag::Transpose(sheet.part, transpose);
        let answers = [vec![turn(Transpose::Yes)], vec![turn(Transpose::No), role(Whose::Hospitals)]];
        return match sheet.is_scored && sheet.may_turn {
            true => Err(Stop::offer(
                "its rows have the capacities, but the scores could be theirs or the columns'",
                answers,
            )),
            false => Ok(Whose::Hospitals),
        };
    }
    // Students and projects are often both numbered from 1.
    let are_numbers = sheet.options().all(|name| cells::number(name).is_some());
    let are_most = |known: usize| 3 * known >= 2 * sheet.names.len();
    let cause = "its lists could name each other, as roommates' do, or another side with the same numbers";
    match listed_among(sheet, &sheet.names) {
        Some(known) if are_numbers && !are_most(known) => {
            return Err(Stop::offer(cause, [Whose::Doctors, Whose::Roommates].map(|whose| vec![role(whose)])));
        }
        Some(_) => {
            notes.add(&sheet.label, "taken as roommates, since they list each other; --role doctors changes that");
            return Ok(Whose::Roommates);
        }
        None => {}
    }
    // A column such as `Current school` has the names of the choices too, and names nobody.
    let names_people = |naming: &Flag| {
        matches!(naming, Flag::NameColumn(heading)
            if cells::mentions(heading, headings::NAME_WORDS) && headings::leaning(heading) <= 0)
    };
    let could_name = |&(names, naming): &(&Vec<Name>, &Flag)| {
        (names_people(naming) || names.iter().all(|name| !name.is_empty()))
            && listed_among(sheet, names).is_some_and(are_most)
    };
    if let Some((_, naming)) = sheet.aliases.iter().zip(sheet.namings.iter().skip(1)).find(could_name) {
        let answers = [vec![naming.clone(), role(Whose::Roommates)]]
            .into_iter()
            .chain((are_numbers || !names_people(naming)).then(|| vec![role(Whose::Doctors)]));
        let cause =
            if are_numbers { cause } else { "its lists could name each other by another column, or another side" };
        return Err(Stop::ask(cause, answers));
    }
    Ok(Whose::Doctors)
}

/// Puts the doctors' sheet first.
fn order(first: &mut Sheet, second: &mut Sheet, capacities: Option<&Sheet>, notes: &mut Notes) {
    let are_parallel = are_parallel(first, second);
    let has_seats = |sheet: &Sheet| capacities.is_some_and(|capacities| capacities.name_keys() == sheet.name_keys());
    let evidence = |sheet: &Sheet| {
        (leaning(sheet) / 2, !are_parallel && has_seats(sheet), leaning(sheet), std::cmp::Reverse(sheet.names.len()))
    };
    let are_told = first.role != Whose::Auto && second.role != Whose::Auto;
    if if are_told { leaning(first) > leaning(second) } else { evidence(first) > evidence(second) } {
        std::mem::swap(first, second);
    }
    if are_parallel {
        // Both have the same rows, so one of them holds what the columns think of those rows.
        let turned = if has_seats(first) { &mut *first } else { &mut *second };
        notes.add(&turned.label, "transposed, since it has the same rows as the other matrix");
        turned.transpose();
    }
    if first.role == Whose::Auto && second.role == Whose::Auto {
        let note = format!("taken as the doctors' preferences, and {} as the hospitals'", second.label);
        notes.add(&first.label, if first.part == second.part { note } else { note + "; --role changes that" });
    }
}

/// Whether two matrices have the same rows and the same columns.
fn are_parallel(a: &Sheet, b: &Sheet) -> bool {
    let Some((first, second)) = a.matrix.as_ref().zip(b.matrix.as_ref()) else { return false };
    let alike = shared(&a.names, &b.names) + shared(&a.mentions.names, &b.mentions.names);
    let crossed = shared(&a.names, &b.mentions.names) + shared(&a.mentions.names, &b.names);
    alike > crossed || alike == crossed && first.corner == second.corner && a.is_transposed == b.is_transposed
}
