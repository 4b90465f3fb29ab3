//! The panes of a market of plain rankings: its lists, and one agent or pair in it.

use crate::check::Audit;
use crate::market::{AgentId, PairId, Role};
use crate::text::{clipped, counted, ordinal};
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::RankWords;

/// `city (2)` for one with two seats.
pub fn with_seats(w: RankWords<'_>, agent: AgentId) -> String {
    match w.market.agents[agent].quota {
        1 => w.name(agent).to_owned(),
        quota => format!("{} ({})", w.name(agent), counted(quota, "seat")),
    }
}

/// Every list as it was written, with each side under its noun.
pub fn lists(w: RankWords<'_>) -> Pane<'_> {
    /// A longer list is cut here, and is whole on its owner's page.
    const COLUMNS: usize = 200;
    let agents = &w.market.agents;
    let headings = if w.market.is_two_sided { vec![0, agents.people() + 1] } else { Vec::new() };
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], agents.len() + headings.len(), move |index| {
        match headings.binary_search(&index) {
            Ok(side) => Row::new([agents.noun([Role::Doctor, Role::Hospital][side]).heading()]).toned(Tone::First),
            Err(above) => {
                let agent = AgentId::new(index - above);
                row![with_seats(w, agent), &*clipped(&w.list(agent), COLUMNS)].linked(Link::Agent(agent))
            }
        }
    });
    Pane::table("Lists, best first", table)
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
