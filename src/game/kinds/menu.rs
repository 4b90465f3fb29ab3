//! A game in which the couple agrees on one of a list of options.

use super::Kind;
use crate::game::class::Class;
use crate::game::frontier::{Frontier, Source};
use crate::game::play::Choice;
use crate::game::{
    Corners, Deal, Demand, Deviations, Form, Negotiation, Outcome, Payoffs, Play, Reach, Settlement, Shape, Side, Terms,
};
use crate::number::Tolerance;

#[derive(Debug)]
pub struct Menu {
    options: Vec<(String, Payoffs)>,
    frontier: Frontier,
}

impl Menu {
    pub fn new(options: Vec<(String, Payoffs)>) -> Self {
        let frontier = Frontier::of_points(options.iter().map(|option| option.1));
        Self { options, frontier }
    }

    fn points(&self) -> impl Iterator<Item = Payoffs> {
        self.options.iter().map(|option| option.1)
    }

    fn picked(&self, play: &Play) -> Option<usize> {
        let Choice::Pick(index) = play.0 else { return None };
        (index < self.options.len()).then_some(index)
    }
}

impl Kind for Menu {
    fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Outcome> {
        let spot = self.frontier.best(side, demand, tolerance)?;
        let Source::Listed(option) = spot.piece.source else { return None };
        Some(Outcome { payoffs: spot.payoffs, play: Play::pick(option) })
    }

    #[inline]
    fn best_payoffs(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Payoffs> {
        Some(self.frontier.best(side, demand, tolerance)?.payoffs)
    }

    fn frontier_shape(&self) -> Shape {
        Shape::Points(Corners::Given)
    }

    fn outline(&self, _: Payoffs, error: f64) -> Vec<Vec<Payoffs>> {
        self.frontier.outline(error)
    }

    fn ceiling(&self) -> Payoffs {
        Payoffs([self.scale(); 2])
    }

    fn numbers(&self) -> Vec<f64> {
        self.points().flat_map(|point| point.0).collect()
    }

    fn scale(&self) -> f64 {
        self.points().map(Payoffs::scale).fold(0.0, f64::max)
    }

    fn payoffs(&self, play: &Play) -> Option<Payoffs> {
        Some(self.options[self.picked(play)?].1)
    }

    fn allows(&self, play: &Play) -> bool {
        self.picked(play).is_some()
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
        Class::Menu
    }

    fn form(&self) -> Form<'_> {
        Form::Options(&self.options)
    }

    fn deal(&self, play: &Play) -> Option<Deal<'_>> {
        self.picked(play).map(|index| Deal::Pick(&self.options[index].0))
    }

    fn reach(&self) -> Reach {
        Reach::Points(self.points().collect())
    }

    fn listed_outcomes(&self) -> Option<Vec<Outcome>> {
        Some(self.points().enumerate().map(|(index, payoffs)| Outcome { payoffs, play: Play::pick(index) }).collect())
    }
}
