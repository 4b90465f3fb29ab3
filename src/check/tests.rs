//! The checker against brute force.

use super::Audit;
use super::core::CoreAudit;
use crate::game::{Form, Game, Outcome, Payoffs, Play};
use crate::machine::CoupleStanding;
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};
use crate::number::Dice;
use crate::scenario::document::{Number, ScenarioKind};
use crate::scenario::generate::Games;
use crate::testing::{self, assert_close};

/// Every outcome of a menu, and a transfer's at every sixteenth of a unit. With whole-number
/// payoffs and ε = 1/4 that grid misses no block.
fn outcomes(game: &Game, grid: f64) -> Vec<Outcome> {
    let plays: Vec<Play> = match game.form() {
        Form::Options(options) => (0..options.len()).map(Play::pick).collect(),
        Form::Prices(game) => (0..=((game.highest - game.lowest) / grid) as u32)
            .map(|n| Play::price(game.lowest + f64::from(n) * grid))
            .collect(),
        _ => vec![Play::fixed()],
    };
    plays.into_iter().map(|play| Outcome { payoffs: game.payoffs(&play).unwrap(), play }).collect()
}

fn random_allocation(market: &PairMarket, dice: &mut Dice) -> Allocation {
    let mut allocation = Allocation::empty(&market.agents);
    let mut pairs: Vec<PairId> = market.pair_ids().collect();
    for &mut pair in dice.deal(&mut pairs, 6) {
        let has_room = |&agent: &AgentId| allocation.of_agent(market, agent).count() < market.agents[agent].quota;
        if market[pair].agents.iter().all(has_room) {
            let options = outcomes(&market[pair].game, 0.25);
            allocation.set(market, Couple { pair, outcome: options[dice.index(options.len())].clone() });
        }
    }
    allocation
}

fn for_random_allocations(kinds: &[ScenarioKind], classes: &[Games], mut test: impl FnMut(&Audit<'_>)) {
    for seed in 0..900 {
        let mut document =
            testing::document(kinds[seed % kinds.len()], classes[seed / 2 % classes.len()], 4, seed as u64);
        document.epsilon = Some(Number::Plain(0.25));
        let scenario = testing::load(&document);
        let market = testing::pairs(&scenario);
        test(&Audit::new(market, &random_allocation(market, &mut Dice::new(seed as u64))));
    }
}

#[test]
fn blocking_and_improvable_pairs_agree_with_brute_force() {
    let mut seen = [0; 3];
    for_random_allocations(
        &[ScenarioKind::TwoSided, ScenarioKind::Roommates],
        &[Games::Fixed, Games::Menu, Games::Bounded],
        |audit| {
            let (market, allocation) = (audit.market, audit.allocation);
            // What each seat of an agent now yields, any of which a newcomer may take.
            let seats = |agent: AgentId| {
                let mut seats: Vec<f64> =
                    allocation.of_agent(market, agent).map(|c| c.payoff_of(market, agent)).collect();
                if seats.len() < market.agents[agent].quota {
                    seats = vec![market.agents[agent].irp];
                }
                seats
            };
            let mut is_blocked = false;
            for pair in market.pair_ids() {
                let options = outcomes(&market[pair].game, 1.0 / 16.0);
                let beats = |now: Payoffs| {
                    options
                        .iter()
                        .any(|o| o.payoffs.first() > now.first() + 0.25 && o.payoffs.second() > now.second() + 0.25)
                };
                let [first, second] = market[pair].agents.map(seats);
                let couple = allocation.of_pair(market, pair);
                let blocks = couple.is_none() && first.iter().any(|&a| second.iter().any(|&b| beats(Payoffs([a, b]))));
                let is_improvable = couple.is_some_and(|couple| beats(couple.outcome.payoffs));
                assert_eq!(audit.blocks(pair), blocks);
                assert_eq!(audit.blocking().any(|sifted| sifted == pair), blocks);
                is_blocked |= blocks;
                assert_eq!(audit.improvable().any(|block| block.pair == pair), is_improvable);
                assert_eq!(
                    audit.block(pair).is_some_and(|block| block.gains.0.iter().all(|&gain| gain > 0.25)),
                    blocks
                );
                seen[0] += usize::from(blocks);
                seen[1] += usize::from(is_improvable);
            }
            let is_short = |agent| {
                allocation.of_agent(market, agent).any(|c| c.payoff_of(market, agent) < market.agents[agent].irp - 0.25)
            };
            assert_eq!(audit.shortfalls().next().is_some(), market.agents.ids().any(is_short));
            assert_eq!(audit.is_stable(), !is_blocked && !market.agents.ids().any(is_short));
            seen[2] += audit.shortfalls().count();
        },
    );
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

/// The most a hospital gains with any team and any options that give each doctor more than `slack`.
fn best_gain_by_enumeration(audit: &Audit<'_>, slack: f64) -> f64 {
    let market = audit.market;
    let best_at = |hospital: AgentId| {
        let mut teams = vec![(0, 0.0)];
        for &pair in market.pairs_of(hospital) {
            let has = audit.allocation.payoff(market, market[pair].first());
            let options = outcomes(&market[pair].game, 1.0).into_iter().filter(|o| o.payoffs.first() > has + slack);
            let joined: Vec<_> = options
                .flat_map(|o| teams.iter().map(move |&(size, total)| (size + 1, total + o.payoffs.second())))
                .collect();
            teams.extend(joined);
        }
        let agent = &market.agents[hospital];
        let totals = teams
            .into_iter()
            .filter_map(|(size, total)| Some(total + agent.quota.checked_sub(size)? as f64 * agent.irp));
        totals.fold(f64::MIN, f64::max) - audit.allocation.payoff(market, hospital)
    };
    market.agents.hospitals().map(best_at).fold(f64::MIN, f64::max)
}

#[test]
fn the_best_coalition_and_the_core_agree_with_brute_force() {
    for_random_allocations(&[ScenarioKind::TwoSided], &[Games::Fixed, Games::Menu], |audit| {
        let gain = best_gain_by_enumeration(audit, 0.25);
        assert_eq!(
            CoreAudit::new(audit).best_coalition().map(|coalition| coalition.gain),
            (gain > 0.25).then_some(gain)
        );
        let is_in_core = |epsilon: f64| {
            best_gain_by_enumeration(audit, epsilon) <= epsilon
                && audit.shares().all(|s| s.payoff >= audit.market.agents[s.agent].irp - epsilon)
        };
        assert_close(
            CoreAudit::new(audit).core_epsilon(),
            (0..).map(f64::from).find(|&epsilon| is_in_core(epsilon)).unwrap(),
        );
    });
}

#[test]
fn several_small_gains_add_up_to_a_blocking_coalition() {
    let scenario = testing::parse(
        r#"TwoSided(epsilon: 1, doctors: [(name: "a"), (name: "b"), (name: "c")], hospitals: [(name: "h", quota: 3)],
            games: {("a", "h"): Fixed(9, 1), ("b", "h"): Fixed(9, 1), ("c", "h"): Fixed(9, 1)}, start: {})"#,
    );
    let run = testing::start(&scenario.market);
    let audit = testing::couples(&run).audit();
    assert!(audit.is_stable());
    assert_eq!(
        CoreAudit::new(&audit).best_coalition().map(|coalition| (coalition.team.len(), coalition.gain)),
        Some((3, 3.0))
    );
    assert_close(CoreAudit::new(&audit).core_epsilon(), 3.0);
}

#[test]
fn a_spoiled_result_is_caught() {
    let mut spoiled = 0;
    for (seed, class) in (0..240).zip(testing::CLASSES.iter().cycle()) {
        let mut document = testing::document(ScenarioKind::TwoSided, *class, 6, seed);
        document.renegotiation = Some(crate::market::RenegotiationMode::Off);
        let run = testing::solve(&testing::load(&document));
        let CoupleStanding { market, allocation, .. } = testing::couples(&run);
        for Couple { pair, outcome } in allocation.couples() {
            // A couple that is worth more than ε to both must block once it is broken up.
            let irps = market[*pair].agents.map(|agent| market.agents[agent].irp);
            if (0..2).all(|side| outcome.payoffs.0[side] > irps[side] + market.precision.epsilon + 1e-6) {
                let mut broken = allocation.clone();
                broken.replace(market[*pair].first(), None);
                assert!(Audit::new(market, &broken).block(*pair).is_some());
                spoiled += 1;
            }
        }
    }
    assert!(spoiled > 200);
}

#[test]
fn an_objection_carries_the_profitable_deviation() {
    let run = testing::origin(&testing::builtin("prisoners-dilemma"));
    let objection = testing::couples(&run).audit().objections().next().unwrap();
    assert_eq!(run.market().agents().name(objection.agent), "ana");
    assert_eq!(objection.deviation.unwrap().payoffs, Payoffs([3.0, -1.0]));
}

#[test]
fn a_vast_quota_does_not_drown_a_small_gain() {
    let scenario = testing::parse(
        r#"TwoSided(doctors: [(name: "d")], hospitals: [(name: "h", quota: 4000000000, irp: 1000000.1)],
            games: {("d", "h"): Fixed(1, 1000003.3)}, start: {})"#,
    );
    assert_close(
        CoreAudit::new(&testing::couples(&testing::start(&scenario.market)).audit()).best_coalition().unwrap().gain,
        3.2,
    );
}

#[test]
fn the_sieve_lists_the_pairs_that_the_definition_does() {
    let mut dice = Dice::new(7);
    for (seed, &class) in (0..240).zip(testing::CLASSES.iter().cycle()) {
        let kind = [ScenarioKind::TwoSided, ScenarioKind::Roommates][seed as usize / 12 % 2];
        let mut run = testing::origin(&testing::load(&testing::document(kind, class, 16, seed)));
        while (0..=dice.index(20)).all(|_| run.step().is_some()) && run.steps() < 400 {
            let audit = testing::couples(&run).audit();
            assert!(audit.blocking().eq(audit.market.pair_ids().filter(|&pair| audit.blocks(pair))), "seed {seed}");
        }
    }
}

#[test]
fn a_gain_too_small_for_an_f32_still_decides() {
    for (payoff, blocks) in [(1_000.100_01, true), (1_000.099_99, false)] {
        let scenario = testing::parse(&format!(
            r#"Roommates(agents: [(name: "a", irp: 1000), (name: "b")], games: {{("a", "b"): Fixed({payoff}, 1)}})"#
        ));
        let market = testing::pairs(&scenario);
        let nobody = Allocation::empty(&market.agents);
        let audit = Audit::new(market, &nobody);
        assert_eq!((audit.is_stable(), audit.blocking().count()), (!blocks, usize::from(blocks)));
    }
}

#[test]
fn a_trade_is_found_just_when_some_matching_is_better_for_the_doctors() {
    let mut dice = Dice::new(5);
    for seed in 0..400 {
        let scenario = testing::load(&testing::lists([Games::Rankings, Games::Ties][seed as usize % 2], 4, seed));
        let (market, matchings) = (testing::pairs(&scenario), testing::matchings(testing::pairs(&scenario)));
        for matching in
            [dice.index(matchings.len()), dice.index(matchings.len().min(4)), 0].map(|place| &matchings[place])
        {
            let trade = Audit::new(market, &testing::allocation(market, matching)).trade();
            assert_eq!(trade.is_none(), testing::is_efficient(market, matching), "seed {seed}");
            let of_two = Audit::new(market, &testing::allocation(market, matching)).trade_among(2);
            assert!(of_two.iter().flatten().all(|&pair| trade.is_some() && market[pair].doctor().index() < 2));
            let mut traded = matching.clone();
            trade.iter().flatten().for_each(|&pair| traded[market[pair].doctor()] = Some(market[pair].hospital()));
            let [old, new] = [matching, &traded].map(|matching| testing::choices(market, matching));
            assert!(
                matchings.contains(&traded)
                    && new.iter().zip(&old).all(|(new, old)| new <= old)
                    && (new != old) == trade.is_some()
            );
        }
    }
}
