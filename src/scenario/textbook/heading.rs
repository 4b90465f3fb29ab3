//! The noun in a heading such as `Men`, `Women's preferences` or `Preferences of the colleges`.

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
