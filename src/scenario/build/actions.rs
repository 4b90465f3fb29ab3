//! Checks a `Formula` game, and a play of one.

use std::sync::Arc;

use super::cast::check_names;
use super::faults::{Faults, Place};
use super::names::Names;
use crate::formula::{Filled, Formula};
use crate::game::{Action, Actions, FormulaGame, MOST_ACTIONS, NotFinite, Outcome, Side};
use crate::market::Name;
use crate::scenario::document::{Entries, FormulaEntry, Number};
use crate::scenario::limits::LARGEST_NUMBER;
use crate::text;

const ACTIONS: [&str; 2] = ["first", "second"];
const PAYOFFS: [&str; 2] = ["a", "b"];

pub fn game(
    entry: &FormulaEntry,
    epsilon: f64,
    names: &Names<'_>,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<FormulaGame> {
    let errors = faults.errors.count();
    let actions = actions(entry, names, place, faults);
    let names = Names { actions: (&actions, None), ..*names };
    let [a, b] = Side::BOTH.map(|side| {
        let (number, place) = (&entry.payoffs[side], place.field(PAYOFFS[side]));
        let (term, sightings) = names.term(place, number, faults)?;
        let formula = match number {
            Number::Formula(formula) => formula.clone(),
            _ => Arc::new(Formula::of_number(faults.number(place, term.as_constant()?))),
        };
        Some((term, Filled { formula, sightings: sightings.into() }))
    });
    let payoffs = [a?, b.filter(|_| faults.errors.count() == errors)?];
    match FormulaGame::new(actions.clone(), payoffs, epsilon) {
        Ok(game) if game.scale() <= LARGEST_NUMBER => return Some(game),
        Ok(game) => {
            let cause =
                format!("a payoff may reach {:.0e}{}: the limit is {LARGEST_NUMBER:e}", game.scale(), names.for_whom());
            faults.error_with(place, cause, || Some("narrow the ranges of the actions".into()));
        }
        Err((side, failure)) => refuse(&entry.payoffs[side], failure, &names, place.field(PAYOFFS[side]), faults),
    }
    None
}

fn actions(entry: &FormulaEntry, names: &Names<'_>, place: Place<'_>, faults: &mut Faults) -> Vec<Action> {
    let mut actions: Vec<Action> = Vec::new();
    for side in Side::BOTH {
        let (written, list) = (&entry.actions[side].0, place.field(ACTIONS[side]));
        check_names(written.iter().map(|action| &action.0), "action", list, faults);
        for (index, (name, (low, high))) in written.iter().enumerate() {
            let (key, value) = (list.item(index), list.value(index));
            let range = [names.number(value.item(0), low, faults), names.number(value.item(1), high, faults)];
            if index == MOST_ACTIONS / 2 {
                faults.error(key, "a side has two actions at most");
            } else if actions.iter().any(|other| other.name == name && other.side != side) {
                let hint = || Some(format!("give each its own name, such as {name}1 and {name}2"));
                faults.error_with(key, format!("both sides have an action \"{name}\""), hint);
            } else if names.parameters.iter().any(|parameter| parameter.0 == name) {
                faults.error(key, format!("\"{name}\" is a parameter, and so cannot be an action too"));
            } else if range[0] > range[1] {
                let cause = format!("the lowest {name}, {}, is above the highest, {}", range[0], range[1]);
                faults.error(value, cause + &names.for_whom());
            }
            // Even a faulty one is known, so that no second error follows from it.
            actions.push(Action { name: name.clone(), side, range });
        }
    }
    actions
}

/// Points at the part of the formula that fails, if it fails at the play itself.
fn refuse(number: &Number, failure: NotFinite, names: &Names<'_>, place: Place<'_>, faults: &mut Faults) {
    let (NotFinite::At(play) | NotFinite::Near(play) | NotFinite::MayBeNegative(play)) = failure;
    let (actions, whom) = (names.actions.0, names.for_whom());
    let at_the_play = Names { actions: (actions, Some(&play)), ..*names };
    let fault = if let Number::Formula(formula) = number { at_the_play.folded(place, formula).err() } else { None };
    let (play, advice) = (
        Action::listed(actions, &play),
        "a payoff must be finite at every play, so narrow a range or change the formula",
    );
    let (at, cause, hint) = match (fault, failure) {
        (Some(fault), _) => {
            (fault.at, format!("{} at {play}", fault.cause), fault.hint.map(|hint| format!("{hint}; {advice}")))
        }
        (None, NotFinite::At(_)) => {
            let hint = "a power whose exponent has an action in it needs a base above 0".to_owned();
            let has_a_power = number.text().is_some_and(|text| text.contains('^'));
            (0, format!("this has no value{whom} at {play}"), has_a_power.then_some(hint))
        }
        (None, NotFinite::Near(_)) => (0, format!("no bound can be shown for this{whom} near {play}"), None),
        (None, NotFinite::MayBeNegative(_)) => {
            let hint = "if it cannot, write it as in sqrt(max(0, …))".to_owned();
            (0, format!("what is under a root here may be below 0{whom} near {play}"), Some(hint))
        }
    };
    faults.error_with(place.within(at), cause, || hint.or(Some(advice.into())));
}

/// A play in `start`. `list` is the place of its map.
pub fn play(
    game: &FormulaGame,
    Entries(written): &Entries<Name, Number>,
    names: &Names<'_>,
    list: Place<'_>,
    faults: &mut Faults,
) -> Option<Outcome> {
    let (errors, mut play, actions) = (faults.errors.count(), Actions::default(), game.actions());
    faults.distinct(list, "action", written.iter().map(|action| &action.0));
    for (index, (name, number)) in written.iter().enumerate() {
        let Some(action) = actions.iter().position(|action| action.name == name) else {
            let hint = || text::suggestion(name, actions.iter().map(|action| action.name.as_str()));
            faults.error_with(list.item(index), format!("the game has no action \"{name}\""), hint);
            return None;
        };
        let ([low, high], value) = (actions[action].range, names.number(list.value(index), number, faults));
        if !(low..=high).contains(&value) {
            faults.error(list.value(index), format!("{name} {value} is outside the range {low} to {high}"));
        }
        play[action] = value;
    }
    for missing in actions.iter().filter(|action| written.iter().all(|given| given.0 != action.name)) {
        faults.error(list, format!("the action \"{}\" is missing", missing.name));
    }
    (faults.errors.count() == errors).then(|| game.outcome(play))
}
