//! How fast the debugger answers a key. `benches/run` calls this with a scenario file.
//!
//! A frame here is the update, the drawing, and the conversion to text. It leaves out the
//! terminal's own work.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use matchstep::{Scenario, Screen};

/// As in the binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PLACES: usize = 30;
/// More than a lesson on formulas has.
const NEW_STEPS: usize = 50;
const STEPS_EACH_WAY: usize = 25;

fn frame_ms(screen: &mut Screen, keys: &str) -> Result<f64, String> {
    let started = Instant::now();
    screen.press(keys)?;
    black_box(screen.text());
    Ok(started.elapsed().as_secs_f64() * 1e3)
}

fn percentile(times: &mut [f64], percent: usize) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() * percent).div_ceil(100) - 1]
}

fn main() -> Result<(), Box<dyn Error>> {
    let name = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let scenario = Scenario::load(name.as_deref().unwrap_or("price-war"))?;
    // Before anything else, so that no game has yet been worked out.
    let mut screen = scenario.screen(120, 40)?;
    let mut new_steps = (0..NEW_STEPS).map(|_| frame_ms(&mut screen, "l")).collect::<Result<Vec<_>, _>>()?;
    let dial = frame_ms(&mut screen, "}")?;
    drop(screen);

    let mut machine = scenario.machine();
    machine.finish();
    let steps = machine.steps();
    drop(machine);

    let mut screen = scenario.screen(120, 40)?;
    let to_end = frame_ms(&mut screen, "G")?;
    let (mut seeks, mut keys) = (Vec::new(), Vec::new());
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..PLACES {
        seeks.push(frame_ms(&mut screen, &format!(":{}<Enter>", random.next_u64() % steps))?);
        for key in ["h", "l"].iter().flat_map(|key| [key; STEPS_EACH_WAY]) {
            keys.push(frame_ms(&mut screen, key)?);
        }
    }
    let figures = serde_json::json!({
        "steps": steps,
        "new_step_max_ms": percentile(&mut new_steps, 100),
        "dial_ms": dial,
        "to_end_ms": to_end,
        "key_median_ms": percentile(&mut keys, 50),
        "key_p99_ms": percentile(&mut keys, 99),
        "seek_max_ms": percentile(&mut seeks, 100),
    });
    println!("{figures}");
    Ok(())
}
