//! The game a couple plays to settle its pay.
//!
//! Which kind a game is, and what a play holds, is private to this module. Algorithms ask every game
//! the same questions, chiefly [`Game::best`], and whatever shows a game renders its `description`.

mod actions;
mod bimatrix;
mod class;
mod constrained;
mod description;
mod frontier;
mod kinds;
mod matrix;
mod matrix_game;
mod minimax;
mod nash;
mod outcome;
mod play;
mod region;
mod rounds;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;
mod transfer;

pub use actions::{Action, Actions, FRONTIER_SLACK, FormulaGame, MOST_ACTIONS, NotFinite, Pile, Region};
pub use constrained::{Deviations, Method, Negotiation, Responses, Settlement, Terms};
pub use description::{Corners, Cycle, Deal, Equilibrium, Form, Guarantees, Meaning, Mix, Reach, Shape};
pub use matrix::Matrix;
pub use matrix_game::{MatrixGame, Program};
pub use nash::{MOST_ACTIONS_IN_ALL, can_enumerate};
pub use outcome::{Demand, Outcome, Payoffs, Side};
pub use play::Play;
pub use transfer::Transfer;

use class::Class;
use kinds::{Fixed, Kind, Menu};

use crate::number::Tolerance;

#[derive(Debug)]
pub struct Game(AnyKind);

/// A large market has millions of games, so a kind that is larger than a transfer is boxed.
#[derive(Debug)]
enum AnyKind {
    Fixed(Fixed),
    Transfer(Transfer),
    Menu(Box<Menu>),
    Matrix(Box<MatrixGame>),
    Formula(Box<FormulaGame>),
}

/// Puts a question of [`Kind`] to the game's own kind. Unlike a call through `dyn`, it can be inlined.
macro_rules! ask {
    ($game:ident.$question:ident($($argument:expr),*)) => {
        match &$game.0 {
            AnyKind::Fixed(kind) => kind.$question($($argument),*),
            AnyKind::Transfer(kind) => kind.$question($($argument),*),
            AnyKind::Menu(kind) => kind.$question($($argument),*),
            AnyKind::Matrix(kind) => kind.$question($($argument),*),
            AnyKind::Formula(kind) => kind.$question($($argument),*),
        }
    };
}

impl Game {
    pub fn fixed(payoffs: Payoffs) -> Self {
        Self(AnyKind::Fixed(Fixed(payoffs)))
    }

    pub fn transfer(transfer: Transfer) -> Self {
        Self(AnyKind::Transfer(transfer))
    }

    pub fn menu(options: Vec<(String, Payoffs)>) -> Self {
        Self(AnyKind::Menu(Box::new(Menu::new(options))))
    }

    pub fn matrix(game: MatrixGame) -> Self {
        Self(AnyKind::Matrix(Box::new(game)))
    }

    pub fn formula(game: FormulaGame) -> Self {
        Self(AnyKind::Formula(Box::new(game)))
    }
}

/// The frontier.
impl Game {
    /// The play that gives `side` the most while its partner gets what `demand` asks. Among equal
    /// answers the partner gets the most.
    ///
    /// For [`Demand::MoreThan`] on a sloping frontier no best play exists, and the answer is the
    /// limit that better and better plays approach.
    pub fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        ask!(self.best(side, demand, tolerance))
    }

    /// The payoffs of [`Self::best`], without the cost of writing out the play.
    #[inline]
    pub fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        ask!(self.best_payoffs(side, demand, tolerance))
    }

    /// What `side` gets from [`Self::best`].
    #[inline]
    pub fn most(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<f64> {
        Some(self.best_payoffs(side, demand, tolerance)?[side])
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

    #[inline]
    pub fn frontier_shape(&self) -> Shape {
        ask!(self.frontier_shape())
    }

    /// The payoffs, if the couple has nothing to choose.
    #[inline]
    pub fn fixed_payoffs(&self) -> Option<Payoffs> {
        ask!(self.fixed_payoffs())
    }

    /// What the two have to share, if they can share it in any way at all.
    #[inline]
    pub fn surplus(&self) -> Option<f64> {
        match self.frontier_shape() {
            Shape::Diagonal(line) => (!line.is_bounded()).then(|| line.total()),
            Shape::Points(_) | Shape::Segments(_) | Shape::Curved => None,
        }
    }

    pub fn is_discrete(&self) -> bool {
        matches!(self.frontier_shape(), Shape::Points(_))
    }

    pub fn is_curved(&self) -> bool {
        matches!(self.frontier_shape(), Shape::Curved)
    }

    /// Whether the lines of its outline may overlap, so that the frontier is only the top of them.
    pub fn has_overlapping_pieces(&self) -> bool {
        self.is_curved() && self.formulas().is_none()
    }

    /// The frontier as lines of points. A line of one point is an isolated outcome. What gives a
    /// side less than `least` may be left out, and of an endless frontier it is.
    pub fn outline(&self, least: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        ask!(self.outline(least, error))
    }

    /// A bound on what each side can get, found without preparing the frontier.
    #[inline]
    pub fn ceiling(&self) -> Payoffs {
        ask!(self.ceiling())
    }

    /// Every number that defines the game.
    pub fn numbers(&self) -> Vec<f64> {
        ask!(self.numbers())
    }

    /// The size of the largest number in the game.
    #[inline]
    pub fn scale(&self) -> f64 {
        ask!(self.scale())
    }
}

/// Plays.
impl Game {
    /// The payoffs of `play`, or `None` if it belongs to another kind of game.
    pub fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        ask!(self.payoffs(play))
    }

    /// Whether the outcome's play is one of this game's, and pays what the outcome says.
    pub fn can_give(&self, outcome: &Outcome, tolerance: Tolerance) -> bool {
        let pays = |paid: Payoffs| {
            let gap = Payoffs::from_fn(|side| paid[side] - outcome.payoffs[side]).scale();
            // The sums of a mixed play round more than one payoff does.
            tolerance.same(gap, 0.0) || Tolerance::rounding(self.scale()).same(gap, 0.0)
        };
        ask!(self.allows(&outcome.play)) && self.payoffs(&outcome.play).is_some_and(pays)
    }

    /// Every outcome, if the scenario lists them one by one.
    pub fn listed_outcomes(&self) -> Option<Vec<Outcome>> {
        ask!(self.listed_outcomes())
    }

    /// An outcome that is wanted, and is easier to read than the frontier's may be.
    pub fn plain_outcome(&self, is_wanted: impl Fn(Payoffs) -> bool) -> Option<Outcome> {
        ask!(self.plain_outcome(&is_wanted))
    }
}

/// Renegotiation.
impl Game {
    pub fn negotiation(&self) -> Negotiation {
        ask!(self.negotiation())
    }

    /// Whether a side can change the play by a move of its own.
    pub fn is_negotiable(&self) -> bool {
        self.negotiation() != Negotiation::Impossible
    }

    /// What `side` can gain by changing only its own part of the play.
    pub fn deviations(&self, side: Side, current: &Outcome, terms: Terms) -> Deviations {
        let Deviations { allowed, forbidden } = ask!(self.deviations(side, &current.play, terms));
        let to_beat = allowed.iter().fold(current.payoffs[side], |a, b| a.max(b.payoffs[side]));
        let forbidden = forbidden.filter(|free| terms.tolerance.exceeds(free.payoffs[side], to_beat));
        Deviations { allowed, forbidden }
    }

    /// A constrained equilibrium for a couple whose `current` play is not one.
    pub fn settle(&self, current: &Outcome, terms: Terms) -> Settlement {
        let cheapest = self.best(Side::Second, Demand::AtLeast(terms.floors.first()), terms.tolerance);
        match cheapest.filter(|outcome| outcome.payoffs.meets(terms.floors, terms.tolerance)) {
            Some(cheapest) => ask!(self.settle(current, cheapest, terms)),
            None => Settlement::OutOfReach,
        }
    }
}

/// The description.
impl Game {
    pub fn class(&self) -> Class {
        ask!(self.class())
    }

    pub fn form(&self) -> Form<'_> {
        ask!(self.form())
    }

    /// Whether one description does for both: they have the same numbers, or the same formulas as written.
    pub fn is_like(&self, other: &Self) -> bool {
        let names = |options: &[(String, Payoffs)]| Vec::from_iter(options.iter().map(|option| option.0.clone()));
        match (self.form(), other.form()) {
            (Form::Formulas(own), Form::Formulas(other)) => {
                Side::BOTH.into_iter().all(|side| own.written(side).formula.text == other.written(side).formula.text)
            }
            (Form::Options(own), Form::Options(other)) if names(own) != names(other) => false,
            (Form::Cells(own), Form::Cells(other)) if own.shape() != other.shape() => false,
            _ => self.class() == other.class() && self.numbers() == other.numbers(),
        }
    }

    /// The formulas, if it has any. Its frontier is then only close to the true one.
    #[inline]
    pub fn formulas(&self) -> Option<&FormulaGame> {
        if let AnyKind::Formula(game) = &self.0 { Some(game) } else { None }
    }

    /// One of this game's plays, in the game's own names.
    pub fn deal<'a>(&'a self, play: &'a Play) -> Deal<'a> {
        ask!(self.deal(play)).unwrap_or(Deal::Nothing)
    }

    pub fn reach(&self) -> Reach {
        ask!(self.reach())
    }

    /// What each side can secure by itself, if the game can work that out.
    pub fn guarantees(&self) -> Option<Guarantees<'_>> {
        ask!(self.guarantees())
    }

    /// Without commitment, the extreme Nash equilibria, if they can be listed. For a repeated game
    /// they are those of one round.
    pub fn listed_equilibria(&self) -> Option<Vec<Equilibrium<'_>>> {
        ask!(self.listed_equilibria())
    }
}
