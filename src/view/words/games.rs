//! Words for games and their plays.

use super::names::PairWords;
use crate::game::{Class, Game, MatrixGame, Outcome, Play, Rounds, Side};
use crate::market::{PairId, Role};
use crate::number::share;
use crate::text::counted;

const BUYERS: [&str; 5] = ["buyer", "bidder", "customer", "tenant", "renter"];

fn class_name(class: Class) -> &'static str {
    match class {
        Class::ZeroSum => "zero-sum",
        Class::StrictlyCompetitive => "strictly competitive",
        class => class.key(),
    }
}

impl PairWords<'_> {
    /// A row or column by its name, or else as `r1` or `c2`.
    pub fn action(self, game: &MatrixGame, side: Side, action: usize) -> String {
        game.actions[side].get(action).cloned().unwrap_or_else(|| format!("{}{}", ["r", "c"][side], action + 1))
    }

    /// `early`, or `1/3 early + 2/3 late`.
    pub fn strategy(self, game: &MatrixGame, side: Side, mix: &[f64]) -> String {
        let played = mix.iter().enumerate().filter(|&(_, &weight)| share(weight) != "0");
        let term = |(action, &weight): (usize, &f64)| match share(weight).as_str() {
            "1" => self.action(game, side, action),
            weight => format!("{weight} {}", self.action(game, side, action)),
        };
        played.map(term).collect::<Vec<_>>().join(" + ")
    }

    /// A play in a few words; nothing for a fixed game.
    pub fn play(self, pair: PairId, play: &Play) -> String {
        match (&self.market[pair].game, play) {
            // A buyer pays what she does not keep.
            (Game::Transfer(game), &Play::Price(price))
                if game.base.first() == 0.0
                    && self.market.is_two_sided
                    && BUYERS.contains(&self.noun(Role::Doctor)) =>
            {
                format!("{} pays {}", self.doctor(pair), self.num(game.base.second() - price))
            }
            (_, &Play::Price(price)) => {
                let payer =
                    if self.market.precision.tolerance.exceeds(0.0, price) { Side::First } else { Side::Second };
                format!("{} pays {}", self.both(pair)[payer], self.num(price.abs()))
            }
            (Game::Menu(menu), Play::Pick(option)) => menu.options[*option].0.clone(),
            (Game::Matrix(game), Play::Mixed(mixes)) => {
                Side::BOTH.map(|side| self.strategy(game, side, &mixes[side])).join(" against ")
            }
            (Game::Matrix(game), Play::Weights(weights)) => self.cycle(game, &Rounds::of(game, weights)),
            _ => String::new(),
        }
    }

    /// The play in brackets, to follow a clause.
    pub fn with_play(self, pair: PairId, play: &Play) -> String {
        match self.play(pair, play) {
            play if play.is_empty() => play,
            play => format!(" ({play})"),
        }
    }

    fn cycle(self, game: &MatrixGame, rounds: &Rounds) -> String {
        let cell = |cell: [usize; 2]| Side::BOTH.map(|side| self.action(game, side, cell[side])).join("/");
        let cycle = match rounds.visits[..] {
            [(only, _)] => format!("always {}", cell(only)),
            _ => {
                let visits = rounds.visits.iter().map(|&(at, count)| format!("{count}× {}", cell(at)));
                format!("cycle of {}: {}", rounds.length(), visits.collect::<Vec<_>>().join(", "))
            }
        };
        match rounds.error.filter(|&error| self.market.precision.tolerance.exceeds(error, 0.0)) {
            Some(error) => format!("{cycle}, off by {}", self.num(error)),
            None => cycle,
        }
    }

    /// A game in a line: its class and its chief figures.
    pub fn game(self, pair: PairId) -> String {
        match &self.market[pair].game {
            Game::Fixed(payoffs) => format!("fixed at {}", self.point(*payoffs)),
            Game::Menu(menu) => format!("menu of {}", counted(menu.options.len(), "option")),
            Game::Transfer(game) => {
                let surplus = match game.base.first() {
                    0.0 => format!("transfer, {} to share", self.num(game.base.second())),
                    _ => format!("transfer, {} before pay", self.point(game.base)),
                };
                match (self.num(game.lowest), self.num(game.highest)) {
                    _ if !game.is_bounded() => surplus,
                    (lowest, highest) if lowest == highest => format!("{surplus}, paying {lowest}"),
                    (lowest, highest) => format!("{surplus}, paying {lowest} to {highest}"),
                }
            }
            Game::Matrix(game) => {
                let [rows, columns] = game.shape();
                format!("{} {rows}×{columns}", class_name(game.class))
            }
        }
    }

    /// The value of a competitive game, or the punishment levels of any other matrix game.
    pub fn guarantees(self, game: &MatrixGame) -> String {
        let levels = self.point(game.punishment_levels());
        if game.class.is_competitive() { format!("value {levels}") } else { format!("punishment levels {levels}") }
    }

    /// Who punishes whom for leaving a repeated game's cycle, and how.
    pub fn threats(self, pair: PairId, outcome: &Outcome) -> Vec<String> {
        let Some(game) = self.market[pair].game.as_matrix().filter(|game| game.class == Class::Repeated) else {
            return Vec::new();
        };
        let names = self.both(pair);
        let threat = |side: Side| {
            let (culprit, punisher) = (names[side], names[side.other()]);
            let punishment = &game.punishments()[side];
            let level = self.num(punishment.level);
            if self.market.precision.tolerance.exceeds(punishment.level, outcome.payoffs[side]) {
                return format!(
                    "{punisher} cannot punish {culprit}, who can always secure {level}, as far as {punisher}'s floor allows."
                );
            }
            let strategy = self.strategy(game, side.other(), &punishment.strategy);
            format!(
                "If {culprit} breaks the cycle, {punisher} plays {strategy} for ever, holding {culprit} to {level}."
            )
        };
        Side::BOTH.map(threat).to_vec()
    }
}
