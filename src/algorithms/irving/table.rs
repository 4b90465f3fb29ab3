//! Preference lists, and the table that Irving's algorithm whittles down.

use std::sync::Arc;

use crate::market::{AgentId, PairId, PairMarket};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub partner: AgentId,
    pub pair: PairId,
    /// The list's owner's place in the partner's list.
    place_there: u32,
}

/// A deletion always cuts off the tail of one list, so the table is the lists and their lengths.
#[derive(Clone, Debug, PartialEq)]
pub struct ReducedTable {
    lists: Arc<Vec<Vec<Entry>>>,
    /// Entries before this are known to be deleted.
    heads: Vec<usize>,
    lengths: Vec<usize>,
}

impl ReducedTable {
    /// `None` unless the market is one of strict rankings: every game is fixed, and each agent's
    /// options, being alone among them, differ by more than ε.
    pub fn of(market: &PairMarket) -> Option<Self> {
        let mut ranked: Vec<Vec<(f64, PairId)>> =
            market.agents.ids().map(|agent| Vec::with_capacity(market.pairs_of(agent).len())).collect();
        for pair in market.pair_ids() {
            let payoffs = market[pair].game.fixed_payoffs()?;
            let mut shares = market[pair].agents.into_iter().zip(payoffs.0);
            if shares
                .clone()
                .all(|(agent, payoff)| market.precision.tolerance.reaches(payoff, market.agents[agent].irp))
            {
                shares.by_ref().for_each(|(agent, payoff)| ranked[agent].push((payoff, pair)));
            }
        }
        let mut places = vec![[0; 2]; market.pairs.len()];
        for (agent, list) in market.agents.ids().zip(&mut ranked) {
            list.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            let worse = list.iter().skip(1).map(|entry| entry.0).chain([market.agents[agent].irp]);
            if !list.iter().zip(worse).all(|(entry, worse)| market.precision.gains(entry.0, worse)) {
                return None;
            }
            (0..).zip(list.iter()).for_each(|(place, &(_, pair))| places[pair][market[pair].side_of(agent)] = place);
        }
        let entries = |agent: AgentId| {
            let entry = |&(_, pair): &(f64, PairId)| {
                let other = market[pair].side_of(agent).other();
                Entry { partner: market[pair].agents[other], pair, place_there: places[pair][other] }
            };
            ranked[agent].iter().map(entry).collect()
        };
        let lists: Vec<Vec<Entry>> = market.agents.ids().map(entries).collect();
        Some(Self {
            heads: vec![0; lists.len()],
            lengths: lists.iter().map(Vec::len).collect(),
            lists: Arc::new(lists),
        })
    }

    /// The agent's whole list, each entry with whether it is still there.
    pub fn list(&self, agent: AgentId) -> impl Iterator<Item = (Entry, bool)> {
        self.lists[agent]
            .iter()
            .enumerate()
            .map(move |(place, &entry)| (entry, place < self.lengths[agent] && self.is_wanted(entry)))
    }

    fn is_wanted(&self, entry: Entry) -> bool {
        (entry.place_there as usize) < self.lengths[entry.partner]
    }

    /// What is left of the agent's list, best first.
    pub fn left(&self, agent: AgentId) -> impl DoubleEndedIterator<Item = Entry> {
        let window = self.lists[agent].get(self.heads[agent]..self.lengths[agent]).unwrap_or_default();
        window.iter().copied().filter(|&entry| self.is_wanted(entry))
    }

    /// The best entry left, skipping the deleted ones for good.
    pub fn first(&mut self, agent: AgentId) -> Option<Entry> {
        while self.heads[agent] < self.lengths[agent] && !self.is_wanted(self.lists[agent][self.heads[agent]]) {
            self.heads[agent] += 1;
        }
        self.left(agent).next()
    }

    /// The entry's partner deletes everyone it likes less than the entry's owner.
    pub fn cut_after(&mut self, entry: Entry) {
        self.lengths[entry.partner] = entry.place_there as usize + 1;
    }
}
