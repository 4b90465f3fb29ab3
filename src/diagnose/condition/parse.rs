//! Reads conditions such as `settle and ana`, and measures such as `payoff(ana) - payoff(ben)`.

use std::sync::Arc;

use super::Condition;
use super::measure::{Fact, Measure, Quantity, Reading};
use super::words::{self, Phrase};
use crate::algorithms::MACHINES;
use crate::formula::{Formula, Node, Operator, What};
use crate::market::Market;
use crate::number::written;
use crate::order::Sorting;
use crate::{text, tokens};

const QUANTITIES: [(&str, Quantity); 5] = [
    ("blocking", Quantity::Blocking),
    ("matched", Quantity::Matched),
    ("step", Quantity::Step),
    ("iteration", Quantity::Iteration),
    ("round", Quantity::Round),
];

impl Condition {
    /// `line 3` means line 3 of `phase`, unless the condition names a phase itself.
    pub fn parse(line: &str, market: &Market, phase: &'static str) -> Result<Self, String> {
        let (Formula { text, root }, phrases) = words::formula(line, market.agents(), false)?;
        let (mut facts, mut tests, mut parts) = (Vec::new(), Vec::new(), vec![root]);
        while let Some(mut part) = parts.pop() {
            let mut reader = Reader { market, phrases: &phrases, phase: Some(phase), readings: Vec::new() };
            match part.what {
                What::Operation(Operator::And) => parts.extend(part.arguments.into_iter().rev()),
                What::Given(index)
                    if let Phrase::Facts(more, _) = &phrases[index]
                        && !more.is_empty() =>
                {
                    facts.extend(more)
                }
                _ => {
                    reader.test(&mut part)?;
                    tests.push(reader.measure(Formula { text: text.clone(), root: part }));
                }
            }
        }
        if facts.iter().any(|fact| matches!(fact, Fact::Line(_))) && !facts.iter().any(Fact::is_about_state) {
            // `search` is both an event and a phase. Beside a line it is the phase.
            let namesake = MACHINES.iter().map(|machine| machine.phase).find(|&name| facts.contains(&Fact::Kind(name)));
            facts.retain(|&fact| Some(fact) != namesake.map(Fact::Kind));
            facts.push(Fact::Phase(namesake.unwrap_or(phase)));
        }
        // The cheap ones go first.
        facts.order_by_key(|fact| matches!(fact, Fact::Agent(_)));
        Ok(Self { facts, tests, was_true: false })
    }
}

impl Measure {
    /// A bare name stands for that agent's payoff.
    pub fn parse(line: &str, market: &Market) -> Result<Self, String> {
        let bare = tokens::words(line)?;
        let (mut formula, phrases) = match &bare[..] {
            [] => return Err("a value is missing at the end".into()),
            [name] if market.agents().find(name).is_some() => {
                words::formula(&format!("payoff({})", tokens::in_quotes(name)), market.agents(), true)?
            }
            _ => words::formula(line, market.agents(), true)?,
        };
        let mut reader = Reader { market, phrases: &phrases, phase: None, readings: Vec::new() };
        reader.value(&mut formula.root)?;
        Ok(reader.measure(formula))
    }
}

/// Settles what each word of a formula means, by whether a test or a value belongs in its place.
struct Reader<'a> {
    market: &'a Market,
    phrases: &'a [Phrase],
    /// That of a bare line. `None` for a watch, which sees no events.
    phase: Option<&'static str>,
    readings: Vec<Reading>,
}

impl Reader<'_> {
    fn measure(self, formula: Formula) -> Measure {
        Measure { formula: Arc::new(formula), readings: self.readings.into() }
    }

    fn read(&mut self, reading: Reading) -> What {
        self.readings.push(reading);
        What::Given(self.readings.len() - 1)
    }

    fn test(&mut self, node: &mut Node) -> Result<(), String> {
        match (&node.what, self.phase) {
            (What::Operation(operator), _) if operator.is_a_test() => self.value(node),
            (&What::Given(index), Some(phase)) if let Phrase::Facts(facts, word) = &self.phrases[index] => {
                if facts.is_empty() {
                    return Err(text::no_such_agent(word, self.market.agents().names()));
                }
                let names_a_phase = |phrase: &Phrase| matches!(phrase, Phrase::Facts(facts, _) if facts.iter().any(Fact::is_about_state));
                let is_bare_line = matches!(facts[..], [Fact::Line(_)]) && !self.phrases.iter().any(names_a_phase);
                node.what = self.read(Reading::Facts(
                    facts.iter().copied().chain(is_bare_line.then_some(Fact::Phase(phase))).collect(),
                ));
                Ok(())
            }
            (What::Name(word), Some(_)) => Err(match self.meaning(word) {
                Ok(_) => {
                    format!("\"{word}\" is a value: compare it with something, as in blocking > 0 or payoff(ana) < 3")
                }
                Err(_) => words::no_such_fact(word, self.market.agents()),
            }),
            _ => self.value(node).and(Err("a value must be compared with another, by <, <=, =, !=, >= or >".into())),
        }
    }

    fn value(&mut self, node: &mut Node) -> Result<(), String> {
        node.what = match &node.what {
            What::Number(number) if number.is_finite() => return Ok(()),
            What::Number(_) => return Err("a number is too large".into()),
            What::Draw(..) => return Err("nothing can be drawn here".into()),
            What::OverTeam(_) => return Err("there is no team to go over here".into()),
            What::Name(word) => self.meaning(word)?,
            &What::Given(index) => match &self.phrases[index] {
                &Phrase::Quantity(quantity) => self.read(Reading::Quantity(quantity)),
                Phrase::Facts(_, word) => self.meaning(word)?,
            },
            &What::Operation(operator) => {
                return node.arguments.iter_mut().enumerate().try_for_each(|(place, argument)| {
                    if operator.is_logical() || operator == Operator::If && place == 0 {
                        self.test(argument)
                    } else {
                        self.value(argument)
                    }
                });
            }
        };
        Ok(())
    }

    fn meaning(&mut self, word: &str) -> Result<What, String> {
        if let Some(&(_, quantity)) = QUANTITIES.iter().find(|known| known.0 == word) {
            return Ok(self.read(Reading::Quantity(quantity)));
        }
        let parameter = self.market.givens().parameter(word);
        parameter.or(written::parse(word).ok().filter(|number| number.is_finite())).map(What::Number).ok_or_else(|| {
            let parameters = self.market.parameters().iter().map(|parameter| parameter.0.as_str());
            let hint = text::suggestion(word, QUANTITIES.iter().map(|known| known.0).chain(parameters));
            let hint = hint.unwrap_or_else(|| {
                "use a number, payoff(NAME), bar(NAME), blocking, matched, step, iteration or round".into()
            });
            format!("\"{word}\" is not a value: {hint}")
        })
    }
}
