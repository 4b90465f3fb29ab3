//! Whether a game of formulas has a play that gives both sides enough. Its frontier is not consulted.
//!
//! The box of all plays is cut in halves. A part is dropped when interval arithmetic shows that no play in it
//! is good enough, and otherwise its middle is tried.

use crate::game::{FRONTIER_SLACK, FormulaGame, Outcome, Payoffs, Pile};

/// A gain of this many ε blocks. The algorithms stop at ε by their frontier, so this is just past its slack.
const SURE_GAIN: f64 = 1.0 + 1.2 * FRONTIER_SLACK;
/// If no play gains this many, the pair does not block. The gap between the two lets every search end.
const RULED_OUT_GAIN: f64 = 1.01;

pub enum Answer {
    Yes(Outcome),
    No,
    /// The budget of boxes ran out.
    Unknown,
}

/// Whether a play gives both sides more than ε above `now`. Between ε and 1.01ε it may say either.
pub fn can_both_gain(game: &FormulaGame, now: Payoffs, epsilon: f64, budget: u64) -> Answer {
    search(game, now.raised(SURE_GAIN * epsilon), now.raised(RULED_OUT_GAIN * epsilon), budget)
}

/// Looks for a play that beats `enough` for both sides, until it is shown that none beats `ample`.
pub fn search(game: &FormulaGame, enough: Payoffs, ample: Payoffs, budget: u64) -> Answer {
    let (mut pile, mut looked_at) = (Pile::new(game.region()), 0);
    while let Some(region) = pile.pop() {
        if looked_at == budget {
            return Answer::Unknown;
        }
        looked_at += 1;
        let lead = game.bounds(&region).lead_over(ample);
        if lead <= 0.0 {
            continue;
        }
        let payoffs = game.payoffs_at(&region.middle());
        if payoffs.first() > enough.first() && payoffs.second() > enough.second() {
            return Answer::Yes(game.outcome(region.middle()));
        } else if !pile.add_halves(region, lead) {
            return Answer::Unknown;
        }
    }
    Answer::No
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Region;
    use crate::run::Status;
    use crate::testing;

    fn couple(actions: &str, a: &str, b: &str) -> crate::scenario::Scenario {
        let agents = r#"doctors: [(name: "ana")], hospitals: [(name: "north")]"#;
        testing::parse(&format!(r#"TwoSided({agents}, every_pair: Formula({actions}, a: "{a}", b: "{b}"))"#))
    }

    #[test]
    fn a_piece_that_the_algorithm_never_saw_still_blocks() {
        // Only a wage from 3 to 5 suits both.
        let scenario = || couple(r#"second: {"wage": (0, 10)}"#, "wage - 3", "5 - wage");
        assert_eq!(testing::solve(&scenario()).status(), Some(Status::Stable));
        let blinded = scenario();
        let game = &blinded.market.pairs()[0].game;
        game.formulas().unwrap().blind_to_all_but(Region { low: [6.0, 0.0, 0.0, 0.0], high: [10.0, 0.0, 0.0, 0.0] });
        assert!(!game.reaches(Payoffs([0.0; 2])));

        let run = testing::solve(&blinded);
        assert_eq!((run.standing().unmatched().len(), run.status()), (2, Some(Status::Unstable)));
        let block = testing::couples(&run).audit().blocks_in_full().next().unwrap();
        assert!(block.gains.first() > 0.1 && block.gains.second() > 0.1);
    }

    /// Each game's greatest common payoff is known, so the verdict on either side of the margin is too.
    #[test]
    fn it_is_right_on_both_sides_of_its_margin_within_a_few_boxes() {
        let (wages, square) =
            (r#"first: {"h": (0, 10)}, second: {"w": (0, 12)}"#, r#"first: {"x": (0, 4)}, second: {"y": (0, 4)}"#);
        let four = r#"first: {"x": (0, 4), "u": (0, 3)}, second: {"y": (0, 4), "v": (0, 3)}"#;
        let effort = (65f64.sqrt() - 1.0) / 4.0;
        for (actions, a, b, most) in [
            (wages, "w * h - h^2 / 2", "(8 - w) * h", 16.0),
            // Bunched at the bracket: 15 − h²/2 = 8h − 15.
            (wages, "w * h - 0.9 * max(0, w * h - 15) - h^2 / 2", "(8 - w) * h", 8.0 * (124f64.sqrt() - 8.0) - 15.0),
            (
                square,
                "4 * ln(1 + x + y) - x^2 / 2",
                "4 * ln(1 + x + y) - y^2 / 2",
                4.0 * (1.0 + 2.0 * effort).ln() - effort * effort / 2.0,
            ),
            (square, "1 + (x - 1.3) * (y - 2.1)", "1 - (x - 1.3) * (y - 2.1)", 1.0),
            (square, "sqrt(x) - y", "sqrt(y) - x", 0.25),
            (square, "5 * exp(-1e8 * (x - 0.7312)^2) + y", "5 * exp(-1e8 * (x - 0.7312)^2) + 1 - y", 5.5),
            (four, "2 * sqrt(y) + 2 * v - x - u^2", "2 * sqrt(x) + 2 * u - y - v^2", 2.0),
            // The second derivative of this quotient is too small for a number to hold.
            (r#"first: {"x": (-0.1, 0.1)}"#, "1001 - 1000 * (exp(250) / exp(250 + x) + x)", "2", 1.0),
            (square, "-x^(2 + y) - y", "-x", 0.0),
        ] {
            let scenario = couple(actions, a, b);
            let ask = |gain: f64| {
                can_both_gain(scenario.market.pairs()[0].game.formulas().unwrap(), Payoffs([most - gain; 2]), 0.1, 5000)
            };
            assert!(matches!(ask(0.1), Answer::No), "{a}");
            let Answer::Yes(witness) = ask(0.1011) else { panic!("{a}") };
            assert!(witness.payoffs.meets(Payoffs([most - 0.0011; 2]), crate::number::Tolerance::NONE), "{a}");
        }
    }
}
