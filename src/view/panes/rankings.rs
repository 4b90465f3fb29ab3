//! The panes of a market of plain rankings: its lists, and one agent or pair in it.

use crate::check::Audit;
use crate::market::{AgentId, PairId, Role};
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
        1 => w.name(agent).to_owned(),
        quota => format!("{} ({})", w.name(agent), counted(quota, "seat")),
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
    let list = w.lists.of(agent);
    let follow = list.iter().position(|listed| audit.allocation.has_together(agent, listed.agent));
    let theirs = format!("ranks {}", w.name(agent));
    let columns = [("", Fit::Number), ("name", Fit::Name), (theirs.as_str(), Fit::Name), ("", Fit::Name)];
    let table = Table::lazy(&columns, list.len(), move |index| {
        let (other, pair) = (list[index].agent, w.market.pair_between(agent, list[index].agent));
        let row = |state: &str| row![ordinal(list[index].rank), w.name(other), w.rank(other, agent), state];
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

pub fn pair(w: RankWords<'_>, audit: &Audit<'_>, pair: PairId) -> Pane<'static> {
    let [first, second] = w.market[pair].agents;
    let standing = |owner, other| {
        row![format!("{} is {}'s {} choice.", w.name(other), w.name(owner), w.rank(owner, other))]
            .linked(Link::Agent(owner))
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
