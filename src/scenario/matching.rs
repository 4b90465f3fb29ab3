//! A matching typed on the command line: `ana: north, ben: south`.

use crate::game::Outcome;
use crate::market::{AgentId, Agents, Allocation, Couple, PairMarket};
use crate::text::counted;

/// What may join two names. The later ones can be part of a name, so every place is tried.
const JOINERS: [&str; 6] = [":", "=", "->", "→", "–", "-"];

pub fn parse(market: &PairMarket, typed: &str) -> Result<Allocation, String> {
    let agents = &market.agents;
    let (mut allocation, mut partners) = (Allocation::empty(agents), vec![0; agents.len()]);
    let unbracketed = from_brackets(typed);
    let mut rest = unbracketed.as_deref().unwrap_or(typed).trim();
    while !rest.is_empty() {
        // A name may hold a comma, so a few longer stretches are tried before the first is blamed.
        let mut ends = rest.match_indices([',', ';', '\n']).map(|found| found.0).chain([rest.len()]).take(4).peekable();
        let first = ends.peek().copied().unwrap_or(rest.len());
        let (end, [a, b]) = match ends.find_map(|end| Some((end, both(agents, &rest[..end])?))) {
            Some(found) => found,
            None => return Err(fault(agents, rest[..first].trim())),
        };
        rest = rest[end..].trim_start_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        let pair = market.pair_between(a, b).ok_or_else(|| no_pair(market, a, b))?;
        let Some(payoffs) = market[pair].game.fixed_payoffs() else {
            return Err(format!(
                "{} and {} play a game, so put the matching in the scenario's start, with each couple's play",
                agents.name(a),
                agents.name(b)
            ));
        };
        if allocation.has_together(a, b) {
            return Err(format!("{} and {} are matched twice", agents.name(a), agents.name(b)));
        }
        for agent in [a, b] {
            partners[agent] += 1;
            if partners[agent] > agents[agent].quota {
                return Err(format!(
                    "{} is matched too often, having room for {}",
                    agents.name(agent),
                    counted(agents[agent].quota, "partner")
                ));
            }
        }
        allocation.set(market, Couple { pair, outcome: Outcome::fixed(payoffs) });
    }
    Ok(allocation)
}

/// Rewrites a textbook's `{(ana, north), (ben, south)}`.
fn from_brackets(typed: &str) -> Option<String> {
    let inside = typed.trim().trim_matches(['{', '}', ' ']).strip_prefix('(')?.strip_suffix(')')?;
    let pairs = inside.split(')').map(|pair| pair.trim_start_matches([',', ';', ' ', '(']).replacen(',', ":", 1));
    Some(pairs.collect::<Vec<_>>().join(";"))
}

fn both(agents: &Agents, item: &str) -> Option<[AgentId; 2]> {
    let mut splits = JOINERS.iter().flat_map(|joiner| item.match_indices(joiner));
    splits.find_map(|(at, joiner)| {
        Some([agents.find(item[..at].trim())?, agents.find(item[at + joiner.len()..].trim())?])
    })
}

fn fault(agents: &Agents, item: &str) -> String {
    let names = JOINERS.iter().find_map(|joiner| item.split_once(joiner));
    let unknown = names.and_then(|(a, b)| {
        [a, b].into_iter().filter(|name| !name.trim().is_empty()).find_map(|name| agents.named(name.trim()).err())
    });
    unknown.unwrap_or_else(|| format!("\"{item}\" is not a pair; write NAME: NAME, and leave out those who are single"))
}

fn no_pair(market: &PairMarket, a: AgentId, b: AgentId) -> String {
    let agents = &market.agents;
    let unlisted = market
        .rankings
        .as_ref()
        .and_then(|lists| [(a, b), (b, a)].into_iter().find(|&(owner, other)| lists.rank(owner, other).is_none()));
    match unlisted {
        _ if a == b => format!("{} cannot be matched with itself", agents.name(a)),
        _ if agents[a].role.of_partner() != agents[b].role => {
            format!("{} and {} are both {}", agents.name(a), agents.name(b), agents.noun_of(a).many)
        }
        Some((owner, other)) => {
            format!("{} does not list {}, so they cannot be matched", agents.name(owner), agents.name(other))
        }
        None => format!("{} and {} have no game, so they cannot be matched", agents.name(a), agents.name(b)),
    }
}
