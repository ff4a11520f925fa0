//! When a signal has settled. Being in the band at the last step is not enough, since a signal that jitters is there
//! now and then: it must be seen to stay.

/// The band is this share of the signal's size.
const BAND: f64 = 0.02;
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
        if error.is_nan() || error > BAND * size {
            self.inside_from = self.steps;
        }
    }

    /// The step from which the signal stays in the band, if it then stays for a quarter of the time that it took to
    /// get there.
    pub fn step(&self) -> Option<usize> {
        let stay = self.steps - self.inside_from;
        (stay >= (self.inside_from / 4).max(SHORTEST_STAY)).then_some(self.inside_from)
    }
}
