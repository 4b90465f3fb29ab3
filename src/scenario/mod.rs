//! Scenario files: RON, JSON, typed lists or an import in, a checked market out.

mod bounded;
mod build;
pub mod builtin;
mod change;
mod content;
mod diagnostic;
pub mod document;
pub mod edit;
pub mod generate;
mod groups;
pub mod import;
mod indexed;
mod json;
pub mod limits;
mod locate;
mod matching;
mod misreading;
mod number;
mod parse;
mod pieces;
mod plain;
mod rank;
mod read;
mod source;
mod syntax;
pub mod textbook;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use build::Drawn;
use build::{Faults, Place, Urn};
use builtin::Builtin;
use content::Content;
pub use diagnostic::{Diagnostic, LoadError};
use document::{Document, NoteEntry, ScenarioKind};
use indexed::spelled_out;
pub use source::{Input, Source};

use crate::change::{Change, Reach, Settings, reach};
use crate::market::{Market, Proposers};
use crate::text;

#[derive(Clone, Debug)]
pub struct Scenario {
    /// The file's title, or else its name.
    pub title: String,
    pub about: String,
    pub market: Market,
    /// How it asks to be run. Nobody goes out of turn.
    pub settings: Settings,
    /// What has been changed since it was read, oldest first.
    pub changes: Vec<Change>,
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
    /// If it was imported, how the file was read.
    pub account: Vec<String>,
    kind: ScenarioKind,
    content: Arc<Content>,
}

impl Scenario {
    /// Loads a file, a built-in scenario, or standard input for `-`. A file wins over a built-in.
    /// `flags` take the place of what it says.
    pub fn load(name: &Path, flags: &[Change]) -> Result<Self, LoadError> {
        let typed = name.to_string_lossy();
        if !name.is_file()
            && let Some(builtin) = builtin::find(&typed)
        {
            return Self::of_lesson(builtin, flags);
        }
        if typed != "-" && name.try_exists().is_ok_and(|exists| !exists) {
            let hint = text::suggestion(&typed, builtin::ALL.iter().map(|builtin| builtin.name))
                .unwrap_or_else(|| "`matchstep list` shows the built-in scenarios".into());
            return Err(LoadError::unplaced(format!("there is no file or built-in scenario \"{typed}\""), Some(hint)));
        }
        let scenario = match Input::open(name)? {
            Input::Text(source) if !import::is_meant(&source) => Self::from_source(source, flags)?,
            input => {
                let (is_workbook, mut notes) = (matches!(input, Input::Zip { .. }), import::Notes::default());
                let indexed = Box::new(import::open(input, &mut notes)?);
                Self { account: notes.0, ..Self::of(Content::Indexed { indexed, is_workbook }, flags)? }
            }
        };
        Ok(Self { path: name.is_file().then(|| name.to_owned()), ..scenario })
    }

    pub fn of_lesson(lesson: &'static Builtin, flags: &[Change]) -> Result<Self, LoadError> {
        let scenario = Self::from_source(lesson.source(), flags)?;
        // A lesson's notes name who does what, which a flag can make false.
        let notes = if scenario.is_varied { Vec::new() } else { scenario.notes.clone() };
        Ok(Self { lesson: Some(lesson), notes, ..scenario })
    }

    pub fn from_source(source: Source, flags: &[Change]) -> Result<Self, LoadError> {
        Self::of(Content::Text(source), flags)
    }

    fn of(content: Content, flags: &[Change]) -> Result<Self, LoadError> {
        let draft = content.draft()?;
        let kind = draft.document.kind;
        // One command line may serve many scenarios, so a rule for couples passes over those with none.
        let is_heeded = |flag: &&Change| flag.reach() != Reach::Rules || kind.refusal_of(flag).is_none();
        let changes: Vec<Change> = flags.iter().filter(is_heeded).cloned().collect();
        let draft = draft.changed(&changes)?;
        let ((market, warnings), document) = (draft.build(&changes)?, &*draft.document);
        let written = Settings {
            algorithm: document.algorithm.clone(),
            proposers: document.proposers.unwrap_or_default(),
            seed: document.seed,
            ..Settings::default()
        };
        let mut settings = written.clone();
        changes.iter().try_for_each(|change| settings.apply(change, market.agents())).map_err(LoadError::of)?;
        let is_varied = (&settings.algorithm, settings.proposers) != (&written.algorithm, written.proposers);
        let name = content.source().map_or("<stdin>", Source::name);
        let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            title: text::paragraph(document.title.as_deref().unwrap_or(&stem)),
            about: text::paragraph(document.about.as_deref().unwrap_or_default()),
            market,
            settings,
            changes,
            // A note is about the run that the file chose.
            notes: if is_varied && written.algorithm.is_some() { Vec::new() } else { document.notes.clone() },
            warnings,
            path: None,
            lesson: None,
            is_varied,
            truth: None,
            account: Vec::new(),
            kind,
            content: {
                drop(draft);
                Arc::new(content)
            },
        })
    }

    /// With these changes too, and without its notes, which were about the old run.
    pub fn with(&self, changes: &[Change]) -> Result<Self, LoadError> {
        changes.iter().find_map(|change| self.kind.refusal_of(change)).map_or(Ok(()), Err).map_err(LoadError::of)?;
        let mut varied = Self { notes: Vec::new(), is_varied: true, ..self.clone() };
        varied.changes.extend_from_slice(changes);
        let draws_again = self.market.is_drawn() && changes.iter().any(|change| matches!(change, Change::Seed(_)));
        if reach(changes) > Reach::Run || draws_again {
            (varied.market, varied.warnings) =
                self.content.draft()?.changed(&varied.changes)?.build(&varied.changes)?;
            let honest: Vec<Change> = changes.iter().filter(|change| !change.is_a_lie()).cloned().collect();
            let truth = self.truth.as_deref().or((honest.len() < changes.len()).then_some(self));
            varied.truth = truth.and_then(|truth| truth.with(&honest).ok()).map(Arc::new);
            varied.lesson = None;
        }
        let agents = varied.market.agents();
        changes.iter().try_for_each(|change| varied.settings.apply(change, agents)).map_err(LoadError::of)?;
        Ok(varied)
    }

    /// Another market under this one's title and limits.
    pub fn replaced_by(&self, document: Document) -> Result<Self, LoadError> {
        let indexed = Box::new(Document { title: Some(self.title.clone()), ..document }.into());
        let limits = [Change::MaxSteps(self.settings.max_steps), Change::Budget(self.settings.budget)];
        Self::of(Content::Indexed { indexed, is_workbook: false }, &limits)
    }

    /// The same market, to be run from its `start` whatever algorithm it names.
    pub fn at_its_start(&self) -> Self {
        let settings = Settings { algorithm: None, proposers: Proposers::default(), ..self.settings.clone() };
        Self { settings, notes: Vec::new(), is_varied: true, ..self.clone() }
    }

    /// The same market, to be run from a matching typed as `ana: north, ben: south`.
    pub fn starting_from(&self, typed: &str) -> Result<Self, String> {
        let Market::Pairs(market, _) = &self.market else {
            return Err("only a TwoSided or Roommates scenario has a matching of pairs".into());
        };
        let market = Market::Pairs(market.clone(), Some(Arc::new(matching::parse(market, typed)?)));
        Ok(Self { market, ..self.at_its_start() })
    }

    /// Whether a flag or a what-if has chosen its algorithm.
    pub fn is_algorithm_changed(&self) -> bool {
        self.changes.iter().any(|change| matches!(change, Change::Algorithm(_)))
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        self.content.is_the_same_as(&other.content)
    }

    /// Whether its file is one that a text editor would spoil.
    pub fn is_in_a_workbook(&self) -> bool {
        self.path.is_some() && matches!(*self.content, Content::Indexed { is_workbook: true, .. })
    }

    /// A name and a text for a file of it as it was read.
    pub fn as_file(&self) -> (PathBuf, String) {
        self.content.as_file()
    }

    /// The error for notes, by index, whose conditions cannot be read.
    pub fn faults_in_notes(&self, causes: Vec<(usize, String)>) -> LoadError {
        let mut faults = Faults::default();
        causes.into_iter().for_each(|(index, cause)| faults.error(Place::top("notes").item(index).field("on"), cause));
        LoadError::new(faults.errors.placed(self.content.source(), &[], "error"))
    }

    /// The error for `algorithm` or `proposers`, placed in the file unless a change gave the value.
    pub fn fault_in_choice(&self, field: &'static str, cause: String, hint: Option<String>) -> LoadError {
        let mut faults = Faults::default();
        faults.error_with(Place::top(field), cause, || hint);
        LoadError::new(faults.errors.placed(self.content.source(), &content::fields_set_by(&self.changes), "error"))
    }

    /// Every random number in it. They are not kept, so it is built again.
    pub fn draws(&self) -> Vec<Drawn> {
        let Some(document) = self.market.is_drawn().then(|| self.document().ok()).flatten() else { return Vec::new() };
        let urn = Urn { drawn: Some(Default::default()), ..Urn::of(&document) };
        build::build(&document, None, &urn, &mut Faults::default());
        urn.drawn.unwrap_or_default().into_inner()
    }

    /// The document again, with every change. That of a text is not kept, as it can outweigh the market.
    pub fn document(&self) -> Result<Document, LoadError> {
        let draft = self.content.draft()?.changed(&self.changes)?;
        let Settings { algorithm, proposers, seed, .. } = self.settings.clone();
        let is_worth_saying = draft.document.proposers.is_some() || proposers != Proposers::default();
        Ok(Document {
            algorithm,
            proposers: is_worth_saying.then_some(proposers),
            seed,
            notes: self.notes.clone(),
            ..spelled_out(draft.document.into_owned(), draft.lists.map(Arc::as_ref))
        })
    }
}

impl Document {
    /// The first fault in its names and quotas. This takes far less room than making the market.
    fn check_agents(&self) -> Result<(), String> {
        let mut faults = Faults::default();
        build::Cast::of(self, &Urn::of(self), &mut faults);
        if faults.errors.is_empty() {
            Ok(())
        } else {
            Err(LoadError::new(faults.errors.placed(None, &[], "error")).cause())
        }
    }

    /// The market, or else the first fault.
    fn checked_market(&self) -> Result<Market, String> {
        let mut faults = Faults::default();
        let market = build::build(self, None, &Urn::of(self), &mut faults).filter(|_| faults.errors.is_empty());
        market.ok_or_else(|| LoadError::new(faults.errors.placed(None, &[], "error")).cause())
    }

    /// The market, if the document is valid.
    pub fn market(&self) -> Option<Market> {
        self.checked_market().ok()
    }
}
