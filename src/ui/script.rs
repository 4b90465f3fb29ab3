//! Scripts: `:` commands, one to a line.

use std::path::Path;

use super::verbs::Instruction;
use crate::algorithms::Algorithm;
use crate::change::Change;
use crate::diagnose::{Condition, Measure};
use crate::workbench::{Departure, Mark, Purpose, Workbench};
use crate::{text, tokens};

/// Who wrote a command. A script may have come from anyone.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    User,
    Script,
}

/// `None` for a blank line, or a comment. The `:` may be left out.
pub fn read(line: &str, author: Author, bench: &Workbench) -> Result<Option<Instruction>, String> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    } else if line.contains(|letter: char| letter.is_control() && letter != '\t') {
        return Err("a command is one line of plain text".into());
    }
    match Instruction::parse(line.strip_prefix(':').unwrap_or(line).trim_start(), bench)? {
        Instruction::Write(..) if author == Author::Script => Err("a script never writes a file".into()),
        instruction => Ok(Some(instruction)),
    }
}

/// The script that leads from the scenario, with no flags, to the step shown. It will be at `path`.
pub fn write(bench: &Workbench, path: &Path) -> Result<String, String> {
    let (scenario, shown) = (bench.runs.original().scenario(), &bench.runs.shown);
    if shown.is_stale {
        return Err("this run is from before the edit, so no script leads to it; :save FILE keeps it".into());
    }
    let source = scenario.path.as_deref().or(scenario.lesson.map(|lesson| Path::new(lesson.name)));
    let mut lines =
        vec![format!("# matchstep {} --script {}", source.map_or("SCENARIO".into(), portable), portable(path))];
    // These come first, since they may name someone whom a what-if removes.
    lines.extend(bench.marks.all().iter().flat_map(|mark| set_up(mark, bench)));
    lines.extend(way_to_the_run(bench));
    // Bookmarks are shared by all the runs, so one may lie beyond the end of this one.
    let last = shown.timeline.length().map_or(u64::MAX, |length| length.steps);
    for mark in bench.marks.all() {
        if let Purpose::Bookmark(step) = mark.purpose
            && step <= last
        {
            lines.push(format!("goto {step}"));
            let name = if mark.text.is_empty() { String::new() } else { tokens::line([&mark.text]) };
            lines.extend(made(mark, format!("mark {name}")));
        }
    }
    lines.push(format!("goto {}", bench.step()));
    Ok(lines.iter().map(|line| format!("{}\n", line.trim_end())).collect())
}

/// A path as an argument. The folders above an absolute one would mean nothing to anyone else.
fn portable(path: &Path) -> String {
    let name = path.file_name().filter(|_| path.is_absolute()).unwrap_or(path.as_os_str());
    tokens::for_a_shell(&text::printable(&name.to_string_lossy()))
}

/// The original's flags, and then each departure from it.
fn way_to_the_run(bench: &Workbench) -> Vec<String> {
    let (original, what_if) = (bench.runs.original(), |change: &Change| format!("whatif {change}"));
    let (mut lines, mut idle_side) = (Vec::new(), None);
    for flag in &original.scenario().changes {
        match flag {
            // A run from a `start` has no use for this until an algorithm is chosen. A what-if would choose one now.
            Change::Proposers(_) if original.run().algorithm().is_none() => idle_side = Some(flag),
            _ => lines.push(what_if(flag)),
        }
    }
    for departure in bench.runs.shown.lineage.departures() {
        match departure {
            Departure::WhatIf(change) => {
                lines.push(what_if(change));
                let side = idle_side.take_if(|_| matches!(change, Change::Algorithm(_) | Change::Proposers(_)));
                let has_sides = |name| Algorithm::named(name).is_some_and(|chosen| chosen.lets_hospitals_propose);
                lines
                    .extend(side.filter(|_| matches!(change, Change::Algorithm(name) if has_sides(name))).map(what_if));
            }
            Departure::Shrunk(kind) => lines.push(format!("shrink {kind}")),
            Departure::Turn(turn) => {
                let names = Vec::from_iter([&turn.agent].into_iter().chain(&turn.partner));
                // An edit of the file may have removed one of them.
                if names.iter().all(|name| original.run().market().agents().find(name).is_some()) {
                    lines.extend([format!("goto {}", turn.step), format!("next {}", tokens::line(names))]);
                }
            }
        }
    }
    lines
}

/// The lines for a breakpoint or a watch. None if it names someone who is no longer in the file.
fn set_up(mark: &Mark, bench: &Workbench) -> Vec<String> {
    let (text, market) = (&mark.text, &bench.runs.original().scenario().market);
    let line = match mark.purpose {
        Purpose::Bookmark(_) => None,
        Purpose::Watch(_) => Measure::parse(text, market).ok().map(|_| format!("watch {text}")),
        // `line 3` means that of the phase in which it was set.
        Purpose::Breakpoint(phase, _) => match [phase, ""].map(|phase| Condition::parse(text, market, phase).ok()) {
            [None, _] => None,
            [then, elsewhere] if then == elsewhere => Some(format!("break {text}")),
            _ => Some(format!("break {phase} {text}")),
        },
    };
    line.map_or(Vec::new(), |line| made(mark, line))
}

fn made(mark: &Mark, line: String) -> Vec<String> {
    [line].into_iter().chain((!mark.is_enabled).then(|| "disable last".into())).collect()
}
