//! `lattice`.

use std::io::Write;

use super::args::Target;
use super::progress::with_pulse;
use super::{Failure, open};
use crate::diagnose::{Prepared, StablePay};
use crate::report::{json, lattice};
use crate::view::words::summary;

pub fn lattice(out: &mut dyn Write, target: &Target, as_json: bool) -> Result<(), Failure> {
    let Prepared { scenario, .. } = open(&target.scenario, &target.run)?;
    let market = &scenario.market;
    let pay = with_pulse("running", |pulse| StablePay::of(market, pulse)).ok_or(StablePay::NEEDS.to_owned())?;
    Ok(match as_json {
        true => json::write(out, &lattice::pay_json(market, &pay)),
        false => {
            writeln!(out, "{}: {}", scenario.title, summary(market)).and_then(|()| lattice::pay_text(out, market, &pay))
        }
    }?)
}
