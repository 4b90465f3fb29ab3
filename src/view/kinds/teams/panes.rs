//! The panes of a market of teams.

use crate::check::TeamAudit;
use crate::machine::EventRole;
use crate::market::{AgentId, Partition, TeamId};
use crate::view::kinds::TeamWords;
use crate::view::panes::Spotlight;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

const COLUMNS: [(&str, Fit); 3] = [("team", Fit::Number), ("who gets what", Fit::Prose), ("play", Fit::Prose)];

/// The lines kept for the blocking teams, however many there are.
const LINES: usize = 5;

pub fn team_row(w: TeamWords<'_>, team: TeamId) -> Row {
    Row::new(w.line(team)).linked(w.market[team].agents().next().map(Link::Agent))
}

pub fn possible(w: TeamWords<'_>) -> Pane<'_> {
    Pane::table(
        "Possible teams",
        Table::lazy(&COLUMNS, w.market.teams.len(), move |index| team_row(w, TeamId::new(index))),
    )
}

pub fn formed<'a>(w: TeamWords<'a>, partition: &Partition, spotlight: &Spotlight) -> Pane<'a> {
    let (new, dissolved) = match &spotlight.subject.teams[..] {
        [new, dissolved @ ..] if spotlight.role.contains(EventRole::CHANGES_PARTNERS) => (Some(*new), dissolved),
        _ => (None, &[][..]),
    };
    let teams = partition.teams();
    let mut rows: Vec<Row> = teams.iter().map(|&team| team_row(w, team).changed_if(new == Some(team))).collect();
    rows.extend(dissolved.iter().map(|&team| team_row(w, team).marked('×', Tone::Struck)));
    rows.extend(w.market.agents.ids().filter(|&agent| partition.team_of(agent).is_none()).map(|agent| {
        let alone = w.payoff(agent, w.market.agents[agent].irp);
        row!["alone", alone, ""].toned(Tone::Faint).linked(Link::Agent(agent))
    }));
    Pane::table("Allocation", Table::of(&COLUMNS, rows).following(teams.iter().position(|&team| new == Some(team))))
        .keeping(w.market.agents.len().min(10) + 2)
}

pub fn blocking<'a>(audit: TeamAudit<'a>, spotlight: &Spotlight) -> Pane<'a> {
    let (w, teams): (_, Vec<TeamId>) = (TeamWords::new(audit.market), audit.blocking().collect());
    let title = format!("Blocking teams ({})", teams.len());
    if teams.is_empty() {
        return Pane::table(title, Table::prose(vec![row!["No team blocks."].marked('✓', Tone::Good)])).keeping(LINES);
    }
    let is_chosen = spotlight.role.contains(EventRole::PREPARES);
    Pane::table(
        title,
        Table::lazy(&[("team", Fit::Number), ("each member's gain", Fit::Prose)], teams.len(), move |index| {
            let gains = w.gains(teams[index], audit.gains(teams[index]).map(|member| member.1));
            row![format!("#{}", teams[index].index()), gains]
                .changed_if(is_chosen && index == 0)
                .linked(team_row(w, teams[index]).link)
        }),
    )
    .keeping(LINES)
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
