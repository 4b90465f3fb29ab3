//! The general model: teams whose pay depends on who is in them.

mod panes;
mod words;

pub use panes::team_row;
pub use words::TeamWords;

use serde_json::{Value, json};

use super::judgement::{MOST_ALTERNATIVES, RATIONAL};
use crate::machine::{CoreSoFar, Standing, Subject, TeamStanding};
use crate::market::{AgentId, TeamId};
use crate::order::Sorting;
use crate::text::counted;
use crate::view::json::{Json, object};
use crate::view::kinds::{Check, Csv, CsvCell, LISTED, MarketView, Refusals, Section, StandingView};
use crate::view::panes::{Spotlight, givens};
use crate::view::words::Words;
use crate::view::{Arrangement, Pane, essentials};

impl<'a> MarketView<'a> for TeamWords<'a> {
    fn summary(&self) -> String {
        format!("{}, {}", self.words.sides(), counted(self.market.teams.len(), "possible team"))
    }

    fn pane(&self, _: &Subject) -> Pane<'a> {
        panes::possible(*self)
    }

    fn none_stable(&self) -> &'static str {
        "The core is empty"
    }

    fn clauses(&self) -> &'static str {
        "nobody is in two teams, and no team blocks"
    }

    fn description(&self) -> Vec<Section> {
        let rows = self.market.team_ids().take(LISTED).map(|team| self.line(team));
        vec![Section::of_many("Teams", self.market.teams.len(), rows)]
    }
}

impl<'a> StandingView<'a> for TeamStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        let (w, audit) = (TeamWords::new(self.market), self.audit());
        let irrational =
            audit.irrational().next().map(|agent| format!("{} would rather be alone", w.words.name(agent)));
        let block = audit.blocking().next().map(|team| {
            format!("team {} blocks ({})", w.team(team), w.gains(team, audit.gains(team).map(|member| member.1)))
        });
        vec![Check::new("rational", irrational, RATIONAL), Check::new("in the core", block, "no team blocks")]
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        let (market, w, audit) = (self.market, TeamWords::new(self.market), self.audit());
        let earns = |team| market[team].payoff_of(agent).unwrap_or(f64::MIN);
        let is_relevant = |&team: &TeamId| {
            other.map_or(market.precision.gains(earns(team), audit.payoffs[agent]), |other| {
                market[team].payoff_of(other).is_some()
            })
        };
        let mut teams: Vec<_> = market.teams_of(agent).filter(is_relevant).collect();
        teams.order_by(|&a, &b| earns(b).total_cmp(&earns(a)));
        let refusal = |team| match market[team]
            .members
            .iter()
            .find(|&&(member, payoff)| !market.precision.gains(payoff, audit.payoffs[member]))
        {
            Some(&(member, payoff)) => {
                format!(
                    "In team {}, {} would get {}, against {} now.",
                    w.team(team),
                    w.words.name(member),
                    w.words.num(payoff),
                    w.words.num(audit.payoffs[member])
                )
            }
            None => format!("Nothing stands in the way of team {}: it blocks.", w.team(team)),
        };
        Refusals::new(teams.into_iter().take(MOST_ALTERNATIVES).map(refusal).collect())
    }

    fn allocation(&self, spotlight: &Spotlight) -> Pane<'a> {
        panes::formed(TeamWords::new(self.market), self.partition, spotlight)
    }

    fn blocking(&self, spotlight: &Spotlight) -> Pane<'a> {
        panes::blocking(self.audit(), spotlight)
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        panes::agent(TeamWords::new(self.market), self.partition, agent)
    }

    fn first_screen(&self) -> Arrangement {
        essentials::first_screen(givens::beside_the_market(self.market), None)
    }

    fn text(&self) -> Vec<Section> {
        let w = TeamWords::new(self.market);
        vec![Section::new("Teams", self.partition.teams().into_iter().map(|team| w.line(team)))]
    }

    fn evidence(&self) -> Vec<Section> {
        let Some(CoreSoFar { found, is_complete }) = self.core else { return Vec::new() };
        let (w, extent) = (TeamWords::new(self.market), if is_complete { "" } else { "at least " });
        let title = format!("The core has {extent}{}", counted(found.len(), "allocation"));
        vec![Section::first_of(found.len(), title, found.iter().map(|teams| vec![w.teams(teams)]))]
    }

    fn audit_json(&self, _: bool) -> Value {
        let (j, audit) = (Json(self.market), self.audit());
        let block = |team| {
            let gains: Value = audit.gains(team).map(|member| j.num(member.1)).collect();
            json!({"team": TeamId::index(team), "agents": j.names(audit.market[team].agents()), "gains": gains})
        };
        object([("blocking", audit.blocking().map(block).collect())])
    }

    fn evidence_json(&self) -> Value {
        let (j, teams) = (Json(self.market), self.partition.teams());
        let mut evidence = object([
            ("teams", j.teams(&teams)),
            ("members", teams.iter().map(|&team| j.names(self.market[team].agents())).collect()),
            ("payoffs", j.payoffs(&self.partition.payoffs(self.market))),
        ]);
        if let Some(core) = self.core {
            evidence["core"] = core.found.iter().map(|teams| Json(self.market).teams(teams)).collect();
            evidence["core_complete"] = core.is_complete.into();
        }
        evidence
    }

    fn csv(&self) -> Csv<'a> {
        let market = self.market;
        let name = |agent| CsvCell::text(market.agents.name(agent));
        let members = self.partition.teams().into_iter().flat_map(|team| {
            market[team].members.iter().map(move |&(agent, payoff)| {
                let play = CsvCell::text(market[team].play.as_str());
                vec![name(agent), CsvCell::Whole(Some(team.index())), CsvCell::Payoff(payoff), play]
            })
        });
        let alone = |agent| vec![name(agent), CsvCell::text(""), CsvCell::Payoff(market.agents[agent].irp)];
        let rows = members.chain(Standing::Teams(*self).unmatched().into_iter().map(alone)).collect();
        Csv { headings: vec!["agent", "team", "payoff", "play"], rows }
    }

    fn has_payoffs(&self) -> bool {
        true
    }

    fn share(&self, agent: AgentId) -> Option<String> {
        Some(Words::new(self.market).num(self.partition.payoff(self.market, agent)))
    }
}
