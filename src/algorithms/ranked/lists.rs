//! The lists with their ties broken, and each entry's place on the list of the one it names.

use std::sync::Arc;

use crate::market::{AgentId, Groups, Listed, RankedMarket, Rankings};

/// The place of one who is not listed. It is worse than any other.
pub const UNLISTED: u32 = u32::MAX;

#[derive(Debug)]
pub struct StrictLists {
    rankings: Arc<Rankings>,
    /// In step with the lists.
    places_there: Groups<u32>,
    pub is_by_lottery: bool,
}

impl StrictLists {
    /// Without a seed, a tie goes to the name written first.
    pub fn new(market: &RankedMarket, seed: Option<u64>) -> Self {
        let (agents, written) = (&market.agents, &market.lists);
        let rankings = seed.map_or_else(|| written.clone(), |seed| Arc::new(written.by_lottery(agents, seed)));
        let mentions =
            |owner: AgentId| (0..).zip(rankings.of(owner)).map(move |(place, listed)| (listed.agent, (owner, place)));
        let listed_by: Groups<(AgentId, u32)> = Groups::of(agents.len(), agents.ids().flat_map(mentions));
        let (mut places_there, mut places) = (Groups::with_capacity(listed_by.total()), vec![UNLISTED; agents.len()]);
        for agent in agents.ids() {
            listed_by[agent].iter().for_each(|&(owner, place)| places[owner] = place);
            rankings.of(agent).iter().for_each(|listed| places_there.push(places[listed.agent]));
            places_there.end_group();
            listed_by[agent].iter().for_each(|&(owner, _)| places[owner] = UNLISTED);
        }
        Self { rankings, places_there, is_by_lottery: seed.is_some() }
    }

    #[inline]
    pub fn of(&self, owner: AgentId) -> &[Listed] {
        self.rankings.of(owner)
    }

    /// Where the owner stands on the list of the one at `place` on its own. Places count from 0.
    #[inline]
    pub fn place_there(&self, owner: AgentId, place: usize) -> u32 {
        self.places_there[owner][place]
    }
}

/// They are made once for a run, and shared by every copy of its machine.
impl PartialEq for StrictLists {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
