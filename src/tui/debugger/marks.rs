//! Breakpoints, watches and bookmarks. They are kept as typed, so they outlive a change of run.

use super::motion::Move;
use super::{Reply, SLICE};
use crate::diagnose::condition::quoted;
use crate::diagnose::sheets::step_row;
use crate::diagnose::{AnyOf, Change, Changes, Condition, Quantity, Scan};
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::text::grouped;
use crate::tui::keymap::Way;
use crate::view::words::Words;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

const HISTORY_SHOWN: usize = 200;

struct Mark {
    number: usize,
    text: String,
    is_enabled: bool,
    purpose: Purpose,
}

/// `None` stands for one that names an agent who is not in the current run.
enum Purpose {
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

    fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let enabled = self.list.iter().filter(|mark| mark.is_enabled);
        enabled.filter_map(|mark| {
            if let Purpose::Breakpoint(_, condition) = &mark.purpose { condition.as_ref() } else { None }
        })
    }

    fn watches(&self) -> impl Iterator<Item = (&Mark, &Scan<Changes>)> {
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
    pub fn attach(&mut self, origin: &Run) {
        let agents = origin.market().agents();
        for mark in &mut self.list {
            match &mut mark.purpose {
                Purpose::Breakpoint(phase, condition) => *condition = Condition::parse(&mark.text, agents, phase).ok(),
                Purpose::Watch(scan) => {
                    *scan = Quantity::parse(&mark.text, agents)
                        .ok()
                        .map(|quantity| Box::new(Changes::scan(origin, quantity)))
                }
                Purpose::Bookmark(_) => {}
            }
        }
    }

    /// Brings the watches' histories a slice nearer to `step`; false if they are all there.
    pub fn follow(&mut self, origin: &Run, step: u64) -> bool {
        self.list.iter_mut().filter(|mark| mark.is_enabled).any(|mark| {
            let Purpose::Watch(Some(scan)) = &mut mark.purpose else { return false };
            if scan.observer.up_to(step).is_empty() {
                **scan = Changes::scan(origin, scan.observer.quantity());
            }
            !scan.advance(step, SLICE)
        })
    }

    pub fn add_breakpoint(&mut self, text: &str, run: &Run) -> Reply {
        let condition = Condition::parse(text, run.market().agents(), run.phase())?;
        let number = self.add(text, Purpose::Breakpoint(run.phase(), Some(condition)));
        Ok(format!("Breakpoint {number}: {text}. c continues to it, C goes back to it, and B lists."))
    }

    /// On what the user has selected, or else on the current line.
    pub fn toggle_breakpoint(&mut self, chosen: Option<Link>, timeline: &Timeline) -> Reply {
        let (run, market) = (timeline.run(), timeline.run().market());
        let name = |agent| quoted(market.agents().name(agent));
        let line = |line: usize| format!("{} line {line}", run.phase());
        let text = match chosen {
            Some(Link::Agent(agent)) => name(agent),
            Some(Link::Pair(pair) | Link::Choice(pair)) => market.pairs()[pair].agents.map(name).join(" "),
            Some(Link::Step(step)) => format!("step = {step}"),
            Some(Link::Line(number)) => line(number),
            _ => line(timeline.event().map_or(1, |event| event.kind().line)),
        };
        match self.list.iter().find(|mark| mark.text == text && matches!(mark.purpose, Purpose::Breakpoint(..))) {
            Some(mark) => self.alter(&mark.number.to_string(), None),
            None => self.add_breakpoint(&text, run),
        }
    }

    pub fn to_breakpoint(&self, way: Way, now: u64) -> Move {
        let conditions: Vec<Condition> = self.conditions().cloned().collect();
        let missed = if conditions.is_empty() {
            "There is no breakpoint: b sets one, and so does :break."
        } else {
            "No breakpoint was hit."
        };
        Move::search(way, now, AnyOf(conditions), ["Stopped at a breakpoint.", missed])
    }

    pub fn add_watch(&mut self, text: &str, origin: &Run) -> Reply {
        let quantity = Quantity::parse(text, origin.market().agents())?;
        let number = self.add(text, Purpose::Watch(Some(Box::new(Changes::scan(origin, quantity)))));
        Ok(format!("Watch {number}: {text}. B shows its history, and :changed goes to its last change."))
    }

    /// To the step that last changed a value, which may be this one. The value is the one given, a
    /// watch by number, or the latest watch.
    pub fn to_last_change(&self, text: &str, run: &Run) -> Result<Move, String> {
        let watch = self.watches().filter(|(mark, _)| text.is_empty() || mark.number.to_string() == text).last();
        let quantity = match watch {
            Some((_, scan)) => scan.observer.quantity(),
            None if text.is_empty() => return Err("there is no watch: name a value, as in :changed payoff(ana)".into()),
            None => Quantity::parse(text, run.market().agents())?,
        };
        let remarks = ["This step last changed it.", "It has not changed since the start."];
        Ok(Move::search(Way::Back, run.steps() + 1, Change::of(quantity), remarks))
    }

    pub fn toggle_bookmark(&mut self, name: &str, step: u64) -> String {
        let count = self.list.len();
        self.list.retain(|mark| !matches!(mark.purpose, Purpose::Bookmark(at) if at == step));
        if name.is_empty() && self.list.len() < count {
            return "Bookmark removed.".into();
        }
        let number = self.add(name, Purpose::Bookmark(step));
        format!("Bookmark {number} at step {}. ' goes to the next bookmark.", grouped(step))
    }

    pub fn bookmark_named(&self, name: &str) -> Option<u64> {
        self.list.iter().find_map(|mark| {
            if let Purpose::Bookmark(step) = mark.purpose { (mark.text == name).then_some(step) } else { None }
        })
    }

    pub fn to_next_bookmark(&self, now: u64) -> Result<Move, String> {
        let next = self.bookmarks().min_by_key(|&step| (step <= now, step));
        Ok(Move::jump(next.ok_or("There is no bookmark: m sets one.")?))
    }

    /// Enables, disables or (with `None`) deletes the mark of this number, or `all`.
    pub fn alter(&mut self, which: &str, is_enabled: Option<bool>) -> Reply {
        let is_meant = |mark: &Mark| which == "all" || mark.number.to_string() == which;
        if !self.list.iter().any(is_meant) {
            return Err(format!("there is no number \"{which}\"; B lists them, and \"all\" means all"));
        }
        self.list
            .retain_mut(|mark| !is_meant(mark) || is_enabled.map(|is_enabled| mark.is_enabled = is_enabled).is_some());
        Ok(format!(
            "{} {which}.",
            is_enabled.map_or("Deleted", |is_enabled| if is_enabled { "Enabled" } else { "Disabled" })
        ))
    }

    pub fn pane(&self) -> Pane<'static> {
        let entry = |mark: &Mark| {
            let (kind, place, link) = match &mark.purpose {
                Purpose::Breakpoint(_, None) | Purpose::Watch(None) => {
                    ("unused", " (names nobody in this run)".into(), None)
                }
                Purpose::Breakpoint(..) => ("break", String::new(), None),
                Purpose::Watch(_) => ("watch", String::new(), None),
                Purpose::Bookmark(step) => ("mark", format!(" at step {}", grouped(*step)), Some(Link::Step(*step))),
            };
            let row = row![
                mark.number.to_string(),
                kind,
                format!("{}{place}{}", mark.text, if mark.is_enabled { "" } else { " (disabled)" }).trim()
            ];
            if mark.is_enabled { row.marked('●', Tone::Plain) } else { row.marked('○', Tone::Faint) }.linked(link)
        };
        let table =
            Table::of(&[("", Fit::Number), ("", Fit::Name), ("", Fit::Prose)], self.list.iter().map(entry).collect());
        Pane::table("Breakpoints, watches, bookmarks", table)
            .captioned(":break, :watch and :mark add one. :disable, :enable and :delete take its number.")
    }

    pub fn history_pane(&self, run: &Run) -> Pane<'static> {
        let w = Words::new(run.market().kind());
        let mut rows = Vec::new();
        for (mark, scan) in self.watches() {
            rows.push(Row::heading(mark.text.as_str()));
            rows.extend(
                scan.observer
                    .up_to(run.steps())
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
    pub fn watch_line(&self, run: &Run) -> Option<String> {
        let (w, step) = (Words::new(run.market().kind()), run.steps());
        let entry = |(mark, scan): (&Mark, &Scan<Changes>)| {
            let since =
                scan.observer.up_to(step).last().filter(|_| scan.has_reached(step)).map(|change| match change.0 {
                    0 => String::new(),
                    changed if changed == step => " ◀ just changed".into(),
                    changed => format!(" since step {}", grouped(changed)),
                });
            format!("{} = {}{}", mark.text, w.num(scan.observer.quantity().of(run)), since.unwrap_or_default())
        };
        Some(self.watches().map(entry).collect::<Vec<_>>().join("  │  ")).filter(|line| !line.is_empty())
    }
}
