//! Cuts a breakpoint or a watch into the tokens of a formula.
//!
//! It is looser than a scenario's formula. A name may hold any sign, and words that stand side by side,
//! as in `settle ana`, are joined by `and`.

use super::measure::{Fact, Quantity};
use crate::algorithms::MACHINES;
use crate::formula::{self, Formula, Operator, Sign};
use crate::machine::EventKind;
use crate::market::{AgentId, Agents};
use crate::number::written;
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
    "or",
    "not",
    "agent",
    "pair",
    "event",
];

const SIGNS: &str = "()<>=!,&";

fn event_kinds() -> impl Iterator<Item = &'static EventKind> {
    MACHINES.iter().flat_map(|machine| machine.events)
}

/// The names of every machine's events and phase. Some come more than once.
pub fn run_words() -> impl Iterator<Item = &'static str> {
    event_kinds().map(|kind| kind.name).chain(MACHINES.iter().map(|machine| machine.phase))
}

/// A name as it must be typed.
pub fn quoted(name: &str) -> String {
    let is_reserved = WORDS.contains(&name) || run_words().any(|word| word == name);
    match is_reserved || name.contains(|letter: char| letter.is_whitespace() || letter == '"' || SIGNS.contains(letter))
    {
        true => in_quotes(name),
        false => name.to_owned(),
    }
}

/// What a `Given` was read from.
pub enum Phrase {
    Quantity(Quantity),
    /// With its word, which may be a value too, as `round` is, or the name of an agent called 3. A word
    /// in quotes that is nobody's name has no facts.
    Facts(Vec<Fact>, String),
}

pub fn formula(line: &str, agents: &Agents, is_a_value: bool) -> Result<(Formula, Vec<Phrase>), String> {
    let rest = tokens(line, SIGNS)?.into_iter().rev().collect();
    let mut cutter = Cutter {
        rest,
        agents,
        text: String::new(),
        cut: Vec::new(),
        phrases: Vec::new(),
        calls: Vec::new(),
        is_parted: false,
        has_compared: false,
        is_a_value,
    };
    while let Some(token) = cutter.rest.pop() {
        cutter.take(token)?;
    }
    if cutter.cut.is_empty() {
        return Err(
            "say what to stop at: an event, an agent, two agents, a line, or a test such as payoff(ana) < 3".into()
        );
    }
    Ok((Formula::of_tokens(&cutter.text, &cutter.cut).map_err(formula::Fault::in_a_line)?, cutter.phrases))
}

pub fn no_such_fact(word: &str, agents: &Agents) -> String {
    let known = event_kinds().map(|kind| kind.name).chain(WORDS.iter().map(|word| word.trim_end_matches('(')));
    match text::near_miss(word, known.chain(agents.names())) {
        Some(near) => format!("\"{word}\" is no event or agent; did you mean \"{near}\"?"),
        None => format!("\"{word}\" is no event or agent; Tab lists them"),
    }
}

struct Cutter<'a> {
    /// What is left, last token first.
    rest: Vec<Token>,
    agents: &'a Agents,
    /// The words so far, which the spans of `cut` are of.
    text: String,
    cut: Vec<formula::Token>,
    phrases: Vec<Phrase>,
    /// For each bracket that is open, whether it is a function's.
    calls: Vec<bool>,
    /// Whether a word such as `and` has come since the last token.
    is_parted: bool,
    /// Whether the test being read has had its comparison.
    has_compared: bool,
    /// Whether the whole is a watch, and so no list of facts.
    is_a_value: bool,
}

fn is(token: &Token, word: &str) -> bool {
    !token.is_quoted && token.text == word
}

impl Cutter<'_> {
    fn take(&mut self, token: Token) -> Result<(), String> {
        let (word, opens) = (token.text.as_str(), self.rest.last().is_some_and(|next| is(next, "(")));
        // As in `2*payoff(ana)`, where the signs before a function are part of its word.
        let name = word.rsplit(['+', '-', '*', '/', '^']).next().unwrap_or(word);
        match word {
            _ if token.is_quoted => self.add_facts(Vec::from_iter(self.agents.named(word).map(Fact::Agent)), word),
            _ if opens && ["payoff", "bar"].contains(&name) => {
                self.add_signs(&word[..word.len() - name.len()])?;
                let usage = || format!("write {name}(NAME), with quotes round a name that has spaces");
                self.rest.pop();
                let agent = self.agent()?;
                self.rest.pop_if(|next| is(next, ")")).ok_or_else(usage)?;
                self.add_phrase(
                    Phrase::Quantity(if name == "bar" { Quantity::Bar(agent) } else { Quantity::Payoff(agent) }),
                    name,
                );
            }
            _ if opens && Operator::is_a_function(name) && self.is_a_call(word) => {
                self.add_signs(word)?;
                self.rest.pop();
                self.push(Sign::Open, "(");
                self.calls.push(true);
            }
            "," if self.calls.last() == Some(&true) => self.push(Sign::Comma, word),
            "and" | "&&" | "if" | "on" | "pair" | "," => self.is_parted = true,
            "(" => {
                self.add_signs(word)?;
                self.calls.push(false);
            }
            // A bracket that was never opened is passed over.
            ")" => self.calls.pop().into_iter().for_each(|is_a_call| self.close(is_a_call)),
            "agent" => {
                let agent = self.agent()?;
                self.add_facts(vec![Fact::Agent(agent)], word);
            }
            "line" => {
                let (line, most) =
                    (self.next("a line number")?.text, event_kinds().map(|kind| kind.line).max().unwrap_or(0));
                let number = line.parse().ok().filter(|line| (1..=most).contains(line));
                let number = number.ok_or_else(|| format!("\"{line}\" is not a line: they run from 1 to {most}"))?;
                self.add_facts(vec![Fact::Line(number)], word);
            }
            "event" => {
                let word = self.next("an event")?.text;
                self.add_facts(self.facts(&word).ok_or_else(|| no_such_fact(&word, self.agents))?, &word);
            }
            _ if let Some(facts) = self.facts(word) => self.add_facts(facts, word),
            _ => {
                // In `settle -1 < bar(north)` and in `step < 9 -1 < bar(north)`, the sign begins another test.
                let is_compared =
                    self.rest.last().is_some_and(|next| !next.is_quoted && next.text.starts_with(['<', '>', '=', '!']));
                let follows_facts = matches!(self.cut.last().map(|last| &last.sign), Some(&Sign::Given(index)) if matches!(self.phrases[index], Phrase::Facts(..)));
                self.is_parted |= written::parse(word).is_ok() && is_compared && (follows_facts || self.has_compared);
                self.add_signs(word)?;
            }
        }
        if self.rest.is_empty() {
            std::mem::take(&mut self.calls).into_iter().filter(|is_a_call| !is_a_call).for_each(|_| self.close(false));
        }
        Ok(())
    }

    fn next(&mut self, wanted: &str) -> Result<Token, String> {
        self.rest.pop().ok_or_else(|| format!("{wanted} is missing at the end"))
    }

    fn agent(&mut self) -> Result<AgentId, String> {
        self.agents.named(&self.next("a name")?.text)
    }

    /// Whether a function's name, before a bracket, means that function. Unless a value belongs there,
    /// `if (ana, north)` is two facts, and so is `max (settle)` where an agent has that name.
    fn is_a_call(&self, word: &str) -> bool {
        let mut depth = 0;
        let after = self.rest.iter().rev().find(|token| {
            let is_outside = depth <= 0 && !is(token, "(") && !is(token, ")");
            depth += i32::from(is(token, "(")) - i32::from(is(token, ")"));
            is_outside
        });
        let before = self.cut.iter().rev().map(|token| &token.sign).find(|sign| **sign != Sign::Open);
        word != "if" && self.agents.find(word).is_none()
            || self.is_a_value
            || self.calls.contains(&true)
            || matches!(before, Some(Sign::Operator(operator)) if !operator.is_logical())
            || after.is_some_and(|token| {
                !token.is_quoted && token.text.starts_with(['<', '>', '=', '!', '+', '-', '*', '/', '^'])
            })
    }

    /// An event, a phase, the end, an agent, or two agents as in `ana-north`.
    fn facts(&self, word: &str) -> Option<Vec<Fact>> {
        let key = word.to_lowercase().replace('-', "_");
        let kind = event_kinds().find(|kind| kind.name == key || kind.aliases.contains(&key.as_str()));
        let phase = || MACHINES.iter().find(|machine| machine.phase == key).map(|machine| Fact::Phase(machine.phase));
        let agent = |name: &str| self.agents.find(name).map(Fact::Agent);
        let one = kind.map(|kind| Fact::Kind(kind.name)).or_else(phase).or((key == "end").then_some(Fact::End));
        let pair = || word.split_once(['-', '–', ':']).and_then(|(a, b)| Some(vec![agent(a)?, agent(b)?]));
        one.or_else(|| agent(word)).map(|fact| vec![fact]).or_else(pair)
    }

    fn add_facts(&mut self, facts: Vec<Fact>, word: &str) {
        self.add_phrase(Phrase::Facts(facts, word.into()), word);
    }

    fn add_phrase(&mut self, phrase: Phrase, word: &str) {
        let given = Sign::Given(self.phrases.len());
        self.join(&given);
        self.phrases.push(phrase);
        self.push(given, word);
    }

    /// A word that is read as a scenario's formula is.
    fn add_signs(&mut self, word: &str) -> Result<(), String> {
        let signs = formula::tokens(word).map_err(|fault| match word.starts_with(char::is_alphabetic) {
            true => no_such_fact(word, self.agents),
            false => fault.in_a_line(),
        })?;
        signs.first().into_iter().for_each(|first| self.join(&first.sign));
        signs.into_iter().for_each(|token| self.push(token.sign, &word[token.span]));
        Ok(())
    }

    /// Puts in the `and` that comes before this sign, written or not.
    fn join(&mut self, next: &Sign) {
        let last = self.cut.last().map(|token| &token.sign);
        let begins = match next {
            Sign::Operator(Operator::Add | Operator::Subtract) => self.is_parted,
            Sign::Operator(operator) => *operator == Operator::Not,
            _ => true,
        };
        if begins && !matches!(last, None | Some(Sign::Operator(_) | Sign::Open | Sign::Comma)) {
            self.push(Sign::Operator(Operator::And), "and");
        }
    }

    /// Brackets round nothing are passed over.
    fn close(&mut self, is_a_call: bool) {
        if is_a_call || self.cut.pop_if(|last| last.sign == Sign::Open).is_none() {
            return self.push(Sign::Close, ")");
        }
        self.is_parted |= self.cut.pop_if(|last| last.sign == Sign::Operator(Operator::And)).is_some();
    }

    fn push(&mut self, sign: Sign, word: &str) {
        if let Sign::Operator(operator) = sign
            && operator.is_a_test()
        {
            self.has_compared = !operator.is_logical();
        }
        self.cut.push(formula::Token { sign, span: self.text.len()..self.text.len() + word.len() });
        self.text += word;
        self.is_parted = false;
    }
}
