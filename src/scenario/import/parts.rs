//! Opens the files as parts: one for each file, or for each sheet or table within it.

use std::path::Path;
use std::rc::Rc;

use super::formats::marks::{self, Format};
use super::formats::tree::Node;
use super::formats::{counts, delimited, maps, records, two_sides, typed, workbook, yaml};
use super::grid::{Grid, Origin};
use super::notes::Notes;
use super::request::{ImportRequest, Layout, Whose, nth};
use super::size;
use crate::scenario::{Input, Source};

pub struct Part {
    /// Its name in messages.
    pub label: String,
    /// Its file's name without folder or ending.
    pub stem: String,
    /// Words that may tell whose it is.
    pub clues: String,
    /// Set for one of several sheets of a workbook, which may have nothing to do with the market.
    pub is_a_sheet: bool,
    pub body: Body,
}

pub enum Body {
    Grid(Rc<Grid>),
    /// The flag is set if tables of records have been taken out of it.
    Maps(Node, bool),
    Numbered(Source),
    Preflib(Source),
    /// These two are whole scenarios.
    Nfg(Source),
    Typed(Source),
}

impl Part {
    pub fn grid(&self) -> Option<&Rc<Grid>> {
        if let Body::Grid(grid) = &self.body { Some(grid) } else { None }
    }
}

/// Adds the parts of one file.
pub fn open(input: Input, request: &ImportRequest, parts: &mut Vec<Part>, notes: &mut Notes) -> Result<(), String> {
    let file = input.name().to_owned();
    let stem = Path::new(&file).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let is_workbook = matches!(input, Input::Zip { .. });
    let mut bodies: Vec<_> = match input {
        Input::Zip { bytes, .. } => workbook::read(&bytes, &file, notes)?
            .into_iter()
            .map(|(name, grid)| (name, Body::Grid(grid.into())))
            .collect(),
        Input::Text(source) => bodies(source, nth(&request.layout, parts.len()), request, notes)?,
    };
    // Each of these flags is about the table as it stands.
    let is_untold = !matches!(nth(&request.layout, parts.len()), Layout::Scores | Layout::Surplus)
        && nth(&request.role, parts.len()) != Whose::Roommates
        && request.header_line.is_none()
        && request.files.len() == 1;
    let is_a_sheet = is_workbook && bodies.len() > 1;
    if let [(_, Body::Grid(grid))] = &bodies[..]
        && let Some(sides) = is_untold.then(|| two_sides::split(grid)).flatten()
    {
        notes.add(&file, "taken as both sides, which rank each other");
        bodies = sides.map(|(name, grid)| (name, Body::Grid(grid.into()))).into();
    }
    let is_whole = bodies.len() == 1;
    parts.extend(bodies.into_iter().map(|(name, body)| Part {
        label: if is_whole || name.is_empty() { file.clone() } else { format!("{file} (\"{name}\")") },
        stem: stem.clone(),
        is_a_sheet,
        clues: if is_whole { format!("{stem} {name}") } else { name },
        body,
    }));
    Ok(())
}

/// Each with its own name, if it has one.
fn bodies(
    source: Source,
    layout: Layout,
    request: &ImportRequest,
    notes: &mut Notes,
) -> Result<Vec<(String, Body)>, String> {
    let (text, label) = (source.text(), source.name());
    size::check_words(text)?;
    if source.was_guessed() {
        notes.add(label, "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
    }
    let format = match layout {
        Layout::Nfg => Format::Nfg,
        Layout::Json => Format::Json,
        Layout::Yaml => Format::Yaml,
        Layout::Preflib => Format::Preflib,
        Layout::Numbered | Layout::NumberedQuotas | Layout::NumberedBounds => Format::Numbered,
        Layout::Auto | Layout::Skip => match marks::format_of(&source)? {
            // One side's lines can begin with a few numbers too.
            Format::Numbered if request.files.len() > 1 && counts::Parts::of(&counts::body(text)).is_none() => {
                Format::Plain
            }
            format => format,
        },
        _ if text.trim().is_empty() => return Err("the file is empty".into()),
        _ => Format::Plain,
    };
    let whole = |body| Ok(vec![(String::new(), body)]);
    let table = |name: &str, grid: Grid| (name.to_owned(), Body::Grid(grid.into()));
    match format {
        Format::Nfg => whole(Body::Nfg(source)),
        Format::Preflib => whole(Body::Preflib(source)),
        Format::Numbered => whole(Body::Numbered(source)),
        Format::Json | Format::Yaml => {
            let mut tree =
                maps::unwrapped(if format == Format::Json { Node::of_json(text) } else { yaml::read(text) }?);
            maps::refuse_couples(&tree)?;
            let mut bodies: Vec<_> =
                records::extract_grids(&mut tree)?.into_iter().map(|(key, grid)| table(&key, grid)).collect();
            if bodies.is_empty() || tree.fields().is_some_and(|rest| !rest.is_empty()) {
                bodies.push((String::new(), Body::Maps(tree, !bodies.is_empty())));
            }
            Ok(bodies)
        }
        Format::Typed => match typed::one_side(text, request.files.len() > 1) {
            Some((heading, grid)) => Ok(vec![table(heading, grid?)]),
            None => whole(Body::Typed(source)),
        },
        Format::Plain => {
            let grid = delimited::read(text, label, request.delimiter, notes)?;
            let may_be_both = layout == Layout::Auto
                && request.header_line.is_none()
                && (grid.origin == Origin::Words || grid.header_line.is_none());
            Ok(match may_be_both.then(|| delimited::sides(&grid, label, notes)).flatten() {
                Some([doctors, hospitals]) => {
                    vec![table("lines without a capacity", doctors), table("lines with one", hospitals)]
                }
                None => vec![table("", grid)],
            })
        }
    }
}
