//! The line at the foot of the screen on which commands and searches are typed.

use ratatui::layout::Rect;

use crate::algorithms::Algorithm;
use crate::change::USAGES;
use crate::diagnose::condition::{WORDS, quoted, run_words};
use crate::market::Role;
use crate::order::distinct;
use crate::run::Run;
use crate::ui::draw::Painter;
use crate::ui::input::Input;
use crate::ui::prompt::{Prompt, Typed};
use crate::ui::verbs::{VERBS, Verb};

#[derive(Default)]
pub struct CommandLine {
    prompt: Option<Prompt>,
    history: Vec<String>,
}

pub enum Entered {
    Search(String),
    Command(String),
}

impl CommandLine {
    pub fn open(&mut self, sign: char, line: &str) {
        self.prompt = Some(Prompt::new(sign, line));
    }

    pub fn is_open(&self) -> bool {
        self.prompt.is_some()
    }

    /// Gives what was entered, once the line is finished.
    pub fn handle(&mut self, input: Input, run: &Run) -> Option<Entered> {
        let mut prompt = self.prompt.take()?;
        match prompt.handle(input, &self.history, |line| completions(line, run)) {
            Typed::More => self.prompt = Some(prompt),
            Typed::Entered(line) if line.is_empty() => {}
            Typed::Entered(line) if prompt.sign == '/' => return Some(Entered::Search(line)),
            Typed::Entered(line) => {
                self.history.retain(|earlier| *earlier != line);
                self.history.push(line.clone());
                return Some(Entered::Command(line));
            }
            Typed::Cancelled => {}
        }
        None
    }

    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect, run: &Run) {
        if let Some(prompt) = &self.prompt {
            prompt.draw(painter, area, &if prompt.sign == ':' { hint(&prompt.line, run) } else { String::new() });
        }
    }
}

/// Each way to finish the last word of the line.
fn completions(line: &str, run: &Run) -> Vec<String> {
    const MOST: usize = 100;
    let (head, word) = line.split_at(line.rfind([' ', '(']).map_or(0, |index| index + 1));
    let earlier: Vec<&str> = head.split_whitespace().collect();
    let (keywords, takes_names): (Vec<&str>, bool) =
        match (earlier.first().and_then(|first| Verb::find(first)).map(|verb| verb.name), &earlier[..]) {
            (_, []) => (VERBS.iter().map(|verb| verb.name).collect(), false),
            _ if head.ends_with('(') => (Vec::new(), true),
            (Some("break"), _) => (distinct(run_words().chain(WORDS.iter().copied()).collect()), true),
            (Some("watch" | "changed"), _) => (WORDS[..4].to_vec(), true),
            (Some("whatif"), [_]) => (USAGES.map(|change| change.0).to_vec(), false),
            (Some("whatif"), [_, "set"]) => {
                (run.market().parameters().iter().map(|known| known.0.as_str()).collect(), false)
            }
            (Some("whatif"), [_, "algorithm"]) => (Algorithm::all().map(|algorithm| algorithm.name).collect(), false),
            (Some("whatif"), [_, "proposers"]) => (
                [Role::Doctor, Role::Hospital].map(|role| run.market().agents().noun(role).many.as_str()).into(),
                false,
            ),
            (Some("whatif"), [_, "renegotiation"]) => (vec!["in-turn", "together", "off"], false),
            (verb, _) => {
                (Vec::new(), matches!(verb, Some("inspect" | "why" | "whatif" | "next" | "lattice" | "manipulate")))
            }
        };
    let keywords = keywords.into_iter().filter(|keyword| keyword.starts_with(word));
    let keywords = keywords.map(|keyword| format!("{head}{keyword}{}", if keyword.ends_with('(') { "" } else { " " }));
    let names =
        run.market().agents().names().filter(|name| takes_names && name.starts_with(word.trim_start_matches('"')));
    keywords
        .chain(names.map(|name| format!("{head}{}{} ", quoted(name), if head.ends_with('(') { ")" } else { "" })))
        .take(MOST)
        .collect()
}

/// What may follow on a line being typed.
fn hint(line: &str, run: &Run) -> String {
    let change = USAGES.iter().find(|change| line.split(' ').nth(1) == Some(change.0));
    match (line.split_once(' ').and_then(|(word, _)| Verb::find(word)), change) {
        (Some(_), Some((word, arguments))) => format!("{word} {arguments}"),
        (Some(verb), None) => format!("{}: {}", verb.usage(), verb.help),
        (None, _) => completions(line, run).concat(),
    }
}
