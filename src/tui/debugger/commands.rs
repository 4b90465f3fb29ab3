//! The `:` command line. One table drives running, completing and describing commands.

use super::Debugger;
use super::view::Page;
use crate::panes::{Link, Tone};
use crate::text;
use crate::tui::Request;

type Done = Result<Option<Request>, String>;

pub struct Verb {
    name: &'static str,
    arguments: &'static str,
    pub help: &'static str,
    run: fn(&mut Debugger, &str) -> Done,
}

impl Verb {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

/// An abbreviation means the first command that it begins.
pub const COMMANDS: &[Verb] = &[
    Verb { name: "goto", arguments: "STEP", help: "go to a step; :40 does the same", run: goto },
    Verb { name: "inspect", arguments: "AGENT [OTHER]", help: "inspect an agent or a pair", run: inspect },
    Verb { name: "quit", arguments: "", help: "quit", run: |_, _| Ok(Some(Request::Quit)) },
];

fn verb(word: &str) -> Option<&'static Verb> {
    let exact = COMMANDS.iter().find(|verb| verb.name == word);
    exact.or_else(|| COMMANDS.iter().find(|verb| !word.is_empty() && verb.name.starts_with(word)))
}

impl Debugger {
    pub(super) fn enter(&mut self, line: &str) -> Option<Request> {
        if line.is_empty() {
            return None;
        }
        self.typed.retain(|earlier| earlier != line);
        self.typed.push(line.to_owned());
        let (word, arguments) = line.split_once(' ').unwrap_or((line, ""));
        let done = match verb(word) {
            Some(verb) => (verb.run)(self, arguments.trim()),
            None if line.starts_with(|c: char| c.is_ascii_digit()) => goto(self, line),
            None => {
                let hint = text::suggestion(word, COMMANDS.iter().map(|verb| verb.name));
                Err(format!("there is no command \"{word}\"; {}", hint.unwrap_or("? lists them".into())))
            }
        };
        done.map_err(|error| self.message = Some((error, Tone::Bad))).ok()?
    }

    /// Each way to finish the last word of the line.
    pub(super) fn completions(&self, line: &str) -> Vec<String> {
        let start = line.rfind([' ', '(']).map_or(0, |index| index + 1);
        let (head, word) = line.split_at(start);
        let words: Vec<&str> = match start {
            0 => COMMANDS.iter().map(|verb| verb.name).collect(),
            _ => self.scenario.market.agents().names().collect(),
        };
        let fitting = words.into_iter().filter(|candidate| candidate.starts_with(word)).take(50);
        fitting.map(|candidate| format!("{head}{candidate}{}", if start == 0 { " " } else { "" })).collect()
    }

    /// What may follow on a line being typed.
    pub(super) fn hint(&self, line: &str) -> String {
        match line.split_once(' ').and_then(|(word, _)| verb(word)) {
            Some(verb) => format!("{}: {}", verb.usage(), verb.help),
            None => self.completions(line).concat(),
        }
    }
}

fn goto(debugger: &mut Debugger, arguments: &str) -> Done {
    let step =
        arguments.replace([',', '_'], "").parse().map_err(|_| format!("\"{arguments}\" is not a step number"))?;
    debugger.go_to(step);
    Ok(None)
}

fn inspect(debugger: &mut Debugger, arguments: &str) -> Done {
    let market = &debugger.scenario.market;
    let agents = market.agents();
    let link = match arguments.split_once(' ').filter(|_| agents.find(arguments).is_none()) {
        None => Link::Agent(agents.named(arguments)?),
        Some((a, b)) => {
            let (first, second) = (agents.named(a)?, agents.named(b.trim())?);
            let pair = market.as_pairs().and_then(|market| market.pair_between(first, second));
            Link::Pair(pair.ok_or_else(|| format!("{a} and {b} have no game"))?)
        }
    };
    debugger.view.open(Page::Inspect(link));
    Ok(None)
}
