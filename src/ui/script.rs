//! Scripts: `:` commands, one to a line.

use super::verbs::Instruction;
use crate::change::Change;
use crate::diagnose::{Condition, Quantity};
use crate::tokens;
use crate::workbench::{Departure, Mark, Purpose, Workbench};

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

/// The script that leads from the scenario, with no flags, to the step shown. It will be called `name`.
pub fn write(bench: &Workbench, name: &str) -> Result<String, String> {
    let (original, shown) = (bench.runs.original(), &bench.runs.shown);
    if shown.is_stale {
        return Err("this run is from before the edit, so no script leads to it; :save FILE keeps it".into());
    }
    let scenario = original.scenario();
    let path = scenario.path.as_ref().map(|path| path.display().to_string());
    let source = path.as_deref().or(scenario.lesson.map(|lesson| lesson.name)).unwrap_or("SCENARIO");
    let command = tokens::line(["matchstep", source, "--script", name]);
    let mut lines = vec![format!("# {}", crate::text::printable(&command))];

    // These come first, since they may name someone whom a what-if removes.
    lines.extend(bench.marks.all().iter().flat_map(|mark| set_up(mark, bench)));
    // As a flag, that side was ignored. As a what-if, it would choose another algorithm.
    let has_sides = original.run().algorithm().is_some_and(|algorithm| algorithm.lets_hospitals_propose);
    let flags = scenario.changes.iter().filter(|flag| has_sides || !matches!(flag, Change::Proposers(_)));
    lines.extend(flags.map(|flag| format!("whatif {flag}")));
    for departure in shown.lineage.departures() {
        match departure {
            Departure::WhatIf(change) => lines.push(format!("whatif {change}")),
            Departure::Shrunk(kind) => lines.push(format!("shrink {kind}")),
            Departure::Turn(turn) => {
                let agents = tokens::line([&turn.agent].into_iter().chain(&turn.partner));
                lines.extend([format!("goto {}", turn.step), format!("next {agents}")]);
            }
        }
    }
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

/// The lines for a breakpoint or a watch. None if it names someone who is no longer in the file.
fn set_up(mark: &Mark, bench: &Workbench) -> Vec<String> {
    let (text, agents) = (&mark.text, bench.runs.original().scenario().market.agents());
    let line = match mark.purpose {
        Purpose::Bookmark(_) => None,
        Purpose::Watch(_) => Quantity::parse(text, agents).ok().map(|_| format!("watch {text}")),
        // `line 3` means that of the phase in which it was set.
        Purpose::Breakpoint(phase, _) => match [phase, ""].map(|phase| Condition::parse(text, agents, phase).ok()) {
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
