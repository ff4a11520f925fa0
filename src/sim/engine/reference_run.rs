//! A loop run from step 0 and, under the small-gain certificate, measured against its own original: the same start,
//! scenario, kicks and noise, without rounding or encryption.

use super::closed_loop::ClosedLoop;
use super::link::SharedGain;
use crate::sim::{Channel, Event, Sample, Setup};
use std::sync::Arc;

/// Where v is zero, γ₁ is at its cap and leaves errors of about 2⁻⁸⁰⁰. A gap below this is no distance.
const NEGLIGIBLE_GAP: f64 = 1e-200;
/// Both loops are computed in floats, so a distance is not known more exactly than this.
const MEASURING_ERROR: f64 = 1e-9;

pub struct MeasuredRun {
    pub run: ClosedLoop,
    reference_run: Option<ReferenceRun>,
}

struct ReferenceRun {
    original: ClosedLoop,
    /// √Σ‖v − v°‖² and √Σ‖v°‖², over the steps so far.
    gap: f64,
    size: f64,
    /// ε, while every step so far has been inside the certificate.
    certified: Option<f64>,
}

impl MeasuredRun {
    pub fn new(setup: &Arc<Setup>, gain: Option<Arc<SharedGain>>) -> Self {
        let reference_run = (setup.covers_disturbances() && setup.channel != Channel::Exact).then(|| {
            let exact = Arc::new(setup.original());
            let original = ClosedLoop::at(&exact, None, 0, &setup.start);
            ReferenceRun { original, gap: 0.0, size: 0.0, certified: setup.certified_distance() }
        });
        Self { run: ClosedLoop::at(setup, gain, 0, &setup.start), reference_run }
    }

    /// A whole step. `record` sees it before the keys move on.
    pub fn step(&mut self, record: impl FnOnce(&Sample)) {
        self.run.control(&mut ());
        let mut sample = self.run.sample();
        if let Some(reference_run) = &mut self.reference_run {
            reference_run.measure(self.run.chain().signals(), &mut sample);
        }
        record(&sample);
        self.run.finish(&mut ());
    }
}

impl ReferenceRun {
    fn measure(&mut self, signals: &[f64], sample: &mut Sample) {
        // The comparison is lost as soon as either loop saturates.
        self.original.step(&mut (), |original| sample.events.mark(Event::Saturated, original.has(Event::Saturated)));
        let exact = self.original.chain().signals();
        self.gap = signals.iter().zip(exact).fold(self.gap, |gap, (signal, exact)| gap.hypot(signal - exact));
        self.size = self.size.hypot(self.original.chain().signal_norm());

        sample.distance = if self.gap > NEGLIGIBLE_GAP { self.gap / self.size } else { 0.0 };
        let strayed = self.certified.is_some_and(|limit| sample.distance > limit + MEASURING_ERROR);
        sample.events.mark(Event::Strayed, strayed);
        if [Event::Saturated, Event::Held, Event::Outside].into_iter().any(|event| sample.has(event)) {
            self.certified = None;
        }
    }
}
