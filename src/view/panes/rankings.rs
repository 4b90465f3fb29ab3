//! The panes of a market of plain rankings: its lists, and one agent or pair in it.

use crate::check::Audit;
use crate::market::{AgentId, Household, PairId, Role};
use crate::text::{clipped, counted, ordinal, possessive};
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::RankWords;

const COLUMNS: [(&str, Fit); 2] = [("", Fit::Name), ("", Fit::Prose)];
/// In columns. A longer list is cut, and is whole on its owner's page.
const LONGEST_LIST: usize = 200;

/// `city (2 seats)`, or just the name of one with a single seat.
pub fn with_seats(w: RankWords<'_>, agent: AgentId) -> String {
    match w.market.agents[agent].quota {
        quota if let Some(supervisor) = w.market.supervisors.over(agent) => {
            format!("{} ({quota} of {}'s {})", w.label(agent), supervisor.name, counted(supervisor.quota, "seat"))
        }
        1 => w.label(agent).to_owned(),
        quota => format!("{} ({})", w.label(agent), counted(quota, "seat")),
    }
}

/// Every list as it was written, with each side under its noun.
pub fn lists(w: RankWords<'_>, chief: Option<AgentId>) -> Pane<'_> {
    let agents = &w.market.agents;
    let headings = if w.market.is_two_sided { vec![0, agents.people() + 1] } else { Vec::new() };
    let follow =
        chief.map(|agent| agent.index() + usize::from(w.market.is_two_sided) + usize::from(agents.is_hospital(agent)));
    let table =
        Table::lazy(&COLUMNS, agents.len() + headings.len(), move |index| match headings.binary_search(&index) {
            Ok(side) => Row::new([agents.noun([Role::Doctor, Role::Hospital][side]).heading()]).toned(Tone::First),
            Err(above) => list_row(w, AgentId::new(index - above)),
        });
    Pane::table("Lists, best first", table.following(follow))
}

pub fn side(w: RankWords<'_>, role: Role) -> Pane<'_> {
    let (agents, title) = (
        w.market.agents.side(role),
        format!("{}, best first", possessive(&w.market.agents.noun(role).heading()) + " lists"),
    );
    Pane::table(
        title,
        Table::lazy(&COLUMNS, agents.len(), move |index| list_row(w, AgentId::new(agents.start + index))),
    )
}

fn list_row(w: RankWords<'_>, agent: AgentId) -> Row {
    row![with_seats(w, agent), &*clipped(&w.list(agent), LONGEST_LIST)].linked(Link::Agent(agent))
}

pub fn agent<'a>(w: RankWords<'a>, audit: Audit<'a>, agent: AgentId) -> Pane<'a> {
    if let Some(household) = w.market.households.of(agent) {
        return joint_list(w, audit, household);
    }
    let list = w.lists.of(agent);
    let follow = list.iter().position(|listed| audit.allocation.has_together(agent, listed.agent));
    let theirs = format!("ranks {}", w.name(agent));
    let columns = [("", Fit::Number), ("name", Fit::Name), (theirs.as_str(), Fit::Name), ("", Fit::Name)];
    let table = Table::lazy(&columns, list.len(), move |index| {
        let (other, pair) = (list[index].agent, w.market.pair_between(agent, list[index].agent));
        let row = |state: &str| row![ordinal(list[index].rank), w.label(other), w.rank(other, agent), state];
        match pair {
            _ if audit.allocation.has_together(agent, other) => row("matched").marked('●', Tone::Strong),
            Some(pair) if audit.blocks(pair) => row("blocks").marked('!', Tone::Bad),
            Some(_) => row(""),
            None => row("").toned(Tone::Faint),
        }
        .linked(pair.map_or(Link::Agent(other), Link::Pair))
    });
    Pane::table(with_seats(w, agent), table.following(follow))
}

fn joint_list<'a>(w: RankWords<'a>, audit: Audit<'a>, household: &'a Household) -> Pane<'a> {
    let (choice, block) = (household.choice(audit.allocation), audit.joint_block(household));
    let [first, second] = household.members.map(|member| w.label(member));
    let columns = [("", Fit::Number), (first, Fit::Name), (second, Fit::Name), ("", Fit::Name)];
    let table = Table::lazy(&columns, household.options.len(), move |index| {
        let places = household.options[index];
        let [first, second] = places.map(|place| place.map_or("none", |hospital| w.label(hospital)));
        let row = |state: &str| row![ordinal(index as u32 + 1), first, second, state];
        match () {
            () if choice == Some(index) => row("matched").marked('●', Tone::Strong),
            () if block == Some(places) => row("blocks").marked('!', Tone::Bad),
            () => row(""),
        }
    });
    Pane::table(w.names(household.members), table.following(choice))
}

pub fn pair(w: RankWords<'_>, audit: &Audit<'_>, pair: PairId) -> Pane<'static> {
    let [first, second] = w.market[pair].agents;
    let standing = |owner, other| {
        let line = match w.market.households.of(owner) {
            Some(household) => format!("{} applies with {}.", w.name(owner), w.name(household.partner_of(owner))),
            None => format!("{} is {}'s {} choice.", w.name(other), w.judge(owner), w.rank(owner, other)),
        };
        row![line].linked(Link::Agent(owner))
    };
    let verdict = if audit.allocation.joins([first, second]) {
        "They are together.".into()
    } else {
        w.apart(audit, first, second)
    };
    Pane::table(
        w.pair(pair),
        Table::prose(vec![standing(first, second), standing(second, first), Row::blank(), Row::heading(verdict)]),
    )
}
