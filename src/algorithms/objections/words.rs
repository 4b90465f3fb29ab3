//! Pseudo-code, sentences and questions for objections.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::Objections;
use super::market::Sharing;
use crate::market::{MarketKind, TeamId};
use crate::order::Sorting;
use crate::text::listed;
use crate::view::json::Json;
use crate::view::words::{GlossaryPart, WorthWords};
use crate::view::{Header, Listing, MOST_OPTIONS, Narrated, Question};

/// More payoffs than this are left to their pane.
const MOST_PAYOFFS: usize = 4;

fn sentence(w: WorthWords<'_>, event: &Event) -> String {
    let is_silent = |level: f64| !w.market.precision().tolerance.exceeds(level, 0.0);
    match event {
        Event::Partition { teams } if teams.is_empty() => {
            "No team makes more than its members do alone, so nobody joins one.".into()
        }
        Event::Partition { teams } => {
            let alone = w.market.agents().ids().filter(|&agent| w.worths.alone[agent] != 0.0);
            let alone = Vec::from_iter(alone.filter(|&agent| teams.iter().all(|&team| !w.worths[team].has(agent))));
            format!(
                "The best partition is {}{}. It makes {} in all. To begin with, members share their team's gain equally.",
                w.teams(teams.iter().copied()),
                if alone.is_empty() { String::new() } else { format!(", with {} alone", w.names(alone)) },
                w.num(w.worths.of_partition(teams))
            )
        }
        Event::Object { team, payoffs } => format!("The loudest objection: {}.", w.objection(*team, payoffs)),
        Event::Divide { level, moved, payoffs } => {
            let news = || listed(w.each_with(moved.iter().map(|&agent| (agent, payoffs[agent]))));
            let changes = match moved.len() {
                all @ ..=MOST_PAYOFFS if all == payoffs.len() => format!(" It gives {}.", news()),
                1..=MOST_PAYOFFS => format!(" It gives {}, and the rest what they had.", news()),
                _ => String::new(),
            };
            match is_silent(*level) {
                true => format!("A new division meets every objection heard so far.{changes}"),
                false => format!(
                    "No division meets every objection heard. In the best, the loudest is {} each.{changes}",
                    w.num(*level)
                ),
            }
        }
        Event::Quiet { level, .. } if is_silent(*level) => "No team objects, so this division is in the core.".into(),
        Event::Quiet { level, is_within_epsilon } => format!(
            "No team objects by more than {} each, and no division of this partition does better. That is {} ε.",
            w.num(*level),
            if *is_within_epsilon { "within" } else { "more than" }
        ),
        Event::PartTime { shares, partition } => {
            let [made, best] = [w.worths.total(shares.iter().copied()), w.worths.of_partition(partition)];
            match w.market.precision().tolerance.exceeds(made, best) {
                true => format!(
                    "Let teams work part time, with nobody working more than fully. They make {}, so meeting every objection would cost that much. There is only {}.",
                    w.num(made),
                    w.num(best)
                ),
                false => {
                    "Rounding has kept the linear program from finding part-time teams, so nothing is proved.".into()
                }
            }
        }
    }
}

impl Narrated for Objections {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Teams that share a worth",
        terms: &[
            ("worth", "What a team makes. Its members may divide it in any way."),
            ("partition", "Teams with nobody in two of them. Anyone left over is alone."),
            ("objection", "A team's complaint that its worth is more than its members get. It is measured per member."),
            ("part-time", "Each team works a share of the time, and nobody's shares add up to more than 1."),
        ],
    };

    fn header(&self, _: &Sharing) -> Header {
        Header::new("objections")
    }

    fn pseudo_code(&self, _: &Sharing) -> Listing<Event> {
        Listing::new([
            "form the partition that makes most",
            "hear the team that objects most",
            "  divide to quiet those heard; go to 2",
            "stop if no team objects more",
            "if over ε: find part-time teams",
        ])
    }

    fn sentence(market: &Sharing, event: &Event) -> String {
        sentence(market.words(), event)
    }

    fn event_json(j: Json<'_, Sharing>, event: &Event) -> Value {
        let w = j.0.words();
        match event {
            Event::Partition { teams } => {
                json!({"partition": teams.iter().map(|&team| w.team_json(team)).collect::<Value>(), "total": j.num(w.worths.of_partition(teams))})
            }
            Event::Object { team, payoffs } => {
                let team = w.worths[*team];
                json!({"worth": j.num(team.worth), "gets": j.num(team.gets(payoffs)), "each": j.num(team.gain_each(payoffs))})
            }
            Event::Divide { level, payoffs, .. } => json!({"level": j.num(*level), "payoffs": j.payoffs(payoffs)}),
            Event::Quiet { level, .. } => json!({"least_epsilon": j.num(*level)}),
            Event::PartTime { shares, .. } => {
                json!({"part_time_teams": w.part_time_json(shares), "total": j.num(w.worths.total(shares.iter().copied()))})
            }
        }
    }

    /// Only teams that object less are wrong answers, so a tie is never marked wrong.
    fn questions(&self, market: &Sharing, next: &Event, _: u64) -> Vec<Question> {
        let (w, Event::Object { team, payoffs }) = (market.words(), next) else { return Vec::new() };
        let each = |team: TeamId| w.worths[team].gain_each(payoffs);
        let quieter = w.worths.ids().filter(|&other| market.precision().tolerance.exceeds(each(*team), each(other)));
        let mut wrong = Vec::from_iter(quieter.map(|other| (each(other), other)));
        wrong.order_by(|a, b| b.0.total_cmp(&a.0));
        let wrong = Vec::from_iter(wrong.into_iter().take(MOST_OPTIONS - 1).map(|entry| entry.1));
        let line = |&other: &TeamId| {
            format!("For {} it is {}, or {} each.", w.team(other), w.excess(other, payoffs), w.num(each(other)))
        };
        let working = [sentence(w, next)].into_iter().chain(wrong.iter().map(line)).collect();
        let label = |&team: &TeamId| format!("{}, worth {}", w.team(team), w.num(w.worths[team].worth));
        Vec::from_iter(Question::new(
            "Which of these teams objects most, per member?".into(),
            *team,
            wrong,
            label,
            working,
        ))
    }
}
