//! The process and its checker against enumeration, and against deferred acceptance where output adds up.

use super::choice::{Applicant, best_sets};
use super::war::round_bound;
use crate::algorithms::Stage;
use crate::check::{Audit, Complements, SetAudit, Stability, complements};
use crate::game::Demand;
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket, Proposers};
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, GameEntry, Number, ScenarioKind};
use crate::scenario::generate::Games;
use crate::testing::{self, Outputs, subsets};

/// The run as this machine leaves it, whatever would follow.
fn offers_only(document: &Document) -> Run {
    let mut run =
        testing::origin(&testing::load(&Document { algorithm: Some("kelso-crawford".into()), ..document.clone() }));
    while run.stage().ending().is_none() {
        run.step().unwrap();
    }
    run
}

/// Definition 3, on every set. `options` gives the payoffs that a pair may choose among, if its doctor has so much.
fn is_in_the_core(
    market: &PairMarket,
    allocation: &Allocation,
    options: impl Fn(PairId, f64) -> Vec<[f64; 2]>,
) -> bool {
    let has = |agent: AgentId| {
        let couples = Vec::from_iter(allocation.of_agent(market, agent));
        let shares: f64 = couples.iter().map(|couple| couple.payoff_of(market, agent)).sum();
        match market.agents.is_hospital(agent) {
            true => shares + market.made(agent, &Vec::from_iter(couples.iter().map(|couple| couple.pair))),
            false => {
                if couples.is_empty() {
                    market.agents[agent].irp
                } else {
                    shares
                }
            }
        }
    };
    let gains = |new: f64, agent| new > has(agent) + market.precision.epsilon + 1e-7;
    let blocks = |hospital: AgentId, set: &[PairId]| {
        let totals = set.iter().fold(vec![market.made(hospital, set)], |totals, &pair| {
            let doctor = market[pair].doctor();
            let gainful = options(pair, has(doctor)).into_iter().filter(|option| gains(option[0], doctor));
            gainful.flat_map(|option| totals.iter().map(move |total| total + option[1])).collect()
        });
        totals.into_iter().any(|total| gains(total, hospital))
    };
    market.agents.doctors().all(|doctor| !gains(market.agents[doctor].irp, doctor))
        && market
            .agents
            .hospitals()
            .all(|hospital| subsets(market.pairs_of(hospital)).all(|set| !blocks(hospital, &set)))
}

/// A play that only just gives the doctor more than ε extra.
fn just_enough(market: &PairMarket) -> impl Fn(PairId, f64) -> Vec<[f64; 2]> {
    move |pair, has| {
        let demand = Demand::AtLeast(has + market.precision.epsilon + 1e-6);
        Vec::from_iter(market.best(pair, market[pair].hospital(), demand).map(|outcome| outcome.payoffs.0))
    }
}

#[test]
fn the_best_sets_are_those_of_an_enumeration() {
    for seed in 0..testing::cases(800) {
        let (scenario, mut dice) =
            (testing::load(&testing::with_outputs(Outputs::Any, Games::Transfer, seed)), Dice::new(seed));
        let market = testing::pairs(&scenario);
        let shares = Vec::from_iter(market.pair_ids().map(|_| dice.between(-9, 3) as f64));
        for hospital in market.agents.hospitals() {
            let pairs = market.pairs_of(hospital);
            let kept = pairs.first().filter(|_| market.agents[hospital].quota > 0 && dice.index(2) == 0);
            let applicant = |pair: PairId| match shares[pair] {
                share if kept == Some(&pair) => Applicant::Kept(share),
                -9.0 => Applicant::OutOfReach,
                share => Applicant::Open(share),
            };
            let is_allowed = |set: &Vec<PairId>| {
                kept.is_none_or(|kept| set.contains(kept))
                    && set.iter().all(|&pair| !matches!(applicant(pair), Applicant::OutOfReach))
            };
            let earns = |set: &[PairId]| market.made(hospital, set) + set.iter().map(|&pair| shares[pair]).sum::<f64>();
            let most = subsets(pairs).filter(is_allowed).map(|set| earns(&set)).fold(f64::MIN, f64::max);
            let fewest =
                subsets(pairs).filter(|set| is_allowed(set) && earns(set) > most - 1e-9).map(|set| set.len()).min();
            let best = best_sets(market, hospital, applicant, 3);
            testing::assert_close(best[0].earns(), most);
            assert_eq!(Some(best[0].members.len()), fewest);
            assert!(best.is_sorted_by(|a, b| a.earns() > b.earns() - 1e-9));
            assert!(best.iter().all(|set| is_allowed(&set.pairs().collect()) && set.made.is_finite()));
        }
    }
}

#[test]
fn with_substitutes_it_ends_in_the_core_in_every_kind_of_game_and_within_its_bound() {
    for (seed, &games) in (0..testing::cases(1200)).zip(testing::CLASSES.iter().cycle()) {
        let document = testing::with_outputs(Outputs::Substitutes, games, seed);
        let run = offers_only(&document);
        let jobs = testing::jobs(&run);
        assert!(is_in_the_core(jobs.market, jobs.allocation, just_enough(jobs.market)), "{document}");
        assert_eq!(run.status(), Some(Status::Stable), "{document}");
        assert!(run.rounds() as f64 <= round_bound(jobs.market), "{document}");
    }
}

#[test]
fn so_it_does_with_a_tax_on_salaries() {
    let taxed = r#"Formula(second: {"wage": (0, 30)}, a: "wage - 0.4 * max(0, wage - 3)", b: "-wage")"#;
    for seed in 0..testing::cases(40) {
        let mut document = testing::with_outputs(Outputs::Substitutes, Games::Transfer, seed);
        (document.games.0, document.every_pair) =
            (Vec::new(), Some(ron::from_str(&format!("#![enable(implicit_some)] {taxed}")).unwrap()));
        let run = offers_only(&document);
        let (jobs, epsilon) = (testing::jobs(&run), run.market().precision().epsilon);
        // The wage that leaves her a little over ε more, by hand.
        let options = |_, has: f64| {
            let net = (has + 1.02 * epsilon).max(0.0);
            vec![[net, -(net + (net - 3.0).max(0.0) * 0.4 / 0.6)]]
        };
        assert!(
            run.status() == Some(Status::Stable) && is_in_the_core(jobs.market, jobs.allocation, options),
            "{document}"
        );
    }
}

#[test]
fn with_any_tables_objections_follow_just_when_it_has_missed_the_core() {
    let mut missed = 0;
    for seed in 0..testing::cases(800) {
        let document = testing::with_outputs(Outputs::Any, Games::Transfer, seed);
        let mut run = offers_only(&document);
        let (jobs, is_followed) = (testing::jobs(&run), run.is_between_phases());
        assert_eq!(is_in_the_core(jobs.market, jobs.allocation, just_enough(jobs.market)), !is_followed, "{document}");
        assert!(run.rounds() as f64 <= round_bound(jobs.market), "{document}");
        if is_followed {
            let market = jobs.market;
            assert!(market.agents.hospitals().any(|hospital| complements(market, hospital).is_some()), "{document}");
            run = testing::finish(run).0;
            assert!(matches!(run.stage(), Stage::Objections(..)));
            assert!(matches!(run.status(), Some(Status::Stable | Status::NoStableAllocation)), "{document}");
        }
        missed += u64::from(is_followed);
    }
    assert!(missed > testing::cases(40), "{missed}");
}

#[test]
fn the_checker_agrees_with_an_enumeration_of_sets_and_menus_and_its_blocks_are_real() {
    let mut counts = [0; 2];
    for seed in 0..testing::cases(1600) {
        let document = testing::with_outputs(Outputs::Any, [Games::Menu, Games::Fixed][seed as usize % 2], seed);
        let (run, mut dice) = (offers_only(&document), Dice::new(seed));
        let (market, mut allocation) = (testing::jobs(&run).market, testing::jobs(&run).allocation.clone());
        let outcomes = |pair: PairId| market[pair].game.listed_outcomes().unwrap();
        // Most ends are stable, so some couples are given another play, and some parted.
        for Couple { pair, .. } in Vec::from_iter(allocation.couples().filter(|_| seed % 3 == 0).cloned()) {
            allocation
                .set(market, Couple { pair, outcome: outcomes(pair).swap_remove(dice.index(outcomes(pair).len())) });
        }
        if seed % 5 < 2 {
            allocation.replace(AgentId::new(0), None);
        }
        let is_stable =
            is_in_the_core(market, &allocation, |pair, _| outcomes(pair).iter().map(|own| own.payoffs.0).collect());
        let audit = SetAudit::new(market, &allocation, 1);
        assert_eq!(audit.stability(), Stability::of(is_stable), "{document}");
        for block in audit.blocking() {
            let gains = |new: f64, agent: AgentId| new > audit.payoffs[agent] + market.precision.epsilon;
            assert!(gains(block.earns(market), block.hospital));
            assert!(block.couples.iter().all(|own| gains(own.outcome.payoffs.first(), market[own.pair].doctor())
                && outcomes(own.pair).contains(&own.outcome)));
        }
        counts[usize::from(is_stable)] += 1;
    }
    assert!(counts.iter().all(|&count| count > testing::cases(160)), "{counts:?}");
}

#[test]
fn a_play_that_the_frontier_has_missed_still_blocks() {
    // Only a wage from 3 to 5 suits both.
    let scenario = testing::parse(
        r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north", output: "5 * size")],
            every_pair: Formula(second: {"wage": (0, 10)}, a: "wage - 3", b: "-wage"))"#,
    );
    let visible = crate::game::Region { low: [6.0, 0.0, 0.0, 0.0], high: [10.0, 0.0, 0.0, 0.0] };
    scenario.market.pairs()[0].game.formulas().unwrap().blind_to_all_but(visible);
    let run = testing::solve(&scenario);
    assert_eq!((run.standing().unmatched().len(), run.status()), (2, Some(Status::Unstable)));
}

/// The same market, with what each hospital gets from its games moved into an output that adds up.
fn with_additive_outputs(plain: &Document) -> Document {
    let mut document = plain.clone();
    for hospital in &mut document.hospitals {
        let (irp, mut adds) =
            (hospital.irp.take().as_ref().map_or(0.0, testing::plain), vec![0.0; plain.doctors.len()]);
        for ((doctor, _), game) in document.games.0.iter_mut().filter(|entry| entry.0.1 == hospital.name) {
            let (GameEntry::Fixed(_, share) | GameEntry::Transfer { base: (_, share), .. }) = game else { panic!() };
            let place = plain.doctors.iter().position(|own| own.name == *doctor).unwrap();
            adds[place] = testing::plain(&std::mem::replace(share, Number::Plain(0.0))) - irp;
        }
        let line = |set: usize| {
            format!(
                "{}: {}",
                testing::names_in(set),
                (0..adds.len()).filter(|at| set >> at & 1 == 1).map(|at| adds[at]).sum::<f64>()
            )
        };
        hospital.output =
            Some(ron::from_str(&format!("{{{}}}", Vec::from_iter((1..1 << adds.len()).map(line)).join(", "))).unwrap());
    }
    document
}

#[test]
fn with_additive_output_and_fixed_games_it_is_deferred_acceptance_with_the_hospitals_proposing() {
    for seed in 0..testing::cases(800) {
        let mut plain = testing::document(ScenarioKind::TwoSided, Games::Fixed, 6, seed);
        // With no ties, and every gap above ε, there is just one best matching for the hospitals.
        plain.epsilon = Some(Number::Plain(0.001));
        for (place, (_, game)) in plain.games.0.iter_mut().enumerate() {
            let GameEntry::Fixed(a, b) = game else { panic!() };
            [a, b]
                .into_iter()
                .for_each(|payoff| *payoff = Number::Plain(testing::plain(payoff) + (place + 1) as f64 / 64.0));
        }
        let deferred =
            testing::solve(&testing::load(&Document { proposers: Some(Proposers::Hospitals), ..plain.clone() }));
        for run in [offers_only(&with_additive_outputs(&plain)), offers_only(&plain)] {
            let matching = Vec::from_iter(
                run.market().agents().doctors().map(|doctor| testing::jobs(&run).allocation.second_of(doctor)),
            );
            assert_eq!(matching, testing::matching(&deferred), "{plain}");
        }
    }
}

#[test]
fn with_additive_output_and_transfers_it_pays_as_deferred_acceptance_does_and_no_pair_blocks() {
    for seed in 0..testing::cases(200) {
        let mut plain = testing::document(ScenarioKind::TwoSided, Games::Transfer, 5, seed);
        (plain.epsilon, plain.renegotiation) =
            (Some(Number::Plain(1.0 / 32.0)), Some(crate::market::RenegotiationMode::Off));
        let deferred =
            testing::solve(&testing::load(&Document { proposers: Some(Proposers::Hospitals), ..plain.clone() }));
        let (run, market) = (offers_only(&with_additive_outputs(&plain)), testing::couples(&deferred).market);
        let mut allocation = Allocation::empty(&market.agents);
        for doctor in market.agents.doctors() {
            // Each process ends within ε for each doctor of the lowest stable pay (Demange, Gale and Sotomayor).
            let (pay, slack) = (run.standing().payoff(doctor), 2.0 * market.agents.people() as f64 / 32.0);
            assert!((pay - deferred.standing().payoff(doctor)).abs() <= slack, "{plain}");
            let Some(&Couple { pair, .. }) = testing::jobs(&run).allocation.led_by(doctor) else { continue };
            allocation.set(
                market,
                Couple { pair, outcome: market.best(pair, market[pair].hospital(), Demand::AtLeast(pay)).unwrap() },
            );
        }
        assert!(Audit::new(market, &allocation).is_stable(), "{plain}");
    }
}

/// The exchange property, on every two sets. It is what substitutes come to (Fujishige and Yang, 2003).
fn can_always_exchange(market: &PairMarket, hospital: AgentId) -> bool {
    let (pairs, made) = (market.pairs_of(hospital), |set: &[PairId]| market.made(hospital, set));
    let swapped = |set: &[PairId], out: Option<PairId>, new: Option<PairId>| {
        made(&Vec::from_iter(set.iter().copied().filter(|&pair| Some(pair) != out).chain(new)))
    };
    subsets(pairs).all(|a| {
        subsets(pairs).all(|b| {
            a.iter().filter(|moved| !b.contains(moved)).all(|&moved| {
                let mut returns = b.iter().filter(|back| !a.contains(back)).copied().map(Some).chain([None]);
                returns.any(|back| {
                    swapped(&a, Some(moved), back) + swapped(&b, back, Some(moved)) >= made(&a) + made(&b) - 1e-9
                })
            })
        })
    })
}

#[test]
fn substitutes_are_told_as_the_exchange_property_tells_them_and_each_witness_holds() {
    let mut counts = [0; 3];
    for seed in 0..testing::cases(2400) {
        let mut document =
            testing::with_outputs([Outputs::Any, Outputs::Substitutes][seed as usize % 2], Games::Transfer, seed);
        // A ceiling on a sum leaves no two wanted only together, and yet can fail.
        if seed % 4 == 1 {
            let skill = (crate::market::Name::from("skill"), ron::from_str("\"integer(1, 4)\"").unwrap());
            document.doctors.iter_mut().for_each(|doctor| doctor.traits.get_or_insert_default().0.push(skill.clone()));
            (document.seed, document.hospitals[0].output) =
                (Some(seed), Some(ron::from_str("\"min(5, sum(skill))\"").unwrap()));
        }
        let scenario = testing::load(&document);
        let market = testing::pairs(&scenario);
        for hospital in market.agents.hospitals() {
            let witness = complements(market, hospital);
            assert_eq!(witness.is_none(), can_always_exchange(market, hospital), "{document}");
            counts[witness.as_ref().map_or(0, |witness| 1 + usize::from(witness.instead.is_some()))] += 1;
            let Some(Complements { hired, dearer, dropped, instead }) = witness else { continue };
            // Every set within rounding of the best, at each of the two salaries.
            let demands = dearer.1.map(|salary| {
                let on_offer = Vec::from_iter([dropped, (dearer.0, salary)].into_iter().chain(instead));
                let earns = |set: &[(AgentId, f64)]| {
                    let doctors = hired.iter().copied().chain(set.iter().map(|own| own.0));
                    let pairs = Vec::from_iter(doctors.map(|doctor| market.pair_between(doctor, hospital).unwrap()));
                    market.made(hospital, &pairs) - set.iter().map(|own| own.1).sum::<f64>()
                };
                let most = subsets(&on_offer).map(|set| earns(&set)).fold(f64::MIN, f64::max);
                let best = subsets(&on_offer).filter(|set| earns(set) > most - 1e-9);
                Vec::from_iter(best.map(|set| Vec::from_iter(set.iter().map(|own| own.0))))
            });
            assert!(dearer.1[0] < dearer.1[1]);
            assert_eq!(
                demands,
                [[vec![dropped.0, dearer.0]], [Vec::from_iter(instead.map(|rival| rival.0))]],
                "{document}"
            );
        }
    }
    assert!(counts.iter().all(|&count| count > testing::cases(80)), "{counts:?}");
}
