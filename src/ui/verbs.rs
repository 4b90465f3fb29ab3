//! The one table behind reading, completing and describing the `:` commands.

use std::path::PathBuf;

use crate::change::USAGES;
use crate::diagnose::{Condition, Measure, finding_kinds};
use crate::market::{AgentId, PairId, Role};
use crate::text;
use crate::tokens::{whole, words};
use crate::view::Link;
use crate::workbench::{Alteration, Command, Destination, Inquiry, Marked, Workbench};

/// What a typed line asks for.
pub enum Instruction {
    Workbench(Command),
    Inspect(Link),
    ListMarks,
    Write(Export, PathBuf),
    Quiz,
    Quit,
}

#[derive(Clone, Copy)]
pub enum Export {
    Scenario { may_replace: bool },
    Graph,
    Script,
}

/// Reads a command's arguments. Names are looked up in the run shown.
type Reader = fn(&str, &Workbench) -> Result<Instruction, String>;

pub struct Verb {
    pub name: &'static str,
    /// Empty if it takes none.
    arguments: &'static str,
    read: Reader,
    pub help: &'static str,
}

const fn verb(name: &'static str, arguments: &'static str, read: Reader, help: &'static str) -> Verb {
    Verb { name, arguments, read, help }
}

impl Verb {
    /// An abbreviation means the first command that it begins.
    pub fn find(word: &str) -> Option<&'static Self> {
        VERBS.iter().find(|verb| !word.is_empty() && verb.name.starts_with(word))
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

pub const VERBS: &[Verb] = &[
    verb("goto", "STEP", goto, "go to a step, or a named bookmark; :40 works too"),
    verb("inspect", "AGENT [OTHER]", inspect, "inspect an agent or a pair"),
    verb(
        "break",
        "WHEN",
        |when, bench| breakpoint(when, bench).map(Into::into),
        "stop at an event (settle), an agent, two agents, line 3, or a test (payoff(ana) < 3); \"and\" joins them",
    ),
    verb("watch", "VALUE", watch, "watch payoff(NAME), bar(NAME), blocking or matched"),
    verb("changed", "[VALUE]", changed, "go to the step that last changed a value, or the latest watch"),
    verb("mark", "[NAME]", |name, _| Ok(Command::Bookmark(whole(name)).into()), "bookmark this step"),
    verb("list", "", |_, _| Ok(Instruction::ListMarks), "list breakpoints, watches and bookmarks"),
    verb("delete", "NUMBER", |which, _| alter(which, Alteration::Delete), "delete one of them, or all"),
    verb("disable", "NUMBER", |which, _| alter(which, Alteration::Disable), "turn one off"),
    verb("enable", "NUMBER", |which, _| alter(which, Alteration::Enable), "turn one on"),
    verb("why", "AGENT [OTHER]", why, "explain an agent's fate, or why two are not together"),
    verb("diagnose", "", |_, _| Ok(Inquiry::Diagnosis.into()), "look for what keeps the run from settling"),
    verb(
        "whatif",
        "CHANGE",
        what_if,
        "rerun with epsilon N, renegotiation MODE, quota H N, irp A N, payoff A B X Y, prefers A LIST, without A, split A, as-printed on, algorithm NAME, proposers SIDE, or seed N",
    ),
    verb("next", "AGENT [OTHER]", next, "fork the run here, with this agent or pair going next"),
    verb(
        "compare",
        "[all]",
        compare,
        "where this run parts from the other, and who gains; or every algorithm side by side",
    ),
    verb("manipulate", "AGENT", manipulate, "look for a false list that helps this agent"),
    verb(
        "save",
        "FILE",
        |path, _| write(Export::Scenario { may_replace: false }, path),
        "save this run's scenario as a new file",
    ),
    verb(
        "save!",
        "FILE",
        |path, _| write(Export::Scenario { may_replace: true }, path),
        "the same, replacing the file",
    ),
    verb("shrink", "[KIND]", shrink, "cut the market down to those behind a finding, as a what-if"),
    verb("sweep", "", |_, _| Ok(Inquiry::Sweep.into()), "plot the steps against 1/ε"),
    verb("script", "FILE", |path, _| write(Export::Script, path), "save the commands that lead here, for --script"),
    verb(
        "lattice",
        "[DOCTOR OTHER]",
        lattice,
        "every stable matching; or for transfers, the stable pay of two doctors",
    ),
    verb("dot", "FILE", |path, _| write(Export::Graph, path), "save the graph for Graphviz"),
    verb("quit", "", |_, _| Ok(Instruction::Quit), "quit"),
    verb("quiz", "", |_, _| Ok(Instruction::Quiz), "start or end a quiz"),
];

impl From<Command> for Instruction {
    fn from(command: Command) -> Self {
        Self::Workbench(command)
    }
}

impl From<Inquiry> for Instruction {
    fn from(inquiry: Inquiry) -> Self {
        Self::Workbench(Command::Ask(inquiry))
    }
}

impl Instruction {
    /// Reads a line as it follows the `:`.
    pub fn parse(line: &str, bench: &Workbench) -> Result<Self, String> {
        let (word, arguments) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (Verb::find(word), arguments.trim()) {
            (Some(verb), unused) if verb.arguments.is_empty() && !unused.is_empty() => {
                Err(format!(":{} takes no arguments, so it would ignore \"{unused}\"", verb.name))
            }
            (Some(verb), arguments) => (verb.read)(arguments, bench),
            (None, _) if line.starts_with(|c: char| c.is_ascii_digit()) => goto(line, bench),
            (None, _) if USAGES.iter().any(|usage| usage.0 == word) => what_if(line, bench),
            (None, _) => {
                let hint = text::suggestion(word, VERBS.iter().map(|verb| verb.name));
                Err(format!(
                    "there is no command \"{word}\"; {}",
                    hint.unwrap_or("? in the debugger lists them".into())
                ))
            }
        }
    }
}

/// The agents that a command names.
fn one_or_two(names: &str, bench: &Workbench) -> Result<(AgentId, Option<AgentId>), String> {
    let market = bench.run().market();
    if let Some(agent) = market.agents().find(names) {
        return Ok((agent, None));
    }
    match &words(names)?[..] {
        [one] => Ok((market.agent_named(one)?, None)),
        [one, other] => Ok((market.agent_named(one)?, Some(market.agent_named(other)?).filter(|_| one != other))),
        _ => Err("name one agent or two, with quotes round a name that has spaces".into()),
    }
}

fn pair(one: AgentId, other: AgentId, bench: &Workbench) -> Result<PairId, String> {
    Ok(bench.run().market().pair_between(one, other).ok_or("those two have no game")?)
}

fn goto(place: &str, bench: &Workbench) -> Result<Instruction, String> {
    let step = place.replace([',', '_'], "").parse().ok().or_else(|| bench.marks.bookmark_named(&whole(place)));
    let step = step.ok_or_else(|| format!("\"{place}\" is not a step number or a bookmark"))?;
    Ok(Command::Go(Destination::Jump(step)).into())
}

fn inspect(names: &str, bench: &Workbench) -> Result<Instruction, String> {
    Ok(Instruction::Inspect(match one_or_two(names, bench)? {
        (agent, None) => Link::Agent(agent),
        (agent, Some(other)) => Link::Pair(pair(agent, other, bench)?),
    }))
}

pub fn breakpoint(when: &str, bench: &Workbench) -> Result<Command, String> {
    let run = bench.run();
    Ok(Command::Break(when.into(), Condition::parse(when, run.market(), run.phase())?))
}

fn watch(value: &str, bench: &Workbench) -> Result<Instruction, String> {
    Ok(Command::Watch(value.into(), Measure::parse(value, bench.run().market())?).into())
}

/// The value is the one given, a watch by number, or the latest watch.
fn changed(value: &str, bench: &Workbench) -> Result<Instruction, String> {
    let watch = bench.marks.watches().filter(|(mark, _)| value.is_empty() || value.parse() == Ok(mark.number)).last();
    let measure = match watch {
        Some((_, scan)) => scan.observer.measure(),
        None if value.is_empty() => return Err("there is no watch: name a value, as in :changed payoff(ana)".into()),
        None if value.parse::<usize>().is_ok() => return Err(format!("there is no watch {value}; B lists them")),
        None => Measure::parse(value, bench.run().market())?,
    };
    Ok(Command::Go(Destination::LastChange(measure)).into())
}

fn alter(which: &str, alteration: Alteration) -> Result<Instruction, String> {
    let marked = match (which, which.parse()) {
        ("all", _) => Marked::All,
        ("last", _) => Marked::Latest,
        (_, Ok(number)) => Marked::Number(number),
        (_, Err(_)) => return Err(format!("there is no number \"{which}\"; B lists them, and \"all\" means all")),
    };
    Ok(Command::Alter(marked, alteration).into())
}

fn why(names: &str, bench: &Workbench) -> Result<Instruction, String> {
    one_or_two(names, bench).map(|(agent, other)| Inquiry::Why(agent, other).into())
}

fn what_if(change: &str, _: &Workbench) -> Result<Instruction, String> {
    Ok(Command::WhatIf(change.parse()?).into())
}

fn next(names: &str, bench: &Workbench) -> Result<Instruction, String> {
    Ok(Instruction::Workbench(match one_or_two(names, bench)? {
        (agent, None) => Command::Next(agent),
        (agent, Some(other)) => Command::NextPair(pair(agent, other, bench)?),
    }))
}

fn compare(with: &str, _: &Workbench) -> Result<Instruction, String> {
    match with {
        "" => Ok(Inquiry::Comparison.into()),
        "all" => Ok(Inquiry::Survey.into()),
        _ => Err("write compare, or compare all".into()),
    }
}

fn manipulate(name: &str, bench: &Workbench) -> Result<Instruction, String> {
    match one_or_two(name, bench)? {
        (agent, None) => Ok(Inquiry::Manipulation(agent).into()),
        (_, Some(_)) => Err("name one agent, since only one lies at a time".into()),
    }
}

fn write(export: Export, path: &str) -> Result<Instruction, String> {
    let path = whole(path);
    if path.is_empty() { Err("name the file to write".into()) } else { Ok(Instruction::Write(export, path.into())) }
}

fn shrink(kind: &str, _: &Workbench) -> Result<Instruction, String> {
    let kinds = finding_kinds();
    match kinds.get(kind) {
        None if !kind.is_empty() => Err(format!("the kinds are {}", Vec::from_iter(kinds).join(", "))),
        kind => Ok(Inquiry::Shrink(kind.copied()).into()),
    }
}

fn lattice(names: &str, bench: &Workbench) -> Result<Instruction, String> {
    let market = bench.run().market();
    match (market.rankings(), names) {
        (Some(_), "") => Ok(Command::Lattice.into()),
        (Some(_), _) => Err(format!("for rankings :lattice takes no arguments, so it would ignore \"{names}\"")),
        (None, "") => Ok(Inquiry::StablePay(None).into()),
        (None, _) => match one_or_two(names, bench)? {
            (one, Some(other)) if ![one, other].iter().any(|&agent| market.agents().is_hospital(agent)) => {
                Ok(Inquiry::StablePay(Some([one, other])).into())
            }
            _ => Err(format!("name two {}", market.agents().noun(Role::Doctor).many)),
        },
    }
}
