//! Tokens to a tree, by Pratt's method: an operand goes to the neighbouring operator that grips it tighter.
//!
//! No crate would do. Those that are kept up bind `-2^2` otherwise, give no tree, or place no errors.

use super::operator::{FUNCTIONS, Function, Operator};
use super::tokens::{Sign, Token, tokens};
use super::tree::{Fault, Formula, Node, Span, What};
use crate::text;

/// Both are far above real use. Formulas are walked by recursion, so the depth guards the stack.
const LONGEST: usize = 2000;
const DEEPEST: usize = 100;

impl Formula {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        refuse_if_long(text)?;
        Self::of_tokens(text, &tokens(text)?)
    }

    /// For a caller that has cut the text itself.
    pub fn of_tokens(text: &str, tokens: &[Token]) -> Result<Self, Fault> {
        refuse_if_long(text)?;
        let mut parser = Parser { text, rest: tokens, nesting: 0, draws: 0 };
        let root = parser.operand_of(0)?;
        match parser.rest.first() {
            None => Ok(Self { text: text.into(), root }),
            Some(extra) => Err(parser.out_of_place(extra)),
        }
    }
}

fn refuse_if_long(text: &str) -> Result<(), Fault> {
    let refusal = || Fault::new(0, format!("a formula is limited to {}", text::counted(LONGEST, "character")));
    text.chars().nth(LONGEST).map_or(Ok(()), |_| Err(refusal()))
}

fn too_deep(at: usize) -> Fault {
    Fault::new(at, format!("a formula is limited to a depth of {DEEPEST} brackets or operations"))
}

fn node(span: Span, what: What, arguments: Vec<Node>) -> Result<Node, Fault> {
    let depth = arguments.iter().map(|argument| argument.depth + 1).max().unwrap_or(0);
    // A long min or max becomes a chain of short ones.
    let depth = depth + arguments.len().saturating_sub(3);
    if depth > DEEPEST { Err(too_deep(span.start)) } else { Ok(Node { span, what, arguments, depth }) }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Token],
    nesting: usize,
    draws: u64,
}

impl<'a> Parser<'a> {
    fn take(&mut self, sign: &Sign) -> Option<&'a Token> {
        self.rest.first().filter(|next| next.sign == *sign)?;
        self.rest.split_off_first()
    }

    /// As much as an operator of this grip gets on its right.
    fn operand_of(&mut self, grip: u8) -> Result<Node, Fault> {
        if self.nesting > DEEPEST {
            return Err(too_deep(self.rest.first().map_or(0, |next| next.span.start)));
        }
        self.nesting += 1;
        let (mut left, mut has_compared) = (self.beginning()?, false);
        while let Some(Token { sign: Sign::Operator(operator), span }) = self.rest.first()
            && *operator != Operator::Not
            && operator.grip() > grip
        {
            let is_comparison = matches!(operator, Operator::Compare(_));
            if std::mem::replace(&mut has_compared, is_comparison) && is_comparison {
                let hint = "write a < b < c as a < b and b < c".to_owned();
                return Err(Fault::new(span.start, "comparisons cannot be chained").hinted(hint));
            }
            self.rest = &self.rest[1..];
            // Powers group from the right.
            let right = self.operand_of(operator.grip() - u8::from(*operator == Operator::Power))?;
            left = node(left.span.start..right.span.end, What::Operation(*operator), vec![left, right])?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    /// A number, a name, a call, a bracket, or a sign with what it applies to.
    fn beginning(&mut self) -> Result<Node, Fault> {
        let Some(Token { sign, span }) = self.rest.split_off_first() else {
            let cause = if self.nesting == 1 { "the formula is empty" } else { "a value is missing at the end" };
            return Err(Fault::new(self.text.len(), cause));
        };
        let leaf = |what| node(span.clone(), what, Vec::new());
        let prefix = match sign {
            Sign::Name(name) if let Some(open) = self.take(&Sign::Open) => return self.call(name, span.start, open),
            Sign::Name(name) => return leaf(What::Name(name.clone())),
            Sign::Number(number) => return leaf(What::Number(*number)),
            Sign::Given(index) => return leaf(What::Given(*index)),
            Sign::Open => {
                let (inner, end) = (self.operand_of(0)?, self.closing(span)?);
                // A name keeps its own place, so that a number can be put there.
                return Ok(if inner.arguments.is_empty() { inner } else { Node { span: span.start..end, ..inner } });
            }
            Sign::Operator(Operator::Add) => return self.operand_of(Operator::Negate.grip()),
            Sign::Operator(Operator::Subtract) => Operator::Negate,
            Sign::Operator(Operator::Not) => Operator::Not,
            Sign::Operator(_) | Sign::Close | Sign::Comma => {
                return Err(Fault::new(span.start, format!("a value is missing before \"{}\"", self.spelling(span))));
            }
        };
        let operand = self.operand_of(prefix.grip())?;
        node(span.start..operand.span.end, What::Operation(prefix), vec![operand])
    }

    fn call(&mut self, name: &str, start: usize, open: &Token) -> Result<Node, Fault> {
        let &(_, function, usage) =
            FUNCTIONS.iter().find(|known| known.0 == name).ok_or_else(|| no_such_function(name, start))?;
        let what = match function {
            Function::Plain(operator) => What::Operation(operator),
            Function::Random(draw) => What::Draw(draw, self.draws),
            Function::OverTeam(aggregate) => What::OverTeam(aggregate),
        };
        self.draws += u64::from(matches!(function, Function::Random(_)));
        let mut arguments = vec![self.operand_of(0)?];
        while self.take(&Sign::Comma).is_some() {
            arguments.push(self.operand_of(0)?);
        }
        let end = self.closing(&open.span)?;
        let fits =
            if usage.ends_with(&["…"]) { arguments.len() >= usage.len() - 1 } else { arguments.len() == usage.len() };
        if !fits {
            let given = text::counted(arguments.len(), "value");
            return Err(Fault::new(start, format!("write {name}({}), not {name} of {given}", usage.join(", "))));
        }
        node(start..end, what, arguments)
    }

    /// The end of the bracket that closes this one.
    fn closing(&mut self, open: &Span) -> Result<usize, Fault> {
        match (self.take(&Sign::Close), self.rest.first()) {
            (Some(close), _) => Ok(close.span.end),
            (None, Some(extra)) => Err(self.out_of_place(extra)),
            (None, None) => Err(Fault::new(open.start, "this bracket is never closed")),
        }
    }

    fn out_of_place(&self, Token { sign, span }: &Token) -> Fault {
        let fault = |cause: String| Fault::new(span.start, cause);
        match sign {
            Sign::Close => fault("this bracket was never opened".into()),
            Sign::Comma => fault("a comma belongs only between a function's values".into())
                .hinted("write a number as 1500 or 0.5".to_owned()),
            _ => fault(format!("a sign is missing before \"{}\"", self.spelling(span)))
                .hinted("multiply with *, as in 2 * wage".to_owned()),
        }
    }

    fn spelling(&self, span: &Span) -> &str {
        self.text.get(span.clone()).unwrap_or_default()
    }
}

fn no_such_function(name: &str, at: usize) -> Fault {
    let names = FUNCTIONS.map(|function| function.0);
    let hint = match name {
        "log" => "ln is the natural logarithm".into(),
        "pow" => "a power is written with ^, as in hours^2".into(),
        _ => text::suggestion(name, names)
            .unwrap_or_else(|| format!("to multiply, write {name} * (…); the functions are {}", names.join(", "))),
    };
    Fault::new(at, format!("there is no function \"{name}\"")).hinted(hint)
}
