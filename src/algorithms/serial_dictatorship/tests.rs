//! Serial dictatorship against enumeration.

use crate::scenario::generate::Games;
use crate::testing;

#[test]
fn it_gives_the_matching_that_is_best_for_the_first_and_then_for_the_next() {
    for seed in 0..300 {
        let run = testing::solve_by("serial-dictatorship", &testing::lists(Games::Rankings, 5, seed));
        let market = testing::couples(&run).market;
        let best = testing::matchings(market).into_iter().min_by_key(|matching| testing::choices(market, matching));
        assert_eq!(Some(testing::matching(&run)), best, "seed {seed}");
    }
}
