//! Cuts a formula's text into numbers, names and signs.

use compact_str::CompactString;

use super::operator::Operator;
use super::tree::{Fault, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub sign: Sign,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sign {
    Number(f64),
    Name(CompactString),
    /// See `What::Given`. No text is cut into one.
    Given(usize),
    Operator(Operator),
    Open,
    Close,
    Comma,
}

const WORDS: [(&str, Operator); 3] = [("and", Operator::And), ("or", Operator::Or), ("not", Operator::Not)];

/// A longer spelling comes before any that begins it.
const SIGNS: [(&str, Sign); 17] = [
    ("<=", Sign::Operator(Operator::Compare([true, true, false]))),
    (">=", Sign::Operator(Operator::Compare([false, true, true]))),
    ("==", Sign::Operator(Operator::Compare([false, true, false]))),
    ("!=", Sign::Operator(Operator::Compare([true, false, true]))),
    ("&&", Sign::Operator(Operator::And)),
    ("<", Sign::Operator(Operator::Compare([true, false, false]))),
    (">", Sign::Operator(Operator::Compare([false, false, true]))),
    ("=", Sign::Operator(Operator::Compare([false, true, false]))),
    ("+", Sign::Operator(Operator::Add)),
    ("-", Sign::Operator(Operator::Subtract)),
    ("−", Sign::Operator(Operator::Subtract)),
    ("*", Sign::Operator(Operator::Multiply)),
    ("/", Sign::Operator(Operator::Divide)),
    ("^", Sign::Operator(Operator::Power)),
    ("(", Sign::Open),
    (")", Sign::Close),
    (",", Sign::Comma),
];

fn begins_a_name(letter: char) -> bool {
    letter.is_alphabetic() || letter == '_'
}

fn is_in_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Whether a formula would read this as one name. `inf` and `NaN` are numbers, though never usable ones.
pub fn is_a_name(text: &str) -> bool {
    text.starts_with(begins_a_name)
        && text.chars().all(is_in_a_name)
        && WORDS.iter().all(|word| word.0 != text)
        && text.parse::<f64>().is_err()
}

pub fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (sign, length) = match first {
            '0'..='9' | '.' => {
                let digits = &rest[..length_of_number(rest)];
                let number = digits.parse().map_err(|_| Fault::new(at, format!("\"{digits}\" is not a number")))?;
                (Sign::Number(number), digits.len())
            }
            _ if begins_a_name(first) => {
                let word = rest.split(|letter| !is_in_a_name(letter) && letter != '.').next().unwrap_or(rest);
                let operator = WORDS.iter().find(|known| known.0 == word);
                (operator.map_or_else(|| Sign::Name(word.into()), |known| Sign::Operator(known.1)), word.len())
            }
            _ => {
                let known = SIGNS.iter().find(|known| rest.starts_with(known.0) && !rest.starts_with("**"));
                known.map(|(spelling, sign)| (sign.clone(), spelling.len())).ok_or_else(|| stray(at, first))?
            }
        };
        tokens.push(Token { sign, span: at..at + length });
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// Digits and points, and an exponent such as `e-3`.
fn length_of_number(text: &str) -> usize {
    let rest = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
    let exponent = rest.strip_prefix(['e', 'E']).map(|after| after.strip_prefix(['+', '-']).unwrap_or(after));
    let exponent = exponent.filter(|digits| digits.starts_with(|letter: char| letter.is_ascii_digit()));
    text.len() - exponent.map_or(rest, |digits| digits.trim_start_matches(|letter: char| letter.is_ascii_digit())).len()
}

fn stray(at: usize, letter: char) -> Fault {
    let hint = match letter {
        '*' | '²' | '³' => Some("a power is written with ^, as in hours^2"),
        '×' | '·' | '⋅' => Some("multiply with *"),
        '[' | ']' | '{' | '}' => Some("use round brackets"),
        '%' => Some("write 30% as 0.3"),
        '!' | '|' | '&' => Some("tests are joined by and, or and not; abs(x) is the size of x"),
        '≤' | '≥' | '≠' => Some("write <=, >= or !="),
        _ => None,
    };
    let shown = if letter == '*' { "**".into() } else { letter.to_string() };
    Fault::new(at, format!("\"{shown}\" has no meaning in a formula")).hinted(hint.map(String::from))
}
