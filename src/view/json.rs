//! The JSON forms of names, numbers and plays.

use serde::Serialize;
use serde_json::{Value, json};

use crate::check::Block;
use crate::game::{Deal, Mix, Outcome, Payoffs, Play};
use crate::machine::Reservation;
use crate::market::{AgentId, ContractId, ContractMarket, Couple, MarketKind, PairId, PairMarket, TeamId, TeamMarket};
use crate::number::Tolerance;

pub struct Json<'a, M: ?Sized>(pub &'a M);

impl<M: ?Sized> Clone for Json<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: ?Sized> Copy for Json<'_, M> {}

/// A play of a pair's game. A result has one for every couple, so it borrows its names.
#[derive(Serialize)]
pub struct OutcomeJson<'a> {
    agents: [&'a str; 2],
    payoffs: [f64; 2],
    play: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    gains: Option<Value>,
}

impl<M: MarketKind + ?Sized> Json<'_, M> {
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

    /// From each agent's name to its payoff.
    pub fn payoffs(self, payoffs: &[f64]) -> Value {
        self.amounts(self.0.agents().ids().zip(payoffs.iter().copied()))
    }

    pub fn amounts(self, amounts: impl IntoIterator<Item = (AgentId, f64)>) -> Value {
        let entry = |(agent, amount)| (self.0.agents().name(agent).to_owned(), self.num(amount));
        Value::Object(amounts.into_iter().map(entry).collect())
    }

    pub fn names(self, agents: impl IntoIterator<Item = AgentId>) -> Value {
        agents.into_iter().map(|agent| self.name(agent)).collect()
    }
}

impl<'a> Json<'a, PairMarket> {
    pub fn pair(self, pair: PairId) -> Value {
        self.names(self.0[pair].agents)
    }

    pub fn pairs(self, pairs: &[PairId]) -> Value {
        pairs.iter().map(|&pair| self.pair(pair)).collect()
    }

    pub fn play(self, pair: PairId, play: &Play) -> Value {
        match self.0[pair].game.deal(play) {
            Deal::Nothing => Value::Null,
            Deal::Price { price, .. } => json!({"price": self.num(price)}),
            Deal::Pick(name) => json!({"pick": name}),
            Deal::Mixes(mixes) => json!({"mixed": self.mixes(mixes)}),
            Deal::Actions(actions, values) => {
                let entries = actions
                    .iter()
                    .zip(values)
                    .map(|(action, &value)| (action.name.to_string(), action.tidied(value).into()));
                json!({"actions": Value::Object(entries.collect())})
            }
            Deal::Cycle(cycle) => {
                json!({"weights": cycle.weights.rows().map(|row| self.shares(row)).collect::<Value>()})
            }
        }
    }

    pub fn mixes(self, mixes: [Mix<'_>; 2]) -> Value {
        mixes.iter().map(|mix| self.shares(mix.chances)).collect()
    }

    pub fn outcome(self, pair: PairId, outcome: &Outcome) -> OutcomeJson<'a> {
        OutcomeJson {
            agents: self.0[pair].agents.map(|agent| self.0.agents.name(agent)),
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

    pub fn reservations(self, both: &[Reservation; 2]) -> Value {
        both.iter()
            .map(|one| json!({"payoff": self.num(one.payoff), "with": one.pair.map(|pair| self.pair(pair))}))
            .collect()
    }
}

impl Json<'_, ContractMarket> {
    pub fn contract(self, id: ContractId) -> Value {
        self.0[id].name.as_str().into()
    }

    pub fn contracts(self, ids: &[ContractId]) -> Value {
        ids.iter().map(|&id| self.contract(id)).collect()
    }
}

impl Json<'_, TeamMarket> {
    pub fn teams(self, teams: &[TeamId]) -> Value {
        teams.iter().map(|team| team.index()).collect()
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
