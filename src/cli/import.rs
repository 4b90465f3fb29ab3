//! The flags of `import`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::scenario::import::{ImportRequest, Layout, Repeated, Spelled, Transpose, Whose};

#[derive(Args)]
#[command(after_help = "A COLUMN is a heading, or a place: @3 is the third column, @3-5 three columns, and 2@3 \
    the third column of the second file or sheet.")]
pub struct ImportOptions {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The layout of each file or sheet in turn, separated by commas
    #[arg(long, value_parser = spelled::<Layout>(), value_delimiter = ',')]
    layout: Vec<Layout>,
    /// Whose preferences each file or sheet holds, in turn
    #[arg(long, value_parser = spelled::<Whose>(), value_delimiter = ',')]
    role: Vec<Whose>,
    /// Swap the rows and the columns, for a table whose people are its columns; =no,yes for the second of two
    #[arg(long, value_parser = spelled::<Transpose>(), value_delimiter = ',', value_name = "WHETHER")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    transpose: Vec<Transpose>,
    /// The column of names, in the tables that have it; First+Last joins two
    #[arg(long, value_name = "COLUMN")]
    name_column: Vec<String>,
    /// The columns that hold preferences: the choices best first, the options of a matrix, or for
    /// applications the option and its rank
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    choice_columns: Vec<String>,
    /// The column of capacities
    #[arg(long, value_name = "COLUMN")]
    capacity_column: Option<String>,
    /// Columns to leave out
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    ignore_column: Vec<String>,
    /// The option that means "none of these" and ends a list, or - if there is no such option
    #[arg(long, value_name = "OPTION")]
    none_option: Option<String>,
    /// The line that holds the headings; 0 if there are none
    #[arg(long, value_name = "LINE")]
    header_line: Option<u64>,
    /// What separates cells: one character, "tab" or "space"
    #[arg(long, value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Which row counts when a name has several
    #[arg(long, value_parser = spelled::<Repeated>())]
    repeated: Option<Repeated>,
    /// The lines of numbered text have no ids, so the first is agent 1
    #[arg(long)]
    no_ids: bool,
    /// Allow only Nash equilibria in a Gambit game
    #[arg(long)]
    no_commitment: bool,
    /// Write the scenario as JSON, and not as RON
    #[arg(long)]
    pub json: bool,
}

impl From<ImportOptions> for ImportRequest {
    fn from(options: ImportOptions) -> Self {
        Self {
            files: options.files,
            layout: options.layout,
            role: options.role,
            transpose: options.transpose,
            name_column: options.name_column,
            choice_columns: options.choice_columns,
            capacity_column: options.capacity_column,
            ignore_column: options.ignore_column,
            none_option: options.none_option,
            header_line: options.header_line,
            delimiter: options.delimiter,
            repeated: options.repeated,
            no_ids: options.no_ids,
            no_commitment: options.no_commitment,
        }
    }
}

fn spelled<T: Spelled + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let values =
        T::WORDS.iter().map(|&(_, word, help)| PossibleValue::new(word).help((!help.is_empty()).then_some(help)));
    PossibleValuesParser::new(values).try_map(|word| {
        T::WORDS.iter().find(|entry| entry.1 == word).map(|entry| entry.0).ok_or("this is not one of the values")
    })
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[single] => Ok(single),
        _ => Err("a delimiter is one ASCII character, \"tab\" or \"space\"".into()),
    }
}
