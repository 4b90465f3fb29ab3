//! Where an exhaustive search has got to.

use super::tone::Tone;
use super::{Fit, Link, Pane, Scene, Table, row};
use crate::algorithms::Kind;
use crate::algorithms::search::Progress;
use crate::explain;
use crate::text::grouped;

pub fn search<'a>(scene: Scene<'a>, progress: &'a Progress) -> Pane<'a> {
    let (market, path) = (scene.run.market(), &progress.path);
    let table =
        Table::lazy(&[("option", Fit::Number), ("agent", Fit::Name), ("tried", Fit::Text)], path.len(), move |index| {
            let (agent, choice, number, count) = path[index];
            let row =
                row![format!("{number}/{count}"), market.agents().name(agent), explain::choice(market, agent, choice)]
                    .linked(Link::Agent(agent));
            match scene.event.filter(|_| index + 1 == path.len()).map(|event| event.kind()) {
                Some(Kind::DeadEnd) => row.marked('✗', Tone::Bad),
                Some(Kind::Found) => row.marked('✓', Tone::Good),
                kind => row.changed_if(kind == Some(Kind::Try)),
            }
        });
    let title = format!("Search: {} of {} nodes", grouped(progress.nodes), grouped(progress.budget));
    Pane::table(title, table.following(path.len().checked_sub(1)))
}
