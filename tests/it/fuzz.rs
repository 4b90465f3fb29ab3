//! Seeded fuzzing. `MATCHSTEP_FUZZ=50 cargo test fuzz` does fifty times as much.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use matchstep::Scenario;

use crate::common::{builtins, run_in};

pub struct Fuzzer(ChaCha8Rng);

/// A quarter of `full`, times `MATCHSTEP_FUZZ`, as for the unit tests' seeds.
pub fn rounds(full: usize) -> usize {
    full * std::env::var("MATCHSTEP_FUZZ").map_or(1, |factor| factor.parse().unwrap()) / 4
}

impl Fuzzer {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Drops, repeats, swaps or replaces a few words and signs. Like is often put for like, so
    /// that many mutants are still valid and reach the algorithms.
    fn mutated(&mut self, text: &str) -> String {
        const NUMBERS: [&str; 12] =
            ["0", "1", "2", "3", "7", "-1", "-7", "0.5", "1e9", "1e-9", "1e308", "99999999999999999999"];
        const ODDITIES: [&str; 16] =
            ["(", ")", "[", "]", "{", "}", "\"", ",", ";", "\n", "\\", "/*", "é", "\u{1b}", "NaN", "r#\""];
        let letters: Vec<char> = text.chars().collect();
        let mut words: Vec<String> =
            letters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric()).map(String::from_iter).collect();
        for _ in 0..1 + self.below(3) {
            let numbers: Vec<usize> = (0..words.len()).filter(|&index| words[index].parse::<u32>().is_ok()).collect();
            let [a, b] = [(); 2].map(|()| self.below(words.len()));
            match self.below(8) {
                0 => words[a].clear(),
                1 => words[a] = words[b].clone(),
                2 => words.swap(a, b),
                3 => words[a] = (*self.pick(&ODDITIES)).into(),
                4 => words.truncate(a + 1),
                _ if !numbers.is_empty() => words[*self.pick(&numbers)] = (*self.pick(&NUMBERS)).into(),
                _ => {}
            }
        }
        words.concat()
    }
}

#[test]
fn a_mutated_scenario_is_refused_or_runs() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios");
    let texts: Vec<String> =
        builtins().iter().map(|name| std::fs::read_to_string(folder.join(format!("{name}.ron"))).unwrap()).collect();
    let (mut fuzzer, mut outcomes) = (Fuzzer::new(1), [0; 2]);
    for text in texts.iter().cycle().take(rounds(6000)) {
        let mutant = fuzzer.mutated(text);
        let outcome = std::panic::catch_unwind(|| match Scenario::parse(&mutant) {
            Ok(scenario) => {
                let mut machine = scenario.machine();
                while machine.steps() < 300
                    && let Some(step) = machine.step()
                {
                    assert!(!step.sentence().is_empty());
                }
                assert!(machine.result_json().is_none_or(|json| !json.contains("[null")));
                true
            }
            Err(error) => {
                assert!(error.to_string().starts_with("error: scenario:") && !error.to_string().contains('\u{1b}'));
                false
            }
        });
        outcomes[usize::from(outcome.unwrap_or_else(|_| panic!("{mutant}")))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > rounds(1000)), "{outcomes:?}");
}

#[test]
fn mutated_lists_are_refused_or_run() {
    let samples = [
        crate::textbook::HOMEWORK,
        "Students:\n1: (1 2) 3\n2: 2 = 1\n\n# Schools\nSchools:\n1 (2): [1, 2]\n2: 2 > 1\n3 [0 seats]: 1",
    ];
    let (mut fuzzer, mut outcomes) = (Fuzzer::new(4), [0; 2]);
    for sample in samples.iter().cycle().take(rounds(6000)) {
        let mutant = fuzzer.mutated(sample);
        let outcome = std::panic::catch_unwind(|| Scenario::parse(&mutant).map(|scenario| scenario.machine().finish()));
        match outcome.unwrap_or_else(|_| panic!("{mutant}")) {
            Ok(_) => outcomes[0] += 1,
            Err(error) => {
                assert!(
                    error.to_string().starts_with("error: scenario:") && !error.to_string().contains('\u{1b}'),
                    "{mutant}\n{error}"
                );
                outcomes[1] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > rounds(500)), "{outcomes:?}");
}

#[test]
fn a_mutated_import_is_refused_or_loads() {
    let samples = [
        "name,1st choice,2nd choice\nana,north,south\nben,south,\n",
        "Timestamp;Name;north;south;capacity\n9:00;ana;1;2;1\n9:01;ben;2;1;2\n",
        "id,1,2\n1.0,0.5,0\n2.0,1,0.25\n",
        "student,choices\nana,\"north, (south, east)\"\nben,south > north = east\n",
        "2 2\n1 (1 2)\n2 2\n1 2 1\n2 1 2 1\n",
        r#"{"residents": {"1": [[1, 2]], "2": [2]}, "hospitals": {"1": [1], "2": [2, 1]}, "quota": {"1": 2}}"#,
        "student,school,rank,seats\nana,north,1,2\nana,south,2,1\nben,north,1,2\n",
        "doctors:\n  ana: [north, south]\n  ben:\n    - south\nquotas: {north: 2, south: 1}\n",
        "| name | 1st | 2nd |\n|---|---|---|\n| ana | north | south |\n| ben | south | |\n",
        "ana north south\nben south\n\nnorth 2 ana\nsouth 1 ben ana\n",
        "# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE NAME 1: x\n# ALTERNATIVE NAME 2: y\n2: 1,2\n1: {1,2}\n",
        r#"{"menPreferences": [[0, 1], [1, 0]], "womenPreferences": [[1, 0], [0, 1]]}"#,
        "NFG 1 R \"t\" { \"A\" \"B\" } { { \"u\" \"d\" } { \"l\" } } \"\" { { \"\" 1, 2 } } 1 0",
    ];
    let (mut fuzzer, folder) = (Fuzzer::new(2), tempfile::tempdir().unwrap());
    for sample in samples.iter().cycle().take(rounds(900)) {
        let mutant = fuzzer.mutated(sample);
        std::fs::write(folder.path().join("other.csv"), fuzzer.pick(&samples[..4])).unwrap();
        let layout = *fuzzer.pick(&[
            "auto",
            "auto",
            "auto",
            "auto",
            "choices",
            "ranks",
            "scores",
            "list",
            "capacities",
            "numbered",
            "applications",
        ]);
        let ran =
            run_in(folder.path(), &["import", "--layout", layout, "-", "other.csv"][..4 + fuzzer.below(2)], &mutant);
        assert!(
            if ran.code == 0 { Scenario::parse(&ran.stdout).is_ok() } else { ran.code == 2 },
            "{layout} {mutant:?}\n{}",
            ran.stderr
        );
    }
}

#[test]
fn random_arguments_never_crash() {
    let commands = ["solve", "trace", "check", "why", "diagnose", "screenshot", "graph", "generate", "import"];
    let flags = [
        "--epsilon",
        "--max-steps",
        "--budget",
        "--algorithm",
        "--format",
        "--steps",
        "--size",
        "--keys",
        "--goto",
        "--break",
        "--step",
        "--hospitals",
        "--density",
        "--teams",
    ];
    let values = [
        "0",
        "1",
        "7",
        "-1",
        "1e300",
        "1/0",
        "18446744073709551615",
        "1x1",
        "3..2",
        "..",
        "search",
        "cumulative",
        "html",
        "ana",
        "<",
        "é\u{1b}",
        "",
    ];
    let (mut fuzzer, folder) = (Fuzzer::new(3), tempfile::tempdir().unwrap());
    for _ in 0..rounds(400) {
        let subject = *fuzzer.pick(&[
            "auction",
            "triangle",
            "complements",
            "hedonic",
            "roommates",
            "coalitions",
            "contracts",
            "-",
        ]);
        let arguments = [*fuzzer.pick(&commands), subject, *fuzzer.pick(&flags), *fuzzer.pick(&values)];
        let ran = run_in(folder.path(), &arguments, "");
        assert!(ran.code <= 2 && !ran.stderr.contains('\u{1b}'), "{arguments:?}\n{}", ran.stderr);
    }
}

#[test]
fn random_keys_clicks_and_resizes_never_crash() {
    let keys = "l l l l l h n N ] [ g G <Space> + j k z a b c C B m ' u U w d s r p A e Q 1 2 ? <lt> > <Tab> <S-Tab> <Enter> <Esc> <Esc> <PageDown> <PageUp>";
    let commands = [
        "watch ana",
        "watch blocking",
        "changed",
        "why ana ben",
        "next cleo",
        "whatif without ana",
        "whatif epsilon 3",
        "compare",
        "inspect ana north",
        "delete all",
        "break bar(north) > 1",
        "whatif quota north 0",
        "whatif seed 3",
        "whatif algorithm gale-shapley",
    ];
    let keys: Vec<&str> = keys.split(' ').collect();
    for (seed, name) in (0..).zip(builtins()) {
        let (mut fuzzer, mut screen) = (Fuzzer::new(seed), Scenario::load(&name).unwrap().screen(120, 40).unwrap());
        let mut height = 40;
        for _ in 0..rounds(if name == "price-war" { 40 } else { 250 }) {
            let input = match fuzzer.below(20) {
                0 => format!(
                    "<{}:{},{}>",
                    fuzzer.pick(&["Click", "WheelUp", "WheelDown"]),
                    fuzzer.below(130),
                    fuzzer.below(45)
                ),
                1 | 2 => format!("<Esc><Esc>:{}<Enter>", fuzzer.pick(&commands)),
                3 => {
                    height = 1 + fuzzer.below(45);
                    screen.resize(1 + fuzzer.below(130) as u16, height as u16);
                    String::new()
                }
                _ => (*fuzzer.pick(&keys)).into(),
            };
            screen.press(&input).unwrap();
            assert_eq!(screen.text().lines().count(), height, "{name}");
        }
    }
}
