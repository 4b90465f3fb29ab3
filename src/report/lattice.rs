//! What `lattice` prints.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::json::FORMAT;
use super::table;
use crate::diagnose::StablePay;
use crate::market::{AgentId, Market, Role};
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
