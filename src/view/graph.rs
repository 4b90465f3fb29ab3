//! What a graph holds, apart from how it is drawn.

use super::plot::Point;
use super::ring;
use super::structure::{self, Tie};
use super::tone::Tone;
use super::tree::AlternatingTree;
use crate::order::{Sorting, distinct};

pub struct Graph {
    /// One for each agent, in order.
    pub nodes: Vec<Node>,
    /// Later edges cover earlier ones.
    pub edges: Vec<Edge>,
    pub shape: Shape,
    /// Words of the legend, each with the one to say in its place. An empty one is left out.
    pub words: &'static [(&'static str, &'static str)],
}

/// So few roommates keep their places in a ring, unless an odd cycle needs a ring of its own.
const MOST_IN_A_RING: usize = 6;
/// Of more than this, only those in play are drawn.
const MOST_BYSTANDERS: usize = 14;

/// The nodes that are drawn, in order.
pub struct Drawing {
    pub shown: Vec<usize>,
    /// In the square from −1 to 1.
    pub places: Vec<Point>,
    /// Whether each label is to the right.
    pub sides: Vec<bool>,
    /// How many rows of text it takes.
    pub rows: usize,
    pub is_ring: bool,
}

#[derive(PartialEq)]
pub enum Shape {
    /// One side only, laid out by its edges.
    Roommates,
    /// This many of the first nodes stand on the left, and the rest on the right.
    Columns(usize),
    /// Each node points to one other. The cycle is a ring of its own.
    Pointers,
    /// Every edge leads down, from an earlier node to a later one.
    Levels,
    /// All the nodes in order, round a ring.
    Ring,
    /// Only these nodes, with those who fall on the left and those who rise on the right.
    Tree(AlternatingTree),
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
            Self::Link => ('─', Tone::Plain, "link"),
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
        ends.order();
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
            level.order_by(|a, b| a.0.total_cmp(&b.0));
            let y = 2.0 * (depth * (rows - 1) / deepest.max(1)) as f64 / (rows - 1) as f64 - 1.0;
            for (place, &(_, node)) in level.iter().enumerate() {
                places[node].0 = [(2 * place + 1) as f64 / level.len() as f64 - 1.0, y];
            }
        }
        places
    }

    /// As much of it as fits in this many rows of text.
    pub fn drawing(&self, room: usize) -> Drawing {
        let has_odd_cycle = self.edges.iter().any(|edge| edge.kind == EdgeKind::OddCycle);
        let is_few =
            self.shape == Shape::Roommates && !has_odd_cycle && self.nodes.len() <= MOST_IN_A_RING.min(2 * room);
        let is_ring = is_few || self.shape == Shape::Ring;
        let (mut spots, rows): (Vec<(usize, Point, bool)>, usize) = match self.shape {
            Shape::Tree(ref tree) => tree.places(|node| self.nodes[node].kind == NodeKind::Falling, room),
            Shape::Roommates | Shape::Ring if is_ring => {
                let (count, rows) = (self.nodes.len().min(2 * room), room.min(4 * self.nodes.len() + 8));
                let places = (0..).zip(ring::places(count, rows));
                (places.map(|(node, place)| (node, place, node < count.div_ceil(2))).collect(), rows)
            }
            Shape::Roommates | Shape::Ring | Shape::Pointers => self.by_structure(room),
            Shape::Levels => {
                let rows = room.min(4 * self.depths().into_iter().max().unwrap_or(0) + 2);
                ((0..).zip(self.levels(rows)).map(|(node, (place, is_right))| (node, place, is_right)).collect(), rows)
            }
            Shape::Columns(first_right) => {
                let [left, right] =
                    [0..first_right, first_right..self.nodes.len()].map(|side| self.foremost(side, room));
                let rows = room.min(3 * (left.len() + right.len()) + 4);
                let column = |nodes: Vec<usize>, x: f64| {
                    let (count, height) = (nodes.len(), (rows - 1) as f64);
                    let y = move |index: usize| 2.0 * ((2 * index + 1) * rows / (2 * count)) as f64 / height - 1.0;
                    nodes.into_iter().enumerate().map(move |(index, node)| (node, [x, y(index)], x > 0.0))
                };
                (column(left, -1.0).chain(column(right, 1.0)).collect(), rows)
            }
        };
        spots.order_by_key(|spot| spot.0);
        let (shown, places, sides) = spots.into_iter().collect();
        Drawing { shown, places, sides, rows, is_ring }
    }

    /// For each node: 3 for the root and those on a marked edge, 2 for the others in play, 1 for their neighbours.
    fn interest(&self) -> Vec<u8> {
        let own = |node: &Node| {
            if node.kind == NodeKind::Root { 3 } else { 2 * u8::from(node.is_in_play || node.kind < NodeKind::Active) }
        };
        let mut interest: Vec<u8> = self.nodes.iter().map(own).collect();
        for &Edge { ends, kind, .. } in &self.edges {
            let level =
                if kind >= EdgeKind::Cycle { 3 } else { u8::from(ends.iter().any(|&end| own(&self.nodes[end]) > 0)) };
            ends.into_iter().for_each(|end| interest[end] = interest[end].max(level));
        }
        interest
    }

    /// The `count` of these nodes that are most worth showing, in order.
    fn foremost(&self, nodes: std::ops::Range<usize>, count: usize) -> Vec<usize> {
        let (interest, mut order) = (self.interest(), Vec::from_iter(nodes));
        order.order_by_key(|&node| std::cmp::Reverse(interest[node]));
        order.truncate(count);
        order.order();
        order
    }

    fn by_structure(&self, room: usize) -> (Vec<(usize, Point, bool)>, usize) {
        let mut interest = self.interest();
        if self.nodes.len() <= MOST_BYSTANDERS || interest.iter().all(|&level| level == 0) {
            interest.iter_mut().for_each(|level| *level += 1);
        } else {
            interest.iter_mut().for_each(|level| *level = level.saturating_sub(1));
        }
        let tie = |&Edge { ends, kind, arrows }: &Edge| {
            let strength = match kind {
                EdgeKind::OddCycle => 0,
                EdgeKind::Cycle if self.shape == Shape::Pointers => 0,
                EdgeKind::Couple => 1,
                EdgeKind::Assigned if arrows == [true; 2] => 3,
                EdgeKind::Assigned | EdgeKind::Cycle | EdgeKind::Gained => 4,
                EdgeKind::Link | EdgeKind::Lost => 5,
            };
            Tie { ends, strength }
        };
        let bands = structure::rows(&mut Vec::from_iter(self.edges.iter().map(tie)), &interest, room);
        let rows = room.min(6 * bands.iter().map(Vec::len).sum::<usize>()).max(2);
        (structure::places(&bands, rows), rows)
    }

    /// The edges to draw, each with its tone and with its ends' places among the nodes shown.
    pub fn edges_of<'a>(&'a self, drawing: &'a Drawing) -> impl Iterator<Item = (&'a Edge, Tone, [usize; 2])> {
        self.edges.iter().filter_map(|edge| {
            let [from, to] = edge.ends.map(|end| drawing.shown.binary_search(&end).ok());
            let is_idle = |end: &usize| !self.nodes[*end].is_in_play && self.nodes[*end].kind >= NodeKind::Active;
            let is_aside = edge.ends.iter().all(is_idle) && edge.kind <= EdgeKind::Assigned;
            match self.shape {
                Shape::Tree(_) if is_aside => None,
                // Among many, the links that this step is not about fall back.
                Shape::Roommates if is_aside && edge.kind == EdgeKind::Link && !drawing.is_ring => {
                    Some((edge, Tone::Faint, [from?, to?]))
                }
                _ => Some((edge, edge.kind.style().1, [from?, to?])),
            }
        })
    }

    /// A rotation as a ring. Each mover comes with the one it moves to, whom the next mover leaves.
    pub fn of_rotation<'a>(moves: impl Iterator<Item = [&'a str; 2]>, is_made: bool) -> Self {
        let node =
            |(name, kind): (&str, NodeKind)| Node { name: name.into(), value: String::new(), kind, is_in_play: true };
        let nodes = Vec::from_iter(
            moves.flat_map(|names| names.into_iter().zip([NodeKind::Falling, NodeKind::Rising])).map(node),
        );
        let kinds = [EdgeKind::Cycle, if is_made { EdgeKind::Lost } else { EdgeKind::Couple }];
        let edge =
            |from: usize| Edge { ends: [from, (from + 1) % nodes.len()], kind: kinds[from % 2], arrows: [false, true] };
        let words = &[
            ("falls", "goes down its list"),
            ("rises", "goes up"),
            ("cycle", "moves to"),
            ("couple", "with now"),
            ("lost", "was with"),
        ];
        Self { edges: (0..nodes.len()).map(edge).collect(), nodes, shape: Shape::Ring, words }
    }

    /// The signs in use among the nodes shown, with their meanings.
    pub fn legend_of(&self, drawing: &Drawing) -> Vec<(char, Tone, &'static str)> {
        let nodes = drawing.shown.iter().map(|&node| self.nodes[node].kind);
        self.key(nodes.collect(), self.edges_of(drawing).map(|drawn| drawn.0.kind).collect())
    }

    /// The same for all of it.
    pub fn legend(&self) -> Vec<(char, Tone, &'static str)> {
        self.key(self.nodes.iter().map(|node| node.kind).collect(), self.edges.iter().map(|edge| edge.kind).collect())
    }

    fn key(&self, nodes: Vec<NodeKind>, edges: Vec<EdgeKind>) -> Vec<(char, Tone, &'static str)> {
        let (nodes, edges) = (distinct(nodes), distinct(edges));
        let (moving, still): (Vec<NodeKind>, Vec<NodeKind>) =
            nodes.into_iter().partition(|&kind| kind < NodeKind::Active);
        let edges = edges.into_iter().rev().map(EdgeKind::style);
        let entries =
            moving.into_iter().map(NodeKind::style).chain(edges).chain(still.into_iter().map(NodeKind::style));
        let reworded = |word| self.words.iter().find(|both| both.0 == word).map_or(word, |both| both.1);
        entries.map(|(sign, tone, word)| (sign, tone, reworded(word))).filter(|entry| !entry.2.is_empty()).collect()
    }
}

impl Drawing {
    /// The point a fraction `t` along an edge. One within a column bows inward, clear of the nodes between.
    pub fn along(&self, from: Point, to: Point, t: f64) -> Point {
        let is_in_a_column = !self.is_ring && from[0] == to[0] && from[0].abs() > 0.95;
        let bow = if is_in_a_column { from[0] * (0.4 + (from[1] - to[1]).abs() / 2.0) } else { 0.0 };
        [from[0] + (to[0] - from[0]) * t - 2.0 * t * (1.0 - t) * bow, from[1] + (to[1] - from[1]) * t]
    }
}
