//! Items grouped by agent, in time proportional to their number.

use super::AgentId;

#[derive(Debug, PartialEq)]
pub struct Groups<T> {
    /// Every group, end to end.
    items: Vec<T>,
    /// Where each group begins, and then where the last one ends.
    offsets: Vec<u32>,
}

impl<T: Copy> Groups<T> {
    /// To be filled in the agents' order, by [`Self::push`] and [`Self::end_group`].
    pub fn with_capacity(items: usize) -> Self {
        Self { items: Vec::with_capacity(items), offsets: vec![0] }
    }

    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn end_group(&mut self) {
        self.offsets.push(self.items.len() as u32);
    }

    /// How many items there are in all.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    /// Each group keeps the order of `entries`, which is read twice.
    pub fn of(agents: usize, entries: impl Iterator<Item = (AgentId, T)> + Clone) -> Self {
        let mut offsets = vec![0; agents + 1];
        entries.clone().for_each(|(agent, _)| offsets[agent.index() + 1] += 1);
        (0..agents).for_each(|index| offsets[index + 1] += offsets[index]);
        let mut items = entries.clone().next().map_or(Vec::new(), |(_, any)| vec![any; offsets[agents] as usize]);
        let mut next = offsets.clone();
        entries.for_each(|(agent, item)| {
            items[next[agent] as usize] = item;
            next[agent] += 1;
        });
        Self { items, offsets }
    }
}

impl<T> std::ops::Index<AgentId> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, agent: AgentId) -> &[T] {
        &self.items[self.offsets[agent] as usize..self.offsets[agent.index() + 1] as usize]
    }
}
