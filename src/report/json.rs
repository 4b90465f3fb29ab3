//! The JSON forms of names, numbers and plays.

use serde_json::{Value, json};

use crate::check::Block;
use crate::game::{Game, Outcome, Payoffs, Play};
use crate::market::{AgentId, ContractId, Couple, Market, PairId, TeamId};
use crate::number::Tolerance;

/// The version of the JSON that commands print.
pub const FORMAT: u32 = 1;

#[derive(Clone, Copy)]
pub struct Json<'a>(pub &'a Market);

impl Json<'_> {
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

    pub fn outcome(self, pair: PairId, outcome: &Outcome) -> Value {
        object([
            ("agents", self.pair(pair)),
            ("payoffs", self.point(outcome.payoffs)),
            ("play", self.play(pair, &outcome.play)),
        ])
    }

    pub fn couple(self, couple: &Couple) -> Value {
        self.outcome(couple.pair, &couple.outcome)
    }

    pub fn block(self, block: &Block) -> Value {
        merged(self.outcome(block.pair, &block.outcome), object([("gains", self.point(block.gains))]))
    }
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
