//! The files to import, and the flags that overrule each guess.

use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Guess it
    Auto,
    /// A table with a column for each choice
    Choices,
    /// A table with a column for each option, holding its rank
    Ranks,
    /// A table with a column for each option, holding a score: higher is better, 0 unacceptable
    Scores,
    /// A table with each whole list in one cell
    List,
    /// A table of capacities
    Capacities,
    /// Numbered lines of preferences
    Numbered,
    /// The same, with a capacity after each hospital's number
    NumberedQuotas,
    Json,
    /// PrefLib's orders
    Preflib,
    /// A Gambit strategic game
    Nfg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whose {
    /// Guess it
    Auto,
    Doctors,
    Hospitals,
    Roommates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeated {
    First,
    Last,
}

#[derive(Clone, Debug)]
pub struct ImportRequest {
    /// The files, or - for standard input
    pub files: Vec<PathBuf>,
    /// The layout of each file in turn, separated by commas
    pub layout: Vec<Layout>,
    /// Whose preferences each file holds, in turn
    pub role: Vec<Whose>,
    /// The heading of the column of names, in the tables that have it
    pub name_column: Option<String>,
    /// The headings of columns to leave out
    pub ignore_column: Vec<String>,
    /// The line that holds the headings; 0 if there are none
    pub header_line: Option<u64>,
    /// What separates cells: one character, or "tab"
    pub delimiter: Option<u8>,
    /// Which row counts when a name has several
    pub repeated: Option<Repeated>,
    /// Allow only Nash equilibria in a Gambit game
    pub no_commitment: bool,
}
