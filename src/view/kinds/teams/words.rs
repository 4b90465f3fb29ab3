//! Words for teams.

use crate::market::{AgentId, TeamId, TeamMarket};
use crate::text::listed;
use crate::view::words::Words;

#[derive(Clone, Copy)]
pub struct TeamWords<'a> {
    pub words: Words<'a>,
    pub market: &'a TeamMarket,
}

impl<'a> TeamWords<'a> {
    pub fn new(market: &'a TeamMarket) -> Self {
        Self { words: Words::new(market), market }
    }

    /// `#0 {ana, ben, north}`, by its index in the file.
    pub fn team(self, team: TeamId) -> String {
        let names: Vec<&str> = self.market[team].agents().map(|agent| self.words.label(agent)).collect();
        format!("#{} {{{}}}", team.index(), names.join(", "))
    }

    pub fn teams(self, teams: &[TeamId]) -> String {
        if teams.is_empty() { "everyone alone".into() } else { listed(teams.iter().map(|&team| self.team(team))) }
    }

    /// `ana: 3`, or `1 gets 3` where the name is a number too.
    pub fn payoff(self, agent: AgentId, payoff: f64) -> String {
        let name = self.words.label(agent);
        format!("{name}{}{}", if name == self.words.name(agent) { ": " } else { " gets " }, self.words.num(payoff))
    }

    /// `ana: 3, ben: 2`.
    pub fn payoffs(self, team: TeamId) -> String {
        let members = self.market[team].members.iter().map(|&(agent, payoff)| self.payoff(agent, payoff));
        members.collect::<Vec<_>>().join(", ")
    }

    /// Its index, its members' payoffs and its play.
    pub fn line(self, team: TeamId) -> Vec<String> {
        vec![format!("#{}", team.index()), self.payoffs(team), self.market[team].play.clone()]
    }

    /// `ana: +2, ben: +1`.
    pub fn gains(self, team: TeamId, gains: impl IntoIterator<Item = f64>) -> String {
        let members = self.market[team]
            .agents()
            .zip(gains)
            .map(|(agent, gain)| format!("{}: {}", self.words.name(agent), self.words.signed(gain)));
        members.collect::<Vec<_>>().join(", ")
    }
}
