//! All the stable matchings of strict lists. Each is a *closed set* of rotations: one that has, with
//! each of its rotations, all that must come before it.

use std::collections::BTreeSet;
use std::sync::Arc;

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use super::lists::StrictLists;
use super::rotations::{self, Rotation};
use crate::algorithms::gale_shapley::GaleShapley;
use crate::machine::StateMachine;
use crate::market::{AgentId, Allocation, PairMarket, Proposers, RankedMarket};

#[derive(Debug)]
pub struct Lattice {
    /// The doctors' best stable matching, and the sum of both sides' ranks in it.
    pub top: Allocation,
    top_ranks: i64,
    /// In an order in which they can be eliminated.
    pub rotations: Vec<Arc<Rotation>>,
    /// For each rotation, those that wait for it.
    pub followers: Vec<Vec<usize>>,
    /// The closed set with the least sum of ranks. Of equals, the best for the doctors.
    pub egalitarian: Vec<usize>,
    /// Each agent's partners in any stable matching, in the order that the rotations bring them.
    pub partners: Vec<Vec<AgentId>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub matchings: u64,
    /// If not, there are more.
    pub is_complete: bool,
}

impl Lattice {
    pub fn of(market: &RankedMarket, lists: &Arc<StrictLists>) -> Self {
        let mut proposals = GaleShapley::new(market, lists.clone(), Proposers::Doctors);
        while proposals.ending().is_none() {
            proposals.step(market);
        }
        let top = proposals.allocation().clone();
        let (rotations, top_ranks) = rotations::all(market, lists, &top);
        let (mut followers, mut partners) = (vec![Vec::new(); rotations.len()], vec![Vec::new(); market.agents.len()]);
        for (number, rotation) in rotations.iter().enumerate() {
            rotation.after.iter().for_each(|&earlier| followers[earlier].push(number));
        }
        let later = rotations.iter().flat_map(|rotation| &rotation.moves).map(|step| [step.doctor, step.to]);
        for [doctor, hospital] in top.seated().map(|(agents, _)| agents).chain(later) {
            partners[doctor].push(hospital);
            partners[hospital].push(doctor);
        }
        let egalitarian = cheapest_closed_set(&rotations);
        Self {
            top,
            top_ranks,
            rotations: rotations.into_iter().map(Arc::new).collect(),
            followers,
            egalitarian,
            partners,
        }
    }

    /// Several matchings can share the least sum.
    pub fn is_egalitarian(&self, set: &[usize]) -> bool {
        self.ranks(set) == self.ranks(&self.egalitarian)
    }

    /// The sum of both sides' ranks in the matching of this closed set.
    pub fn ranks(&self, set: &[usize]) -> i64 {
        self.top_ranks + set.iter().map(|&number| self.rotations[number].cost).sum::<i64>()
    }

    /// Each doctor with her hospital, in the matching of this sorted closed set.
    pub fn matching(&self, market: &PairMarket, set: &[usize]) -> Vec<[AgentId; 2]> {
        let mut hospitals: Vec<_> = market.agents.doctors().map(|doctor| self.top.second_of(doctor)).collect();
        set.iter()
            .flat_map(|&number| &self.rotations[number].moves)
            .for_each(|step| hospitals[step.doctor] = Some(step.to));
        market.agents.doctors().filter_map(|doctor| Some([doctor, hospitals[doctor]?])).collect()
    }

    /// Shows `visit` each closed set, sorted, up to `most` of them. The first is the empty one.
    pub fn walk(&self, most: u64, mut visit: impl FnMut(&[usize])) -> Count {
        let mut waiting: Vec<usize> = self.rotations.iter().map(|rotation| rotation.after.len()).collect();
        let mut exposed: BTreeSet<usize> = (0..waiting.len()).filter(|&number| waiting[number] == 0).collect();
        let mut set = Vec::new();
        for matchings in 1..=most {
            visit(&set);
            // Each set is reached once, by adding its rotations in rising order.
            let mut from = set.last().map_or(0, |last| last + 1);
            let next = loop {
                if let Some(&next) = exposed.range(from..).next() {
                    break next;
                }
                let Some(undone) = set.pop() else { return Count { matchings, is_complete: true } };
                for &follower in &self.followers[undone] {
                    _ = waiting[follower] == 0 && exposed.remove(&follower);
                    waiting[follower] += 1;
                }
                from = undone + 1;
            };
            for &follower in &self.followers[next] {
                waiting[follower] -= 1;
                exposed.extend((waiting[follower] == 0).then_some(follower));
            }
            set.push(next);
        }
        Count { matchings: most, is_complete: false }
    }

    /// Every closed set, if there are at most this many.
    pub fn sets(&self, most: u64) -> Option<Vec<Vec<usize>>> {
        let mut sets = Vec::new();
        self.walk(most, |set| sets.push(set.to_vec())).is_complete.then_some(sets)
    }

    /// The lines of a Hasse diagram: two of [`Self::sets`] by their places, and the rotation between them.
    pub fn covers(sets: &[Vec<usize>]) -> Vec<([usize; 2], usize)> {
        // The walk gives the sets in the order of a dictionary.
        let below = |(upper, set): (usize, &Vec<usize>)| {
            let line = |place: usize| {
                Some(([sets.binary_search(&[&set[..place], &set[place + 1..]].concat()).ok()?, upper], set[place]))
            };
            (0..set.len()).filter_map(line).collect::<Vec<_>>()
        };
        sets.iter().enumerate().flat_map(below).collect()
    }
}

/// Picard's minimum cut (1976): the source feeds each rotation that saves, and each that costs drains.
fn cheapest_closed_set(rotations: &[Rotation]) -> Vec<usize> {
    if rotations.iter().all(|rotation| rotation.cost >= 0) {
        return Vec::new();
    }
    let [source, sink] = [0, 1].map(|end| rotations.len() as u32 + end);
    let mut edges: Vec<(u32, u32, u64)> = vec![(source, sink, 0)];
    for (number, Rotation { after, cost, .. }) in (0..).zip(rotations) {
        edges.push(if *cost < 0 { (source, number, cost.unsigned_abs()) } else { (number, sink, cost.unsigned_abs()) });
        edges.extend(after.iter().map(|&earlier| (number, earlier as u32, u64::MAX / 2)));
    }
    let flows = dinics(&DiGraph::<(), u64>::from_edges(&edges), source.into(), sink.into()).1;
    let ways = edges
        .iter()
        .zip(flows)
        .flat_map(|(&(from, to, room), flow)| [(flow < room).then_some((from, to)), (flow > 0).then_some((to, from))]);
    let residual = DiGraph::<(), ()>::from_edges(ways.flatten().chain([(sink, sink)]));
    let mut search = Dfs::new(&residual, source.into());
    let mut set: Vec<usize> = std::iter::from_fn(|| search.next(&residual))
        .map(NodeIndex::index)
        .filter(|&node| node < rotations.len())
        .collect();
    set.sort_unstable();
    set
}
