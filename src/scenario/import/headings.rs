//! Words that tell what a column holds.

pub const CAPACITY_WORDS: &[&str] =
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

pub const TIME_WORDS: &[&str] = &["timestamp", "time", "date", "submitted"];
