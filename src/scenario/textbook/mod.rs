//! Preference lists typed as a textbook prints them, under headings that give the nouns:
//!
//! ```text
//! Men
//! Adam: Wendy, Xena
//! Bob: Xena > Wendy
//!
//! Women
//! Wendy: Bob = Adam
//! Xena (2): Adam, Bob
//! ```

mod heading;
mod lines;
mod list;

use lines::{Block, Misprint};
pub use lines::{Entry, SEATS};
use list::KnownNames;
use rustc_hash::FxHashMap;

use super::diagnostic::Diagnostic;
use super::document::{AgentEntry, Document, Number, ScenarioKind};
use super::locate::{Step, skip_blanks};
use super::rank::Rank;
use super::source::Source;
use crate::market::{Name, Noun, Proposers, Role};

/// Lists opened this way are run as the textbook runs them.
pub const ALGORITHM: &str = "gale-shapley";

/// Whether the text is meant as lists, and not as RON or a table. It may still have faults.
pub fn is_meant(source: &Source) -> bool {
    let is_bracketed = source.text()[skip_blanks(source.text(), 0)..].starts_with(['{', '[']);
    !is_bracketed
        && !source.begins_as_a_scenario()
        && !source.has_ending(&["ron", "csv", "tsv", "json"])
        && lines::are_lists(source.text())
}

/// The heading and the lists, if the text has a single group of them.
pub fn single_group(text: &str) -> Option<(Option<&str>, Vec<Entry<'_>>)> {
    let [Block { heading, entries }] = lines::blocks(text).ok()?.1.try_into().ok()?;
    (!heading.is_some_and(heading::names_roommates)).then_some((heading, entries))
}

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    let document = Page::read(source.text()).and_then(|page| page.document());
    document.map_err(|Misprint { at, cause, hint }| {
        Diagnostic::at(source.name(), source.text(), offset(source.text(), at), cause, hint.map(String::from))
    })
}

/// Finds where a value of the document stands in the text that it was read from.
pub fn locator(text: &str) -> impl Fn(&[Step]) -> Option<usize> {
    let page = Page::read(text).ok();
    move |path| Some(offset(text, page.as_ref()?.find(path)?))
}

/// `part` must be a slice of `text`.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The lines of a file, as one side of roommates or as doctors and then hospitals.
struct Page<'a> {
    title: Option<&'a str>,
    sides: Vec<Block<'a>>,
    names: Vec<KnownNames<'a>>,
    nouns: Option<[Noun; 2]>,
}

impl<'a> Page<'a> {
    fn read(text: &'a str) -> Result<Self, Misprint<'a>> {
        let (title, mut sides) = lines::blocks(text)?;
        sides.iter().filter_map(|side| side.heading).try_for_each(heading::check)?;
        let mut nouns: Vec<Option<Noun>> = sides.iter().map(|side| heading::noun(side.heading?)).collect();
        if let [first, second] = &sides[..] {
            let is_institution = |side: usize| nouns[side].as_ref().is_some_and(Noun::is_institution);
            let is_reversed = match [first, second]
                .map(|side| side.entries.iter().find(|entry| entry.seats.is_some_and(|seats| seats != 1.0)))
            {
                [Some(_), Some(entry)] => {
                    return Err(Misprint::new(
                        entry.name,
                        "both sides have seats, but only one side may take several partners",
                    ));
                }
                [None, None] => is_institution(0) && !is_institution(1),
                [seated, _] => seated.is_some(),
            };
            if is_reversed {
                sides.reverse();
                nouns.reverse();
            }
        }
        let nouns = match &nouns[..] {
            [Some(first), Some(second)] if !first.answers_to(&second.one) => Some([first.clone(), second.clone()]),
            _ => None,
        };
        let names = sides.iter().map(|side| KnownNames::of(side.entries.iter().map(|entry| entry.name))).collect();
        Ok(Self { title, sides, names, nouns })
    }

    /// The names that a side's lists draw on.
    fn partners_of(&self, side: usize) -> usize {
        self.sides.len() - 1 - side
    }

    fn document(&self) -> Result<Document, Misprint<'a>> {
        // Textbooks often number both sides from 1, and a scenario's names must all differ.
        let has_clash = matches!(&self.names[..], [first, second] if first.overlaps(second));
        let prefixes = [0, 1].map(|side| {
            let noun =
                self.nouns.as_ref().map_or([Role::Doctor, Role::Hospital][side].noun(), |nouns| &nouns[side].one);
            if has_clash { format!("{noun} ") } else { String::new() }
        });
        let named =
            |side: usize, name: &str| if has_clash { Name::from(prefixes[side].clone() + name) } else { name.into() };
        let mut sides = Vec::new();
        for (side, block) in self.sides.iter().enumerate() {
            let other = self.partners_of(side);
            let agent = |entry: &Entry<'a>| {
                let rank = |tie: Vec<&str>| {
                    Rank::of(tie.into_iter().map(|typed| named(other, self.names[other].spelling(typed))).collect())
                };
                Ok(AgentEntry {
                    name: named(side, entry.name),
                    quota: entry.seats.filter(|&seats| seats != 1.0).map(Number::Plain),
                    prefers: Some(list::ties(entry.list, &self.names[other])?.into_iter().map(rank).collect()),
                    ..AgentEntry::default()
                })
            };
            sides.push(block.entries.iter().map(agent).collect::<Result<Vec<_>, _>>()?);
        }
        let untitled = Document { title: self.title.map(String::from), ..Document::default() };
        let last = sides.pop().unwrap_or_default();
        Ok(match sides.pop() {
            None => {
                self.check_one_group()?;
                Document { kind: ScenarioKind::Roommates, agents: last, ..untitled }
            }
            Some(doctors) => Document {
                algorithm: Some(ALGORITHM.into()),
                sides: self.nouns.as_ref().map(|nouns| nouns.each_ref().map(Noun::to_string).into()),
                proposers: self.sides[1].heading.is_some_and(heading::names_proposers).then_some(Proposers::Hospitals),
                doctors,
                hospitals: last,
                ..untitled
            },
        })
    }

    /// Two sides that have lost a heading would pass for roommates, and get the wrong answer.
    fn check_one_group(&self) -> Result<(), Misprint<'a>> {
        let (Some(Block { heading, entries }), Some(names)) = (self.sides.first(), self.names.first()) else {
            return Ok(());
        };
        if entries.len() < 3 || heading.iter().chain(&self.title).any(|line| heading::names_roommates(line)) {
            return Ok(());
        }
        let places: FxHashMap<&str, usize> = entries.iter().map(|entry| entry.name).zip(0..).collect();
        // Every listing joins a line at or before `above` to one at or after `below`.
        let (mut above, mut below) = (0, entries.len());
        for (owner, entry) in entries.iter().enumerate() {
            for &listed in
                list::ties(entry.list, names)?.iter().flatten().filter_map(|typed| places.get(names.spelling(typed)))
            {
                (above, below) = (above.max(owner.min(listed)), below.min(owner.max(listed)));
            }
        }
        match entries.get(below).filter(|_| above < below) {
            Some(entry) => Err(Misprint::new(entry.name, "a second side seems to begin here, without a heading")
                .hinted("give each side a heading, such as Men and Women, or head a single group Roommates")),
            None => Ok(()),
        }
    }

    fn find(&self, path: &[Step]) -> Option<&'a str> {
        let [Step::Field(field), Step::Item(index), ref rest @ ..] = *path else { return None };
        let side =
            if field == "sides" { return self.sides.get(index)?.heading } else { usize::from(field == "hospitals") };
        let entry = self.sides.get(side)?.entries.get(index)?;
        let [Step::Field("prefers"), Step::Item(rank), Step::Item(within)] = *rest else { return Some(entry.name) };
        list::ties(entry.list, &self.names[self.partners_of(side)]).ok()?.get(rank)?.get(within).copied()
    }
}
