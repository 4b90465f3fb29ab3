//! Matches up the names of the sheets, and fills in what is missing.

use rustc_hash::FxHashMap;

use super::roles::Cast;
use super::roster::{Roster, Side};
use crate::market::{Name, Noun};
use crate::order::Sorting;
use crate::scenario::import::cells;
use crate::scenario::import::headings::{DOCTOR_WORDS, HOSPITAL_WORDS};
use crate::scenario::import::notes::Notes;
use crate::scenario::import::sheet::{Backing, Lists, Sheet, Spellings};
use crate::text;

/// The entries of one sheet that could not be used.
#[derive(Default)]
pub struct Loss {
    pub entries: usize,
    pub repeated: usize,
    pub unknown: usize,
    pub unknown_names: Vec<Name>,
}

/// The names of one side.
#[derive(Default)]
struct Register {
    exact: Spellings,
    /// The first with each key. Numbers have no other spelling, so they are not here.
    by_key: FxHashMap<String, u32>,
}

impl Register {
    fn find(&self, name: &str) -> Option<u32> {
        self.exact.find(name).or_else(|| self.by_key.get(&name.to_lowercase()).copied())
    }

    fn add(&mut self, name: &str) -> u32 {
        let place = self.exact.place(name);
        if !name.bytes().all(|byte| byte.is_ascii_digit()) {
            self.by_key.entry(name.to_lowercase()).or_insert(place);
        }
        place
    }

    fn include(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| self.add(name)) as usize
    }

    fn len(&self) -> usize {
        self.exact.names.len()
    }

    fn of(sheet: &Sheet) -> Result<Self, String> {
        let mut register = Self::default();
        match (0..).zip(&sheet.names).find(|&(place, name)| register.add(name) != place) {
            Some((_, name)) => Err(format!("{}: \"{name}\" has two entries", sheet.label)),
            None => Ok(register),
        }
    }

    /// Those that a sheet lists, each in its commonest spelling.
    fn listed_by(sheet: &Sheet) -> Self {
        let (mut register, mut most) = (Self::default(), Vec::new());
        for (name, count) in sheet.mentions.names.iter().zip(sheet.counts()).filter(|entry| !cells::is_nothing(entry.0))
        {
            let place = register.include(name);
            most.resize(register.len(), count);
            if count > most[place] {
                (register.exact.names[place], most[place]) = (name.clone(), count);
            }
        }
        register
    }
}

/// The sheet's lists by index, less what cannot be used.
fn resolve(sheet: &Sheet, owners: usize, others: &Register, is_one_sided: bool, notes: &mut Notes) -> (Lists, Loss) {
    let places: Vec<Option<u32>> = sheet.mentions.names.iter().map(|name| others.find(name)).collect();
    let (mut lists, mut listers) = (Lists::default(), vec![usize::MAX; others.len()]);
    let (mut loss, mut repeated, mut declined) = (Loss::default(), Vec::new(), 0);
    let mut is_unknown = vec![false; places.len()];
    lists.entries.reserve(sheet.lists.entries.len());
    for (owner, list) in sheet.lists.iter().enumerate() {
        if is_one_sided {
            listers[owner] = owner;
        }
        lists.push_kept(list, |mention| {
            let name = &sheet.mentions.names[mention as usize];
            match places[mention as usize] {
                Some(other) if std::mem::replace(&mut listers[other as usize], owner) != owner => return Some(other),
                Some(_) => repeated.push(format!("{}: {name}", sheet.names[owner])),
                None if cells::is_nothing(name) => declined += usize::from(!name.is_empty()),
                None => (is_unknown[mention as usize], loss.unknown) = (true, loss.unknown + 1),
            }
            None
        });
    }
    (lists.len()..owners).for_each(|_| lists.end_list());
    (loss.repeated, loss.entries) = (repeated.len(), lists.entries.len() + repeated.len() + loss.unknown);
    loss.unknown_names =
        sheet.mentions.names.iter().zip(is_unknown).filter(|entry| entry.1).map(|entry| entry.0.clone()).collect();
    loss.unknown_names.order();
    let hinted = |(index, name): (usize, &Name)| {
        let near = (index < 8).then(|| text::near_miss(name, others.exact.names.iter().map(Name::as_str))).flatten();
        format!("\"{name}\"{}", near.map(|near| format!(" (is it \"{near}\"?)")).unwrap_or_default())
    };
    let unknown: Vec<String> = loss.unknown_names.iter().enumerate().map(hinted).collect();
    notes.add_all(&sheet.label, "dropped names that the other side does not have", &unknown);
    notes.add_all(&sheet.label, "dropped repeated choices", &repeated);
    if declined > 0 {
        notes.add(&sheet.label, format!("read {} such as \"No preference\" as blank", text::counted(declined, "cell")));
    }
    (lists, loss)
}

/// The market, and what each sheet with lists lost on the way.
pub fn roster(cast: &Cast, notes: &mut Notes) -> Result<(Roster, Vec<Loss>), String> {
    let (mut roster, losses) = match &cast.roommates {
        Some(sheet) => {
            let register = Register::of(sheet)?;
            let (lists, loss) = resolve(sheet, register.len(), &register, true, notes);
            (Roster { people: Side { names: register.exact.names, lists }, ..Roster::default() }, vec![loss])
        }
        None => two_sided(cast, notes)?,
    };
    let entries: usize = losses.iter().map(|loss| loss.entries).sum();
    let mut lost: usize = losses.iter().map(|loss| loss.unknown + loss.repeated).sum();
    // Where nothing but the numbers tells an id from a capacity, the lists should at least agree.
    if cast.with_lists().any(|sheet| matches!(sheet.backing, Backing::Rows | Backing::Words)) {
        lost += roster.unreturned();
    }
    roster.misfit = lost as f64 / entries.max(1) as f64;
    Ok((roster, losses))
}

fn two_sided(cast: &Cast, notes: &mut Notes) -> Result<(Roster, Vec<Loss>), String> {
    let (by_doctors, by_hospitals) = (cast.doctors.as_ref(), cast.hospitals.as_ref());
    let side = |own: Option<&Sheet>, other: Option<&Sheet>| {
        own.map_or_else(|| Ok(other.map(Register::listed_by).unwrap_or_default()), Register::of)
    };
    let doctors = side(by_doctors, by_hospitals)?;
    let mut hospitals = side(by_hospitals.or(cast.capacities.as_ref()), by_doctors)?;
    let quotas = quotas(cast, &mut hospitals, notes)?;

    let (doctor_lists, first_loss) =
        by_doctors.map(|sheet| resolve(sheet, doctors.len(), &hospitals, false, notes)).unzip();
    let (hospital_lists, second_loss) =
        by_hospitals.map(|sheet| resolve(sheet, hospitals.len(), &doctors, false, notes)).unzip();
    let nouns = nouns(cast);
    if doctor_lists.is_none() || hospital_lists.is_none() {
        let side = usize::from(hospital_lists.is_none());
        let silent = nouns.as_ref().map_or(["doctors", "hospitals"][side], |nouns| &nouns[side].many);
        notes.add("preferences", format!("the {silent} gave none, so they are indifferent among those who list them"));
    }
    let mut doctor_lists =
        doctor_lists.or_else(|| Some(hospital_lists.as_ref()?.inverted(doctors.len()))).unwrap_or_default();
    let mut hospital_lists = hospital_lists.unwrap_or_else(|| doctor_lists.inverted(hospitals.len()));
    if cast.with_lists().any(|sheet| sheet.is_scored) {
        let before = doctor_lists.entries.len() + hospital_lists.entries.len();
        doctor_lists = doctor_lists.returned_by(&hospital_lists);
        hospital_lists = hospital_lists.returned_by(&doctor_lists);
        let dropped = before - 2 * doctor_lists.entries.len();
        if dropped > 0 {
            notes.add("scores", format!("dropped {} that only one side accepts", text::counted(dropped, "pair")));
        }
    }

    let has_clash = hospitals.exact.names.iter().any(|name| doctors.find(name).is_some());
    if has_clash {
        notes.add("names", "both sides use the same ids, so doctors' begin with d and hospitals' with h");
    }
    let spelled_hospitals = hospitals.exact.names.clone();
    let [people, hospitals] =
        [(doctors, doctor_lists, "d"), (hospitals, hospital_lists, "h")].map(|(register, lists, letter)| {
            let mut names = register.exact.names;
            let joint = if names.iter().all(|name| name.starts_with(|c: char| c.is_ascii_digit())) { "" } else { "-" };
            let prefix = format!("{letter}{joint}");
            names.iter_mut().filter(|_| has_clash).for_each(|name| name.insert_str(0, &prefix));
            Side { names, lists }
        });
    let is_by_hospitals = by_doctors.is_none();
    let roster = Roster {
        people,
        hospitals: Some(hospitals),
        quotas,
        nouns,
        is_by_hospitals,
        spelled_hospitals,
        ..Roster::default()
    };
    Ok((roster, first_loss.into_iter().chain(second_loss).collect()))
}

fn quotas(cast: &Cast, hospitals: &mut Register, notes: &mut Notes) -> Result<Vec<f64>, String> {
    let (mut quotas, listing) = (vec![None; hospitals.len()], hospitals.len());
    for sheet in cast.hospitals.iter().chain(&cast.capacities) {
        for (name, quota) in
            sheet.names.iter().zip(&sheet.capacities).filter_map(|(name, quota)| Some((name, (*quota)?)))
        {
            if quota < 0.0 || quota.fract() != 0.0 {
                return Err(format!(
                    "{}: the capacity of \"{name}\" is {quota}, but must be a whole number from 0",
                    sheet.label
                ));
            }
            let place = hospitals.include(name);
            quotas.resize(hospitals.len(), None);
            if let Some(earlier) = quotas[place].replace(quota).filter(|&earlier| earlier != quota) {
                return Err(format!(
                    "{}: the capacity of \"{name}\" is {quota}, but was given as {earlier} too",
                    sheet.label
                ));
            }
        }
    }
    let names = &hospitals.exact.names;
    let unseated: Vec<String> =
        names.iter().zip(&quotas).filter(|entry| entry.1.is_none()).map(|entry| entry.0.to_string()).collect();
    let listless: Vec<String> = names[listing..].iter().map(Name::to_string).collect();
    if let Some(sheet) = cast.capacities.as_ref().filter(|_| !listless.is_empty() && unseated.len() == listing) {
        return Err(format!("{}: none of these capacities is for a hospital that has a list", sheet.label));
    }
    notes.add_all("capacities", "none given, so one seat each", &unseated);
    notes.add_all("capacities", "given for hospitals that have no list, and so take nobody", &listless);
    Ok(quotas.into_iter().map(|quota| quota.unwrap_or(1.0)).collect())
}

/// The files' own words for the two sides, if they have both.
fn nouns(cast: &Cast) -> Option<[Noun; 2]> {
    let noun = |sheet: &Sheet, known: &[&str]| {
        let nouns = known.iter().filter(|word| !["men", "women"].contains(word)).map(|word| Noun::regular(word));
        cells::words(&sheet.clues).iter().find_map(|word| nouns.clone().find(|noun| noun.answers_to(word)))
    };
    let person = noun(cast.doctors.as_ref()?, DOCTOR_WORDS)?;
    let place = cast.hospitals.iter().chain(&cast.capacities).find_map(|sheet| noun(sheet, HOSPITAL_WORDS))?;
    (person.one != "doctor" || place.one != "hospital").then_some([person, place])
}
