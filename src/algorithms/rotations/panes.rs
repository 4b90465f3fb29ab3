//! The lists with the stable partners on them, the diagram and the rotations.

use super::diagram;
use super::machine::{Event, Rotations};
use crate::algorithms::ranked::panes::{self, DOCTORS, HOSPITALS};
use crate::market::{AgentId, RankedMarket, Role};
use crate::text::listed;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, About, Allocation, Checker, Code, Log};
use crate::view::panes::lists::ListMark;
use crate::view::stack;
use crate::view::words::Words;
use crate::view::{Body, Displayed, Fit, Graph, Link, Moment, Pane, Room, Table, Tone, row, slot};

const ROTATIONS: PaneId = PaneId::first("rotations");
const RING: PaneId = PaneId::own("rotation");

impl Displayed for Rotations {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(lists(moment, Role::Doctor)),
            HOSPITALS => Some(lists(moment, Role::Hospital)),
            ROTATIONS => Some(rotations(moment)),
            RING => ring(moment),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let picture = match moment.event {
            Some(Event::Expose(..)) => RING,
            _ if diagram::of(moment.machine).is_some() => PaneId::Graph,
            _ => Allocation,
        };
        match moment.is_start {
            true => moment.view().first_screen(),
            false => Columns(vec![(6, stack(&[DOCTORS, ROTATIONS], &[HOSPITALS, Code])), (5, slot(&[picture]))]),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let picture = if moment.is_start {
            About
        } else if diagram::of(moment.machine).is_some() {
            PaneId::Graph
        } else {
            Log
        };
        let (picture, rotations) = (slot(&[picture, Code]), slot(&[ROTATIONS, Allocation, Checker]));
        let left = match room {
            Room::Small => Rows(vec![(1, slot(&[DOCTORS, HOSPITALS])), (1, rotations)]),
            Room::Large => Rows(vec![(1, slot(&[DOCTORS])), (1, slot(&[HOSPITALS])), (1, rotations)]),
        };
        Columns(vec![(6, left), (5, picture)])
    }

    /// Without the marks, which would give the answer away.
    fn givens(_: Moment<'_, Self>) -> Arrangement {
        stack(&[Allocation, PaneId::Lists(Role::Doctor), PaneId::Lists(Role::Hospital)], &[])
    }

    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        diagram::of(moment.machine)
    }
}

fn ring(Moment { market, event, .. }: Moment<'_, Rotations>) -> Option<Pane<'static>> {
    let Event::Expose(number, rotation) = event? else { return None };
    let moves = rotation.moves.iter().map(|step| [step.doctor, step.to].map(|agent| market.agents.name(agent)));
    Some(Pane::new(format!("Rotation R{}", number + 1), Body::Graph(Graph::of_rotation(moves, false))))
}

fn lists(moment: Moment<'_, Rotations>, role: Role) -> Pane<'_> {
    let machine = moment.machine;
    let mark = move |owner: AgentId, place: usize| match (machine.lists.of(owner)[place].agent, machine.lattice()) {
        (other, _) if machine.allocation.has_together(owner, other) => ListMark::Held,
        (other, Some(lattice)) if lattice.partners[owner].contains(&other) => ListMark::Next,
        (_, Some(_)) => ListMark::Struck,
        (_, None) => ListMark::Open,
    };
    panes::lists(moment, &machine.lists, role, mark).captioned("[now]  stable partner  (never one)")
}

/// The sum of the ranks that the partners give each other, couple by couple if there are few.
fn ranks(market: &RankedMarket, machine: &Rotations) -> String {
    const FEW: usize = 5;
    let (total, couples) = (machine.ranks.unwrap_or(0), Vec::from_iter(machine.allocation.seated().take(FEW + 1)));
    let rank = |owner, other| market.rankings.as_ref().and_then(|lists| lists.rank(owner, other)).unwrap_or(0);
    let both =
        Vec::from_iter(couples.iter().map(|&([doctor, hospital], _)| [rank(doctor, hospital), rank(hospital, doctor)]));
    // Where ties were broken, the sum is of the ranks as broken.
    if both.len() > FEW || both.iter().flatten().map(|&rank| i64::from(rank)).sum::<i64>() != total {
        return format!("The ranks add up to {total}.");
    }
    format!(
        "ranks: {} = {total}",
        Vec::from_iter(both.iter().map(|[own, theirs]| format!("{own}+{theirs}"))).join(" + ")
    )
}

fn rotations(Moment { market, machine, .. }: Moment<'_, Rotations>) -> Pane<'_> {
    let Some(lattice) = machine.lattice() else {
        return Pane::waiting("Rotations", "The moves from one stable matching to the next.");
    };
    let w = Words::new(market);
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], lattice.rotations.len(), move |number| {
        let rotation = &lattice.rotations[number];
        let moves = listed(rotation.moves.iter().map(|step| format!("{}→{}", w.label(step.doctor), w.label(step.to))));
        let awaited: Vec<String> = rotation
            .after
            .iter()
            .filter(|earlier| !machine.eliminated.contains(earlier))
            .map(|earlier| format!("R{}", earlier + 1))
            .collect();
        let row = row![
            format!("R{}", number + 1),
            if awaited.is_empty() { moves } else { format!("{moves}, after {}", listed(awaited)) }
        ];
        let choice = market.pair_between(rotation.moves[0].doctor, rotation.moves[0].from).map(Link::Choice);
        match () {
            () if machine.eliminated.contains(&number) => row.marked('✓', Tone::Faint),
            () if machine.exposed.contains(&number) => row.changed_if(machine.chosen == Some(number)).linked(choice),
            () => row.toned(Tone::Faint),
        }
    });
    let next = machine.chosen.or(machine.exposed.first().copied());
    let pane = Pane::table(format!("Rotations ({})", lattice.rotations.len()), table.following(next));
    let pane = pane.captioned(ranks(market, machine)).keeping(lattice.rotations.len().min(8) + 3);
    if machine.exposed.len() > 1 { pane.captioned("↑ ↓ Enter: choose which goes next") } else { pane }
}
