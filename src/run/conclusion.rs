//! What the checker makes of a run that has ended.

use super::status::Status;
use crate::algorithms::{Stage, nearest_miss};
use crate::check::proof::{self, Flaw, Verified};
use crate::check::{Audit, Stability};
use crate::machine::{Ending, Standing};
use crate::market::{AgentId, Market};
use crate::view::kinds;

pub struct Conclusion {
    pub status: Status,
    /// The checker's word on a proof that nothing is stable.
    pub proof: Option<Result<Verified, Flaw>>,
    /// Whom to leave out of the odd cycles, and the smallest ε at which that is stable.
    pub near_miss: Option<(Vec<AgentId>, f64)>,
}

impl Status {
    /// That of an allocation which the checker has judged.
    pub(crate) fn of(stability: Stability) -> Self {
        match stability {
            Stability::Stable => Self::Stable,
            Stability::Unstable => Self::Unstable,
            Stability::Undecided(_) => Self::Undecided,
        }
    }
}

impl Conclusion {
    pub(super) fn of(market: &Market, stage: &Stage, standing: Standing<'_>, ending: Ending) -> Self {
        let status = match ending {
            Ending::Finished => Status::of(standing.stability()),
            Ending::NoneStable(_) => Status::NoStableAllocation,
            Ending::Undecided => Status::Undecided,
            Ending::Cycle => Status::Cycle,
            Ending::NoEquilibrium => Status::NoEquilibrium,
            Ending::StepLimit => Status::StepLimit,
        };
        let proof = (status == Status::NoStableAllocation)
            .then(|| proof::verify(market, &stage.certificate().ok_or(Flaw::Missing)?));
        let near_miss = match (ending, standing) {
            // Rankings have no ε to raise.
            (Ending::NoneStable(_) | Ending::Undecided, Standing::Couples(couples))
                if kinds::of_couples(couples).has_payoffs() =>
            {
                nearest_miss(couples)
                    .map(|(left_out, rest)| (left_out, Audit::new(couples.market, &rest).least_epsilon()))
            }
            _ => None,
        };
        Self { status, proof, near_miss }
    }
}
