//! A market's parameters and its agents' traits, as panes and as text.

use serde_json::{Map, Value, json};

use crate::market::{AgentId, INDEX, MarketKind};
use crate::number::brief;
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::{Arrangement, PaneId, side_by_side, slot, stack};

/// A wider table would not fit any screen.
const MOST_TRAITS: usize = 12;

/// Those of the two panes that the market has anything to put in.
pub fn panes(market: &dyn MarketKind) -> Vec<PaneId> {
    let has_parameters = !market.givens().parameters.is_empty();
    let has_traits = market.givens().trait_names.iter().any(|name| name != INDEX);
    let has_agents = has_traits || has_parameters && has_irps(market);
    has_parameters.then_some(PaneId::Parameters).into_iter().chain(has_agents.then_some(PaneId::Traits)).collect()
}

/// The market's pane, beside any of those two.
pub fn beside_the_market(market: &dyn MarketKind) -> Arrangement {
    match panes(market) {
        givens if givens.is_empty() => slot(&[PaneId::Market]),
        givens => side_by_side(stack(&givens, &[]), slot(&[PaneId::Market])),
    }
}

fn has_irps(market: &dyn MarketKind) -> bool {
    market.agents().ids().any(|agent| market.agents()[agent].irp != 0.0)
}

/// `chosen` is the one that the keys move.
pub fn parameters(market: &dyn MarketKind, chosen: usize) -> Pane<'static> {
    let parameters = market.givens().parameters.iter().enumerate();
    let line = |(index, (name, value)): (usize, &(_, f64))| {
        row![format!("{name}"), brief(*value), ""].changed_if(index == chosen).linked(Link::Parameter(index))
    };
    let table = Table::of(&[("", Fit::Name), ("", Fit::Number), ("", Fit::Text)], parameters.map(line).collect());
    Pane::table("Parameters", table.following(Some(chosen)))
}

/// With what each gets alone, which may be a formula of them.
pub fn traits(market: &dyn MarketKind) -> Pane<'_> {
    let has_irps = has_irps(market);
    let agents = if has_irps { market.agents().ids().collect() } else { with_traits(market) };
    let headings = trait_headings(market).into_iter().chain(has_irps.then(|| "alone".into()));
    let columns = headings
        .enumerate()
        .map(|(column, heading)| (heading, if column == 0 { Fit::Name } else { Fit::Number }))
        .collect();
    let len = agents.len();
    let line = move |index: usize| {
        let alone = has_irps.then(|| market.precision().numbers().show(market.agents()[agents[index]].irp));
        Row::new(trait_row(market, agents[index]).into_iter().chain(alone)).linked(Link::Agent(agents[index]))
    };
    let title = if market.givens().trait_names.is_empty() { "Agents".into() } else { traits_title(market) };
    Pane::table(title, Table { columns, len, row: Box::new(line), follow: None })
}

/// `Traits: skill 2, cost 0.5.`, if the agent has any.
pub fn traits_line(market: &dyn MarketKind, agent: AgentId) -> Option<String> {
    let traits =
        Vec::from_iter(market.givens().traits_of(agent).map(|(name, value)| format!("{name} {}", brief(value))));
    (!traits.is_empty()).then(|| format!("Traits: {}.", traits.join(", ")))
}

pub fn traits_title(market: &dyn MarketKind) -> String {
    market.givens().seed.map_or("Traits".into(), |seed| format!("Traits, with seed {seed}"))
}

pub fn with_traits(market: &dyn MarketKind) -> Vec<AgentId> {
    market.agents().ids().filter(|&agent| market.givens().traits_of(agent).next().is_some()).collect()
}

pub fn trait_headings(market: &dyn MarketKind) -> Vec<String> {
    [String::new()].into_iter().chain(shown_traits(market).map(String::from)).collect()
}

pub fn trait_row(market: &dyn MarketKind, agent: AgentId) -> Vec<String> {
    let cell = |name: &str| market.givens().trait_of(agent, name).map(brief).unwrap_or_default();
    [market.agents().name(agent).to_owned()].into_iter().chain(shown_traits(market).map(cell)).collect()
}

/// An index is plain from the agent's name.
fn shown_traits(market: &dyn MarketKind) -> impl Iterator<Item = &str> {
    let names = &market.givens().trait_names;
    names.iter().map(|name| name.as_str()).filter(|&name| name != INDEX || names.len() == 1).take(MOST_TRAITS)
}

/// The fields that they add to `check --json`, if there are any.
pub fn json(market: &dyn MarketKind) -> Value {
    let map = |entries: &mut dyn Iterator<Item = (&str, f64)>| {
        Value::Object(entries.map(|(name, value)| (name.into(), value.into())).collect())
    };
    let traits = |agent| (market.agents().name(agent).into(), map(&mut market.givens().traits_of(agent)));
    let parameters = map(&mut market.givens().parameters.iter().map(|(name, value)| (name.as_str(), *value)));
    match market.givens().parameters.is_empty() && market.givens().trait_names.is_empty() {
        true => json!({}),
        false => {
            json!({"parameters": parameters, "traits": with_traits(market).into_iter().map(traits).collect::<Map<_, _>>()})
        }
    }
}
