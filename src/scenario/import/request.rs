//! The files to import, and the flags that overrule each guess.

use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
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
    /// A Gambit strategic game
    Nfg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Whose {
    /// Guess it
    Auto,
    Doctors,
    Hospitals,
    Roommates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Repeated {
    First,
    Last,
}

#[derive(Clone, Debug, clap::Args)]
pub struct Request {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The layout of each file in turn, separated by commas
    #[arg(long, value_enum, value_delimiter = ',')]
    pub layout: Vec<Layout>,
    /// Whose preferences each file holds, in turn
    #[arg(long, value_enum, value_delimiter = ',')]
    pub role: Vec<Whose>,
    /// The heading of the column of names, in the tables that have it
    #[arg(long, value_name = "HEADING")]
    pub name_column: Option<String>,
    /// The headings of columns to leave out
    #[arg(long, value_name = "HEADING", value_delimiter = ',')]
    pub ignore_column: Vec<String>,
    /// The line that holds the headings; 0 if there are none
    #[arg(long, value_name = "LINE")]
    pub header_line: Option<u64>,
    /// What separates cells: one character, or "tab"
    #[arg(long, value_parser = delimiter)]
    pub delimiter: Option<u8>,
    /// Which row counts when a name has several
    #[arg(long, value_enum)]
    pub repeated: Option<Repeated>,
    /// Allow only Nash equilibria in a Gambit game
    #[arg(long)]
    pub no_commitment: bool,
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[single] => Ok(single),
        _ => Err("a delimiter is one ASCII character, or \"tab\"".into()),
    }
}
