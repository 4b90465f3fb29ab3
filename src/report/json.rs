//! The JSON forms of names, numbers and plays.

use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::check::Block;
use crate::game::{Game, Outcome, Payoffs, Play};
use crate::market::{AgentId, ContractId, Couple, Market, PairId, TeamId};
use crate::number::Tolerance;

/// The version of the JSON that commands print.
pub const FORMAT: u32 = 1;

#[derive(Clone, Copy)]
pub struct Json<'a>(pub &'a Market);

/// A play of a pair's game. A result has one for every couple, so it borrows its names.
#[derive(Serialize)]
pub struct OutcomeJson<'a> {
    agents: Option<[&'a str; 2]>,
    payoffs: [f64; 2],
    play: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    gains: Option<Value>,
}

/// A list whose items are made as it is written.
pub struct Stream<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Stream<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

impl<'a> Json<'a> {
    pub fn num(self, value: f64) -> Value {
        self.0.precision().tolerance.tidy(value).into()
    }

    pub fn point(self, payoffs: Payoffs) -> Value {
        payoffs.0.map(|payoff| self.num(payoff)).into_iter().collect()
    }

    pub fn shares(self, shares: &[f64]) -> Value {
        shares.iter().map(|&share| Tolerance::rounding(1.0).tidy(share)).collect()
    }

    pub fn name(self, agent: AgentId) -> Value {
        self.0.agents().name(agent).into()
    }

    pub fn names(self, agents: impl IntoIterator<Item = AgentId>) -> Value {
        agents.into_iter().map(|agent| self.name(agent)).collect()
    }

    pub fn pair(self, pair: PairId) -> Value {
        self.0.as_pairs().map_or(Value::Null, |market| self.names(market[pair].agents))
    }

    pub fn pairs(self, pairs: &[PairId]) -> Value {
        pairs.iter().map(|&pair| self.pair(pair)).collect()
    }

    pub fn contract(self, id: ContractId) -> Value {
        self.0.as_contracts().map(|market| market[id].name.as_str()).into()
    }

    pub fn contracts(self, ids: &[ContractId]) -> Value {
        ids.iter().map(|&id| self.contract(id)).collect()
    }

    pub fn teams(self, teams: &[TeamId]) -> Value {
        teams.iter().map(|team| team.index()).collect()
    }

    pub fn play(self, pair: PairId, play: &Play) -> Value {
        match (play, self.0.as_pairs().map(|market| &market[pair].game)) {
            (Play::Price(price), _) => json!({"price": self.num(*price)}),
            (Play::Pick(option), Some(Game::Menu(menu))) => json!({"pick": menu.options[*option].0}),
            (Play::Mixed(mixes), _) => json!({"mixed": [self.shares(&mixes[0]), self.shares(&mixes[1])]}),
            (Play::Weights(weights), _) => {
                json!({"weights": weights.rows().map(|row| self.shares(row)).collect::<Value>()})
            }
            _ => Value::Null,
        }
    }

    pub fn outcome(self, pair: PairId, outcome: &Outcome) -> OutcomeJson<'a> {
        OutcomeJson {
            agents: self.0.as_pairs().map(|market| market[pair].agents.map(|agent| market.agents.name(agent))),
            payoffs: outcome.payoffs.0.map(|payoff| self.0.precision().tolerance.tidy(payoff)),
            play: self.play(pair, &outcome.play),
            gains: None,
        }
    }

    pub fn couple(self, couple: &Couple) -> OutcomeJson<'a> {
        self.outcome(couple.pair, &couple.outcome)
    }

    pub fn block(self, block: &Block) -> OutcomeJson<'a> {
        OutcomeJson { gains: Some(self.point(block.gains)), ..self.outcome(block.pair, &block.outcome) }
    }
}

/// The fields of two objects, one after the other.
#[derive(Serialize)]
pub struct Joined<A, B> {
    #[serde(flatten)]
    head: A,
    #[serde(flatten)]
    tail: B,
}

pub fn joined<A: Serialize, B: Serialize>(head: A, tail: B) -> Joined<A, B> {
    Joined { head, tail }
}

pub fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // Through a buffer of its own, since the writer makes many tiny writes.
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

/// Unlike `json!`, this moves its values instead of copying them.
pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::Object(fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}

/// The fields of both objects.
pub fn merged(mut base: Value, extra: Value) -> Value {
    if let (Some(base), Value::Object(extra)) = (base.as_object_mut(), extra) {
        base.extend(extra);
    }
    base
}
