//! The `:` command line. One table drives running, completing and describing commands.

use std::collections::BTreeSet;

use super::view::Page;
use super::{Debugger, Done};
use crate::diagnose::condition::{WORDS, quoted, run_words, words};
use crate::market::AgentId;
use crate::scenario::change::CHANGES;
use crate::text;
use crate::tui::Request;

pub struct Verb {
    name: &'static str,
    arguments: &'static str,
    pub help: &'static str,
    run: fn(&mut Debugger, &str) -> Done,
}

const fn verb(
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
    run: fn(&mut Debugger, &str) -> Done,
) -> Verb {
    Verb { name, arguments, help, run }
}

impl Verb {
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

/// An abbreviation means the first command that it begins.
pub const COMMANDS: &[Verb] = &[
    verb("goto", "STEP", "go to a step, or a named bookmark; :40 works too", goto),
    verb("inspect", "AGENT [OTHER]", "inspect an agent or a pair", inspect),
    verb(
        "break",
        "WHEN",
        "stop at an event (settle), an agent, two agents, line 3, or a test (payoff(ana) < 3); \"and\" joins them",
        Debugger::add_breakpoint,
    ),
    verb("watch", "VALUE", "watch payoff(NAME), bar(NAME), blocking or matched", Debugger::add_watch),
    verb("changed", "[VALUE]", "go to the step that last changed a value, or the latest watch", Debugger::last_change),
    verb("mark", "[NAME]", "bookmark this step", |debugger, name| always(|| debugger.toggle_bookmark(name))),
    verb("list", "", "list breakpoints, watches and bookmarks", |debugger, _| {
        always(|| debugger.view.open(Page::Marks))
    }),
    verb("delete", "NUMBER", "delete one of them, or all", |debugger, which| debugger.alter_marks(which, None)),
    verb("disable", "NUMBER", "turn one off", |debugger, which| debugger.alter_marks(which, Some(false))),
    verb("enable", "NUMBER", "turn one on", |debugger, which| debugger.alter_marks(which, Some(true))),
    verb("why", "AGENT [OTHER]", "explain an agent's fate, or why two are not together", why),
    verb("diagnose", "", "look for what keeps the run from settling", |debugger, _| always(|| debugger.diagnose())),
    verb(
        "whatif",
        "CHANGE",
        "rerun with epsilon N, renegotiation MODE, quota H N, irp A N, payoff A B X Y, or without A",
        what_if,
    ),
    verb("next", "AGENT", "fork the run here, with this agent going next", |debugger, name| {
        debugger.fork(one_or_two(debugger, name)?.0)
    }),
    verb("compare", "", "where this run parts from the other, and who gains", |debugger, _| debugger.compare()),
    verb("save", "FILE", "save this run's scenario as a new file", |debugger, path| debugger.save(path, false)),
    verb("save!", "FILE", "the same, replacing the file", |debugger, path| debugger.save(path, true)),
    verb("dot", "FILE", "save the graph for Graphviz", Debugger::save_graph),
    verb("quit", "", "quit", |debugger, _| always(|| debugger.request = Some(Request::Quit))),
    verb("quiz", "", "start or end a quiz", |debugger, _| always(|| debugger.toggle_quiz())),
];

fn always(action: impl FnOnce()) -> Done {
    action();
    Ok(())
}

fn find(word: &str) -> Option<&'static Verb> {
    COMMANDS.iter().find(|verb| !word.is_empty() && verb.name.starts_with(word))
}

impl Debugger {
    pub(super) fn enter(&mut self, line: &str) -> Done {
        let (word, arguments) = line.split_once(' ').unwrap_or((line, ""));
        match find(word) {
            Some(verb) => (verb.run)(self, arguments.trim()),
            None if line.starts_with(|c: char| c.is_ascii_digit()) => goto(self, line),
            None if CHANGES.iter().any(|change| change.0 == word) => what_if(self, line),
            None => {
                let hint = text::suggestion(word, COMMANDS.iter().map(|verb| verb.name));
                Err(format!("there is no command \"{word}\"; {}", hint.unwrap_or("? lists them".into())))
            }
        }
    }

    /// Each way to finish the last word of the line.
    pub(super) fn completions(&self, line: &str) -> Vec<String> {
        const MOST: usize = 100;
        let (head, word) = line.split_at(line.rfind([' ', '(']).map_or(0, |index| index + 1));
        let earlier: Vec<&str> = head.split_whitespace().collect();
        let (keywords, takes_names): (Vec<&str>, bool) =
            match (earlier.first().and_then(|first| find(first)).map(|verb| verb.name), &earlier[..]) {
                (_, []) => (COMMANDS.iter().map(|verb| verb.name).collect(), false),
                _ if head.ends_with('(') => (Vec::new(), true),
                (Some("break"), _) => {
                    (run_words().chain(WORDS.iter().copied()).collect::<BTreeSet<_>>().into_iter().collect(), true)
                }
                (Some("watch" | "changed"), _) => (WORDS[..4].to_vec(), true),
                (Some("whatif"), [_]) => (CHANGES.map(|change| change.0).to_vec(), false),
                (Some("whatif"), [_, "renegotiation"]) => (vec!["in-turn", "together", "off"], false),
                (verb, _) => (Vec::new(), matches!(verb, Some("inspect" | "why" | "whatif" | "next"))),
            };
        let keywords = keywords.into_iter().filter(|keyword| keyword.starts_with(word));
        let keywords =
            keywords.map(|keyword| format!("{head}{keyword}{}", if keyword.ends_with('(') { "" } else { " " }));
        let names = self
            .run()
            .market()
            .agents()
            .names()
            .filter(|name| takes_names && name.starts_with(word.trim_start_matches('"')));
        keywords
            .chain(names.map(|name| format!("{head}{}{} ", quoted(name), if head.ends_with('(') { ")" } else { "" })))
            .take(MOST)
            .collect()
    }

    /// What may follow on a line being typed.
    pub(super) fn hint(&self, line: &str) -> String {
        let change = CHANGES.iter().find(|change| line.split(' ').nth(1) == Some(change.0));
        match (line.split_once(' ').and_then(|(word, _)| find(word)), change) {
            (Some(_), Some((word, arguments))) => format!("{word} {arguments}"),
            (Some(verb), None) => format!("{}: {}", verb.usage(), verb.help),
            (None, _) => self.completions(line).concat(),
        }
    }
}

fn goto(debugger: &mut Debugger, arguments: &str) -> Done {
    let step = arguments.replace([',', '_'], "").parse().ok().or_else(|| debugger.bookmark_named(arguments));
    debugger.jump_to(step.ok_or_else(|| format!("\"{arguments}\" is not a step number or a bookmark"))?);
    Ok(())
}

fn one_or_two(debugger: &Debugger, arguments: &str) -> Result<(AgentId, Option<AgentId>), String> {
    let agents = debugger.run().market().agents();
    if let Some(agent) = agents.find(arguments) {
        return Ok((agent, None));
    }
    match &words(arguments)?[..] {
        [one] => Ok((agents.named(one)?, None)),
        [one, other] => Ok((agents.named(one)?, Some(agents.named(other)?).filter(|_| one != other))),
        _ => Err("name one agent or two, with quotes round a name that has spaces".into()),
    }
}

fn inspect(debugger: &mut Debugger, arguments: &str) -> Done {
    let page = match one_or_two(debugger, arguments)? {
        (agent, None) => Page::Agent(agent),
        (agent, Some(other)) => Page::Pair(
            {
                let market = debugger.run().market();
                market.pairs_of(agent).iter().copied().find(|&pair| market.pairs()[pair].partner_of(agent) == other)
            }
            .ok_or("those two have no game")?,
        ),
    };
    always(|| debugger.view.open(page))
}

fn why(debugger: &mut Debugger, arguments: &str) -> Done {
    let (agent, other) = one_or_two(debugger, arguments)?;
    always(|| debugger.why(agent, other))
}

fn what_if(debugger: &mut Debugger, arguments: &str) -> Done {
    debugger.what_if(&words(arguments)?.iter().map(String::as_str).collect::<Vec<_>>())
}
