//! Games against sampling, linear programs and worked examples.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::matrix_game::MatrixGame;
use super::outcome::pure;
use super::play::Choice;
use super::rounds::Rounds;
use super::tableau::Tableau;
use super::*;
use crate::number::Dice;
use crate::scenario::document::ScenarioKind;
use crate::testing::{self, assert_close};

const TOLERANCE: Tolerance = Tolerance::SHARES;

fn matrix_game(a: &[&[f64]], b: &[&[f64]], repeated: bool) -> MatrixGame {
    let matrices = [a, b].map(|rows| Matrix::new(rows[0].len(), rows.concat()));
    MatrixGame::new(matrices, Default::default(), repeated, true)
}

fn random_game(dice: &mut Dice, most_actions: usize, largest: i64, repeated: bool) -> MatrixGame {
    let [rows, columns] = [(); 2].map(|()| 1 + dice.index(most_actions));
    let matrix =
        |()| Matrix::new(columns, (0..rows * columns).map(|_| dice.between(-largest, largest) as f64).collect());
    MatrixGame::new([(); 2].map(matrix), Default::default(), repeated, true)
}

fn cells_of(game: &Game) -> &MatrixGame {
    let Form::Cells(game) = game.form() else { panic!() };
    game
}

fn random_play(dice: &mut Dice, game: &Game) -> Play {
    match game.form() {
        Form::Nothing(_) => Play::fixed(),
        Form::Formulas(_) => panic!("formulas have tests of their own"),
        Form::Options(options) => Play::pick(dice.index(options.len())),
        Form::Prices(game) => Play::price((dice.fraction() * 60.0 - 20.0).clamp(game.lowest, game.highest)),
        Form::Cells(game) if game.is_repeated() => game.weighted(dice.mix(game.cells().count())).play,
        Form::Cells(game) => game.mixed(game.shape().map(|count| dice.mix(count))).play,
    }
}

fn assert_is_legal(game: &Game, outcome: &Outcome) {
    let payoffs = game.payoffs(&outcome.play).unwrap();
    assert!(payoffs.distance(outcome.payoffs) < 1e-9, "{outcome:?} pays {payoffs:?}");
    let shares: Vec<&[f64]> = match (&outcome.play.0, game.form()) {
        (Choice::Mixed(mixes), _) => vec![&mixes[0], &mixes[1]],
        (Choice::Weights(weights), _) => vec![weights.entries()],
        (Choice::Price(price), Form::Prices(game)) => return assert!((game.lowest..=game.highest).contains(price)),
        _ => vec![],
    };
    for shares in shares {
        assert!(shares.iter().all(|&share| share >= 0.0));
        assert_close(shares.iter().sum(), 1.0);
    }
}

/// The frontier must match or beat a sampled point, with a real play that meets the demand.
fn assert_unbeaten(game: &Game, sampled: Payoffs) {
    for side in Side::BOTH {
        let demand = Demand::AtLeast(sampled[side.other()]);
        let answer = game.best(side, demand, TOLERANCE).unwrap_or_else(|| panic!("{game:?} reaches {sampled:?}"));
        assert_is_legal(game, &answer);
        assert!(answer.payoffs.meets(sampled, Tolerance::rounding(1e4)), "{answer:?} under {sampled:?} in {game:?}");
        assert_eq!(game.most(side, demand, TOLERANCE), Some(answer.payoffs[side]));
    }
}

#[test]
fn no_sampled_play_beats_a_frontier_of_any_kind() {
    let mut dice = Dice::new(1);
    for (seed, class) in (0..120).zip(testing::CLASSES.iter().cycle()) {
        let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, *class, 4, seed));
        for pair in &testing::pairs(&scenario).pairs {
            for _ in 0..30 {
                assert_unbeaten(&pair.game, pair.game.payoffs(&random_play(&mut dice, &pair.game)).unwrap());
            }
        }
    }
}

#[test]
fn a_grid_over_every_subgame_never_beats_a_general_frontier() {
    let mut dice = Dice::new(2);
    for round in 0..300 {
        let game = Game::matrix(random_game(&mut dice, 4, [2, 9][round % 2], false));
        let matrix = cells_of(&game);
        for _ in 0..6 {
            let actions = matrix.shape().map(|count| [dice.index(count), dice.index(count)]);
            for step in 0..121 {
                let weights = [step / 11, step % 11].map(|tenths| f64::from(tenths) / 10.0);
                let mixes = Side::BOTH.map(|s| outcome::mix_of_two(matrix.shape()[s], actions[s], weights[s]));
                assert_unbeaten(&game, matrix.mixed(mixes).payoffs);
            }
        }
    }
}

#[test]
fn no_subgame_beats_the_pruned_frontier_of_a_large_game() {
    let mut dice = Dice::new(3);
    let duopoly = |i: f64, j: f64| i * (15.0 - i - j);
    let rivalries: [&dyn Fn(f64, f64) -> f64; 4] =
        [&duopoly, &|i, j| duopoly(i, j).max(0.0), &|i, j| i / (i + j + 0.3) * 20.0 - i, &|i, j| {
            if i + j < 14.0 { i } else { 0.0 }
        }];
    for (round, payoff) in rivalries.iter().cycle().take(12).enumerate() {
        let mut noise = || [0.0, 0.01, 3.0][round / 4] * dice.between(-9, 9) as f64;
        let mut matrix = |side: Side| -> Vec<Vec<f64>> {
            let cell = |[own, other]: [u8; 2]| payoff(own.into(), other.into());
            (0..14).map(|i| (0..13).map(|j| cell(side.arrange(i, j)) + noise()).collect()).collect()
        };
        let [a, b] = Side::BOTH.map(&mut matrix);
        let [a, b] = [&a, &b].map(|rows| rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let game = Game::matrix(matrix_game(&a, &b, false));
        let matrix = cells_of(&game);
        for _ in 0..testing::cases(20_000) {
            // The best plays tend to mix actions that are close together.
            let mixes = matrix.shape().map(|count| {
                let first = dice.index(count);
                let actions = [first, (first + 1 + dice.index([2, count][round % 2])) % count];
                outcome::mix_of_two(count, actions, dice.index(101) as f64 / 100.0)
            });
            assert_unbeaten(&game, matrix.mixed(mixes).payoffs);
        }
    }
}

#[test]
fn an_optimum_can_lie_inside_the_square() {
    // Here f = p(1 − q)·4 + pq and g mirrors it, so the symmetric optimum is 4/3, at p = q = 2/3.
    let game = Game::matrix(matrix_game(&[&[0.0, 0.0], &[4.0, 1.0]], &[&[0.0, 4.0], &[0.0, 1.0]], false));
    let answer = game.best(Side::First, Demand::AtLeast(4.0 / 3.0), TOLERANCE).unwrap();
    assert_close(answer.payoffs.first(), 4.0 / 3.0);
    answer.play.mixes().unwrap().iter().for_each(|mix| assert_close(mix[1], 2.0 / 3.0));
}

#[test]
fn the_strict_form_differs_at_ends_and_ties_favour_the_partner() {
    let options = [("a", [5.0, 1.0]), ("b", [5.0, 2.0]), ("c", [1.0, 4.0])];
    let menu = Game::menu(options.map(|(name, payoffs)| (name.into(), Payoffs(payoffs))).to_vec());
    let pick = |demand| menu.best(Side::First, demand, TOLERANCE).map(|outcome| outcome.play);
    assert_eq!(pick(Demand::AtLeast(0.0)), Some(Play::pick(1)));
    assert_eq!(pick(Demand::AtLeast(2.0)), Some(Play::pick(1)));
    assert_eq!(pick(Demand::MoreThan(2.0)), Some(Play::pick(2)));
    assert_eq!(pick(Demand::MoreThan(4.0)), None);

    let transfer = Game::transfer(Transfer { base: Payoffs([0.0, 10.0]), lowest: 2.0, highest: 6.0 });
    let most = |demand| transfer.most(Side::First, demand, TOLERANCE);
    assert_eq!([most(Demand::AtLeast(1.0)), most(Demand::MoreThan(5.0))], [Some(6.0), Some(5.0)]);
    assert_eq!([most(Demand::AtLeast(8.0)), most(Demand::MoreThan(8.0))], [Some(2.0), None]);
}

#[test]
fn a_game_takes_no_more_room_than_a_transfer_and_its_tag() {
    assert!(size_of::<Game>() <= 40);
}

#[test]
fn games_are_classified() {
    let class = |a: &[&[f64]], b: &[&[f64]]| matrix_game(a, b, false).class;
    let a: &[&[f64]] = &[&[3.0, -1.0], &[0.0, 2.0]];
    assert_eq!(class(a, &[&[-3.0, 1.0], &[0.0, -2.0]]), Class::ZeroSum);
    assert_eq!(class(a, &[&[0.1, 1.3], &[1.0, 0.4]]), Class::StrictlyCompetitive);
    assert_eq!(class(a, a), Class::Potential);
    assert_eq!(class(a, &[&[-3.0, 1.0], &[0.0, -2.5]]), Class::General);
    assert_eq!(class(&[&[1.0, 2.0]], &[&[5.0, 5.0]]), Class::Potential);
}

#[test]
fn a_competitive_play_has_one_pure_side() {
    let game = Game::matrix(matrix_game(&[&[3.0, 1.0], &[0.0, -2.0]], &[&[-3.0, -1.0], &[0.0, 2.0]], false));
    for tenths in -30..=20 {
        let level = f64::from(tenths) / 10.0;
        let answer = game.best(Side::First, Demand::AtLeast(level), TOLERANCE).unwrap();
        assert_close(answer.payoffs.first(), -level);
        assert!(answer.play.mixes().unwrap().iter().any(|mix| mix.contains(&1.0)));
    }
}

/// The most `side` gets from mixtures of `points` that keep its partner at `floor`, by linear programming.
fn constrained_maximum(points: &[Payoffs], side: Side, floor: f64) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let weights: Vec<_> = points.iter().map(|point| problem.add_var(point[side], (0.0, 1.0))).collect();
    problem.add_constraint(weights.iter().map(|&weight| (weight, 1.0)), ComparisonOp::Eq, 1.0);
    problem.add_constraint(
        weights.iter().zip(points).map(|(&weight, point)| (weight, point[side.other()])),
        ComparisonOp::Ge,
        floor,
    );
    Some(problem.solve().ok()?.into_solution().ok()?.objective())
}

#[test]
fn hulls_and_deviations_agree_with_a_linear_program() {
    let mut dice = Dice::new(3);
    for round in 0..600 {
        let game = Game::matrix(random_game(&mut dice, 4, 9, round % 2 == 0));
        let (matrix, side, floor) = (cells_of(&game), Side::BOTH[dice.index(2)], dice.fraction() * 16.0 - 8.0);
        let (ours, points) = if matrix.class == Class::Repeated {
            (game.most(side, Demand::AtLeast(floor), TOLERANCE), matrix.cells().map(|cell| matrix.cell(cell)).collect())
        } else {
            let mixes = matrix.shape().map(|count| dice.mix(count));
            let terms = Terms { floors: Payoffs([floor; 2]), epsilon: 0.1, tolerance: TOLERANCE };
            let deviation = game.deviations(side, &matrix.mixed(mixes.clone()), terms).allowed;
            (deviation.map(|outcome| outcome.payoffs[side]), matrix.replies(side, &mixes[side.other()]))
        };
        let theirs = constrained_maximum(&points, side, floor);
        assert_eq!(ours.is_some(), theirs.is_some());
        assert_close(ours.unwrap_or(0.0), theirs.unwrap_or(0.0));
    }
}

#[test]
fn punishment_levels_agree_with_the_exact_simplex() {
    let mut dice = Dice::new(4);
    for _ in 0..300 {
        let game = random_game(&mut dice, 5, 4, true);
        for side in Side::BOTH {
            let exact = Tableau::of_strategies(&game, side.other()).minimax().unwrap();
            let level = game.replies(side, &exact).iter().map(|payoffs| payoffs[side]).fold(f64::MIN, f64::max);
            assert_close(game.punishment_levels()[side], level);
        }
    }
    let lopsided =
        matrix_game(&[&[1e9, 0.0, 0.0], &[0.0, 1.0, 0.0], &[0.0, 0.0, 1.0]], &[&[0.0; 3], &[0.0; 3], &[0.0; 3]], true);
    assert_close(lopsided.punishment_levels().first(), 1.0 / (2.0 + 1e-9));
}

#[test]
fn equilibria_admit_no_better_reply_and_include_every_pure_one() {
    let mut dice = Dice::new(5);
    for round in 0..400 {
        let game = random_game(&mut dice, 4, [1, 1000][round % 2], false);
        let is_equilibrium = |outcome: &Outcome| {
            let Some(mixes) = outcome.play.mixes() else { return false };
            Side::BOTH
                .iter()
                .all(|&s| game.replies(s, &mixes[s.other()]).iter().all(|reply| reply[s] <= outcome.payoffs[s] + 1e-9))
        };
        assert!(!game.equilibria().is_empty() && game.equilibria().iter().all(is_equilibrium));
        let pures = game.cells().map(|cell| game.mixed(Side::BOTH.map(|s| pure(game.shape()[s], cell[s]))));
        assert!(pures.filter(is_equilibrium).all(|outcome| game.equilibria().contains(&outcome)));
        // A game without ties has an odd number of equilibria.
        assert!(round % 2 == 0 || game.equilibria().len() % 2 == 1, "{game:?}");
    }
}

#[test]
fn a_coordination_game_has_an_equilibrium_on_every_support() {
    let identity: Vec<Vec<f64>> = (0..5).map(|row| pure(5, row)).collect();
    let rows: Vec<&[f64]> = identity.iter().map(Vec::as_slice).collect();
    assert_eq!(matrix_game(&rows, &rows, false).equilibria().len(), 31);
}

#[test]
fn a_degenerate_game_keeps_both_ends_of_its_segment() {
    let scenario = testing::builtin("degenerate");
    let game = cells_of(&testing::pairs(&scenario).pairs[0].game);
    let expected = [[2.0 / 7.0, 5.0 / 7.0], [0.0, 1.0]].map(|rows| game.mixed([rows.to_vec(), vec![1.0, 0.0]]));
    assert_eq!(game.equilibria(), expected);
    assert_close(expected[0].payoffs.second(), 24.0 / 7.0);
    assert_close(expected[1].payoffs.second(), 4.0);
}

#[test]
fn a_cycle_of_rounds_is_exact_or_states_its_error() {
    let dilemma = matrix_game(&[&[2.0, -1.0], &[3.0, 0.0]], &[&[2.0, 3.0], &[-1.0, 0.0]], true);
    let quarters = Matrix::new(2, vec![0.25; 4]);
    assert_eq!(dilemma.weighted_payoffs(&quarters), Payoffs([1.0, 1.0]));
    assert_eq!(
        Rounds::of(&dilemma, &quarters),
        Rounds { visits: dilemma.cells().map(|cell| (cell, 1)).collect(), error: None }
    );

    let weight = 0.5f64.sqrt();
    let rounds = Rounds::of(&dilemma, &Matrix::new(2, vec![weight, 1.0 - weight, 0.0, 0.0]));
    assert_eq!(rounds.visits, [([0, 0], 12), ([0, 1], 5)]);
    assert_close(rounds.error.unwrap(), 3.0 * (weight - 12.0 / 17.0));
}
