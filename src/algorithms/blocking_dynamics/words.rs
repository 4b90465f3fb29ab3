//! Pseudo-code, sentences and questions for the blocking dynamics.

use serde_json::{Value, json};

use super::event::Event;
use super::machine::Dynamics;
use crate::check::TeamAudit;
use crate::market::{TeamId, TeamMarket};
use crate::text::counted;
use crate::view::json::Json;
use crate::view::kinds::TeamWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

fn sentence(w: TeamWords<'_>, event: &Event) -> String {
    match event {
        Event::Block { team, gains } => {
            let play =
                Some(&w.market[*team].play).filter(|play| !play.is_empty()).map(|play| format!(", playing {play},"));
            format!(
                "Team {}{} blocks, since every member gains ({}).",
                w.team(*team),
                play.unwrap_or_default(),
                w.gains(*team, gains.iter().copied())
            )
        }
        Event::Form { team, dissolved, .. } if dissolved.is_empty() => {
            format!("Team {} forms, and no team dissolves.", w.team(*team))
        }
        Event::Form { team, dissolved, stranded } if stranded.is_empty() => {
            format!("Team {} forms, dissolving {}.", w.team(*team), w.teams(dissolved))
        }
        Event::Form { team, dissolved, stranded } => {
            format!(
                "Team {} forms, dissolving {} and leaving {} alone.",
                w.team(*team),
                w.teams(dissolved),
                w.words.names(stranded.iter().copied())
            )
        }
        Event::Cycle { lap } => format!(
            "The market is back where it was {} ago, so it would go round for ever: {}.",
            counted(lap.len(), "formation"),
            w.teams(lap)
        ),
        Event::Done { is_settled: true } => {
            "No team blocks, so this allocation is in the core. A search will list the rest of it.".into()
        }
        Event::Done { is_settled: false } => {
            "The dynamics have neither settled nor repeated, so a search takes over.".into()
        }
    }
}
impl Narrated for Dynamics {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Teams",
        terms: &[(
            "team, #3",
            "Doctors, perhaps with a hospital, playing one way. The number is its place in the file, from 0.",
        )],
    };

    fn header(&self, _: &TeamMarket) -> Header {
        Header::new("blocking dynamics")
    }

    fn pseudo_code(&self, _: &TeamMarket) -> Listing<Event> {
        Listing::new([
            "find the first blocking team",
            "form it; its members' teams end",
            "stop if this state was seen before",
            "stop if no team blocks",
        ])
    }

    fn sentence(market: &TeamMarket, event: &Event) -> String {
        sentence(TeamWords::new(market), event)
    }

    fn event_json(j: Json<'_, TeamMarket>, event: &Event) -> Value {
        match event {
            Event::Block { team, gains } => {
                json!({"team": team.index(), "gains": gains.iter().map(|&gain| j.num(gain)).collect::<Value>()})
            }
            Event::Form { team, dissolved, .. } => {
                json!({"team": team.index(), "dissolved": j.teams(dissolved)})
            }
            Event::Cycle { lap } => json!({"lap": j.teams(lap)}),
            Event::Done { is_settled } => json!({"settled": is_settled}),
        }
    }

    fn questions(&self, market: &TeamMarket, next: &Event, _: u64) -> Vec<Question> {
        let &Event::Block { team, .. } = next else { return Vec::new() };
        let blocking: Vec<TeamId> = TeamAudit::new(market, self.partition()).blocking().collect();
        let (wrong, told) = (market.team_ids().filter(|other| !blocking.contains(other)), Self::sentence(market, next));
        let label = |&team: &TeamId| TeamWords::new(market).team(team);
        Vec::from_iter(Question::new("Which of these teams blocks?".into(), team, wrong, label, vec![told]))
    }
}
