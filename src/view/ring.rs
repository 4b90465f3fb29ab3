//! Where a small graph's nodes go: round an ellipse, in order, so that nodes keep their places.

use std::f64::consts::{PI, TAU};

use super::plot::Point;

/// Places in the square from −1 to 1, with y downward, clockwise from the top. Each side's labels
/// need different rows, so if equal angles would put two in one of `rows`, heights are equal instead.
pub fn places(count: usize, rows: usize) -> Vec<Point> {
    let by_angle: Vec<Point> = (0..count)
        .map(|index| (index as f64 + 0.5) * TAU / count as f64)
        .map(|angle| [angle.sin(), -angle.cos()])
        .collect();
    let [top, bottom] =
        by_angle.iter().fold([0.0f64; 2], |[top, bottom], place| [top.min(place[1]), bottom.max(place[1])]);
    let widest = by_angle.iter().map(|place| place[0]).fold(1e-9, f64::max);
    let stretched: Vec<Point> =
        by_angle.iter().map(|[x, y]| [x / widest, (2.0 * y - top - bottom) / (bottom - top).max(1e-3)]).collect();
    let right = count.div_ceil(2);
    let row_height = 2.0 / (rows as f64 - 1.0);
    if stretched[..right].windows(2).all(|both| both[1][1] - both[0][1] >= row_height) {
        return stretched;
    }
    let down = |step: usize| {
        let y = 2.0 * step as f64 / (right - 1).max(1) as f64 - 1.0;
        [0.2 + 0.8 * (y * PI / 2.0).cos().max(0.0).powf(0.75), y]
    };
    (0..count)
        .map(
            |index| if index < right { down(index) } else { [-down(count - 1 - index)[0], down(count - 1 - index)[1]] },
        )
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_labels_share_a_row_and_a_side() {
        for rows in 2..40 {
            for count in 1..=2 * rows {
                let places = super::places(count, rows);
                let slot = |(index, place): (usize, &[f64; 2])| {
                    (index < count.div_ceil(2), ((place[1] + 1.0) / 2.0 * (rows - 1) as f64).round() as usize)
                };
                let slots: std::collections::BTreeSet<_> = places.iter().enumerate().map(slot).collect();
                assert_eq!(slots.len(), count, "{count} nodes in {rows} rows");
            }
        }
    }
}
