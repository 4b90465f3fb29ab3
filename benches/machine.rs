//! The machine alone, without loading or checking. `benches/run` calls this with a scenario file.

use std::time::Instant;

use matchstep::{LoadError, Scenario};

/// As in the binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const REPEATS: usize = 5;

fn main() -> Result<(), LoadError> {
    let name = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let scenario = Scenario::load(name.as_deref().unwrap_or("price-war"))?;
    let mut seconds = [(); REPEATS].map(|()| {
        let started = Instant::now();
        let mut machine = scenario.machine();
        while machine.step().is_some() {}
        started.elapsed().as_secs_f64()
    });
    seconds.sort_by(f64::total_cmp);
    println!("{}", serde_json::json!({"seconds": seconds[REPEATS / 2]}));
    Ok(())
}
