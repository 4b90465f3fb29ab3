//! The search that lists the whole core of a market of teams.

use std::sync::Arc;

use super::problem::{Examined, MarketProblem, Problem};
use crate::machine::{CoreSoFar, Standing, Subject, TeamStanding};
use crate::market::{AgentId, Partition, TeamId, TeamMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct Core {
    pub market: Arc<TeamMarket>,
    /// Where the dynamics ended, if that is in the core; else the first core allocation found.
    pub partition: Partition,
    is_settled: bool,
    /// Those in the cycle of the dynamics are decided first, since any proof will be about them.
    is_in_cycle: Vec<bool>,
    /// Each core allocation found, as its teams.
    pub found: Vec<Arc<[TeamId]>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    formed: Vec<TeamId>,
    /// The payoff of each decided agent.
    payoffs: Vec<Option<f64>>,
    /// The least that each agent can accept without letting some team block.
    least: Vec<f64>,
    /// The teams that could still form, and those that could still block.
    open: Vec<TeamId>,
    threats: Vec<TeamId>,
}

impl Core {
    pub fn new(market: Arc<TeamMarket>, partition: Partition, is_settled: bool, lap: &[TeamId]) -> Self {
        let mut is_in_cycle = vec![false; market.agents.len()];
        lap.iter().flat_map(|&team| market[team].agents()).for_each(|agent| is_in_cycle[agent] = true);
        Self { market, partition, is_settled, is_in_cycle, found: Vec::new() }
    }

    /// Those in the cycle of the dynamics, if they ended in one.
    pub fn cycle_agents(&self) -> impl Iterator<Item = AgentId> {
        self.market.agents.ids().filter(|&agent| self.is_in_cycle[agent])
    }

    /// Drops teams and raises bounds until nothing changes, or names an agent with nothing left.
    fn prune(&self, node: &mut Node) -> Result<(), AgentId> {
        let (market, precision) = (&*self.market, self.market.precision);
        loop {
            let fits = |&(agent, payoff): &(AgentId, f64)| {
                node.payoffs[agent].is_none() && precision.tolerance.reaches(payoff, node.least[agent])
            };
            node.open.retain(|&team| market[team].members.iter().all(fits));
            let mut most: Vec<f64> =
                market.agents.ids().map(|agent| node.payoffs[agent].unwrap_or(market.agents[agent].irp)).collect();
            for &(agent, payoff) in node.open.iter().flat_map(|&team| &market[team].members) {
                most[agent] = most[agent].max(payoff);
            }
            if let Some(agent) =
                market.agents.ids().find(|&agent| precision.tolerance.exceeds(node.least[agent], most[agent]))
            {
                return Err(agent);
            }
            let tempts = |&(agent, payoff): &(AgentId, f64)| {
                precision.gains(payoff, node.payoffs[agent].unwrap_or(node.least[agent]))
            };
            node.threats.retain(|&team| market[team].members.iter().all(tempts));
            let mut has_changed = false;
            for &team in &node.threats {
                // If all but one member are sure to be tempted, that one must not be.
                let members = &market[team].members;
                let mut doubtful = members.iter().filter(|&&(agent, payoff)| !precision.gains(payoff, most[agent]));
                match (doubtful.next(), doubtful.next()) {
                    (None, _) => return Err(members[0].0),
                    (Some(&(agent, payoff)), None) => {
                        has_changed |= payoff - precision.epsilon > node.least[agent];
                        node.least[agent] = node.least[agent].max(payoff - precision.epsilon);
                    }
                    _ => {}
                }
            }
            // The steps of a market whose teams are all listed have been released, and must stay as they are.
            has_changed |= market.has_a_rule && self.force_favourites(node);
            if !has_changed {
                return Ok(());
            }
        }
    }

    /// A team must form if each member gains more than ε over its next best, since otherwise it would block.
    /// Returns whether that raised a bound.
    fn force_favourites(&self, node: &mut Node) -> bool {
        let (market, mut has_changed) = (&*self.market, false);
        // Each agent's best payoff and its second best, from the open teams or alone.
        let mut best = Vec::from_iter(market.agents.ids().map(|agent| [market.agents[agent].irp, f64::MIN]));
        for &(agent, payoff) in node.open.iter().flat_map(|&team| &market[team].members) {
            let [first, second] = best[agent];
            best[agent] = [first.max(payoff), second.max(first.min(payoff))];
        }
        let is_favourite = |&(agent, payoff): &(AgentId, f64)| market.precision.gains(payoff, best[agent][1]);
        let favourites =
            node.open.iter().map(|&team| &market[team].members).filter(|team| team.iter().all(is_favourite));
        for &(agent, payoff) in favourites.flatten() {
            has_changed |= payoff - market.precision.epsilon > node.least[agent];
            node.least[agent] = node.least[agent].max(payoff - market.precision.epsilon);
        }
        has_changed
    }

    fn examine(&mut self, mut node: Node) -> Examined<Self> {
        if let Err(agent) = self.prune(&mut node) {
            return Examined::DeadEnd(agent);
        }
        let market = &*self.market;
        let can_be_alone =
            |agent: AgentId| market.precision.tolerance.reaches(market.agents[agent].irp, node.least[agent]);
        let mut options: Vec<usize> = market.agents.ids().map(|agent| usize::from(can_be_alone(agent))).collect();
        node.open.iter().flat_map(|&team| &market[team].members).for_each(|member| options[member.0] += 1);
        let undecided = market.agents.ids().filter(|&agent| node.payoffs[agent].is_none());
        let Some(agent) =
            undecided.min_by_key(|&agent| (options[agent] > 1 && !self.is_in_cycle[agent], options[agent]))
        else {
            node.formed.sort_unstable();
            if !std::mem::replace(&mut self.is_settled, true) {
                self.partition = Partition::of(market, &node.formed);
            }
            self.found.push(node.formed.into());
            return Examined::Stable;
        };
        let teams = node.open.iter().filter(|&&team| market[team].payoff_of(agent).is_some());
        let choices = teams.map(|&team| Some(team)).chain(can_be_alone(agent).then_some(None)).collect();
        Examined::Open(node, agent, choices)
    }
}

impl Problem for Core {
    type Node = Node;
    type Choice = Option<TeamId>;
    const WANTS_ALL: bool = true;

    fn root(&mut self) -> Examined<Self> {
        let market = &self.market;
        let least = market.agents.ids().map(|agent| market.agents[agent].irp - market.precision.epsilon).collect();
        let teams: Vec<TeamId> = market.team_ids().collect();
        self.examine(Node {
            formed: Vec::new(),
            payoffs: vec![None; market.agents.len()],
            least,
            open: teams.clone(),
            threats: teams,
        })
    }

    fn child(&mut self, parent: &Node, agent: AgentId, choice: Self::Choice) -> Examined<Self> {
        let mut node = parent.clone();
        if let Some(team) = choice {
            node.formed.push(team);
            self.market[team].members.iter().for_each(|&(member, payoff)| node.payoffs[member] = Some(payoff));
        } else {
            node.payoffs[agent] = Some(self.market.agents[agent].irp);
        }
        self.examine(node)
    }
}

impl MarketProblem for Core {
    type Market = TeamMarket;

    fn subject(_: &TeamMarket, agent: AgentId, _: Self::Choice) -> Subject {
        Subject::of_agents([agent])
    }

    fn standing(&self, is_complete: bool) -> Standing<'_> {
        let core = Some(CoreSoFar { found: &self.found, is_complete });
        Standing::Teams(TeamStanding { market: &self.market, partition: &self.partition, core })
    }

    fn has_answer(&self) -> bool {
        self.is_settled
    }

    fn bytes(&self) -> [usize; 2] {
        [self.market.agents.len() * 24 + self.market.teams.len() * 4, 16 * self.found.len()]
    }

    fn size(&self) -> usize {
        self.market.teams.len()
    }
}
