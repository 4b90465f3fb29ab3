//! The stable payoffs of an assignment game, which form a lattice (Shapley and Shubik, 1971).
//!
//! The auction gives every doctor her highest. From there her pay can fall until another hospital
//! would take her: by her slack there, plus whatever its own doctors' pay has fallen. So the largest
//! falls are shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::job::Pulse;
use super::scan::Scan;
use crate::change::Settings;
use crate::machine::Standing;
use crate::market::{AgentId, Market, PairMarket};
use crate::order::Sorting;
use crate::run::Run;
use crate::view::Point;

pub struct StablePay {
    market: Arc<PairMarket>,
    /// A doctor's highest payoff, and then a hospital's lowest bar.
    levels: Vec<f64>,
    pub hospitals: Vec<Option<AgentId>>,
    falls: Vec<f64>,
}

/// What two doctors can be paid together.
pub struct Region {
    pub doctors: [AgentId; 2],
    /// A closed polygon.
    pub corners: Vec<Point>,
    pub lowest: Point,
    pub highest: Point,
}

struct UntilMatched(bool);

impl super::Observer for UntilMatched {
    fn see(&mut self, run: &Run, _: &crate::algorithms::AnyEvent) {
        self.0 = run.stage().ending().is_some();
    }

    fn has_enough(&self) -> bool {
        self.0
    }
}

impl StablePay {
    pub const NEEDS: &str = "lattice needs a two-sided market of plain lists, or of transfers with no price range";

    /// `None` unless it is an assignment game, or if it is told to stop.
    pub async fn of(market: &Market, pulse: &Pulse) -> Option<Self> {
        let Market::Pairs(pairs, _) = market else { return None };
        pairs.surpluses()?;
        let settings = Settings { algorithm: Some("auction".into()), max_steps: u64::MAX, ..Settings::default() };
        let mut scan = Scan::new(&Run::new(market, settings)?, UntilMatched(false));
        let (true, Standing::Couples(couples)) = (scan.pursue(u64::MAX, pulse).await, scan.run.standing()) else {
            return None;
        };
        let audit = couples.audit();
        let mut pay = Self {
            market: pairs.clone(),
            levels: pairs.agents.ids().map(|agent| audit.bar(agent)).collect(),
            hospitals: pairs.agents.doctors().map(|doctor| couples.allocation.second_of(doctor)).collect(),
            falls: Vec::new(),
        };
        pay.falls = pay.largest_falls(None);
        Some(pay)
    }

    pub fn range(&self, doctor: AgentId) -> [f64; 2] {
        [self.levels[doctor] - self.falls[doctor], self.levels[doctor]]
    }

    /// How far each doctor's pay can fall, and each hospital's bar rise, while `pinned` keeps her highest.
    fn largest_falls(&self, pinned: Option<AgentId>) -> Vec<f64> {
        let (market, agents) = (&*self.market, &self.market.agents);
        let mut free_seats: Vec<usize> = agents.ids().map(|agent| agents[agent].quota).collect();
        self.hospitals.iter().flatten().for_each(|&hospital| free_seats[hospital] -= 1);
        let limit = |agent: AgentId| match agents.is_hospital(agent) {
            true if free_seats[agent] == 0 => f64::INFINITY,
            false if Some(agent) != pinned => (self.levels[agent] - agents[agent].irp).max(0.0) + 0.0,
            _ => 0.0,
        };
        let mut falls: Vec<f64> = agents.ids().map(limit).collect();
        // The bits of numbers from 0 up sort as the numbers do.
        let mut heap: BinaryHeap<_> = agents.ids().map(|agent| Reverse((falls[agent].to_bits(), agent))).collect();
        while let Some(Reverse((bits, agent))) = heap.pop() {
            let (fall, is_hospital) = (falls[agent], agents.is_hospital(agent));
            for &pair in market.pairs_of(agent).iter().take_while(|_| fall.to_bits() == bits) {
                let ([doctor, hospital], other) = (market[pair].agents, market[pair].partner_of(agent));
                // A doctor holds down the bar of her own hospital, and a hospital the fall of every other doctor.
                let is_together = self.hospitals[doctor] == Some(hospital);
                let Some(surplus) = market[pair].game.surplus().filter(|_| is_together != is_hospital) else {
                    continue;
                };
                let limit = fall + (self.levels[doctor] + self.levels[hospital] - surplus).max(0.0);
                if limit < falls[other] {
                    falls[other] = limit;
                    heap.push(Reverse((limit.to_bits(), other)));
                }
            }
        }
        falls
    }

    pub fn region(&self, doctors: [AgentId; 2]) -> Region {
        let [a, b] = doctors;
        let ([low_a, high_a], [low_b, high_b]) = (self.range(a), self.range(b));
        // How far each can fall alone. Beyond that the two fall together.
        let (a_alone, b_alone) = (self.largest_falls(Some(b))[a], self.largest_falls(Some(a))[b]);
        let (a_fall, b_fall) = (self.falls[a], self.falls[b]);
        let falls = [
            [0.0, 0.0],
            [a_alone, 0.0],
            [a_fall, a_fall - a_alone],
            [a_fall, b_fall],
            [b_fall - b_alone, b_fall],
            [0.0, b_alone],
            [0.0, 0.0],
        ];
        let corners = falls.map(|[a, b]| [high_a - a, high_b - b]).to_vec();
        Region { doctors, corners, lowest: [low_a, low_b], highest: [high_a, high_b] }
    }

    /// The two doctors whose pay can vary the most, in order.
    pub fn widest(&self) -> Option<[AgentId; 2]> {
        let mut doctors: Vec<AgentId> = self.market.agents.doctors().collect();
        doctors.order_by(|&a, &b| self.falls[b].total_cmp(&self.falls[a]));
        doctors.first_chunk().map(|&[a, b]| [a.min(b), a.max(b)])
    }
}
