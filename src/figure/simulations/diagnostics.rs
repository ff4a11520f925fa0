//! The plots that say why a run behaves as it does.

use crate::control::{max_abs, norm};
use crate::design::{NoiseBound, Symbols};
use crate::figure::runs::{Reading, RunsView};
use crate::figure::{Axis, Dash, Figure, Ink, Layer};
use crate::sim::{Event, Loop, Reference, Sample, Setup, Track};

/// Bins of one octave, from below 1 to past any error.
const OCTAVES: usize = 130;

impl RunsView<'_> {
    fn logarithmic(self, title: &str, label: &str, mut layers: Vec<Layer>, value: impl Reading) -> Figure {
        layers.extend(self.event_marks(&[Event::Outside, Event::Overflow], value));
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    pub fn state_norm(self) -> Figure {
        let envelope = |track: &Track, step| track.certified_envelope(step).map(|(size, _)| size);
        self.decay("Size of the state", "‖x‖", |_, _, sample| norm(sample.state), envelope)
    }

    pub fn lyapunov(self) -> Figure {
        let envelope = |track: &Track, step| track.certified_envelope(step).map(|(_, lyapunov)| lyapunov);
        self.decay("Lyapunov function", "V", |_, _, sample| sample.lyapunov_root.powi(2), envelope)
    }

    /// A measure of the state, under the envelope that the certificate promises for the first run that has one.
    fn decay(
        self,
        title: &str,
        label: &str,
        value: impl Reading,
        envelope: impl Fn(&Track, usize) -> Option<f64>,
    ) -> Figure {
        let mut layers = self.lines(&self.loops(), &value);
        if let Some(run) = self.runs().iter().find(|run| envelope(run.track, 0).is_some()) {
            let points = self.series(run.track, |step, _| envelope(run.track, step).unwrap_or(f64::NAN));
            layers.push(Layer::line("certified envelope", Ink::Good, points).dashed(Dash::Dotted));
        }
        self.logarithmic(title, label, layers, value)
    }

    pub fn rounding_error_size(self) -> Figure {
        let size = |track: &Track, step: usize, sample: &Sample| {
            let signals = track.setup.signals_at(step, sample.whole);
            signals.iter().map(|value| track.setup.rounding_error(*value, sample.gamma1).abs()).fold(0.0, f64::max)
        };
        let bound = |track: &Track, gamma1| track.setup.rounding_limit(gamma1);
        let Symbols { rounding_error, signal, .. } = self.symbols();
        self.error_size(rounding_error, &format!("largest error in {signal}"), size, bound)
    }

    pub fn encryption_error_size(self) -> Figure {
        let bound = |track: &Track, gamma1| track.setup.noise_limit(gamma1);
        let Symbols { encryption_error, result, .. } = self.symbols();
        self.error_size(
            encryption_error,
            &format!("largest error in {result}"),
            |_, _, sample| max_abs(sample.result_error),
            bound,
        )
    }

    /// An error of each run, under its bound for the γ₁ of each step.
    fn error_size(
        self,
        title: &str,
        label: &str,
        size: impl Fn(&Track, usize, &Sample) -> f64,
        bound: impl Fn(&Track, f64) -> f64,
    ) -> Figure {
        let mut layers = Vec::new();
        for run in self.runs() {
            // A zero has no place on a log axis, and would break the line.
            let mut sizes = self.series(run.track, |step, sample| {
                let size = size(run.track, step, sample);
                if size > 0.0 { size } else { f64::NAN }
            });
            sizes.retain(|[_, size]| !size.is_nan());
            layers.push(run.line(sizes).weighted(0.6));
            let bounds = self.series(run.track, |_, sample| bound(run.track, sample.gamma1));
            layers.push(Layer::line("its bound", Ink::Text, bounds).dashed(Dash::Dotted).weighted(0.8));
        }
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    pub fn distance(self) -> Figure {
        const TITLE: &str = "Distance from the original loop";
        let mut loops = self.loops();
        loops.retain(|shown| shown.subject != Loop::Reference(Reference::Original));
        if !self.project.settings().certificate.description().covers_disturbances {
            let value = |setup: &Setup, step: usize, sample: &Sample| {
                let track = self.results.tracks().find(|track| std::ptr::eq(&*track.setup, setup));
                track.and_then(|track| self.results.distance_from_original(track, step, sample)).unwrap_or(f64::NAN)
            };
            return self.logarithmic(TITLE, "distance in ‖x‖", self.lines(&loops, value), value);
        }
        let value = |_: &Setup, _, sample: &Sample| 100.0 * sample.distance;
        let mut layers = self.lines(&loops, value);
        for run in self.runs() {
            if let Some(distance) = run.track.setup.certified_distance() {
                layers.push(Layer::horizontal(Ink::Good, 100.0 * distance, "").named("certified ε").dashed(Dash::Long));
            }
        }
        self.logarithmic(TITLE, "rms distance (%)", layers, value)
    }

    pub fn range_used(self) -> Figure {
        let value = |_: &Setup, _, sample: &Sample| sample.range_used;
        let mut layers = self.lines(&self.runs(), value);
        layers.push(Layer::horizontal(Ink::Bad, 1.0, "overflow"));
        self.logarithmic("Plaintext range in use", "share of t/2", layers, value)
    }

    /// The sizes of the decryption errors, in bins of one octave, against both bounds.
    pub fn histogram(self) -> Figure {
        let runs = self.runs();
        let mut layers: Vec<_> = runs.iter().map(|run| run.line(histogram_outline(run.track))).collect();
        if let Some(first) = runs.first() {
            let setup = &first.track.setup;
            let statistical = match setup.design.settings.noise {
                NoiseBound::WorstCase => NoiseBound::STATISTICAL,
                own => own,
            };
            let bound = |noise: NoiseBound| noise.error_bound(&setup.design.scheme, &setup.quantized.sizes);
            layers.push(Layer::vertical(Ink::Good, bound(statistical), "").named("statistical ē").dashed(Dash::Long));
            layers.push(Layer::vertical(Ink::Text, bound(NoiseBound::WorstCase), "").named("worst-case ē"));
        }
        let x = Axis::log(format!("|{} − {}|", self.symbols().decrypted, self.symbols().product()));
        Figure::new("Decryption errors", x, Axis::linear("share of steps (%)"), layers)
    }
}

/// The tops of the bars of a run's decryption errors, in percent.
fn histogram_outline(track: &Track) -> Vec<[f64; 2]> {
    let mut counts = [0usize; OCTAVES];
    for sample in track.signals.iter() {
        for error in sample.result_error {
            // Zero gets the bin below 1.
            let octave = track.setup.integer_error(error.abs(), sample.gamma1).max(0.5).log2() + 1.0;
            counts[(octave as usize).min(OCTAVES - 1)] += 1;
        }
    }
    let total = counts.iter().sum::<usize>().max(1) as f64;
    let used = counts.iter().rposition(|count| *count > 0).map_or(0, |last| last + 1);
    let edge = |bin: usize| (bin as f64 - 1.0).exp2();
    let mut outline = vec![[edge(0), 0.0]];
    for (bin, count) in counts[..used].iter().enumerate() {
        let share = 100.0 * *count as f64 / total;
        outline.extend([[edge(bin), share], [edge(bin + 1), share]]);
    }
    outline.push([edge(used), 0.0]);
    outline
}
