//! Imports of couples and of supervisors.

use super::import;

/// The scenario's lines that begin so, once it is seen to load.
fn lines(files: &[(&str, &str)], start: &str) -> Vec<String> {
    let ran = import(&Vec::from_iter(files.iter().map(|file| (file.0, file.1.as_bytes()))), &[]);
    assert_eq!(ran.code, 0, "{files:?}\n{}", ran.stderr);
    assert!(matchstep::Scenario::parse(&ran.stdout).is_ok());
    let lines =
        ran.stdout.lines().skip_while(|line| line.trim() != start).skip(1).take_while(|line| line.trim() != "],");
    lines.map(|line| line.trim().replace(['"', ','], "")).collect()
}

fn refusal(files: &[(&str, &str)]) -> String {
    let ran = import(&Vec::from_iter(files.iter().map(|file| (file.0, file.1.as_bytes()))), &[]);
    assert_eq!(ran.code, 2, "{files:?}\n{}", ran.stdout);
    ran.stderr
}

const HOSPITALS: (&str, &str) =
    ("hospitals.csv", "hospital,capacity,1st,2nd,3rd\nNorth,2,Cy,Al,Bo\nSouth,1,Bo,Cy,Al\n");

#[test]
fn a_couples_choices_are_paired_however_the_table_gives_them() {
    for rows in [
        "partner,1st,2nd,3rd\nAl,Bo,North,North,South\nCy,,South,North,\nBo,Al,South,North,none",
        "partner,1st,2nd,3rd\nAl,Bo,North,North,South\nCy,,South,North,\nBo,,South,North,",
        "couple,1st,2nd,3rd\nAl,c1,North,North,South\nCy,no,South,North,\nBo,c1,South,North,No match",
        "spouse,1st,2nd,3rd\nAl,Bo,North+South,North+North,South+none\nCy,,South,North,\nBo,Al,,,",
        "partner,1st,2nd,3rd\nAl,Bo,North/South,North/North,South/-\nCy,,South,North,\nBo,Al,South/North,North/North,-/South",
    ] {
        let doctors = ("doctors.csv", &*format!("name,{rows}\n"));
        for files in [&[doctors, HOSPITALS][..], &[doctors]] {
            let couple = "(doctors: (Al Bo) prefers: [(North South) (North North) (South None)])";
            assert_eq!(lines(files, "couples: ["), [couple], "{rows}");
            assert_eq!(lines(files, "doctors: ["), ["(name: Al)", "(name: Cy prefers: [South North])", "(name: Bo)"]);
        }
    }
    for (rows, cause) in [
        ("Al,Bo,North\nBo,Cy,South\nCy,Bo,North", "two couples"),
        ("Al,Bo,North+South\nCy,,North", "line 2: \"Bo\" under \"partner\" names no row"),
        ("Al,Bo Li,North\nBo,Al Wu,South\nCy,,North", "names no row"),
        ("Al,Bo,North\nBo,Al,\nCy,,North", "only one has choices"),
        ("Al,,North/South\nBo,,South\nCy,,North", "line 2: \"North/South\" under \"1st choice\" is two places"),
        ("Al,Bo,North\nBo,Al,South\nCy,Di,North", "line 4"),
        ("Al,Bo,North\nBo,Al,Sooth\nCy,,North", "Sooth"),
        ("Al,Bo,North+South\nBo,Al,South+South\nCy,,North", "two different lists"),
    ] {
        let refused = refusal(&[("doctors.csv", &format!("name,partner,1st choice\n{rows}\n")), HOSPITALS]);
        assert!(refused.contains(cause), "{refused}");
    }
}

#[test]
fn benchmark_text_gives_a_couple_one_line_or_two() {
    for people in ["3 2 1\n1 2 1 2 2 2", "3: 2 1\n1 2: 1,2 2,2", "3 2 1\n1 1 2\n2 2 2", "1 1 2\n2 2 2\n3 2"] {
        let file = [("a.txt", &*format!("1\n1\n2\n{people}\n1 1 1 3\n2 2 (3 2) 1\n"))];
        assert_eq!(lines(&file, "couples: ["), ["(doctors: (d1 d2) prefers: [(h1 h2) (h2 h2)])"], "{people}");
        assert_eq!(lines(&file, "hospitals: [")[1], "(name: h2 quota: 2 prefers: [[d3 d2] d1])");
    }
    assert_eq!(lines(&[("a.txt", "0\n1\n1\n1 2 1 1\n1 2 1 2\n")], "couples: [").len(), 1);
}

#[test]
fn supervisors_come_from_three_tables_in_any_order_or_from_three_counts() {
    let students = ("a.csv", "student,1st choice,2nd choice\nAl,P1,P3\nBo,P2,P1\nCy,P3,P2\n");
    for (projects, staff, names) in [
        (
            "project,capacity,supervisor\nP1,1,Ito\nP2,2,Ito\nP3,1,Oko\n",
            "supervisor,quota,1st,2nd,3rd\nIto,2,Cy,Bo,Al\nOko,1,Al,Cy,\n",
            ["Ito", "Oko"],
        ),
        (
            "code,tutor,places\nP1,Ito,1\nP2,ito,2\nP3,Oko,1\n",
            "name,max,ranking\nIto,2,Cy;Bo;Al\nOko,1,Al;Cy\n",
            ["Ito", "Oko"],
        ),
        (
            "project,capacity,lecturer\nP1,1,7\nP2,2,7\nP3,1,9\n",
            "lecturer,capacity,1st,2nd,3rd\n7,2,Cy,Bo,Al\n9,1,Al,Cy,\n",
            ["7", "9"],
        ),
    ] {
        let mut files = [students, ("b.csv", projects), ("c.csv", staff)];
        for _ in 0..3 {
            files.rotate_left(1);
            let expected = [
                format!("(name: {} quota: 2 hospitals: [P1 P2] prefers: [Cy Bo Al])", names[0]),
                format!("(name: {} quota: 1 hospitals: [P3] prefers: [Al Cy])", names[1]),
            ];
            assert_eq!(lines(&files, "supervisors: ["), expected);
            assert_eq!(lines(&files, "hospitals: ["), ["(name: P1)", "(name: P2 quota: 2)", "(name: P3)"]);
        }
    }
    let stray = [
        students,
        ("b.csv", "project,capacity,supervisor\nP1,1,Ito\nP2,2,Itto\nP3,1,Ito\n"),
        ("c.csv", "supervisor,quota\nIto,2\n"),
    ];
    assert!(refusal(&stray).contains("\"Itto\""));
    for text in
        ["2 2 1\n1 1 2\n2 2\n1 1 1\n2 2 1\n1 2 2 1\n", "2 2 1\n1: 1 2\n2: 2\n1: 0: 1: 1\n2: 0: 2: 1\n1: 0: 1: 2: 2 1\n"]
    {
        assert_eq!(
            lines(&[("a.txt", text)], "supervisors: ["),
            ["(name: l1 quota: 2 hospitals: [p1 p2] prefers: [s2 s1])"]
        );
    }
}

#[test]
fn two_rows_that_say_the_same_are_not_always_a_couple() {
    let siblings = ("doctors.csv", "name,sibling at,1st,2nd\nAl,North,North,South\nBo,,South,\nCy,North,South,North\n");
    assert!(refusal(&[siblings, HOSPITALS]).contains("is a place and not a partner"));
    let singles = (
        "doctors.csv",
        "name,couple,1st,2nd\nAl,Not applicable,North,South\nBo,,South,\nCy,Not applicable,South,North\n",
    );
    assert!(lines(&[singles, HOSPITALS], "couples: [").is_empty());
}

#[test]
fn a_project_has_one_supervisor() {
    let files = |projects| {
        let students = ("a.csv", "student,1st choice,2nd choice\nAl,P1,P3\nBo,P2,P1\nCy,P3,P2\n");
        [students, ("b.csv", projects), ("c.csv", "supervisor,quota\nIto,2\nOko,1\n")]
    };
    assert_eq!(
        lines(&files("project,capacity,Supervisor name\nP1,1,Ito\nP2,2,Ito\nP3,1,Oko\n"), "supervisors: [").len(),
        2
    );
    for (projects, cause) in [
        ("project,capacity,supervisor\nP1,1,Ito\nP2,2,Ito\nP2,2,Oko\nP3,1,Oko\n", "line 4: \"P2\" is under two"),
        ("project,capacity,supervisor\nP1,1,Ito\nP2,2,Ito; Oko\nP3,1,Oko\n", "line 3: \"P2\" is under two"),
        ("project,capacity,supervisor\nP1,1,Ito\nP2,2,\nP3,1,Oko\n", "\"P2\" has no supervisor"),
    ] {
        assert!(refusal(&files(projects)).contains(cause), "{}", refusal(&files(projects)));
    }
}
