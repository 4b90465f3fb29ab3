//! Turns the files that people already have into a scenario, saying what was guessed.

mod assemble;
mod cells;
mod columns;
mod counts;
mod guess;
mod headings;
mod json;
mod json_tree;
mod markdown;
mod nfg;
mod numbered;
mod preflib;
mod quotes;
mod request;
mod roles;
mod size;
mod table;

use std::path::Path;

pub use request::{ImportRequest, Layout, Repeated, Whose};

use super::document::Document;
use super::{LoadError, Overrides, Scenario, Source, textbook};
use crate::text;

/// A ranking, best first, each entry a tie.
type Ranking = Vec<Vec<String>>;

/// What one table, or one part of a file, says about one side.
#[derive(Default)]
struct Sheet {
    /// Where it came from, for messages.
    label: String,
    /// Words that may tell whose it is: a file's name, a heading or a key.
    clues: String,
    role: Option<Whose>,
    names: Vec<String>,
    /// One for each name, or none at all.
    rankings: Vec<Ranking>,
    capacities: Vec<Option<f64>>,
    /// Set for a matrix, which may hold the scores that the columns give the rows.
    matrix: Option<columns::Matrix>,
}

impl Sheet {
    /// Every name in its rankings.
    fn mentions(&self) -> impl Iterator<Item = &String> {
        self.rankings.iter().flatten().flatten().filter(|name| !cells::is_nothing(name))
    }
}

/// What was guessed, dropped or ignored.
#[derive(Default)]
pub struct Notes(pub Vec<String>);

impl Notes {
    fn add(&mut self, label: &str, note: impl AsRef<str>) {
        self.0.push(text::message(&format!("{label}: {}", note.as_ref()), 1000));
    }

    /// One note for many cases of one thing, if there are any.
    fn add_all(&mut self, label: &str, what: &str, cases: &[String]) {
        if !cases.is_empty() {
            self.add(label, format!("{what} ({}): {}", cases.len(), text::listed(cases)));
        }
    }
}

/// The scenario, as RON.
pub fn import(request: &ImportRequest, notes: &mut Notes) -> Result<String, LoadError> {
    let refusal = |cause| LoadError::unplaced(cause, None);
    if request.layout.len().max(request.role.len()) > request.files.len() {
        return Err(refusal("--layout and --role take at most one value for each file".into()));
    }
    let mut sheets = Vec::new();
    let mut title = None;
    let mut absent_columns: Vec<&String> = request.name_column.iter().chain(&request.ignore_column).collect();
    for (index, path) in request.files.iter().enumerate() {
        let source = Source::open(path)?;
        let in_file = |cause: String| refusal(format!("{}: {cause}", source.name()));
        size::check_words(source.text()).map_err(in_file)?;
        if source.was_guessed() {
            notes.add(source.name(), "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
        }
        if request.files.len() == 1
            && request.layout.is_empty()
            && let Some(document) = typed_lists(&source)
        {
            return checked(document?);
        }
        let layout = request
            .layout
            .get(index)
            .copied()
            .filter(|&layout| layout != Layout::Auto)
            .map_or_else(|| sniff(&source), Ok)
            .map_err(in_file)?;
        let read = match layout {
            Layout::Nfg if request.files.len() > 1 => return Err(in_file("a Gambit game is imported alone".into())),
            Layout::Nfg => return nfg::read(&source, request.no_commitment, notes).map_err(in_file).and_then(checked),
            Layout::Json => json::read(&source, request.repeated, notes),
            Layout::Preflib => preflib::read(&source, notes).map(|sheet| vec![sheet]),
            Layout::Numbered | Layout::NumberedQuotas => {
                numbered::read(&source, request.layout.get(index).copied(), notes)
            }
            _ => table::read(&source, request)
                .and_then(|table| {
                    absent_columns
                        .retain(|name| !(0..table.headings.len()).any(|column| table.is_headed(column, name)));
                    columns::read(&table, layout, request, notes)
                })
                .map(|sheet| vec![sheet]),
        };
        let stem = Path::new(source.name()).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let role = request.role.get(index).copied().filter(|&role| role != Whose::Auto);
        let read = read.map_err(in_file)?;
        if read.iter().any(|sheet| !sheet.rankings.is_empty()) {
            title.get_or_insert(stem.clone());
        }
        let is_whole_file = read.len() == 1;
        sheets.extend(read.into_iter().map(|sheet| match is_whole_file {
            true => Sheet { role: role.or(sheet.role), clues: format!("{stem} {}", sheet.clues), ..sheet },
            false => sheet,
        }));
    }
    if let Some(name) = absent_columns.first() {
        return Err(refusal(format!("no table has a column headed \"{name}\"")));
    }
    let document = roles::document(sheets, notes).map_err(refusal)?;
    checked(Document { title: title.filter(|title| title != "<stdin>"), ..document })
}

/// Lists as a textbook prints them, unless they are the numbered lines of a benchmark.
fn typed_lists(source: &Source) -> Option<Result<Document, LoadError>> {
    let is_meant = textbook::is_meant(source) && sniff(source) == Ok(Layout::Auto);
    is_meant.then(|| Scenario::from_source(source.clone(), Overrides::default())?.document())
}

/// An import never prints a scenario that would not load.
fn checked(document: Document) -> Result<String, LoadError> {
    let text = document.to_string();
    Scenario::from_source(Source::new("the imported scenario", text.clone()), Overrides::default())?;
    Ok(text)
}

/// `Auto` stands for a table of a layout still to be found.
fn sniff(source: &Source) -> Result<Layout, String> {
    let text = source.text().trim_start();
    Ok(match text {
        "" => return Err("the file is empty".into()),
        _ if text.starts_with("PK\u{3}\u{4}") || text.contains('\0') => {
            return Err("this is not a text file; save a spreadsheet as CSV first".into());
        }
        _ if text.starts_with("NFG") => Layout::Nfg,
        _ if text.starts_with("EFG") => {
            return Err("this is an extensive game; export it from Gambit as a strategic game (.nfg)".into());
        }
        _ if text.starts_with(['{', '[']) || source.name().ends_with(".json") => Layout::Json,
        _ if preflib::has_marks(text) => Layout::Preflib,
        _ if counts::has_marks(text) => Layout::Numbered,
        _ => Layout::Auto,
    })
}
