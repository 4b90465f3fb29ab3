//! Random contracts and coalitions.

use super::games::number;
use super::{Games, Generator};
use crate::market::Name;
use crate::order::Sorting;
use crate::scenario::document::{AgentEntry, Document, Entries, Rank, TeamEntry};

const LARGEST_TEAM: usize = 4;

impl Generator<'_> {
    pub(super) fn contracts(&mut self, document: &mut Document, agents: &mut [AgentEntry]) {
        let mut lists: Vec<Vec<(i64, usize, Name)>> = vec![Vec::new(); agents.len()];
        for [doctor, hospital] in self.pairs() {
            for terms in 1..=self.recipe.actions {
                let name: Name = format!("{}{}-{terms}", self.names[doctor], self.names[hospital]).into();
                lists[doctor].push((-self.taste(self.qualities[hospital]), hospital, name.clone()));
                lists[hospital].push((-self.taste(self.qualities[doctor]), doctor, name.clone()));
                document.contracts.0.push((name, (self.names[doctor].clone(), self.names[hospital].clone())));
            }
        }
        for (index, (agent, mut list)) in agents.iter_mut().zip(lists).enumerate() {
            list.order();
            if index < self.recipe.people {
                agent.prefers = Some(list.into_iter().map(|entry| Rank::One(entry.2)).collect());
            } else if self.recipe.games == Games::Sets {
                agent.prefers = Some(self.ranked_sets(list));
            } else {
                agent.ranks = Some(list.into_iter().map(|entry| entry.2).collect());
            }
        }
    }

    fn ranked_sets(&mut self, mut contracts: Vec<(i64, usize, Name)>) -> Vec<Rank> {
        let mut sets: Vec<Vec<Name>> = Vec::new();
        for _ in 0..(2 * contracts.len()).min(200) {
            let size = 1 + self.dice.index((self.recipe.quota as usize).max(2));
            let mut set = self.dice.deal(&mut contracts, size).to_vec();
            set.order_by_key(|entry| entry.1);
            set.dedup_by_key(|entry| entry.1);
            let set: Vec<Name> = set.into_iter().map(|entry| entry.2).collect();
            if !sets.contains(&set) {
                sets.push(set);
            }
        }
        // A set listed after one of its own subsets could never be chosen.
        sets.order_by_key(|set| std::cmp::Reverse(set.len()));
        sets.into_iter().map(|set| Rank::Several(set.into())).collect()
    }

    pub(super) fn teams(&mut self, document: &mut Document) {
        let (people, hospitals) = (self.recipe.people, self.names.len() - self.recipe.people);
        let mut pool: Vec<usize> = (0..people).collect();
        for _ in 0..if people == 0 { 0 } else { self.recipe.team_count() } {
            let size = self.dice.between(if hospitals == 0 { 2 } else { 1 }, LARGEST_TEAM as i64);
            let mut members = self.dice.deal(&mut pool, size as usize).to_vec();
            members.order();
            let quality = members.iter().map(|&member| self.qualities[member]).sum::<i64>() / members.len() as i64;
            let doctors =
                members.iter().map(|&member| (self.names[member].clone(), number(self.worth(quality)))).collect();
            let hospital = (hospitals > 0)
                .then(|| (self.names[people + self.dice.index(hospitals)].clone(), number(self.worth(quality))));
            document.teams.push(TeamEntry { doctors: Some(Entries(doctors)), hospital, ..TeamEntry::default() });
        }
    }
}
