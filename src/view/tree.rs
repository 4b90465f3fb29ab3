//! Where the nodes of a demand graph go while aspirations move: down its alternating tree.

use super::plot::Point;
use crate::order::Sorting;

/// What alternating paths reach from a root.
#[derive(PartialEq)]
pub struct AlternatingTree {
    pub root: usize,
    /// From the top: one who rises, and the one who is assigned to her and falls.
    pub branches: Vec<[usize; 2]>,
    /// Others who have a part in this step. They stand below.
    pub outsiders: Vec<usize>,
}

impl AlternatingTree {
    /// Each who rises stands between the two who demand her, so that a path is a zigzag and crosses nothing.
    pub fn places(&self, falls: impl Fn(usize) -> bool, room: usize) -> (Vec<(usize, Point, bool)>, usize) {
        let is_zigzag = 2 * self.branches.len() + self.outsiders.len() < room;
        let mut spots = vec![(self.root, -1.0, 0)];
        for (branch, &[rising, falling]) in self.branches.iter().enumerate() {
            let level = if is_zigzag { 2 * branch + 2 } else { branch + 1 };
            spots.extend([(rising, 1.0, level - usize::from(is_zigzag)), (falling, -1.0, level)]);
        }
        let below = spots.last().map_or(0, |spot| spot.2) + 1;
        let across = |node: usize| if falls(node) { -1.0 } else { 0.6 };
        spots.extend(self.outsiders.iter().zip(below..).map(|(&node, level)| (node, across(node), level)));
        spots.retain(|spot| spot.2 < room);
        let lowest = spots.last().map_or(0, |spot| spot.2).max(1);
        let rows = lowest * ((room - 1) / lowest).clamp(1, 7) + 1;
        let spot =
            |(node, x, level): (usize, f64, usize)| (node, [x, 2.0 * level as f64 / lowest as f64 - 1.0], x > 0.0);
        let mut spots = Vec::from_iter(spots.into_iter().map(spot));
        // In an odd cycle one agent can be on both sides.
        spots.order_by_key(|spot| spot.0);
        spots.dedup_by_key(|spot| spot.0);
        (spots, rows)
    }
}
