//! What a graph holds, apart from how it is drawn.

use super::plot::Point;
use super::ring;
use super::tone::Tone;

pub struct Graph {
    /// One for each agent, in order.
    pub nodes: Vec<Node>,
    /// Later edges cover earlier ones.
    pub edges: Vec<Edge>,
    pub shape: Shape,
    /// Words of the legend, each with the one to say in its place. An empty one is left out.
    pub words: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Ring,
    /// This many of the first nodes stand on the left, and the rest on the right.
    Columns(usize),
    /// Every edge leads down, from an earlier node to a later one.
    Levels,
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
    Cycle,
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
            Self::Cycle => ('→', Tone::Changed, "cycle"),
            Self::OddCycle => ('½', Tone::Bad, "odd cycle"),
            Self::Lost => ('×', Tone::Bad, "lost"),
            Self::Gained => ('+', Tone::Changed, "gained"),
        }
    }
}

impl Graph {
    /// How many edges lead down to each node, by the longest way.
    pub fn depths(&self) -> Vec<usize> {
        let (mut depths, mut ends) =
            (vec![0; self.nodes.len()], Vec::from_iter(self.edges.iter().map(|edge| edge.ends)));
        ends.sort_unstable();
        ends.into_iter().for_each(|[upper, lower]| depths[lower] = depths[lower].max(depths[upper] + 1));
        depths
    }

    /// Each level is spread evenly, with a node under those that lead to it.
    fn levels(&self, rows: usize) -> Vec<(Point, bool)> {
        let (depths, mut places) = (self.depths(), vec![([0.0; 2], true); self.nodes.len()]);
        let deepest = depths.iter().copied().max().unwrap_or(0);
        for depth in 0..=deepest {
            let above = |node: usize| {
                let xs: Vec<f64> = self
                    .edges
                    .iter()
                    .filter(|edge| edge.ends[1] == node)
                    .map(|edge| places[edge.ends[0]].0[0])
                    .collect();
                (xs.iter().sum::<f64>() / xs.len().max(1) as f64, node)
            };
            let mut level: Vec<(f64, usize)> =
                (0..depths.len()).filter(|&node| depths[node] == depth).map(above).collect();
            level.sort_by(|a, b| a.0.total_cmp(&b.0));
            let y = 2.0 * (depth * (rows - 1) / deepest.max(1)) as f64 / (rows - 1) as f64 - 1.0;
            for (place, &(_, node)) in level.iter().enumerate() {
                places[node].0 = [(2 * place + 1) as f64 / level.len() as f64 - 1.0, y];
            }
        }
        places
    }

    /// Where each of the `shown` nodes goes, in the square from −1 to 1, and whether its label is to its right.
    pub fn places(&self, shown: &[usize], rows: usize) -> Vec<(Point, bool)> {
        let first_right = match self.shape {
            Shape::Ring => {
                return ring::places(shown.len(), rows)
                    .into_iter()
                    .zip((0..).map(|index| index < shown.len().div_ceil(2)))
                    .collect();
            }
            Shape::Levels => return self.levels(rows),
            Shape::Columns(first_right) => first_right,
        };
        let column = |count: usize, x: f64| {
            let row = move |index: usize| (2 * index + 1) * rows / (2 * count);
            (0..count).map(move |index| ([x, 2.0 * row(index) as f64 / (rows - 1) as f64 - 1.0], x > 0.0))
        };
        let left = shown.partition_point(|&node| node < first_right);
        column(left, -1.0).chain(column(shown.len() - left, 1.0)).collect()
    }

    /// The point a fraction `t` along an edge, when this many nodes are shown.
    pub fn along(&self, from: Point, to: Point, shown: usize, t: f64) -> Point {
        ring::along(from, to, if self.shape == Shape::Ring { shown } else { 2 }, t)
    }

    /// The signs in use, with their meanings.
    pub fn legend(&self) -> Vec<(char, Tone, &'static str)> {
        let nodes: std::collections::BTreeSet<NodeKind> = self.nodes.iter().map(|node| node.kind).collect();
        let edges: std::collections::BTreeSet<EdgeKind> = self.edges.iter().map(|edge| edge.kind).collect();
        let (moving, still): (Vec<NodeKind>, Vec<NodeKind>) =
            nodes.into_iter().partition(|&kind| kind < NodeKind::Active);
        let edges = edges.into_iter().rev().map(EdgeKind::style);
        let entries =
            moving.into_iter().map(NodeKind::style).chain(edges).chain(still.into_iter().map(NodeKind::style));
        let reworded = |word| self.words.iter().find(|both| both.0 == word).map_or(word, |both| both.1);
        entries.map(|(sign, tone, word)| (sign, tone, reworded(word))).filter(|entry| !entry.2.is_empty()).collect()
    }

    /// The `count` nodes most worth showing, in order: those in play, then their neighbours.
    pub fn foremost(&self, count: usize) -> Vec<usize> {
        let is_busy = |index: usize| self.nodes[index].is_in_play || self.nodes[index].kind < NodeKind::Active;
        let mut tie = vec![None; self.nodes.len()];
        for Edge { ends: [a, b], kind, .. } in &self.edges {
            if is_busy(*a) || is_busy(*b) || *kind >= EdgeKind::Cycle {
                (tie[*a], tie[*b]) = (Some(*kind), Some(*kind));
            }
        }
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&index| {
            let is_chief = self.nodes[index].kind == NodeKind::Root || tie[index] >= Some(EdgeKind::Cycle);
            (!is_chief, !is_busy(index), std::cmp::Reverse(tie[index]))
        });
        if let Shape::Columns(first_right) = self.shape {
            let mut taken = [0; 2];
            order.retain(|&node| {
                let side = &mut taken[usize::from(node >= first_right)];
                *side += 1;
                *side <= count / 2
            });
        }
        order.truncate(if self.shape == Shape::Levels { usize::MAX } else { count });
        order.sort_unstable();
        order
    }
}
