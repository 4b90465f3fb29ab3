//! The Hasse diagram of the stable matchings, or failing that of the rotations.

use super::machine::Rotations;
use crate::algorithms::ranked::Lattice;
use crate::order::Sorting;
use crate::view::{Edge, EdgeKind, Graph, Node, NodeKind, Shape};

/// A diagram with more levels than this, or more on a level, cannot be read in a terminal.
const MOST_LEVELS: usize = 13;
const WIDEST: usize = 6;
const MOST_NODES: usize = 40;

/// With its title. `None` if neither diagram is small enough.
pub fn of(machine: &Rotations) -> Option<(&'static str, Graph)> {
    let lattice = machine.lattice().filter(|lattice| lattice.rotations.len() <= MOST_NODES)?;
    let fits = |graph: &Graph| {
        let depths = graph.depths();
        depths
            .iter()
            .all(|&depth| depth < MOST_LEVELS && depths.iter().filter(|&&other| other == depth).count() <= WIDEST)
    };
    let whole = matchings(machine, lattice).filter(fits).map(|graph| ("Stable matchings", graph));
    whole.or_else(|| Some(("Order of the rotations", rotations(machine, lattice))).filter(|diagram| fits(&diagram.1)))
}

fn node(name: String, kind: NodeKind) -> Node {
    Node { name, value: String::new(), kind, is_in_play: kind == NodeKind::Root }
}

fn matchings(machine: &Rotations, lattice: &Lattice) -> Option<Graph> {
    let sets = lattice.sets(MOST_NODES as u64)?;
    let is_here = |place: usize| machine.eliminated.iter().eq(&sets[place]);
    let kind = |place: usize| match () {
        () if is_here(place) => NodeKind::Root,
        () if lattice.is_egalitarian(&sets[place]) => NodeKind::Rising,
        () => NodeKind::Idle,
    };
    let edge = |(ends, rotation): ([usize; 2], usize)| {
        let is_next = is_here(ends[0]) && machine.chosen == Some(rotation);
        Edge { ends, kind: if is_next { EdgeKind::Cycle } else { EdgeKind::Assigned }, arrows: [false, is_next] }
    };
    let nodes = (0..sets.len()).map(|place| node(format!("M{}", place + 1), kind(place))).collect();
    let mut edges: Vec<Edge> = Lattice::covers(&sets).into_iter().map(edge).collect();
    edges.order_by_key(|edge| edge.kind);
    let words = &[("root", "here"), ("rises", "egalitarian"), ("idle", ""), ("assigned", ""), ("cycle", "")];
    Some(Graph { nodes, edges, shape: Shape::Levels, words })
}

fn rotations(machine: &Rotations, lattice: &Lattice) -> Graph {
    let kind = |number: usize| match () {
        () if machine.eliminated.contains(&number) => NodeKind::Active,
        () if machine.exposed.contains(&number) => NodeKind::Root,
        () => NodeKind::Idle,
    };
    // For each rotation, a bit for each that comes before it. A line that others imply is left out.
    let (mut before, mut edges) = (Vec::<u64>::new(), Vec::new());
    for (number, rotation) in lattice.rotations.iter().enumerate() {
        let implied = rotation.after.iter().fold(0, |bits, &earlier| bits | before[earlier]);
        let direct = rotation.after.iter().filter(|&&earlier| implied >> earlier & 1 == 0);
        edges.extend(direct.map(|&earlier| Edge {
            ends: [earlier, number],
            kind: EdgeKind::Assigned,
            arrows: [false; 2],
        }));
        before.push(rotation.after.iter().fold(implied, |bits, &earlier| bits | 1 << earlier));
    }
    let nodes = (0..before.len()).map(|number| node(format!("R{}", number + 1), kind(number))).collect();
    Graph {
        nodes,
        edges,
        shape: Shape::Levels,
        words: &[("root", "exposed"), ("active", "done"), ("idle", "later"), ("assigned", "")],
    }
}
