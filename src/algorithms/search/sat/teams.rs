//! The core as clauses: each agent is in at most one team, and each team has a member it cannot tempt.

use rustc_hash::FxHashMap;

use super::{Encodable, Encoding, Formula};
use crate::algorithms::search::core::Core;
use crate::check::proof::{Claim, Literal};

struct TeamClauses(Core);

impl Encodable for Core {
    fn encoding(&self) -> Box<dyn Encoding<Self>> {
        Box::new(TeamClauses(self.clone()))
    }

    fn literals(&self) -> usize {
        let mut teams = vec![0; self.market.agents.len()];
        self.market.teams.iter().flat_map(|team| team.agents()).for_each(|agent| teams[agent] += 1);
        teams.into_iter().map(|count: usize| count * (10 + count / 2)).sum()
    }
}

impl Encoding<Core> for TeamClauses {
    fn begin(&mut self, formula: &mut Formula) {
        let (market, precision) = (&*self.0.market, self.0.market.precision);
        let mut options: Vec<Vec<(Literal, f64)>> = vec![Vec::new(); market.agents.len()];
        for team in market.team_ids() {
            let (formed, members) = (formula.claim(Claim::Formed(team)), &market[team].members);
            members.iter().for_each(|&(agent, payoff)| options[agent].push((formed, payoff)));
            if members.iter().any(|&(agent, payoff)| precision.gains(market.agents[agent].irp, payoff)) {
                formula.require([!formed]);
            }
        }
        let mut content = FxHashMap::default();
        for agent in market.agents.ids() {
            formula.at_most_one(agent, &options[agent].iter().map(|option| option.0).collect::<Vec<_>>());
            for &(_, offer) in &options[agent] {
                content.entry((agent, offer.to_bits())).or_insert_with(|| {
                    let stays = formula.claim(Claim::Gets(agent, offer));
                    let (worse, as_good): (Vec<_>, Vec<_>) =
                        options[agent].iter().partition(|option| precision.gains(offer, option.1));
                    if precision.gains(offer, market.agents[agent].irp) {
                        formula.require(as_good.into_iter().map(|(formed, _): (Literal, f64)| formed).chain([!stays]));
                    } else {
                        worse.into_iter().for_each(|(formed, _)| formula.require([!stays, !formed]));
                    }
                    stays
                });
            }
        }
        for team in &market.teams {
            formula.require(team.members.iter().map(|&(agent, payoff)| content[&(agent, payoff.to_bits())]));
        }
    }

    /// The solver is only asked to confirm that a core is empty, so a solution adds nothing.
    fn read(&mut self, _: &mut Formula) -> Option<Core> {
        Some(self.0.clone())
    }
}
