//! Checks each hospital's `output`, and works it out for every set that the hospital could hire.

use rustc_hash::FxHashSet;

use super::crew::{Crews, Purpose};
use super::{Cast, Faults, Place, Urn, bonds};
use crate::market::{AgentId, Groups, MOST_IN_A_SET, Output, Outputs, Pair, RenegotiationMode, Role, Values, Written};
use crate::order::distinct;
use crate::scenario::document::{Document, Number, OutputEntry, ScenarioKind, SetEntry};
use crate::scenario::limits::MOST_SETS;
use crate::text::{self, grouped};

/// One hospital with an output.
#[derive(Clone, Copy)]
struct Employer<'a> {
    id: AgentId,
    /// The place of its entry among the hospitals.
    index: usize,
    entry: &'a OutputEntry,
    applicants: &'a [AgentId],
}

impl Employer<'_> {
    /// Whether it matters who is in a set, and not only how many.
    fn needs_a_table(self) -> bool {
        match self.entry {
            OutputEntry::Formula(Number::Formula(formula)) => formula.root.goes_over_a_team(),
            OutputEntry::Formula(_) => false,
            OutputEntry::Table(_) => true,
        }
    }
}

/// `None` if a limit is passed.
pub fn build(document: &Document, cast: &Cast, pairs: &[Pair], urn: &Urn, faults: &mut Faults) -> Option<Outputs> {
    if document.kind != ScenarioKind::TwoSided || document.hospitals.iter().all(|hospital| hospital.output.is_none()) {
        return Some(Outputs::default());
    }
    refuse_what_clashes(document, faults);
    let applicants = Groups::of(cast.agents.len(), pairs.iter().map(|pair| (pair.hospital(), pair.doctor())));
    let employer = |id: AgentId| {
        let (_, index, entry) = cast.declaration(document, id);
        Some(Employer { id, index, entry: entry.output.as_deref()?, applicants: &applicants[id] })
    };
    let employers = Vec::from_iter(cast.agents.hospitals().map(employer));
    within_limits(employers.iter().flatten().copied(), cast, faults)?;

    let (crews, list, mut at_fault) = (Crews::new(cast, urn), Place::top("hospitals"), None);
    let output = |employer: Option<Employer<'_>>| {
        // Of the hospitals that a count stands for, only the first at fault is reported.
        let employer = employer.filter(|employer| at_fault != Some(employer.index))?;
        let (entry, errors) = (list.item(employer.index), faults.errors.count());
        let place = entry.field("output");
        if employer.applicants.is_empty() && cast.agents.people() > 0 {
            let name = cast.agents.name(employer.id);
            let cure = "every_pair: Transfer(base: (0, 0)) lets it pay anyone a salary";
            faults.warn(place, format!("{name} has no game with anyone, and so cannot hire; {cure}"));
        }
        let output = match employer.entry {
            OutputEntry::Formula(formula) => of_formula(employer, formula, &crews, place, faults),
            OutputEntry::Table(sets) => Some(of_table(employer, sets, &crews, place, faults)),
        };
        at_fault = (faults.errors.count() > errors).then_some(employer.index);
        output
    };
    Some(Outputs::new(employers.into_iter().map(output).collect()))
}

fn refuse_what_clashes(document: &Document, faults: &mut Faults) {
    let list = Place::top("hospitals");
    for (index, hospital) in document.hospitals.iter().enumerate().filter(|(_, hospital)| hospital.output.is_some()) {
        if hospital.irp.is_some() {
            let cause = format!("{} has an output, and so no irp: with nobody it makes 0", hospital.name);
            let hint = || Some("take the cost of opening off the output, as in \"10 * sqrt(size) - 3\"".into());
            faults.error_with(list.item(index).field("irp"), cause, hint);
        }
    }
    if let Some(field) = bonds::field(document) {
        faults.error(Place::top(field), format!("{field} need plain lists, and cannot be mixed with an output"));
    }
    if document.renegotiation.is_some_and(|mode| mode != RenegotiationMode::Off) {
        faults.warn(Place::top("renegotiation"), "nobody renegotiates in a market with an output".into());
    }
}

fn within_limits<'a>(employers: impl Iterator<Item = Employer<'a>>, cast: &Cast, faults: &mut Faults) -> Option<()> {
    let (list, mut sets) = (Place::top("hospitals"), 0);
    for employer in employers.filter(|employer| employer.needs_a_table()) {
        let (name, count) = (cast.agents.name(employer.id), employer.applicants.len());
        sets += 1 << count.min(MOST_IN_A_SET);
        let cause = match () {
            () if count > MOST_IN_A_SET => format!(
                "{name} has games with {}, and the limit is {MOST_IN_A_SET} where output depends on who they are",
                cast.agents.noun(Role::Doctor).counted(count)
            ),
            () if sets > MOST_SETS => {
                format!("with {name}'s, the outputs pass the limit of {} sets", grouped(MOST_SETS))
            }
            () => continue,
        };
        let hint = || Some("an output that depends only on size has no such limit".into());
        faults.error_with(list.item(employer.index).field("output"), cause, hint);
        return None;
    }
    Some(())
}

/// It stops at the first set at fault, since most would be alike.
fn of_formula(
    employer: Employer<'_>,
    formula: &Number,
    crews: &Crews<'_>,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<Output> {
    let (Employer { id, applicants, .. }, quota) = (employer, crews.cast.agents[employer.id].quota);
    if let Number::Faulty(faulty) = formula {
        faults.in_formula(place, faulty.1.clone());
        return None;
    }
    let mut made = |doctors: &[AgentId]| match doctors.len() {
        0 => Some(0.0),
        size if size > quota => Some(f64::NEG_INFINITY),
        _ => crews.of(doctors, Some(id), Purpose::Output).number(place, formula, faults),
    };
    let values = if employer.needs_a_table() {
        let members = |set: usize| (0..applicants.len()).filter(move |at| set >> at & 1 == 1).map(|at| applicants[at]);
        Values::BySet((0..1 << applicants.len()).map(|set| made(&Vec::from_iter(members(set)))).collect::<Option<_>>()?)
    } else {
        Values::BySize((0..=quota.min(applicants.len())).map(|size| made(&applicants[..size])).collect::<Option<_>>()?)
    };
    let text = formula
        .as_plain()
        .map_or_else(|| text::paragraph(formula.text().unwrap_or_default()), crate::number::written::show);
    Some(Output { written: Written::Formula(text), values })
}

fn of_table(
    employer: Employer<'_>,
    sets: &[SetEntry],
    crews: &Crews<'_>,
    table: Place<'_>,
    faults: &mut Faults,
) -> Output {
    let (Employer { id, applicants, .. }, agents) = (employer, &crews.cast.agents);
    let (mut listed, mut written, mut seen) = (vec![None; 1 << applicants.len()], Vec::new(), FxHashSet::default());
    let mut idle = FxHashSet::default();
    for (index, SetEntry { doctors: names, output }) in sets.iter().enumerate() {
        let place = table.item(index);
        faults.distinct(place, &agents.noun(Role::Doctor).one, names.iter());
        let found = names.iter().enumerate().map(|(at, name)| faults.agent(place.item(at), agents, name, Role::Doctor));
        let Some(doctors) = Vec::from_iter(found).into_iter().collect::<Option<Vec<_>>>().map(distinct) else {
            continue;
        };
        if !seen.insert(doctors.clone()) {
            faults.error(place, format!("the set {names:?} is given twice"));
        }
        let Some(value) = crews.of(&doctors, Some(id), Purpose::Set).number(table.value(index), output, faults) else {
            continue;
        };
        if doctors.is_empty() && value != 0.0 {
            faults.error(table.value(index), format!("with nobody {} makes 0", agents.name(id)));
        }
        let bit = |doctor: &AgentId| applicants.binary_search(doctor).map(|at| 1 << at).map_err(|_| *doctor);
        match doctors.iter().map(bit).sum::<Result<usize, AgentId>>() {
            Ok(set) => listed[set] = Some(value),
            Err(doctor) if idle.insert(doctor) && !applicants.is_empty() => {
                let [doctor, hospital] = [doctor, id].map(|agent| agents.name(agent));
                faults.warn(place, format!("{doctor} and {hospital} have no game, so this set cannot be hired"));
            }
            Err(_) => {}
        }
        written.push((doctors, value));
    }
    let quota = agents[id].quota;
    if quota > 0 && !written.is_empty() && written.iter().all(|set| set.0.len() > quota) {
        faults.warn(
            table,
            format!("every listed set is past the quota of {quota}, so {} makes nothing", agents.name(id)),
        );
    }
    Output { written: Written::Table(written), values: Values::BySet(filled(&listed, quota)) }
}

/// A set that is not listed makes as much as its best listed subset, or 0 if it has none.
fn filled(listed: &[Option<f64>], quota: usize) -> Vec<f64> {
    let mut best_within = listed.to_vec();
    for set in 0..listed.len() {
        let smaller = (0..usize::BITS - set.leading_zeros()).map(|at| best_within[set & !(1 << at)]);
        best_within[set] = smaller.chain([listed[set]]).flatten().reduce(f64::max);
    }
    let made = |set: usize| match set.count_ones() as usize > quota {
        true => f64::NEG_INFINITY,
        false => listed[set].or(best_within[set]).unwrap_or(0.0),
    };
    (0..listed.len()).map(made).collect()
}
