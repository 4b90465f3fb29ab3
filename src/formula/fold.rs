//! Works out a formula as far as the meanings of its names allow.

use std::fmt;
use std::sync::Arc;

use super::draws::Lot;
use super::operator::{Aggregate, Operator};
use super::term::{Curve, Term};
use super::tree::{Fault, Formula, Node, Span, What};
use crate::number::{Tolerance, brief};

#[derive(Clone, Copy)]
pub enum Meaning {
    Number(f64),
    Action(usize),
}

/// What a formula's names mean, in one place and for one owner.
pub trait Scope {
    /// Of a name, or of something given. `is_needed` is false in a branch that a test has passed over,
    /// where it must be known but need have no value.
    fn meaning(&self, leaf: &Node, is_needed: bool) -> Result<Meaning, Fault>;

    /// Calls `each` with the scope of each doctor of its team, for the `call` of a function such as `sum`.
    fn each_member(&self, call: &Node, _each: &mut dyn FnMut(&dyn Scope) -> Result<(), Fault>) -> Result<(), Fault> {
        let hint = "they go over a team's doctors, in output or every_team; min and max compare numbers";
        Err(Fault::new(call.span.start, "sum, mean, lowest and highest need a team").hinted(hint.to_owned()))
    }

    /// `None` where nothing may be drawn.
    fn lot(&self) -> Option<Lot> {
        None
    }

    /// Whom it is for, as in ` for ana and north`. `None` where a result need not be finite.
    fn owner(&self) -> Option<String> {
        None
    }

    /// For comparing numbers of this size.
    fn tolerance(&self, size: f64) -> Tolerance {
        Tolerance::rounding(size)
    }
}

/// A name or a draw, with the number that it came to.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub span: Span,
    pub value: f64,
    pub is_drawn: bool,
}

impl Formula {
    /// Adds to `sightings`, if any are wanted.
    pub fn fold(&self, scope: &dyn Scope, sightings: Option<&mut Vec<Sighting>>) -> Result<Term, Fault> {
        Folder { text: &self.text, scope, seen: sightings }.term(&self.root)
    }
}

struct Folder<'a> {
    text: &'a str,
    scope: &'a dyn Scope,
    seen: Option<&'a mut Vec<Sighting>>,
}

impl Folder<'_> {
    fn term(&mut self, node: &Node) -> Result<Term, Fault> {
        let arguments = &node.arguments[..];
        let value = match (&node.what, arguments) {
            (What::Number(number), _) => *number,
            (What::Name(_) | What::Given(_), _) => match self.scope.meaning(node, true)? {
                Meaning::Action(index) => return Ok(Term::Action(index)),
                Meaning::Number(value) => self.sighted(node, value),
            },
            (&What::Draw(draw, earlier), [a, b]) => {
                let ends = [self.fixed(a, "a draw")?, self.fixed(b, "a draw")?];
                let lot = self.scope.lot().ok_or_else(|| Fault::new(node.span.start, "nothing can be drawn here"))?;
                let drawn = lot.numbered(earlier).draw(draw, ends).map_err(|lack| self.fault(node, lack))?;
                self.sighted(node, drawn)
            }
            (&What::OverTeam(aggregate), [each]) => {
                let value = self.over_team(node, aggregate, each)?;
                self.sighted(node, value)
            }
            (What::Operation(Operator::If), [test, a, b]) => {
                let (taken, other) = if self.holds(test)? { (a, b) } else { (b, a) };
                self.pass_over(other)?;
                return self.term(taken);
            }
            (What::Operation(operator @ (Operator::And | Operator::Or)), [a, b]) => match self.holds(a)? {
                settled if settled == (*operator == Operator::Or) => {
                    self.pass_over(b)?.map_or(Ok(f64::from(settled)), |at| Err(on_an_action(at, "a test")))?
                }
                _ => self.holds(b)?.into(),
            },
            (What::Operation(Operator::Not), [a]) => (!self.holds(a)?).into(),
            (What::Operation(Operator::Compare([less, equal, greater])), [a, b]) => {
                let (a, b) = (self.fixed(a, "a test")?, self.fixed(b, "a test")?);
                let is_same = a == b || (a - b).is_finite() && self.scope.tolerance(a.abs().max(b.abs())).same(a, b);
                f64::from(if is_same { *equal } else { *less && a < b || *greater && a > b })
            }
            (&What::Operation(operator), [first, rest @ ..]) => {
                let mut term = self.term(first)?;
                for next in rest {
                    term = joined(operator, term, self.term(next)?);
                }
                match if rest.is_empty() { applied(operator, term) } else { term } {
                    Term::Constant(value) => value,
                    term => return Ok(term),
                }
            }
            (What::Operation(_) | What::Draw(..) | What::OverTeam(_), _) => f64::NAN,
        };
        match value.is_finite() || self.scope.owner().is_none() {
            true => Ok(Term::Constant(value)),
            false => Err(self.fault(node, "is not finite")),
        }
    }

    fn over_team(&self, call: &Node, aggregate: Aggregate, each: &Node) -> Result<f64, Fault> {
        let (mut count, mut sum, mut lowest, mut highest) = (0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY);
        self.scope.each_member(call, &mut |scope| {
            let value = Folder { text: self.text, scope, seen: None }.fixed(each, "a team's figure")?;
            (count, sum, lowest, highest) = (count + 1.0, sum + value, lowest.min(value), highest.max(value));
            Ok(())
        })?;
        Ok(match aggregate {
            Aggregate::Sum => sum,
            Aggregate::Mean => sum / count,
            Aggregate::Lowest => lowest,
            Aggregate::Highest => highest,
        })
    }

    fn sighted(&mut self, node: &Node, value: f64) -> f64 {
        if let Some(seen) = &mut self.seen {
            seen.push(Sighting { span: node.span.clone(), value, is_drawn: matches!(node.what, What::Draw(..)) });
        }
        value
    }

    /// A number that `user` needs before any action is chosen.
    fn fixed(&mut self, node: &Node, user: &str) -> Result<f64, Fault> {
        match self.term(node)? {
            Term::Constant(value) => Ok(value),
            _ => Err(on_an_action(self.pass_over(node)?.unwrap_or(node.span.start), user)),
        }
    }

    fn holds(&mut self, test: &Node) -> Result<bool, Fault> {
        Ok(self.fixed(test, "a test")? != 0.0)
    }

    /// Checks a part whose value is not needed, so that no slip waits there for another parameter.
    /// Gives the place of its first action.
    fn pass_over(&self, node: &Node) -> Result<Option<usize>, Fault> {
        let (user, fixed) = match node.what {
            What::Name(_) | What::Given(_) => {
                return Ok(matches!(self.scope.meaning(node, false)?, Meaning::Action(_)).then_some(node.span.start));
            }
            What::OverTeam(_) => {
                let mut check = |scope: &dyn Scope| {
                    let folder = Folder { text: self.text, scope, seen: None };
                    node.arguments.iter().try_for_each(|each| folder.pass_over(each).map(drop))
                };
                return self.scope.each_member(node, &mut check).map(|()| None);
            }
            What::Draw(..) => ("a draw", usize::MAX),
            What::Operation(operator) if operator.is_a_test() => ("a test", usize::MAX),
            What::Operation(Operator::If) => ("a test", 1),
            What::Operation(_) | What::Number(_) => ("", 0),
        };
        let mut first = None;
        for (index, argument) in node.arguments.iter().enumerate() {
            match self.pass_over(argument)? {
                Some(at) if index < fixed => return Err(on_an_action(at, user)),
                action => first = first.or(action),
            }
        }
        Ok(first)
    }

    /// Shows the part at fault with its numbers put in.
    fn fault(&self, node: &Node, wrong: &str) -> Fault {
        let (written, mut seen) = (&self.text[node.span.clone()], Vec::new());
        for argument in &node.arguments {
            _ = Folder { seen: Some(&mut seen), ..*self }.term(argument);
        }
        let filled = (!seen.is_empty()).then(|| format!("here it is {}", filled(self.text, node.span.clone(), &seen)));
        let owner = self.scope.owner().unwrap_or_default();
        Fault::new(node.span.start, format!("{written} {wrong}{owner}")).hinted(filled)
    }
}

fn on_an_action(at: usize, user: &str) -> Fault {
    let hint = "payoffs must be continuous; write a kink with min or max, as in max(0, wage - 2)";
    Fault::new(at, format!("{user} may not depend on an action")).hinted((user == "a test").then(|| hint.into()))
}

fn applied(operator: Operator, a: Term) -> Term {
    match operator {
        Operator::Sqrt => a.through(Curve::Power(0.5)),
        Operator::Exp => a.through(Curve::Exp),
        Operator::Ln => a.through(Curve::Ln),
        Operator::Abs => a.as_constant().map_or_else(|| Term::Abs(Box::new(a)), |a| Term::Constant(a.abs())),
        _ => a.negated(),
    }
}

fn joined(operator: Operator, a: Term, b: Term) -> Term {
    if let (&Term::Constant(a), &Term::Constant(b)) = (&a, &b) {
        return Term::Constant(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => a / b,
            Operator::Min => a.min(b),
            Operator::Max => a.max(b),
            _ => Curve::Power(b).at(a),
        });
    }
    match (operator, b) {
        (Operator::Add, b) => a.plus(b),
        (Operator::Subtract, b) => a.plus(b.negated()),
        (Operator::Multiply, b) => a.times(b),
        (Operator::Divide, b) => a.times(b.through(Curve::Power(-1.0))),
        (Operator::Min, b) => Term::Max(Box::new([a.negated(), b.negated()])).negated(),
        (Operator::Max, b) => Term::Max(Box::new([a, b])),
        (_, Term::Constant(power)) => a.through(Curve::Power(power)),
        (_, power) => power.times(a.through(Curve::Ln)).through(Curve::Exp),
    }
}

/// A formula that displays with the numbers that its names and draws came to.
#[derive(Debug)]
pub struct Filled {
    pub formula: Arc<Formula>,
    pub sightings: Box<[Sighting]>,
}

impl fmt::Display for Filled {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&filled(&self.formula.text, 0..self.formula.text.len(), &self.sightings))
    }
}

fn filled(text: &str, Span { start: mut at, end }: Span, sightings: &[Sighting]) -> String {
    let mut line = String::new();
    // A draw starts before the names inside it, and so stands for them.
    while let Some(next) = sightings.iter().filter(|one| one.span.start >= at).min_by_key(|one| one.span.start) {
        let number = brief(next.value);
        line += &text[at..next.span.start];
        line += &if next.value < 0.0 { format!("({number})") } else { number };
        at = next.span.end;
    }
    crate::text::paragraph(&(line + &text[at..end]))
}
