//! The flags of `import`.

use std::path::PathBuf;

use clap::Args;

use crate::scenario::import::{ImportRequest, Layout, Repeated, Whose};

#[derive(Args)]
pub struct ImportOptions {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The layout of each file in turn, separated by commas
    #[arg(long, value_enum, value_delimiter = ',')]
    layout: Vec<Layout>,
    /// Whose preferences each file holds, in turn
    #[arg(long, value_enum, value_delimiter = ',')]
    role: Vec<Whose>,
    /// The heading of the column of names, in the tables that have it
    #[arg(long, value_name = "HEADING")]
    name_column: Option<String>,
    /// The headings of columns to leave out
    #[arg(long, value_name = "HEADING", value_delimiter = ',')]
    ignore_column: Vec<String>,
    /// The line that holds the headings; 0 if there are none
    #[arg(long, value_name = "LINE")]
    header_line: Option<u64>,
    /// What separates cells: one character, or "tab"
    #[arg(long, value_parser = delimiter)]
    delimiter: Option<u8>,
    /// Which row counts when a name has several
    #[arg(long, value_enum)]
    repeated: Option<Repeated>,
    /// Allow only Nash equilibria in a Gambit game
    #[arg(long)]
    no_commitment: bool,
}

impl From<ImportOptions> for ImportRequest {
    fn from(options: ImportOptions) -> Self {
        let ImportOptions {
            files,
            layout,
            role,
            name_column,
            ignore_column,
            header_line,
            delimiter,
            repeated,
            no_commitment,
        } = options;
        Self { files, layout, role, name_column, ignore_column, header_line, delimiter, repeated, no_commitment }
    }
}

fn delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[single] => Ok(single),
        _ => Err("a delimiter is one ASCII character, or \"tab\"".into()),
    }
}
