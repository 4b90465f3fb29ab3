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

    /// Records a couple, new or with a new play, in place of the couple of `displaced`. Its first
    /// agent leaves any other partner.
    pub fn seat(&mut self, market: &PairMarket, couple: Couple, displaced: Option<AgentId>) {
        let [first, second] = market[couple.pair].agents;
        self.unseat(market, first);
        if let Some(displaced) = displaced {
            self.unseat(market, displaced);
        }
        let (member, team) = (Member::of(first, &couple), &mut self.teams[second.index() - self.first_host]);
        team.insert(member.place_in(team), member);
        if team.len() >= market.agents[second].quota {
            self.bars[second] = team[team.len() - 1].gives;
        }
        self.bars[first] = couple.outcome.payoffs.first();
        self.allocation.replace(first, Some((second, couple)));
    }

    /// Ends the couple in which this agent is first, if there is one.
    #[inline]
    fn unseat(&mut self, market: &PairMarket, first: AgentId) {
        let Some((host, couple)) = self.allocation.second_of(first).zip(self.allocation.led_by(first)) else { return };
        let team = &mut self.teams[host.index() - self.first_host];
        team.remove(Member::of(first, couple).place_in(team));
        self.allocation.replace(first, None);
        for agent in [first, host] {
            self.bars[agent] = market.agents[agent].irp;
        }
    }

    fn team(&self, host: AgentId) -> &[Member] {
        &self.teams[host.index() - self.first_host]
    }

    pub fn bytes(&self) -> usize {
        self.allocation.bytes() + self.bars.len() * (size_of::<f64>() + size_of::<Member>()) + self.teams.len() * 40
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Audit;
    use crate::game::Demand;
    use crate::number::Dice;
    use crate::scenario::document::ScenarioKind;
    use crate::scenario::generate::Games;
    use crate::testing;

    #[test]
    fn the_bars_stay_right_as_doctors_move_between_hospitals() {
        let mut moves = 0;
        for seed in 0..200 {
            let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, Games::Menu, 8, seed));
            let (market, mut dice) = (testing::pairs(&scenario), Dice::new(seed));
            let mut book = Book::new(market, &Allocation::empty(&market.agents));
            for _ in 0..market.pairs.len() * 3 {
                let pair = PairId::new(dice.index(market.pairs.len()));
                let [doctor, hospital] = market[pair].agents;
                let before = book.allocation().second_of(doctor);
                let needs_room = before != Some(hospital) && !book.has_free_seat(market, hospital);
                let displaced =
                    book.weakest(market, hospital).filter(|_| needs_room).map(|rival| market[rival.pair].doctor());
                if market.agents[hospital].quota == 0 {
                    continue;
                }
                book.seat(
                    market,
                    Couple { pair, outcome: market.best(pair, doctor, Demand::NOTHING).unwrap() },
                    displaced,
                );
                moves += usize::from(before.is_some_and(|before| before != hospital));
                let audit = Audit::new(market, book.allocation());
                assert!(market.agents.ids().all(|agent| book.bar(agent) == audit.bar(agent)));
                assert_eq!(book, Book::new(market, book.allocation()));
            }
        }
        assert!(moves > 500, "{moves}");
    }
}
