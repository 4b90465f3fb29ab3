//! Remedies for a finding. Each is run to its end before it is offered.

use super::scan::{Pulse, Scan};
use crate::machine::{DEFAULT_BUDGET, DEFAULT_MAX_STEPS, Ending, Settings};
use crate::market::{Proposers, RenegotiationMode};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::scenario::document::{Document, Number};
use crate::text::counted;

/// A remedy that needs more steps, or more work, than this is given up.
const MOST_STEPS: u64 = 2_000_000;
const MOST_WORK: u64 = 100_000_000;
/// A cure for a slow run must be this many times as quick.
const LEAST_SPEED_UP: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tweak {
    Algorithm(&'static str),
    Proposers(Proposers),
    Renegotiation(RenegotiationMode),
    Epsilon(f64),
    MaxSteps(u64),
    Seed(u64),
}

/// Settings with which the run was seen to end stable.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    pub tweaks: Vec<Tweak>,
    pub steps: u64,
}

impl Tweak {
    /// Its flag, without the dashes, and its value.
    pub fn words(self) -> [String; 2] {
        let (flag, value) = match self {
            Self::Algorithm(name) => ("algorithm", name.into()),
            Self::Proposers(side) => ("proposers", side.word().into()),
            Self::Renegotiation(mode) => ("renegotiation", mode.word().into()),
            Self::Epsilon(epsilon) => ("epsilon", epsilon.to_string()),
            Self::Seed(seed) => ("seed", seed.to_string()),
            Self::MaxSteps(steps) => ("max-steps", steps.to_string()),
        };
        [flag.into(), value]
    }

    /// Changes the settings, unless it is a change to the market.
    pub fn apply(self, settings: &mut Settings) {
        match self {
            Self::Algorithm(name) => settings.algorithm = Some(name),
            Self::Proposers(side) => settings.proposers = side,
            Self::Seed(seed) => settings.seed = Some(seed),
            Self::MaxSteps(steps) => settings.max_steps = steps,
            Self::Renegotiation(_) | Self::Epsilon(_) => {}
        }
    }

    pub fn is_of_market(self) -> bool {
        matches!(self, Self::Renegotiation(_) | Self::Epsilon(_))
    }
}

impl Remedy {
    pub fn sentence(&self) -> String {
        let flags: Vec<String> = self.tweaks.iter().map(|tweak| format!("--{}", tweak.words().join(" "))).collect();
        format!("With {} the run ends stable after {}.", flags.join(" "), counted(self.steps, "step"))
    }

    /// Every flag of the run that was seen, the user's own included.
    pub fn arguments(&self, scenario: &Scenario, settings: &Settings) -> Vec<String> {
        let given = &scenario.overrides;
        let mut flags: Vec<[String; 2]> = self.tweaks.iter().map(|tweak| tweak.words()).collect();
        for (flag, value) in [
            ("algorithm", given.algorithm.clone()),
            ("proposers", given.proposers.clone()),
            ("seed", given.seed.map(|seed| seed.to_string())),
            ("epsilon", given.epsilon.map(|epsilon| epsilon.to_string())),
            ("renegotiation", given.renegotiation.map(|mode| mode.word().into())),
            ("max-steps", (settings.max_steps != DEFAULT_MAX_STEPS).then(|| settings.max_steps.to_string())),
            ("budget", (settings.budget != DEFAULT_BUDGET).then(|| settings.budget.to_string())),
        ] {
            let is_new = flags.iter().all(|words| words[0] != flag);
            flags.extend(value.filter(|_| is_new).map(|value| [flag.into(), value]));
        }
        let flags = flags.into_iter().flat_map(|[flag, value]| [format!("--{flag}"), value]);
        flags.chain(given.as_printed.then(|| "--as-printed".into())).collect()
    }
}

/// What to try for this kind of finding. Those that change the answer least come first.
fn candidates(kind: &str, run: &Run) -> Vec<Vec<Tweak>> {
    let (settings, precision) = (run.settings(), run.market().precision());
    let rounded = |epsilon: f64| Some(vec![Tweak::Epsilon(format!("{epsilon:.2e}").parse().ok()?)]);
    let larger = (1..=10)
        .map(|power| precision.epsilon * 10f64.powi(power))
        .take_while(|&epsilon| epsilon < precision.scale)
        .filter_map(rounded);
    let mut auction = vec![Tweak::Algorithm("auction")];
    auction.extend((settings.proposers == Proposers::Hospitals).then_some(Tweak::Proposers(Proposers::Doctors)));
    let off = vec![Tweak::Renegotiation(RenegotiationMode::Off)];
    let exact = [auction.clone(), off.clone(), [auction, off.clone()].concat()];
    let longer = (run.ending() == Some(Ending::StepLimit) && settings.max_steps < MOST_STEPS)
        .then(|| vec![Tweak::MaxSteps(MOST_STEPS)]);
    // On transfers this starts where renegotiation would end.
    let from_below = vec![Tweak::Algorithm("deferred-acceptance"), Tweak::Proposers(Proposers::Hospitals)];
    match kind {
        "price_war" if run.rounds() == 0 => {
            exact.into_iter().filter(|tweaks| *tweaks != off).chain(larger).chain(longer).collect()
        }
        "price_war" => exact.into_iter().chain(larger).chain(longer).collect(),
        "slow_renegotiation" => {
            [from_below].into_iter().chain(exact.into_iter().skip(1)).chain(larger).chain(longer).collect()
        }
        "step_limit" => longer.into_iter().chain(exact).chain(larger).collect(),
        "cycle" | "lost_stability" if run.rounds() > 0 => {
            vec![vec![Tweak::Renegotiation(RenegotiationMode::InTurn)], off]
        }
        "cycle" if run.market().rankings().is_some() => {
            vec![vec![Tweak::Seed(1)], vec![Tweak::Algorithm("gale-shapley")]]
        }
        "no_equilibrium" => larger.take(2).chain([off]).collect(),
        "odd_cycle" => {
            Vec::from_iter(run.conclusion().and_then(|conclusion| rounded(1.01 * conclusion.near_miss.as_ref()?.1)))
        }
        _ => Vec::new(),
    }
}

/// The first candidate that ends stable. `None` too if it is told to stop.
pub fn find(kind: &str, scenario: &Scenario, run: &Run, pulse: Pulse<'_>) -> Option<Remedy> {
    let has_finished = run.status() == Some(Status::Stable);
    let most_steps = if has_finished { MOST_STEPS.min(run.steps() / LEAST_SPEED_UP) } else { MOST_STEPS };
    let mut document: Option<Document> = None;
    for mut tweaks in candidates(kind, run) {
        let (mut market, mut settings) =
            (Some(scenario.market.clone()), Settings { forks: Vec::new(), ..run.settings().clone() });
        tweaks.iter().for_each(|tweak| tweak.apply(&mut settings));
        if tweaks.iter().any(|tweak| tweak.is_of_market()) {
            let mut changed = document.take().or_else(|| scenario.document().ok())?;
            let (epsilon, renegotiation) = (changed.epsilon, changed.renegotiation);
            for tweak in &tweaks {
                match *tweak {
                    Tweak::Epsilon(epsilon) => changed.epsilon = Some(Number(epsilon)),
                    Tweak::Renegotiation(mode) => changed.renegotiation = Some(mode),
                    Tweak::Algorithm(_) | Tweak::Proposers(_) | Tweak::MaxSteps(_) | Tweak::Seed(_) => {}
                }
            }
            market = changed.market();
            document = Some(Document { epsilon, renegotiation, ..changed });
        }
        let Some(origin) = market.and_then(|market| Run::new(&market, settings)) else { continue };
        let mut scan = Scan::new(&origin, ());
        if !scan.pursue_within(most_steps, MOST_WORK, pulse) {
            return None;
        } else if scan.run.status() == Some(Status::Stable) {
            if let [Tweak::MaxSteps(limit)] = &mut tweaks[..] {
                *limit = scan.run.steps();
            }
            return Some(Remedy { tweaks, steps: scan.run.steps() });
        }
    }
    None
}
