//! Words that hint at what a column, a key or a file holds. Its values have the last say.

use super::cells::{self, mentions};

const CAPACITY_WORDS: &[&str] =
    &["capacit", "quota", "seats", "places", "slots", "spots", "positions", "vacanc", "cap", "max"];
/// The likeliest first.
pub const NAME_WORDS: &[&str] = &[
    "name",
    "student",
    "doctor",
    "resident",
    "applicant",
    "agent",
    "id",
    "code",
    "project",
    "hospital",
    "school",
    "email",
];
pub const DOCTOR_WORDS: &[&str] =
    &["doctor", "resident", "student", "applicant", "suitor", "proposer", "worker", "men", "man", "pupil", "mentee"];
pub const HOSPITAL_WORDS: &[&str] =
    &["hospital", "project", "school", "college", "program", "reviewer", "firm", "centre", "center", "women", "woman"];
pub const SUPERVISOR_WORDS: &[&str] = &["supervisor", "lecturer", "advisor", "adviser"];
const ASIDE_WORDS: &[&str] = &[
    "age", "year", "gpa", "grade", "phone", "id", "comment", "comments", "remarks", "notes", "total", "unnamed",
    "class", "group", "semester", "level", "credits", "index", "average", "sum",
];

pub fn is_about_capacity(heading: &str) -> bool {
    mentions(heading, CAPACITY_WORDS) && !is_lower_quota(heading)
}

pub fn is_lower_quota(heading: &str) -> bool {
    mentions(heading, &["min", "minimum", "lower", "lb"])
}

pub fn is_about_time(heading: &str) -> bool {
    mentions(heading, &["timestamp", "time", "date", "submitted"])
}

pub fn is_about_scores(heading: &str) -> bool {
    mentions(heading, &["score", "rating", "utilit", "points", "weight", "bid", "bids"])
}

/// As `higher is better` and `5 = love it` do. With `1 = best` first, it is about ranks.
pub fn hints_that_more_is_better(text: &str) -> bool {
    let first_key = text.split_once('=').and_then(|(before, _)| cells::words(before).pop()?.parse::<u32>().ok());
    let has_word = || is_about_scores(text) || mentions(text, &["higher", "larger", "bigger", "punkt", "punt"]);
    first_key.map_or_else(has_word, |number| number > 1)
}

/// Whether it heads a fact about the row, and so cannot be the name of an option.
pub fn is_aside(heading: &str) -> bool {
    matches!(&cells::words(heading)[..], [word] if ASIDE_WORDS.contains(&word.as_str()))
        || mentions(heading, &["id", "unnamed"])
}

/// Positive if the text speaks of hospitals, negative if of doctors. The first telling word counts.
pub fn leaning(text: &str) -> i32 {
    let of = |word: &String| i32::from(mentions(word, HOSPITAL_WORDS)) - i32::from(mentions(word, DOCTOR_WORDS));
    cells::words(text).iter().map(of).find(|&leaning| leaning != 0).unwrap_or(0)
}

/// A form's grid question heads each column `Question [Option]`.
pub fn question_and_option(heading: &str) -> Option<(&str, &str)> {
    heading.strip_suffix(']')?.split_once('[')
}
