//! Words for a market of plain rankings, which has ranks where others have payoffs.

use std::cmp::Ordering;

use super::RankWords;
use crate::check::Audit;
use crate::market::{AgentId, Allocation, Couple, Listed, PairId, Role};
use crate::text::{counted, listed, ordinal};

impl RankWords<'_> {
    /// `2nd`: where the agent stands on the owner's list.
    pub fn rank(self, owner: AgentId, agent: AgentId) -> String {
        self.lists.rank(owner, agent).map_or("unlisted".into(), ordinal)
    }

    /// The same for a partner. One who applies with another has the rank of their joint choice.
    pub fn got(self, allocation: &Allocation, owner: AgentId, partner: AgentId) -> String {
        Audit::new(self.market, allocation).choice(self.lists, owner, partner).map_or("unlisted".into(), ordinal)
    }

    /// `her 2nd`.
    pub fn own_rank(self, owner: AgentId, agent: AgentId) -> String {
        format!("{} {}", self.market.agents.noun_of(owner).possessive(), self.rank(owner, agent))
    }

    /// `Adam (her 2nd)`.
    pub fn ranked(self, owner: AgentId, agent: AgentId) -> String {
        format!("{} ({})", self.name(agent), self.own_rank(owner, agent))
    }

    /// `judge` is whoever wrote the owner's list.
    pub fn regard(self, judge: &str, owner: AgentId, other: AgentId) -> String {
        format!("{} is {judge}'s {} choice.", self.name(other), self.rank(owner, other))
    }

    /// Whether one speaks of its seats, and not of its being single.
    pub fn has_seats(self, agent: AgentId) -> bool {
        self.market.agents[agent].quota != 1 || self.market.agents.noun_of(agent).is_institution()
    }

    pub fn has_nowhere(self, doctor: AgentId) -> String {
        let own = self.market.agents.noun_of(doctor).possessive();
        format!("{} stays single: each name on {own} list is full, or does not list {0}.", self.name(doctor))
    }

    /// `city (2 seats)`, or just the name of one with a single seat.
    pub fn with_seats(self, agent: AgentId) -> String {
        self.bond.with_seats(self, agent).unwrap_or_else(|| match self.market.agents[agent].quota {
            1 => self.label(agent).to_owned(),
            quota => format!("{} ({})", self.label(agent), counted(quota, "seat")),
        })
    }

    /// A whole list on one line: `Xena, Yara = Zoe`.
    pub fn list(self, owner: AgentId) -> String {
        self.bond.list(self, owner).unwrap_or_else(|| self.entries(self.lists.of(owner)))
    }

    pub fn entries(self, list: &[Listed]) -> String {
        let ties = list.chunk_by(|a, b| a.rank == b.rank);
        let tie = |tie: &[Listed]| tie.iter().map(|listed| self.label(listed.agent)).collect::<Vec<_>>().join(" = ");
        ties.map(tie).collect::<Vec<_>>().join(", ")
    }

    /// The partner that the agent would give up for a better one. `None` while it has room.
    pub fn least_liked(self, allocation: &Allocation, agent: AgentId) -> Option<AgentId> {
        let market = self.market;
        let couples: Vec<&Couple> = allocation.of_agent(market, agent).collect();
        let worst =
            couples.iter().rev().min_by(|a, b| a.payoff_of(market, agent).total_cmp(&b.payoff_of(market, agent)));
        worst
            .filter(|_| couples.len() >= market.agents[agent].quota)
            .map(|couple| market[couple.pair].partner_of(agent))
    }

    /// `Bob prefers Wendy to Yara, and Wendy prefers Bob to Adam`.
    pub fn block(self, allocation: &Allocation, pair: PairId) -> String {
        let [first, second] = self.market[pair].agents.map(|agent| {
            let alone = if self.has_seats(agent) { "an empty seat" } else { "being single" };
            let now = self.least_liked(allocation, agent).map_or(alone, |partner| self.name(partner));
            format!("{} prefers {} to {now}", self.name(agent), self.partner(pair, agent))
        });
        let [doctor, hospital] = self.market[pair].agents;
        format!(
            "{first}, and {}",
            self.bond.welcome(self, &Audit::new(self.market, allocation), hospital, doctor).unwrap_or(second)
        )
    }

    /// The same block, as one doctor's complaint about another.
    pub fn envy(self, allocation: &Allocation, pair: PairId) -> String {
        let [doctor, hospital] = self.market[pair].agents;
        let envied = self
            .least_liked(allocation, hospital)
            .map(|other| format!("{} has justified envy of {}: ", self.name(doctor), self.name(other)));
        envied.unwrap_or_default() + &self.block(allocation, pair)
    }

    pub fn trade(self, allocation: &Allocation, moves: &[PairId]) -> String {
        let step = |&pair: &PairId| {
            let [doctor, hospital] = self.market[pair].agents;
            let from = allocation.second_of(doctor).map_or("being single".into(), |now| self.ranked(doctor, now));
            format!("{} from {from} to {}", self.name(doctor), self.ranked(doctor, hospital))
        };
        format!("a trade would help, and harm no {}: {}", self.noun(Role::Doctor), listed(moves.iter().map(step)))
    }

    /// Why `owner` would not take `other` by its own list and seats, unless it would.
    pub fn reluctance(self, audit: &Audit<'_>, owner: AgentId, other: AgentId) -> Option<String> {
        let (name, quota) = (self.name(owner), self.market.agents[owner].quota);
        let Some(rank) = self.lists.rank(owner, other) else {
            return Some(format!("{name} does not list {}", self.name(other)));
        };
        if quota == 0 {
            return Some(format!("{name} has no seats"));
        }
        let held = self.least_liked(audit.allocation, owner)?;
        let (full, even) = if quota > 1 { ("is full, and ", "even ") } else { ("", "") };
        match self.lists.rank(owner, held)?.cmp(&rank) {
            Ordering::Less => Some(format!(
                "{name} {full}prefers {even}{} to {}",
                self.ranked(owner, held),
                self.ranked(owner, other)
            )),
            Ordering::Equal => Some(format!(
                "{name} has {}, who ties with {} as {} choice",
                self.name(held),
                self.name(other),
                self.own_rank(owner, other)
            )),
            Ordering::Greater => None,
        }
    }

    /// Why two who are apart stay apart, or that they block.
    pub fn apart(self, audit: &Audit<'_>, agent: AgentId, other: AgentId) -> String {
        let [doctor, hospital] = [agent.min(other), agent.max(other)];
        if let Some(reason) = self.bond.apart(self, audit, doctor, hospital) {
            return reason;
        }
        let reasons =
            [(other, agent), (agent, other)].map(|(owner, other)| self.bond.reluctance(self, audit, owner, other));
        match (self.market.pair_between(agent, other).filter(|&pair| audit.blocks(pair)), reasons) {
            (Some(pair), _) => format!("Nothing keeps them apart: {}. They block.", self.block(audit.allocation, pair)),
            (None, reasons) => format!("{}.", reasons.into_iter().flatten().collect::<Vec<_>>().join(", and ")),
        }
    }

    /// Those that the agent would rather have than what it has, best first.
    pub fn wished_for(self, allocation: &Allocation, agent: AgentId) -> impl Iterator<Item = AgentId> {
        let limit = self.least_liked(allocation, agent).and_then(|held| self.lists.rank(agent, held));
        let better =
            self.lists.of(agent).iter().take_while(move |listed| limit.is_none_or(|limit| listed.rank < limit));
        better
            .map(|listed| listed.agent)
            .filter(move |&other| self.market.agents[agent].quota > 0 && !allocation.has_together(agent, other))
    }
}
