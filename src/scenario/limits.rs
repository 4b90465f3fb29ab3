//! How large a scenario may be. Each limit is far above real use.

pub const LARGEST_FILE_MB: u64 = 256;
/// No valid scenario comes near this.
pub const DEEPEST_NESTING: usize = 64;
pub const MOST_AGENTS: usize = 1_000_000;
/// The most rows, and the most columns, of a matrix.
pub const MOST_ACTIONS: usize = 200;
/// That `every_pair` may make: a thousand agents on each side.
pub const MOST_PAIRS: u64 = 1_000_000;
/// That `every_team` may make. Every set of 16 doctors fits.
pub const MOST_TEAMS: u64 = 100_000;
/// Of all the tables of output together: 32 hospitals with the most applicants each, in 16 MB.
pub const MOST_SETS: u64 = 1 << 21;
/// Written out. A game of formulas takes up to 25 times the room of its text.
pub const LARGEST_FORMULAS_MB: u64 = 64;
/// Of the parameters, and of one agent's traits. Each mention of one is looked for among them.
pub const MOST_NAMES: usize = 100;
/// Of an imported file.
pub const MOST_ROWS: usize = 1_000_000;
pub const MOST_WORDS: usize = 10_000_000;
pub const MOST_CELLS: usize = 50_000_000;
pub const LONGEST_NAME: usize = 1000;
/// Of both forms together.
pub const LONGEST_NOUN: usize = 100;
/// Products of four payoffs must not overflow.
pub const LARGEST_NUMBER: f64 = 1e50;
pub const SMALLEST_EPSILON: f64 = 1e-50;

pub fn too_many_agents() -> String {
    format!("a scenario is limited to {}", crate::text::counted(MOST_AGENTS, "agent"))
}

pub fn too_long_in_full(field: &str, limit: u64) -> String {
    format!("written out, what {field} stands for would pass the limit of {limit} MB")
}

pub fn too_many_actions() -> String {
    format!("a matrix is limited to {MOST_ACTIONS} rows and {MOST_ACTIONS} columns")
}
