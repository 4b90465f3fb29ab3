//! The command line's grammar.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::generate::GenerateOptions;
use super::import::ImportOptions;
use super::opening::Opening;
use crate::algorithms::Algorithm;
use crate::change::{Change, DEFAULT_BUDGET, DEFAULT_MAX_STEPS, USAGES};
use crate::diagnose::finding_kinds;
use crate::market::RenegotiationMode;
use crate::number::written;

const EXIT_STATUS: &str =
    "Exit status: 0 for success; 1 when solve or check ends in any status but stable; 2 for bad input or usage.";

/// A step-through debugger for matching markets
///
/// With a scenario, opens it in the debugger; with none, opens a picker.
#[derive(Parser)]
#[command(name = "matchstep", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS, max_term_width = 100)]
// So that a remedy's flags can follow those of the command that it is for.
#[command(args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,

    #[command(flatten)]
    pub debugger: DebuggerOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run to the end and print the checked result
    Solve {
        #[command(flatten)]
        target: Target,
        #[arg(long, value_enum, default_value_t = ResultFormat::Text)]
        format: ResultFormat,
        /// Short for --format json
        #[arg(long, conflicts_with_all = ["format", "csv"])]
        json: bool,
        /// Short for --format csv
        #[arg(long, conflicts_with = "format")]
        csv: bool,
    },
    /// Print every step, or write a handout
    Trace {
        #[command(flatten)]
        target: Target,
        #[arg(long, value_enum, default_value_t = TraceFormat::Text)]
        format: TraceFormat,
        /// Only these steps, such as 200..260, 200.. or ..60, both ends included
        #[arg(long, alias = "range", value_name = "FIRST..LAST", default_value = "..", hide_default_value = true, value_parser = step_range)]
        steps: StepRange,
    },
    /// Validate a scenario, classify its games and audit its start or a matching
    Check {
        #[command(flatten)]
        target: Target,
        /// Audit this matching in place of the start, such as "ana: north, ben: south"
        #[arg(long, value_name = "PAIRS")]
        matching: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Explain an agent's fate, or why two are not together
    Why {
        #[command(flatten)]
        target: Target,
        agent: String,
        other: Option<String>,
    },
    /// Find why a run fails or crawls
    Diagnose(DiagnoseOptions),
    /// List every stable matching of rankings, or each doctor's range of stable pay under transfers
    Lattice(LatticeOptions),
    /// Run every algorithm and side that fits the market, side by side
    Compare {
        #[command(flatten)]
        target: Target,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Look for a list that gets an agent a partner whom it truly prefers
    Manipulate {
        #[command(flatten)]
        target: Target,
        agent: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the debugger's screen after some keys
    Screenshot {
        #[command(flatten)]
        debugger: DebuggerOptions,
        /// The keys to press first, such as "ll<End>h"
        #[arg(long, default_value = "", hide_default_value = true, allow_hyphen_values = true)]
        keys: String,
        /// Columns and rows
        #[arg(long, default_value = "120x40", value_parser = size)]
        size: (u16, u16),
        #[arg(long, value_enum, default_value_t = ScreenFormat::Text)]
        format: ScreenFormat,
        /// Draw only this pane, such as graph or plane; in SVG it is a figure for a slide or a paper
        #[arg(long, value_name = "NAME", requires = "scenario")]
        pane: Option<String>,
    },
    /// Print the demand graph of roommates, or of the auction, in Graphviz's DOT language
    #[command(alias = "dot")]
    Graph {
        #[command(flatten)]
        target: Target,
        /// The step to draw [default: the end of the first phase]
        #[arg(long)]
        step: Option<u64>,
    },
    /// Write a small scenario to edit: plain lists if FILE ends in .txt, and otherwise RON
    New {
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Write a job market whose payoffs are formulas of wages and hours
        #[arg(long)]
        formulas: bool,
        /// Replace a file that exists
        #[arg(long)]
        force: bool,
    },
    /// List the built-in scenarios
    List,
    /// Print a seeded random scenario
    Generate(GenerateOptions),
    /// Print a scenario made from tables, JSON, YAML, benchmark text or a Gambit game
    Import(ImportOptions),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct DebuggerOptions {
    /// A .ron file, a file that import reads, a built-in scenario's name, a folder of lessons, or - for standard input
    #[arg(value_hint = ValueHint::AnyPath)]
    pub scenario: Option<PathBuf>,

    #[command(flatten)]
    pub run: RunOptions,

    /// Set a breakpoint, such as settle, ana, "line 3" or "payoff(ana) < 3"; c continues to it
    #[arg(long = "break", value_name = "WHEN", requires = "scenario")]
    pub breakpoints: Vec<String>,

    #[command(flatten)]
    pub opening: Opening,

    /// Start in quiz mode
    #[arg(long, requires = "scenario")]
    pub quiz: bool,

    /// Draw with ASCII characters only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Args)]
pub struct DiagnoseOptions {
    #[command(flatten)]
    pub target: Target,

    /// Print JSON
    #[arg(long)]
    pub json: bool,

    /// Also run at a range of epsilons, and plot the steps against 1/epsilon
    #[arg(long)]
    pub sweep: bool,

    /// Write the smallest scenario found that still has the first finding
    #[arg(long, value_name = "OUT.ron", value_hint = ValueHint::FilePath)]
    pub shrink: Option<PathBuf>,

    /// Shrink for a finding of this kind instead
    #[arg(long, value_name = "KIND", requires = "shrink", value_parser = PossibleValuesParser::new(finding_kinds()))]
    pub finding: Option<String>,

    /// Let --shrink replace a file that exists
    #[arg(long, requires = "shrink")]
    pub force: bool,
}

#[derive(Args)]
pub struct LatticeOptions {
    #[command(flatten)]
    pub target: Target,
    /// List at most this many matchings
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub limit: usize,
    #[arg(long, value_enum, default_value_t = LatticeFormat::Text)]
    pub format: LatticeFormat,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum LatticeFormat {
    Text,
    Json,
    Dot,
}

#[derive(Args)]
pub struct Target {
    /// A .ron file, a file that import reads, a built-in scenario's name, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub scenario: PathBuf,

    #[command(flatten)]
    pub run: RunOptions,
}

#[derive(Args)]
pub struct RunOptions {
    /// Give a parameter another value, as in tax=0.4; it can be repeated
    #[arg(long = "set", value_name = "NAME=NUMBER", value_parser = setting, requires = "scenario")]
    settings: Vec<Change>,

    /// The smallest gain that counts, in place of the scenario's
    #[arg(long, value_parser = epsilon, allow_negative_numbers = true)]
    epsilon: Option<f64>,

    /// How couples renegotiate, in place of the scenario's setting
    #[arg(long, value_enum, value_name = "MODE")]
    renegotiation: Option<RenegotiationMode>,

    /// Follow the paper where it fails: pay the losing bid alone, and use Theorem 22's slack of 2ε
    #[arg(long)]
    as_printed: bool,

    /// Stop with status step_limit after this many steps
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STEPS)]
    max_steps: u64,

    /// End as undecided after this many nodes of a search, or boxes in the check of one pair's formulas [default: 100000]
    #[arg(long, value_name = "NODES")]
    budget: Option<u64>,

    /// Which algorithm to run, where the market has a choice
    #[arg(long, value_parser = algorithm())]
    algorithm: Option<String>,
    /// Which side proposes: doctors, hospitals, or the market's own noun for either
    #[arg(long, value_name = "SIDE")]
    proposers: Option<String>,
    /// Draw from this number: the random numbers in formulas, and a lottery that breaks ties
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Change the market or the run, after the other flags, such as "quota north 2"; it can be repeated
    #[arg(long = "what-if", value_name = "CHANGE", requires = "scenario", long_help = what_if_help())]
    pub what_ifs: Vec<Change>,
}

fn what_if_help() -> String {
    let usages: String = USAGES.iter().map(|(word, arguments)| format!("\n  {word} {arguments}")).collect();
    format!(
        "Change the market or the run, after the other flags, such as \"quota north 2\". It can be repeated. A change is one of:\n{usages}"
    )
}

impl RunOptions {
    /// `None` if neither a flag nor a what-if gives one.
    pub fn budget(&self) -> Option<u64> {
        let of_a_what_if = |change: &Change| if let Change::Budget(nodes) = change { Some(*nodes) } else { None };
        self.what_ifs.iter().rev().find_map(of_a_what_if).or(self.budget)
    }

    pub fn flags(&self) -> Vec<Change> {
        let flags = [
            self.algorithm.clone().map(Change::Algorithm),
            self.proposers.clone().map(Change::Proposers),
            self.seed.map(|seed| Change::Seed(Some(seed))),
            self.epsilon.map(Change::Epsilon),
            self.renegotiation.map(Change::Renegotiation),
            (self.max_steps != DEFAULT_MAX_STEPS).then_some(Change::MaxSteps(self.max_steps)),
            self.budget.filter(|&nodes| nodes != DEFAULT_BUDGET).map(Change::Budget),
            self.as_printed.then_some(Change::AsPrinted(true)),
        ];
        flags.into_iter().flatten().chain(self.settings.iter().cloned()).collect()
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ResultFormat {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TraceFormat {
    Text,
    Jsonl,
    Markdown,
    Html,
    /// A page of questions to print, with the answers last
    Worksheet,
}

#[derive(Clone, Copy)]
pub struct StepRange {
    pub first: u64,
    pub last: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ScreenFormat {
    Text,
    Svg,
}

fn algorithm() -> PossibleValuesParser {
    let choice = |algorithm: &Algorithm| {
        PossibleValue::new(algorithm.name)
            .aliases(algorithm.aliases)
            .help(format!("{}: {}", algorithm.markets, algorithm.about))
    };
    PossibleValuesParser::new(Algorithm::all().map(choice))
}

fn setting(text: &str) -> Result<Change, String> {
    let (name, value) = text.split_once('=').ok_or("write a parameter, = and a number, such as tax=0.4")?;
    let value = written::parse(value).map_err(|_| format!("\"{value}\" is not a number"))?;
    Ok(Change::Set(name.trim().into(), value))
}

fn epsilon(text: &str) -> Result<f64, String> {
    match written::parse(text) {
        Ok(epsilon) if epsilon > 0.0 && epsilon.is_finite() => Ok(epsilon),
        _ => Err("epsilon must be a number above 0, such as 0.1 or 1/3".into()),
    }
}

fn size(text: &str) -> Result<(u16, u16), String> {
    const LARGEST: u16 = 1000;
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=LARGEST).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or_else(|| format!("a size is COLUMNSxROWS, each from 1 to {LARGEST}, such as 80x24"))
}

fn step_range(text: &str) -> Result<StepRange, String> {
    let (first, last) = text.split_once("..").or_else(|| text.split_once(['-', ':'])).unwrap_or((text, text));
    let end = |end: &str| (!end.trim().is_empty()).then(|| end.trim().parse::<u64>()).transpose();
    match (end(first), end(last.trim_start_matches('='))) {
        (Ok(first), Ok(last)) if last.is_none() || first <= last => Ok(StepRange { first: first.unwrap_or(0), last }),
        _ => Err("a range is FIRST..LAST, such as 200..260; either end may be left out".into()),
    }
}
