//! What a peer's run gives.

use std::time::Instant;

use crate::Result;
use crate::boxes::Bounds;

/// A short run is repeated up to this many times, while all runs together take under a second.
const REPEATS: usize = 5;

pub struct Run {
    /// As the peer reports it: without parsing.
    pub seconds: f64,
    pub nodes: f64,
    pub boxes: Vec<Bounds>,
    pub is_proved: bool,
}

pub enum Outcome {
    Finished(Run),
    /// The search met a limit.
    Stopped,
    /// A crash, or a file that the peer refuses.
    Failed,
}

/// The run of median time. A repeat that does not finish is left out.
pub fn median(mut attempt: impl FnMut() -> Result<Outcome>) -> Result<Outcome> {
    let start = Instant::now();
    let mut runs = match attempt()? {
        Outcome::Finished(run) => vec![run],
        unfinished => return Ok(unfinished),
    };
    for _ in 1..REPEATS {
        if start.elapsed().as_secs() >= 1 {
            break;
        }
        if let Outcome::Finished(run) = attempt()? {
            runs.push(run);
        }
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Outcome::Finished(runs.swap_remove((runs.len() - 1) / 2)))
}
