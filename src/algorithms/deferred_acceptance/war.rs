//! Price wars: the same doctors contesting the same seats for a gain of a few ε a time.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::event::Event;
use super::offers::offer;
use crate::game::Demand;
use crate::machine::Book;
use crate::market::{AgentId, PairId, PairMarket};

/// A seat contested this often, so far or by projection, is in a war.
pub const LAPS_OF_A_WAR: f64 = 250.0;
/// A projection is made only after this many laps.
const LAPS_TO_PROJECT: f64 = 8.0;
/// A doctor takes part if she contests a hospital this often, and at least this share as often as
/// its keenest doctor.
const LEAST_CONTESTS: u64 = 4;
const LEAST_SHARE: f64 = 0.05;
const STEPS_A_CONTEST: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub struct War {
    pub doctors: Vec<AgentId>,
    pub hospitals: Vec<AgentId>,
    pub seats: usize,
    pub contests: u64,
    /// What a bar gains, on average, in a lap: one contest for each seat.
    pub gain: f64,
    pub first_step: u64,
    pub last_step: u64,
    /// The iterations still to come, if it is still going on.
    pub remaining: Option<f64>,
}

impl War {
    pub fn laps(&self) -> f64 {
        self.contests as f64 / self.seats as f64
    }

    /// The steps of the whole war, past and projected. They go as 1/ε.
    pub fn steps(&self) -> f64 {
        (self.contests as f64 + self.remaining.unwrap_or(0.0)) * STEPS_A_CONTEST
    }

    /// Whether this step shows one of its doctors giving up on its seats.
    pub fn is_left_at(&self, market: &PairMarket, event: &Event) -> bool {
        match event {
            Event::StaySingle { doctor, .. } => self.doctors.contains(doctor),
            Event::Propose { proposal, .. } => {
                let [doctor, hospital] = market[proposal.pair].agents;
                self.doctors.contains(&doctor) && !self.hospitals.contains(&hospital)
            }
            _ => false,
        }
    }
}

/// The contests of one pair.
#[derive(Clone, Copy)]
struct Tally {
    count: u64,
    first: (u64, f64),
    last: (u64, f64),
}

#[derive(Default)]
pub struct Contests(FxHashMap<PairId, Tally>);

impl Contests {
    #[inline]
    pub fn count(&mut self, step: u64, event: &Event) {
        if let Event::Meet { pairs, bar } = event {
            for &pair in pairs {
                let tally = self.0.entry(pair).or_insert(Tally { count: 0, first: (step, *bar), last: (step, *bar) });
                (tally.count, tally.last) = (tally.count + 1, (step, *bar));
            }
        }
    }

    /// The wars among the contests seen, longest first. `book` is as it stands, if the bidding can still go on.
    pub fn wars(&self, market: &PairMarket, book: Option<&Book>) -> Vec<War> {
        let mut repeated: Vec<(PairId, Tally)> = self
            .0
            .iter()
            .map(|(&pair, &tally)| (pair, tally))
            .filter(|entry| entry.1.count >= LEAST_CONTESTS)
            .collect();
        let mut keenest = FxHashMap::default();
        for (agent, count) in
            repeated.iter().flat_map(|(pair, tally)| market[*pair].agents.map(|agent| (agent, tally.count)))
        {
            keenest.entry(agent).and_modify(|most: &mut u64| *most = count.max(*most)).or_insert(count);
        }
        repeated.retain(|(pair, tally)| {
            market[*pair].agents.iter().all(|agent| tally.count as f64 >= LEAST_SHARE * keenest[agent] as f64)
        });
        if repeated.is_empty() {
            return Vec::new();
        }
        let mut fronts = UnionFind::new(market.agents.len());
        repeated
            .iter()
            .for_each(|entry| _ = fronts.union(market[entry.0].doctor().index(), market[entry.0].hospital().index()));
        let front = |pair: PairId| fronts.find(market[pair].doctor().index());
        repeated.sort_by_key(|&(pair, _)| (front(pair), market[pair].hospital(), pair));
        let mut wars: Vec<War> = repeated
            .chunk_by(|a, b| front(a.0) == front(b.0))
            .filter_map(|tallies| war(market, book, tallies))
            .collect();
        wars.sort_by_key(|war| (std::cmp::Reverse(war.contests), war.first_step));
        wars
    }
}

/// `tallies` are sorted by hospital.
fn war(market: &PairMarket, book: Option<&Book>, tallies: &[(PairId, Tally)]) -> Option<War> {
    let (mut hospitals, mut rise) = (Vec::new(), 0.0);
    for front in tallies.chunk_by(|a, b| market[a.0].hospital() == market[b.0].hospital()) {
        let hospital = market[front[0].0].second();
        let (low, high) = front
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), (_, tally)| (low.min(tally.first.1), high.max(tally.last.1)));
        rise += (high - low) * market.agents[hospital].quota as f64;
        hospitals.push(hospital);
    }
    let mut doctors: Vec<AgentId> = tallies.iter().map(|entry| market[entry.0].doctor()).collect();
    doctors.sort_unstable();
    doctors.dedup();
    let (seats, contests) = (
        hospitals.iter().map(|&h| market.agents[h].quota).sum::<usize>(),
        tallies.iter().map(|entry| entry.1.count).sum::<u64>() / 2,
    );
    let mut war = War {
        // The first contest at each seat only sets the bar that its rise is measured from.
        gain: rise / contests.saturating_sub(seats as u64).max(1) as f64,
        first_step: tallies.iter().map(|entry| entry.1.first.0).min()?,
        last_step: tallies.iter().map(|entry| entry.1.last.0).max()?,
        remaining: None,
        doctors,
        hospitals,
        seats,
        contests,
    };
    war.remaining = book.filter(|_| war.laps() >= LAPS_TO_PROJECT).and_then(|book| remaining(market, book, &war));
    (war.laps() + war.remaining.unwrap_or(0.0) / seats as f64 >= LAPS_OF_A_WAR).then_some(war)
}

/// The war lasts until the bars have risen enough for its surplus doctors to do as well elsewhere.
fn remaining(market: &PairMarket, book: &Book, war: &War) -> Option<f64> {
    let headroom = |&doctor: &AgentId| {
        let bar = |pair: PairId| book.bar(market[pair].hospital());
        let (inside, outside): (Vec<PairId>, Vec<PairId>) = market
            .pairs_of(doctor)
            .iter()
            .partition(|&&pair| war.hospitals.binary_search(&market[pair].hospital()).is_ok());
        let elsewhere = outside.into_iter().filter_map(|pair| offer(market, pair, bar(pair))).map(|offer| offer.keeps);
        let keeps = Demand::AtLeast(elsewhere.fold(market.agents[doctor].irp, f64::max));
        inside
            .into_iter()
            .filter_map(|pair| Some(market.most(pair, market[pair].hospital(), keeps)? - bar(pair)))
            .fold(0.0, f64::max)
    };
    let mut headrooms: Vec<f64> = war.doctors.iter().map(headroom).collect();
    headrooms.sort_by(f64::total_cmp);
    let last_to_leave = *headrooms.get(war.doctors.len().checked_sub(war.seats + 1)?)?;
    (last_to_leave > market.precision.epsilon && war.gain > 0.0).then(|| last_to_leave / war.gain * war.seats as f64)
}

/// The most iterations that deferred acceptance can take: |D| + Σ quota·G/ε.
pub fn iteration_bound(market: &PairMarket) -> f64 {
    let room = |hospital: AgentId| {
        let most =
            |&pair: &PairId| market.most(pair, hospital, Demand::AtLeast(market.agents[market[pair].doctor()].irp));
        let gains = market.pairs_of(hospital).iter().filter_map(most).map(|most| most - market.agents[hospital].irp);
        market.agents[hospital].quota as f64 * gains.fold(0.0, f64::max)
    };
    market.agents.people() as f64 + market.agents.hospitals().map(room).sum::<f64>() / market.precision.epsilon
}
