//! `lattice`, `compare` and `manipulate`: what a market could come to, beyond its one run.

use std::io::Write;

use super::args::{LatticeFormat, LatticeOptions, Target};
use super::progress::{during, with_pulse};
use super::{Failure, load, open};
use crate::algorithms::ranked::{self, Lattice};
use crate::diagnose::{Manipulation, Prepared, StablePay, Survey};
use crate::report::lattice::{self, Listing};
use crate::report::{json, result, survey};
use crate::view::kinds;

/// How many matchings are counted if `--budget` does not say.
const USUAL_COUNT: u64 = 2_000_000;

pub fn lattice(
    out: &mut dyn Write,
    LatticeOptions { target, limit, format, json }: &LatticeOptions,
) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = load(&target.scenario, &target.run)?;
    let (market, format) = (&scenario.market, if *json { LatticeFormat::Json } else { *format });
    let heading = |out: &mut dyn Write| writeln!(out, "{}: {}", scenario.title, kinds::of_market(market).summary());
    if let Some(bond) = market.bond() {
        return Err(format!("lattice would ignore the {}, so it refuses this market", bond.field()).into());
    } else if ranked::market(market).is_some() {
        let ties =
            "the lists have ties, and then the stable matchings form no lattice; --seed N breaks them by lottery";
        let (market, lists) = ranked::without_ties(market, origin.settings()).ok_or(ties.to_owned())?;
        let lattice = during("finding the rotations", || Lattice::of(&market, &lists));
        let listing =
            during("counting", || Listing::new(&market, &lattice, target.run.budget.unwrap_or(USUAL_COUNT), *limit));
        return Ok(match format {
            LatticeFormat::Text => heading(out).and_then(|()| listing.text(out)),
            LatticeFormat::Json => json::write(out, &listing.json()),
            LatticeFormat::Dot => listing.dot(out),
        }?);
    }
    let pay = with_pulse("running", |pulse| StablePay::of(market, pulse)).ok_or(StablePay::NEEDS.to_owned())?;
    Ok(match format {
        LatticeFormat::Text => heading(out).and_then(|()| lattice::pay_text(out, market, &pay)),
        LatticeFormat::Json => json::write(out, &lattice::pay_json(market, &pay)),
        LatticeFormat::Dot => {
            return Err("--format dot is for rankings; transfers have ranges, not a diagram".to_owned().into());
        }
    }?)
}

pub fn compare(out: &mut dyn Write, target: &Target, as_json: bool) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = load(&target.scenario, &target.run)?;
    let runs = with_pulse("running", |pulse| Survey::of(&origin, pulse));
    Ok(match as_json {
        true => json::write(out, &survey::json(&runs)),
        false => writeln!(out, "{}: {}", scenario.title, kinds::of_market(&scenario.market).summary())
            .and_then(|()| survey::text(out, &runs)),
    }?)
}

pub fn manipulate(out: &mut dyn Write, target: &Target, agent: &str, as_json: bool) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&target.scenario, &target.run)?;
    let (agent, document) = (scenario.market.agents().named(agent)?, scenario.document()?);
    let found = with_pulse("trying lists under", |pulse| Manipulation::of(document, &origin, agent, pulse))?;
    Ok(match as_json {
        true => json::write(out, &survey::lie_json(&found)),
        false => result::heading(out, &scenario, &found.truthful).and_then(|()| survey::lie_text(out, &found)),
    }?)
}
