//! Seeded markets and small conveniences, shared by the unit tests.

use std::sync::Arc;

use crate::algorithms::AnyEvent;
use crate::change::Settings;
use crate::check::Audit;
use crate::machine::{ContractStanding, CoupleStanding, Standing, TeamStanding};
use crate::market::{AgentId, Allocation, Market, PairMarket, RankedMarket};
use crate::number::Dice;
use crate::run::Run;
use crate::scenario::document::{Document, HouseholdEntry, Number, Rank, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::scenario::{Scenario, Source};
use crate::workbench::Prepared;

/// Every class of game that a pair can play.
pub const CLASSES: [Games; 12] = [
    Games::Rankings,
    Games::Ties,
    Games::Fixed,
    Games::Menu,
    Games::Transfer,
    Games::Bounded,
    Games::ZeroSum,
    Games::StrictlyCompetitive,
    Games::Potential,
    Games::General,
    Games::Repeated,
    Games::Mixed,
];

/// How many of a test's `full` number of cases to run: a quarter, times `MATCHSTEP_FUZZ`. CI sets that to 4.
pub fn cases(full: u64) -> u64 {
    let factor = std::env::var("MATCHSTEP_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    full * factor / 4
}

/// A recipe for at most `most` people, with everything else drawn from the seed.
pub fn recipe(kind: ScenarioKind, games: Games, most: usize, seed: u64) -> Recipe {
    let mut dice = Dice::new(!seed);
    Recipe {
        kind,
        games,
        people: 2 + dice.index(most - 1),
        hospitals: Some(1 + dice.index(most.div_ceil(2))),
        quota: 1 + dice.index(2) as u32,
        density: [1.0, 1.0, 0.6][dice.index(3)],
        correlation: [0.0, 0.5][dice.index(2)],
        actions: 1 + dice.index(3) as u16,
        range: [4, 10, 30][dice.index(3)],
        teams: None,
        no_commitment: false,
        couples: 0.0,
        seed,
    }
}

pub fn plain(number: &Number) -> f64 {
    number.as_plain().expect("it is no formula")
}

/// A small market, with uneven quotas and irps and a varying ε.
pub fn document(kind: ScenarioKind, games: Games, most: usize, seed: u64) -> Document {
    let mut document = recipe(kind, games, most, seed).generate().unwrap();
    if kind.has_couples() && !matches!(games, Games::Rankings | Games::Ties) {
        let mut dice = Dice::new(seed ^ 0x5eed);
        document.epsilon = Some(Number::Plain([0.1, 0.25, 0.5][dice.index(3)]));
        for agent in document.agents.iter_mut().chain(&mut document.doctors).chain(&mut document.hospitals) {
            agent.irp = Some(Number::Plain(agent.irp.as_ref().map_or(0.0, plain) + dice.between(-1, 2) as f64));
        }
        for hospital in &mut document.hospitals {
            hospital.quota = Some(Number::Plain([0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0][dice.index(7)]));
        }
    }
    document
}

/// Loads a document through its text, so that every test also tests the writer and the reader.
pub fn load(document: &Document) -> Scenario {
    parse(&document.to_string())
}

pub fn parse(text: &str) -> Scenario {
    let loaded = Scenario::from_source(Source::new("test", text.to_owned()), &[]);
    loaded.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn builtin(name: &str) -> Scenario {
    Scenario::load(name.as_ref(), &[]).unwrap()
}

pub fn pairs(scenario: &Scenario) -> &Arc<PairMarket> {
    scenario.market.as_pairs().expect("it has pairs")
}

pub fn ranked(scenario: &Scenario) -> Arc<RankedMarket> {
    Arc::new(RankedMarket::of(&scenario.market).expect("it has nothing but lists"))
}

pub fn start(market: &Market) -> Run {
    Run::new(market, Settings { max_steps: 1_000_000, ..Settings::default() }).unwrap()
}

/// The run that the scenario itself chooses.
pub fn origin(scenario: &Scenario) -> Run {
    let mut limited = scenario.clone();
    limited.settings.max_steps = 1_000_000;
    Prepared::new(limited).unwrap().origin
}

/// The ended run, with its events. Any proof that it gives must satisfy the checker.
pub fn finish(mut run: Run) -> (Run, Vec<AnyEvent>) {
    let events = std::iter::from_fn(|| run.step()).collect();
    if let Some(Err(flaw)) = run.conclusion().and_then(|conclusion| conclusion.proof.as_ref()) {
        panic!("{flaw:?} in {:?}", run.market());
    }
    (run, events)
}

pub fn solve(scenario: &Scenario) -> Run {
    finish(origin(scenario)).0
}

pub fn payoff(run: &Run, name: &str) -> f64 {
    run.standing().payoffs()[run.market().agents().find(name).unwrap()]
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-7, "{actual} is not {expected}");
}

pub fn couples(run: &Run) -> CoupleStanding<'_> {
    let Standing::Couples(couples) = run.standing() else { panic!("it has no couples") };
    couples
}

pub fn contracts(run: &Run) -> ContractStanding<'_> {
    match run.standing() {
        Standing::Contracts(contracts) => contracts,
        _ => couples(run).contracts.unwrap(),
    }
}

pub fn teams(run: &Run) -> TeamStanding<'_> {
    let Standing::Teams(teams) = run.standing() else { panic!("it has no teams") };
    teams
}

/// Each doctor's hospital.
pub type Matching = Vec<Option<AgentId>>;

/// Small lists, some incomplete and some not returned, with quotas from 0 to 2.
pub fn lists(games: Games, most: usize, seed: u64) -> Document {
    let mut dice = Dice::new(seed);
    let recipe = Recipe {
        hospitals: Some(2 + dice.index(most - 1)),
        correlation: 0.0,
        ..recipe(ScenarioKind::TwoSided, games, most, seed)
    };
    let mut document = recipe.generate().unwrap();
    for hospital in document.hospitals.iter_mut().filter(|_| seed % 3 == 1) {
        hospital.quota = Some(Number::Plain([0.0, 1.0, 1.0, 1.0, 2.0, 2.0][dice.index(6)]));
    }
    for list in document
        .doctors
        .iter_mut()
        .chain(&mut document.hospitals)
        .flat_map(|agent| &mut agent.prefers)
        .filter(|_| seed % 4 == 3)
    {
        list.retain(|_| dice.index(6) > 0);
    }
    document
}

pub fn solve_by(algorithm: &str, document: &Document) -> Run {
    solve(&load(&Document { algorithm: Some(algorithm.into()), ..document.clone() }))
}

pub fn matching(run: &Run) -> Matching {
    run.market().agents().doctors().map(|doctor| couples(run).allocation.second_of(doctor)).collect()
}

/// Every way to seat the doctors with hospitals that list them back.
pub fn matchings(market: &PairMarket) -> Vec<Matching> {
    market.agents.doctors().fold(vec![Vec::new()], |partials, doctor| {
        let places = || market.pairs_of(doctor).iter().map(|&pair| Some(market[pair].hospital())).chain([None]);
        let extended = |partial: &Matching| {
            let has_room = |place: &Option<AgentId>| {
                place.is_none_or(|hospital| {
                    partial.iter().filter(|&other| other == place).count() < market.agents[hospital].quota
                })
            };
            places().filter(has_room).map(|place| [&partial[..], &[place]].concat()).collect::<Vec<_>>()
        };
        partials.iter().flat_map(extended).collect()
    })
}

/// Which choice each doctor gets. Being single is worse than any.
pub fn choices(market: &PairMarket, matching: &Matching) -> Vec<u32> {
    let rank = |(doctor, place): (AgentId, &Option<AgentId>)| market.rankings.as_ref()?.rank(doctor, (*place)?);
    market.agents.doctors().zip(matching).map(|entry| rank(entry).unwrap_or(u32::MAX)).collect()
}

pub fn is_efficient(market: &PairMarket, matching: &Matching) -> bool {
    let own = choices(market, matching);
    !matchings(market)
        .iter()
        .map(|other| choices(market, other))
        .any(|other| other != own && other.iter().zip(&own).all(|(a, b)| a <= b))
}

pub fn allocation(market: &PairMarket, matching: &Matching) -> Allocation {
    let mut allocation = Allocation::empty(&market.agents);
    market.agents.doctors().for_each(|doctor| allocation.join(market, doctor, matching[doctor]));
    allocation
}

pub fn stable_matchings(market: &PairMarket) -> Vec<Matching> {
    matchings(market)
        .into_iter()
        .filter(|matching| Audit::new(market, &allocation(market, matching)).is_stable())
        .collect()
}

/// Lists with one or two couples, whose lists repeat hospitals and leave members out.
pub fn with_couples(seed: u64) -> Document {
    let mut document = lists(if seed % 5 == 4 { Games::Ties } else { Games::Rankings }, 5, seed);
    let mut dice = Dice::new(seed ^ 0xc0);
    for members in document.doctors.as_chunks_mut::<2>().0.iter_mut().take(1 + dice.index(2)) {
        let [first, second] = members.each_mut().map(|member| {
            let list = member.prefers.take().unwrap();
            Vec::from_iter(
                list.iter().flat_map(Rank::names).cloned().map(Some).chain((dice.index(3) == 0).then_some(None)),
            )
        });
        let mut prefers: Vec<_> =
            first.iter().flat_map(|a| second.iter().map(move |b| (a.clone(), b.clone()))).collect();
        prefers.retain(|option| *option != (None, None));
        let count = prefers.len().min(1 + dice.index(6));
        let prefers = dice.deal(&mut prefers, count).to_vec();
        document.couples.push(HouseholdEntry { doctors: (members[0].name.clone(), members[1].name.clone()), prefers });
    }
    document
}

/// What the hospitals of [`with_outputs`] make.
#[derive(Clone, Copy, PartialEq)]
pub enum Outputs {
    /// Substitutes: falling returns to size, or the best doctor at each of two posts.
    Substitutes,
    /// Any tables, and any returns to size.
    Any,
}

/// The names of the doctors in a set, as RON has them.
pub fn names_in(set: usize) -> String {
    format!("{:?}", Vec::from_iter((0..16).filter(|at| set >> at & 1 == 1).map(|at| format!("d{}", at + 1))))
}

/// A small two-sided market in which the first hospital has an output, and the others may.
pub fn with_outputs(outputs: Outputs, games: Games, seed: u64) -> Document {
    let (mut document, mut dice) = (document(ScenarioKind::TwoSided, games, 5, seed), Dice::new(seed ^ 0x07));
    let people = document.doctors.len();
    let members = |set: usize| (0..people).filter(move |at| set >> at & 1 == 1);
    for (place, hospital) in document.hospitals.iter_mut().enumerate() {
        let skills = [(); 2].map(|()| Vec::from_iter((0..people).map(|_| dice.between(0, 9))));
        let two_posts = |set| {
            let both = members(set).flat_map(|a| members(set).filter(move |&b| b != a).map(move |b| (a, b)));
            let alone = members(set).map(|one| skills[0][one].max(skills[1][one]));
            both.map(|(a, b)| skills[0][a] + skills[1][b]).chain(alone).max().unwrap()
        };
        let table = |lines: Vec<(usize, i64)>| {
            format!(
                "{{{}}}",
                Vec::from_iter(lines.iter().map(|line| format!("{}: {}", names_in(line.0), line.1))).join(", ")
            )
        };
        let text = match (outputs, dice.index(if place == 0 { 3 } else { 4 })) {
            (_, 3) => continue,
            (Outputs::Substitutes, 0) => format!("\"{} * sqrt(size)\"", dice.between(1, 20)),
            (Outputs::Substitutes, _) => table((1..1 << people).map(|set| (set, two_posts(set))).collect()),
            (Outputs::Any, 0) => format!("\"{} * size^{}\"", dice.between(1, 9), [0.5, 1.5, 2.0][dice.index(3)]),
            (Outputs::Any, _) => {
                let lines = (1..1_usize << people).map(|set| (set, dice.between(-2, 12 * i64::from(set.count_ones()))));
                table(Vec::from_iter(lines).into_iter().filter(|line| (line.1 + line.0 as i64) % 4 != 0).collect())
            }
        };
        (hospital.output, hospital.irp) = (Some(ron::from_str(&text).unwrap()), None);
        hospital.quota = hospital.quota.take().filter(|_| dice.index(3) == 0);
    }
    document
}

/// Every subset of a list.
pub fn subsets<T: Copy>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..1_usize << items.len())
        .map(|set| (0..items.len()).filter(|at| set >> at & 1 == 1).map(|at| items[at]).collect())
}

pub fn jobs(run: &Run) -> crate::machine::JobStanding<'_> {
    let Standing::Jobs(jobs) = run.standing() else { panic!("it has no outputs") };
    jobs
}
