//! The panes of a market of teams.

use super::tone::Tone;
use super::{Fit, Link, Pane, Row, Scene, Table, row};
use crate::algorithms::Event;
use crate::algorithms::blocking_dynamics::{self, Dynamics};
use crate::algorithms::search::{Core, Search};
use crate::check::TeamAudit;
use crate::explain::TeamWords;
use crate::market::{AgentId, Partition, TeamId};

const COLUMNS: [(&str, Fit); 3] = [("team", Fit::Number), ("members and payoffs", Fit::Prose), ("play", Fit::Text)];

fn team_row(w: TeamWords<'_>, team: TeamId) -> Row {
    row![format!("#{}", team.index()), w.payoffs(team), w.market[team].play.as_str()]
        .linked(w.market[team].agents().next().map(Link::Agent))
}

fn event<'a>(scene: Scene<'a>) -> Option<&'a blocking_dynamics::Event> {
    if let Some(Event::Dynamics(event)) = scene.event { Some(event) } else { None }
}

pub fn possible(w: TeamWords<'_>) -> Pane<'_> {
    Pane::table(
        "Possible teams",
        Table::lazy(&COLUMNS, w.market.teams.len(), move |index| team_row(w, TeamId::new(index))),
    )
}

pub fn formed<'a>(scene: Scene<'a>, w: TeamWords<'a>, partition: &Partition) -> Pane<'a> {
    let (new, dissolved) = match event(scene) {
        Some(blocking_dynamics::Event::Form { team, dissolved, .. }) => (Some(*team), &dissolved[..]),
        _ => (None, &[][..]),
    };
    let teams = partition.teams();
    let mut rows: Vec<Row> = teams.iter().map(|&team| team_row(w, team).changed_if(new == Some(team))).collect();
    rows.extend(dissolved.iter().map(|&team| team_row(w, team).marked('×', Tone::Struck)));
    rows.extend(w.market.agents.ids().filter(|&agent| partition.team_of(agent).is_none()).map(|agent| {
        let alone = format!("{}: {}", w.words.name(agent), w.words.num(w.market.agents[agent].irp));
        row!["alone", alone, ""].toned(Tone::Faint).linked(Link::Agent(agent))
    }));
    Pane::table("Allocation", Table::of(&COLUMNS, rows).following(teams.iter().position(|&team| new == Some(team))))
}

pub fn blocking<'a>(scene: Scene<'a>, audit: TeamAudit<'a>) -> Pane<'a> {
    let (w, teams): (_, Vec<TeamId>) = (TeamWords::new(audit.market), audit.blocking().collect());
    let title = format!("Blocking teams ({})", teams.len());
    if teams.is_empty() {
        return Pane::table(title, Table::prose(vec![row!["No team blocks."].marked('✓', Tone::Good)]));
    }
    let is_chosen = matches!(event(scene), Some(blocking_dynamics::Event::Block { .. }));
    Pane::table(
        title,
        Table::lazy(&[("team", Fit::Number), ("each member's gain", Fit::Prose)], teams.len(), move |index| {
            let gains = w.gains(teams[index], audit.gains(teams[index]).map(|member| member.1));
            row![format!("#{}", teams[index].index()), gains]
                .changed_if(is_chosen && index == 0)
                .linked(team_row(w, teams[index]).link)
        }),
    )
}

/// Every team that has formed, with a cycle's lap bracketed.
pub fn formations<'a>(w: TeamWords<'a>, machine: &'a Dynamics) -> Pane<'a> {
    let (formed, lap) = (machine.formed(), machine.lap().len());
    let table = Table::lazy(&[("", Fit::Text)], formed.len(), move |index| {
        let row = row![w.team(formed[index])].linked(team_row(w, formed[index]).link);
        match formed.len() - index {
            left if left > lap => row,
            left if left == lap => row.marked('╭', Tone::Bad),
            1 => row.marked('╰', Tone::Bad),
            _ => row.marked('│', Tone::Bad),
        }
    });
    let pane = Pane::table(
        if lap > 0 { "Teams formed: a cycle" } else { "Teams formed" },
        table.following(formed.len().checked_sub(1)),
    );
    if lap > 0 { pane.captioned("The bracketed teams form again and again.") } else { pane }
}

pub fn core(search: &Search<Core>) -> Pane<'_> {
    let (w, found) = (TeamWords::new(&search.problem.market), &search.problem.found);
    let title =
        format!("The core{} ({})", if search.progress.is_complete == Some(true) { "" } else { " so far" }, found.len());
    if found.is_empty() {
        return Pane::waiting(
            title,
            if search.progress.is_complete == Some(true) { "It is empty." } else { "Nothing found yet." },
        );
    }
    let entry = move |index: usize| row![(index + 1).to_string(), w.teams(&found[index])];
    Pane::table(
        title,
        Table::lazy(&[("", Fit::Number), ("", Fit::Prose)], found.len(), entry).following(found.len().checked_sub(1)),
    )
}

pub fn agent<'a>(w: TeamWords<'a>, partition: &'a Partition, agent: AgentId) -> Pane<'a> {
    let teams: Vec<TeamId> = w.market.teams_of(agent).collect();
    let follow = teams.iter().position(|&team| partition.team_of(agent) == Some(team));
    let table = Table::lazy(&COLUMNS, teams.len(), move |index| {
        let row = team_row(w, teams[index]);
        if follow == Some(index) { row.marked('●', Tone::Strong) } else { row }
    });
    let [now, alone] =
        [partition.payoff(w.market, agent), w.market.agents[agent].irp].map(|payoff| w.words.num(payoff));
    Pane::table(w.words.name(agent), table.following(follow))
        .captioned(format!("{} gets {now} now, and {alone} alone.", w.words.name(agent)))
}
