//! The panes that every run shares. Each kind of market has them in its own form.

mod allocation;
pub mod chart;
mod checker;
mod contracts;
pub mod game;
pub mod inspect;
pub mod lists;
pub mod market;
pub mod matching;
pub mod odd_cycles;
pub mod partners;
pub mod plane;
mod programs;
pub mod rankings;
pub mod story;
pub mod teams;

pub use checker::{checker, proof};

use super::pane::Pane;
use super::words::TeamWords;
use crate::machine::{EventRole, Standing, Subject};
use crate::market::AgentId;

/// What the step did, as far as the shared panes need to know.
#[derive(Default)]
pub struct Spotlight {
    pub subject: Subject,
    pub role: EventRole,
}

pub fn allocation<'a>(standing: Standing<'a>, spotlight: &Spotlight) -> Pane<'a> {
    match standing {
        Standing::Couples(couples) => allocation::allocation(couples.market, couples.allocation, spotlight),
        Standing::Contracts(contracts) => contracts::in_force(contracts),
        Standing::Teams(teams) => teams::formed(TeamWords::new(teams.market), teams.partition, spotlight),
    }
}

pub fn blocking<'a>(standing: Standing<'a>, spotlight: &Spotlight) -> Pane<'a> {
    match standing {
        Standing::Couples(couples) => checker::blocking(couples, spotlight),
        Standing::Contracts(contracts) => contracts::blocking(&contracts.audit()),
        Standing::Teams(teams) => teams::blocking(teams.audit(), spotlight),
    }
}

pub fn agent(standing: Standing<'_>, agent: AgentId) -> Pane<'_> {
    match standing {
        Standing::Couples(couples) => inspect::agent(couples.audit(), agent),
        Standing::Contracts(contracts) => contracts::agent(&contracts.audit(), agent),
        Standing::Teams(teams) => teams::agent(TeamWords::new(teams.market), teams.partition, agent),
    }
}
