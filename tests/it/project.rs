//! The examples in the docs load.

#[test]
fn the_documented_scenarios_load() {
    let text = [
        include_str!("../../README.md"),
        include_str!("../../docs/scenarios.md"),
        include_str!("../../docs/formulas.md"),
        include_str!("../../docs/teams.md"),
    ]
    .concat();
    let fenced = |fence| text.split(fence).skip(1).map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<&str> = fenced("```ron").chain(fenced("```text")).collect();
    assert_eq!(examples.len(), 14);
    for example in examples {
        assert_eq!(
            matchstep::Scenario::parse(example).unwrap().machine().finish(),
            matchstep::Status::Stable,
            "{example}"
        );
    }
}
