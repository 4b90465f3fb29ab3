//! The Boston mechanism against its characterisation by Kojima and Ünver (2014), over every matching.

use crate::market::AgentId;
use crate::scenario::generate::Games;
use crate::testing;

#[test]
fn it_gives_the_one_matching_that_favours_higher_ranks_and_then_the_hospitals_lists() {
    for seed in 0..300 {
        let run = testing::solve_by("boston", &testing::lists(Games::Rankings, 5, seed));
        let (market, lists) = (testing::couples(&run).market, run.market().rankings().unwrap());
        let claim = |doctor: AgentId, hospital: AgentId| (lists.rank(doctor, hospital), lists.rank(hospital, doctor));
        let is_fair = |matching: &testing::Matching| {
            let choices = testing::choices(market, matching);
            market.pairs.iter().all(|pair| {
                let [doctor, hospital] = pair.agents;
                let ahead = market.agents.doctors().filter(|&other| {
                    matching[other] == Some(hospital) && claim(other, hospital) < claim(doctor, hospital)
                });
                lists.rank(doctor, hospital) >= Some(choices[doctor]) || ahead.count() == market.agents[hospital].quota
            })
        };
        assert_eq!(
            Vec::from_iter(testing::matchings(market).into_iter().filter(is_fair)),
            [testing::matching(&run)],
            "seed {seed}"
        );
        assert!(testing::is_efficient(market, &testing::matching(&run)), "seed {seed}");
    }
}
