//! Breakpoints, watches and bookmarks. They are kept as typed, so they outlive a change of run.

use super::{Debugger, Done, SLICE};
use crate::diagnose::condition::quoted;
use crate::diagnose::sheets::step_row;
use crate::diagnose::{AnyOf, Change, Changes, Condition, Quantity, Scan};
use crate::run::Run;
use crate::text::grouped;
use crate::tui::keymap::Way;
use crate::view::words::Words;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

const HISTORY_SHOWN: usize = 200;

struct Mark {
    number: usize,
    text: String,
    is_enabled: bool,
    subject: Subject,
}

/// `None` stands for one that names an agent who is not in the current run.
enum Subject {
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
    fn add(&mut self, text: &str, subject: Subject) -> usize {
        self.made += 1;
        self.list.push(Mark { number: self.made, text: text.to_owned(), is_enabled: true, subject });
        self.made
    }

    fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(|mark| {
            if let Subject::Breakpoint(_, condition) = &mark.subject { condition.as_ref() } else { None }
        })
    }

    fn watches(&self) -> impl Iterator<Item = (&Mark, &Scan<Changes>)> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(
            |mark| if let Subject::Watch(scan) = &mark.subject { Some((mark, scan.as_deref()?)) } else { None },
        )
    }

    pub fn bookmarks(&self) -> impl Iterator<Item = u64> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(|mark| if let Subject::Bookmark(step) = mark.subject { Some(step) } else { None })
    }

    /// The lines of this phase that have a breakpoint.
    pub fn lines_in(&self, phase: &'static str) -> Vec<usize> {
        self.conditions().filter_map(|condition| condition.line_in(phase)).collect()
    }

    /// Reads every mark again for another run.
    pub fn attach(&mut self, origin: &Run) {
        let agents = origin.market().agents();
        for mark in &mut self.list {
            match &mut mark.subject {
                Subject::Breakpoint(phase, condition) => *condition = Condition::parse(&mark.text, agents, *phase).ok(),
                Subject::Watch(scan) => {
                    *scan = Quantity::parse(&mark.text, agents)
                        .ok()
                        .map(|quantity| Box::new(Changes::scan(origin, quantity)))
                }
                Subject::Bookmark(_) => {}
            }
        }
    }

    /// Brings the watches' histories a slice nearer to `step`; false if they are all there.
    pub fn follow(&mut self, origin: &Run, step: u64) -> bool {
        self.list.iter_mut().filter(|mark| mark.is_enabled).any(|mark| {
            let Subject::Watch(Some(scan)) = &mut mark.subject else { return false };
            if scan.observer.up_to(step).is_empty() {
                **scan = Changes::scan(origin, scan.observer.quantity());
            }
            !scan.advance(step, SLICE)
        })
    }
}

impl Debugger {
    pub fn add_breakpoint(&mut self, text: &str) -> Done {
        let phase = self.run().phase();
        let condition = Condition::parse(text, self.run().market().agents(), phase)?;
        let number = self.marks.add(text, Subject::Breakpoint(phase, Some(condition)));
        self.say(format!("Breakpoint {number}: {text}. c continues to it, C goes back to it, and B lists."));
        Ok(())
    }

    /// On what the user has selected, or else on the current line.
    pub(super) fn toggle_breakpoint(&mut self, chosen: Option<Link>) -> Done {
        let market = self.run().market();
        let name = |agent| quoted(market.agents().name(agent));
        let line = |line: usize| format!("{} line {line}", self.run().phase());
        let text = match (chosen, market.pairs()) {
            (Some(Link::Agent(agent)), _) => name(agent),
            (Some(Link::Pair(pair)), market) => market[pair].agents.map(name).join(" "),
            (Some(Link::Step(step)), _) => format!("step = {step}"),
            (Some(Link::Line(number)), _) => line(number),
            _ => line(self.branch.timeline.event().map_or(1, |event| event.kind().line)),
        };
        match self.marks.list.iter().find(|mark| mark.text == text && matches!(mark.subject, Subject::Breakpoint(..))) {
            Some(mark) => self.alter_marks(&mark.number.to_string(), None),
            None => self.add_breakpoint(&text),
        }
    }

    pub(super) fn continue_to_breakpoint(&mut self, way: Way) {
        let conditions: Vec<Condition> = self.marks.conditions().cloned().collect();
        let missed = if conditions.is_empty() {
            "There is no breakpoint: b sets one, and so does :break."
        } else {
            "No breakpoint was hit."
        };
        self.seek(way, AnyOf(conditions), ["Stopped at a breakpoint.", missed]);
    }

    pub(super) fn add_watch(&mut self, text: &str) -> Done {
        let quantity = Quantity::parse(text, self.run().market().agents())?;
        let number = self
            .marks
            .add(text, Subject::Watch(Some(Box::new(Changes::scan(self.branch.timeline.origin(), quantity)))));
        self.say(format!("Watch {number}: {text}. B shows its history, and :changed goes to its last change."));
        Ok(())
    }

    /// Goes to the step that last changed a value: the one given, a watch by number, or the latest watch.
    pub(super) fn last_change(&mut self, text: &str) -> Done {
        let watch = self.marks.watches().filter(|(mark, _)| text.is_empty() || mark.number.to_string() == text).last();
        let quantity = match watch {
            Some((_, scan)) => scan.observer.quantity(),
            None if text.is_empty() => return Err("there is no watch: name a value, as in :changed payoff(ana)".into()),
            None => Quantity::parse(text, self.run().market().agents())?,
        };
        self.seek_latest(Change::of(quantity), ["This step last changed it.", "It has not changed since the start."]);
        Ok(())
    }

    pub(super) fn toggle_bookmark(&mut self, name: &str) {
        let step = self.run().steps();
        let count = self.marks.list.len();
        self.marks.list.retain(|mark| !matches!(mark.subject, Subject::Bookmark(at) if at == step));
        if name.is_empty() && self.marks.list.len() < count {
            return self.say("Bookmark removed.");
        }
        let number = self.marks.add(name, Subject::Bookmark(step));
        self.say(format!("Bookmark {number} at step {}. ' goes to the next bookmark.", grouped(step)));
    }

    pub(super) fn bookmark_named(&self, name: &str) -> Option<u64> {
        self.marks.list.iter().find_map(|mark| {
            if let Subject::Bookmark(step) = mark.subject { (mark.text == name).then_some(step) } else { None }
        })
    }

    pub(super) fn next_bookmark(&mut self) -> Done {
        let now = self.run().steps();
        self.jump_to(
            self.marks
                .bookmarks()
                .min_by_key(|&step| (step <= now, step))
                .ok_or("There is no bookmark: m sets one.")?,
        );
        Ok(())
    }

    /// Enables, disables or (with `None`) deletes the mark of this number, or `all`.
    pub(super) fn alter_marks(&mut self, which: &str, is_enabled: Option<bool>) -> Done {
        let is_meant = |mark: &Mark| which == "all" || mark.number.to_string() == which;
        if !self.marks.list.iter().any(is_meant) {
            return Err(format!("there is no number \"{which}\"; B lists them, and \"all\" means all"));
        }
        self.marks
            .list
            .retain_mut(|mark| !is_meant(mark) || is_enabled.map(|is_enabled| mark.is_enabled = is_enabled).is_some());
        self.say(format!(
            "{} {which}.",
            is_enabled.map_or("Deleted", |is_enabled| if is_enabled { "Enabled" } else { "Disabled" })
        ));
        Ok(())
    }

    pub(super) fn marks_pane(&self) -> Pane<'static> {
        let entry = |mark: &Mark| {
            let (kind, place, link) = match &mark.subject {
                Subject::Breakpoint(_, None) | Subject::Watch(None) => {
                    ("unused", " (names nobody in this run)".into(), None)
                }
                Subject::Breakpoint(..) => ("break", String::new(), None),
                Subject::Watch(_) => ("watch", String::new(), None),
                Subject::Bookmark(step) => ("mark", format!(" at step {}", grouped(*step)), Some(Link::Step(*step))),
            };
            let row = row![
                mark.number.to_string(),
                kind,
                format!("{}{place}{}", mark.text, if mark.is_enabled { "" } else { " (disabled)" }).trim()
            ];
            if mark.is_enabled { row.marked('●', Tone::Plain) } else { row.marked('○', Tone::Faint) }.linked(link)
        };
        let table = Table::of(
            &[("", Fit::Number), ("", Fit::Name), ("", Fit::Prose)],
            self.marks.list.iter().map(entry).collect(),
        );
        Pane::table("Breakpoints, watches, bookmarks", table)
            .captioned(":break, :watch and :mark add one. :disable, :enable and :delete take its number.")
    }

    pub(super) fn watches_pane(&self) -> Pane<'static> {
        let w = Words::new(self.run().market().kind());
        let mut rows = Vec::new();
        for (mark, scan) in self.marks.watches() {
            rows.push(Row::heading(mark.text.as_str()));
            rows.extend(
                scan.observer
                    .up_to(self.run().steps())
                    .iter()
                    .rev()
                    .take(HISTORY_SHOWN)
                    .map(|&(step, value)| step_row(step, w.num(value))),
            );
        }
        if rows.is_empty() {
            return Pane::waiting(
                "History",
                "The changes of each watched value, latest first. Try :watch payoff(NAME).",
            );
        }
        Pane::table("History, latest first", Table::of(&[("", Fit::Number), ("", Fit::Prose)], rows))
    }

    /// The watched values, for the line above the timeline.
    pub(super) fn watch_line(&self) -> Option<String> {
        let (w, step) = (Words::new(self.run().market().kind()), self.run().steps());
        let entry = |(mark, scan): (&Mark, &Scan<Changes>)| {
            let since =
                scan.observer.up_to(step).last().filter(|_| scan.has_reached(step)).map(|change| match change.0 {
                    0 => String::new(),
                    changed if changed == step => " ◀ just changed".into(),
                    changed => format!(" since step {}", grouped(changed)),
                });
            format!("{} = {}{}", mark.text, w.num(scan.observer.quantity().of(self.run())), since.unwrap_or_default())
        };
        Some(self.marks.watches().map(entry).collect::<Vec<_>>().join("  │  ")).filter(|line| !line.is_empty())
    }
}
