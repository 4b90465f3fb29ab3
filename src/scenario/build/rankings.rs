//! Turns `prefers` lists into Fixed games.

use super::pairs::unordered;
use super::{Faults, Place};
use crate::game::{Game, Payoffs};
use crate::market::{AgentId, Agents, Pair, Role};
use crate::scenario::document::Document;

/// One name in one list.
struct Mention {
    listed: AgentId,
    /// Where it stands: its rank, and its place within a tie.
    rank: u32,
    within: u32,
    worth: u32,
    is_returned: bool,
}

/// A sorted pair for every two agents who list each other, unless `written` has one already.
pub fn pairs(document: &Document, agents: &Agents, written: &[Pair], faults: &mut Faults) -> Vec<Pair> {
    let mut lists: Vec<Vec<Mention>> = agents.ids().map(|id| mentions(document, agents, id, faults)).collect();
    let is_written = |key| written.binary_search_by_key(&unordered(key), |pair| unordered(pair.agents)).is_ok();
    let mut pairs = Vec::with_capacity(lists.iter().map(Vec::len).sum::<usize>() / 2);
    // Owners come in order and lists are sorted, so each list is read once from front to back.
    let mut read = vec![0; agents.len()];
    for owner in agents.ids() {
        for mention in std::mem::take(&mut lists[owner]) {
            let other = mention.listed;
            let (list, next) = (&mut lists[other], &mut read[other]);
            while list.get(*next).is_some_and(|back| back.listed < owner) {
                *next += 1;
            }
            match list.get_mut(*next).filter(|back| back.listed == owner) {
                Some(back) => {
                    back.is_returned = true;
                    if !is_written([owner, other]) {
                        let payoffs = Payoffs([mention.worth, back.worth].map(f64::from));
                        pairs.push(Pair { agents: [owner, other], game: Game::Fixed(payoffs) });
                    }
                }
                None if mention.is_returned || is_written([owner, other]) => {}
                None => at_mention(agents, owner, mention.rank, mention.within, |place| {
                    let (owner, other) = (agents.name(owner), agents.name(other));
                    faults.warn(place, || {
                        format!("{owner} lists {other}, but {other} does not list {owner}, so they cannot match")
                    });
                }),
            }
        }
    }
    pairs
}

/// The valid names in the list of `owner`, sorted by agent.
fn mentions(document: &Document, agents: &Agents, owner: AgentId, faults: &mut Faults) -> Vec<Mention> {
    let (entry, wanted) = match agents[owner].role {
        Role::Doctor => (&document.doctors[owner], Role::Hospital),
        Role::Hospital => (&document.hospitals[owner.index() - agents.people()], Role::Doctor),
        Role::Roommate => (&document.agents[owner], Role::Roommate),
    };
    let ranks = entry.prefers.as_deref().unwrap_or_default();
    let mut list = Vec::with_capacity(ranks.len());
    // The index tells the role, which saves a look at each agent named.
    let people = agents.people();
    let has_role = |id: &AgentId| (id.index() >= people) == (wanted == Role::Hospital);
    for (rank, tie) in (0..).zip(ranks) {
        if tie.names().is_empty() {
            at_mention(agents, owner, rank, 0, |place| faults.error(place, "a tie needs at least one name"));
        }
        for (within, name) in (0..).zip(tie.names()) {
            match agents.find(name).filter(has_role) {
                Some(listed) if listed != owner => {
                    let worth = ranks.len() as u32 - rank;
                    list.push(Mention { listed, rank, within, worth, is_returned: false });
                }
                _ => at_mention(agents, owner, rank, within, |place| {
                    if faults.agent(place, agents, name, wanted).is_some() {
                        faults.error(place, format!("\"{name}\" cannot list itself"));
                    }
                }),
            }
        }
    }
    list.sort_unstable_by_key(|mention| (mention.listed, mention.rank, mention.within));
    for repeat in list.windows(2).filter(|both| both[0].listed == both[1].listed) {
        let cause = format!("{} lists \"{}\" twice", entry.name, agents.name(repeat[1].listed));
        at_mention(agents, owner, repeat[1].rank, repeat[1].within, |place| faults.error(place, cause));
    }
    list.dedup_by_key(|mention| mention.listed);
    list
}

fn at_mention(agents: &Agents, owner: AgentId, rank: u32, within: u32, report: impl FnOnce(Place<'_>)) {
    let (field, index) = match agents[owner].role {
        Role::Doctor => ("doctors", owner.index()),
        Role::Hospital => ("hospitals", owner.index() - agents.people()),
        Role::Roommate => ("agents", owner.index()),
    };
    report(Place::top(field).item(index).field("prefers").item(rank as usize).item(within as usize));
}
