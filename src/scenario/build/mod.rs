//! Checks a document and turns it into a market.

mod actions;
mod bonds;
mod cast;
mod contracts;
mod crew;
mod every_team;
mod faults;
mod games;
mod keys;
mod names;
mod outputs;
mod pairs;
mod rankings;
mod start;
mod teams;

use std::sync::Arc;

pub use cast::Cast;
pub use faults::{Faults, Place};
use names::Names;
pub use names::{Drawn, Urn};

use super::document::{Document, FORMAT, ScenarioKind};
use super::limits::SMALLEST_EPSILON;
use crate::market::{Agents, Market, Precision, Rankings};
use crate::number::Tolerance;

const DEFAULT_EPSILON: f64 = 0.1;

impl Urn {
    pub fn of(document: &Document) -> Self {
        Self { seed: document.seed.unwrap_or(1), is_used: false.into(), drawn: None }
    }
}

/// The market means something only if no error was added to `faults`. Any `lists` stand for the document's.
pub fn build(document: &Document, lists: Option<&Arc<Rankings>>, urn: &Urn, faults: &mut Faults) -> Option<Market> {
    if let Some(format) = document.format.filter(|format| !(1..=FORMAT).contains(format)) {
        let cause = format!("this version of matchstep reads format {FORMAT}, not format {format}");
        faults.error(Place::top("format"), cause);
        return None;
    }
    let cast = Cast::of(document, urn, faults)?;
    let names = Names::of(&cast.givens.parameters);
    let epsilon = document.epsilon.as_ref().and_then(|epsilon| names.unchecked(Place::top("epsilon"), epsilon, faults));
    let epsilon = epsilon.unwrap_or(DEFAULT_EPSILON);
    Some(match document.kind {
        ScenarioKind::TwoSided | ScenarioKind::Roommates => {
            let (market, start) = pairs::build(document, lists, cast, epsilon, urn, faults)?;
            Market::Pairs(Arc::new(market), start.map(Arc::new))
        }
        ScenarioKind::Contracts => {
            Market::Contracts(Arc::new(contracts::build(document, cast.agents, epsilon, faults)))
        }
        ScenarioKind::Coalitions => teams::build(document, cast, epsilon, urn, faults)?,
    })
}

/// How many agents each entry stands for. Empty if none has a count, or a count is at fault.
pub fn counts(document: &Document) -> Vec<usize> {
    let (urn, faults) = (&Urn::of(document), &mut Faults::default());
    let parameters = cast::parameters(document, urn, faults);
    parameters.and_then(|parameters| cast::counts(document, &parameters, urn, faults)).unwrap_or_default()
}

/// The document's ε, checked against payoffs as large as `scale`.
fn precision(epsilon: f64, agents: &Agents, scale: f64, faults: &mut Faults) -> Precision {
    let place = Place::top("epsilon");
    let scale = agents.ids().map(|id| agents[id].irp.abs()).fold(scale, f64::max);
    let smallest = Tolerance::smallest_epsilon(scale).max(SMALLEST_EPSILON);
    if epsilon <= 0.0 {
        faults.error(place, format!("epsilon must be above 0, and this is {epsilon}"));
    } else if epsilon < smallest {
        let cause = format!(
            "epsilon {epsilon:e} is too small: it would be lost in the rounding of payoffs as large as {scale:e}"
        );
        faults.error_with(place, cause, || Some(format!("use an epsilon of {:.0e} or more", smallest * 1.5)));
    } else if faults.number(place, epsilon) > 0.0 {
        return Precision::new(epsilon, scale);
    }
    Precision::new(smallest.max(DEFAULT_EPSILON), scale)
}
