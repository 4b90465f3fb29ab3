//! Checks the allocation given as `start`.

use super::keys::key_agents;
use super::{Faults, Names, Place, Urn, actions, games};
use crate::game::{Demand, Form, Game, MatrixGame, Outcome, Payoffs, Play, Side, Terms};
use crate::market::{Allocation, Couple, Name, PairMarket};
use crate::number::Tolerance;
use crate::scenario::document::{Document, Entries, Key, Number, PlayEntry};
use crate::text;

/// How far typed probabilities may be from adding up to 1, as with 0.333333 three times.
const SUM_SLACK: f64 = 2e-6;

/// The size of the largest price or payoff that `start` asks for.
pub fn scale(document: &Document, parameters: &[(Name, f64)]) -> f64 {
    let (plays, names) = (document.start.iter().flat_map(|entries| &entries.0), Names::of(parameters));
    let sizes = plays.filter_map(|(_, play)| match play {
        PlayEntry::Gives(number) | PlayEntry::Price(number) => {
            names.unchecked(Place::top("start"), number, &mut Faults::default())
        }
        _ => None,
    });
    sizes.map(f64::abs).filter(|size| size.is_finite()).fold(0.0, f64::max)
}

pub fn allocation(
    entries: &Entries<Key, PlayEntry>,
    market: &PairMarket,
    urn: &Urn,
    faults: &mut Faults,
) -> Allocation {
    let list = Place::top("start");
    let mut allocation = Allocation::empty(&market.agents);
    let mut partners = vec![0; market.agents.len()];
    let mut seen = rustc_hash::FxHashSet::default();
    for (index, (key, play)) in entries.0.iter().enumerate() {
        let place = list.item(index);
        let Some(ids) = key_agents(key, &market.agents, market.is_two_sided, place, faults) else { continue };
        let Some(pair) = market.pair_between(ids[0], ids[1]) else {
            faults.error(place, format!("{} and {} have no game, so they cannot be matched", key.0, key.1));
            continue;
        };
        if !seen.insert(pair) {
            faults.error(place, format!("the pair (\"{}\", \"{}\") is given twice", key.0, key.1));
            continue;
        }
        for id in ids {
            let agent = &market.agents[id];
            partners[id] += 1;
            if partners[id] == agent.quota + 1 {
                let room = text::counted(agent.quota, "partner");
                faults.error(place, format!("{} is matched too often: it has room for {room}", agent.name));
            }
        }
        let game = &market[pair].game;
        if game.fixed_payoffs().is_some_and(|payoffs| payoffs.first().is_nan()) {
            continue;
        }
        let (names, place) = (Names::of_pair(market[pair].agents, &market.agents, &market.givens), list.value(index));
        let reader = PlayReader { market, game, names: names.drawing(urn, "start", place), place };
        if let Some(outcome) = reader.outcome(play, market[pair].side_of(ids[0]), faults) {
            allocation.set(market, Couple { pair, outcome });
        }
    }
    allocation
}

struct PlayReader<'a> {
    market: &'a PairMarket,
    game: &'a Game,
    names: Names<'a>,
    place: Place<'a>,
}

impl PlayReader<'_> {
    /// `named_first` is the side of the agent that the entry's key names first.
    fn outcome(&self, entry: &PlayEntry, named_first: Side, faults: &mut Faults) -> Option<Outcome> {
        let outcome = self.read(entry, named_first, faults).and_then(|outcome| match outcome {
            Some(outcome) if !self.market.commitment && !self.is_equilibrium(&outcome) => {
                Err("without commitment a couple must play a Nash equilibrium, and this is not one".into())
            }
            outcome => Ok(outcome),
        });
        outcome.map_err(|cause| faults.error(self.place, cause)).ok()?
    }

    /// `Ok(None)` follows a fault that was reported inside the play.
    fn read(&self, entry: &PlayEntry, named_first: Side, faults: &mut Faults) -> Result<Option<Outcome>, String> {
        let tolerance = self.market.precision.tolerance;
        let argument = self.place.argument();
        let play = match (entry, self.game.form()) {
            (PlayEntry::Gives(level), _) => {
                let level = self.names.number(argument, level, faults);
                let outcome = self.game.best(named_first.other(), Demand::AtLeast(level), tolerance);
                return outcome.map(Some).ok_or_else(|| {
                    let most = self.game.most(named_first, Demand::NOTHING, tolerance).unwrap_or(level);
                    let most = self.market.precision.numbers().show(most);
                    format!("no play gives the first agent {level}: the most is {most}")
                });
            }
            (PlayEntry::Matched, Form::Nothing(_)) => Play::fixed(),
            (PlayEntry::Price(price), Form::Prices(game)) => {
                let price = self.names.number(argument, price, faults);
                if !game.is_in_range(price) {
                    return Err(match self.market.commitment {
                        true => format!("the price {price} is outside the range {} to {}", game.lowest, game.highest),
                        false => format!("without commitment the only price is the lowest, {}", game.lowest),
                    });
                }
                Play::price(price)
            }
            (PlayEntry::Pick(name), Form::Options(options)) => {
                let names = || options.iter().map(|option| option.0.as_str());
                let Some(option) = names().position(|option| option == name) else {
                    let cause = format!("the menu has no option \"{name}\"");
                    faults.error_with(argument, cause, || text::suggestion(name, names()));
                    return Ok(None);
                };
                Play::pick(option)
            }
            (PlayEntry::Mixed(rows, columns), Form::Cells(game)) => {
                let mut read = |side: usize, mix: &[Number]| {
                    let (list, weights) = (self.place.item(side), mix.iter().enumerate());
                    weights.map(|(index, weight)| self.names.unchecked(list.item(index), weight, faults)).collect()
                };
                let (Some(rows), Some(columns)) = (read(0, rows), read(1, columns)) else { return Ok(None) };
                return mixed(game, [rows, columns]).map(Some);
            }
            (PlayEntry::Actions(written), Form::Formulas(game)) => {
                return Ok(actions::play(game, written, &self.names, argument, faults));
            }
            (PlayEntry::Weights(grid), Form::Cells(game)) if game.is_repeated() => {
                let Some(weights) = games::matrix(grid, &self.names, argument, faults) else { return Ok(None) };
                if weights.shape() != game.shape() {
                    let ([rows, columns], [m, n]) = (weights.shape(), game.shape());
                    return Err(format!("the weights are {rows}×{columns}, but the game is {m}×{n}"));
                }
                return Ok(Some(game.weighted(shares(weights.entries().to_vec(), "weights")?)));
            }
            (_, form) => {
                let fitting = match form {
                    Form::Nothing(_) => "Matched",
                    Form::Options(_) => "Pick(option)",
                    Form::Prices(_) => "Price(p)",
                    Form::Cells(game) if game.is_repeated() => "Weights(matrix)",
                    Form::Cells(_) => "Mixed(rows, columns)",
                    Form::Formulas(_) => "Actions({name: value})",
                };
                return Err(format!("this play does not fit the pair's game: use {fitting} or Gives(payoff)"));
            }
        };
        Ok(self.game.payoffs(&play).map(|payoffs| Outcome { payoffs, play }))
    }

    fn is_equilibrium(&self, outcome: &Outcome) -> bool {
        let scale = self.game.scale();
        let floors = Payoffs([f64::NEG_INFINITY; 2]);
        let terms = Terms {
            floors,
            epsilon: (scale * SUM_SLACK).min(self.market.precision.epsilon),
            tolerance: Tolerance::rounding(scale),
        };
        Side::BOTH.into_iter().all(|side| {
            let deviation = self.game.deviations(side, outcome, terms).allowed;
            deviation.is_none_or(|deviation| !terms.is_worth_it(side, outcome, &deviation))
        })
    }
}

fn mixed(game: &MatrixGame, mixes: [Vec<f64>; 2]) -> Result<Outcome, String> {
    let [rows, columns] = Side::BOTH.map(|side| {
        let (given, needed) = (mixes[side].len(), game.shape()[side]);
        if given != needed {
            let noun = ["row", "column"][side];
            return Err(format!("the game has {}, but the mix has {given}", text::counted(needed, noun)));
        }
        shares(mixes[side].clone(), "probabilities")
    });
    let (rows, columns) = (rows?, columns?);
    Ok(match game.is_repeated() {
        true => game.drawn_each_round(&[rows, columns]),
        false => game.mixed([rows, columns]),
    })
}

fn shares(values: Vec<f64>, noun: &str) -> Result<Vec<f64>, String> {
    let total: f64 = values.iter().sum();
    if !values.iter().all(|value| (0.0..=1.0).contains(value)) {
        Err(format!("{noun} must lie between 0 and 1"))
    } else if (total - 1.0).abs() > SUM_SLACK {
        Err(format!("{noun} must add up to 1, and these add up to {}", Tolerance::SHARES.tidy(total)))
    } else {
        Ok(values.iter().map(|value| value / total).collect())
    }
}
