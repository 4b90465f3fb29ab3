//! What each kind of game must answer, and a file for each kind.

mod fixed;
mod formula;
mod matrix;
mod menu;
mod transfer;

pub(super) use fixed::Fixed;
pub(super) use menu::Menu;

use super::class::Class;
use super::{
    Deal, Demand, Deviations, Equilibrium, Form, Guarantees, Negotiation, Outcome, Payoffs, Play, Reach, Settlement,
    Shape, Side, Terms,
};
use crate::number::Tolerance;

/// Unless it is said here, a method means what `Game`'s of the same name does. Those with a default
/// offer a shortcut or a further fact, so `None` is a true answer for any game.
pub(super) trait Kind {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome>;
    /// The payoffs of [`Self::best`].
    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs>;
    fn frontier_shape(&self) -> Shape;
    fn outline(&self, least: Payoffs, error: f64) -> Vec<Vec<Payoffs>>;
    fn ceiling(&self) -> Payoffs;
    fn numbers(&self) -> Vec<f64>;
    fn scale(&self) -> f64;

    fn payoffs(&self, play: &Play) -> Option<Payoffs>;
    /// Whether the play is of this kind, and within this game's bounds.
    fn allows(&self, play: &Play) -> bool;

    fn negotiation(&self) -> Negotiation;
    /// `forbidden` is the best move with no regard to the floor. `Game` drops it unless it is better than the rest.
    fn deviations(&self, side: Side, current: &Play, terms: Terms) -> Deviations;
    /// `cheapest` meets both floors, and is the best such outcome for the second side.
    fn settle(&self, current: &Outcome, cheapest: Outcome, terms: Terms) -> Settlement;

    fn class(&self) -> Class;
    fn form(&self) -> Form<'_>;
    /// `None` if the play is of another kind.
    fn deal<'a>(&'a self, play: &'a Play) -> Option<Deal<'a>>;
    fn reach(&self) -> Reach;

    fn fixed_payoffs(&self) -> Option<Payoffs> {
        None
    }

    fn listed_outcomes(&self) -> Option<Vec<Outcome>> {
        None
    }

    fn plain_outcome(&self, _is_wanted: &dyn Fn(Payoffs) -> bool) -> Option<Outcome> {
        None
    }

    fn guarantees(&self) -> Option<Guarantees<'_>> {
        None
    }

    fn listed_equilibria(&self) -> Option<Vec<Equilibrium<'_>>> {
        None
    }
}
