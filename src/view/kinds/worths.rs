//! Teams that share a worth.

use serde_json::{Value, json};

use super::judgement::{self, MOST_ALTERNATIVES};
use super::results::LISTED;
use crate::machine::{LeastCore, Standing, Subject, WorthStanding};
use crate::market::{AgentId, TeamId};
use crate::order::Sorting;
use crate::text::{counted, grouped};
use crate::view::json::{Json, merged, object};
use crate::view::kinds::{Check, Csv, CsvCell, MarketView, Refusals, Section, StandingView};
use crate::view::panes::{Spotlight, givens};
use crate::view::words::WorthWords;
use crate::view::{Arrangement, Fit, Link, Pane, Row, Table, Tone, essentials, row};

impl<'a> MarketView<'a> for WorthWords<'a> {
    fn summary(&self) -> String {
        format!("{}, {} with a worth", self.people(), counted(self.worths.teams.len(), "team"))
    }

    fn pane(&self, subject: &Subject) -> Pane<'a> {
        let (w, in_play) = (*self, subject.teams.clone());
        let table = Table::lazy(&[("team", Fit::Prose), ("worth", Fit::Number)], w.worths.teams.len(), move |index| {
            let team = TeamId::new(index);
            row![w.team(team), w.num(w.worths[team].worth)].changed_if(in_play.contains(&team)).linked(link(w, team))
        });
        let pane =
            Pane::table("What each team is worth", table.following(subject.teams.first().map(|team| team.index())));
        let alone = w.market.agents().ids().map(|agent| (agent, w.worths.alone[agent])).filter(|own| own.1 != 0.0);
        pane.captioned(match w.each_with(alone) {
            irps if irps.is_empty() => "Alone, each gets 0.".into(),
            irps => format!("Alone: {}", irps.join(", ")),
        })
    }

    fn none_stable(&self) -> &'static str {
        "No division is exactly stable"
    }

    fn description(&self) -> Vec<Section> {
        let row = |team: TeamId| vec![format!("#{}", team.index()), self.team(team), self.num(self.worths[team].worth)];
        vec![Section::of_many("Teams", self.worths.teams.len(), self.worths.ids().take(LISTED).map(row))]
    }
}

fn link(w: WorthWords<'_>, team: TeamId) -> Option<Link> {
    w.worths[team].members().next().map(Link::Agent)
}

/// It has no rows unless they have shown that nothing is stable.
pub(super) fn part_time(w: WorthWords<'_>, least: &LeastCore) -> Section {
    let rows = if least.part_time.is_empty() { Vec::new() } else { w.timetable(&least.part_time) };
    Section::new("Part-time teams: share of the time × worth", rows.into_iter().map(Vec::from))
}

impl<'a> WorthStanding<'a> {
    fn words(self) -> WorthWords<'a> {
        WorthWords::new(self.market, &self.market.worths)
    }

    /// `ana 3, ben 2`.
    fn division(self, team: TeamId) -> String {
        self.words()
            .each_with(self.market.worths[team].members().map(|member| (member, self.payoffs[member])))
            .join(", ")
    }

    /// Those whose members would gain most come first.
    fn loudest_first(self, teams: impl Iterator<Item = TeamId>) -> Vec<TeamId> {
        let mut teams = Vec::from_iter(teams.map(|team| (self.market.worths[team].gain_each(self.payoffs), team)));
        teams.order_by(|a, b| b.0.total_cmp(&a.0));
        teams.into_iter().map(|entry| entry.1).collect()
    }

    fn teams_of(self, agent: AgentId) -> impl Iterator<Item = TeamId> {
        self.market.worths.ids().filter(move |&team| self.market.worths[team].has(agent))
    }

    /// Each team with what it is worth beyond what its members get.
    fn excesses(self, teams: Vec<TeamId>) -> Table<'a> {
        let columns = [("team", Fit::Prose), ("worth − payoffs", Fit::Sum), ("each", Fit::Number)];
        Table::lazy(&columns, teams.len(), move |index| {
            let (w, team) = (self.words(), teams[index]);
            let each = w.num(w.worths[team].gain_each(self.payoffs));
            let row = row![w.team(team), w.excess(team, self.payoffs), each].linked(link(w, team));
            if self.teams.contains(&team) { row.marked('●', Tone::Strong) } else { row }
        })
    }
}

impl<'a> StandingView<'a> for WorthStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        let (w, audit) = (self.words(), self.audit());
        let irrational = audit.irrational().next().map(|agent| format!("{} would rather be alone", w.name(agent)));
        let block = self.loudest_first(audit.blocking()).first().map(|&team| w.objection(team, self.payoffs));
        vec![
            Check::new("rational", irrational, judgement::RATIONAL),
            Check::new("unblocked", block, "no team's worth would give each member more than ε extra"),
        ]
    }

    fn verdict(&self, is_stable: bool, _: &str) -> String {
        if is_stable { judgement::NO_TEAM_BLOCKS.into() } else { judgement::unstable(self.checks()) }
    }

    fn nearest_miss(&self) -> Option<String> {
        self.least_core.map(|least| self.words().least_epsilon(least))
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        let (w, precision) = (self.words(), self.market.precision);
        let is_wanted =
            |&team: &TeamId| !self.teams.contains(&team) && other.is_none_or(|other| w.worths[team].has(other));
        let reason = |team: TeamId| match w.worths[team].gain_each(self.payoffs) {
            gain if precision.gains(gain, 0.0) => format!("{}, so it blocks.", w.objection(team, self.payoffs)),
            gain if precision.tolerance.exceeds(gain, 0.0) => {
                format!("{}: no more than ε.", w.objection(team, self.payoffs))
            }
            _ => format!(
                "{} has nothing to offer: its worth less what its members get is {}.",
                w.team(team),
                w.excess(team, self.payoffs)
            ),
        };
        let teams = self.loudest_first(self.teams_of(agent).filter(is_wanted));
        Refusals::new(teams.into_iter().take(MOST_ALTERNATIVES).map(reason).collect())
    }

    fn allocation(&self, _: &Spotlight) -> Pane<'a> {
        let w = self.words();
        let teams =
            self.teams.iter().map(|&team| row![self.division(team), w.num(w.worths[team].worth)].linked(link(w, team)));
        let alone = Standing::Worths(*self).unmatched().into_iter().map(|agent| {
            let has = w.each_with([(agent, self.payoffs[agent])]).concat();
            row![format!("{has}, alone"), ""].toned(Tone::Faint).linked(Link::Agent(agent))
        });
        let rows: Vec<Row> = teams.chain(alone).collect();
        Pane::table("Division", Table::of(&[("who gets what", Fit::Prose), ("worth", Fit::Number)], rows))
    }

    fn blocking(&self, _: &Spotlight) -> Pane<'a> {
        let teams = self.loudest_first(self.audit().blocking());
        let title = format!("Blocking teams ({})", grouped(teams.len() as u64));
        match teams.is_empty() {
            true => Pane::table(title, Table::prose(vec![row!["No team blocks."].marked('✓', Tone::Good)])),
            false => Pane::table(title, self.excesses(teams)),
        }
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        let w = self.words();
        let [now, alone] = [self.payoffs[agent], w.worths.alone[agent]].map(|payoff| w.num(payoff));
        Pane::table(w.name(agent), self.excesses(self.loudest_first(self.teams_of(agent))))
            .captioned(format!("{} gets {now} now, and {alone} alone.", w.name(agent)))
    }

    fn first_screen(&self) -> Arrangement {
        essentials::first_screen(givens::beside_the_market(self.market), None)
    }

    fn text(&self) -> Vec<Section> {
        let w = self.words();
        let row = |&team: &TeamId| {
            vec![format!("#{}", team.index()), format!("worth {}", w.num(w.worths[team].worth)), self.division(team)]
        };
        vec![Section::new("Teams", self.teams.iter().map(row))]
    }

    fn evidence(&self) -> Vec<Section> {
        Vec::from_iter(self.least_core.map(|least| part_time(self.words(), least)))
    }

    fn audit_json(&self, _: bool) -> Value {
        let (j, worths) = (Json(self.market), &self.market.worths);
        let block = |team: TeamId| {
            let gains = vec![j.num(worths[team].gain_each(self.payoffs)); worths[team].size()];
            json!({"team": team.index(), "agents": j.names(worths[team].members()), "gains": gains})
        };
        object([("blocking", self.audit().blocking().map(block).collect())])
    }

    fn evidence_json(&self) -> Value {
        let (j, worths) = (Json(self.market), &self.market.worths);
        let formed = object([
            ("teams", self.teams.iter().map(|team| team.index()).collect()),
            ("members", self.teams.iter().map(|&team| j.names(worths[team].members())).collect()),
            ("payoffs", j.payoffs(self.payoffs)),
        ]);
        merged(formed, self.least_core.map(|least| self.words().least_core_json(least)).into())
    }

    fn csv(&self) -> Csv<'a> {
        let market = self.market;
        let row = |agent: AgentId, team: Option<TeamId>| {
            let team = team.map_or(CsvCell::text(""), |team| CsvCell::Whole(Some(team.index())));
            vec![CsvCell::text(market.agents.name(agent)), team, CsvCell::Payoff(self.payoffs[agent])]
        };
        let members =
            self.teams.iter().flat_map(|&team| market.worths[team].members().map(move |agent| row(agent, Some(team))));
        let rows =
            members.chain(Standing::Worths(*self).unmatched().into_iter().map(|agent| row(agent, None))).collect();
        Csv { headings: vec!["agent", "team", "payoff", "play"], rows }
    }

    fn has_payoffs(&self) -> bool {
        true
    }

    fn share(&self, agent: AgentId) -> Option<String> {
        Some(self.words().num(self.payoffs[agent]))
    }
}
