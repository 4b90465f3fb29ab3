//! Matching with contracts: doctors rank contracts, and hospitals choose sets of them.

use rustc_hash::FxHashSet;

use super::precision::Precision;
use super::{AgentId, Agents, ContractId, Couple, Name, PairId, PairMarket};
use crate::game::{Demand, Outcome, Side};

#[derive(Clone, Debug)]
pub struct Contract {
    pub name: Name,
    pub doctor: AgentId,
    pub hospital: AgentId,
    /// Its place in its doctor's list, if she finds it acceptable.
    pub rank: Option<usize>,
}

/// How a hospital chooses. Every set is sorted.
#[derive(Debug)]
pub enum ChoiceRule {
    /// The best listed set that is wholly on offer.
    Sets(Vec<Vec<ContractId>>),
    /// The best few contracts, one for each doctor.
    Ranks { quota: usize, order: Vec<ContractId> },
    /// Offers with what is picked from each, sorted by offer. Any other offer picks nothing.
    Table(Vec<(Vec<ContractId>, Vec<ContractId>)>),
}

impl ChoiceRule {
    /// How many sets it lists. A ranking of single contracts lists none.
    pub fn listed(&self) -> usize {
        match self {
            Self::Sets(sets) => sets.len(),
            Self::Table(table) => table.len(),
            Self::Ranks { .. } => 0,
        }
    }

    /// The listed set at this place. For a table, that is an offer.
    pub fn set(&self, place: usize) -> Option<&[ContractId]> {
        match self {
            Self::Sets(sets) => sets.get(place).map(Vec::as_slice),
            Self::Table(table) => table.get(place).map(|(offer, _)| offer.as_slice()),
            Self::Ranks { .. } => None,
        }
    }

    /// Every set that it can choose, if it lists them.
    pub fn choices(&self) -> impl Iterator<Item = &[ContractId]> {
        (0..self.listed()).filter_map(move |place| match self {
            Self::Table(table) => Some(table[place].1.as_slice()),
            _ => self.set(place),
        })
    }
}

#[derive(Debug)]
pub struct ContractMarket {
    pub agents: Agents,
    pub precision: Precision,
    pub contracts: Vec<Contract>,
    /// Each doctor's acceptable contracts, best first.
    pub lists: Vec<Vec<ContractId>>,
    /// For a market made from fixed and menu games: the couple that each contract stands for.
    pub couples: Vec<Couple>,
    rules: Vec<ChoiceRule>,
    by_agent: Vec<Vec<ContractId>>,
    /// Each contract's place with a hospital that ranks single contracts.
    places: Vec<Option<usize>>,
}

const MOST_ON_A_GRID: usize = 200_000;

/// Section 3.4's grid: the doctor's best play for each ε more that the hospital gets, while she would accept it.
/// `None` if there are more than `most`.
fn on_a_grid(market: &PairMarket, pair: PairId, most: usize) -> Option<Vec<Outcome>> {
    let ([doctor, hospital], epsilon) = (market[pair].agents, market.precision.epsilon);
    let (irp, mut plays) = (market.agents[hospital].irp, Vec::<Outcome>::new());
    let top = market.most(pair, hospital, Demand::AtLeast(market.agents[doctor].irp)).unwrap_or(irp);
    let bottom = market.best(pair, doctor, Demand::AtLeast(irp + epsilon)).map_or(top, |play| play.payoffs.second());
    if !market[pair].game.is_discrete() && (top - bottom) / epsilon > most as f64 {
        return None;
    }
    let mut level = irp + epsilon;
    while let Some(play) =
        market.best(pair, doctor, Demand::AtLeast(level)).filter(|_| market.precision.tolerance.reaches(top, level))
    {
        // A play that gives more than was asked answers for the levels that it passes, too.
        let passed = ((play.payoffs.second().max(level) - irp) / epsilon + 1e-3).floor();
        level = irp + (passed + 1.0) * epsilon;
        plays.push(play);
    }
    Some(plays)
}

impl ContractMarket {
    /// `lists` has an entry for each doctor, and `rules` for each hospital.
    pub fn new(
        agents: Agents,
        precision: Precision,
        mut contracts: Vec<Contract>,
        lists: Vec<Vec<ContractId>>,
        rules: Vec<ChoiceRule>,
    ) -> Self {
        lists.iter().flat_map(|list| list.iter().enumerate()).for_each(|(rank, &id)| contracts[id].rank = Some(rank));
        let mut places = vec![None; contracts.len()];
        for rule in &rules {
            if let ChoiceRule::Ranks { order, .. } = rule {
                order.iter().enumerate().for_each(|(place, &id)| places[id] = Some(place));
            }
        }
        let mut by_agent = vec![Vec::new(); agents.len()];
        for id in ContractId::first(contracts.len()) {
            by_agent[contracts[id].doctor].push(id);
            by_agent[contracts[id].hospital].push(id);
        }
        Self { agents, precision, contracts, lists, couples: Vec::new(), rules, by_agent, places }
    }

    /// The paper's mapping: each outcome of each game is a contract. `None` if the games that do not list
    /// their outcomes have too many on a grid.
    pub fn of_games(market: &PairMarket) -> Option<Self> {
        let (mut contracts, mut couples) = (Vec::new(), Vec::new());
        for pair in market.pair_ids() {
            let [doctor, hospital] = market[pair].agents;
            let game = &market[pair].game;
            let outcomes: Vec<(String, Outcome)> = match game.listed_outcomes() {
                Some(listed) => {
                    let suffix = |outcome: &Outcome| game.deal(&outcome.play).name().map(|name| format!(":{name}"));
                    listed.into_iter().map(|outcome| (suffix(&outcome).unwrap_or_default(), outcome)).collect()
                }
                None => {
                    let plays = on_a_grid(market, pair, MOST_ON_A_GRID.checked_sub(contracts.len())?)?;
                    let numbers = market.precision.numbers();
                    plays.into_iter().map(|play| (format!(":{}", numbers.show(play.payoffs.second())), play)).collect()
                }
            };
            for (suffix, outcome) in outcomes {
                let name = format!("{}@{}{suffix}", market.agents.name(doctor), market.agents.name(hospital)).into();
                contracts.push(Contract { name, doctor, hospital, rank: None });
                couples.push(Couple { pair, outcome });
            }
        }
        let mut mapped = Self::new(market.agents.clone(), market.precision, contracts, Vec::new(), Vec::new());
        // As in deferred acceptance, a hospital wants ε more than an empty seat gives it.
        let ranking = |agent: AgentId, side: Side| {
            let least = market.agents[agent].irp + if side == Side::Second { market.precision.epsilon } else { 0.0 };
            let payoff = |id: &ContractId| couples[*id].outcome.payoffs[side];
            let mut list = mapped.contracts_of(agent).to_vec();
            list.retain(|id| market.precision.tolerance.reaches(payoff(id), least));
            let partners = |id: &ContractId| (couples[*id].pair, -couples[*id].outcome.payoffs[side.other()]);
            list.sort_by(|a, b| {
                payoff(b)
                    .total_cmp(&payoff(a))
                    .then(partners(a).partial_cmp(&partners(b)).unwrap_or(std::cmp::Ordering::Equal))
            });
            list
        };
        let lists = market.agents.doctors().map(|doctor| ranking(doctor, Side::First)).collect();
        let rule = |hospital| ChoiceRule::Ranks {
            quota: market.agents[hospital].quota,
            order: ranking(hospital, Side::Second),
        };
        let rules = market.agents.hospitals().map(rule).collect();
        mapped = Self::new(mapped.agents, mapped.precision, mapped.contracts, lists, rules);
        Some(Self { couples, ..mapped })
    }

    pub fn rule(&self, hospital: AgentId) -> &ChoiceRule {
        &self.rules[hospital.index() - self.lists.len()]
    }

    /// Every contract that names this agent, sorted.
    pub fn contracts_of(&self, agent: AgentId) -> &[ContractId] {
        &self.by_agent[agent]
    }

    /// Its place with a hospital that ranks single contracts, if that finds it acceptable.
    pub fn place_with_hospital(&self, contract: ContractId) -> Option<usize> {
        self.places[contract]
    }

    /// Whether the contract's doctor would rather have it than `other`, which may be none.
    pub fn prefers(&self, contract: ContractId, other: Option<ContractId>) -> bool {
        let rank = |id: Option<ContractId>| id.and_then(|id| self[id].rank).unwrap_or(usize::MAX);
        rank(Some(contract)) < rank(other)
    }

    /// What the hospital picks from a sorted offer, sorted.
    pub fn choose(&self, hospital: AgentId, offer: &[ContractId]) -> Vec<ContractId> {
        match self.rule(hospital) {
            ChoiceRule::Sets(sets) => sets
                .iter()
                .find(|set| set.iter().all(|id| offer.binary_search(id).is_ok()))
                .cloned()
                .unwrap_or_default(),
            ChoiceRule::Ranks { quota, .. } => {
                let mut picks: Vec<ContractId> =
                    offer.iter().copied().filter(|&id| self.places[id].is_some()).collect();
                picks.sort_unstable_by_key(|&id| self.places[id]);
                let mut doctors = FxHashSet::default();
                picks.retain(|&id| doctors.len() < *quota && doctors.insert(self[id].doctor));
                picks.sort_unstable();
                picks
            }
            ChoiceRule::Table(table) => table
                .binary_search_by(|(from, _)| from[..].cmp(offer))
                .map(|index| table[index].1.clone())
                .unwrap_or_default(),
        }
    }
}

impl std::ops::Index<ContractId> for ContractMarket {
    type Output = Contract;
    fn index(&self, id: ContractId) -> &Contract {
        &self.contracts[id]
    }
}

/// The sorted union of two sets of contracts.
pub fn union(a: &[ContractId], b: &[ContractId]) -> Vec<ContractId> {
    let mut both = [a, b].concat();
    both.sort();
    both.dedup();
    both
}
