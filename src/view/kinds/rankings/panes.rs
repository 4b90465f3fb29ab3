//! The panes of a market of plain rankings: its lists, and one agent or pair in it.

use crate::check::Audit;
use crate::machine::CoupleStanding;
use crate::market::{AgentId, PairId, Role};
use crate::text::{clipped, ordinal, possessive};
use crate::view::kinds::{RankWords, pairs};
use crate::view::panes::Spotlight;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

const COLUMNS: [(&str, Fit); 2] = [("", Fit::Name), ("", Fit::Prose)];
/// In columns. A longer list is cut, and is whole on its owner's page.
const LONGEST_LIST: usize = 200;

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
    row![w.with_seats(agent), &*clipped(&w.list(agent), LONGEST_LIST)].linked(Link::Agent(agent))
}

pub fn agent<'a>(w: RankWords<'a>, audit: Audit<'a>, agent: AgentId) -> Pane<'a> {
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
    Pane::table(w.with_seats(agent), table.following(follow))
}

pub fn pair(w: RankWords<'_>, audit: &Audit<'_>, pair: PairId) -> Pane<'static> {
    let [first, second] = w.market[pair].agents;
    let standing = |owner, other| row![w.bond.regard(w, owner, other)].linked(Link::Agent(owner));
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

/// A block is told as envy where the mechanism does not aim at stability.
pub fn blocking<'a>(w: RankWords<'a>, couples: CoupleStanding<'a>, spotlight: &Spotlight) -> Pane<'a> {
    let audit = couples.audit();
    let (blocking, is_short) = (audit.all_blocking(), audit.shortfalls().next().is_some());
    let is_lost = couples.should_be_stable && (blocking.len() > 0 || is_short);
    let others = w.bond.other_blocks(w, audit);
    let len = blocking.len() + others.as_ref().map_or(0, |others| others.len);
    let title = pairs::blocking_title(if others.is_some() { "Blocks" } else { "Blocking pairs" }, len, is_lost);
    if len == 0 && !is_short {
        return pairs::nothing_blocks(title);
    }
    let chief = spotlight.subject.agents.first();
    let follow = chief.and_then(|&chief| w.market.pairs_of(chief).iter().find_map(|&pair| blocking.rank_of(pair)));
    let tell = if couples.promise.is_some() { RankWords::envy } else { RankWords::block };
    let row = move |index: usize| {
        let row = match (blocking.get(index), &others) {
            (Some(pair), _) => row![format!("{}.", tell(w, couples.allocation, pair))].linked(Link::Pair(pair)),
            (None, Some(others)) => (others.row)(index - blocking.len()),
            (None, None) => return Row::blank(),
        };
        row.marked('!', Tone::Plain)
    };
    Pane::table(title, Table::lazy(&[("", Fit::Prose)], len, row).following(follow))
}
