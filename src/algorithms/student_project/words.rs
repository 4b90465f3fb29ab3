//! Pseudo-code, sentences and questions for student–project allocation.

use serde_json::{Value, json};

use super::event::Event;
use super::loads::group;
use super::machine::StudentProject;
use crate::market::{AgentId, Proposers, RankedMarket, Role};
use crate::text::counted;
use crate::view::json::Json;
use crate::view::kinds::RankWords;
use crate::view::words::GlossaryPart;
use crate::view::{Header, Listing, Narrated, Question};

/// `p1 has 1 of 2, and ito 2 of 3`.
fn fullness(w: RankWords<'_>, hospital: AgentId, [own, total]: [usize; 2]) -> String {
    let supervisor =
        w.market.supervisors.over(hospital).map(|over| format!(", and {} {total} of {}", over.name, over.quota));
    format!("{} has {own} of {}{}", w.name(hospital), w.market.agents[hospital].quota, supervisor.unwrap_or_default())
}

impl Narrated for StudentProject {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Supervisors",
        terms: &[("supervisor", "One list and one quota over several hospitals, as a lecturer has over her projects.")],
    };

    fn header(&self, market: &RankedMarket) -> Header {
        let side = match self.proposers {
            Proposers::Hospitals if !market.supervisors.is_empty() => "supervisors",
            side => &market.agents.noun(side.role()).many,
        };
        Header::in_ranks(format!("student–project, {side} propose"), "proposal")
    }

    fn pseudo_code(&self, market: &RankedMarket) -> Listing<Event> {
        let [doctor, hospital] = [Role::Doctor, Role::Hospital].map(|role| &market.agents.noun(role).one);
        match self.proposers {
            Proposers::Doctors => Listing::new([
                &format!("a free {doctor} asks the next name"),
                "  if listed, and there is room: hold",
                &format!("  {hospital} over? drop its worst"),
                "  supervisor over? drop their worst",
                "  with no name left: stay single",
                "stop when nobody is waiting",
            ]),
            Proposers::Hospitals => Listing::new([
                "offer a seat to the best who would come",
                &format!("  a free {doctor} takes it"),
                "  another leaves a worse seat for it",
                "a full supervisor waits",
                "so does one whom nobody would join",
                "stop when all are waiting",
            ]),
        }
    }

    fn sentence(market: &RankedMarket, event: &Event) -> String {
        let w = RankWords::new(market);
        let ranked = |[doctor, hospital]: [AgentId; 2]| format!("{} ({})", w.name(doctor), w.rank(hospital, doctor));
        match *event {
            Event::Propose { pair: [doctor, hospital], is_offer: false } => {
                format!("{} asks for {}.", w.name(doctor), w.ranked(doctor, hospital))
            }
            Event::Propose { pair: pair @ [doctor, hospital], .. } => format!(
                "{} has room. The best who would come is {}, who is offered {}.",
                w.judge(hospital),
                ranked(pair),
                w.ranked(doctor, hospital)
            ),
            Event::Hold { pair: [doctor, hospital], loads, left } => {
                let from = left.map(|left| format!(", leaving {}", w.ranked(doctor, left))).unwrap_or_default();
                format!(
                    "{} is held at {}{from}. Now {}.",
                    w.name(doctor),
                    w.name(hospital),
                    fullness(w, hospital, loads)
                )
            }
            Event::Unlisted { pair: [doctor, hospital] } => {
                format!("{} does not list {}, and refuses.", w.judge(hospital), w.name(doctor))
            }
            Event::Overflow { pair: pair @ [_, hospital], dropped, is_of_supervisor } => {
                let (name, judge) = (w.name(hospital), w.judge(hospital));
                let cause = match is_of_supervisor {
                    true => format!(
                        "{name} has a seat, but {judge} would go over a quota of {}",
                        group(market, &hospital).1
                    ),
                    false => format!("{name} would go over its quota of {}", market.agents[hospital].quota),
                };
                match dropped == pair {
                    true => format!("{cause}. The worst is {}, who is refused.", ranked(pair)),
                    false => format!(
                        "{cause}. So {judge} holds {}, and drops {} from {}.",
                        ranked(pair),
                        ranked(dropped),
                        w.name(dropped[1])
                    ),
                }
            }
            Event::Single { doctor } => format!("{} has no name left to ask, and stays single.", w.name(doctor)),
            Event::Wait { hospital, is_full: true } => {
                format!("{} is full, and waits unless someone leaves.", w.judge(hospital))
            }
            Event::Wait { hospital, .. } => {
                format!("{} has room, but no free seat that anyone listed would move to.", w.judge(hospital))
            }
            Event::Done { couples } => {
                format!("Nobody has a proposal left to make, which leaves {}.", counted(couples, "pair"))
            }
        }
    }

    fn event_json(j: Json<'_, RankedMarket>, event: &Event) -> Value {
        match *event {
            Event::Propose { .. } | Event::Unlisted { .. } | Event::Single { .. } => json!({}),
            Event::Hold { loads: [own, total], left, .. } => {
                json!({"held": own, "supervised": total, "left": left.map(|left| j.name(left))})
            }
            Event::Overflow { dropped, .. } => json!({"dropped": j.names(dropped)}),
            Event::Wait { is_full, .. } => json!({"full": is_full}),
            Event::Done { couples } => json!({"couples": couples}),
        }
    }

    fn questions(&self, market: &RankedMarket, next: &Event, _: u64) -> Vec<Question> {
        let w = RankWords::new(market);
        let (prompt, right, hospital) = match (next, self.proposers) {
            (&Event::Propose { pair: [doctor, hospital], is_offer: true }, _) => {
                (format!("To whom does {} make an offer?", w.judge(hospital)), Some(doctor), hospital)
            }
            (&Event::Hold { pair: [_, hospital], .. }, Proposers::Doctors) => {
                ("Who is turned away?".into(), None, hospital)
            }
            (&Event::Overflow { pair: [_, hospital], dropped, .. }, _) => {
                ("Who is turned away?".into(), Some(dropped[0]), hospital)
            }
            _ => return Vec::new(),
        };
        let held = group(market, &hospital).0.iter().flat_map(|&own| self.loads.held(own));
        let others = self
            .pending
            .map(|pair| pair[0])
            .into_iter()
            .chain(held)
            .chain(w.lists.of(hospital).iter().map(|listed| listed.agent));
        let label = |doctor: &Option<AgentId>| doctor.map_or("nobody", |doctor| w.name(doctor)).to_owned();
        Vec::from_iter(Question::new(
            prompt,
            right,
            [None].into_iter().chain(others.map(Some)),
            label,
            vec![Self::sentence(market, next)],
        ))
    }
}
