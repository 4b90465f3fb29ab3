//! The nodes on the way from a search's root to where it is.
//!
//! A node is as large as the market, and the way can be as long, so only some are kept: all the
//! nearest, and ever fewer of the rest. The others are worked out again on the way back.

use std::sync::Arc;

/// How many of the nearest nodes are kept. Each doubling of the distance halves the share kept.
const NEAREST: usize = 16;

/// Nodes with their depths, the root first. Copies share the nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Trail<N>(Vec<(usize, Arc<N>)>);

impl<N> Trail<N> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn push(&mut self, depth: usize, node: N) {
        self.0.retain(|&(kept, _)| kept == 0 || (depth - kept) >> kept.trailing_zeros() < NEAREST);
        self.0.push((depth, Arc::new(node)));
    }

    /// Forgets what is deeper than `depth`, and gives the deepest node left.
    pub fn back_to(&mut self, depth: usize) -> Option<(usize, &N)> {
        while self.0.pop_if(|kept| kept.0 > depth).is_some() {}
        self.0.last().map(|(depth, node)| (*depth, &**node))
    }

    pub fn kept(&self) -> usize {
        self.0.len()
    }
}

#[cfg(test)]
mod tests {
    use crate::algorithms::search::machine::Search;
    use crate::algorithms::search::problem::{Examined, Problem};
    use crate::market::AgentId;

    const DEPTH: usize = 5000;

    /// A node is its depth. Its first choice goes deeper, and its second is stable.
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Comb {
        children: usize,
        found_under: Vec<usize>,
    }

    impl Problem for Comb {
        type Node = usize;
        type Choice = bool;
        const WANTS_ALL: bool = true;

        fn root(&mut self) -> Examined<Self> {
            Examined::Open(0, AgentId::new(0), vec![true, false])
        }

        fn child(&mut self, &parent: &usize, agent: AgentId, choice: bool) -> Examined<Self> {
            assert_eq!(agent.index(), parent);
            self.children += 1;
            match choice {
                true if parent + 1 == DEPTH => Examined::DeadEnd(agent),
                true => Examined::Open(parent + 1, AgentId::new(parent + 1), vec![choice, false]),
                _ => {
                    self.found_under.push(parent);
                    Examined::Stable
                }
            }
        }
    }

    #[test]
    fn a_deep_search_keeps_few_nodes_and_comes_back_to_every_one() {
        let mut search = Search::new(Comb::default(), u64::MAX);
        while search.is_complete.is_none() {
            search.advance();
            assert!(search.trail.kept() < 100);
        }
        assert!(search.problem.found_under.iter().copied().eq((0..DEPTH).rev()));
        assert_eq!(search.nodes, 2 * DEPTH as u64);
        assert!(search.problem.children < 8 * DEPTH, "{}", search.problem.children);
    }
}
