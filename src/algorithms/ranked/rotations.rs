//! Finds every rotation, and which must come before which (Gusfield and Irving, 1989).
//!
//! Each full hospital points to where its worst doctor would be taken next. A ring of such pointers is
//! a rotation. With several seats this is Bansal, Agrawal and Malhotra's form, which needs no clones.

use super::lists::{StrictLists, UNLISTED};
use crate::market::{AgentId, Allocation, PairMarket};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub doctor: AgentId,
    pub from: AgentId,
    pub to: AgentId,
}

#[derive(Debug, PartialEq)]
pub struct Rotation {
    /// Each takes the seat that the next one leaves.
    pub moves: Vec<Move>,
    /// The rotations that must come first, by number. All are lower than its own.
    pub after: Vec<usize>,
    /// What it adds to the sum of both sides' ranks.
    pub cost: i64,
}

struct Walk<'a> {
    lists: &'a StrictLists,
    /// For a doctor, the place of her hospital. For a hospital, that of its worst doctor.
    places: Vec<usize>,
    /// The first place on each doctor's list that may still take her.
    nexts: Vec<usize>,
    /// For each full hospital: the place of its worst doctor after each of its rotations.
    pasts: Vec<Vec<(usize, Option<usize>)>>,
    found: Vec<Rotation>,
}

/// From the doctors' best stable matching. Returns the sum of its ranks too.
pub fn all(market: &PairMarket, lists: &StrictLists, start: &Allocation) -> (Vec<Rotation>, i64) {
    let agents = &market.agents;
    let (mut places, mut held, mut ranks) = (vec![0; agents.len()], vec![0; agents.len()], 0);
    for ([doctor, hospital], _) in start.seated() {
        places[doctor] = lists.of(doctor).iter().position(|listed| listed.agent == hospital).unwrap_or(0);
        let there = lists.place_there(doctor, places[doctor]) as usize;
        (places[hospital], held[hospital]) = (places[hospital].max(there), held[hospital] + 1);
        ranks += (places[doctor] + there + 2) as i64;
    }
    // A hospital with a free seat has the same doctors in every stable matching.
    let mut can_move: Vec<bool> =
        agents.ids().map(|agent| held[agent] > 0 && held[agent] == agents[agent].quota).collect();
    let pasts = agents.ids().map(|agent| Vec::from_iter(can_move[agent].then_some((places[agent], None)))).collect();
    let mut walk =
        Walk { lists, nexts: places.iter().map(|place| place + 1).collect(), places, pasts, found: Vec::new() };
    let mut depths = vec![None; agents.len()];
    for first in agents.hospitals() {
        let mut path: Vec<AgentId> = Vec::new();
        while can_move[first] {
            let next = path.last().map_or(Some(first), |&last| walk.next_for(market, walk.worst(last)));
            match next.filter(|&next| can_move[next]).map(|next| (next, depths[next])) {
                Some((next, None)) => {
                    depths[next] = Some(path.len());
                    path.push(next);
                }
                Some((_, Some(depth))) => {
                    let ring = path.split_off(depth);
                    ring.iter().for_each(|&hospital| depths[hospital] = None);
                    walk.eliminate(&ring);
                }
                None => path.drain(..).for_each(|hospital| can_move[hospital] = false),
            }
        }
    }
    (walk.found, ranks)
}

impl Walk<'_> {
    fn worst(&self, hospital: AgentId) -> AgentId {
        self.lists.of(hospital)[self.places[hospital]].agent
    }

    /// The best hospital below her own that would take her.
    fn next_for(&mut self, market: &PairMarket, doctor: AgentId) -> Option<AgentId> {
        loop {
            let hospital = self.lists.of(doctor).get(self.nexts[doctor])?.agent;
            let there = self.lists.place_there(doctor, self.nexts[doctor]);
            let has_room = self.pasts[hospital].is_empty();
            if there != UNLISTED
                && market.agents[hospital].quota > 0
                && (has_room || (there as usize) < self.places[hospital])
            {
                return Some(hospital);
            }
            self.nexts[doctor] += 1;
        }
    }

    fn eliminate(&mut self, ring: &[AgentId]) {
        let (lists, number) = (self.lists, self.found.len());
        let step = |(&from, &to): (&AgentId, &AgentId)| Move { doctor: self.worst(from), from, to };
        let mut moves: Vec<Move> = ring.iter().zip(ring.iter().cycle().skip(1)).map(step).collect();
        let (mut after, mut cost) = (Vec::new(), 0);
        for &Move { doctor, from, .. } in &moves {
            let (old, new) = (self.places[doctor], self.nexts[doctor]);
            after.extend(self.pasts[from].last().and_then(|past| past.1));
            // Each hospital that she passes must already be full of doctors that it prefers.
            for place in old + 1..new {
                let (past, there) =
                    (&self.pasts[lists.of(doctor)[place].agent], lists.place_there(doctor, place) as usize);
                after.extend(past.get(past.partition_point(|worst| worst.0 > there)).and_then(|worst| worst.1));
            }
            cost += (new - old) as i64 + i64::from(lists.place_there(doctor, new)) - self.places[from] as i64;
            (self.places[doctor], self.nexts[doctor]) = (new, new + 1);
        }
        for &hospital in ring {
            // A doctor with no hospital who lists it comes after its worst, or she would block.
            let is_held = |&place: &usize| {
                lists.place_there(hospital, place) as usize == self.places[lists.of(hospital)[place].agent]
            };
            self.places[hospital] = (0..self.places[hospital]).rfind(is_held).unwrap_or(0);
            self.pasts[hospital].push((self.places[hospital], Some(number)));
        }
        after.sort_unstable();
        after.dedup();
        let first = (0..moves.len()).min_by_key(|&place| moves[place].doctor).unwrap_or(0);
        moves.rotate_left(first);
        self.found.push(Rotation { moves, after, cost });
    }
}
