//! Every proposal so far. Copies share all but the latest, which keeps checkpoints small.

use std::ops::Range;
use std::sync::Arc;

use super::event::Proposal;
use crate::market::AgentId;

const CHUNK: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PastProposal {
    pub round: u64,
    pub proposal: Proposal,
    /// Whoever was refused or dropped because of it.
    pub turned_away: Option<AgentId>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProposalHistory {
    full: Vec<Arc<[PastProposal]>>,
    latest: Vec<PastProposal>,
}

impl ProposalHistory {
    pub fn push(&mut self, round: u64, proposal: Proposal) {
        if self.latest.len() == CHUNK {
            self.full.push(self.latest.drain(..).collect());
        }
        self.latest.push(PastProposal { round, proposal, turned_away: None });
    }

    /// Notes who lost by the latest proposal.
    pub fn turn_away(&mut self, loser: AgentId) {
        if let Some(last) = self.latest.last_mut() {
            last.turned_away = Some(loser);
        }
    }

    pub fn len(&self) -> usize {
        self.full.len() * CHUNK + self.latest.len()
    }

    pub fn get(&self, index: usize) -> PastProposal {
        self.full.get(index / CHUNK).map_or(&self.latest[..], |chunk| chunk)[index % CHUNK]
    }

    pub fn of_round(&self, round: u64) -> Range<usize> {
        self.before(round)..self.before(round + 1)
    }

    /// How many proposals came before this round.
    fn before(&self, round: u64) -> usize {
        let chunks = self.full.partition_point(|chunk| chunk[CHUNK - 1].round < round);
        let rest = self.full.get(chunks).map_or(&self.latest[..], |chunk| chunk);
        chunks * CHUNK + rest.partition_point(|past| past.round < round)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.full[..]) + size_of_val(&self.latest[..])
    }
}
