//! The game a couple plays to settle its pay.
//!
//! Algorithms ask every game the same question, [`Game::best`], and never look at its kind.

mod bimatrix;
mod constrained;
mod frontier;
mod matrix;
mod matrix_game;
mod menu;
mod minimax;
mod nash;
mod outcome;
mod rounds;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;
mod transfer;

pub use constrained::{Deviations, Method, Settlement, Terms};
pub use matrix::Matrix;
pub use matrix_game::MatrixGame;
pub use menu::Menu;
pub use nash::{MOST_ACTIONS_IN_ALL, can_enumerate};
pub use outcome::{Demand, Outcome, Payoffs, Play, Side};
pub use rounds::Rounds;
pub use transfer::Transfer;

use crate::number::Tolerance;

#[derive(Debug)]
pub enum Game {
    Fixed(Payoffs),
    Transfer(Transfer),
    Menu(Box<Menu>),
    Matrix(Box<MatrixGame>),
}

/// What kind of game this is, which decides how a couple renegotiates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Fixed,
    Menu,
    Transfer,
    ZeroSum,
    StrictlyCompetitive,
    Potential,
    General,
    Repeated,
}

impl Class {
    /// The name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::Menu => "menu",
            Self::Transfer => "transfer",
            Self::ZeroSum => "zero_sum",
            Self::StrictlyCompetitive => "strictly_competitive",
            Self::Potential => "potential",
            Self::General => "general",
            Self::Repeated => "repeated",
        }
    }

    pub fn is_competitive(self) -> bool {
        matches!(self, Self::ZeroSum | Self::StrictlyCompetitive)
    }
}

impl Game {
    pub fn class(&self) -> Class {
        match self {
            Self::Fixed(_) => Class::Fixed,
            Self::Transfer(_) => Class::Transfer,
            Self::Menu(_) => Class::Menu,
            Self::Matrix(game) => game.class,
        }
    }

    pub fn as_matrix(&self) -> Option<&MatrixGame> {
        match self {
            Self::Matrix(game) => Some(game),
            _ => None,
        }
    }

    /// The play that gives `side` the most while its partner gets what `demand` asks. Among equal
    /// answers the partner gets the most.
    ///
    /// For [`Demand::MoreThan`] on a sloping frontier no best play exists, and the answer is the
    /// limit that better and better plays approach.
    pub fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        match self {
            Self::Fixed(payoffs) => demand
                .is_met(payoffs[side.other()], tolerance)
                .then_some(Outcome { payoffs: *payoffs, play: Play::Fixed }),
            Self::Transfer(game) => Some(game.at(game.best_price(side, demand, tolerance)?)),
            Self::Menu(game) => game.best(side, demand, tolerance),
            Self::Matrix(game) => game.best(side, demand, tolerance),
        }
    }

    /// What `side` gets from [`Self::best`], without the cost of writing out the play.
    #[inline]
    pub fn most(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<f64> {
        let payoffs = match self {
            Self::Fixed(payoffs) => demand.is_met(payoffs[side.other()], tolerance).then_some(*payoffs)?,
            Self::Transfer(game) => game.payoffs(game.best_price(side, demand, tolerance)?),
            Self::Menu(game) => game.frontier.best(side, demand, tolerance)?.payoffs,
            Self::Matrix(game) => game.frontier().best(side, demand, tolerance)?.payoffs,
        };
        Some(payoffs[side])
    }

    /// The payoffs of `play`, or `None` if it belongs to another kind of game.
    pub fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        match (self, play) {
            (Self::Fixed(payoffs), Play::Fixed) => Some(*payoffs),
            (Self::Transfer(game), Play::Price(price)) => Some(game.payoffs(*price)),
            (Self::Menu(game), Play::Pick(option)) => game.options.get(*option).map(|o| o.1),
            (Self::Matrix(game), Play::Mixed(mixes)) => Some(game.mixed_payoffs(mixes)),
            (Self::Matrix(game), Play::Weights(weights)) => Some(game.weighted_payoffs(weights)),
            _ => None,
        }
    }

    /// Whether the outcome's play is one of this game's, and pays what the outcome says.
    pub fn can_give(&self, outcome: &Outcome, tolerance: Tolerance) -> bool {
        let is_mix = |weights: &[f64], count: usize| {
            weights.len() == count
                && weights.iter().all(|&weight| Tolerance::SHARES.reaches(weight, 0.0))
                && Tolerance::SHARES.same(weights.iter().sum(), 1.0)
        };
        let is_allowed = match (self, &outcome.play) {
            (Self::Transfer(game), &Play::Price(price)) => (game.lowest..=game.highest).contains(&price),
            (Self::Matrix(game), Play::Mixed(mixes)) => {
                Side::BOTH.iter().all(|&side| is_mix(&mixes[side], game.shape()[side]))
            }
            (Self::Matrix(game), Play::Weights(weights)) => {
                game.class == Class::Repeated && is_mix(weights.entries(), game.cells().count())
            }
            _ => true,
        };
        let pays = |paid: Payoffs| {
            let gap = Payoffs::from_fn(|side| paid[side] - outcome.payoffs[side]).scale();
            // The sums of a mixed play round more than one payoff does.
            tolerance.same(gap, 0.0) || Tolerance::rounding(self.scale()).same(gap, 0.0)
        };
        is_allowed && self.payoffs(&outcome.play).is_some_and(pays)
    }

    /// Whether some play gives both sides at least `least`, with no allowance for rounding.
    pub fn reaches(&self, least: Payoffs) -> bool {
        self.most(Side::First, Demand::AtLeast(least.second()), Tolerance::NONE)
            .is_some_and(|most| most >= least.first())
    }

    /// The most that one play can add to both of these payoffs, or `least` if that is more.
    pub fn common_gain(&self, now: Payoffs, least: f64) -> f64 {
        let most = self.most(Side::First, Demand::AtLeast(now.second() + least), Tolerance::NONE);
        let (mut low, mut high) = (least, most.map_or(least, |most| most - now.first()));
        for _ in 0..if high > low { 64 } else { 0 } {
            let middle = (low + high) / 2.0;
            if self.reaches(Payoffs(now.0.map(|payoff| payoff + middle))) { low = middle } else { high = middle }
        }
        low
    }

    /// What the two have to share, if they can share it in any way at all.
    pub fn surplus(&self) -> Option<f64> {
        match self {
            Self::Transfer(game) if !game.is_bounded() => Some(game.base.first() + game.base.second()),
            _ => None,
        }
    }

    /// Whether the frontier is a list of separate points.
    pub fn is_discrete(&self) -> bool {
        match self {
            Self::Fixed(_) | Self::Menu(_) => true,
            Self::Transfer(_) => false,
            Self::Matrix(game) => !game.commitment && game.class != Class::Repeated,
        }
    }

    /// Whether the frontier is an envelope of overlapping pieces, some perhaps curved. Any other
    /// is a row of straight pieces.
    pub fn is_curved(&self) -> bool {
        self.as_matrix().is_some_and(|game| game.commitment && matches!(game.class, Class::Potential | Class::General))
    }

    /// A bound on what each side can get, found without preparing the frontier.
    pub fn ceiling(&self) -> Payoffs {
        match self {
            Self::Fixed(payoffs) => *payoffs,
            Self::Transfer(game) => Payoffs([game.payoffs(game.highest).first(), game.payoffs(game.lowest).second()]),
            _ => Payoffs([self.scale(); 2]),
        }
    }

    /// Every number that defines the game.
    pub fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Fixed(payoffs) => payoffs.0.to_vec(),
            Self::Transfer(game) => {
                game.base.0.into_iter().chain([game.lowest, game.highest]).filter(|number| number.is_finite()).collect()
            }
            Self::Menu(game) => game.options.iter().flat_map(|option| option.1.0).collect(),
            Self::Matrix(game) => game.matrices.iter().flat_map(Matrix::entries).copied().collect(),
        }
    }

    /// The size of the largest number in the game.
    pub fn scale(&self) -> f64 {
        match self {
            Self::Fixed(payoffs) => payoffs.scale(),
            Self::Transfer(game) => game.scale(),
            Self::Menu(game) => game.options.iter().map(|o| o.1.scale()).fold(0.0, f64::max),
            Self::Matrix(game) => game.scale(),
        }
    }

    /// The frontier as lines of points. A line of one point is an isolated outcome. A transfer
    /// is drawn only as far as `least` lets each side fall.
    pub fn outline(&self, least: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        match self {
            Self::Fixed(payoffs) => vec![vec![*payoffs]],
            Self::Transfer(game) => vec![game.outline(least)],
            Self::Menu(game) => game.frontier.outline(error),
            Self::Matrix(game) => game.frontier().outline(error),
        }
    }
}
