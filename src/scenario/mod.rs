//! Scenario files: RON in, a checked market out.

mod bounded;
mod build;
pub mod builtin;
pub mod change;
mod diagnostic;
pub mod document;
pub mod edit;
pub mod generate;
pub mod import;
pub mod limits;
mod locate;
mod parse;
mod pieces;
mod rank;
mod read;
mod source;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use build::{Faults, Place};
pub use diagnostic::{Diagnostic, LoadError};
use document::{Document, NoteEntry, Number};
pub use source::Source;

use crate::market::{Market, RenegotiationMode};
use crate::text;

/// Settings from the command line, which take the place of the file's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    pub epsilon: Option<f64>,
    pub renegotiation: Option<RenegotiationMode>,
}

#[derive(Clone, Debug)]
pub struct Scenario {
    /// The file's title, or else its name.
    pub title: String,
    pub about: String,
    pub market: Market,
    /// Unchecked, since their conditions belong to the debugger.
    pub notes: Vec<NoteEntry>,
    pub warnings: Vec<Diagnostic>,
    /// The file it was read from, if it has one.
    pub path: Option<PathBuf>,
    pub overrides: Overrides,
    source: Arc<Source>,
}

impl Scenario {
    /// Loads a file, a built-in scenario, or standard input for `-`. A file wins over a built-in.
    pub fn load(name: &Path, overrides: Overrides) -> Result<Self, LoadError> {
        let typed = name.to_string_lossy();
        if !name.is_file()
            && let Some(builtin) = builtin::find(&typed)
        {
            return Self::from_source(builtin.source(), overrides);
        }
        if typed != "-" && name.try_exists().is_ok_and(|exists| !exists) {
            let hint = text::suggestion(&typed, builtin::ALL.iter().map(|builtin| builtin.name))
                .unwrap_or_else(|| "`matchstep list` shows the built-in scenarios".into());
            return Err(LoadError::unplaced(format!("there is no file or built-in scenario \"{typed}\""), Some(hint)));
        }
        let scenario = Self::from_source(Source::open(name)?, overrides)?;
        Ok(Self { path: name.is_file().then(|| name.to_owned()), ..scenario })
    }

    pub fn from_source(source: Source, overrides: Overrides) -> Result<Self, LoadError> {
        let document = document_of(&source, overrides)?;
        let overridden: &[&str] = if overrides.epsilon.is_some() { &["epsilon"] } else { &[] };
        let mut faults = Faults::default();
        let market = build::build(&document, &mut faults);
        let Some(market) = market.filter(|_| faults.errors.is_empty()) else {
            return Err(LoadError::new(faults.errors.placed(&source, overridden, "error")));
        };
        let stem = Path::new(source.name()).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            title: text::paragraph(document.title.as_deref().unwrap_or(&stem)),
            about: text::paragraph(document.about.as_deref().unwrap_or_default()),
            market,
            notes: document.notes,
            warnings: faults.warnings.placed(&source, overridden, "warning"),
            path: None,
            overrides,
            source: Arc::new(source),
        })
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        self.source.text() == other.source.text()
    }

    /// The error for notes, by index, whose conditions cannot be read.
    pub fn faults_in_notes(&self, causes: Vec<(usize, String)>) -> LoadError {
        let mut faults = Faults::default();
        causes.into_iter().for_each(|(index, cause)| faults.error(Place::top("notes").item(index).field("on"), cause));
        LoadError::new(faults.errors.placed(&self.source, &[], "error"))
    }

    /// The document again, overrides included. It is not kept, as it can outweigh the market.
    pub fn document(&self) -> Result<Document, LoadError> {
        document_of(&self.source, self.overrides)
    }
}

fn document_of(source: &Source, overrides: Overrides) -> Result<Document, LoadError> {
    let mut document = parse::parse(source).map_err(|error| LoadError::new(vec![error]))?;
    document.epsilon = overrides.epsilon.map(Number).or(document.epsilon);
    if document.kind.has_couples() {
        document.renegotiation = overrides.renegotiation.or(document.renegotiation);
    }
    Ok(document)
}

impl Document {
    /// The market, if the document is valid.
    pub fn market(&self) -> Option<Market> {
        let mut faults = Faults::default();
        build::build(self, &mut faults).filter(|_| faults.errors.is_empty())
    }
}
