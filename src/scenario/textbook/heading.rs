//! What a heading says, as in `Men`, `Women (proposing)` or `Preferences of the colleges`.

use super::lines::{Misprint, SEATS};
use crate::market::Noun;

const FILLERS: [&str; 16] = [
    "preference",
    "preferences",
    "prefs",
    "list",
    "lists",
    "ranking",
    "rankings",
    "table",
    "of",
    "the",
    "for",
    "and",
    "quotas",
    "capacities",
    "side",
    "choices",
];

/// `None` for a heading that names no kind of agent.
pub fn noun(heading: &str) -> Option<Noun> {
    let lowered = heading.split(['(', '[']).next()?.to_lowercase();
    let words = lowered
        .split_whitespace()
        .map(|word| word.trim_end_matches("'s").trim_end_matches("’s").trim_matches(|c: char| !c.is_alphanumeric()));
    let words: Vec<&str> = words.filter(|word| !word.is_empty() && !FILLERS.contains(word)).collect();
    let (&last, before) =
        words.split_last().filter(|_| words.len() <= 2 && words.iter().all(|word| (2..=20).contains(&word.len())))?;
    let Noun { one, many } = Noun::of_plural(last).or_else(|| {
        let known = Some(Noun::regular(last)).filter(|noun| noun.pronouns().is_some());
        // A word of another language is left as it is.
        known.or(before.is_empty().then(|| Noun { one: last.into(), many: last.into() }))
    })?;
    let [one, many] = [one, many].map(|form| [before, &[&form]].concat().join(" "));
    Some(Noun { one, many })
}

fn place_of(heading: &str, wanted: &[&str]) -> Option<usize> {
    heading.to_lowercase().split(|c: char| !c.is_alphanumeric()).position(|word| wanted.contains(&word))
}

pub fn names_proposers(heading: &str) -> bool {
    place_of(heading, &["proposing", "propose", "proposer", "proposers"]).is_some()
        && place_of(heading, &["not", "non"]).is_none()
}

pub fn names_roommates(heading: &str) -> bool {
    heading.to_lowercase().contains("room")
}

/// Refuses a heading that would change the meaning of the lists under it.
pub fn check(heading: &str) -> Result<(), Misprint<'_>> {
    let place = |wanted: &[&str]| place_of(heading, wanted);
    let speaks_of_seats = place(&["seat", "seats", "place", "places", "capacity", "quota", "q", "each"]).is_some();
    if speaks_of_seats && (heading.contains(|c: char| c.is_ascii_digit()) || place(&["each"]).is_some()) {
        return Err(Misprint::new(heading, "a heading cannot give the number of seats").hinted(SEATS));
    }
    let worst = place(&["worst", "least", "reverse", "reversed", "ascending", "increasing"]);
    if worst.is_some_and(|worst| place(&["best", "most"]).is_none_or(|best| worst < best)) {
        return Err(Misprint::new(heading, "a list is read best first, but this heading may say otherwise")
            .hinted("put the best first, under a plain heading such as Men"));
    }
    Ok(())
}
