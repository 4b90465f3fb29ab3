//! Breakpoints, watches and bookmarks. They are kept as typed, so they outlive a change of run.

use super::SLICE;
use super::command::{Alteration, Marked};
use crate::diagnose::{Changes, Condition, Measure, Scan};
use crate::run::Run;
use crate::text::grouped;

pub struct Mark {
    pub number: usize,
    pub text: String,
    pub is_enabled: bool,
    pub purpose: Purpose,
}

/// `None` stands for one that names an agent who is not in the current run.
pub enum Purpose {
    /// With the phase that it was set in, which is the one that `line 3` means.
    Breakpoint(&'static str, Option<Condition>),
    Watch(Option<Box<Scan<Changes>>>),
    Bookmark(u64),
}

#[derive(Default)]
pub struct Marks {
    list: Vec<Mark>,
    made: usize,
}

impl Marks {
    fn add(&mut self, text: &str, purpose: Purpose) -> usize {
        self.made += 1;
        self.list.push(Mark { number: self.made, text: text.to_owned(), is_enabled: true, purpose });
        self.made
    }

    pub fn all(&self) -> &[Mark] {
        &self.list
    }

    pub(super) fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(|mark| {
            if let Purpose::Breakpoint(_, condition) = &mark.purpose { condition.as_ref() } else { None }
        })
    }

    pub fn watches(&self) -> impl Iterator<Item = (&Mark, &Scan<Changes>)> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(
            |mark| if let Purpose::Watch(scan) = &mark.purpose { Some((mark, scan.as_deref()?)) } else { None },
        )
    }

    pub fn bookmarks(&self) -> impl Iterator<Item = u64> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(|mark| if let Purpose::Bookmark(step) = mark.purpose { Some(step) } else { None })
    }

    /// The lines of this phase that have a breakpoint.
    pub fn lines_in(&self, phase: &'static str) -> Vec<usize> {
        self.conditions().filter_map(|condition| condition.line_in(phase)).collect()
    }

    /// Reads every mark again for another run.
    pub(super) fn attach(&mut self, origin: &Run) {
        let market = origin.market();
        for mark in &mut self.list {
            match &mut mark.purpose {
                Purpose::Breakpoint(phase, condition) => *condition = Condition::parse(&mark.text, market, phase).ok(),
                Purpose::Watch(scan) => {
                    *scan =
                        Measure::parse(&mark.text, market).ok().map(|measure| Box::new(Changes::scan(origin, measure)))
                }
                Purpose::Bookmark(_) => {}
            }
        }
    }

    /// Brings the watches' histories a slice nearer to `step`; false if they are all there.
    pub(super) fn follow(&mut self, origin: &Run, step: u64) -> bool {
        self.list.iter_mut().filter(|mark| mark.is_enabled).any(|mark| {
            let Purpose::Watch(Some(scan)) = &mut mark.purpose else { return false };
            if scan.observer.up_to(step).is_empty() {
                **scan = Changes::scan(origin, scan.observer.measure());
            }
            !scan.advance(step, SLICE)
        })
    }

    pub(super) fn add_breakpoint(&mut self, text: String, condition: Condition, run: &Run) -> String {
        let number = self.add(&text, Purpose::Breakpoint(run.phase(), Some(condition)));
        format!("Breakpoint {number}: {text}. c continues to it, C goes back to it, and B lists.")
    }

    /// The number of the breakpoint that was set with these words.
    pub fn breakpoint_written(&self, text: &str) -> Option<usize> {
        let is_it = |mark: &&Mark| mark.text == text && matches!(mark.purpose, Purpose::Breakpoint(..));
        Some(self.list.iter().find(is_it)?.number)
    }

    pub(super) fn add_watch(&mut self, text: String, measure: Measure, origin: &Run) -> String {
        let number = self.add(&text, Purpose::Watch(Some(Box::new(Changes::scan(origin, measure)))));
        format!("Watch {number}: {text}. B shows its history, and :changed goes to its last change.")
    }

    pub(super) fn toggle_bookmark(&mut self, name: String, step: u64) -> String {
        let count = self.list.len();
        self.list.retain(|mark| !matches!(mark.purpose, Purpose::Bookmark(at) if at == step));
        if name.is_empty() && self.list.len() < count {
            return "Bookmark removed.".into();
        }
        let number = self.add(&name, Purpose::Bookmark(step));
        format!("Bookmark {number} at step {}. ' goes to the next bookmark.", grouped(step))
    }

    pub fn bookmark_named(&self, name: &str) -> Option<u64> {
        self.list.iter().find_map(|mark| {
            if let Purpose::Bookmark(step) = mark.purpose { (mark.text == name).then_some(step) } else { None }
        })
    }

    pub(super) fn alter(&mut self, marked: Marked, alteration: Alteration) -> Result<String, String> {
        let number = match marked {
            Marked::Number(number) => Some(number),
            Marked::Latest => Some(self.list.last().ok_or("there is no breakpoint, watch or bookmark")?.number),
            Marked::All => None,
        };
        let is_meant = |mark: &Mark| number.is_none_or(|number| mark.number == number);
        let which = number.map_or("all".into(), |number| number.to_string());
        if !self.list.iter().any(is_meant) {
            return Err(format!("there is no number \"{which}\"; B lists them, and \"all\" means all"));
        }
        self.list.retain(|mark| !(is_meant(mark) && alteration == Alteration::Delete));
        self.list
            .iter_mut()
            .filter(|mark| is_meant(mark))
            .for_each(|mark| mark.is_enabled = alteration == Alteration::Enable);
        Ok(match alteration {
            Alteration::Enable => format!("Enabled {which}."),
            Alteration::Disable => format!("Disabled {which}."),
            Alteration::Delete => format!("Deleted {which}."),
        })
    }
}
