//! A scenario that is ready to run.

use crate::algorithms::{Algorithm, side_called_for};
use crate::change::Change;
use crate::diagnose::Lesson;
use crate::market::{Proposers, Role};
use crate::run::Run;
use crate::scenario::{LoadError, Scenario};
use crate::text;

#[derive(Clone, Debug)]
pub struct Prepared {
    pub scenario: Scenario,
    /// The run before its first step.
    pub origin: Run,
    pub lesson: Lesson,
}

impl Prepared {
    /// Fails if the scenario's algorithm or proposers do not fit, or a note's condition cannot be read.
    pub fn new(scenario: Scenario) -> Result<Self, LoadError> {
        let asked = scenario.settings.algorithm.as_ref().map(|name| known(&scenario, name)).transpose()?;
        let origin = Run::new(&scenario.market, scenario.settings.clone()).ok_or_else(|| misfit(&scenario, asked))?;
        if origin.settings().proposers == Proposers::Hospitals
            && origin.algorithm().is_some_and(|chosen| !chosen.allows_hospitals())
        {
            return Err(wrong_side(&scenario, &origin));
        }
        Ok(Self { lesson: Lesson::of(&scenario, &origin)?, scenario, origin })
    }

    /// With one change, and any other that it calls for.
    pub fn what_if(&self, change: &Change) -> Result<Self, LoadError> {
        Self::new(self.scenario.with(&self.called_for(change).map_err(LoadError::of)?)?)
    }

    /// Not every algorithm lets the hospitals propose, so a choice of either may have to move the other.
    fn called_for(&self, change: &Change) -> Result<Vec<Change>, String> {
        let agents = self.scenario.market.agents();
        let has_choice = |algorithm: &&Algorithm| algorithm.lets_hospitals_propose;
        let other = match change {
            Change::Proposers(word)
                if Proposers::named(word, agents)? == Proposers::Hospitals
                    && !self.origin.algorithm().is_some_and(|current| has_choice(&current)) =>
            {
                let algorithm = Algorithm::fitting(&self.scenario.market).find(has_choice);
                let algorithm = algorithm.ok_or("no algorithm for this market has a choice of who proposes")?;
                Some(Change::Algorithm(algorithm.name.into()))
            }
            _ => side_called_for(change, &self.scenario.settings, agents),
        };
        Ok(other.into_iter().chain([change.clone()]).collect())
    }

    /// A warning, if a flag has the doctors propose where they never do.
    pub fn idle_side(&self) -> Option<String> {
        let is_asked = self.scenario.changes.iter().any(|change| matches!(change, Change::Proposers(_)));
        let is_idle =
            |algorithm: &&Algorithm| algorithm.offers_by.is_some_and(|side| side != self.origin.settings().proposers);
        let algorithm = self.origin.algorithm().filter(|algorithm| is_asked && is_idle(algorithm))?;
        Some(format!("{} has no choice of who proposes, so --proposers changes nothing", algorithm.name))
    }

    /// A warning, if it has a seed and no use for one.
    pub fn idle_seed(&self) -> Option<String> {
        let algorithm =
            self.origin.algorithm().filter(|algorithm| !algorithm.draws_lottery && !self.scenario.market.is_drawn())?;
        self.scenario.settings.seed.map(|_| format!("{} draws no lottery, so the seed changes nothing", algorithm.name))
    }
}

fn known(scenario: &Scenario, name: &str) -> Result<&'static Algorithm, LoadError> {
    Algorithm::named(name).ok_or_else(|| {
        let names = || Algorithm::all().map(|algorithm| algorithm.name);
        let hint = text::suggestion(name, names())
            .unwrap_or_else(|| format!("the algorithms are {}", names().collect::<Vec<_>>().join(", ")));
        scenario.fault_in_choice("algorithm", format!("there is no algorithm \"{name}\""), Some(hint))
    })
}

fn misfit(scenario: &Scenario, asked: Option<&Algorithm>) -> LoadError {
    let others = Algorithm::fitting(&scenario.market).map(|algorithm| algorithm.name).collect::<Vec<_>>().join(", ");
    let hint = asked.map(|algorithm| match algorithm.would_ignore(&scenario.market) {
        Some(bond) => format!("it would ignore the {}", bond.field()),
        None => format!("it runs {}", algorithm.markets),
    });
    let asked = asked.map_or("", |algorithm| algorithm.name);
    scenario.fault_in_choice(
        "algorithm",
        format!("the algorithm \"{asked}\" cannot run this market; those that can: {others}"),
        hint,
    )
}

fn wrong_side(scenario: &Scenario, origin: &Run) -> LoadError {
    let (name, doctors) =
        (origin.algorithm().map_or("", |algorithm| algorithm.name), scenario.market.agents().noun(Role::Doctor));
    let other = Algorithm::fitting(&scenario.market).find(|algorithm| algorithm.lets_hospitals_propose);
    let other = other.map(|other| format!(", or --algorithm {}, in which either side can", other.name));
    let hint = Some(format!("give --proposers doctors{}", other.unwrap_or_default()));
    scenario.fault_in_choice("proposers", format!("in {name} only the {} can propose", doctors.many), hint)
}
