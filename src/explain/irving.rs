//! Sentences for Irving's algorithm.

use super::PairWords;
use crate::algorithms::irving::{Event, RotationMember};
use crate::text::{counted, listed};

pub fn sentence(w: PairWords<'_>, event: &Event) -> String {
    match event {
        Event::Propose { agent, pair } => {
            format!("{} proposes to {}, the best name left on the list.", w.name(*agent), w.partner(*pair, *agent))
        }
        Event::Hold { holder, pair, dropped } => {
            let (holder, proposer) = (w.name(*holder), w.partner(*pair, *holder));
            let dropped = dropped.map(|dropped| format!(" That includes {}, who must propose again.", w.name(dropped)));
            format!(
                "{holder} holds {proposer}'s proposal, and strikes out everyone ranked below {proposer}.{}",
                dropped.unwrap_or_default()
            )
        }
        Event::StaySingle { agent } => format!("{} has nobody left to propose to, and stays single.", w.name(*agent)),
        Event::Reduced { undecided: 0 } => {
            "The proposals are over, and no list in the reduced table has more than one name.".into()
        }
        Event::Reduced { undecided } => {
            format!(
                "The proposals are over. In the reduced table, {} still have more than one name.",
                counted(*undecided, "list")
            )
        }
        Event::Rotation { turns } => {
            let turn = |t: &RotationMember| {
                format!("{} from {} to {}", w.name(t.agent), w.partner(t.first, t.agent), w.partner(t.second, t.agent))
            };
            format!(
                "A rotation: each one's second choice is the next one's first. It would move {}.",
                listed(turns.iter().map(turn))
            )
        }
        Event::Eliminate { turns } => {
            let holds = listed(
                turns.iter().map(|turn| format!("{} holds {}", w.partner(turn.second, turn.agent), w.name(turn.agent))),
            );
            format!("The rotation is eliminated: now {holds}, each striking out everyone ranked lower.")
        }
        Event::OddParty { agents } => {
            format!(
                "Eliminating it would empty a list. {} is an odd party: each would leave the one before for the one after.",
                w.ring(agents)
            )
        }
        Event::Done { couples, odd_parties: 0 } => {
            format!("Every list is down to one name or none, which gives {}.", counted(*couples, "couple"))
        }
        Event::Done { couples, .. } => {
            format!("The rest make {}, but an odd party cannot be paired off.", counted(*couples, "couple"))
        }
    }
}
