//! What the commands print, and how they exit.

use serde_json::{Value, json};

use crate::common::{builtins, run, run_with};

#[test]
fn help_is_as_documented() {
    insta::assert_snapshot!(run(&["--help"]).stdout);
}

#[test]
fn no_command_hides_a_built_in_scenario() {
    for name in builtins() {
        assert_eq!(run(&["help", &name]).code, 2, "{name}");
    }
}

#[test]
fn every_scenario_file_is_built_in_and_says_what_to_watch_for() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios");
    let mut files: Vec<String> = folder
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into())
        .collect();
    let mut names = builtins();
    files.sort();
    names.sort();
    assert_eq!(files, names);
    for name in names {
        assert!(std::fs::read_to_string(folder.join(format!("{name}.ron"))).unwrap().contains("about: "), "{name}");
    }
}

#[test]
fn solve_and_trace_agree_on_every_built_in() {
    for name in builtins() {
        let solved = run(&["solve", &name, "--json"]);
        let result = solved.json();
        assert_eq!(solved.code, i32::from(result["status"] != "stable"), "{name}");
        let traced = run(&["trace", &name, "--format", "jsonl"]);
        let last: Value = serde_json::from_str(traced.stdout.lines().last().unwrap()).unwrap();
        assert_eq!((traced.code, &last["step"], &last["status"]), (0, &result["steps"], &result["status"]), "{name}");
        assert_eq!(result["steps"], traced.stdout.lines().count());
    }
}

#[test]
fn the_json_result_has_its_documented_shape() {
    let scenario = r#"TwoSided(
        doctors: [(name: "ana"), (name: "ben", irp: -2), (name: "cleo")],
        hospitals: [(name: "north"), (name: "south", irp: -3)],
        games: {("ana", "north"): Fixed(3, 5), ("ben", "south"): ZeroSum(a: [[3, -1], [0, 2]])},
        start: {("ben", "south"): Gives(1.5)},
    )"#;
    for command in ["solve", "check"] {
        let ran = run_with(&[command, "-", "--json"], scenario);
        let result = ran.json();
        assert_eq!((ran.code, &result["format"], &result["status"]), (1, &json!(1), &json!("unstable")));
        let play = json!({"mixed": [[1.0, 0.0], [0.625, 0.375]]});
        assert_eq!(result["couples"], json!([{"agents": ["ben", "south"], "payoffs": [1.5, -1.5], "play": play}]));
        assert_eq!(result["unmatched"], json!(["ana", "cleo", "north"]));
        assert_eq!(
            result["blocking"],
            json!([{"agents": ["ana", "north"], "payoffs": [3.0, 5.0], "play": null, "gains": [3.0, 5.0]}])
        );
        assert_eq!((&result["improvable"], &result["renegotiation_proof"]), (&json!([]), &json!(false)));
    }
}

#[test]
fn check_lists_classes_values_and_equilibria() {
    let classes: Vec<Value> = run(&["check", "every-game", "--json"]).json()["games"]
        .as_array()
        .unwrap()
        .iter()
        .map(|game| game["class"].clone())
        .collect();
    assert_eq!(classes, ["fixed", "menu", "transfer", "zero_sum", "potential", "repeated"]);
    assert_eq!(run(&["check", "zero-sum", "--json"]).json()["games"][0]["value"], 3.0);
    let equilibria = &run(&["check", "degenerate", "--json"]).json()["games"][0]["equilibria"];
    assert_eq!(*equilibria, json!([[[2.0 / 7.0, 5.0 / 7.0], [1.0, 0.0]], [[0.0, 1.0], [1.0, 0.0]]]));
}

#[test]
fn flags_take_the_place_of_the_file() {
    let price = |flags: &[&str]| {
        run(&[&["solve", "auction", "--json"], flags].concat()).json()["couples"][0]["play"]["price"].clone()
    };
    assert_eq!([price(&[]), price(&["--renegotiation", "off"]), price(&["--epsilon", "1/4"])], [1.8, 9.9, 1.5]);
}

#[test]
fn the_step_limit_is_reported() {
    let ran = run(&["solve", "price-war", "--json", "--max-steps", "100"]);
    assert_eq!((ran.code, &ran.json()["status"], &ran.json()["steps"]), (1, &json!("step_limit"), &json!(100)));
    assert!(ran.stderr.contains("--max-steps 100"));
    assert_eq!(run(&["solve", "first-competition", "--max-steps", "63"]).code, 0);
}

#[test]
fn without_a_terminal_the_result_is_printed() {
    assert_eq!(run(&["auction"]).stdout, run(&["solve", "auction"]).stdout);
    insta::assert_snapshot!(run(&["every-game"]).stdout);
}

#[test]
fn warnings_go_to_standard_error() {
    let ran = run(&["solve", "untidy-rankings", "--json"]);
    assert_eq!((ran.code, &ran.json()["status"]), (0, &json!("stable")));
    insta::assert_snapshot!(ran.stderr);
}

#[test]
fn each_kind_of_market_reports_its_own_allocation_and_proof() {
    let solved = |arguments: &[&str]| run(&[&["solve", "--json"], arguments].concat()).json();
    let triangle = solved(&["triangle"]);
    assert_eq!((&triangle["proof"], &triangle["odd_cycles"]), (&json!("odd_cycles"), &json!([["ana", "ben", "cleo"]])));
    assert_eq!(
        [&solved(&["four-roommates"])["proof"], &solved(&["complements"])["proof"]],
        ["odd_party", "exhaustive_search"]
    );
    assert_eq!(solved(&["contracts"])["contracts"], json!(["a-nights", "b-days", "c-south"]));
    assert_eq!(solved(&["missed-allocation"])["missed"], json!(["a", "b"]));
    assert_eq!(solved(&["missed-allocation", "--algorithm", "cumulative"])["status"], "stable");
    assert_eq!(solved(&["gale-shapley", "--algorithm", "contracts"])["couples"], solved(&["gale-shapley"])["couples"]);
    assert_eq!((&solved(&["hedonic"])["teams"], &solved(&["hedonic"])["unmatched"]), (&json!([0]), &json!(["3"])));
    assert_eq!(solved(&["complements", "--budget", "3"])["status"], "undecided");
    let refused = run(&["solve", "auction", "--algorithm", "cumulative"]);
    assert!(refused.code == 2 && refused.stderr.contains("those that can: deferred-acceptance"));
}

#[test]
fn check_gives_a_witness_for_each_failed_property() {
    insta::assert_snapshot!(run(&["check", "complements"]).stdout + &run(&["check", "not-irc"]).stdout);
    assert_eq!(run(&["check", "not-irc", "--json"]).json()["hospitals"][0]["irc"], false);
}

#[test]
fn the_demand_graph_exports_as_dot_with_names_as_text() {
    insta::assert_snapshot!(run(&["graph", "triangle"]).stdout);
    let dot = run_with(&["graph", "-"], r#"Roommates(agents: [(name: "a\"]; x [\\N&lt;")])"#).stdout;
    assert!(dot.contains(r#"label="a\"]; x [\\N&amp;lt;""#), "{dot}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_an_error() {
    let shell =
        |script: &str| std::process::Command::new("sh").args(["-c", script, crate::common::BINARY]).output().unwrap();
    assert!(shell("\"$0\" trace price-war | head -1").stderr.is_empty());
    for command in ["solve auction", "--help"] {
        let full = shell(&format!("\"$0\" {command} > /dev/full"));
        assert!(full.status.code() == Some(2) && full.stderr.starts_with(b"error: cannot write"), "{command}");
    }
}

#[test]
fn completions_name_the_commands() {
    assert!(run(&["completions", "bash"]).stdout.contains("screenshot"));
}
