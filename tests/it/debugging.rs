//! Breakpoints, why, what-if and diagnosis, as a user meets them.

use crate::common::{run, run_in};
use crate::screens::after;

fn step_after(keys: &str) -> u64 {
    let screen = after("first-competition", keys);
    screen.lines().next().unwrap().rsplit("step ").next().unwrap().split('/').next().unwrap().parse().unwrap()
}

#[test]
fn breakpoints_watches_and_bookmarks_move_the_cursor() {
    for (keys, step) in [
        (":break settle<Enter>cc", 18),
        (":break settle<Enter>cccC", 18),
        (":break settle<Enter>:disable 1<Enter>c", 63),
        (":break settle<Enter>:disable 1<Enter>:enable all<Enter>c", 9),
        (":break settle<Enter>:delete 1<Enter>c", 63),
        ("llbc", 5),
        ("llbbc", 63),
        (":b pay<Tab>an<Tab>> 11<Enter>c", 3),
        (":watch bar(north)<Enter>:16<Enter>:changed<Enter>", 9),
        (":7<Enter>mG'", 7),
        (":7<Enter>:mark here<Enter>g:goto here<Enter>", 7),
        (":7<Enter>:20<Enter>Guu", 7),
        (":7<Enter>:20<Enter>GuuU", 20),
        (":7<Enter>g:<Up><Enter>", 7),
        ("/stays single<Enter><Enter>", 62),
        ("G:why cleo<Enter>jj<Enter>", 56),
    ] {
        assert_eq!(step_after(keys), step, "{keys}");
    }
    let launched = run(&["screenshot", "first-competition", "--goto", "10", "--break", "settle", "--keys", "c"]);
    assert!(launched.stdout.contains("step 18/63"));
    assert_eq!(run(&["screenshot", "auction", "--break", "nonsense"]).code, 2);
}

#[test]
fn a_price_war_is_flagged_while_it_runs_and_can_be_skipped() {
    assert!(after("price-war", ":200<Enter>").contains("Price war: s skips"));
    assert!(after("price-war", ":200<Enter>s").contains("stays single"));
    assert!(!after("first-competition", ":50<Enter>").contains("Price war"));
}

#[test]
fn a_what_if_keeps_the_original_and_the_position() {
    let changed = ":8<Enter>:whatif payoff ana north 0 14<Enter>";
    assert!(after("first-competition", changed).contains("14 − 5.5 = 8.5"));
    assert!(after("first-competition", &format!("{changed}r")).contains("12 − 5.5 = 6.5"));
    assert!(after("first-competition", "lll:next cleo<Enter>l").contains("It is cleo's turn"));
    for (scenario, change, outcome) in [
        ("together-cycles", "renegotiation in-turn", "Stable"),
        ("no-equilibrium", "epsilon 0.1", "Stable"),
        ("triangle", "without cleo", "Stable"),
        ("triangle", "irp cleo 7", "Stable"),
        ("empty-core", "payoff ana #2 0", "Stable"),
        ("complements", "without ben", "Stable"),
    ] {
        assert!(after(scenario, &format!(":whatif {change}<Enter>G")).contains(outcome), "{change}");
    }
    assert!(after("auction", ":whatif epsilon 0<Enter>").contains("epsilon must be above 0"));
    assert!(after("auction", ":whatif quota alfa 1<Enter>").contains("there is no agent \"alfa\""));
}

#[test]
fn a_variant_is_saved_but_never_over_another_file() {
    let folder = tempfile::tempdir().unwrap();
    let press = |keys: &str| run_in(folder.path(), &["screenshot", "triangle", "--keys", keys], "").stdout;
    press(":whatif without cleo<Enter>:save two.ron<Enter>");
    assert!(press(":save two.ron<Enter>").contains("already exists"));
    assert_eq!(run_in(folder.path(), &["solve", "two.ron"], "").code, 0);
    press(":save! two.ron<Enter>");
    assert_eq!(run_in(folder.path(), &["solve", "two.ron"], "").code, 1);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn why_and_diagnose_read_well() {
    let asked: [&[&str]; 12] = [
        &["why", "first-competition", "cleo"],
        &["why", "first-competition", "ben", "north"],
        &["why", "auction", "a"],
        &["why", "twelve-roommates", "ana"],
        &["why", "four-roommates", "dev"],
        &["why", "contracts", "cleo", "north"],
        &["why", "hedonic", "3"],
        &["diagnose", "price-war", "--max-steps", "5000", "--sweep"],
        &["diagnose", "together-cycles"],
        &["diagnose", "triangle"],
        &["diagnose", "complements"],
        &["diagnose", "empty-core"],
    ];
    insta::assert_snapshot!(
        asked.map(|arguments| format!("$ {}\n{}", arguments.join(" "), run(arguments).stdout)).join("\n")
    );
    assert_eq!(run(&["diagnose", "auction", "--json"]).json()["findings"], serde_json::json!([]));
    assert_eq!(run(&["why", "auction", "nobody"]).code, 2);
}

#[test]
fn shrinking_writes_a_scenario_with_the_same_finding() {
    let folder = tempfile::tempdir().unwrap();
    let command = |arguments: &[&str]| run_in(folder.path(), arguments, "");
    let shrink = ["diagnose", "four-roommates", "--shrink", "small.ron"];
    assert!(command(&shrink).stderr.contains("3 of 4 agents"));
    assert_eq!(command(&["diagnose", "small.ron", "--json"]).json()["findings"][0]["kind"], "odd_cycle");
    assert!(command(&shrink).stderr.contains("--force"));
    assert_eq!(command(&[&shrink[..], &["--force"]].concat()).code, 0);
    assert_eq!(command(&["diagnose", "auction", "--shrink", "none.ron"]).code, 2);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
