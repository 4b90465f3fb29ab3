//! Price wars: the same bidders contesting the same seats, or doctors, for a gain of a few ε a time.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::event::Event;
use super::machine::CHALLENGER;
use super::offers::offer;
use crate::game::{Demand, Side};
use crate::machine::Book;
use crate::market::{AgentId, PairId, PairMarket, Role};
use crate::order::Sorting;

/// A seat contested this often, so far or by projection, is in a war.
pub const LAPS_OF_A_WAR: f64 = 250.0;
/// A projection is made only after this many laps.
const LAPS_TO_PROJECT: f64 = 8.0;
/// A bidder takes part if it contests a prize this often, and at least this share as often as
/// the keenest.
const LEAST_CONTESTS: u64 = 4;
const LEAST_SHARE: f64 = 0.05;
/// The whole market is at war after this many returns to an old contest: in all, and for each bidder.
const LEAST_REMATCHES: u64 = 1000;
const REMATCHES_A_BIDDER: u64 = 10;

#[derive(Clone, Debug, PartialEq)]
pub struct War {
    pub bidders: Vec<AgentId>,
    /// Those bid for.
    pub prizes: Vec<AgentId>,
    pub seats: usize,
    pub contests: u64,
    /// What a bar gains, on average, in a lap: one contest for each seat.
    pub gain: f64,
    /// The same over the latest laps.
    pub pace: f64,
    pub first_step: u64,
    pub last_step: u64,
    /// The iterations still to come, if it is still going on.
    pub remaining: Option<f64>,
}

impl War {
    pub fn laps(&self) -> f64 {
        self.contests as f64 / self.seats as f64
    }

    /// Whether this step shows one of its bidders giving up on its prizes.
    pub fn is_left_at(&self, market: &PairMarket, event: &Event) -> bool {
        match event {
            Event::StaySingle { proposer, .. } => self.bidders.contains(proposer),
            Event::Propose { by, proposal, .. } => {
                let agents = market[proposal.pair].agents;
                self.bidders.contains(&agents[*by]) && !self.prizes.contains(&agents[by.other()])
            }
            _ => false,
        }
    }
}

/// The contests of one pair, with the step and the bar of the first and the last.
#[derive(Clone, Copy)]
struct Tally {
    count: u64,
    first: (u64, f64),
    last: (u64, f64),
}

/// One prize's bar after some of its contests: the latest, and the two latest powers of two.
#[derive(Clone, Copy)]
struct Climb {
    older: (u64, f64),
    newer: (u64, f64),
    last: (u64, f64),
}

#[derive(Default)]
pub struct Contests {
    tallies: FxHashMap<PairId, Tally>,
    climbs: FxHashMap<AgentId, Climb>,
    /// How often a challenger came back to a pair that had been in a contest before.
    rematches: u64,
}

impl Contests {
    #[inline]
    pub fn count(&mut self, market: &PairMarket, step: u64, event: &Event) {
        let &Event::Meet { by, pairs, bar } = event else { return };
        for (who, pair) in pairs.into_iter().enumerate() {
            let tally = self.tallies.entry(pair).or_insert(Tally { count: 0, first: (step, bar), last: (step, bar) });
            self.rematches += u64::from(who == CHALLENGER && tally.count > 0);
            (tally.count, tally.last) = (tally.count + 1, (step, bar));
        }
        let (prize, start) = (market[pairs[CHALLENGER]].agents[by.other()], (0, bar));
        let climb = self.climbs.entry(prize).or_insert(Climb { older: start, newer: start, last: start });
        climb.last = (climb.last.0 + 1, bar);
        if climb.last.0.is_power_of_two() {
            (climb.older, climb.newer) = (climb.newer, climb.last);
        }
    }

    /// The wars among the contests seen, longest first. `book` is as it stands, if the bidding can still go on.
    pub fn wars(&self, market: &PairMarket, by: Side, book: Option<&Book>) -> Vec<War> {
        let mut repeated: Vec<(PairId, Tally)> = self
            .tallies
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
        repeated.order_by_key(|&(pair, _)| (front(pair), pair));
        let mut wars: Vec<War> = repeated
            .chunk_by(|a, b| front(a.0) == front(b.0))
            .filter_map(|tallies| self.war(market, by, book, tallies))
            .filter(|war| war.laps() + war.remaining.unwrap_or(0.0) / war.seats as f64 >= LAPS_OF_A_WAR)
            .collect();
        let bidders = market.agents.side([Role::Doctor, Role::Hospital][by]).len() as u64;
        if wars.is_empty() && self.rematches >= LEAST_REMATCHES.max(REMATCHES_A_BIDDER * bidders) {
            // No one seat is fought over for long, but a large market has many.
            wars.extend(self.war(market, by, book, &repeated));
        }
        wars.order_by_key(|war| (std::cmp::Reverse(war.contests), war.first_step));
        wars
    }

    fn war(&self, market: &PairMarket, by: Side, book: Option<&Book>, tallies: &[(PairId, Tally)]) -> Option<War> {
        let [bidders, prizes] = [by, by.other()].map(|side| {
            Vec::from_iter(tallies.iter().map(|entry| market[entry.0].agents[side]).collect::<BTreeSet<_>>())
        });
        let (mut rise, mut lately) = (0.0, 0);
        for (&prize, Climb { older, last, .. }) in
            prizes.iter().filter_map(|prize| Some((prize, self.climbs.get(prize)?)))
        {
            rise += (last.1 - older.1) * market.agents[prize].quota as f64;
            lately += last.0 - older.0;
        }
        let mut spans: BTreeMap<AgentId, [f64; 2]> = BTreeMap::new();
        for (pair, Tally { first, last, .. }) in tallies {
            let span = spans.entry(market[*pair].agents[by.other()]).or_insert([first.1, last.1]);
            *span = [span[0].min(first.1), span[1].max(last.1)];
        }
        let whole_rise: f64 =
            spans.iter().map(|(&prize, [low, high])| (high - low) * market.agents[prize].quota as f64).sum();
        let seats: usize = prizes.iter().map(|&prize| market.agents[prize].quota).sum();
        let contests = tallies.iter().map(|entry| entry.1.count).sum::<u64>() / 2;
        let mut war = War {
            // The first contest at each seat only sets the bar that its rise is measured from.
            gain: whole_rise / contests.saturating_sub(seats as u64).max(1) as f64,
            pace: rise / lately.max(1) as f64,
            seats,
            contests,
            first_step: tallies.iter().map(|entry| entry.1.first.0).min()?,
            last_step: tallies.iter().map(|entry| entry.1.last.0).max()?,
            remaining: None,
            bidders,
            prizes,
        };
        war.remaining =
            book.filter(|_| war.laps() >= LAPS_TO_PROJECT).and_then(|book| remaining(market, by, book, &war));
        Some(war)
    }
}

/// By estimate, the war lasts until the bars have risen enough for its spare bidders to do as well elsewhere.
fn remaining(market: &PairMarket, by: Side, book: &Book, war: &War) -> Option<f64> {
    let prize = |pair: PairId| market[pair].agents[by.other()];
    let headrooms = |&bidder: &AgentId| {
        let (inside, outside): (Vec<PairId>, Vec<PairId>) =
            market.pairs_of(bidder).iter().partition(|&&pair| war.prizes.binary_search(&prize(pair)).is_ok());
        let is_held = |&&pair: &&PairId| by == Side::Second && book.allocation().of_pair(market, pair).is_some();
        let (held, open): (Vec<PairId>, Vec<PairId>) = outside.iter().partition(is_held);
        let elsewhere = open.into_iter().filter_map(|pair| offer(market, pair, by, book.bar(prize(pair))));
        let keeps = Demand::AtLeast(elsewhere.map(|offer| offer.keeps).fold(market.agents[bidder].irp, f64::max));
        let rooms =
            inside.iter().filter_map(|&pair| Some(market.most(pair, prize(pair), keeps)? - book.bar(prize(pair))));
        let seats = market.agents[bidder].quota.saturating_sub(held.len()).min(inside.len());

        std::iter::repeat_n(rooms.fold(0.0, f64::max), seats)
    };
    let mut headrooms: Vec<f64> = war.bidders.iter().flat_map(headrooms).collect();
    headrooms.order_by(f64::total_cmp);
    let last_to_leave = headrooms[headrooms.len().checked_sub(war.seats + 1)?];
    (last_to_leave > market.precision.epsilon && war.pace > 0.0).then(|| last_to_leave / war.pace * war.seats as f64)
}

/// The most iterations that deferred acceptance can take: the proposers' seats, and Σ quota·G/ε over the receivers.
pub fn iteration_bound(market: &PairMarket, by: Side) -> f64 {
    let agents = &market.agents;
    let side = |side: Side| agents.side([Role::Doctor, Role::Hospital][side]).map(AgentId::new);
    let room = |receiver: AgentId| {
        let most = |&pair: &PairId| market.most(pair, receiver, Demand::AtLeast(agents[market[pair].agents[by]].irp));
        let gains = market.pairs_of(receiver).iter().filter_map(most).map(|most| most - agents[receiver].irp);
        agents[receiver].quota as f64 * gains.fold(0.0, f64::max)
    };
    side(by).map(|proposer| agents[proposer].quota as f64).sum::<f64>()
        + side(by.other()).map(room).sum::<f64>() / market.precision.epsilon
}
