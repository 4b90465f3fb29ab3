//! An allocation with the bars that the machines keep up to date.

use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};

/// The most an agent can get elsewhere, and where: `None` is being alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reservation {
    pub payoff: f64,
    pub pair: Option<PairId>,
}

/// The first agent of a couple, with what it gives the second.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Member {
    agent: AgentId,
    gives: f64,
}

impl Member {
    fn of(agent: AgentId, couple: &Couple) -> Self {
        Self { agent, gives: couple.outcome.payoffs.second() }
    }

    /// Its place in a team, or the place it would take.
    fn place_in(self, team: &[Self]) -> usize {
        team.partition_point(|other| other.gives > self.gives || other.gives == self.gives && other.agent < self.agent)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    allocation: Allocation,
    /// For each agent that can be second in a couple: its members, the most valuable first, and
    /// equals in order of declaration.
    teams: Vec<Vec<Member>>,
    /// The agents before this are doctors, and have no team.
    first_host: usize,
    bars: Vec<f64>,
}

impl Book {
    pub fn new(market: &PairMarket, allocation: &Allocation) -> Self {
        let (agents, first_host) = (&market.agents, market.first_host());
        let empty_bar = |agent: AgentId| if agents[agent].quota == 0 { f64::INFINITY } else { agents[agent].irp };
        let mut book = Self {
            allocation: Allocation::empty(agents),
            teams: vec![Vec::new(); agents.len() - first_host],
            first_host,
            bars: agents.ids().map(empty_bar).collect(),
        };
        allocation.couples().for_each(|couple| book.seat(market, couple.clone(), None));
        book
    }

    pub fn allocation(&self) -> &Allocation {
        &self.allocation
    }

    /// What a newcomer must beat. It is infinite for a hospital with no seats.
    pub fn bar(&self, agent: AgentId) -> f64 {
        self.bars[agent]
    }

    pub fn has_free_seat(&self, market: &PairMarket, hospital: AgentId) -> bool {
        self.team(hospital).len() < market.agents[hospital].quota
    }

    /// The couple that sets a full hospital's bar: that of the last declared doctor on a tie.
    pub fn weakest(&self, market: &PairMarket, hospital: AgentId) -> Option<&Couple> {
        let (mut team, mut weakest) = (self.team(hospital), None);
        // Shares within rounding of the bar are tied too, and each has its own last member.
        while let Some(last) = team.last().filter(|m| market.precision.tolerance.reaches(self.bar(hospital), m.gives)) {
            weakest = weakest.max(Some(last.agent));
            team = &team[..team.partition_point(|member| member.gives > last.gives)];
        }
        self.allocation.led_by(weakest?)
    }

    /// Records a couple, new or with a new play, in place of the couple of `displaced`.
    pub fn seat(&mut self, market: &PairMarket, couple: Couple, displaced: Option<AgentId>) {
        let [first, second] = market[couple.pair].agents;
        let team = &mut self.teams[second.index() - self.first_host];
        let leaving = displaced.unwrap_or(first);
        if let Some(old) = self.allocation.led_by(leaving) {
            team.remove(Member::of(leaving, old).place_in(team));
            self.allocation.replace(leaving, None);
            self.bars[leaving] = market.agents[leaving].irp;
        }
        let member = Member::of(first, &couple);
        team.insert(member.place_in(team), member);
        if team.len() >= market.agents[second].quota {
            self.bars[second] = team[team.len() - 1].gives;
        }
        self.bars[first] = couple.outcome.payoffs.first();
        self.allocation.replace(first, Some((second, couple)));
    }

    fn team(&self, host: AgentId) -> &[Member] {
        &self.teams[host.index() - self.first_host]
    }

    pub fn bytes(&self) -> usize {
        self.allocation.bytes() + self.bars.len() * (size_of::<f64>() + size_of::<Member>()) + self.teams.len() * 40
    }
}
