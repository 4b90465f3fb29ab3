//! `--what-if`, `--do`, `--script` and `:script`.

use std::fs;
use std::path::Path;

use crate::common::{Ran, run, run_in, screen};

fn screenshot(folder: &Path, scenario: &str, flags: &[&str]) -> Ran {
    run_in(folder, &[&["screenshot", scenario], flags].concat(), "")
}

/// A screen without its last line, which has the latest remark.
fn picture(ran: Ran) -> Vec<String> {
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout.lines().take(39).map(String::from).collect()
}

#[test]
fn every_command_runs_a_what_if_as_it_runs_the_edited_file() {
    let folder = tempfile::tempdir().unwrap();
    let text = |quota: u32, more: &str| {
        format!(
            r#"TwoSided(title: "Seats", doctors: [(name: "ana", prefers: ["north", "south"]), (name: "ben", prefers: ["north", "south"]){more}],
            hospitals: [(name: "north", quota: {quota}, prefers: ["ben", "ana"]), (name: "south", prefers: ["ana", "ben"])])"#
        )
    };
    fs::write(folder.path().join("old.ron"), text(1, r#", (name: "cleo", prefers: [])"#)).unwrap();
    fs::write(folder.path().join("new.ron"), text(2, "")).unwrap();
    let changes = ["--what-if", "quota north 2", "--what-if", "without cleo"];
    for line in
        ["", "solve", "solve --json", "trace", "check", "why ana", "diagnose", "lattice", "compare", "manipulate ana"]
    {
        let words: Vec<&str> = line.split_whitespace().collect();
        let (command, rest) = words.split_at(words.len().min(1));
        let [old, changed, new] = [("old.ron", &[][..]), ("old.ron", &changes), ("new.ron", &[])]
            .map(|(file, flags)| run_in(folder.path(), &[command, &[file], rest, flags].concat(), "").stdout);
        assert!(changed == new && changed != old, "{line}: {changed}");
    }
    assert!(!run(&["graph", "triangle", "--what-if", "without cleo"]).stdout.contains("cleo"));
}

#[test]
fn a_wrong_what_if_is_refused_in_its_own_words() {
    for command in ["solve", "screenshot"] {
        for (change, cause) in [
            ("quota nroth 2", "did you mean \"north\""),
            ("quota north", "write quota HOSPITAL SEATS"),
            ("quota ana 2", "has no quota"),
            ("prefers ana south", "has no lists"),
        ] {
            let ran = run(&[command, "first-competition", "--what-if", "epsilon 1", "--what-if", change]);
            assert!(ran.code == 2 && ran.stderr.contains(change) && ran.stderr.contains(cause), "{}", ran.stderr);
        }
    }
    assert_eq!(run(&["screenshot", "--what-if", "epsilon 1"]).code, 2);
}

#[test]
fn the_debugger_keeps_the_original_beside_a_what_if() {
    let shown = |keys| run(&["screenshot", "first-competition", "--what-if", "quota north 2", "--keys", keys]).stdout;
    assert!(shown("").contains("[quota north 2]") && shown("").contains("step 0/"));
    assert!(shown(":compare<Enter>").contains("quota north 2 against original"));
    assert!(!shown("q").contains("Discard"));
}

#[test]
fn a_false_list_is_judged_by_the_true_one() {
    let lie = run(&["manipulate", "lying", "Wendy", "--json"]).json()["report"].clone();
    let names: Vec<&str> = lie.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    let told = run(&["solve", "lying", "--what-if", &format!("prefers Wendy {}", names.join(" "))]).stdout;
    assert!(told.contains("By the true ones, Wendy gets"), "{told}");
}

#[test]
fn commands_run_in_the_order_given() {
    let flags = ["--goto", "3", "--do", ":next cleo", "--do", "break settle", "--do", "goto 7", "--do", "why ana"];
    let typed = ":3<Enter>:next cleo<Enter>:break settle<Enter>:7<Enter>:why ana<Enter>";
    assert_eq!(
        run(&[&["screenshot", "first-competition"], &flags[..]].concat()).stdout,
        screen("first-competition", typed, "120x40")
    );
    assert!(run(&["screenshot", "first-competition", "--do", "goto 7", "--goto", "3"]).stdout.contains("step 3/63"));
    assert!(run(&["screenshot", "first-competition", "--do", "goto 64"]).stderr.contains("the run ends at step 63"));
    // With no terminal, it is the run shown whose result is printed.
    let piped = run(&["first-competition", "--do", "whatif quota north 2"]).stdout;
    assert_eq!(piped, run(&["solve", "first-competition", "--what-if", "quota north 2"]).stdout);
}

#[test]
fn a_script_leads_back_to_the_step_and_writes_itself_again() {
    for (scenario, flags, keys) in [
        (
            "first-competition",
            &[][..],
            ":whatif quota north 2<Enter>:3<Enter>:next cleo<Enter>:watch bar(north)<Enter>:9<Enter>",
        ),
        (
            "first-competition",
            &[],
            ":break cleo<Enter>:5<Enter>:mark a #1<Enter>:disable last<Enter>:whatif without cleo<Enter>:2<Enter>mlll",
        ),
        ("first-competition", &["--epsilon", "1/3", "--algorithm", "auction"], ":whatif irp ana 1<Enter>:4<Enter>"),
        ("zero-sum", &[], ":13<Enter>:break line 3<Enter>:whatif epsilon 0.5<Enter>gc"),
        ("lying", &[], ":manipulate Wendy<Enter><Esc>:4<Enter>"),
        ("unstable-start", &["--proposers", "hospitals"], ":whatif algorithm deferred-acceptance<Enter>:5<Enter>"),
        ("admissions", &[], "p:whatif seed 3<Enter>:6<Enter>"),
        ("together-cycles", &[], "t:9<Enter>"),
        ("price-war", &[], ":shrink<Enter>:3<Enter>"),
        ("empty-core", &[], "Ghhb:whatif payoff ana #2 1<Enter>gc"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
        [&first, &second].into_iter().for_each(|path| fs::create_dir(path).unwrap());
        let written =
            screenshot(&first, scenario, &[flags, &["--keys", &format!("{keys}:script here<Enter>")]].concat());
        let replayed = screenshot(&second, scenario, &["--script", "../first/here", "--do", "script here"]);
        let [script, again] = [first, second].map(|folder| fs::read_to_string(folder.join("here")).unwrap());
        assert_eq!(script, again);
        // A flag has become a what-if, which the title names.
        let title = usize::from(!flags.is_empty());
        assert_eq!(picture(written)[title..], picture(replayed)[title..], "{script}");
    }
}

#[test]
fn a_script_is_plain_commands() {
    let folder = tempfile::tempdir().unwrap();
    let keys =
        ":break settle<Enter>:whatif quota north 2<Enter>:3<Enter>:next cleo<Enter>:mark fork<Enter>l:script s<Enter>";
    screenshot(folder.path(), "first-competition", &["--keys", keys]);
    assert_eq!(
        fs::read_to_string(folder.path().join("s")).unwrap(),
        "# matchstep first-competition --script s\nbreak settle\nwhatif quota north 2\ngoto 3\nnext cleo\ngoto 3\nmark fork\ngoto 4\n"
    );
    assert!(screenshot(folder.path(), "auction", &["--do", "script s"]).stderr.contains("already exists"));
}

#[test]
fn a_bad_line_is_refused_with_its_number_and_nothing_is_written() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("kept"), "mine").unwrap();
    for (line, cause) in [
        ("braek settle", "did you mean \"break\""),
        ("why anna", "did you mean \"ana\""),
        ("sweep irp ana", "takes no arguments"),
        ("changed 7", "no watch 7"),
        ("next north", "cannot go next"),
        ("shrink", "no such finding"),
        ("mark \x1b[2J", "plain text"),
        ("save new", "never writes a file"),
        (":save! kept", "never writes a file"),
        ("dot new", "never writes a file"),
        ("sc new", "never writes a file"),
        ("edit", "no command"),
    ] {
        fs::write(folder.path().join("s"), format!("\u{feff}# A comment\r\n\r\ngoto 3\r\n{line}\r\ngoto 4")).unwrap();
        let ran = screenshot(folder.path(), "first-competition", &["--script", "s"]);
        assert!(ran.code == 2 && ran.stdout.is_empty(), "{line}");
        assert!(ran.stderr.contains("s: line 4: ") && ran.stderr.contains(cause), "{}", ran.stderr);
    }
    assert!(!folder.path().join("new").exists());
    assert_eq!(fs::read_to_string(folder.path().join("kept")).unwrap(), "mine");
}

#[test]
fn every_command_refuses_an_argument_that_it_would_not_use() {
    let lines = "goto 3,inspect ana north,break settle,watch blocking,changed blocking,list,delete 1,disable 1,enable 1,\
        why ana north,diagnose,whatif epsilon 1,next ana,compare all,shrink price_war,sweep,lattice ana ben,quit,quiz";
    for line in lines.split(',') {
        let ran = run(&["screenshot", "first-competition", "--break", "bid", "--do", &format!("{line} extra")]);
        assert!(ran.code == 2 && ran.stderr.contains(&format!("--do \"{line} extra\"")), "{line}");
    }
}

#[test]
fn a_scenario_saved_under_a_json_name_is_json() {
    let folder = tempfile::tempdir().unwrap();
    screenshot(folder.path(), "every-game", &["--do", r#"save "it.json""#]);
    let saved: serde_json::Value = fs::read_to_string(folder.path().join("it.json")).unwrap().parse().unwrap();
    assert_eq!(saved["kind"], "TwoSided");
    assert_eq!(run_in(folder.path(), &["solve", "it.json"], "").stdout, run(&["solve", "every-game"]).stdout);
}

#[test]
fn a_start_is_set_aside_only_by_a_what_if_that_needs_an_algorithm_and_says_so() {
    let solved = |change| run(&["solve", "unstable-start", "--what-if", change]);
    assert_eq!(solved("proposers doctors").stdout, run(&["solve", "unstable-start"]).stdout);
    assert!(solved("proposers hospitals").stderr.contains("the algorithm is now deferred-acceptance"));
}
