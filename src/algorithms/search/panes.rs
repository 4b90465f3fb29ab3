//! Where an exhaustive search has got to, and its layout.

use super::event::{Event, Fate};
use super::machine::Search;
use super::words::Worded;
use crate::machine::{CoreSoFar, Standing, StateMachine};
use crate::market::MarketKind;
use crate::text::grouped;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Adjacency, Allocation, Blocking, Checker, Code, Log, Market, OddCycles};
use crate::view::kinds::TeamWords;
use crate::view::panes::partners::PartnerGraph;
use crate::view::words::Words;
use crate::view::{
    Displayed, Fit, Graph, Link, Moment, NodeKind, Pane, Room, Table, Tone, opening, quarters, row, slot,
};
use crate::view::{across, rows};

const PATH: PaneId = PaneId::own("search");
const CORE: PaneId = PaneId::own("core");

impl<P: Worded> Displayed for Search<P> {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match (id, moment.machine.standing(moment.market)) {
            (PATH, _) => Some(path(moment).keeping(6)),
            (CORE, Standing::Teams(teams)) => Some(core(TeamWords::new(teams.market), teams.core?).keeping(4)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let found = match moment.standing() {
            Standing::Teams(_) => CORE,
            Standing::Couples(couples) if !couples.market.is_two_sided => PaneId::Graph,
            _ => Allocation,
        };
        match moment.ending {
            _ if moment.is_start => moment.view().first_screen(),
            Some(_) => rows([across(found, Checker)], [across(Market, Code)]),
            None if found == CORE => rows([across(Market, PATH), across(Code, CORE)], []),
            None => rows([across(Market, PATH)], [slot(&[Code])]),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let subject = match moment.machine.standing(moment.market) {
            Standing::Teams(_) => slot(&[CORE, Market]),
            Standing::Couples(couples) if !couples.odd_cycles.is_empty() => {
                slot(&[OddCycles, PaneId::Graph, Adjacency, Market])
            }
            _ => slot(&[Market]),
        };
        let result =
            if moment.ending.is_some() { slot(&[Checker, Blocking, Log]) } else { slot(&[Log, Blocking, Checker]) };
        match room {
            _ if moment.is_start => opening(room),
            Room::Large => Columns(vec![
                (2, Rows(vec![(8, slot(&[Code])), (13, slot(&[PATH])), (12, slot(&[Allocation]))])),
                (3, Rows(vec![(20, subject), (13, result)])),
            ]),
            Room::Small if moment.ending.is_some() => {
                Rows(vec![(1, Columns(vec![(38, slot(&[Allocation, PATH, Code])), (42, subject)])), (1, result)])
            }
            Room::Small => quarters([slot(&[PATH, Code]), subject, slot(&[Allocation]), result]),
        }
    }

    /// Those in an odd cycle show what their half-partnerships give them.
    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        let Standing::Couples(couples) = moment.machine.standing(moment.market) else { return None };
        if couples.market.is_two_sided {
            return None;
        }
        let (mut graph, w) = (PartnerGraph::new(couples), Words::new(couples.market));
        for (&agent, half) in couples.odd_cycles.iter().flat_map(|cycle| cycle.agents.iter().zip(&cycle.couples)) {
            (graph.nodes[agent].value, graph.nodes[agent].kind) =
                (w.num(half.payoff_of(couples.market, agent)), NodeKind::Active);
        }
        Some(("Partners", graph.finished(&moment.in_play())))
    }
}

fn path<P: Worded>(Moment { market, machine, event, .. }: Moment<'_, Search<P>>) -> Pane<'_> {
    let title = format!("Search: {} of {} nodes", grouped(machine.nodes), grouped(machine.budget));
    if let Some((_, tally)) = machine.solving {
        let rows = [(tally.clauses, "clauses to meet"), (tally.dead_ends, "dead ends learned from")];
        let rows = rows.map(|(count, what)| row![grouped(count as u64), what]);
        return Pane::table(title, Table::of(&[("", Fit::Number), ("", Fit::Text)], rows.into()));
    }
    let (path, columns) = (&machine.path, [("option", Fit::Number), ("agent", Fit::Name), ("tried", Fit::Prose)]);
    let table = Table::lazy(&columns, path.len(), move |index| {
        let (agent, choice, number, count) = path[index];
        let row = row![format!("{number}/{count}"), market.agents().name(agent), P::choice(market, agent, choice)]
            .linked(Link::Agent(agent));
        match event.filter(|_| index + 1 == path.len()) {
            Some(Event::Try { fate: Fate::DeadEnd(_), .. }) => row.marked('✗', Tone::Bad),
            Some(Event::Try { fate: Fate::Stable, .. }) => row.marked('✓', Tone::Good),
            event => row.changed_if(matches!(event, Some(Event::Try { .. }))),
        }
    });
    let pane = Pane::table(title, table.following(path.len().checked_sub(1)));
    if path.is_empty() { pane.captioned("No choice has been made.") } else { pane }
}

fn core<'a>(w: TeamWords<'a>, CoreSoFar { found, is_complete }: CoreSoFar<'a>) -> Pane<'a> {
    let title = format!("The core{} ({})", if is_complete { "" } else { " so far" }, found.len());
    if found.is_empty() {
        return Pane::waiting(title, if is_complete { "It is empty." } else { "Nothing found yet." });
    }
    let entry = move |index: usize| row![(index + 1).to_string(), w.teams(&found[index])];
    Pane::table(
        title,
        Table::lazy(&[("", Fit::Number), ("", Fit::Prose)], found.len(), entry).following(found.len().checked_sub(1)),
    )
}
