//! Builds a `TwoSided` or `Roommates` market.

use super::{Faults, Place, games, rankings, start};
use crate::game::{Game, Payoffs};
use crate::market::{AgentId, Agents, Pair, PairMarket, Role};
use crate::scenario::document::{Document, Key, ScenarioKind};

pub fn build(document: &Document, agents: Agents, faults: &mut Faults) -> PairMarket {
    let commitment = document.commitment.unwrap_or(true);
    let mut pairs = written_pairs(document, &agents, commitment, faults);
    let ranked = rankings::pairs(document, &agents, &pairs, faults);
    if pairs.is_empty() {
        pairs = ranked;
    } else if !ranked.is_empty() {
        pairs.extend(ranked);
        pairs.sort_by_key(|pair| unordered(pair.agents));
    }

    let scale = pairs.iter().map(|pair| pair.game.scale()).fold(start::scale(document), f64::max);
    let precision = super::precision(document, &agents, scale, faults);
    let mut market = PairMarket::new(agents, pairs, precision, document.kind == ScenarioKind::TwoSided);
    market.commitment = commitment;
    market.renegotiation = document.renegotiation.unwrap_or_default();
    market.start = document.start.as_ref().map(|entries| start::allocation(entries, &market, faults));
    market
}

pub fn unordered([a, b]: [AgentId; 2]) -> [AgentId; 2] {
    [a.min(b), a.max(b)]
}

/// The pairs of `games`, sorted.
fn written_pairs(document: &Document, agents: &Agents, commitment: bool, faults: &mut Faults) -> Vec<Pair> {
    let list = Place::top("games");
    let is_two_sided = document.kind == ScenarioKind::TwoSided;
    let mut pairs = Vec::with_capacity(document.games.0.len());
    let mut keys = Vec::with_capacity(document.games.0.len());
    for (index, (key, entry)) in document.games.0.iter().enumerate() {
        let ids = key_agents(key, agents, is_two_sided, list.item(index), faults);
        let game = games::game(entry, commitment, list.value(index), faults);
        if let Some(agents) = ids {
            keys.push((unordered(agents), index));
            // A faulty game still holds its pair's place, so that no second error follows from it.
            pairs.push(Pair { agents, game: game.unwrap_or(Game::Fixed(Payoffs([f64::NAN; 2]))) });
        }
    }
    keys.sort_unstable();
    for repeat in keys.windows(2).filter(|keys| keys[0].0 == keys[1].0) {
        let (a, b) = &document.games.0[repeat[1].1].0;
        faults.error(list.item(repeat[1].1), format!("the pair (\"{a}\", \"{b}\") is given twice"));
    }
    pairs.sort_unstable_by_key(|pair| unordered(pair.agents));
    pairs
}

/// The two agents that a key such as `("ana", "north")` names.
pub fn key_agents(
    (first, second): &Key,
    agents: &Agents,
    is_two_sided: bool,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<[AgentId; 2]> {
    let roles = if is_two_sided { [Role::Doctor, Role::Hospital] } else { [Role::Roommate; 2] };
    let (Some(a), Some(b)) = (agents.find(first), agents.find(second)) else {
        faults.agent(place.item(0), agents, first, roles[0]);
        faults.agent(place.item(1), agents, second, roles[1]);
        return None;
    };
    let found = [agents[a].role, agents[b].role];
    if a == b {
        faults.error(place, format!("\"{first}\" cannot be paired with itself"));
    } else if found == roles {
        return Some([a, b]);
    } else if found[0] == found[1] {
        let noun = found[0].noun();
        faults
            .error(place, format!("\"{first}\" and \"{second}\" are both {noun}s: a pair is a doctor and a hospital"));
    } else {
        let hint = || Some(format!("write (\"{second}\", \"{first}\"), with the doctor's payoffs first"));
        faults.error_with(place, format!("the doctor comes first, but \"{first}\" is a hospital"), hint);
    }
    None
}
