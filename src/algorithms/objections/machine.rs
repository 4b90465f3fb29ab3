//! The state of the machine, and its step.

use super::event::Event;
use super::market::Sharing;
use super::partition::best_partition;
use super::programs::Hearing;
use crate::check::proof::Certificate;
use crate::game::Demand;
use crate::machine::{Ending, JobStanding, LeastCore, Proof, Standing, StateMachine, WorthStanding};
use crate::market::{AgentId, Allocation, Couple, MarketKind, TeamId, Worth};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Next {
    Partition,
    Listen,
    Divide,
    /// With no stable division, it must show that no other partition has one.
    Prove,
    End(Ending),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Objections {
    next: Next,
    partition: Vec<TeamId>,
    /// In the order they were heard.
    heard: Vec<TeamId>,
    payoffs: Vec<f64>,
    /// The same as transfers, where the teams are hospitals with their doctors.
    allocation: Allocation,
    least_core: Option<LeastCore>,
}

impl Objections {
    pub fn new(market: &Sharing) -> Self {
        let agents = market.agents();
        Self {
            next: Next::Partition,
            partition: Vec::new(),
            heard: Vec::new(),
            payoffs: agents.ids().map(|agent| agents.alone(agent)).collect(),
            allocation: Allocation::empty(agents),
            least_core: None,
        }
    }

    pub fn hearing<'a>(&'a self, market: &'a Sharing) -> Hearing<'a> {
        Hearing { worths: market.worths(), partition: &self.partition, heard: &self.heard, payoffs: &self.payoffs }
    }

    pub fn least_core(&self) -> Option<&LeastCore> {
        self.least_core.as_ref()
    }

    fn pay(&mut self, market: &Sharing, payoffs: Vec<f64>) {
        self.payoffs = payoffs;
        let Sharing::Jobs(jobs) = market else { return };
        for team in self.partition.iter().map(|&team| market.worths()[team]) {
            let couple = |doctor: AgentId| {
                let pair = jobs.pair_between(doctor, team.hospital.filter(|&hospital| hospital != doctor)?)?;
                Some(Couple { pair, outcome: jobs.best(pair, team.hospital?, Demand::AtLeast(self.payoffs[doctor]))? })
            };
            team.members().filter_map(couple).for_each(|couple| self.allocation.set(jobs, couple));
        }
    }

    fn partition(&mut self, market: &Sharing) -> Event {
        let worths = market.worths();
        // On a tie, larger teams let money go further. But a hospital hires nobody who adds nothing.
        let sign = if matches!(market, Sharing::Teams(_)) { 1 } else { -1 };
        let merit = |team: Worth| sign * (team.size() as i32 - 1);
        self.partition = best_partition(worths, market.agents().people(), market.precision().tolerance, merit);
        let mut payoffs = worths.alone.clone();
        for team in self.partition.iter().map(|&team| worths[team]) {
            team.members().for_each(|member| payoffs[member] += team.gain_each(&worths.alone));
        }
        self.pay(market, payoffs);
        self.next = Next::Listen;
        Event::Partition { teams: self.partition.clone() }
    }

    /// The first of the teams that object most, if that is more than `level`.
    fn loudest(&self, market: &Sharing, level: f64) -> Option<TeamId> {
        let (worths, tolerance) = (market.worths(), market.precision().tolerance);
        let mut sums = vec![0.0; 1 << market.agents().people()];
        (1..sums.len()).for_each(|set| sums[set] = sums[set & (set - 1)] + self.payoffs[set.trailing_zeros() as usize]);
        let louder = |best: (Option<TeamId>, f64), id: TeamId| {
            let team = worths[id];
            let gets = sums[usize::from(team.doctors)] + team.hospital.map_or(0.0, |hospital| self.payoffs[hospital]);
            let each = (team.worth - gets) / team.size() as f64;
            if tolerance.exceeds(each, best.1) { (Some(id), each) } else { best }
        };
        worths.ids().fold((None, level), louder).0
    }

    fn listen(&mut self, market: &Sharing) -> Event {
        let level = self.hearing(market).level();
        if let Some(team) = self.loudest(market, level).filter(|team| !self.heard.contains(team)) {
            self.heard.push(team);
            self.next = Next::Divide;
            return Event::Object { team, payoffs: self.payoffs.clone() };
        }
        let is_within_epsilon = !market.precision().gains(level, 0.0);
        self.least_core = Some(LeastCore { epsilon: level, part_time: Vec::new() });
        self.next = if is_within_epsilon { Next::End(Ending::Finished) } else { Next::Prove };
        Event::Quiet { level, is_within_epsilon }
    }

    fn divide(&mut self, market: &Sharing) -> Event {
        let tolerance = market.precision().tolerance;
        let payoffs = self.hearing(market).quietest(tolerance);
        let moved =
            market.agents().ids().filter(|&agent| !tolerance.same(payoffs[agent], self.payoffs[agent])).collect();
        self.pay(market, payoffs.clone());
        self.next = Next::Listen;
        Event::Divide { level: self.hearing(market).level(), moved, payoffs }
    }

    fn prove(&mut self, market: &Sharing) -> Event {
        let (worths, shares) = (market.worths(), self.hearing(market).part_time().unwrap_or_default());
        let whole = worths.of_partition(&self.partition);
        // If a program has failed, nothing is proved, and the checker shows what blocks.
        let is_proved = market.precision().tolerance.exceeds(worths.total(shares.iter().copied()), whole);
        self.least_core =
            self.least_core.take().filter(|_| is_proved).map(|least| LeastCore { part_time: shares.clone(), ..least });
        self.next = Next::End(if is_proved { Ending::NoneStable(Proof::PartTimeTeams) } else { Ending::Finished });
        Event::PartTime { shares, partition: self.partition.clone() }
    }
}

impl StateMachine for Objections {
    type Market = Sharing;
    type Event = Event;

    const PHASE: &'static str = "objections";

    fn step(&mut self, market: &Sharing) -> Event {
        match self.next {
            Next::Partition => self.partition(market),
            Next::Listen | Next::End(_) => self.listen(market),
            Next::Divide => self.divide(market),
            Next::Prove => self.prove(market),
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        if let Next::End(ending) = self.next { Some(ending) } else { None }
    }

    fn standing<'a>(&'a self, market: &'a Sharing) -> Standing<'a> {
        let least_core = self.least_core();
        match market {
            Sharing::Teams(market) => {
                Standing::Worths(WorthStanding { market, teams: &self.partition, payoffs: &self.payoffs, least_core })
            }
            Sharing::Jobs(market) => {
                Standing::Jobs(JobStanding { least_core, ..JobStanding::new(market, &self.allocation) })
            }
        }
    }

    fn bytes(&self, _: &Sharing) -> usize {
        size_of_val(&self.heard[..]) + size_of_val(&self.payoffs[..]) + self.allocation.bytes()
    }

    fn certificate(&self, _: &Sharing) -> Option<Certificate> {
        Some(Certificate::PartTime(self.least_core()?.part_time.clone()))
    }

    /// A step reads every set of doctors, or solves two programs.
    #[inline]
    fn step_cost(&self, market: &Sharing) -> u64 {
        (1 << market.agents().people()) / 8 + 16 * (1 + self.heard.len() as u64)
    }
}
