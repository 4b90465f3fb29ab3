//! What `lattice` prints.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::json::{FORMAT, Stream, joined};
use super::table;
use crate::algorithms::ranked::{Count, Lattice, Move};
use crate::diagnose::StablePay;
use crate::market::{AgentId, Market, PairMarket, Role};
use crate::text::{counted, grouped, listed};
use crate::view::json::Json;
use crate::view::words::Words;

pub fn pay_json(market: &Market, pay: &StablePay) -> Value {
    let (j, agents) = (Json(market.kind()), market.agents());
    let range = |doctor| (agents.name(doctor).to_owned(), pay.range(doctor).map(|end| j.num(end)).to_vec().into());
    json!({"format": FORMAT, "ranges": agents.doctors().map(range).collect::<Map<String, Value>>()})
}

pub fn pay_text(out: &mut dyn Write, market: &Market, pay: &StablePay) -> io::Result<()> {
    let w = Words::new(market.kind());
    let headings = [w.noun(Role::Doctor), "lowest", "highest", w.noun(Role::Hospital)].map(String::from).to_vec();
    let row = |doctor: AgentId| {
        let ([lowest, highest], hospital) = (pay.range(doctor), pay.hospitals[doctor]);
        vec![w.name(doctor).into(), w.num(lowest), w.num(highest), hospital.map_or("", |at| w.name(at)).into()]
    };
    table::section(out, "Ranges of stable pay", [headings].into_iter().chain(market.agents().doctors().map(row)))?;
    writeln!(out, "All can get their lowest at once, or all their highest. These are exact, with no ε.")
}

/// The text has at most this many rotations, matchings, agents and pairs.
const SHOWN: usize = 40;

/// The stable matchings of strict lists: how many, and the first few as their closed sets.
pub struct Listing<'a> {
    market: &'a PairMarket,
    lattice: &'a Lattice,
    count: Count,
    sets: Vec<Vec<usize>>,
}

impl<'a> Listing<'a> {
    pub fn new(market: &'a PairMarket, lattice: &'a Lattice, budget: u64, limit: usize) -> Self {
        let mut sets = Vec::new();
        let count = lattice.walk(budget.max(1), |set| sets.extend((sets.len() < limit).then(|| set.to_vec())));
        Self { market, lattice, count, sets }
    }

    pub fn json(&self) -> impl Serialize {
        let (market, lattice, agents) = (self.market, self.lattice, &self.market.agents);
        let matching = move |set: &[usize]| {
            Vec::from_iter(lattice.matching(market, set).into_iter().map(|pair| pair.map(|agent| agents.name(agent))))
        };
        #[derive(Serialize)]
        struct Rotation<'a> {
            moves: Vec<[&'a str; 3]>,
            after: &'a [usize],
        }
        #[derive(Serialize)]
        struct Lists<R, M, E> {
            rotations: R,
            matchings: M,
            egalitarian: E,
        }
        let named = move |&Move { doctor, from, to }: &Move| [doctor, from, to].map(|agent| agents.name(agent));
        let lists = Lists {
            rotations: Stream(move || {
                lattice.rotations.iter().map(move |rotation| Rotation {
                    moves: rotation.moves.iter().map(named).collect(),
                    after: &rotation.after,
                })
            }),
            matchings: Stream(move || self.sets.iter().map(move |set| matching(set))),
            egalitarian: matching(&lattice.egalitarian),
        };
        let partners = agents
            .ids()
            .map(|agent| (agents.name(agent).to_owned(), Json(market).names(lattice.partners[agent].iter().copied())));
        let head = json!({"format": FORMAT, "count": self.count.matchings, "complete": self.count.is_complete});
        joined(joined(head, lists), json!({"stable_partners": Map::from_iter(partners)}))
    }

    fn pairs(&self, set: &[usize]) -> String {
        let (w, pairs) = (Words::new(self.market), self.lattice.matching(self.market, set));
        let shown =
            pairs.iter().take(SHOWN).map(|&[doctor, hospital]| format!("{}–{}", w.name(doctor), w.name(hospital)));
        shown.chain((pairs.len() > SHOWN).then(|| "…".into())).collect::<Vec<_>>().join(", ")
    }

    fn moves(&self, rotation: usize) -> String {
        let w = Words::new(self.market);
        listed(
            self.lattice.rotations[rotation]
                .moves
                .iter()
                .map(|step| format!("{} from {} to {}", w.name(step.doctor), w.name(step.from), w.name(step.to))),
        )
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (w, Self { market, lattice, count, sets }) = (Words::new(self.market), self);
        let (matchings, rotations) =
            (counted(count.matchings, "stable matching"), counted(lattice.rotations.len(), "rotation"));
        match count.is_complete {
            true => writeln!(out, "{matchings}, and {rotations}."),
            false => writeln!(
                out,
                "More than {matchings}, and {rotations}. The count is only a lower bound: --budget raises it."
            ),
        }?;
        let titled = |title: &str, shown: usize, all: u64| match (shown as u64) < all {
            true => format!("{title} (the first {}; --json has more)", grouped(shown as u64)),
            false => title.into(),
        };
        let rotation = |number: usize| {
            let after = &lattice.rotations[number].after;
            let after = (!after.is_empty())
                .then(|| format!("after {}", listed(after.iter().map(|earlier| format!("R{}", earlier + 1)))));
            vec![format!("R{}", number + 1), self.moves(number), after.unwrap_or_default()]
        };
        let all = lattice.rotations.len();
        table::section(out, &titled("Rotations", all.min(SHOWN), all as u64), (0..all.min(SHOWN)).map(rotation))?;
        let matching = |(number, set): (usize, &Vec<usize>)| {
            let best =
                [(set.is_empty(), Role::Doctor), (set.len() == all, Role::Hospital)].into_iter().filter(|best| best.0);
            let best = best.map(|best| format!("best for {}", market.agents.noun(best.1).many));
            let marks: Vec<String> = best.chain(lattice.is_egalitarian(set).then(|| "egalitarian".into())).collect();
            vec![format!("M{number}"), lattice.ranks(set).to_string(), self.pairs(set), marks.join(", ")]
        };
        let title = titled("Matchings, with the sum of both sides' ranks", sets.len().min(SHOWN), count.matchings);
        let title = if sets.len() <= SHOWN { title.replace("--json", "--limit") } else { title };
        table::section(out, &title, (1..).zip(sets).take(SHOWN).map(matching))?;
        writeln!(
            out,
            "\nEgalitarian, with ranks that add up to {}\n  {}",
            lattice.ranks(&lattice.egalitarian),
            self.pairs(&lattice.egalitarian)
        )?;
        let partners = |agent: AgentId| vec![w.name(agent).into(), w.names(lattice.partners[agent].iter().copied())];
        let agents = market.agents.len();
        table::section(
            out,
            &titled("Stable partners", agents.min(SHOWN), agents as u64),
            market.agents.ids().take(SHOWN).map(partners),
        )
    }

    /// The Hasse diagram if every matching is listed, and otherwise the order of the rotations.
    pub fn dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let (lattice, label) = (self.lattice, crate::view::dot_label);
        if self.count.is_complete && self.count.matchings == self.sets.len() as u64 {
            writeln!(out, "digraph lattice {{\n    node [shape=box];")?;
            for (number, set) in self.sets.iter().enumerate() {
                let (mark, look) =
                    if lattice.is_egalitarian(set) { (", egalitarian", ", penwidth=3") } else { ("", "") };
                writeln!(out, "    m{number} [label=\"M{}{mark}\\n{}\"{look}];", number + 1, label(&self.pairs(set)))?;
            }
            for ([upper, lower], rotation) in Lattice::covers(&self.sets) {
                writeln!(out, "    m{upper} -> m{lower} [label=\"R{}\"];", rotation + 1)?;
            }
        } else {
            writeln!(
                out,
                "digraph rotations {{\n    label=\"Too many matchings for --limit: the order of the rotations\";"
            )?;
            for (number, rotation) in lattice.rotations.iter().enumerate() {
                writeln!(
                    out,
                    "    r{number} [shape=box, label=\"R{}\\n{}\"];",
                    number + 1,
                    label(&self.moves(number))
                )?;
                rotation.after.iter().try_for_each(|earlier| writeln!(out, "    r{earlier} -> r{number};"))?;
            }
        }
        writeln!(out, "}}")
    }
}
