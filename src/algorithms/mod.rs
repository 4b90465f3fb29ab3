//! The algorithms, each in a file or a folder of its own, and the one list of them.

mod auction;
mod blocking_dynamics;
mod blocking_pairs;
mod boston;
mod contracts;
mod deferred_acceptance;
mod dispatch;
mod entry;
mod gale_shapley;
mod irving;
mod kelso_crawford;
mod market_procedure;
mod near_miss;
mod objections;
pub mod ranked;
mod renegotiation;
mod rotations;
mod roth_peranson;
mod search;
mod serial_dictatorship;
mod student_project;
mod top_trading_cycles;

pub use entry::{Algorithm, InList};

use crate::change::Change;
use crate::machine::CoupleStanding;
use crate::market::{Agents, Allocation, Bond, Market, Proposers};
use crate::view::words::{GLOSSARY, GlossaryPart};

// A market's usual algorithm is the first here that can run it.
dispatch::machines! {
    deferred_acceptance::Deferred,
    gale_shapley::GaleShapley,
    auction::Auction,
    rotations::Rotations,
    blocking_pairs::BlockingPairs,
    top_trading_cycles::TopTradingCycles,
    boston::Boston,
    serial_dictatorship::SerialDictatorship,
    roth_peranson::RothPeranson,
    student_project::StudentProject,
    renegotiation::Renegotiation,
    irving::Irving,
    market_procedure::Aspirations,
    contracts::ContractOffers,
    blocking_dynamics::Dynamics,
    search::RoommateSearch,
    search::ContractSearch,
    search::HouseholdSearch,
    search::CoreSearch,
    near_miss::NearMiss,
    kelso_crawford::KelsoCrawford,
    objections::Objections,
}

/// The first stage of a run, with its algorithm unless it begins from the scenario's own allocation.
/// `None` if the algorithm asked for cannot run this market.
pub fn first_stage(market: &Market, settings: &Settings) -> Option<(Option<&'static Algorithm>, Stage)> {
    match (market, settings.algorithm.as_deref()) {
        (Market::Pairs(market, Some(start)), None) if market.bond() == Some(Bond::Outputs) => {
            Some((None, KelsoCrawford::given(market, start).on(market)))
        }
        (Market::Pairs(market, Some(start)), None) => {
            Some((None, renegotiation::from_start(market, start, settings.budget)))
        }
        (_, asked) => Algorithm::all()
            .filter(|algorithm| asked.is_none_or(|name| algorithm.answers_to(name)))
            .find_map(|algorithm| Some((Some(algorithm), algorithm.begin(market, settings)?))),
    }
}

/// The doctors must propose again, if this change chooses an algorithm in which the hospitals cannot.
pub fn side_called_for(change: &Change, settings: &Settings, agents: &Agents) -> Option<Change> {
    let Change::Algorithm(name) = change else { return None };
    (settings.proposers == Proposers::Hospitals && !Algorithm::named(name)?.allows_hospitals())
        .then(|| Change::let_propose(Proposers::Doctors, agents))
}

/// The shared terms, and then each machine's.
pub fn glossary() -> Vec<&'static GlossaryPart> {
    let mut parts = Vec::from_iter(GLOSSARY.iter().chain(MACHINES.iter().map(|machine| &machine.terms)));
    parts.dedup();
    parts
}

/// Whom to leave out of odd cycles, and the allocation of the rest, so as to come nearest to stability.
pub fn nearest_miss(couples: CoupleStanding<'_>) -> Option<(Vec<AgentId>, Allocation)> {
    near_miss::nearest(couples).map(|pairing| (pairing.left_out, pairing.allocation))
}
