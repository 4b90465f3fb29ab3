//! Checks the `prefers` lists, and turns them into Fixed games.

use std::sync::Arc;

use super::bonds::{self, Bonds};
use super::keys::unordered;
use super::{Cast, Faults, Place};
use crate::game::{Game, Payoffs};
use crate::market::{AgentId, Groups, Listed, Pair, Rankings, Role};
use crate::order::Sorting;
use crate::scenario::document::{Document, Rank};

/// One name in one list.
#[derive(Clone, Copy)]
struct Mention {
    owner: AgentId,
    listed: AgentId,
    /// 1 for the last rank of the list, 2 for the one above it, and so on.
    worth: u32,
}

impl Mention {
    fn agents(self) -> [AgentId; 2] {
        unordered([self.owner, self.listed])
    }
}

/// The lists, and a sorted pair for every two agents who list each other, unless `written` has one already.
pub fn read(
    document: &Document,
    given: Option<&Arc<Rankings>>,
    cast: &Cast,
    written: &[Pair],
    faults: &mut Faults,
) -> (Arc<Rankings>, Bonds, Vec<Pair>) {
    let (lists, agents) = (Lists { document, cast }, &cast.agents);
    let mut rankings = given.cloned().unwrap_or_else(|| Arc::new(lists.checked(faults)));
    let bonds = Bonds::read(document, cast, &rankings, faults);
    if bonds::field(document).is_some() {
        rankings = Arc::new(bonds.complete(agents, &rankings));
    }
    let mentions = |owner: AgentId| {
        let list = rankings.of(owner);
        let last = list.last().map_or(0, |last| last.rank);
        list.iter().map(move |&Listed { agent, rank }| Mention { owner, listed: agent, worth: last + 1 - rank })
    };
    let downward = agents.ids().flat_map(mentions).filter(|mention| mention.listed < mention.owner);
    // They come in order of owner, so each group is in order too.
    let downward = Groups::of(agents.len(), downward.map(|mention| (mention.listed, mention)));
    let mut pairs = Vec::with_capacity(downward.total());
    let is_written = |key| written.binary_search_by_key(&key, |pair| unordered(pair.agents)).is_ok();
    let mut unreturned = Vec::new();
    // What each higher agent is worth to the one whose turn it is; 0 if it is not listed.
    let mut worths = vec![0; agents.len()];
    for lower in agents.ids() {
        let own = || mentions(lower).filter(|mention| mention.listed > lower);
        own().for_each(|mention| worths[mention.listed] = mention.worth);
        for &back in &downward[lower] {
            match std::mem::take(&mut worths[back.owner]) {
                0 => unreturned.push(back),
                _ if is_written(back.agents()) => {}
                worth => {
                    let game = Game::fixed(Payoffs([worth, back.worth].map(f64::from)));
                    pairs.push(Pair { agents: back.agents(), game });
                }
            }
        }
        unreturned.extend(own().filter(|mention| std::mem::take(&mut worths[mention.listed]) > 0));
    }
    unreturned.retain(|mention| !is_written(mention.agents()));
    unreturned.order_by_key(|mention| mention.owner);
    faults.warn_of_each(&unreturned, |faults, &mention| lists.warn_of(mention, &bonds, faults));
    (rankings, bonds, pairs)
}

#[derive(Clone, Copy)]
struct Lists<'a> {
    document: &'a Document,
    cast: &'a Cast,
}

impl<'a> Lists<'a> {
    /// Every list, less its faulty entries.
    fn checked(self, faults: &mut Faults) -> Rankings {
        let agents = &self.cast.agents;
        let mut lists = Groups::with_capacity(agents.ids().map(|owner| self.ranks(owner).len()).sum());
        let mut last_listed_by = vec![None; agents.len()];
        for owner in agents.ids() {
            let (ranks, wanted) = (self.ranks(owner), agents[owner].role.of_partner());
            // The index tells the role, which saves a look at each agent named.
            let is_fitting = |&id: &AgentId| id != owner && agents.is_hospital(id) == (wanted == Role::Hospital);
            for (rank, tie) in ranks.iter().enumerate() {
                if tie.names().is_empty() {
                    self.at(owner, [rank, 0], |place| faults.error(place, "a tie needs at least one name"));
                }
                for (within, name) in tie.names().iter().enumerate() {
                    match agents.find(name).filter(is_fitting) {
                        Some(listed) if last_listed_by[listed].replace(owner) != Some(owner) => {
                            lists.push(Listed { agent: listed, rank: rank as u32 + 1 });
                        }
                        Some(_) => self.at(owner, [rank, within], |place| {
                            faults.error(place, format!("{} lists \"{name}\" twice", agents.name(owner)));
                        }),
                        None => self.at(owner, [rank, within], |place| {
                            if faults.agent(place, agents, name, wanted).is_some() {
                                faults.error(place, format!("\"{name}\" cannot list itself"));
                            }
                        }),
                    }
                }
            }
            lists.end_group();
        }
        Rankings::new(lists)
    }

    fn warn_of(self, Mention { owner, listed, .. }: Mention, bonds: &Bonds, faults: &mut Faults) {
        let (ranks, [name, other]) = (self.ranks(owner), [owner, listed].map(|agent| self.cast.agents.name(agent)));
        let place_in = |(rank, tie): (usize, &Rank)| Some([rank, tie.names().iter().position(|name| name == other)?]);
        self.at(owner, ranks.iter().enumerate().find_map(place_in).unwrap_or_default(), |place| {
            let judge = bonds.supervisors.over(listed).map_or(other, |supervisor| &supervisor.name);
            faults.warn(place, format!("{name} lists {other}, but {judge} does not list {name}, so they cannot match"));
        });
    }

    fn ranks(self, owner: AgentId) -> &'a [Rank] {
        self.cast.declaration(self.document, owner).2.prefers.as_deref().unwrap_or_default()
    }

    /// Reports at a rank of a list, and a place within that tie.
    fn at(self, owner: AgentId, [rank, within]: [usize; 2], report: impl FnOnce(Place<'_>)) {
        let (field, index, _) = self.cast.declaration(self.document, owner);
        report(Place::top(field).item(index).field("prefers").item(rank).item(within));
    }
}
