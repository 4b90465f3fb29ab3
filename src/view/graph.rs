//! What a graph holds, apart from how it is drawn.

use super::tone::Tone;

pub struct Graph {
    /// One for each agent, in order.
    pub nodes: Vec<Node>,
    /// Later edges cover earlier ones.
    pub edges: Vec<Edge>,
}

pub struct Node {
    pub name: String,
    pub value: String,
    pub kind: NodeKind,
    pub is_in_play: bool,
}

/// In order of importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NodeKind {
    Root,
    Falling,
    Rising,
    Active,
    Idle,
}

pub struct Edge {
    pub ends: [usize; 2],
    pub kind: EdgeKind,
    /// Whether it points at each end.
    pub arrows: [bool; 2],
}

/// In rising order of importance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeKind {
    Link,
    Assigned,
    Couple,
    OddCycle,
    Lost,
    Gained,
}

impl NodeKind {
    pub fn style(self) -> (char, Tone, &'static str) {
        match self {
            Self::Root => ('★', Tone::Changed, "root"),
            Self::Falling => ('▼', Tone::Bad, "falls"),
            Self::Rising => ('▲', Tone::Good, "rises"),
            Self::Active => ('●', Tone::Plain, "active"),
            Self::Idle => ('○', Tone::Faint, "idle"),
        }
    }
}

impl EdgeKind {
    /// The sign is drawn on the edge, or stands for it in a legend.
    pub fn style(self) -> (char, Tone, &'static str) {
        match self {
            Self::Link => ('┄', Tone::Faint, "link"),
            Self::Assigned => ('→', Tone::First, "assigned"),
            Self::Couple => ('=', Tone::Good, "couple"),
            Self::OddCycle => ('½', Tone::Bad, "odd cycle"),
            Self::Lost => ('×', Tone::Bad, "lost"),
            Self::Gained => ('+', Tone::Changed, "gained"),
        }
    }
}

impl Graph {
    /// The signs in use, with their meanings.
    pub fn legend(&self) -> Vec<(char, Tone, &'static str)> {
        let nodes: std::collections::BTreeSet<NodeKind> = self.nodes.iter().map(|node| node.kind).collect();
        let edges: std::collections::BTreeSet<EdgeKind> = self.edges.iter().map(|edge| edge.kind).collect();
        let (moving, still): (Vec<NodeKind>, Vec<NodeKind>) =
            nodes.into_iter().partition(|&kind| kind < NodeKind::Active);
        let edges = edges.into_iter().rev().map(EdgeKind::style);
        moving.into_iter().map(NodeKind::style).chain(edges).chain(still.into_iter().map(NodeKind::style)).collect()
    }

    /// The `count` nodes most worth showing, in order: those in play, then their neighbours.
    pub fn foremost(&self, count: usize) -> Vec<usize> {
        let is_busy = |index: usize| self.nodes[index].is_in_play || self.nodes[index].kind < NodeKind::Active;
        let mut tie = vec![None; self.nodes.len()];
        for Edge { ends: [a, b], kind, .. } in &self.edges {
            if is_busy(*a) || is_busy(*b) || *kind >= EdgeKind::OddCycle {
                (tie[*a], tie[*b]) = (Some(*kind), Some(*kind));
            }
        }
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&index| {
            let is_chief = self.nodes[index].kind == NodeKind::Root || tie[index] >= Some(EdgeKind::OddCycle);
            (!is_chief, !is_busy(index), std::cmp::Reverse(tie[index]))
        });
        order.truncate(count);
        order.sort_unstable();
        order
    }
}
