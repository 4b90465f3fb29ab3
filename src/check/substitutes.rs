//! Whether a hospital's doctors are *substitutes*: a rise in one's salary never makes it drop another.
//!
//! That is Kelso and Crawford's condition. It is about all salaries at once, but it comes down to two tests
//! of the output, beside any set that is already hired (Reijnierse, van Gellekom and Potters, 2002). Let the
//! *overlap* of two doctors be what they add one at a time, less what they add together.
//!
//! - No overlap is negative.
//! - Of the three overlaps among three doctors, the two smallest are equal.
//!
//! A failure of either gives salaries at which the hospital drops a doctor whose own has not moved.

use crate::market::{AgentId, PairId, PairMarket};
use crate::number::roundest;

/// Salaries at which a rise in one doctor's makes the hospital drop another.
#[derive(Clone, Debug, PartialEq)]
pub struct Complements {
    /// Those whom it has whatever happens. Anyone who is not named here is not to be had.
    pub hired: Vec<AgentId>,
    /// The doctor whose salary rises, and that salary before and after.
    pub dearer: (AgentId, [f64; 2]),
    /// With her salary.
    pub dropped: (AgentId, f64),
    /// One whom it takes in place of both, with her salary.
    pub instead: Option<(AgentId, f64)>,
}

/// `None` if they are substitutes. Witnesses with fewer hired are tried first.
pub fn complements(market: &PairMarket, hospital: AgentId) -> Option<Complements> {
    let (applicants, room) = (market.pairs_of(hospital), market.largest_set(hospital).checked_sub(2)?);
    let Some(table) = market.made_by_set(hospital) else {
        // Doctors are alike here, so any will do, and every overlap beside a set is the same.
        return (0..=room).find_map(|size| {
            let made = |added: usize| market.made_by_size(hospital, size + added.count_ones() as usize);
            Beside { market, hired: &applicants[..size], others: &applicants[size..], made }.wanted_together(0, 1)
        });
    };
    let beside_each_set = |tries_threes: bool| {
        let mut sets =
            (0..=room).flat_map(|size| (0..table.len()).filter(move |set| set.count_ones() as usize == size));
        sets.find_map(|set| {
            let (inside, outside): (Vec<usize>, Vec<usize>) = (0..applicants.len()).partition(|at| set >> at & 1 == 1);
            let hired = Vec::from_iter(inside.iter().map(|&at| applicants[at]));
            let beside = Beside { market, hired: &hired, others: applicants, made: |added: usize| table[set | added] };
            let mut twos = outside.iter().flat_map(|&a| outside.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
            twos.find_map(|(a, b)| match tries_threes {
                false => beside.wanted_together(a, b),
                true => outside.iter().filter(|&&c| c != a && c != b).find_map(|&c| beside.replaced(a, b, c)),
            })
        })
    };
    // A witness of the second kind holds only if no overlap is negative, beside any set.
    beside_each_set(false).or_else(|| beside_each_set(true))
}

/// A hospital that has already hired a set, and has room for two more.
struct Beside<'a, F> {
    market: &'a PairMarket,
    hired: &'a [PairId],
    others: &'a [PairId],
    /// Its output with these of the others too. Bit i stands for the i-th.
    made: F,
}

impl<F: Fn(usize) -> f64> Beside<'_, F> {
    fn adds(&self, doctor: usize) -> f64 {
        (self.made)(1 << doctor) - (self.made)(0)
    }

    fn overlap(&self, a: usize, b: usize) -> f64 {
        (self.made)(1 << a) + (self.made)(1 << b) - (self.made)(1 << a | 1 << b) - (self.made)(0)
    }

    /// Each is paid more than she adds alone, so the hospital wants both or neither.
    fn wanted_together(&self, a: usize, b: usize) -> Option<Complements> {
        let bonus = Some(-self.overlap(a, b)).filter(|&bonus| self.market.precision.tolerance.exceeds(bonus, 0.0))?;
        let salary = roundest(self.adds(a), self.adds(a) + bonus);
        let too_dear = self.adds(a) + self.adds(b) + bonus - salary;
        let rise = [roundest(self.adds(b), too_dear), roundest(too_dear, too_dear + bonus)];
        Some(self.told((a, salary), (b, rise), None))
    }

    /// The two overlap less with each other than either does with c. So both together can beat c, while c
    /// beats either alone, and neither is worth adding to c.
    fn replaced(&self, a: usize, b: usize, c: usize) -> Option<Complements> {
        let (own, with_c) = (self.overlap(a, b), self.overlap(a, c).min(self.overlap(b, c)));
        self.market.precision.tolerance.exceeds(with_c, own).then_some(())?;
        // A salary that leaves the hospital between these two amounts from one doctor alone.
        let leaving = |doctor: usize, low: f64, high: f64| roundest(self.adds(doctor) - high, self.adds(doctor) - low);
        let salaries = [a, b].map(|doctor| leaving(doctor, own, with_c));
        let [from_a, from_b] = [self.adds(a) - salaries[0], self.adds(b) - salaries[1]];
        let rival = leaving(c, from_a.max(from_b), from_a + from_b - own);
        let enough = self.adds(c) - rival + own - from_a;
        let rise = [salaries[1], leaving(b, enough - (with_c - own), enough)];
        Some(self.told((a, salaries[0]), (b, rise), Some((c, rival))))
    }

    fn told(&self, dropped: (usize, f64), dearer: (usize, [f64; 2]), instead: Option<(usize, f64)>) -> Complements {
        let doctor = |place: usize| self.market[self.others[place]].doctor();
        Complements {
            hired: self.hired.iter().map(|&pair| self.market[pair].doctor()).collect(),
            dearer: (doctor(dearer.0), dearer.1),
            dropped: (doctor(dropped.0), dropped.1),
            instead: instead.map(|(place, salary)| (doctor(place), salary)),
        }
    }
}
