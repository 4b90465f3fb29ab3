//! A game in which the couple has nothing to choose.

use super::Kind;
use crate::game::class::Class;
use crate::game::{
    Corners, Deal, Demand, Deviations, Form, Negotiation, Outcome, Payoffs, Play, Reach, Settlement, Shape, Side, Terms,
};
use crate::number::Tolerance;

#[derive(Debug)]
pub struct Fixed(pub Payoffs);

impl Kind for Fixed {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        self.best_payoffs(side, demand, tolerance).map(Outcome::fixed)
    }

    #[inline]
    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        demand.is_met(self.0[side.other()], tolerance).then_some(self.0)
    }

    fn frontier_shape(&self) -> Shape {
        Shape::Points(Corners::Given)
    }

    fn outline(&self, _: Payoffs, _: f64) -> Vec<Vec<Payoffs>> {
        vec![vec![self.0]]
    }

    fn ceiling(&self) -> Payoffs {
        self.0
    }

    fn numbers(&self) -> Vec<f64> {
        self.0.0.to_vec()
    }

    fn scale(&self) -> f64 {
        self.0.scale()
    }

    fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        play.is_fixed().then_some(self.0)
    }

    fn allows(&self, play: &Play) -> bool {
        play.is_fixed()
    }

    fn negotiation(&self) -> Negotiation {
        Negotiation::Impossible
    }

    fn deviations(&self, _: Side, _: &Play, _: Terms) -> Deviations {
        Deviations::default()
    }

    fn settle(&self, _: &Outcome, _: Outcome, _: Terms) -> Settlement {
        Settlement::OutOfReach
    }

    fn class(&self) -> Class {
        Class::Fixed
    }

    fn form(&self) -> Form<'_> {
        Form::Nothing(self.0)
    }

    fn deal(&self, play: &Play) -> Option<Deal<'_>> {
        play.is_fixed().then_some(Deal::Nothing)
    }

    fn reach(&self) -> Reach {
        Reach::FrontierAlone
    }

    fn fixed_payoffs(&self) -> Option<Payoffs> {
        Some(self.0)
    }

    fn listed_outcomes(&self) -> Option<Vec<Outcome>> {
        Some(vec![Outcome::fixed(self.0)])
    }
}
