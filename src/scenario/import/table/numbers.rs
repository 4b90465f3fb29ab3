//! Whether one person's numbers look like ranks.

use crate::order::Sorting;

/// The most like a ranking first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Order {
    /// `2, 1, 3`.
    Strict,
    /// `3, 1`: some places were left out.
    Partial,
    /// `1, 1, 2` or `1, 1, 3`.
    Tied,
    /// `1, 2, 0` or `1, 2, 99`: ranks with a code for the rest, or scores.
    Padded,
    None,
}

pub fn are_distinct(numbers: &[f64]) -> bool {
    let mut sorted = numbers.to_vec();
    sorted.order_by(f64::total_cmp);
    sorted.windows(2).all(|both| both[0] != both[1])
}

pub fn order_of(numbers: &[f64], options: usize) -> Order {
    let mut sorted = numbers.to_vec();
    sorted.order_by(f64::total_cmp);
    let count_up = |numbers: &[f64]| numbers.iter().zip(1..).all(|(&number, place)| number == f64::from(place));
    let are_places = sorted.iter().all(|&number| number.fract() == 0.0 && (1.0..=options as f64).contains(&number));
    // After a tie, people go on with the next number, or skip as many as tied. The rest may share the last place.
    let follows = |at: usize| {
        let (before, number) = (at.checked_sub(1).map_or(0.0, |before| sorted[before]), sorted[at]);
        number - before <= 1.0 || number == at as f64 + 1.0 || at > 0 && number == options as f64
    };
    let ranked: Vec<f64> = sorted.iter().copied().filter(|number| (1.0..=options as f64).contains(number)).collect();
    let mut codes: Vec<f64> =
        sorted.iter().copied().filter(|number| !(1.0..=options as f64).contains(number)).collect();
    codes.dedup();
    match () {
        () if are_places && count_up(&sorted) => Order::Strict,
        () if are_places && are_distinct(&sorted) => Order::Partial,
        () if are_places && (0..sorted.len()).all(follows) => Order::Tied,
        () if codes.len() == 1 && count_up(&ranked) => Order::Padded,
        () => Order::None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratings_are_told_from_ranks() {
        for (numbers, order) in [
            (&[2, 1, 3][..], Order::Strict),
            (&[4, 2], Order::Partial),
            (&[1, 1, 2, 3], Order::Tied),
            (&[1, 1, 3, 4], Order::Tied),
            (&[1, 5, 5, 5, 5], Order::Tied),
            (&[1, 2, 99, 99], Order::Padded),
            (&[0, 1, 2], Order::Padded),
            (&[1, 3, 3, 4, 4], Order::None),
            (&[2, 2, 5], Order::None),
        ] {
            assert_eq!(order_of(&numbers.iter().copied().map(f64::from).collect::<Vec<_>>(), 5), order, "{numbers:?}");
        }
    }
}
