//! The settling time of a signal. A noisy signal can be inside the band at the last step by chance, so a signal counts
//! as settled only once it has stayed there for a while.

/// The band is this share of the signal's size.
pub const SETTLING_BAND: f64 = 0.02;
const SHORTEST_STAY: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settling {
    steps: usize,
    /// The first step from which the signal has stayed in the band.
    inside_from: usize,
}

impl Settling {
    /// The next step, at which the signal is `error` from where it should be.
    pub fn add(&mut self, error: f64, size: f64) {
        self.steps += 1;
        if error.is_nan() || error > SETTLING_BAND * size {
            self.inside_from = self.steps;
        }
    }

    /// The step from which the signal stays in the band. `None` unless the run goes on for 25% longer to confirm it.
    pub fn step(&self) -> Option<usize> {
        let stay = self.steps - self.inside_from;
        (stay >= (self.inside_from / 4).max(SHORTEST_STAY)).then_some(self.inside_from)
    }
}
