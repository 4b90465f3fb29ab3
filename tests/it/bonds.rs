//! Couples and supervisors, as a person meets them.

use serde_json::json;

use crate::common::{run, run_in, run_with, screen};

#[test]
fn a_loop_is_named_and_then_decided() {
    let looped = run(&["diagnose", "couples-loop", "--json"]).json();
    assert_eq!((&looped["status"], &looped["findings"][0]["kind"]), (&json!("stable"), &json!("couples_loop")));
    assert_eq!(looped["findings"][0]["agents"], json!(["ana", "ben", "eli", "north", "south"]));
    let none = run(&["solve", "couples-none", "--json"]).json();
    assert_eq!((&none["status"], &none["proof_checked"]), (&json!("no_stable_allocation"), &json!(true)));
    assert!(screen("couples-none", ":whatif split ana<Enter>G", "80x24").contains("Stable: "));
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &["diagnose", "couples-loop", "--shrink", "few.ron"], "");
    assert!(run_in(folder.path(), &["check", "few.ron"], "").stdout.contains("3 doctors, 2 hospitals, 1 couple"));
}

#[test]
fn the_checker_and_why_speak_of_couples_and_supervisors() {
    let told = [
        &["check", "couples-none", "--matching", "cleo: south"][..],
        &["check", "couples-none", "--matching", "ana: north"],
        &["check", "supervisors", "--matching", "ana: maps, ben: codes, cleo: codes"],
        &["why", "couple", "ben"],
        &["why", "couple", "north", "ana"],
        &["why", "supervisors", "ben"],
        &["trace", "couple"],
        &["trace", "supervisors"],
        &["trace", "supervisors-offer"],
    ];
    insta::assert_snapshot!(told.map(|arguments| run(arguments).stdout).join("\n"));
    let blocked = run(&["check", "couples-none", "--matching", "cleo: south", "--json"]);
    assert_eq!((blocked.code, &blocked.json()["blocking"][0]["places"]), (1, &json!(["north", "south"])));
}

#[test]
fn each_misuse_is_refused_at_its_place() {
    const COUPLE: &str = r#"couples: [(doctors: ("a", "b"), prefers: [("x", None)])]"#;
    const SUPERVISOR: &str = r#"supervisors: [(name: "s", hospitals: ["x"], prefers: ["a"])]"#;
    let refusals = [
        r#"couples: [(doctors: ("a", "b"), prefers: []), (doctors: ("b", "a"), prefers: [])]"#.into(),
        r#"couples: [(doctors: ("a", "c"), prefers: [("x", "z"), (None, None), ("x", "z")])]"#.into(),
        r#"supervisors: [(name: "s", hospitals: ["x", "y"]), (name: "t", hospitals: ["x"], prefers: ["a", "a"])]"#
            .into(),
        format!(r#"{COUPLE}, games: {{("c", "y"): Fixed(1, 1)}}"#),
        format!("{COUPLE}, {SUPERVISOR}"),
        format!(r#"{COUPLE}, algorithm: "gale-shapley""#),
        format!(r#"{SUPERVISOR}, algorithm: "roth-peranson""#),
        format!("{SUPERVISOR}, epsilon: 2"),
    ];
    let refusals = refusals.map(|fields: String| {
        let agents = r#"doctors: [(name: "a"), (name: "b"), (name: "c", prefers: ["y"])],
hospitals: [(name: "x"), (name: "y", prefers: ["c"])],"#;
        let ran = run_with(&["solve", "-"], format!("TwoSided({agents}\n{fields})"));
        assert_eq!(ran.code, 2, "{fields}");
        ran.stderr
    });
    insta::assert_snapshot!(refusals.concat());
    assert!(["couple", "supervisors"].iter().all(|name| run(&["lattice", name]).code == 2));
}

#[test]
fn generate_puts_a_share_of_the_doctors_in_couples() {
    let market = run(&["generate", "--size", "60", "--quota", "3", "--density", "0.3", "--couples", "0.2"]).stdout;
    let checked = run_with(&["check", "-"], &market);
    assert!(checked.stdout.contains("60 doctors, 20 hospitals, 6 couples") && checked.stderr.is_empty());
    assert_eq!(run(&["generate", "roommates", "--couples", "0.2"]).code, 2);
}
