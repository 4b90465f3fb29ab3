//! The search for a stable set of contracts that an algorithm missed.

use std::collections::BTreeSet;
use std::sync::Arc;

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::Bfs;

use super::problem::{Examined, MarketProblem, Problem};
use crate::machine::{ContractStanding, Standing, Subject};
use crate::market::{AgentId, ChoiceRule, ContractId, ContractMarket, union};

#[derive(Clone, Debug, PartialEq)]
pub struct StableContracts {
    pub market: Arc<ContractMarket>,
    /// What the algorithm left each agent with.
    held: Arc<[Vec<ContractId>]>,
    pub missed: Option<Vec<ContractId>>,
    /// The doctors connected to a fault, nearest first. The rest keep their contracts.
    pub(super) order: Vec<AgentId>,
}

/// The contract of each doctor; `None` while she is undecided, `Some(None)` if she has none.
type Partial = Vec<Option<Option<ContractId>>>;

/// Those who would drop a contract, and then the hospitals that would choose otherwise from all
/// that their doctors would sign. The checker has a test of its own.
pub fn faults<'a>(market: &'a ContractMarket, held: &'a [Vec<ContractId>]) -> impl Iterator<Item = AgentId> + 'a {
    let would_drop = move |&agent: &AgentId| match market.agents.is_hospital(agent) {
        true => market.choose(agent, &held[agent]) != held[agent],
        false => held[agent].len() > 1,
    };
    let would_change = move |&hospital: &AgentId| {
        let is_on_offer = |id: &ContractId| {
            market[*id].rank.is_some() && held[market[*id].doctor].iter().all(|&has| !market.prefers(has, Some(*id)))
        };
        let now = market.choose(hospital, &held[hospital]);
        match market.rule(hospital) {
            // A table may be at odds with itself, so each offer is tried alone.
            ChoiceRule::Table(table) => table.iter().any(|(offer, picks)| {
                *picks != now && *offer == union(&held[hospital], picks) && picks.iter().all(is_on_offer)
            }),
            _ => {
                let offer: Vec<ContractId> =
                    market.contracts_of(hospital).iter().copied().filter(is_on_offer).collect();
                market.choose(hospital, &offer) != now
            }
        }
    };
    market.agents.ids().filter(would_drop).chain(market.agents.hospitals().filter(would_change))
}

impl StableContracts {
    pub fn new(market: Arc<ContractMarket>, held: &[Vec<ContractId>]) -> Self {
        let faulty: Vec<AgentId> = faults(&market, held).collect();

        let mut graph = UnGraph::<(), ()>::default();
        market.agents.ids().for_each(|_| _ = graph.add_node(()));
        let node = |agent: AgentId| NodeIndex::new(agent.index());
        let source = graph.add_node(());
        graph.extend_with_edges(faulty.into_iter().map(|agent| (source, node(agent))));
        graph.extend_with_edges(
            market.lists.iter().flatten().map(|&id| (node(market[id].doctor), node(market[id].hospital))),
        );
        let mut walk = Bfs::new(&graph, source);
        let reached = std::iter::from_fn(|| walk.next(&graph)).map(NodeIndex::index);
        let order = reached.filter(|&index| index < market.agents.people()).map(AgentId::new).collect();
        Self { market, held: held.into(), missed: None, order }
    }

    /// The hospitals that the doctors of the search list.
    pub(super) fn hospitals(&self) -> BTreeSet<AgentId> {
        self.order.iter().flat_map(|&doctor| &self.market.lists[doctor]).map(|&id| self.market[id].hospital).collect()
    }

    /// With these contracts for the doctors of the search.
    pub(super) fn solved(&self, is_signed: impl Fn(ContractId) -> bool) -> Self {
        let mut has: Vec<_> = self.market.agents.doctors().map(|doctor| self.held[doctor].last().copied()).collect();
        self.order
            .iter()
            .for_each(|&doctor| has[doctor] = self.market.lists[doctor].iter().copied().find(|&id| is_signed(id)));
        let mut contracts: Vec<ContractId> = has.into_iter().flatten().collect();
        contracts.sort_unstable();
        Self { missed: Some(contracts), ..self.clone() }
    }

    /// Whether the hospital can still end up content and unblocked.
    fn is_viable(&self, partial: &Partial, hospital: AgentId) -> bool {
        let market = &*self.market;
        let status = |id: ContractId| partial[market[id].doctor];
        let is_held = |id: ContractId| status(id) == Some(Some(id));
        let is_possible = |id: ContractId| is_held(id) || status(id).is_none() && market[id].rank.is_some();
        let is_coveted = |id: ContractId| status(id).is_some_and(|has| market.prefers(id, has));
        let held: Vec<ContractId> = market.contracts_of(hospital).iter().copied().filter(|&id| is_held(id)).collect();
        let can_become = |set: &[ContractId]| {
            held.iter().all(|id| set.binary_search(id).is_ok()) && set.iter().all(|&id| is_possible(id))
        };
        match market.rule(hospital) {
            ChoiceRule::Ranks { quota, order } => {
                // A contract that its doctor covets must be crowded out by better ones.
                let has_better = |place: usize| {
                    order[..place].iter().any(|&id| is_held(id) && market[id].doctor == market[order[place]].doctor)
                };
                let threat = (0..order.len()).find(|&place| is_coveted(order[place]) && !has_better(place));
                let acceptable = &order[..threat.unwrap_or(order.len())];
                held.len() <= *quota
                    && held.iter().all(|id| acceptable.contains(id))
                    && (threat.is_none() || acceptable.iter().filter(|&&id| is_possible(id)).count() >= *quota)
            }
            ChoiceRule::Sets(sets) => {
                // It cannot end with anything worse than a set whose doctors would all sign.
                let threat = sets.iter().position(|set| set.iter().all(|&id| is_held(id) || is_coveted(id)));
                sets[..threat.map_or(sets.len(), |place| place + 1)].iter().any(|set| can_become(set))
                    || threat.is_none() && held.is_empty()
            }
            ChoiceRule::Table(table) => {
                held.is_empty() || table.iter().any(|(from, picks)| from == picks && can_become(picks))
            }
        }
    }

    fn examine(&mut self, partial: Partial) -> Examined<Self> {
        let market = &*self.market;
        if let Some(&doctor) = self.order.iter().find(|&&doctor| partial[doctor].is_none()) {
            let choices = market.lists[doctor].iter().copied().map(Some).chain([None]).collect();
            return Examined::Open(partial, doctor, choices);
        }
        let mut contracts: Vec<ContractId> = partial.into_iter().flatten().flatten().collect();
        contracts.sort_unstable();
        let mut held = vec![Vec::new(); market.agents.len()];
        contracts.iter().for_each(|&id| {
            [market[id].doctor, market[id].hospital].into_iter().for_each(|agent| held[agent].push(id))
        });
        let fault = faults(market, &held).next();
        self.missed = fault.is_none().then_some(contracts);
        fault.map_or(Examined::Stable, Examined::DeadEnd)
    }
}

impl Problem for StableContracts {
    type Node = Partial;
    type Choice = Option<ContractId>;

    const WANTS_ALL: bool = false;

    fn root(&mut self) -> Examined<Self> {
        let mut partial: Partial =
            self.market.agents.doctors().map(|doctor| Some(self.held[doctor].last().copied())).collect();
        self.order.iter().for_each(|&doctor| partial[doctor] = None);
        self.examine(partial)
    }

    fn child(&mut self, parent: &Partial, doctor: AgentId, choice: Self::Choice) -> Examined<Self> {
        let mut partial = parent.clone();
        partial[doctor] = Some(choice);
        let mut hospitals = self.market.lists[doctor].iter().map(|&id| self.market[id].hospital);
        match hospitals.find(|&hospital| !self.is_viable(&partial, hospital)) {
            Some(hospital) => Examined::DeadEnd(hospital),
            None => self.examine(partial),
        }
    }
}

impl MarketProblem for StableContracts {
    type Market = ContractMarket;

    fn subject(_: &ContractMarket, agent: AgentId, _: Self::Choice) -> Subject {
        Subject::of_agents([agent])
    }

    fn standing(&self, _: bool) -> Standing<'_> {
        Standing::Contracts(ContractStanding {
            market: &self.market,
            held: &self.held,
            missed: Some(self.missed.as_deref()),
        })
    }

    fn has_answer(&self) -> bool {
        false
    }

    fn bytes(&self) -> [usize; 2] {
        [self.market.agents.len() * 8, 0]
    }

    fn size(&self) -> usize {
        self.market.agents.len()
    }
}
