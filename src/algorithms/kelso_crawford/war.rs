//! Price wars: the same hospitals outbidding each other for the same doctors, by ε a time.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::choice::{Choice, best_set};
use super::event::Event;
use super::machine::Terms;
use crate::game::Demand;
use crate::market::{AgentId, PairId, PairMarket};
use crate::order::{Sorting, distinct};

/// Bidding that takes this many rounds, so far or by estimate, is a war. Deferred acceptance has the same limit.
pub const ROUNDS_OF_A_WAR: u64 = 250;
/// An estimate is made only after this many.
const ROUNDS_TO_ESTIMATE: u64 = 8;
/// A pair takes part if it is refused this often.
const LEAST_REFUSALS: u64 = 4;
/// No run could take more rounds than 2 to this power.
const MOST_DOUBLINGS: u32 = 48;

/// One refusal: the round that followed it, and what had been offered.
type Refusal = (u64, f64);

/// The refusals of one pair.
#[derive(Clone, Copy)]
struct Tally {
    count: u64,
    /// The step and the round of the first.
    first: [u64; 2],
    last_step: u64,
    last: Refusal,
    /// Those whose numbers are the two latest powers of two. The pace is measured from the older.
    marks: [Refusal; 2],
}

#[derive(Default)]
pub struct Refusals {
    tallies: FxHashMap<PairId, Tally>,
    round: u64,
}

#[derive(Clone)]
pub struct War {
    pub hospitals: Vec<AgentId>,
    pub doctors: Vec<AgentId>,
    pub refusals: u64,
    pub rounds: u64,
    pub steps: [u64; 2],
    /// What each of its asks has lately gained in a round, sorted by pair.
    paces: Vec<(PairId, f64)>,
    /// The rounds until its hospitals want fewer of its doctors, if it is still going on.
    pub remaining: Option<u64>,
}

impl Refusals {
    #[inline]
    pub fn count(&mut self, step: u64, event: &Event) {
        let &Event::Raise { round, ref refused } = event else { return };
        self.round = round;
        for &(pair, offered) in refused {
            let now = (round, offered);
            let tally = self.tallies.entry(pair).or_insert(Tally {
                count: 0,
                first: [step, round],
                last_step: step,
                last: now,
                marks: [now; 2],
            });
            (tally.count, tally.last_step, tally.last) = (tally.count + 1, step, now);
            if tally.count.is_power_of_two() {
                tally.marks = [tally.marks[1], now];
            }
        }
    }

    /// The longest first. `terms` are as they stand, if the bidding can still go on.
    pub fn wars(&self, market: &PairMarket, terms: Option<&[Terms]>) -> Vec<War> {
        let mut repeated = Vec::from_iter(self.tallies.iter().filter(|entry| entry.1.count >= LEAST_REFUSALS));
        let mut fronts = UnionFind::new(market.agents.len());
        repeated
            .iter()
            .for_each(|entry| _ = fronts.union(market[*entry.0].doctor().index(), market[*entry.0].hospital().index()));
        let front = |pair: &PairId| fronts.find(market[*pair].doctor().index());
        repeated.order_by_key(|entry| (front(entry.0), *entry.0));
        let wars =
            repeated.chunk_by(|a, b| front(a.0) == front(b.0)).filter_map(|tallies| self.war(market, terms, tallies));
        let mut wars = Vec::from_iter(wars.filter(|war| war.rounds + war.remaining.unwrap_or(0) >= ROUNDS_OF_A_WAR));
        wars.order_by_key(|war| (std::cmp::Reverse(war.refusals), war.steps));
        wars
    }

    fn war(&self, market: &PairMarket, terms: Option<&[Terms]>, tallies: &[(&PairId, &Tally)]) -> Option<War> {
        let [doctors, hospitals] =
            [0, 1].map(|side| distinct(tallies.iter().map(|entry| market[*entry.0].agents[side]).collect()));
        let [first_step, first_round] = tallies.iter().map(|entry| entry.1.first).min()?;
        let (last_step, last_round) = tallies.iter().map(|entry| (entry.1.last_step, entry.1.last.0)).max()?;
        let pace = |Tally { marks: [older, _], last, .. }: &Tally| (last.1 - older.1) / (last.0 - older.0) as f64;
        let mut war = War {
            hospitals,
            doctors,
            refusals: tallies.iter().map(|entry| entry.1.count).sum(),
            rounds: last_round - first_round + 1,
            steps: [first_step, last_step],
            paces: tallies.iter().map(|entry| (*entry.0, pace(entry.1))).collect(),
            remaining: None,
        };
        let is_going_on = last_round == self.round && war.rounds >= ROUNDS_TO_ESTIMATE;
        war.remaining = terms.filter(|_| is_going_on).and_then(|terms| war.estimate(market, terms));
        Some(war)
    }
}

impl War {
    /// What an ask gains in a round, on average.
    pub fn pace(&self) -> f64 {
        self.paces.iter().map(|pace| pace.1).sum::<f64>() / self.paces.len() as f64
    }

    /// How many of the war's doctors are in a set.
    pub fn wanted_in(&self, market: &PairMarket, set: &Choice) -> usize {
        set.pairs().filter(|&pair| self.doctors.binary_search(&market[pair].doctor()).is_ok()).count()
    }

    /// How many of them each of its hospitals would want, after so many more rounds at the present pace.
    pub fn demands(&self, market: &PairMarket, terms: &[Terms], rounds: u64) -> Vec<usize> {
        let applicant = |pair: PairId| match self.paces.binary_search_by_key(&pair, |pace| pace.0) {
            Ok(place) => Terms::at(market, pair, terms[pair].ask + self.paces[place].1 * rounds as f64).open(),
            Err(_) => terms[pair].open(),
        };
        self.hospitals.iter().map(|&hospital| self.wanted_in(market, &best_set(market, hospital, applicant))).collect()
    }

    /// The first round at which demand has fallen, by doubling and then halving.
    fn estimate(&self, market: &PairMarket, terms: &[Terms]) -> Option<u64> {
        let demand = |rounds| self.demands(market, terms, rounds).iter().sum::<usize>();
        let now = Some(demand(0)).filter(|&now| now > self.doctors.len())?;
        let mut high = (0..MOST_DOUBLINGS).map(|power| 1 << power).find(|&rounds| demand(rounds) < now)?;
        // Within a sixty-fourth is as near as two digits need.
        let mut low = high / 2;
        while high - low > 1.max(high / 64) {
            let middle = (low + high) / 2;
            if demand(middle) < now { high = middle } else { low = middle }
        }
        Some(high)
    }
}

/// Every round but the last raises an ask, and no hospital pays a doctor more than she could add to any set.
pub fn round_bound(market: &PairMarket) -> f64 {
    let rises_at = |hospital: AgentId| {
        let most_loss = Demand::AtLeast(-most_added(market, hospital));
        let rises = move |&pair: &PairId| {
            let doctor = market[pair].doctor();
            let room = market.most(pair, doctor, most_loss)? - market.agents.alone(doctor);
            Some((room / market.precision.epsilon + 1.0).ceil().max(0.0))
        };
        market.pairs_of(hospital).iter().filter_map(rises).sum::<f64>()
    };
    1.0 + market.agents.hospitals().filter(|&hospital| market.largest_set(hospital) > 0).map(rises_at).sum::<f64>()
}

/// The most that one more doctor adds to the output.
fn most_added(market: &PairMarket, hospital: AgentId) -> f64 {
    let Some(table) = market.made_by_set(hospital) else {
        let added = |size| market.made_by_size(hospital, size + 1) - market.made_by_size(hospital, size);
        return (0..market.largest_set(hospital)).map(added).fold(f64::MIN, f64::max);
    };
    let possible = (0..table.len()).filter(|&set| table[set].is_finite());
    let members = |set: usize| (0..table.len().ilog2()).filter(move |place| set >> place & 1 == 1);
    possible
        .flat_map(|set| members(set).map(move |place| table[set] - table[set ^ 1 << place]))
        .fold(f64::MIN, f64::max)
}
