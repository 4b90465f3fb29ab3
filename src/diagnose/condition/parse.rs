//! Reads conditions such as `settle and ana` or `payoff(ana) < 3`.

use super::{Comparison, Condition, Quantity, Term};
use crate::algorithms::MACHINES;
use crate::machine::EventKind;
use crate::market::{AgentId, Agents};
use crate::order::Sorting;
use crate::scenario::document::Number;
use crate::text;
use crate::tokens::{Token, in_quotes, tokens};

/// The words of the language, beside the kinds of event, the phases and the agents' names.
pub const WORDS: &[&str] = &[
    "payoff(",
    "bar(",
    "blocking",
    "matched",
    "step",
    "iteration",
    "round",
    "line",
    "end",
    "and",
    "agent",
    "pair",
    "event",
];

fn event_kinds() -> impl Iterator<Item = &'static EventKind> {
    MACHINES.iter().flat_map(|machine| machine.events)
}

/// The names of every machine's events and phase. Some come more than once.
pub fn run_words() -> impl Iterator<Item = &'static str> {
    event_kinds().map(|kind| kind.name).chain(MACHINES.iter().map(|machine| machine.phase))
}

const SIGNS: &str = "()<>=!,&";
const COMPARISONS: [(&str, [bool; 3]); 7] = [
    ("<", [true, false, false]),
    ("<=", [true, true, false]),
    ("=", [false, true, false]),
    ("==", [false, true, false]),
    (">=", [false, true, true]),
    (">", [false, false, true]),
    ("!=", [true, false, true]),
];

/// A name as it must be typed.
pub fn quoted(name: &str) -> String {
    let is_reserved = WORDS.contains(&name) || run_words().any(|word| word == name);
    match is_reserved || name.contains(|letter: char| letter.is_whitespace() || letter == '"' || SIGNS.contains(letter))
    {
        true => in_quotes(name),
        false => name.to_owned(),
    }
}

struct Parser<'a> {
    /// What is left, last token first.
    rest: Vec<Token>,
    agents: &'a Agents,
}

impl Condition {
    /// `line 3` means line 3 of `phase`, unless the condition names a phase itself.
    pub fn parse(line: &str, agents: &Agents, phase: &'static str) -> Result<Self, String> {
        let mut parser = Parser::new(line, agents)?;
        let mut terms = Vec::new();
        while !parser.rest.is_empty() {
            if !["and", "&&", "if", "on", "pair", "(", ")", ","].iter().any(|filler| parser.eat(filler)) {
                terms.extend(parser.terms()?);
            }
        }
        if terms.is_empty() {
            return Err(
                "say what to stop at: an event, an agent, two agents, a line, or a test such as payoff(ana) < 3".into(),
            );
        }
        if terms.iter().any(|term| matches!(term, Term::Line(_)))
            && !terms.iter().any(|term| matches!(term, Term::Phase(_)))
        {
            // `search` is both an event and a phase. Beside a line it is the phase.
            let namesake = MACHINES.iter().map(|machine| machine.phase).find(|&name| terms.contains(&Term::Kind(name)));
            terms.retain(|term| Some(term) != namesake.map(Term::Kind).as_ref());
            terms.push(Term::Phase(namesake.unwrap_or(phase)));
        }
        // The cheap tests go first.
        terms.order_by_key(|term| (matches!(term, Term::Compare(..)), matches!(term, Term::Agent(_))));
        Ok(Self { terms, was_true: false })
    }
}

impl Quantity {
    /// A bare name stands for that agent's payoff.
    pub fn parse(line: &str, agents: &Agents) -> Result<Self, String> {
        let mut parser = Parser::new(line, agents)?;
        let bare = parser.rest.first().filter(|_| parser.rest.len() == 1).and_then(|name| agents.find(&name.text));
        if let Some(agent) = bare {
            return Ok(Self::Payoff(agent));
        }
        let quantity = parser.quantity()?;
        parser.rest.pop().map_or(Ok(quantity), |extra| Err(format!("unexpected \"{}\" after the value", extra.text)))
    }
}

impl<'a> Parser<'a> {
    fn new(line: &str, agents: &'a Agents) -> Result<Self, String> {
        Ok(Self { rest: tokens(line, SIGNS)?.into_iter().rev().collect(), agents })
    }

    fn eat(&mut self, word: &str) -> bool {
        self.rest.pop_if(|token| !token.is_quoted && token.text == word).is_some()
    }

    fn next(&mut self, wanted: &str) -> Result<Token, String> {
        self.rest.pop().ok_or_else(|| format!("{wanted} is missing at the end"))
    }

    fn agent(&mut self) -> Result<AgentId, String> {
        self.agents.named(&self.next("a name")?.text)
    }

    fn comparison_at(&self, depth: usize) -> Option<Comparison> {
        let token = self.rest.iter().rev().nth(depth).filter(|token| !token.is_quoted)?;
        COMPARISONS.iter().find(|known| known.0 == token.text).map(|known| Comparison(known.1))
    }

    fn terms(&mut self) -> Result<Vec<Term>, String> {
        let is_call = matches!(&self.rest[..], [.., open, name] if open.text == "(" && !name.is_quoted && ["payoff", "bar"].contains(&name.text.as_str()));
        if is_call || self.comparison_at(1).is_some() {
            let left = self.quantity()?;
            let comparison =
                self.comparison_at(0).ok_or("a value must be compared with another, by <, <=, =, !=, >= or >")?;
            self.rest.pop();
            return Ok(vec![Term::Compare(left, comparison, self.quantity()?)]);
        }
        if self.eat("agent") {
            return Ok(vec![Term::Agent(self.agent()?)]);
        }
        if self.eat("line") {
            let line = self.next("a line number")?.text;
            let most = event_kinds().map(|kind| kind.line).max().unwrap_or(0);
            let number = line.parse().ok().filter(|line| (1..=most).contains(line));
            return Ok(vec![Term::Line(
                number.ok_or_else(|| format!("\"{line}\" is not a line: they run from 1 to {most}"))?,
            )]);
        }
        self.eat("event");
        let Token { text: word, is_quoted } = self.next("an event")?;
        let key = word.to_lowercase().replace('-', "_");
        let kind = event_kinds()
            .find(|kind| kind.name == key || kind.aliases.contains(&key.as_str()))
            .map(|kind| Term::Kind(kind.name));
        let phase = || MACHINES.iter().find(|machine| machine.phase == key).map(|machine| Term::Phase(machine.phase));
        let keyword = kind.or_else(phase).or((key == "end").then_some(Term::End)).filter(|_| !is_quoted);
        let pair = || {
            word.split_once(['-', '–', ':'])
                .and_then(|(a, b)| Some(vec![Term::Agent(self.agents.find(a)?), Term::Agent(self.agents.find(b)?)]))
        };
        keyword.or_else(|| self.agents.find(&word).map(Term::Agent)).map(|term| vec![term]).or_else(pair).ok_or_else(
            || {
                let known = event_kinds()
                    .map(|kind| kind.name)
                    .chain(WORDS.iter().map(|word| word.trim_end_matches('(')))
                    .chain(self.agents.names());
                match text::near_miss(&word, known) {
                    Some(near) if near == word => format!(
                        "\"{word}\" is a value: compare it with something, as in blocking > 0 or payoff(ana) < 3"
                    ),
                    Some(near) => format!("\"{word}\" is no event or agent; did you mean \"{near}\"?"),
                    None => format!("\"{word}\" is no event or agent; Tab lists them"),
                }
            },
        )
    }

    fn quantity(&mut self) -> Result<Quantity, String> {
        let word = self.next("a value")?.text;
        let of_agent = match word.as_str() {
            "payoff" => Quantity::Payoff,
            "bar" => Quantity::Bar,
            "blocking" => return Ok(Quantity::Blocking),
            "matched" => return Ok(Quantity::Matched),
            "step" => return Ok(Quantity::Step),
            "iteration" => return Ok(Quantity::Iteration),
            "round" => return Ok(Quantity::Round),
            _ => {
                let number = word
                    .parse()
                    .ok()
                    .filter(|Number(value)| value.is_finite())
                    .map(|Number(value)| Quantity::Constant(value));
                return number.ok_or_else(|| format!("\"{word}\" is not a value: use a number, payoff(NAME), bar(NAME), blocking, matched, step, iteration or round"));
            }
        };
        let agent = self.eat("(").then(|| self.agent()).transpose()?;
        agent
            .filter(|_| self.eat(")"))
            .map(of_agent)
            .ok_or_else(|| format!("write {word}(NAME), with quotes round a name that has spaces"))
    }
}
