//! How far prices must rise in this turn before each hospital is demanded. Hospitals go by their places.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::lanes::{DenseSlacks, Lane};
use crate::machine::Shared;
use crate::market::{AgentId, PairId, PairMarket};

/// Within this, no slack that matters overflows 16 bits.
const LARGEST_NARROW: f64 = 4000.0;

#[derive(Clone, Debug)]
pub enum Slacks {
    /// Every pair has a surplus, and all are small whole numbers.
    Narrow(DenseSlacks<i16>, Shared<OnceLock<Vec<i16>>>),
    /// Every pair has a surplus.
    Wide(DenseSlacks<f64>),
    Sparse(Sparse),
}

#[derive(Clone, Debug, Default)]
pub struct Sparse {
    /// As the turn began, and infinite once the hospital is demanded.
    prices: Vec<f64>,
    slacks: Vec<f64>,
    /// Each slack as its bits, which sort as it does.
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    offerers: Vec<Option<AgentId>>,
}

/// It follows from the rest of the state.
impl PartialEq for Slacks {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A doctor's pairs stand together, and so do her surpluses.
fn row<'a, T>(market: &PairMarket, all: &'a [T], doctor: AgentId) -> &'a [T] {
    let pairs = market.pairs_of(doctor);
    pairs.first().map_or(&[], |first| &all[first.index()..][..pairs.len()])
}

/// Each of a doctor's pairs, with its hospital and its surplus.
pub fn options(market: &PairMarket, doctor: AgentId) -> impl Iterator<Item = (PairId, AgentId, f64)> {
    let (pairs, first_hospital) = (market.pairs_of(doctor), market.agents.people());
    // A full row need not look its hospitals up, which would be most of its cost.
    let is_full = pairs.len() == market.agents.len() - first_hospital;
    let hospital = move |place, pair: PairId| {
        if is_full { AgentId::new(first_hospital + place) } else { market.ceilings()[pair].agents[1] }
    };
    let surpluses = row(market, market.surpluses().unwrap_or_default(), doctor).iter().enumerate();
    let first = pairs.first().map_or(0, |pair| pair.index());
    surpluses.map(move |(place, &surplus)| {
        (PairId::new(first + place), hospital(place, PairId::new(first + place)), surplus)
    })
}

impl Slacks {
    pub fn new(market: &PairMarket) -> Self {
        let agents = &market.agents;
        let is_narrow = |value: f64| value.abs() <= LARGEST_NARROW && f64::from(value as i16) == value;
        if market.pairs.len() < agents.people() * (agents.len() - agents.people()) {
            Self::Sparse(Sparse::default())
        } else if agents.ids().all(|agent| is_narrow(agents[agent].irp))
            && market.surpluses().unwrap_or_default().iter().all(|&surplus| is_narrow(surplus))
        {
            Self::Narrow(DenseSlacks::default(), Shared::default())
        } else {
            Self::Wide(DenseSlacks::default())
        }
    }

    pub fn begin(&mut self, prices: &[f64]) {
        match self {
            Self::Narrow(slacks, _) => slacks.begin(prices),
            Self::Wide(slacks) => slacks.begin(prices),
            Self::Sparse(sparse) => {
                let (slacks, offerers) = (vec![f64::INFINITY; prices.len()], vec![None; prices.len()]);
                *sparse = Sparse { prices: prices.to_vec(), slacks, heap: BinaryHeap::new(), offerers };
            }
        }
    }

    /// Takes in a demander, who kept `keeps` before any rise.
    pub fn offer(&mut self, market: &PairMarket, doctor: AgentId, keeps: f64) {
        let surpluses = market.surpluses().unwrap_or_default();
        match self {
            Self::Narrow(slacks, all) => slacks.offer(
                keeps,
                row(market, all.get_or_init(|| surpluses.iter().map(|&surplus| i16::of(surplus)).collect()), doctor),
            ),
            Self::Wide(slacks) => slacks.offer(keeps, row(market, surpluses, doctor)),
            Self::Sparse(Sparse { prices, slacks, heap, offerers }) => {
                for (_, hospital, surplus) in options(market, doctor) {
                    let place = hospital.index() - market.agents.people();
                    let slack = (keeps + prices[place] - surplus).max(0.0) + 0.0;
                    if slack < slacks[place] {
                        (slacks[place], offerers[place]) = (slack, Some(doctor));
                        heap.push(Reverse((slack.to_bits(), place)));
                    }
                }
            }
        }
    }

    /// The demander who gave this hospital its slack. A row would take twice as long if it kept that.
    pub fn offerer(&self, place: usize) -> Option<AgentId> {
        if let Self::Sparse(sparse) = self { sparse.offerers[place] } else { None }
    }

    pub fn least(&mut self) -> f64 {
        match self {
            Self::Narrow(slacks, _) => slacks.least(),
            Self::Wide(slacks) => slacks.least(),
            Self::Sparse(sparse) => sparse.nearest().map_or(f64::INFINITY, |place| sparse.slacks[place]),
        }
    }

    /// Gives `arrive` each hospital that this rise brings into demand, until it returns false.
    pub fn drain_within(&mut self, rise: f64, mut arrive: impl FnMut(usize) -> bool) {
        match self {
            Self::Narrow(slacks, _) => slacks.drain_within(rise, arrive),
            Self::Wide(slacks) => slacks.drain_within(rise, arrive),
            Self::Sparse(sparse) => {
                while let Some(place) = sparse.nearest().filter(|&place| sparse.slacks[place] <= rise) {
                    (sparse.slacks[place], sparse.prices[place]) = (f64::INFINITY, f64::INFINITY);
                    if !arrive(place) {
                        return;
                    }
                }
            }
        }
    }
}

impl Sparse {
    fn nearest(&mut self) -> Option<usize> {
        loop {
            match *self.heap.peek()? {
                Reverse((bits, place)) if self.slacks[place].to_bits() == bits => return Some(place),
                _ => self.heap.pop(),
            };
        }
    }
}
