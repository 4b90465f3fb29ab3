//! The proof that no matching meets an aspiration, for the checker.

use std::collections::VecDeque;

use super::state::State;
use crate::check::proof::{Aspiration, Certificate};
use crate::market::AgentId;
use crate::number::approximate;

impl State<'_> {
    pub(super) fn certificate(&self) -> Option<Certificate> {
        let outsiders = self.curves.parts.all().find_map(|part| self.outsiders(part))?;
        let assigned = self.market.agents.ids().map(|agent| self.graph.assigned(agent)).collect();
        let payoffs = self.payoffs.iter().map(approximate).collect();
        Some(Certificate::Aspiration(Aspiration { payoffs, assigned, outsiders }))
    }

    /// Grows Edmonds's tree (1965) from an active agent that the best matching leaves out. Agents at
    /// an even depth form odd groups, and those at an odd depth, one fewer, are all that they reach.
    fn outsiders(&self, part: &[AgentId]) -> Option<Vec<AgentId>> {
        let mates = self.mates(part);
        let root = (0..part.len()).find(|&place| self.is_active(part[place]) && mates[place].is_none())?;
        // Each agent's group is named after its member nearest the root.
        let mut groups: Vec<usize> = (0..part.len()).collect();
        let group = |groups: &[usize], place: usize| {
            std::iter::successors(Some(place), |&place| (groups[place] != place).then_some(groups[place]))
                .last()
                .unwrap_or(place)
        };
        let (mut reached_from, mut is_even) = (vec![None; part.len()], vec![false; part.len()]);
        is_even[root] = true;
        let mut queue = VecDeque::from([root]);
        while let Some(own) = queue.pop_front() {
            for &pair in self.graph.links(part[own]) {
                let other = self.curves.parts.place(self.market[pair].partner_of(part[own]));
                let mut now_even = Vec::new();
                if is_even[other] {
                    // An odd ring closes, and all on it become one group.
                    let up = |&place: &usize| Some(group(&groups, reached_from[mates[place]?]?));
                    let [mut ours, mut theirs] = [own, other]
                        .map(|end| std::iter::successors(Some(group(&groups, end)), up).collect::<Vec<_>>());
                    let mut base = root;
                    while let Some(shared) = ours.pop_if(|last| theirs.last() == Some(last)) {
                        (base, _) = (shared, theirs.pop());
                    }
                    for place in ours.into_iter().chain(theirs) {
                        let mate = mates[place]?;
                        (groups[place], groups[mate]) = (base, base);
                        now_even.push(mate);
                    }
                } else if reached_from[other].is_none() {
                    reached_from[other] = Some(own);
                    now_even.push(mates[other]?);
                }
                now_even.iter().for_each(|&place| is_even[place] = true);
                queue.extend(now_even);
            }
        }
        Some(
            (0..part.len())
                .filter(|&place| reached_from[place].is_some() && !is_even[place])
                .map(|place| part[place])
                .collect(),
        )
    }
}
