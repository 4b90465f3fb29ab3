//! Lays roommates out by how they are joined: each odd cycle as its own ring, and partners side by side.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::plot::Point;
use crate::order::Sorting;

/// Lower is stronger. A cycle's edges have strength 0.
pub struct Tie {
    pub ends: [usize; 2],
    pub strength: u8,
}

/// A ring, two side by side, or one alone. Each row has a node on the left, on the right, or both.
type Band = Vec<[Option<usize>; 2]>;

/// The rows to draw, from the top: at most `room`, and those with the most `interest` first. A node with none
/// is drawn only beside one that has some.
pub fn rows(ties: &mut [Tie], interest: &[u8], room: usize) -> Vec<Band> {
    ties.order_by_key(|tie| tie.strength);
    let mut neighbours = vec![Vec::new(); interest.len()];
    for &Tie { ends: [a, b], strength } in ties.iter() {
        neighbours[a].push((b, strength));
        neighbours[b].push((a, strength));
    }
    let (mut is_placed, mut bands) = (vec![false; interest.len()], Vec::<Band>::new());
    for tie in ties.iter() {
        let [a, b] = tie.ends;
        if is_placed[a] || is_placed[b] {
            continue;
        }
        let mut ring = Vec::new();
        let mut next = Some(a).filter(|_| tie.strength == 0);
        while let Some(node) = next {
            is_placed[node] = true;
            ring.push(node);
            next = neighbours[node].iter().find(|other| other.1 == 0 && !is_placed[other.0]).map(|other| other.0);
        }
        (is_placed[a], is_placed[b]) = (true, true);
        bands.push(match ring.len() {
            0 => vec![[Some(a), Some(b)]],
            count => (0..count.div_ceil(2))
                .map(|row| [(row > 0 || count % 2 == 0).then(|| ring[count - row - (1 - count % 2)]), Some(ring[row])])
                .collect(),
        });
    }
    let mut is_left = vec![false; interest.len()];
    bands.iter().flatten().filter_map(|row| row[0]).for_each(|node| is_left[node] = true);
    for node in (0..interest.len()).filter(|&node| !is_placed[node]) {
        // Edges within one column would lie on top of each other.
        let is_right = neighbours[node].first().is_some_and(|other| is_left[other.0]);
        bands.push(vec![if is_right { [None, Some(node)] } else { [Some(node), None] }]);
    }

    let worth = |band: &Band| band.iter().flatten().flatten().map(|&node| interest[node]).max().unwrap_or(0);
    bands.retain(|band| worth(band) > 0);
    bands.order_by_key(|band| (Reverse(worth(band)), Reverse(band.len())));
    let mut left = room;
    bands.retain_mut(|band| {
        band.truncate(left);
        left -= band.len();
        !band.is_empty()
    });
    in_order_of_ties(bands, &neighbours)
}

/// Bands that are tied to each other stay close, so that their edges are short.
fn in_order_of_ties(bands: Vec<Band>, neighbours: &[Vec<(usize, u8)>]) -> Vec<Band> {
    let mut band_of = vec![None; neighbours.len()];
    for (index, band) in bands.iter().enumerate() {
        band.iter().flatten().flatten().for_each(|&node| band_of[node] = Some(index));
    }
    let (mut bands, mut ordered): (Vec<_>, _) = (bands.into_iter().map(Some).collect(), Vec::new());
    for first in 0..bands.len() {
        let mut queue = VecDeque::from([first]);
        while let Some(index) = queue.pop_front() {
            let Some(band) = bands[index].take() else { continue };
            queue.extend(
                band.iter()
                    .flatten()
                    .flatten()
                    .flat_map(|&node| &neighbours[node])
                    .filter_map(|other| band_of[other.0]),
            );
            ordered.push(band);
        }
    }
    ordered
}

/// Each node with its place in the square from −1 to 1, and whether its label is to its right.
pub fn places(bands: &[Band], height: usize) -> Vec<(usize, Point, bool)> {
    let (count, mut places, mut index) = (bands.iter().map(Vec::len).sum::<usize>(), Vec::new(), 0);
    for band in bands {
        for (within, row) in band.iter().enumerate() {
            let y = 2.0 * ((2 * index + 1) * height / (2 * count)) as f64 / (height - 1) as f64 - 1.0;
            let x = match (band.len(), within) {
                (1, _) => 1.0,
                (_, 0) if row[0].is_none() => 0.0,
                (rows, _) if within + 1 == rows && rows > 2 => 0.5,
                _ => 0.9,
            };
            places.extend(
                [(row[0], -x, false), (row[1], x, true)]
                    .into_iter()
                    .filter_map(|(node, x, is_right)| Some((node?, [x, y], is_right))),
            );
            index += 1;
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_is_a_ring_partners_share_a_row_and_bystanders_are_left_out() {
        let ends = [([0, 4], 0), ([4, 2], 0), ([2, 0], 0), ([1, 5], 1), ([5, 3], 2), ([6, 7], 1)];
        let mut ties = ends.map(|(ends, strength)| Tie { ends, strength });
        let bands = rows(&mut ties, &[1, 1, 1, 1, 1, 0, 0, 0], 9);
        let mut pointers = [([0, 1], 1), ([2, 0], 2)].map(|(ends, strength)| Tie { ends, strength });
        assert_eq!(rows(&mut pointers, &[1; 3], 9), [[[Some(0), Some(1)]], [[None, Some(2)]]]);
        assert_eq!(bands, [vec![[None, Some(0)], [Some(2), Some(4)]], vec![[Some(1), Some(5)]], vec![[Some(3), None]]]);
    }
}
