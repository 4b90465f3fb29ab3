//! The partition of greatest worth, by dynamic programming over the sets of doctors.

use crate::market::{AgentId, TeamId, Worth, Worths};
use crate::number::Tolerance;
use crate::order::Sorting;

/// Its teams, sorted. A team that gains nothing does not form. Of equally good partitions it takes the one
/// whose teams have the most `merit`.
///
/// Teams come in *layers*, of which one at most can form: those of one hospital, or those with no hospital and
/// the same first doctor. `best[set]` is the most that the layers so far can gain within that set of doctors,
/// with its merit.
pub fn best_partition(
    worths: &Worths,
    people: usize,
    tolerance: Tolerance,
    merit: impl Fn(Worth) -> i32,
) -> Vec<TeamId> {
    let layer = |team: &TeamId| -> Result<AgentId, u32> {
        worths[*team].hospital.ok_or(worths[*team].doctors.trailing_zeros())
    };
    let mut teams = Vec::from_iter(worths.ids().filter(|&team| tolerance.exceeds(worths.gain(team), 0.0)));
    teams.order_by_key(layer);
    let everyone = (1_usize << people) - 1;
    let (mut best, mut chosen) = (vec![(0.0, 0); everyone + 1], Vec::new());
    for layer in teams.chunk_by(|a, b| layer(a) == layer(b)) {
        let (before, mut choices) = (best.clone(), vec![None; everyone + 1]);
        for &team in layer {
            let (members, gain, merit) = (usize::from(worths[team].doctors), worths.gain(team), merit(worths[team]));
            let others = everyone & !members;
            for rest in std::iter::successors(Some(others), |&rest| rest.checked_sub(1).map(|less| less & others)) {
                let (new, old) = ((before[rest].0 + gain, before[rest].1 + merit), best[rest | members]);
                if tolerance.reaches(new.0, old.0) && (new.1 > old.1 || tolerance.exceeds(new.0, old.0)) {
                    (best[rest | members], choices[rest | members]) = (new, Some(team));
                }
            }
        }
        chosen.push(choices);
    }
    let (mut left, mut partition) = (everyone, Vec::new());
    for choices in chosen.iter().rev() {
        if let Some(team) = choices[left] {
            left &= !usize::from(worths[team].doctors);
            partition.push(team);
        }
    }
    partition.order();
    partition
}
