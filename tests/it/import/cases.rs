//! The files in `tests/imports`: made-up miniatures of kinds of public file, with their right answers.

use std::path::{Path, PathBuf};

use super::{advice, advised, agents, import};
use crate::common::{Ran, run_in};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/imports")
}

fn with<T>(names: &str, job: impl Fn(&[(&str, &[u8])]) -> T) -> T {
    let files: Vec<_> = names.split(' ').map(|name| (name, std::fs::read(folder().join(name)).unwrap())).collect();
    job(&files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect::<Vec<_>>())
}

fn opened(command: &[&str]) -> Ran {
    run_in(&folder(), command, "")
}

#[test]
fn each_is_read_rightly_without_flags() {
    for (names, expected) in [
        ("no-ids.txt", "1: [2 3 4]; 2: [1 4 3]; 3: [4 1 2]; 4: [3 2 1]"),
        ("braces.txt", "1: [[2 3] 4]; 2: [[1 4] 3]; 3: [1 2 4]; 4: [2 3 1]"),
        ("lower-upper.txt", "d1: [h1 h2]; d2: [h1 h2]; d3: [h1 h2]; h1 quota: 2: [d3 d1 d2]; h2 quota: 2: [d1 d3 d2]"),
        ("named-lines.txt", "Ana: [North]; Ben: [North]; North quota: 2: [Ben Ana]"),
        ("first-last.csv", "Ana Ruiz: [Pottery Chess]; Ben Cole: [Chess Drama]; Cleo Park: [Drama Pottery]; Pottery: "),
        ("opt-out.csv", "Ana: [ART101: Pottery]; Ben: [ART101: Pottery]; Cleo: [ART101: Pottery]; ART101: "),
        ("long.csv", "Ana: [North South]; Ben: [South North]; Cleo: [North]; North: "),
        ("residents.csv programs.csv", "11: [NB SE]; 12: [NB]; 13: [NB SE]; NB quota: 2: [12 11 13]; SE: [13 11]"),
        ("programs.csv residents.csv", "11: [NB SE]; 12: [NB]; 13: [NB SE]; NB quota: 2: [12 11 13]; SE: [13 11]"),
        ("text-capacities.json", "Ana: [North]; Ben: [North]; North quota: 2: [Ben Ana]"),
        ("arrays.json", "d0: [h1 h0]; d1: [h0 h1]; h0: [d0 d1]; h1: [d1 d0]"),
        ("lists.yml", "Ana: [North South]; Ben: [South North]; Cleo: [North South]; North: "),
        ("votes.soi", "voter 1: [Pottery Chess Drama]; voter 2: [Pottery Chess Drama]; voter 3: [Chess Drama Pottery]"),
        ("table.md", "Ana: [North South]; Ben: [South North]; North: "),
        ("spaced-quotes.csv", "ana: [Mercy North City]; ben: [City Mercy North]; Mercy North: [[ana ben]]; City: "),
        ("accents.json", "José: [north]; ben: [north]; north: [José ben]"),
    ] {
        let market = with(names, |files| agents(files, &[]));
        assert!(market.starts_with(expected), "{names}: {market}");
    }
    assert!(opened(&["import", "hash.csv"]).stderr.contains("line 3 (# 12)"));
    assert!(opened(&["import", "backslash.nfg"]).stdout.contains(r#""$\\alpha$""#));
}

#[test]
fn each_opens_as_a_scenario() {
    for (name, matched, unmatched) in [
        ("no-ids.txt", "1 2, 3 4", 0),
        ("lower-upper.txt", "d1 h1, d2 h2, d3 h1", 0),
        ("named-lines.txt", "Ana North, Ben North", 0),
        ("first-last.csv", "Ana Ruiz Pottery, Ben Cole Chess, Cleo Park Drama", 0),
        ("opt-out.csv", "Ana ART101: Pottery", 3),
        ("arrays.json", "d0 h1, d1 h0", 0),
        ("lists.yml", "Ana North, Ben South", 1),
        ("table.md", "Ana North, Ben South", 0),
        ("votes.soi", "voter 1 Pottery, voter 2 Chess, voter 3 Drama", 1),
    ] {
        let result = opened(&["solve", name, "--json"]).json();
        let pair = |couple: &serde_json::Value| [0, 1].map(|at| couple["agents"][at].as_str().unwrap()).join(" ");
        let pairs: Vec<String> = result["couples"].as_array().unwrap().iter().map(pair).collect();
        assert_eq!((pairs.join(", "), result["unmatched"].as_array().unwrap().len()), (matched.into(), unmatched));
    }
    let screen = opened(&["screenshot", "long.csv", "--size", "80x24"]).stdout;
    assert!(screen.contains("Gale–Shapley") && screen.contains("Cleo"), "{screen}");
    assert!(
        opened(&["screenshot", "long.csv", "--keys", ":whatif quota North 2<Enter><End>"]).stdout.contains("North 2/2")
    );
    assert_eq!(opened(&["why", "accents.json", "Jose\u{301}"]).code, 0);
    assert_eq!(opened(&["solve", "backslash.nfg"]).code, 0);
    assert_eq!(advice(&opened(&["solve", "two-questions.csv"]), 1).len(), 2);
}

#[test]
fn only_strict_lists_are_written_with_the_textbooks_algorithm() {
    assert!(opened(&["import", "arrays.json"]).stdout.contains("gale-shapley"));
    assert!(["long.csv", "no-ids.txt"].iter().all(|name| !opened(&["import", name]).stdout.contains("algorithm")));
}

#[test]
fn each_that_is_ambiguous_shows_its_readings() {
    let starts = |names: &str| -> Vec<String> {
        with(names, advised).iter().map(|market| market.split(';').next().unwrap().to_owned()).collect()
    };
    assert_eq!(starts("two-questions.csv"), ["Ana: [Pottery Chess]", "Ana: [Judo Choir]"]);
    assert_eq!(starts("people-in-columns.csv"), ["Ana: [Talk B Talk A]", "Talk A: [[Ben Cleo] Ana]"]);
    assert_eq!(starts("repeated-key.json"), ["ana: [north south]", "ana: [south]"]);
    insta::assert_snapshot!(opened(&["import", "people-in-columns.csv"]).stderr);
}

#[test]
fn a_supervisor_with_one_place_takes_one_student() {
    let scenario = with("students.csv projects.csv supervisors.csv", |files| import(files, &[])).stdout;
    let result = crate::common::run_with(&["solve", "-", "--json"], scenario).json();
    assert_eq!((result["couples"].as_array().unwrap().len(), &result["status"]), (1, &"stable".into()));
}

#[test]
fn each_that_holds_no_market_is_refused_without_advice() {
    for (names, cause) in [("survey.csv", "\"Q6:GPA\""), ("unclosed.csv", "line 3")] {
        let refused = with(names, |files| import(files, &[]));
        assert!(refused.stderr.contains(cause) && !refused.stderr.contains("--"), "{}", refused.stderr);
        assert_eq!(refused.code, 2);
    }
}
