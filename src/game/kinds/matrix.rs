//! A game given by two payoff matrices, played once or repeated.

use super::Kind;
use crate::game::class::Class;
use crate::game::constrained::{competitive, deviation, repeated, responses};
use crate::game::outcome::pure;
use crate::game::{
    Corners, Cycle, Deal, Demand, Deviations, Equilibrium, Form, Guarantees, Matrix, MatrixGame, Mix, Negotiation,
    Outcome, Payoffs, Play, Reach, Settlement, Shape, Side, Terms, nash, region,
};
use crate::number::Tolerance;

impl Kind for MatrixGame {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        self.best_outcome(side, demand, tolerance)
    }

    #[inline]
    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        Some(self.frontier().best(side, demand, tolerance)?.payoffs)
    }

    fn frontier_shape(&self) -> Shape {
        match (self.class, self.commitment) {
            (Class::Repeated, false) => Shape::Segments(Corners::Computed),
            (_, false) => Shape::Points(Corners::Computed),
            (Class::Potential | Class::General, true) => Shape::Curved,
            (_, true) => Shape::Segments(Corners::Given),
        }
    }

    fn outline(&self, _: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        self.frontier().outline(error)
    }

    fn ceiling(&self) -> Payoffs {
        Payoffs([self.largest_entry(); 2])
    }

    fn numbers(&self) -> Vec<f64> {
        self.matrices.iter().flat_map(Matrix::entries).copied().collect()
    }

    fn scale(&self) -> f64 {
        self.largest_entry()
    }

    fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        let mixed = play.mixes().map(|mixes| self.mixed_payoffs(mixes));
        mixed.or_else(|| Some(self.weighted_payoffs(play.weights()?)))
    }

    fn allows(&self, play: &Play) -> bool {
        let is_mix = |weights: &[f64], count: usize| {
            weights.len() == count
                && weights.iter().all(|&weight| Tolerance::SHARES.reaches(weight, 0.0))
                && Tolerance::SHARES.same(weights.iter().sum(), 1.0)
        };
        let are_mixes = |mixes: &[Vec<f64>; 2]| Side::BOTH.iter().all(|&side| is_mix(&mixes[side], self.shape()[side]));
        let is_cycle = |weights: &Matrix| self.is_repeated() && is_mix(weights.entries(), self.cells().count());
        play.mixes().is_some_and(are_mixes) || play.weights().is_some_and(is_cycle)
    }

    fn negotiation(&self) -> Negotiation {
        match self.class {
            Class::ZeroSum => Negotiation::ZeroSum,
            Class::Repeated => Negotiation::ByThreats,
            _ => Negotiation::ByResponses,
        }
    }

    fn deviations(&self, side: Side, current: &Play, terms: Terms) -> Deviations {
        if let Some(weights) = current.weights() {
            return repeated::deviations(self, side, weights, terms);
        }
        let response = |floor| deviation::best_response(self, side, current.mixes()?, floor, terms);
        Deviations { allowed: response(terms.floors[side.other()]), forbidden: response(f64::NEG_INFINITY) }
    }

    fn settle(&self, current: &Outcome, _: Outcome, terms: Terms) -> Settlement {
        match self.class {
            Class::Repeated => repeated::settle(self, current, terms),
            class if class.is_competitive() => competitive::settle(self, terms),
            _ => responses::settle(self, current, terms),
        }
    }

    fn class(&self) -> Class {
        self.class
    }

    fn form(&self) -> Form<'_> {
        Form::Cells(self)
    }

    fn deal<'a>(&'a self, play: &'a Play) -> Option<Deal<'a>> {
        let mixed = play.mixes().map(|mixes| Deal::Mixes(Mix::both(self, mixes)));
        mixed.or_else(|| Some(Deal::Cycle(Cycle { game: self, weights: play.weights()? })))
    }

    fn reach(&self) -> Reach {
        match self.class {
            Class::Repeated => Reach::Areas(vec![region::of_many_rounds(self)]),
            _ if !self.commitment => Reach::Points(self.equilibria().iter().map(|outcome| outcome.payoffs).collect()),
            class if class.is_competitive() => Reach::FrontierAlone,
            _ => Reach::Areas(region::of_one_round(self)),
        }
    }

    /// A single cell, where the couple may agree on one.
    fn plain_outcome(&self, is_wanted: &dyn Fn(Payoffs) -> bool) -> Option<Outcome> {
        let cell = self.cells().find(|&cell| self.commitment && is_wanted(self.cell(cell)))?;
        Some(match self.is_repeated() {
            true => self.weighted(self.cells().map(|other| f64::from(u8::from(other == cell))).collect()),
            false => self.mixed(Side::BOTH.map(|side| pure(self.shape()[side], cell[side]))),
        })
    }

    fn guarantees(&self) -> Option<Guarantees<'_>> {
        Some(Guarantees::of(self))
    }

    fn listed_equilibria(&self) -> Option<Vec<Equilibrium<'_>>> {
        if self.commitment || !nash::can_enumerate(self.shape()) {
            return None;
        }
        let described = self.equilibria().iter().filter_map(|Outcome { payoffs, play }| {
            Some(Equilibrium { payoffs: *payoffs, mixes: Mix::both(self, play.mixes()?) })
        });
        Some(described.collect())
    }
}
