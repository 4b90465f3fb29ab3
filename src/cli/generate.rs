//! The flags of `generate`.

use clap::Args;

use crate::scenario::document::ScenarioKind;
use crate::scenario::generate::{Games, Recipe};
use crate::scenario::limits::MOST_ACTIONS;

#[derive(Args)]
pub struct GenerateOptions {
    #[arg(value_enum, default_value = "two-sided")]
    kind: ScenarioKind,
    /// What each pair plays
    #[arg(long, alias = "game", value_enum, default_value = "rankings")]
    games: Games,
    /// Doctors, or roommates
    #[arg(long, visible_alias = "size", aliases = ["agents", "doctors"], default_value_t = 6)]
    people: usize,
    /// Hospitals [default: enough to seat everyone]
    #[arg(long)]
    hospitals: Option<usize>,
    /// Seats at each hospital
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    quota: u32,
    /// The share of pairs that can match, from 0 to 1
    #[arg(long, default_value_t = 1.0, value_parser = proportion)]
    density: f64,
    /// How far everyone agrees on who is best, from 0 to 1
    #[arg(long, default_value_t = 0.0, value_parser = proportion)]
    correlation: f64,
    /// Rows and columns of a matrix, options of a menu, or contracts of a pair
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u16).range(1..=MOST_ACTIONS as i64))]
    actions: u16,
    /// The width of the range that payoffs are drawn from
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(i64).range(1..=1_000_000_000))]
    range: i64,
    /// Teams, for coalitions [default: three for each doctor]
    #[arg(long)]
    teams: Option<usize>,
    /// Allow only Nash equilibria
    #[arg(long)]
    no_commitment: bool,
    /// The share of doctors who are in couples, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = proportion)]
    couples: f64,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write transfers as one table of surpluses, to be run by the auction
    #[arg(long)]
    pub surplus: bool,
    /// Write the scenario as JSON, and not as RON
    #[arg(long)]
    pub json: bool,
}

impl From<GenerateOptions> for Recipe {
    fn from(options: GenerateOptions) -> Self {
        let GenerateOptions {
            kind,
            games,
            people,
            hospitals,
            quota,
            density,
            correlation,
            actions,
            range,
            teams,
            no_commitment,
            couples,
            seed,
            surplus: _,
            json: _,
        } = options;
        Self {
            kind,
            games,
            people,
            hospitals,
            quota,
            density,
            correlation,
            actions,
            range,
            teams,
            no_commitment,
            couples,
            seed,
        }
    }
}

fn proportion(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or("this must be a number from 0 to 1".into())
}
