//! Words for sets of agents, and for teams that share a worth.

use serde_json::{Value, json};

use super::names::Words;
use crate::machine::LeastCore;
use crate::market::{AgentId, MarketKind, TeamId, Worths};
use crate::number::share;
use crate::text::{grouped, listed};
use crate::view::json::Json;

/// A longer set is not spelled out, nor a longer sum.
const MOST_TERMS: usize = 6;

impl Words<'_> {
    /// `{ana, ben}`.
    pub fn set(self, members: impl IntoIterator<Item = AgentId>) -> String {
        let names = Vec::from_iter(members.into_iter().map(|member| self.label(member)));
        match names.len() {
            0 => "nobody".into(),
            1..=MOST_TERMS => format!("{{{}}}", names.join(", ")),
            count => format!("{{{} and {} more}}", names[..2].join(", "), grouped(count as u64 - 2)),
        }
    }

    /// `10 − 4 + 2 = 8`, from 10, −4 and 2. Many terms are added up first.
    pub fn running_sum(self, first: f64, terms: &[f64]) -> String {
        let sum = [terms.iter().sum::<f64>()];
        let term = |&term: &f64| match self.num(term) {
            text if text == "0" || text.contains('-') => format!(" − {}", self.num(-term)),
            text => format!(" + {text}"),
        };
        let written: String = if terms.len() > MOST_TERMS { &sum } else { terms }.iter().map(term).collect();
        if terms.is_empty() {
            self.num(first)
        } else {
            format!("{}{written} = {}", self.num(first), self.num(first + sum[0]))
        }
    }

    /// `ana 3, ben 2`, with a colon after a name that is a number too.
    pub fn each_with(self, amounts: impl IntoIterator<Item = (AgentId, f64)>) -> Vec<String> {
        let with = |(agent, amount)| {
            let name = self.label(agent);
            format!("{name}{} {}", if name == self.name(agent) { "" } else { ":" }, self.num(amount))
        };
        amounts.into_iter().map(with).collect()
    }
}

/// [`Words`] that also know the teams' worths.
#[derive(Clone, Copy)]
pub struct WorthWords<'a> {
    words: Words<'a>,
    pub market: &'a dyn MarketKind,
    pub worths: &'a Worths,
}

impl<'a> std::ops::Deref for WorthWords<'a> {
    type Target = Words<'a>;
    fn deref(&self) -> &Words<'a> {
        &self.words
    }
}

impl<'a> WorthWords<'a> {
    pub fn new(market: &'a dyn MarketKind, worths: &'a Worths) -> Self {
        Self { words: Words::new(market), market, worths }
    }

    pub fn team(self, team: TeamId) -> String {
        self.set(self.worths[team].members())
    }

    pub fn teams(self, teams: impl IntoIterator<Item = TeamId>) -> String {
        listed(teams.into_iter().map(|team| self.team(team)))
    }

    /// `8 − 3 − 3 = 2`: a team's worth, less what each member gets.
    pub fn excess(self, team: TeamId, payoffs: &[f64]) -> String {
        let team = self.worths[team];
        self.running_sum(team.worth, &Vec::from_iter(team.members().map(|member| -payoffs[member])))
    }

    /// `{ana, ben} is worth 8 − 3 − 3 = 2 more than its members get, which is 1 each`.
    pub fn objection(self, team: TeamId, payoffs: &[f64]) -> String {
        let each = self.num(self.worths[team].gain_each(payoffs));
        format!(
            "{} is worth {} more than its members get, which is {each} each",
            self.team(team),
            self.excess(team, payoffs)
        )
    }

    /// Each team with `1/2 × 8 = 4`, and then each agent who gets something from the time left over.
    pub fn timetable(self, shares: &[(TeamId, f64)]) -> Vec<[String; 2]> {
        let line = |who, time: f64, worth: f64| {
            [who, format!("{} × {} = {}", share(time), self.term(worth), self.num(time * worth))]
        };
        let idle = self.market.agents().ids().filter_map(|agent| {
            let time = 1.0 - shares.iter().filter(|own| self.worths[own.0].has(agent)).map(|own| own.1).sum::<f64>();
            let alone = Some(self.worths.alone[agent]).filter(|&alone| alone != 0.0 && share(time) != "0")?;
            Some(line(format!("{} alone", self.label(agent)), time, alone))
        });
        shares.iter().map(|&(team, time)| line(self.team(team), time, self.worths[team].worth)).chain(idle).collect()
    }

    /// What follows the verdict that the core is empty.
    pub fn least_epsilon(self, least: &LeastCore) -> String {
        format!("This partition would be stable if ε were {}.", self.num(least.epsilon))
    }

    pub fn team_json(self, team: TeamId) -> Value {
        let j = Json(self.market);
        json!({"members": j.names(self.worths[team].members()), "worth": j.num(self.worths[team].worth)})
    }

    pub fn part_time_json(self, shares: &[(TeamId, f64)]) -> Value {
        let entry = |&(team, time): &(TeamId, f64)| {
            let mut entry = self.team_json(team);
            entry["weight"] = Json(self.market).shares(&[time])[0].take();
            entry
        };
        shares.iter().map(entry).collect()
    }

    /// The fields that it adds to a result.
    pub fn least_core_json(self, least: &LeastCore) -> Value {
        let mut fields = json!({"least_epsilon": Json(self.market).num(least.epsilon)});
        if !least.part_time.is_empty() {
            fields["part_time_teams"] = self.part_time_json(&least.part_time);
        }
        fields
    }
}
