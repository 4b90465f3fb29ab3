//! Sets the supervisors' sheet aside while the two sides are put together, and then adds the bonds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::roles::Cast;
use super::roster::Roster;
use crate::market::{Bond, Name};
use crate::scenario::document::{HouseholdEntry, Number, Rank, SupervisorEntry};
use crate::scenario::import::cells;
use crate::scenario::import::headings::{self, SUPERVISOR_WORDS};
use crate::scenario::import::notes::Notes;
use crate::scenario::import::sheet::{Entry, LinkColumn, Sheet};
use crate::scenario::import::stop::{Stop, are_many, beyond_the_model};

pub struct Supervision {
    sheet: Sheet,
    /// The projects' sheet, and its column that names their supervisors.
    label: String,
    projects: Vec<Name>,
    link: LinkColumn,
}

/// Supervisors are a third kind of agent: those whom a column of the projects' table names.
pub fn take_supervisors(sheets: &mut Vec<Sheet>, notes: &mut Notes) -> Result<Option<Supervision>, Stop> {
    let is_named =
        |sheet: &Sheet| cells::mentions(&sheet.clues, SUPERVISOR_WORDS) && headings::leaning(&sheet.clues) <= 0;
    let is_listed = |own: &FxHashSet<String>| {
        sheets.iter().any(|other| other.options().any(|name| own.contains(&cells::key(name))))
    };
    let (mut found, mut is_unlinked) = (Vec::new(), None);
    for (index, sheet) in sheets.iter().enumerate().filter(|_| sheets.len() > 2) {
        let own = sheet.name_keys();
        let is_listed = is_listed(&own);
        is_unlinked = is_unlinked.or((is_named(sheet) && !is_listed).then_some(index));
        for (projects, other) in sheets.iter().enumerate().filter(|other| other.0 != index) {
            for (column, link) in other.links.iter().enumerate() {
                let known = link.values.iter().filter(|name| own.contains(&cells::key(name))).count();
                let is_meant = !is_listed || link.is_headed && (is_named(sheet) || !sheet.capacities.is_empty());
                // A table of students is listed by nobody if the supervisors have no lists.
                let is_of_staff = is_named(sheet) || !sheet.capacities.is_empty() || link.is_headed;
                found.extend(
                    (known > 0 && is_meant && is_of_staff)
                        .then_some(((is_named(sheet), !sheet.capacities.is_empty(), known), [index, projects, column])),
                );
            }
        }
    }
    let taken = found.into_iter().max().map(|(_, [index, projects, column])| {
        let (link, label, projects) =
            (sheets[projects].links.remove(column), sheets[projects].label.clone(), sheets[projects].names.clone());
        notes.add(&label, format!("supervisors from {}, with their quotas in {}", link.described, sheets[index].label));
        Supervision { sheet: sheets.remove(index), label, projects, link }
    });
    if let Some(index) = is_unlinked.filter(|_| taken.is_none()) {
        return Err(beyond_the_model(
            &format!("{} gives the projects' supervisors", sheets[index].label),
            Bond::Supervisors,
        )
        .into());
    }
    for sheet in sheets {
        notes.add_all(
            &sheet.label,
            "ignored columns",
            &Vec::from_iter(sheet.links.iter().map(|link| link.described.clone())),
        );
    }
    Ok(taken)
}

/// Each name of a side, as the files spell it, to its name in the market.
fn register<'a>(spelled: impl Iterator<Item = &'a Name>, names: &'a [Name]) -> FxHashMap<String, &'a Name> {
    spelled.map(|name| cells::key(name)).zip(names).collect()
}

impl Supervision {
    pub fn add_to(self, roster: &mut Roster, cast: &Cast, notes: &mut Notes) -> Result<(), Stop> {
        let (Some(students), None, Some(hospitals)) = (&cast.doctors, &cast.hospitals, &roster.hospitals) else {
            return Err(format!(
                "{}: with supervisors, the students have lists and the projects have none",
                self.label
            )
            .into());
        };
        let Self { sheet, label, projects, link } = self;
        let (people, mut under) =
            (register(students.names.iter(), &roster.people.names), FxHashMap::<_, Vec<Name>>::default());
        let known = sheet.name_keys();
        // The projects' sheet gave the hospitals their order.
        for ((project, name), supervisor) in projects.iter().zip(&hospitals.names).zip(&link.values) {
            if supervisor.is_empty() {
                return Err(format!("{label}: \"{project}\" has no supervisor").into());
            }
            if !known.contains(&cells::key(supervisor)) {
                return Err(format!(
                    "{label}: the supervisor of \"{project}\" is \"{supervisor}\", who is not in {}",
                    sheet.label
                )
                .into());
            }
            under.entry(cells::key(supervisor)).or_default().push(name.clone());
        }
        let (mut dropped, mut supervisors) = (Vec::new(), Vec::new());
        for (index, name) in sheet.names.iter().enumerate() {
            let quota = sheet.capacities.get(index).copied().flatten();
            let quota = quota.ok_or_else(|| {
                format!("{}: \"{name}\" has no capacity; --capacity-column names its column", sheet.label)
            })?;
            let mut seen = FxHashSet::default();
            let mut student = |entry: &Entry| {
                let listed = &sheet.mentions.names[entry.name as usize];
                let found = people.get(&cells::key(listed)).filter(|&&student| seen.insert(student));
                dropped.extend((found.is_none() && !cells::is_nothing(listed)).then(|| format!("{name}: {listed}")));
                found.map(|&student| student.clone())
            };
            let list = sheet.has_lists().then(|| {
                let ties = sheet
                    .lists
                    .of(index)
                    .chunk_by(|_, next| next.is_tied)
                    .map(|tie| Vec::from_iter(tie.iter().filter_map(&mut student)));
                ties.filter(|tie| !tie.is_empty()).map(Rank::of).collect()
            });
            let hospitals = under.remove(&cells::key(name)).unwrap_or_default();
            supervisors.push(SupervisorEntry {
                name: name.clone(),
                quota: Some(Number::Plain(quota)),
                hospitals,
                prefers: list,
            });
        }
        if are_many(dropped.len(), sheet.lists.entries.len()) {
            return Err(Stop::Unsound(format!(
                "{}: many of its choices name no student, such as {}",
                sheet.label, dropped[0]
            )));
        }
        notes.add_all(&sheet.label, "dropped choices that are repeated or name no student", &dropped);
        notes.0.retain(|note| !note.starts_with("preferences: "));
        if !sheet.has_lists() {
            notes.add(
                "preferences",
                "the supervisors gave none, so they are indifferent among those who ask for their projects",
            );
        }
        roster.supervisors = supervisors;
        Ok(())
    }
}

pub fn add_households(roster: &mut Roster, cast: &Cast, notes: &mut Notes) -> Result<(), Stop> {
    let Some(sheet) = cast.with_lists().find(|sheet| !sheet.households.is_empty()) else { return Ok(()) };
    let Some(hospitals) =
        roster.hospitals.as_ref().filter(|_| cast.doctors.as_ref().is_some_and(|own| std::ptr::eq(own, sheet)))
    else {
        return Err(format!("{}: it has a column of partners, but only doctors come in couples", sheet.label).into());
    };
    let (places, mut repeated) = (register(roster.spelled_hospitals.iter(), &hospitals.names), Vec::new());
    for joint in &sheet.households {
        let [first, second] = joint.members.map(|member| roster.people.names[member].clone());
        let find = |place: &Option<Name>| {
            let unknown = |name: &Name| {
                format!("{}: {first} and {second} list \"{name}\", which the other side does not have", sheet.label)
            };
            place
                .as_ref()
                .map(|name| places.get(&cells::key(name)).map(|&name| name.clone()).ok_or_else(|| unknown(name)))
                .transpose()
        };
        let mut prefers = joint
            .options
            .iter()
            .map(|[own, other]| Ok((find(own)?, find(other)?)))
            .collect::<Result<Vec<_>, String>>()?;
        let mut seen = FxHashSet::default();
        prefers.retain(|option| seen.insert(option.clone()));
        repeated.extend((prefers.len() < joint.options.len()).then(|| format!("{first} and {second}")));
        roster.households.push(HouseholdEntry { doctors: (first, second), prefers });
    }
    notes.add_all(&sheet.label, "dropped repeated pairs of places", &repeated);
    Ok(())
}
