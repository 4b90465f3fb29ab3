//! The lattice, the rival mechanisms and lying, as a person meets them.

use serde_json::json;

use crate::common::{run, screen};

#[test]
fn the_lattice_is_counted_listed_and_drawn_and_says_when_it_stops_short() {
    let whole = run(&["lattice", "rotations", "--json", "--limit", "2"]).json();
    assert_eq!((&whole["count"], &whole["complete"]), (&json!(5), &json!(true)));
    assert_eq!([&whole["matchings"], &whole["rotations"]].map(|list| list.as_array().unwrap().len()), [2, 3]);
    assert_eq!(run(&["lattice", "rotations", "--json", "--budget", "3"]).json()["complete"], false);
    assert_eq!(run(&["lattice", "rotations", "--format", "dot"]).stdout.matches(" -> ").count(), 5);
    let tied = run(&["lattice", "housing"]);
    assert!(tied.code == 2 && tied.stderr.contains("--seed") && run(&["lattice", "housing", "--seed", "1"]).code == 0);
    assert!(screen("proposals", ":lattice<Enter>", "80x24").contains("Stable matchings"));
}

#[test]
fn blocking_pairs_cycle_by_rule_and_can_be_chosen_by_hand() {
    assert_eq!(run(&["diagnose", "blocking-cycle", "--json"]).json()["findings"][0]["kind"], "cycle");
    assert_eq!(run(&["solve", "blocking-cycle", "--seed", "1"]).code, 0);
    let chosen = screen("blocking-cycle", "lljj<Enter>", "80x24");
    assert!(chosen.contains("[by hand]") && chosen.contains("cleo prefers"), "{chosen}");
}

#[test]
fn compare_sets_fairness_against_efficiency() {
    let runs = run(&["compare", "school-choice", "--json"]).json()["runs"].take();
    let of = |name: &str| runs.as_array().unwrap().iter().find(|run| run["algorithm"] == name).unwrap().clone();
    for (name, status, ranks) in [("gale-shapley", "stable", [0, 2, 1]), ("top-trading-cycles", "unstable", [2, 0, 1])]
    {
        assert_eq!((&of(name)["status"], &of(name)["ranks"]), (&json!(status), &json!(ranks)));
    }
}

#[test]
fn a_lie_is_found_where_one_pays_and_a_short_search_is_no_proof() {
    let answer = |arguments: &[&str]| {
        let found = run(&[&["manipulate", "--json"], arguments].concat()).json();
        json!([found["gains"], found["report"], found["exhaustive"]])
    };
    assert_eq!(answer(&["lying", "Wendy"]), json!([true, ["Bob"], true]));
    assert_eq!(answer(&["school-choice", "cleo"]), json!([false, null, true]));
    assert_eq!(answer(&["school-choice", "cleo", "--budget", "2"]), json!([false, null, false]));
    assert_eq!(answer(&["boston", "ben"])[0], true);
    assert!(screen("lying", ":manipulate Wendy<Enter>", "100x30").contains("gains"));
}

#[test]
fn a_run_with_a_false_list_ends_judged_by_the_true_ones() {
    let told = |name, keys| crate::common::screen(name, keys, "200x40");
    assert!(
        told("lying", ":whatif prefers Wendy<Enter><Esc>G")
            .contains("By the true ones, Wendy gets nobody, and it is unstable")
    );
    assert!(told("boston", ":manipulate ben<Enter><Esc>G").contains("By the true ones, ben gets south (their 2nd)"));
    assert!(told("lying", ":manipulate Wendy<Enter>:manipulate Adam<Enter>").contains("a false list already"));
    assert!(told("lying", ":whatif prefers Wendy Adam, Bob<Enter>").contains("by the lists of the original run"));
}

#[test]
fn each_mechanism_ends_on_its_own_promise() {
    let told = |name| run(&["solve", name]).stdout;
    assert!(
        told("housing").contains("own claim  yes") && told("dictators").contains("No pupil can gain by a false list")
    );
    assert!(told("boston").contains("A false list can pay") && !told("boston").contains("own claim"));
    assert!(run(&["compare", "school-choice"]).stdout.contains("At A, a trade would help"));
    assert!(run(&["why", "dictators", "cleo", "north"]).stdout.contains("north went to ben, for good."));
    assert_eq!(run(&["lattice", "rotations"]).stdout.matches("egalitarian").count(), 2);
}
