//! A two-player Gambit strategic game, as a market of one couple.

use crate::market::Name;
use crate::scenario::Source;
use crate::scenario::document::{AgentEntry, Document, Entries, GameEntry, Grid, MatrixEntry, Number};
use crate::scenario::import::cells;
use crate::scenario::import::notes::Notes;
use crate::scenario::limits::{MOST_ACTIONS, too_many_actions};

/// A cell takes at most six, so a longer file holds a game past the limit.
const MOST_TOKENS: usize = 10 * MOST_ACTIONS * MOST_ACTIONS;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Open,
    Close,
    Text(String),
    Word(String),
}

/// The tokens with their lines, last first.
struct Tokens(Vec<(usize, Token)>);

impl Tokens {
    fn of(text: &str) -> Result<Self, String> {
        let (mut tokens, mut line, mut letters) = (Vec::new(), 1, text.chars().peekable());
        while let Some(first) = letters.next() {
            let (start, mut word) = (line, String::new());
            let token = match first {
                '{' => Token::Open,
                '}' => Token::Close,
                '"' => loop {
                    match letters.next().ok_or_else(|| format!("line {start}: this text has no closing quote"))? {
                        '"' => break Token::Text(word),
                        // Gambit escapes only a quote, so TeX in a label keeps its backslashes.
                        '\\' => word.push(letters.next_if_eq(&'"').unwrap_or('\\')),
                        letter => {
                            line += usize::from(letter == '\n');
                            word.push(letter);
                        }
                    }
                },
                _ if first.is_whitespace() || first == ',' => {
                    line += usize::from(first == '\n');
                    continue;
                }
                _ => Token::Word(
                    [first]
                        .into_iter()
                        .chain(std::iter::from_fn(|| letters.next_if(|&c| !c.is_whitespace() && !"{},\"".contains(c))))
                        .collect(),
                ),
            };
            tokens.push((start, token));
            if tokens.len() > MOST_TOKENS {
                return Err(format!("line {start}: the game is too large, as {}", too_many_actions()));
            }
        }
        tokens.reverse();
        Ok(Self(tokens))
    }

    fn refusal(&self, wanted: &str) -> String {
        self.0.last().map_or_else(
            || format!("the file ends where {wanted} should be"),
            |(line, _)| format!("line {line}: expected {wanted}"),
        )
    }

    fn eat(&mut self, wanted: &Token) -> bool {
        self.0.pop_if(|(_, token)| token == wanted).is_some()
    }

    fn expect(&mut self, wanted: &Token, name: &str) -> Result<(), String> {
        self.eat(wanted).then_some(()).ok_or_else(|| self.refusal(name))
    }

    fn text(&mut self) -> Option<String> {
        let Some((_, Token::Text(text))) = self.0.last().cloned() else { return None };
        self.0.pop().map(|_| cells::tidy(&text).into_owned())
    }

    /// Texts up to a closing brace.
    fn texts(&mut self) -> Result<Vec<String>, String> {
        let texts = std::iter::from_fn(|| self.text()).collect();
        self.expect(&Token::Close, "a name in quotes, or }").map(|()| texts)
    }

    fn number<T: std::str::FromStr>(&mut self, name: &str) -> Result<T, String> {
        self.word(name, |word| word.parse().ok())
    }

    fn word<T>(&mut self, name: &str, read: fn(&str) -> Option<T>) -> Result<T, String> {
        let value = if let Some((_, Token::Word(word))) = self.0.last() { read(word) } else { None };
        let value = value.ok_or_else(|| self.refusal(name))?;
        self.0.pop();
        Ok(value)
    }

    fn payoffs(&mut self) -> Result<[f64; 2], String> {
        let mut payoff = || self.word("a payoff", |word| crate::number::written::parse(word).ok());
        Ok([payoff()?, payoff()?])
    }

    /// A player's strategies, by name or by count.
    fn strategies(&mut self) -> Result<Vec<String>, String> {
        let names = match self.eat(&Token::Open) {
            true => self.texts()?,
            false => vec![String::new(); self.number::<usize>("a number of strategies")?.min(MOST_ACTIONS + 1)],
        };
        (1..=MOST_ACTIONS)
            .contains(&names.len())
            .then_some(names)
            .ok_or_else(|| format!("each player needs from 1 to {MOST_ACTIONS} strategies"))
    }
}

pub fn read(source: &Source, no_commitment: bool, notes: &mut Notes) -> Result<Document, String> {
    let mut tokens = Tokens::of(source.text())?;
    while tokens.0.pop_if(|(_, token)| matches!(token, Token::Word(_))).is_some() {}
    let title = tokens.text().filter(|title| !title.is_empty());
    tokens.expect(&Token::Open, "the list of players")?;
    let players = tokens.texts()?;
    if players.len() != 2 {
        return Err(format!("the game has {} players, and only a game of two is a couple", players.len()));
    }
    tokens.expect(&Token::Open, "the strategies")?;
    let [rows, columns] = [tokens.strategies()?, tokens.strategies()?];
    tokens.expect(&Token::Close, "} after two players' strategies")?;
    let about = tokens.text().filter(|about| !about.is_empty());

    // Outcome 0 pays nothing.
    let mut outcomes = vec![[0.0; 2]];
    let is_by_outcome = tokens.eat(&Token::Open);
    while is_by_outcome && !tokens.eat(&Token::Close) {
        tokens.expect(&Token::Open, "an outcome")?;
        tokens.text();
        outcomes.push(tokens.payoffs()?);
        tokens.expect(&Token::Close, "} after two payoffs")?;
    }
    let mut cell = |_| match is_by_outcome {
        true => {
            let index: usize = tokens.number("an outcome's number")?;
            outcomes.get(index).copied().ok_or_else(|| format!("there is no outcome {index}"))
        }
        false => tokens.payoffs(),
    };
    let cells: Vec<[f64; 2]> = (0..rows.len() * columns.len()).map(&mut cell).collect::<Result<_, _>>()?;
    if !tokens.0.is_empty() {
        return Err(tokens.refusal("the end of the file, as every cell has its payoffs"));
    }

    // The first player's strategy changes fastest.
    let grid = |player: usize| -> Grid {
        (0..rows.len())
            .map(|row| cells[row..].iter().step_by(rows.len()).map(|cell| Number::Plain(cell[player])).collect())
            .collect()
    };
    let names = usable(&players).unwrap_or_else(|| vec!["row".into(), "column".into()]);
    let agent = |player: usize| {
        let worst = cells.iter().map(|cell| cell[player]).fold(f64::INFINITY, f64::min);
        vec![AgentEntry {
            name: names[player].clone(),
            irp: Some(Number::Plain(worst.floor() - 1.0)),
            ..AgentEntry::default()
        }]
    };
    notes.add(
        source.name(),
        "read as a Gambit game; each player's irp is set below its worst payoff, so that they always match",
    );
    let game =
        MatrixEntry { a: grid(0), b: Some(grid(1)), rows: usable(&rows), cols: usable(&columns), repeated: false };
    Ok(Document {
        title,
        about,
        commitment: no_commitment.then_some(false),
        doctors: agent(0),
        hospitals: agent(1),
        games: Entries(vec![((names[0].clone(), names[1].clone()), GameEntry::Matrix(Box::new(game)))]),
        ..Document::default()
    })
}

/// The labels, if they are all there, all differ and say more than a number does.
fn usable(labels: &[String]) -> Option<Vec<Name>> {
    let is_good = |(index, label): (usize, &String)| !label.is_empty() && !labels[..index].contains(label);
    (labels.iter().enumerate().all(is_good) && !labels.iter().all(|label| cells::number(label).is_some()))
        .then(|| labels.iter().map(Name::from).collect())
}
