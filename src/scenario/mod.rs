//! Scenario files: RON, JSON, typed lists or an import in, a checked market out.

mod bounded;
mod build;
pub mod builtin;
pub mod change;
mod diagnostic;
pub mod document;
pub mod edit;
pub mod generate;
pub mod import;
mod indexed;
mod json;
pub mod limits;
mod locate;
mod matching;
mod misreading;
mod parse;
mod pieces;
mod plain;
mod rank;
mod read;
mod source;
mod syntax;
pub mod textbook;
mod write;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use build::{Faults, Place};
use builtin::Builtin;
pub use diagnostic::{Diagnostic, LoadError};
use document::{Document, NoteEntry, Number, ScenarioKind};
use indexed::{Indexed, spelled_out};
pub use source::{Input, Source};
use syntax::Syntax;

use crate::files::{self, Refusal};
use crate::market::{Market, Proposers, Rankings, RenegotiationMode};
use crate::text;

/// Settings from the command line, which take the place of the file's.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub epsilon: Option<f64>,
    pub renegotiation: Option<RenegotiationMode>,
    pub as_printed: bool,
    pub algorithm: Option<String>,
    /// Any word for a side.
    pub proposers: Option<String>,
    pub seed: Option<u64>,
}

/// How a scenario asks to be run. Which algorithms exist is not known here, so the name is unchecked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunChoices {
    pub algorithm: Option<String>,
    pub proposers: Option<Proposers>,
    pub seed: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Scenario {
    /// The file's title, or else its name.
    pub title: String,
    pub about: String,
    pub market: Market,
    pub choices: RunChoices,
    /// Unchecked, since their conditions belong to the debugger.
    pub notes: Vec<NoteEntry>,
    pub warnings: Vec<Diagnostic>,
    /// The file it was read from, if it has one.
    pub path: Option<PathBuf>,
    /// The lesson of the course that it is.
    pub lesson: Option<&'static Builtin>,
    /// Whether it is changed, or run otherwise, so that `about` may not describe it.
    pub is_varied: bool,
    /// The same scenario without its false lists, if it has any.
    pub truth: Option<Arc<Self>>,
    pub overrides: Overrides,
    /// If it was imported, how the file was read.
    pub account: Vec<String>,
    content: Arc<Content>,
}

/// What a scenario can be made from again.
#[derive(Debug)]
enum Content {
    Text(Source),
    Imported { indexed: Box<Indexed>, is_workbook: bool },
}

impl Content {
    fn source(&self) -> Option<&Source> {
        if let Self::Text(source) = self { Some(source) } else { None }
    }

    /// Those that [`Self::document`] leaves out.
    fn lists(&self) -> Option<&Arc<Rankings>> {
        if let Self::Imported { indexed, .. } = self { indexed.lists.as_ref() } else { None }
    }

    fn document(&self, overrides: &Overrides) -> Result<Cow<'_, Document>, LoadError> {
        let mut document = match self {
            Self::Text(source) => Cow::Owned(parse::parse(source).map_err(|error| LoadError::new(vec![error]))?),
            Self::Imported { indexed, .. } => Cow::Borrowed(&indexed.document),
        };
        if let Some(epsilon) = overrides.epsilon {
            document.to_mut().epsilon = Some(Number(epsilon));
        }
        if let Some(mode) = overrides.renegotiation.filter(|_| document.kind.has_couples()) {
            document.to_mut().renegotiation = Some(mode);
        }
        if overrides.as_printed && document.kind.has_couples() {
            document.to_mut().as_printed = Some(true);
        }
        Ok(document)
    }
}

impl Scenario {
    /// Loads a file, a built-in scenario, or standard input for `-`. A file wins over a built-in.
    pub fn load(name: &Path, overrides: Overrides) -> Result<Self, LoadError> {
        let typed = name.to_string_lossy();
        if !name.is_file()
            && let Some(builtin) = builtin::find(&typed)
        {
            return Self::of_lesson(builtin, overrides);
        }
        if typed != "-" && name.try_exists().is_ok_and(|exists| !exists) {
            let hint = text::suggestion(&typed, builtin::ALL.iter().map(|builtin| builtin.name))
                .unwrap_or_else(|| "`matchstep list` shows the built-in scenarios".into());
            return Err(LoadError::unplaced(format!("there is no file or built-in scenario \"{typed}\""), Some(hint)));
        }
        let scenario = match Input::open(name)? {
            Input::Text(source) if !import::is_meant(&source) => Self::from_source(source, overrides)?,
            input => {
                let (is_workbook, mut notes) = (matches!(input, Input::Zip { .. }), import::Notes::default());
                let indexed = Box::new(import::open(input, &mut notes)?);
                Self { account: notes.0, ..Self::of(Content::Imported { indexed, is_workbook }, overrides)? }
            }
        };
        Ok(Self { path: name.is_file().then(|| name.to_owned()), ..scenario })
    }

    pub fn of_lesson(lesson: &'static Builtin, overrides: Overrides) -> Result<Self, LoadError> {
        Ok(Self { lesson: Some(lesson), ..Self::from_source(lesson.source(), overrides)? })
    }

    pub fn from_source(source: Source, overrides: Overrides) -> Result<Self, LoadError> {
        Self::of(Content::Text(source), overrides)
    }

    fn of(content: Content, overrides: Overrides) -> Result<Self, LoadError> {
        let (document, source) = (content.document(&overrides)?, content.source());
        let overridden: &[&str] = if overrides.epsilon.is_some() { &["epsilon"] } else { &[] };
        let mut faults = Faults::default();
        let market = build::build(&document, content.lists(), &mut faults);
        let Some(market) = market.filter(|_| faults.errors.is_empty()) else {
            return Err(LoadError::new(faults.errors.placed(source, overridden, "error")));
        };
        let proposers = overrides.proposers.as_ref().map(|word| match document.kind {
            ScenarioKind::TwoSided => Proposers::named(word, market.agents()),
            kind => Err(format!("only a TwoSided scenario has a choice of proposers, and this is {kind:?}")),
        });
        // A note is about the run that the file chose.
        let is_rerouted = |choices: &RunChoices| {
            document.algorithm.is_some()
                && (&choices.algorithm, choices.proposers.unwrap_or_default())
                    != (&document.algorithm, document.proposers.unwrap_or_default())
        };
        let choices = RunChoices {
            algorithm: overrides.algorithm.clone().or(document.algorithm.clone()),
            proposers: proposers.transpose().map_err(|cause| LoadError::unplaced(cause, None))?.or(document.proposers),
            seed: overrides.seed.or(document.seed),
        };
        let stem = Path::new(source.map_or("<stdin>", Source::name)).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            title: text::paragraph(document.title.as_deref().unwrap_or(&stem)),
            about: text::paragraph(document.about.as_deref().unwrap_or_default()),
            market,
            is_varied: (&choices.algorithm, choices.proposers.unwrap_or_default())
                != (&document.algorithm, document.proposers.unwrap_or_default()),
            truth: None,
            notes: if is_rerouted(&choices) { Vec::new() } else { document.notes.clone() },
            choices,
            warnings: faults.warnings.placed(source, overridden, "warning"),
            path: None,
            lesson: None,
            overrides,
            account: Vec::new(),
            content: {
                drop(document);
                Arc::new(content)
            },
        })
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        match (&*self.content, &*other.content) {
            (Content::Imported { indexed, .. }, Content::Imported { indexed: other, .. }) => indexed == other,
            (own, other) => own.source().map(Source::text) == other.source().map(Source::text),
        }
    }

    /// The same market with other choices, and without the notes, which were about the old run.
    pub fn run_otherwise(&self, choices: RunChoices) -> Self {
        Self { choices, notes: Vec::new(), is_varied: true, ..self.clone() }
    }

    /// The same market, to be run from a matching typed as `ana: north, ben: south`.
    pub fn starting_from(&self, typed: &str) -> Result<Self, String> {
        let Market::Pairs(market, _) = &self.market else {
            return Err("only a TwoSided or Roommates scenario has a matching of pairs".into());
        };
        let market = Market::Pairs(market.clone(), Some(Arc::new(matching::parse(market, typed)?)));
        Ok(Self { market, ..self.run_otherwise(RunChoices::default()) })
    }

    /// Whether its file is one that a text editor would spoil.
    pub fn is_in_a_workbook(&self) -> bool {
        self.path.is_some() && matches!(*self.content, Content::Imported { is_workbook: true, .. })
    }

    /// Its file. If it has none, its text is saved in the current folder under a name that is free.
    pub fn own_file(&mut self) -> Result<PathBuf, Refusal> {
        if let Some(path) = &self.path {
            return Ok(path.clone());
        }
        let (stem, ending, text) = match &*self.content {
            Content::Text(source) => {
                let stem = builtin::find(source.name()).map_or("scenario", |builtin| builtin.name);
                (stem, Syntax::of(source).ending(), source.text().to_owned())
            }
            Content::Imported { indexed, .. } => {
                ("scenario", "ron", spelled_out(indexed.document.clone(), indexed.lists.as_deref()).to_string())
            }
        };
        let mut copy = 1;
        loop {
            let path =
                PathBuf::from(if copy == 1 { format!("{stem}.{ending}") } else { format!("{stem}-{copy}.{ending}") });
            match files::write(&path, &text, false) {
                Err(Refusal::Exists(_) | Refusal::NotAFile(_)) => copy += 1,
                written => return written.map(|()| self.path.insert(path).clone()),
            }
        }
    }

    /// The error for notes, by index, whose conditions cannot be read.
    pub fn faults_in_notes(&self, causes: Vec<(usize, String)>) -> LoadError {
        let mut faults = Faults::default();
        causes.into_iter().for_each(|(index, cause)| faults.error(Place::top("notes").item(index).field("on"), cause));
        LoadError::new(faults.errors.placed(self.content.source(), &[], "error"))
    }

    /// The error for `algorithm` or `proposers`, placed in the file unless a flag gave the value.
    pub fn fault_in_choice(&self, field: &'static str, cause: String, hint: Option<String>) -> LoadError {
        let flag = if field == "algorithm" { &self.overrides.algorithm } else { &self.overrides.proposers };
        let mut faults = Faults::default();
        faults.error_with(Place::top(field), cause, || hint);
        LoadError::new(faults.errors.placed(self.content.source(), flag.as_ref().map(|_| field).as_slice(), "error"))
    }

    /// The document again, overrides included. That of a text is not kept, as it can outweigh the market.
    pub fn document(&self) -> Result<Document, LoadError> {
        let RunChoices { algorithm, proposers, seed } = self.choices.clone();
        Ok(Document {
            algorithm,
            proposers,
            seed,
            notes: self.notes.clone(),
            ..spelled_out(self.content.document(&self.overrides)?.into_owned(), self.content.lists().map(Arc::as_ref))
        })
    }
}

impl Document {
    /// The first fault in its names and quotas. This takes far less room than making the market.
    fn check_agents(&self) -> Result<(), String> {
        let mut faults = Faults::default();
        build::agents(self, &mut faults);
        if faults.errors.is_empty() {
            Ok(())
        } else {
            Err(LoadError::new(faults.errors.placed(None, &[], "error")).cause())
        }
    }

    /// The market, or else the first fault.
    fn checked_market(&self) -> Result<Market, String> {
        let mut faults = Faults::default();
        let market = build::build(self, None, &mut faults).filter(|_| faults.errors.is_empty());
        market.ok_or_else(|| LoadError::new(faults.errors.placed(None, &[], "error")).cause())
    }

    /// The market, if the document is valid.
    pub fn market(&self) -> Option<Market> {
        self.checked_market().ok()
    }
}
