//! Puts sheets together: matches up names, and fills in what is missing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{self, keys};
use super::{Notes, Sheet};
use crate::market::Name;
use crate::scenario::document::{AgentEntry, Document, Number, Rank, ScenarioKind};
use crate::text;

/// Each list as ties of indices into the other side.
type Lists = Vec<Vec<Vec<usize>>>;

#[derive(Default)]
struct Side {
    names: Vec<String>,
    /// By exact spelling, and by key for the first with that key.
    places: FxHashMap<String, usize>,
}

impl Side {
    fn find(&self, name: &str) -> Option<usize> {
        self.places.get(name).or_else(|| self.places.get(&cells::key(name))).copied()
    }

    fn add(&mut self, name: &str) -> usize {
        self.places.insert(name.to_owned(), self.names.len());
        self.places.entry(cells::key(name)).or_insert(self.names.len());
        self.names.push(name.to_owned());
        self.names.len() - 1
    }

    fn include(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    fn of(sheet: &Sheet) -> Result<Self, String> {
        let (mut side, mut seen) = (Self::default(), FxHashSet::default());
        for name in &sheet.names {
            if !seen.insert(name) {
                return Err(format!("{}: \"{name}\" has two entries", sheet.label));
            }
            side.add(name);
        }
        Ok(side)
    }

    /// Those that a sheet lists, each in its commonest spelling.
    fn listed_by(sheet: &Sheet) -> Self {
        let options = sheet.matrix.iter().flat_map(|matrix| &matrix.options);
        let mentions: Vec<&String> = options.chain(sheet.mentions()).collect();
        let mut counts = FxHashMap::<&String, usize>::default();
        mentions.iter().for_each(|&name| *counts.entry(name).or_default() += 1);
        let mut side = Self::default();
        for name in mentions {
            let place = side.include(name);
            if counts[name] > counts[&side.names[place]] {
                side.names[place] = name.clone();
            }
        }
        side
    }
}

/// The sheet's rankings by index, less what cannot be used.
fn resolve(sheet: &Sheet, owners: &Side, others: &Side, is_one_sided: bool, notes: &mut Notes) -> Lists {
    let mut lists = vec![Vec::new(); owners.names.len()];
    let (mut unknown, mut repeated, mut declined) = (std::collections::BTreeSet::new(), Vec::new(), 0);
    for (name, ranking) in sheet.names.iter().zip(&sheet.rankings) {
        let Some(owner) = owners.find(name) else { continue };
        let mut seen = FxHashSet::from_iter(is_one_sided.then_some(owner));
        let mut place = |entry: &String| {
            match others.find(entry) {
                Some(other) if seen.insert(other) => return Some(other),
                Some(_) => repeated.push(format!("{name}: {entry}")),
                None if cells::is_nothing(entry) => declined += usize::from(!entry.is_empty()),
                None => _ = unknown.insert(entry.clone()),
            }
            None
        };
        lists[owner] = ranking
            .iter()
            .map(|tie| tie.iter().filter_map(&mut place).collect::<Vec<usize>>())
            .filter(|tie| !tie.is_empty())
            .collect();
    }
    let hinted = |(index, name): (usize, String)| {
        let near = (index < 8).then(|| text::near_miss(&name, others.names.iter().map(String::as_str))).flatten();
        format!("\"{name}\"{}", near.map(|near| format!(" (is it \"{near}\"?)")).unwrap_or_default())
    };
    notes.add_all(
        &sheet.label,
        "dropped names that the other side does not have",
        &unknown.into_iter().enumerate().map(hinted).collect::<Vec<_>>(),
    );
    notes.add_all(&sheet.label, "dropped repeated choices", &repeated);
    if declined > 0 {
        notes.add(&sheet.label, format!("read {} such as \"No preference\" as blank", text::counted(declined, "cell")));
    }
    lists
}

/// For each of `count` agents, one tie of everyone who lists it.
fn indifferent(lists: &Lists, count: usize) -> Lists {
    let mut applicants = vec![Vec::new(); count];
    lists
        .iter()
        .enumerate()
        .for_each(|(owner, list)| list.iter().flatten().for_each(|&other| applicants[other].push(owner)));
    applicants.into_iter().map(|tie| if tie.is_empty() { Vec::new() } else { vec![tie] }).collect()
}

/// Drops the entries that the other side does not return, and says how many there were.
fn keep_mutual(lists: &mut Lists, others: &Lists) -> usize {
    let returned: FxHashSet<(usize, usize)> = others
        .iter()
        .enumerate()
        .flat_map(|(other, list)| list.iter().flatten().map(move |&owner| (owner, other)))
        .collect();
    let before = lists.iter().flatten().flatten().count();
    for (owner, list) in lists.iter_mut().enumerate() {
        list.iter_mut().for_each(|tie| tie.retain(|&other| returned.contains(&(owner, other))));
        list.retain(|tie| !tie.is_empty());
    }
    before - lists.iter().flatten().flatten().count()
}

fn entries(names: &[Name], lists: Lists, others: &[Name]) -> Vec<AgentEntry> {
    let rank = |tie: Vec<usize>| Rank::of(tie.into_iter().map(|other| others[other].clone()).collect());
    let entry = |(name, list): (&Name, Vec<Vec<usize>>)| AgentEntry {
        name: name.clone(),
        prefers: Some(list.into_iter().map(rank).collect()),
        ..AgentEntry::default()
    };
    names.iter().zip(lists).map(entry).collect()
}

pub fn roommates(sheet: &Sheet, notes: &mut Notes) -> Result<Document, String> {
    if sheet.role.is_none() {
        notes.add(&sheet.label, "taken as roommates, since they list each other; --role doctors changes that");
    }
    let side = Side::of(sheet)?;
    let names: Vec<Name> = side.names.iter().map(Name::from).collect();
    Ok(Document {
        kind: ScenarioKind::Roommates,
        agents: entries(&names, resolve(sheet, &side, &side, true, notes), &names),
        ..Document::default()
    })
}

pub fn two_sided(
    by_doctors: Option<&Sheet>,
    by_hospitals: Option<&Sheet>,
    capacities: Option<&Sheet>,
    notes: &mut Notes,
) -> Result<Document, String> {
    let side = |own: Option<&Sheet>, other: Option<&Sheet>| {
        own.map_or_else(|| Ok(other.map(Side::listed_by).unwrap_or_default()), Side::of)
    };
    let (doctors, mut hospitals) = (side(by_doctors, by_hospitals)?, side(by_hospitals.or(capacities), by_doctors)?);
    let mut quotas = FxHashMap::default();
    for sheet in by_hospitals.into_iter().chain(capacities) {
        for (name, quota) in
            sheet.names.iter().zip(&sheet.capacities).filter_map(|(name, quota)| Some((name, (*quota)?)))
        {
            if quota < 0.0 || quota.fract() != 0.0 {
                return Err(format!(
                    "{}: the capacity of \"{name}\" is {quota}, but must be a whole number from 0",
                    sheet.label
                ));
            }
            quotas.insert(hospitals.include(name), quota);
        }
    }
    let unseated: Vec<String> = (0..hospitals.names.len())
        .filter(|place| !quotas.contains_key(place))
        .map(|place| hospitals.names[place].clone())
        .collect();
    notes.add_all("capacities", "none given, so one seat each", &unseated);

    let doctor_lists = by_doctors.map(|sheet| resolve(sheet, &doctors, &hospitals, false, notes));
    let hospital_lists = by_hospitals.map(|sheet| resolve(sheet, &hospitals, &doctors, false, notes));
    if doctor_lists.is_none() || hospital_lists.is_none() {
        notes.add(
            "preferences",
            format!(
                "the {} gave none, so they are indifferent among those who list them",
                if doctor_lists.is_none() { "doctors" } else { "hospitals" }
            ),
        );
    }
    let mut doctor_lists = doctor_lists
        .unwrap_or_else(|| indifferent(hospital_lists.as_ref().unwrap_or(&Vec::new()), doctors.names.len()));
    let mut hospital_lists = hospital_lists.unwrap_or_else(|| indifferent(&doctor_lists, hospitals.names.len()));
    if by_doctors
        .into_iter()
        .chain(by_hospitals)
        .any(|sheet| sheet.matrix.as_ref().is_some_and(|matrix| matrix.is_scores))
    {
        let dropped = keep_mutual(&mut doctor_lists, &hospital_lists) + keep_mutual(&mut hospital_lists, &doctor_lists);
        notes.add(
            "preferences",
            format!(
                "scores became rankings, equal scores being ties; dropped {} that only one side accepts",
                text::counted(dropped, "pair")
            ),
        );
    }
    if doctor_lists.iter().all(Vec::is_empty) {
        return Err("no doctor lists any hospital of the other file; check that the files belong together, or set --name-column or --layout".into());
    }

    let has_clash = !keys(&doctors.names).is_disjoint(&keys(&hospitals.names));
    if has_clash {
        notes.add("names", "both sides use the same ids, so doctors' begin with d and hospitals' with h");
    }
    let [doctor_names, hospital_names] = [(&doctors, "d"), (&hospitals, "h")].map(|(side, letter)| {
        let joint = if side.names.iter().all(|name| name.starts_with(|c: char| c.is_ascii_digit())) { "" } else { "-" };
        side.names
            .iter()
            .map(|name| if has_clash { format!("{letter}{joint}{name}").into() } else { name.into() })
            .collect::<Vec<Name>>()
    });
    let mut hospitals = entries(&hospital_names, hospital_lists, &doctor_names);
    quotas
        .into_iter()
        .filter(|&(_, quota)| quota != 1.0)
        .for_each(|(place, quota)| hospitals[place].quota = Some(Number(quota)));
    Ok(Document { doctors: entries(&doctor_names, doctor_lists, &hospital_names), hospitals, ..Document::default() })
}
