//! Decides whose preferences each sheet holds.

use super::assemble::{roommates, two_sided};
use super::cells::keys;
use super::columns::Matrix;
use super::{Notes, Sheet, Whose, cells};
use crate::scenario::document::Document;
use crate::text;

const DOCTOR_WORDS: &[&str] =
    &["doctor", "resident", "student", "applicant", "suitor", "proposer", "worker", "men", "man"];
const HOSPITAL_WORDS: &[&str] =
    &["hospital", "project", "school", "college", "program", "reviewer", "firm", "centre", "center", "women", "woman"];

pub fn names_a_side(text: &str) -> bool {
    cells::mentions(text, DOCTOR_WORDS) || cells::mentions(text, HOSPITAL_WORDS)
}

/// Positive if the sheet looks like the hospitals', negative if like the doctors'. The first
/// telling word counts, so that a file's name outweighs its headings.
fn leaning(sheet: &Sheet) -> i32 {
    let of = |word: &String| {
        i32::from(cells::mentions(word, HOSPITAL_WORDS)) - i32::from(cells::mentions(word, DOCTOR_WORDS))
    };
    match sheet.role {
        Some(Whose::Hospitals) => 4,
        Some(_) => -4,
        None if !sheet.capacities.is_empty() => 2,
        None => cells::words(&sheet.clues).iter().map(of).find(|&leaning| leaning != 0).unwrap_or(0),
    }
}

pub fn document(sheets: Vec<Sheet>, notes: &mut Notes) -> Result<Document, String> {
    let (mut ranked, capacities): (Vec<Sheet>, Vec<Sheet>) =
        sheets.into_iter().partition(|sheet| !sheet.rankings.is_empty());
    if !(1..=2).contains(&ranked.len()) || capacities.len() > 1 {
        let found =
            format!("{} of preferences and {} of capacities", text::counted(ranked.len(), "table"), capacities.len());
        return Err(format!(
            "a market needs one or two tables of preferences and at most one of capacities, but there are {found}; --layout says what each file is"
        ));
    }
    let capacities = capacities.first();
    if let [only] = &ranked[..] {
        let (own, listed) = (keys(&only.names), keys(only.mentions()));
        let lists_itself = only
            .names
            .iter()
            .zip(&only.rankings)
            .any(|(name, ranking)| keys(ranking.iter().flatten()).contains(&cells::key(name)));
        let is_one_sided =
            !listed.is_empty() && 10 * listed.intersection(&own).count() >= 9 * listed.len() && !lists_itself;
        if only.role == Some(Whose::Roommates)
            || only.role.is_none() && capacities.is_none() && only.capacities.is_empty() && is_one_sided
        {
            return roommates(only, notes);
        }
    }
    if let [first, second] = &mut ranked[..] {
        let are_parallel = are_parallel(first, second);
        let seated = |sheet: &Sheet| {
            capacities.filter(|_| !are_parallel).is_some_and(|capacities| keys(&capacities.names) == keys(&sheet.names))
        };
        let evidence =
            |sheet: &Sheet| (leaning(sheet) / 2, seated(sheet), leaning(sheet), std::cmp::Reverse(sheet.names.len()));
        if evidence(first) > evidence(second) {
            std::mem::swap(first, second);
        }
        if are_parallel {
            // Both have the same rows, so one of them holds what the columns think of those rows.
            let has_hospital_rows = capacities.is_some_and(|capacities| keys(&capacities.names) == keys(&first.names));
            transpose(if has_hospital_rows { first } else { second });
        }
        if first.role.or(second.role).is_none() {
            notes.add(
                &first.label,
                format!(
                    "taken as the doctors' preferences, and {} as the hospitals'; --role changes that",
                    second.label
                ),
            );
        }
    }
    let is_hospitals = |sheet: &Sheet| leaning(sheet) >= 2;
    match &ranked[..] {
        [doctors, hospitals] => two_sided(Some(doctors), Some(hospitals), capacities, notes),
        [only] if is_hospitals(only) => two_sided(None, Some(only), capacities, notes),
        other => two_sided(other.first(), None, capacities, notes),
    }
}

/// Whether two matrices have the same rows and the same columns.
fn are_parallel(a: &Sheet, b: &Sheet) -> bool {
    let Some((first, second)) = a.matrix.as_ref().zip(b.matrix.as_ref()) else { return false };
    let shared = |x: &[String], y: &[String]| keys(x).intersection(&keys(y)).count();
    let alike = shared(&a.names, &b.names) + shared(&first.options, &second.options);
    let crossed = shared(&a.names, &second.options) + shared(&first.options, &b.names);
    alike > crossed || alike == crossed && first.corner == second.corner
}

fn transpose(sheet: &mut Sheet) {
    let Some(matrix) = &mut sheet.matrix else { return };
    let column = |index: usize| Matrix::ranking(sheet.names.iter().zip(matrix.values.iter().map(|row| row[index])));
    sheet.rankings = (0..matrix.options.len()).map(column).collect();
    std::mem::swap(&mut sheet.names, &mut matrix.options);
    sheet.capacities.clear();
}
