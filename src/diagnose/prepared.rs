//! A scenario that is ready to run.

use super::Lesson;
use crate::algorithms::Algorithm;
use crate::machine::Settings;
use crate::market::{Proposers, Role};
use crate::run::Run;
use crate::scenario::{LoadError, RunChoices, Scenario};
use crate::text;

#[derive(Clone, Debug)]
pub struct Prepared {
    pub scenario: Scenario,
    /// The run before its first step.
    pub origin: Run,
    pub lesson: Lesson,
}

impl Prepared {
    /// The scenario chooses the algorithm, the proposers and the seed, and `limits` gives the other
    /// settings. Fails if the choices do not fit, or a note's condition cannot be read.
    pub fn new(scenario: Scenario, limits: Settings) -> Result<Self, LoadError> {
        let RunChoices { algorithm, proposers, seed } = &scenario.choices;
        let known = |name: &String| {
            Algorithm::named(name).map(|algorithm| algorithm.name).ok_or_else(|| {
                let names = || Algorithm::all().map(|algorithm| algorithm.name);
                let hint = text::suggestion(name, names())
                    .unwrap_or_else(|| format!("the algorithms are {}", names().collect::<Vec<_>>().join(", ")));
                scenario.fault_in_choice("algorithm", format!("there is no algorithm \"{name}\""), Some(hint))
            })
        };
        let algorithm = algorithm.as_ref().map(known).transpose()?;
        let settings = Settings { algorithm, proposers: proposers.unwrap_or_default(), seed: *seed, ..limits };
        let origin = Run::new(&scenario.market, settings).ok_or_else(|| misfit(&scenario, algorithm))?;
        if origin.settings().proposers == Proposers::Hospitals
            && origin.algorithm().is_some_and(|chosen| !chosen.lets_hospitals_propose)
        {
            return Err(wrong_side(&scenario, &origin));
        }
        Ok(Self { lesson: Lesson::of(&scenario, &origin)?, scenario, origin })
    }
}

fn fitting(scenario: &Scenario) -> impl Iterator<Item = &'static Algorithm> {
    Algorithm::all().filter(|algorithm| algorithm.fits(&scenario.market))
}

fn misfit(scenario: &Scenario, asked: Option<&str>) -> LoadError {
    let (asked, others) =
        (asked.unwrap_or_default(), fitting(scenario).map(|algorithm| algorithm.name).collect::<Vec<_>>().join(", "));
    let hint = Algorithm::named(asked).map(|algorithm| match algorithm.would_ignore(&scenario.market) {
        Some(bond) => format!("it would ignore the {}", bond.field()),
        None => format!("it runs {}", algorithm.markets),
    });
    scenario.fault_in_choice(
        "algorithm",
        format!("the algorithm \"{asked}\" cannot run this market; those that can: {others}"),
        hint,
    )
}

fn wrong_side(scenario: &Scenario, origin: &Run) -> LoadError {
    let (name, doctors) =
        (origin.algorithm().map_or("", |algorithm| algorithm.name), scenario.market.agents().noun(Role::Doctor));
    let other = fitting(scenario).find(|algorithm| algorithm.lets_hospitals_propose);
    let other = other.map(|other| format!(", or --algorithm {}, in which either side can", other.name));
    let hint = Some(format!("give --proposers doctors{}", other.unwrap_or_default()));
    scenario.fault_in_choice("proposers", format!("in {name} only the {} can propose", doctors.many), hint)
}
