//! Price wars and their cures, as a person meets them: tables of surpluses, remedies and what-ifs.

use serde_json::{Value, json};

use crate::common::{run, run_in};

fn json(arguments: &[&str], input: &str) -> Value {
    let ran = run_in(".".as_ref(), arguments, input);
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{}", ran.stderr))
}

fn screen(scenario: &str, keys: &str) -> String {
    run(&["screenshot", scenario, "--keys", keys]).stdout
}

#[test]
fn a_table_of_surpluses_is_read_with_or_without_its_margins() {
    let ranges = |names: [&str; 2]| json!({names[0]: [1.0, 5.0], names[1]: [0.0, 3.0]});
    for (table, flags, names) in [
        (",north,south\nana,9,4\nben,7,3\n", "", ["ana", "ben"]),
        ("doctor;north;south\nana;9,0;4\nben;7;3\ncapacity;1;1\n", "", ["ana", "ben"]),
        ("north,south\nana,9,4\nben,7,3\n", "", ["ana", "ben"]),
        ("ana,9,4\nben,7,3\n", "", ["ana", "ben"]),
        ("9,4\n7,3\n", "", ["d1", "d2"]),
        ("id,name,north,south\n41,ana,9,4\n42,ben,7,3\n", "--ignore-column @1", ["ana", "ben"]),
        ("worker,north,south\n101,9,4\n102,7,3\n", "--name-column @1", ["d101", "d102"]),
        ("Surpluses\n,north,south\nana,9,4\nben,7,3\n", "--header-line 2", ["ana", "ben"]),
        ("9 4\n7 3\n", "", ["d1", "d2"]),
        (",0,1\n0,9,4\n1,7,3\n", "", ["d0", "d1"]),
        (",ana,ben,seats\nnorth,9,7,1\nsouth,4,3,1\nwest,,-,5\n", "--transpose", ["ana", "ben"]),
    ] {
        let arguments =
            Vec::from_iter(["import", "-", "--layout", "surplus"].into_iter().chain(flags.split_terminator(' ')));
        let imported = run_in(".".as_ref(), &arguments, table);
        assert_eq!(imported.code, 0, "{table}{}", imported.stderr);
        assert_eq!(json(&["lattice", "-", "--json"], &imported.stdout)["ranges"], ranges(names), "{table}");
    }
}

#[test]
fn a_doubtful_table_of_surpluses_is_refused() {
    let tables = [
        ",north,south\nana,9,x\nben,7,3\n",
        ",north,south\nana,9,4,1\nben,7,3\n",
        ",north,south,Total\nana,9,4,13\n",
        ",north,south\nana,\"9,000\",4\n",
        ",north,south\nana,9,4\nana,7,3\n",
        "0,1,2\n9,4,1\n7,3,1\n",
        ",101,205\n17,9,4\n40,7,3\n",
        "name,101,205\nana,9,4\n",
        "id,north,south\n17,9,4\n40,7,3\n",
        "worker,north,south\n101,12,9\n102,10,7\n",
        "name,id,north,south\nana,4411,12,9\nben,4412,10,7\n",
        "12,9x,3\n10,7,2\n5,6,1\n",
        ";north;south\nana;1.200;9.000\nben;950;700\n",
        "3\n1 2 3\n4 5 6\n7 8 9\n",
        "3 2\n1 2\n4 5\n7 8\n",
        "i,j,value\n1,1,12\n1,2,9\n2,1,10\n2,2,7\n",
        "name north south east\nana 1       4\nben 1 2 3\n",
        ",north,south,Supply\nana,9,4,1\n",
        "Surpluses\n,north,south\nana,9,4\n",
    ];
    let imports = tables.map(|table| run_in(".".as_ref(), &["import", "-", "--layout", "surplus"], table));
    let files =
        ["surplus: [[1]]", "surplus: [[1], [2, 3]]", "surplus: [[1], [NaN]]", "commitment: false, surplus: [[1], [2]]"]
            .map(|fields| {
                run_in(
                    ".".as_ref(),
                    &["solve", "-"],
                    format!(r#"TwoSided(doctors: [(name: "a"), (name: "b")], hospitals: [(name: "h")], {fields})"#),
                )
            });
    assert!(imports.iter().chain(&files).all(|ran| ran.code == 2));
    insta::assert_snapshot!(imports.iter().chain(&files).map(|ran| ran.stderr.as_str()).collect::<String>());
}

#[test]
fn what_a_finding_says_to_try_finishes_alone_or_after_the_first_command() {
    let crawl = run(&["generate", "--size", "30", "--games", "transfer", "--seed", "7"]).stdout;
    for (scenario, flags, kind) in [
        ("price-war", "--max-steps 600", "price_war"),
        ("price-war", "--proposers hospitals --epsilon 0.5 --max-steps 3", "step_limit"),
        ("price-war", "--renegotiation in-turn --epsilon 0.001", "price_war"),
        ("-", "--epsilon 0.01", "slow_renegotiation"),
        ("together-cycles", "--seed 1", "cycle"),
        ("no-equilibrium", "--budget 7", "no_equilibrium"),
        ("triangle", "--epsilon 0.2", "odd_cycle"),
    ] {
        let flags: Vec<&str> = flags.split(' ').collect();
        let diagnosis = json(&[&["diagnose", scenario, "--json"], &flags[..]].concat(), &crawl);
        let finding = diagnosis["findings"].as_array().unwrap().iter().find(|finding| finding["kind"] == kind).unwrap();
        let tried: Vec<&str> = finding["try"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
        for before in [&flags[..], &[]] {
            assert_eq!(json(&[&["solve", scenario, "--json"], before, &tried].concat(), &crawl)["status"], "stable");
        }
        let phases = diagnosis["profile"]["phases"].as_array().unwrap().iter();
        assert_eq!(diagnosis["steps"], phases.map(|phase| phase["steps"].as_u64().unwrap()).sum::<u64>());
    }
}

#[test]
fn one_key_cures_a_war_and_the_profile_leads_to_its_steps() {
    for keys in ["t", "dt"] {
        assert!(screen("price-war", keys).starts_with(" [auction] A price war · Hungarian method"));
    }
    assert!(screen("price-war", "tG:compare<Enter>").contains("auction: stable at step 9"));
    assert!(screen("auction", "djj<Enter>").contains("step 14/53") && screen("auction", "").contains('┼'));
    assert!(screen("four-roommates", ":shrink<Enter>").contains("3 of 4 agents are enough for odd_cycle"));
    assert!(screen("auction", ":shrink<Enter>").contains("no such finding"));
    assert!(screen("auction", ":sweep<Enter>").contains("Steps against 1/ε"));
    assert!(screen("auction", "G:lattice a c<Enter>").contains("now (0.8, 0.8)"));
    assert!(screen("auction", ":lattice a alpha<Enter>").contains("name two doctors"));
}

#[test]
fn leaving_asks_about_a_what_if_until_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let asks = |keys: &str| {
        run_in(folder.path(), &["screenshot", "auction", "--keys", keys], "").stdout.contains("Discard a what-if?")
    };
    for (keys, is_asked) in
        [("q", true), ("o", true), ("rq", true), ("qlq", true), ("qq", false), (":save x.ron<Enter>q", false)]
    {
        assert_eq!(asks(&format!(":whatif irp a 2<Enter>{keys}")), is_asked, "{keys}");
    }
    assert!(!asks("pq"));
}
