//! `lattice`, `compare` and `manipulate`: what a market could come to, beyond its one run.

use std::io::Write;

use super::args::{LatticeFormat, LatticeOptions, Target};
use super::progress::{during, finish};
use super::{Failure, load, open};
use crate::algorithms::ranked::{self, Lattice};
use crate::report::lattice::{self, Listing};
use crate::report::{json, result, survey};
use crate::view::kinds;

/// How many matchings are counted if `--budget` does not say.
const USUAL_COUNT: u64 = 2_000_000;

pub fn lattice(
    out: &mut dyn Write,
    LatticeOptions { target, limit, format, json }: &LatticeOptions,
) -> Result<(), Failure> {
    let prepared = load(&target.scenario, &target.run)?;
    let (scenario, origin) = (&prepared.scenario, &prepared.origin);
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
            during("counting", || Listing::new(&market, &lattice, target.run.budget().unwrap_or(USUAL_COUNT), *limit));
        return Ok(match format {
            LatticeFormat::Text => heading(out).and_then(|()| listing.text(out)),
            LatticeFormat::Json => json::write(out, &listing.json()),
            LatticeFormat::Dot => listing.dot(out),
        }?);
    }
    let pay = finish("running", prepared.stable_pay())?;
    Ok(match format {
        LatticeFormat::Text => heading(out).and_then(|()| lattice::pay_text(out, market, &pay)),
        LatticeFormat::Json => json::write(out, &lattice::pay_json(market, &pay)),
        LatticeFormat::Dot => {
            return Err("--format dot is for rankings; transfers have ranges, not a diagram".to_owned().into());
        }
    }?)
}

pub fn compare(out: &mut dyn Write, target: &Target, as_json: bool) -> Result<(), Failure> {
    let prepared = load(&target.scenario, &target.run)?;
    let (scenario, runs) = (&prepared.scenario, finish("running", prepared.survey()));
    Ok(match as_json {
        true => json::write(out, &survey::json(&runs)),
        false => writeln!(out, "{}: {}", scenario.title, kinds::of_market(&scenario.market).summary())
            .and_then(|()| survey::text(out, &runs)),
    }?)
}

pub fn manipulate(out: &mut dyn Write, target: &Target, agent: &str, as_json: bool) -> Result<(), Failure> {
    let prepared = open(&target.scenario, &target.run)?;
    let found = finish("trying lists under", prepared.manipulation(prepared.scenario.market.agents().named(agent)?))?;
    Ok(match as_json {
        true => json::write(out, &survey::lie_json(&found)),
        false => result::heading(out, &prepared.scenario, &found.truthful).and_then(|()| survey::lie_text(out, &found)),
    }?)
}
