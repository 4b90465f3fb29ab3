//! The numbered text of matching benchmarks: counts, then `id choice (tie tie) choice` lines.
//!
//! A line may lack its id, and a hospital's may give one or two quotas. The right reading is the
//! one in which the agents list each other.

use rustc_hash::FxHashSet;

use super::counts::{Line, Parts, body};
use super::{Layout, Notes, Ranking, Sheet, Whose, cells, size};
use crate::scenario::Source;

/// Where a line's agent gets its name.
#[derive(Clone, Copy, PartialEq)]
enum Ids {
    Written,
    /// From its place on its side, counted from this number.
    ByPlace(usize),
}

/// What stands between a hospital's id and its list.
#[derive(Clone, Copy, PartialEq)]
enum Quotas {
    None,
    Upper,
    LowerAndUpper,
}

struct Reading {
    sheets: Vec<Sheet>,
    ids: Ids,
    quotas: Quotas,
    mismatches: usize,
}

pub fn read(source: &Source, asked: Option<Layout>, notes: &mut Notes) -> Result<Vec<Sheet>, String> {
    let (label, lines) = (source.name(), body(source.text()));
    size::check_rows(lines.len(), "line")?;
    let Parts { sides, notes: after } = Parts::of(&lines)
        .ok_or("the counts at the top do not match the number of lines that follow; each agent needs one line")?;
    if sides.len() > 2 {
        return Err("the counts give three kinds of agent, but supervisors and couples cannot be imported".into());
    }
    let written = best_reading(label, &sides, Ids::Written, asked);
    let placed = first_place(&sides).and_then(|first| best_reading(label, &sides, Ids::ByPlace(first), asked).ok());
    // Lines are taken to lack ids only if they then fit exactly. Whoever writes ids mostly writes them in order.
    let placed = placed.filter(|placed| placed.mismatches == 0).filter(|placed| match &written {
        Ok(written) if written.mismatches == 0 => {
            !are_in_order(&written.sheets[0].names) && are_complete(&placed.sheets)
        }
        _ => true,
    });
    let Reading { sheets, ids, quotas, .. } = placed.map_or(written, Ok)?;
    notes.add(label, match quotas {
        _ if sheets.len() == 1 => "read as numbered roommates",
        Quotas::None => "read as numbered doctors and hospitals, without capacities",
        Quotas::Upper => "read as numbered doctors and hospitals, with capacities",
        Quotas::LowerAndUpper => "read as numbered doctors and hospitals, with capacities and lower quotas; lower quotas are not enforced",
    });
    if let Ids::ByPlace(first) = ids {
        notes.add(label, format!("the lines have no ids, so the agents are numbered in turn from {first}"));
    }
    if let (Some(first), Some(last)) = (after.first(), after.last()) {
        notes.add(label, format!("skipped the notes on lines {} to {}, after the last agent", first.0, last.0));
    }
    Ok(sheets)
}

/// What the agents would be counted from, unless the lines plainly have ids.
fn first_place(sides: &[&[Line<'_>]]) -> Option<usize> {
    let has_zero = sides[0].iter().any(|line| line.1.split(|c: char| !c.is_ascii_digit()).any(|word| word == "0"));
    let has_labels =
        sides.iter().copied().flatten().any(|line| line.1.contains(|c: char| c == ':' || c.is_alphabetic()));
    (!has_labels).then_some(usize::from(!has_zero))
}

fn are_in_order(ids: &[String]) -> bool {
    ids.iter().map(|id| id.parse::<u64>().ok()).is_sorted_by(|a, b| a < b)
}

/// Whether everyone lists all of the other side, or every other roommate.
fn are_complete(sheets: &[Sheet]) -> bool {
    sheets.iter().zip(sheets.iter().rev()).all(|(own, other)| {
        let wanted = other.names.len() - usize::from(sheets.len() == 1);
        own.rankings.iter().all(|ranking| ranking.iter().flatten().count() == wanted)
    })
}

fn best_reading(label: &str, sides: &[&[Line<'_>]], ids: Ids, asked: Option<Layout>) -> Result<Reading, String> {
    let [first, second] = *sides else {
        let roommates = sheet(label, sides[0], Whose::Roommates, ids, Quotas::None)?;
        let mismatches = mismatches(&roommates, &roommates);
        return Ok(Reading { sheets: vec![roommates], ids, quotas: Quotas::None, mismatches });
    };
    let doctors = sheet(label, first, Whose::Doctors, ids, Quotas::None)?;
    let hospitals = |quotas| sheet(label, second, Whose::Hospitals, ids, quotas);
    let misfit = |quotas| hospitals(quotas).map_or(usize::MAX, |hospitals| mismatches(&doctors, &hospitals));
    let have_colons = |count| second.iter().all(|line| line.1.matches(':').count() == count);
    let (plain, upper) = (misfit(Quotas::None), misfit(Quotas::Upper));
    let quotas = match asked {
        Some(Layout::Numbered) => Quotas::None,
        _ if have_colons(3) => Quotas::LowerAndUpper,
        _ if have_colons(2) => Quotas::Upper,
        _ if plain > 0 && upper >= second.len().max(2) && misfit(Quotas::LowerAndUpper) == 0 => Quotas::LowerAndUpper,
        Some(Layout::NumberedQuotas) => Quotas::Upper,
        _ if plain == upper && plain != usize::MAX => {
            return Err("cannot tell whether each hospital's second number is its capacity; say so with --layout numbered-quotas, or --layout numbered".into());
        }
        _ if upper < plain => Quotas::Upper,
        _ => Quotas::None,
    };
    let hospitals = hospitals(quotas)?;
    Ok(Reading { mismatches: mismatches(&doctors, &hospitals), sheets: vec![doctors, hospitals], ids, quotas })
}

fn sheet(label: &str, lines: &[Line<'_>], role: Whose, ids: Ids, quotas: Quotas) -> Result<Sheet, String> {
    let mut sheet = Sheet { label: label.to_owned(), role: Some(role), ..Sheet::default() };
    for (place, &(number, line)) in lines.iter().enumerate() {
        let fault = |cause: &str| format!("line {number}: {cause}");
        let spaced = line.replace([':', '\t', ','], " ").replace(['(', '[', '{'], " (").replace([')', ']', '}'], ") ");
        if spaced.matches('(').count() != spaced.matches(')').count() {
            return Err(fault("a tie's brackets do not match"));
        }
        if line.split_once(':').is_some_and(|(id, _)| id.contains(char::is_alphabetic) && id.trim().contains(' ')) {
            return Err(fault("spaces part the names in this layout, so a name cannot have one"));
        }
        let mut ranking: Ranking = cells::ranking(&format!("{spaced} "), &[' ']);
        let mut leading = |what: &str| match (!ranking.is_empty()).then(|| ranking.remove(0)).as_deref() {
            Some([only]) => Ok(only.clone()),
            _ => Err(fault(&format!("expected {what}"))),
        };
        sheet.names.push(match ids {
            Ids::Written => leading("the agent's number")?,
            Ids::ByPlace(first) => (first + place).to_string(),
        });
        let mut quota = |what: &str| cells::number(&leading(what)?).ok_or_else(|| fault(&format!("expected {what}")));
        if quotas != Quotas::None {
            let lower = if quotas == Quotas::LowerAndUpper { quota("a lower quota")? } else { f64::MIN };
            let upper = Some(quota("a capacity")?).filter(|&upper| lower <= upper);
            sheet.capacities.push(Some(upper.ok_or_else(|| fault("the lower quota is above the capacity"))?));
        }
        sheet.rankings.push(ranking);
    }
    Ok(sheet)
}

/// Ids and entries that are repeated, and entries that are not returned.
fn mismatches(doctors: &Sheet, hospitals: &Sheet) -> usize {
    fn entries(sheet: &Sheet) -> impl Iterator<Item = (&String, &String)> {
        sheet
            .names
            .iter()
            .zip(&sheet.rankings)
            .flat_map(|(name, ranking)| ranking.iter().flatten().map(move |other| (name, other)))
    }
    let (applied, listed): (FxHashSet<_>, FxHashSet<_>) =
        (entries(doctors).collect(), entries(hospitals).map(|(hospital, doctor)| (doctor, hospital)).collect());
    let mut repeats = entries(hospitals).count() - listed.len() + entries(doctors).count() - applied.len();
    repeats += doctors.names.len() - doctors.names.iter().collect::<FxHashSet<_>>().len();
    if doctors.role == Some(Whose::Roommates) {
        repeats += entries(doctors).filter(|(owner, other)| owner == other).count();
    }
    repeats * doctors.names.len() + applied.symmetric_difference(&listed).count()
}
