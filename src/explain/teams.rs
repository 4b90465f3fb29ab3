//! Sentences for coalitions.

use super::Words;
use crate::algorithms::blocking_dynamics::Event;
use crate::market::{TeamId, TeamMarket};
use crate::text::{counted, listed};

#[derive(Clone, Copy)]
pub struct TeamWords<'a> {
    pub words: Words<'a>,
    pub market: &'a TeamMarket,
}

impl<'a> TeamWords<'a> {
    pub fn new(market: &'a TeamMarket) -> Self {
        Self { words: Words::of(&market.agents, market.precision), market }
    }

    /// `#0 {ana, ben, north}`, by its index in the file.
    pub fn team(self, team: TeamId) -> String {
        let names: Vec<&str> = self.market[team].agents().map(|agent| self.words.name(agent)).collect();
        format!("#{} {{{}}}", team.index(), names.join(", "))
    }

    pub fn teams(self, teams: &[TeamId]) -> String {
        if teams.is_empty() { "everyone alone".into() } else { listed(teams.iter().map(|&team| self.team(team))) }
    }

    /// `ana: 3, ben: 2`.
    pub fn payoffs(self, team: TeamId) -> String {
        let members = self.market[team]
            .members
            .iter()
            .map(|&(agent, payoff)| format!("{}: {}", self.words.name(agent), self.words.num(payoff)));
        members.collect::<Vec<_>>().join(", ")
    }

    /// `ana: +2, ben: +1`.
    pub fn gains(self, team: TeamId, gains: impl IntoIterator<Item = f64>) -> String {
        let members = self.market[team]
            .agents()
            .zip(gains)
            .map(|(agent, gain)| format!("{}: {}", self.words.name(agent), self.words.signed(gain)));
        members.collect::<Vec<_>>().join(", ")
    }

    pub fn sentence(self, event: &Event) -> String {
        match event {
            Event::Block { team, gains } => {
                let play = Some(&self.market[*team].play)
                    .filter(|play| !play.is_empty())
                    .map(|play| format!(", playing {play},"));
                format!(
                    "Team {}{} blocks, since every member gains ({}).",
                    self.team(*team),
                    play.unwrap_or_default(),
                    self.gains(*team, gains.iter().copied())
                )
            }
            Event::Form { team, dissolved, .. } if dissolved.is_empty() => {
                format!("Team {} forms, and no team dissolves.", self.team(*team))
            }
            Event::Form { team, dissolved, stranded } => {
                format!(
                    "Team {} forms, dissolving {} and leaving {} alone.",
                    self.team(*team),
                    self.teams(dissolved),
                    self.words.names(stranded.iter().copied())
                )
            }
            Event::Cycle { lap } => format!(
                "The market is back where it was {} ago, so it would go round for ever: {}.",
                counted(lap.len(), "formation"),
                self.teams(lap)
            ),
            Event::Done { is_settled: true } => {
                "No team blocks, so this allocation is in the core. A search will list the rest of it.".into()
            }
            Event::Done { is_settled: false } => {
                "The dynamics have neither settled nor repeated, so a search takes over.".into()
            }
        }
    }
}
