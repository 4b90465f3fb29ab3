//! Games of formulas against sampled plays, closed forms, and matrix games in mixed strategies.

use super::{Actions, FRONTIER_SLACK, FormulaGame, Region};
use crate::game::{Demand, Game, Payoffs, Settlement, Side, Terms};
use crate::number::{Dice, Tolerance};
use crate::scenario::Scenario;
use crate::testing::{self, assert_close};

const EPSILON: f64 = 0.1;
const SLACK: f64 = EPSILON * FRONTIER_SLACK;
const WAGES: &str = r#"first: {"hours": (0, 10)}, second: {"wage": (0, 12)}"#;
const SQUARE: &str = r#"first: {"x": (0, 2)}, second: {"y": (0, 2)}"#;

/// Frontiers that are straight, curved, creased, sagging, broken, flat and spiked.
const ZOO: [(&str, &str, &str); 10] = [
    (WAGES, "0.7 * wage * hours - 0.5 * hours^2", "(9 - wage) * hours"),
    (WAGES, "wage * hours - 0.4 * max(0, wage * hours - 15) - 0.5 * hours^2", "(9 - wage) * hours"),
    (WAGES, "4 * sqrt(wage * hours) - hours^2 / 4", "(9 - wage) * hours"),
    (SQUARE, "4 * ln(1 + x + y) - x^2 / 2", "4 * ln(1 + x + y) - y^2 / 2"),
    (SQUARE, "3 * x / (x + y + 0.1) - x", "3 * y / (x + y + 0.1) - y"),
    (SQUARE, "x^2 - abs(y - 1)", "(2 - x)^2 + y / 3"),
    (SQUARE, "(x - 1) * (y - 0.7)", "-(x - 1) * (y - 0.7)"),
    (SQUARE, "min(x, y) - 2 * exp(-30 * (x - 1)^2)", "-max(x, y)"),
    (SQUARE, "x + 3 * exp(-1e6 * ((x - 0.61)^2 + (y - 1.37)^2))", "2 - x - y^2"),
    (
        r#"first: {"x": (0, 2), "u": (0, 1)}, second: {"y": (0, 2), "v": (-1, 1)}"#,
        "x * y + v - u^2 - x^2",
        "2 * u + x - y - v^2",
    ),
];

fn scenario((actions, a, b): (&str, &str, &str)) -> Scenario {
    testing::parse(&format!(
        r#"Roommates(agents: [(name: "a"), (name: "b")], every_pair: Formula({actions}, a: "{a}", b: "{b}"))"#
    ))
}

fn game(scenario: &Scenario) -> &Game {
    &scenario.market.pairs()[0].game
}

fn random_play(region: &Region, dice: &mut Dice) -> Actions {
    // Often on an edge, where the best plays tend to be.
    std::array::from_fn(|action| {
        region.low[action] + region.width(action) * (1.2 * dice.fraction() - 0.1).clamp(0.0, 1.0)
    })
}

/// One that is finite everywhere, in `x` and `y`.
fn random_formula(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 {
        return ["x", "y", "(x - 1)", "(y - 0.5)", "(x + y)", "1.5"][dice.index(6)].into();
    }
    let [a, b] = [depth - 1, dice.index(depth)].map(|depth| random_formula(dice, depth));
    match dice.index(14) {
        0 | 1 => format!("({a} + {b})"),
        2 | 3 => format!("({a} - {b})"),
        4 | 5 => format!("{a} * {b}"),
        6 => format!("{a} / (1 + ({b})^2)"),
        7 => format!("max({a}, {b})"),
        8 => format!("min({a}, {b})"),
        9 => format!("sqrt(abs({a}))"),
        10 => format!("ln(0.2 + ({a})^2)"),
        11 => format!("exp(-({a})^2)"),
        12 => format!("({a})^{} / 4", 3 + dice.index(2)),
        _ => format!("(1 + x)^min(2, {b})"),
    }
}

fn random_scenario(seed: u64) -> Scenario {
    let mut dice = Dice::new(seed);
    scenario((SQUARE, &random_formula(&mut dice, 3), &random_formula(&mut dice, 3)))
}

fn scenarios(random: u64) -> impl Iterator<Item = Scenario> {
    ZOO.into_iter().map(scenario).chain((0..testing::cases(random)).map(random_scenario))
}

fn written(game: &FormulaGame) -> String {
    format!("{}, {}", game.written(Side::First), game.written(Side::Second))
}

#[test]
fn no_box_is_dropped_that_holds_a_better_play() {
    let mut dice = Dice::new(1);
    for scenario in scenarios(600) {
        let formulas = game(&scenario).formulas().unwrap();
        for size in [1.0, 0.3, 0.1, 0.01, 1e-5, 0.0] {
            let (from, to) = (random_play(&formulas.region(), &mut dice), random_play(&formulas.region(), &mut dice));
            let to = super::region::between(&from, &to, size);
            let region = Region {
                low: std::array::from_fn(|a| from[a].min(to[a])),
                high: std::array::from_fn(|a| from[a].max(to[a])),
            };
            let bounds = formulas.bounds(&region);
            for _ in 0..12 {
                let payoffs = formulas.payoffs_at(&random_play(&region, &mut dice));
                assert!(bounds.lead_over(payoffs.raised(-1e-13)) > 0.0, "{} in {region:?}", written(formulas));
                assert!(game(&scenario).ceiling().meets(payoffs, Tolerance::NONE), "{}", written(formulas));
            }
        }
    }
}

#[test]
fn no_play_beats_the_frontier_by_its_slack() {
    let mut dice = Dice::new(2);
    for scenario in scenarios(120) {
        let (game, formulas) = (game(&scenario), game(&scenario).formulas().unwrap());
        // Plays near the frontier are the ones that could beat it, so each climbs for a while.
        for _ in 0..4 {
            let (mut play, mut reach) = (random_play(&formulas.region(), &mut dice), 1.0);
            for _ in 0..200 {
                let next = super::region::between(&play, &random_play(&formulas.region(), &mut dice), reach);
                let is_better = formulas.payoffs_at(&next).meets(formulas.payoffs_at(&play), Tolerance::NONE);
                (play, reach) = (if is_better { next } else { play }, reach * 0.975);
            }
            let least = formulas.payoffs_at(&play).raised(-SLACK);
            for side in Side::BOTH {
                let best = game.best(side, Demand::AtLeast(least[side.other()]), Tolerance::NONE).unwrap();
                assert!(
                    best.payoffs.meets(least, Tolerance::rounding(game.scale())),
                    "{} at {play:?}",
                    written(formulas)
                );
                assert!(game.can_give(&best, Tolerance::NONE));
            }
        }
    }
}

#[test]
fn asking_more_never_gives_more_and_no_answer_depends_on_the_order() {
    for (forward, backward) in scenarios(24).zip(scenarios(24)) {
        let (forward, backward) = (game(&forward), game(&backward));
        let [high, low] = [Side::Second, Side::First]
            .map(|side| forward.best(side, Demand::NOTHING, Tolerance::NONE).unwrap().payoffs.second());
        // A few places, each with neighbours that are closer than the slack.
        let levels =
            (0..20).map(|step| low + (high - low) * f64::from(step / 4) / 4.5 + f64::from(step % 4) * SLACK / 2.0);
        let mut levels = Vec::from_iter(levels);
        levels.sort_by(f64::total_cmp);
        let ask = |game: &Game, level: &f64| game.best(Side::First, Demand::AtLeast(*level), Tolerance::NONE);
        let answers = Vec::from_iter(levels.iter().map(|level| ask(forward, level)));
        assert!(levels.iter().rev().map(|level| ask(backward, level)).eq(answers.iter().rev().cloned()));
        let most =
            Vec::from_iter(answers.iter().map(|best| best.as_ref().map_or(f64::MIN, |best| best.payoffs.first())));
        assert!(
            most.is_sorted_by(|a, b| *a >= b - 1e-12 * forward.scale()),
            "{}",
            written(forward.formulas().unwrap())
        );
    }
}

#[test]
fn wages_and_hours_have_their_closed_form() {
    let scenario = scenario(ZOO[0]);
    for level in [0.0, 0.1, 7.0, 20.0, 28.35] {
        let best = game(&scenario).best(Side::First, Demand::AtLeast(level), Tolerance::NONE).unwrap();
        // One more hour just pays at 0.7 × 9 / (2 × 0.5) hours, whatever the wage.
        let [hours, wage, ..] = *best.play.actions().unwrap();
        assert_close(hours, 6.3);
        assert_close(wage, 9.0 - level / 6.3);
        assert_close(best.payoffs.first(), 0.7 * (9.0 * 6.3 - level) - 0.5 * 6.3 * 6.3);
    }
}

#[test]
fn among_equal_answers_the_partner_gets_the_most() {
    for (game_of, expected) in [
        ((r#"second: {"wage": (0, 12)}"#, "min(wage, 5)", "10 - wage"), [5.0, 5.0]),
        ((SQUARE, "x", "1 - x - (y - 0.3)^2"), [2.0, -1.0]),
    ] {
        let best = game(&scenario(game_of)).best(Side::First, Demand::NOTHING, Tolerance::NONE).unwrap();
        assert_close(best.payoffs.distance(Payoffs(expected)), 0.0);
    }
}

#[test]
fn two_chances_give_the_frontier_of_a_matrix_in_mixed_strategies() {
    for seed in 0..testing::cases(120) {
        let mut dice = Dice::new(seed);
        let [a, b] = [(); 2].map(|()| [(); 2].map(|()| [(); 2].map(|()| dice.between(-5, 5))));
        let mixed = |[[w, x], [y, z]]: [[i64; 2]; 2]| {
            format!("p * (q * {w} + (1 - q) * {x}) + (1 - p) * (q * {y} + (1 - q) * {z})")
        };
        let formulas = scenario((r#"first: {"p": (0, 1)}, second: {"q": (0, 1)}"#, &mixed(a), &mixed(b)));
        let matrix = testing::parse(&format!(
            r#"Roommates(agents: [(name: "a"), (name: "b")], every_pair: Bimatrix(a: {a:?}, b: {b:?}))"#
        ));
        for level in (0..6).map(|_| 10.0 * dice.fraction() - 5.0) {
            let most =
                |scenario, level| game(scenario).most(Side::First, Demand::AtLeast(level), Tolerance::rounding(5.0));
            assert!(most(&formulas, level) <= most(&matrix, level).map(|most| most + 1e-9), "{a:?} {b:?} {level}");
            assert!(
                most(&formulas, level - SLACK) >= most(&matrix, level).map(|most| most - SLACK),
                "{a:?} {b:?} {level}"
            );
        }
    }
}

#[test]
fn an_outline_keeps_near_the_frontier() {
    for scenario in scenarios(16) {
        let (game, error) = (game(&scenario), 0.05);
        let lines = game.outline(Payoffs([f64::NEG_INFINITY; 2]), error);
        for point in lines.iter().flat_map(|line| line.windows(2)).map(|ends| ends[0].toward(ends[1], 0.37)).step_by(4)
        {
            assert!(
                game.reaches(point.raised(-error)) && !game.reaches(point.raised(error)),
                "{}",
                written(game.formulas().unwrap())
            );
        }
    }
}

#[test]
fn a_settlement_meets_the_floors_and_no_sampled_deviation_gains() {
    let (mut dice, mut found, mut tried) = (Dice::new(4), 0, 0);
    for scenario in scenarios(24) {
        let (game, formulas) = (game(&scenario), game(&scenario).formulas().unwrap());
        let start = formulas.outcome(random_play(&formulas.region(), &mut dice));
        let floors = start.payoffs.raised(-3.0 * dice.fraction());
        let terms = Terms { floors, epsilon: EPSILON, tolerance: Tolerance::rounding(game.scale()) };
        tried += 1;
        let Settlement::Found(settled, _) = game.settle(&start, terms) else { continue };
        found += 1;
        assert!(settled.payoffs.meets(floors, terms.tolerance), "{}", written(formulas));
        for side in Side::BOTH {
            let own = formulas
                .region()
                .held_at(settled.play.actions().unwrap(), &|action| formulas.actions_of(side).contains(&action));
            for to in (0..300).map(|_| formulas.payoffs_at(&random_play(&own, &mut dice))) {
                let is_allowed = to[side.other()] >= floors[side.other()] + SLACK;
                assert!(!is_allowed || to[side] <= settled.payoffs[side] + EPSILON + SLACK, "{}", written(formulas));
            }
        }
    }
    assert!(10 * found >= 9 * tried, "{found} of {tried}");
}

#[test]
fn a_root_may_touch_zero_and_an_idle_action_is_not_searched() {
    for a in [
        "sqrt(x * y - 0.3 * x * y)",
        "sqrt(2 * x - x^2)",
        "sqrt(x^2 - 2 * x * y + y^2)",
        "x^(y + 0.5)",
        "ln(1e-6 + x * y - 0.3 * x * y)",
    ] {
        assert!(game(&scenario((SQUARE, a, "1"))).scale() < 100.0, "{a}");
    }
    let idle = scenario((SQUARE, "x + 0 * y * x", "-x"));
    assert_eq!(game(&idle).formulas().unwrap().region().high, [2.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_saddle_is_found_on_a_grid() {
    let scenario = scenario((SQUARE, "9 * (x - 1.23) * (y - 0.71)", "-9 * (x - 1.23) * (y - 0.71)"));
    let start = game(&scenario).formulas().unwrap().outcome([0.0; 4]);
    let terms = Terms { floors: Payoffs([-100.0; 2]), epsilon: EPSILON, tolerance: Tolerance::rounding(10.0) };
    let Settlement::Found(settled, _) = game(&scenario).settle(&start, terms) else { panic!() };
    let [x, y, ..] = *settled.play.actions().unwrap();
    assert!((x - 1.23).abs() < 0.02 && (y - 0.71).abs() < 0.02, "{x} {y}");
}
