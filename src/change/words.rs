//! A change as a person types it.

use std::fmt;
use std::str::FromStr;

use super::Change;
use crate::market::RenegotiationMode;
use crate::number::written;
use crate::{text, tokens};

/// Each change's first word, and what follows it.
pub const USAGES: [(&str, &str); 15] = [
    ("set", "PARAMETER NUMBER"),
    ("epsilon", "NUMBER"),
    ("renegotiation", "in-turn|together|off"),
    ("as-printed", "on|off"),
    ("quota", "HOSPITAL SEATS"),
    ("irp", "AGENT NUMBER"),
    ("payoff", "AGENT OTHER [OPTION | ROW COLUMN] NUMBER NUMBER, or AGENT #TEAM NUMBER"),
    ("prefers", "AGENT FIRST SECOND…"),
    ("without", "AGENT…"),
    ("split", "DOCTOR"),
    ("algorithm", "NAME"),
    ("proposers", "SIDE"),
    ("seed", "NUMBER|none"),
    ("max-steps", "NUMBER"),
    ("budget", "NODES"),
];

fn number(word: &str) -> Result<f64, String> {
    written::parse(word).map_err(|_| format!("\"{word}\" is not a number"))
}

fn whole(word: &str) -> Result<u64, String> {
    word.parse().map_err(|_| format!("\"{word}\" is not a whole number from 0"))
}

fn seats(word: &str) -> Result<u32, String> {
    let value = number(word)?;
    let seats = Some(value as u32).filter(|&seats| f64::from(seats) == value);
    seats.ok_or_else(|| format!("a quota is a whole number from 0 to {}, not {word}", u32::MAX))
}

fn mode(word: &str) -> Result<RenegotiationMode, String> {
    let mode = RenegotiationMode::ALL.into_iter().find(|mode| mode.word().eq_ignore_ascii_case(word));
    Ok(mode.ok_or("the modes are in-turn, together and off")?)
}

fn usage(first: &str) -> String {
    let nearest = text::near_miss(first, USAGES.map(|usage| usage.0));
    match USAGES.iter().find(|usage| Some(usage.0) == nearest) {
        Some((word, arguments)) => format!("write {word} {arguments}"),
        None => format!("say what to change: {}", USAGES.map(|usage| usage.0).join(", ")),
    }
}

impl FromStr for Change {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        let words = tokens::words(line)?;
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        Ok(match words[..] {
            ["algorithm", name] => Self::Algorithm(name.into()),
            ["proposers", ref noun @ ..] if !noun.is_empty() => Self::Proposers(noun.join(" ")),
            ["seed", "none"] => Self::Seed(None),
            ["seed", seed] => Self::Seed(Some(whole(seed)?)),
            ["max-steps", steps] => Self::MaxSteps(whole(steps)?),
            ["budget", nodes] => Self::Budget(whole(nodes)?),
            ["set", name, value] => Self::Set(name.into(), number(value)?),
            ["set", both] if let Some((name, value)) = both.split_once('=') => Self::Set(name.into(), number(value)?),
            ["epsilon", value] => Self::Epsilon(number(value)?),
            ["renegotiation", word] => Self::Renegotiation(mode(word)?),
            ["as-printed", switch @ ("on" | "off")] => Self::AsPrinted(switch == "on"),
            ["quota", name, word] => Self::Quota(name.into(), seats(word)?),
            ["irp", name, value] => Self::Irp(name.into(), number(value)?),
            ["payoff", name, team, value] if let Ok(team) = team.trim_start_matches('#').parse() => {
                Self::TeamPayoff(name.into(), team, number(value)?)
            }
            ["payoff", a, b, ref outcome @ .., x, y] => Self::Payoffs {
                agents: [a.into(), b.into()],
                outcome: owned(outcome),
                payoffs: [number(x)?, number(y)?],
            },
            ["prefers", name, ref list @ ..] => Self::Prefers(name.into(), owned(list)),
            ["without", ref names @ ..] if !names.is_empty() => Self::Without(owned(names)),
            ["split", name] => Self::Split(name.into()),
            _ => return Err(usage(words.first().copied().unwrap_or_default())),
        })
    }
}

impl Change {
    /// Its first word, and those that follow.
    fn words(&self) -> (&'static str, Vec<String>) {
        let number = |&value: &f64| written::show(value);
        match self {
            Self::Algorithm(name) => ("algorithm", vec![name.clone()]),
            Self::Proposers(side) => ("proposers", vec![side.clone()]),
            Self::Seed(seed) => ("seed", vec![seed.map_or("none".into(), |seed| seed.to_string())]),
            Self::MaxSteps(steps) => ("max-steps", vec![steps.to_string()]),
            Self::Budget(nodes) => ("budget", vec![nodes.to_string()]),
            Self::Epsilon(epsilon) => ("epsilon", vec![number(epsilon)]),
            Self::Renegotiation(mode) => ("renegotiation", vec![mode.word().into()]),
            Self::AsPrinted(is_on) => ("as-printed", vec![if *is_on { "on" } else { "off" }.into()]),
            Self::Quota(name, seats) => ("quota", vec![name.clone(), seats.to_string()]),
            Self::Irp(name, value) => ("irp", vec![name.clone(), number(value)]),
            Self::Payoffs { agents, outcome, payoffs } => {
                ("payoff", agents.iter().chain(outcome).cloned().chain(payoffs.iter().map(number)).collect())
            }
            Self::TeamPayoff(name, team, value) => ("payoff", vec![name.clone(), format!("#{team}"), number(value)]),
            Self::Prefers(name, list) => ("prefers", [name].into_iter().chain(list).cloned().collect()),
            Self::Without(names) => ("without", names.clone()),
            Self::Set(name, value) => ("set", vec![name.clone(), number(value)]),
            Self::Split(name) => ("split", vec![name.clone()]),
        }
    }

    /// The flag that makes it, with its value. `None` if only `--what-if` does.
    pub(crate) fn flag(&self) -> Option<Vec<String>> {
        let (word, values) = match self {
            Self::Seed(None) | Self::AsPrinted(false) => return None,
            _ if self.reach() == super::Reach::Agents => return None,
            Self::AsPrinted(true) => ("as-printed", Vec::new()),
            Self::Set(name, value) => ("set", vec![format!("{name}={value}")]),
            // A program that reads this expects a decimal.
            Self::Epsilon(epsilon) => ("epsilon", vec![epsilon.to_string()]),
            _ => self.words(),
        };
        Some([format!("--{word}")].into_iter().chain(values).collect())
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (first, rest) = self.words();
        write!(f, "{first} {}", tokens::line(rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_change_is_written_as_it_is_read() {
        let lines = [
            "set tax 0.4",
            "epsilon 1/3",
            "renegotiation in-turn",
            "as-printed off",
            r#"quota "St Mary's" 2"#,
            r#"irp "the \"a\\b\" team" -0.25"#,
            "payoff ana north top left 4 1e-20",
            "prefers ana north+south -+east",
            r#"without ana """#,
            "split ana",
            "algorithm boston",
            r#"proposers "senior staff""#,
            "seed none",
            "max-steps 50",
            "budget 0",
            "payoff ana #2 5",
        ];
        for line in lines {
            assert_eq!(line.parse::<Change>().unwrap().to_string(), line);
        }
        assert!(USAGES.iter().zip(lines).all(|(usage, line)| line.starts_with(usage.0)));
    }

    #[test]
    fn wrong_words_are_refused_with_what_to_write() {
        for (line, cause) in [
            ("", "say what to change"),
            ("qouta north 2", "write quota HOSPITAL SEATS"),
            ("epsilon 1 2", "write epsilon NUMBER"),
            ("payoff ana north 4", "write payoff AGENT OTHER"),
            ("quota north 1.5", "a quota is a whole number"),
            ("quota north -1", "a quota is a whole number"),
            ("irp ana lots", "\"lots\" is not a number"),
            ("seed -1", "not a whole number"),
            ("without \"ana", "never closed"),
        ] {
            assert!(line.parse::<Change>().unwrap_err().contains(cause), "{line}");
        }
    }
}
