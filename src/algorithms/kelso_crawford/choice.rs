//! The sets that earn a hospital the most.

use crate::market::{AgentId, PairId, PairMarket};
use crate::number::Tolerance;

/// How one applicant stands with a hospital that is choosing. Each number is what their game would pay it.
#[derive(Clone, Copy)]
pub enum Applicant {
    /// No play meets her ask.
    OutOfReach,
    Open(f64),
    /// She holds its offer, which it must repeat.
    Kept(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// In the doctors' order, each with what its game pays the hospital.
    pub members: Vec<(PairId, f64)>,
    pub made: f64,
    /// Whether a larger set would earn as much, and none more.
    pub wins_a_tie: bool,
}

impl Choice {
    pub fn pairs(&self) -> impl Iterator<Item = PairId> {
        self.members.iter().map(|member| member.0)
    }

    pub fn shares(&self) -> Vec<f64> {
        self.members.iter().map(|member| member.1).collect()
    }

    pub fn earns(&self) -> f64 {
        self.made + self.members.iter().map(|member| member.1).sum::<f64>()
    }
}

/// The best set. Of equally good ones it takes the smallest, and then the one with the earliest doctors.
pub fn best_set(market: &PairMarket, hospital: AgentId, applicant: impl Fn(PairId) -> Applicant) -> Choice {
    let nobody = || Choice { members: Vec::new(), made: market.agents.alone(hospital), wins_a_tie: false };
    best_sets(market, hospital, applicant, 1).pop().unwrap_or_else(nobody)
}

/// At most `most` sets, the best first. Where only the size matters, there is one for each size.
pub fn best_sets(
    market: &PairMarket,
    hospital: AgentId,
    applicant: impl Fn(PairId) -> Applicant,
    most: usize,
) -> Vec<Choice> {
    let pairs = market.pairs_of(hospital);
    // Each has its place among the hospital's applicants.
    let (mut kept, mut open) = (Vec::new(), Vec::with_capacity(pairs.len()));
    for (place, &pair) in pairs.iter().enumerate() {
        match applicant(pair) {
            Applicant::OutOfReach => {}
            Applicant::Open(share) => open.push((place, share)),
            Applicant::Kept(share) => kept.push((place, share)),
        }
    }
    let mut leaders = Leaders { sets: Vec::new(), most, tolerance: market.precision.tolerance, floor: f64::MIN };
    let choice = |wins_a_tie: bool, added: &mut dyn Iterator<Item = (usize, f64)>| {
        let mut members = Vec::from_iter(added.chain(kept.iter().copied()).map(|(place, share)| (pairs[place], share)));
        members.sort_unstable_by_key(|member| member.0);
        Choice {
            made: market.made(hospital, &Vec::from_iter(members.iter().map(|member| member.0))),
            members,
            wins_a_tie,
        }
    };
    let Some(table) = market.made_by_set(hospital) else {
        // Shares that differ only by rounding must be tied, or the unit of pay would change the run.
        open.sort_by_cached_key(|&(_, share)| std::cmp::Reverse(market.precision.tolerance.bucket(share)));
        let mut sum = 0.0;
        for added in 0..=open.len().min(market.largest_set(hospital) - kept.len()) {
            leaders.consider(added, added, market.made_by_size(hospital, kept.len() + added) + sum);
            sum += open.get(added).map_or(0.0, |next| next.1);
        }
        return leaders.sets.iter().map(|set| choice(set.wins_a_tie, &mut open[..set.key].iter().copied())).collect();
    };
    // The subsets of each half are listed once, so that a whole set costs two additions.
    let ([early, late], held) = (<[_; 2]>::from(open.split_at(open.len() / 2)).map(subsets), bits(&kept));
    for &(high, high_sum) in &late {
        for &(low, low_sum) in &early {
            let set = high | low;
            leaders.consider(set, set.count_ones() as usize, table[held | set] + high_sum + low_sum);
        }
    }
    leaders
        .sets
        .iter()
        .map(|set| choice(set.wins_a_tie, &mut open.iter().copied().filter(|own| set.key >> own.0 & 1 == 1)))
        .collect()
}

fn bits(applicants: &[(usize, f64)]) -> usize {
    applicants.iter().map(|applicant| 1 << applicant.0).sum()
}

/// Each subset as bits, with the sum of its shares.
fn subsets(applicants: &[(usize, f64)]) -> Vec<(usize, f64)> {
    let mut subsets = Vec::with_capacity(1 << applicants.len());
    subsets.push((0, 0.0));
    for &(place, share) in applicants {
        for smaller in 0..subsets.len() {
            let (set, sum): (usize, f64) = subsets[smaller];
            subsets.push((set | 1 << place, sum + share));
        }
    }
    subsets
}

/// The best sets so far, in order.
struct Leaders {
    sets: Vec<Leader>,
    most: usize,
    tolerance: Tolerance,
    /// What a set must earn to be worth a look. It keeps out the −∞ of one past the quota.
    floor: f64,
}

struct Leader {
    /// What the caller knows the set by.
    key: usize,
    size: usize,
    earns: f64,
    wins_a_tie: bool,
}

impl Leaders {
    #[inline]
    fn consider(&mut self, key: usize, size: usize, earns: f64) {
        if earns < self.floor {
            return;
        }
        let tolerance = self.tolerance;
        let beats = |other: &Leader| {
            tolerance.exceeds(earns, other.earns) || tolerance.same(earns, other.earns) && size < other.size
        };
        let top = self.sets.first_mut().filter(|top| tolerance.same(earns, top.earns) && size != top.size);
        let wins_a_tie = top.is_some_and(|top| {
            top.wins_a_tie = size > top.size;
            size < top.size
        });
        self.sets.insert(
            self.sets.iter().position(beats).unwrap_or(self.sets.len()),
            Leader { key, size, earns, wins_a_tie },
        );
        self.sets.truncate(self.most);
        if let Some(last) = self.sets.get(self.most - 1) {
            self.floor = last.earns - tolerance.gap();
        }
    }
}
