//! The plots that say why a run behaves as it does.

use super::runs::RunsView;
use super::{Axis, Dash, Figure, Ink, Layer};
use crate::control::{max_abs, norm};
use crate::design::NoiseBound;
use crate::sim::{Event, Sample};

impl RunsView<'_> {
    fn logarithmic(
        self,
        title: &str,
        label: &str,
        mut layers: Vec<Layer>,
        value: impl Fn(usize, &Sample) -> f64,
    ) -> Figure {
        layers.extend(self.event_marks(&[Event::Outside, Event::Overflow], value));
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    /// ‖x‖ or V, under the envelope that the certificate promises.
    pub(super) fn decay(self, title: &str, label: &str, lyapunov: bool) -> Figure {
        let value = move |_, sample: &Sample| if lyapunov { sample.lyapunov_root.powi(2) } else { norm(sample.state) };
        let mut layers: Vec<_> =
            self.loops(true).iter().map(|shown| shown.line(self.series(shown.track, value))).collect();
        layers.extend(self.runs().iter().find_map(|run| {
            let envelope = |step| run.track.certified_envelope(step).map(|(size, v)| if lyapunov { v } else { size });
            envelope(0)?;
            let points = self.series(run.track, |step, _| envelope(step).unwrap_or(f64::NAN));
            Some(Layer::line("certified envelope", Ink::Good, points).dashed(Dash::Dotted))
        }));
        self.logarithmic(title, label, layers, value)
    }

    pub(super) fn error_size(self, of_input: bool) -> Figure {
        let mut layers = Vec::new();
        for run in self.runs() {
            let setup = &run.track.setup;
            let size = |step: usize, sample: &Sample| {
                if of_input {
                    return max_abs(sample.input_error);
                }
                let mut measured = sample.state.to_vec();
                setup.measure(step, sample.state, &mut measured);
                measured.iter().map(|value| setup.rounding_error(*value, sample.gamma1).abs()).fold(0.0, f64::max)
            };
            let limit = |_, sample: &Sample| <[f64; 2]>::from(setup.error_limits(sample.gamma1))[usize::from(of_input)];
            // A zero has no place on a log axis, and would break the line.
            let sizes = self.series(run.track, |step, sample| {
                Some(size(step, sample)).filter(|size| *size > 0.0).unwrap_or(f64::NAN)
            });
            layers.push(run.line(sizes.into_iter().filter(|point| !point[1].is_nan()).collect()).weighted(0.6));
            layers.push(
                Layer::line("its bound", Ink::Text, self.series(run.track, limit)).dashed(Dash::Dotted).weighted(0.8),
            );
        }
        let (title, label) = if of_input {
            ("Encryption error δᵤ", "‖δᵤ‖∞")
        } else {
            ("Rounding error δₓ", "‖δₓ‖∞")
        };
        Figure::new(title, self.time_axis(), Axis::log(label), layers)
    }

    pub(super) fn distance(self) -> Figure {
        let value =
            |step: usize, sample: &Sample| self.results.distance_from_original(step, sample).unwrap_or(f64::NAN);
        let layers = self.loops(false).iter().map(|shown| shown.line(self.series(shown.track, value))).collect();
        self.logarithmic("Distance from the original loop", "distance in ‖x‖", layers, value)
    }

    pub(super) fn range_used(self) -> Figure {
        let value = |_, sample: &Sample| sample.range_used;
        let mut layers: Vec<_> = self.runs().iter().map(|run| run.line(self.series(run.track, value))).collect();
        layers.push(Layer::horizontal(Ink::Bad, 1.0, "overflow"));
        self.logarithmic("Plaintext range in use", "share of t/2", layers, value)
    }

    /// The sizes of the decryption errors, in bins of one octave, against both bounds.
    pub(super) fn histogram(self) -> Figure {
        let mut layers = Vec::new();
        for run in self.runs() {
            let (setup, mut counts) = (&run.track.setup, [0usize; 130]);
            for sample in run.track.signals.iter() {
                for error in sample.input_error {
                    // Zero gets the bin below 1.
                    let octave = setup.integer_error(error.abs(), sample.gamma1).max(0.5).log2() + 1.0;
                    counts[(octave as usize).min(counts.len() - 1)] += 1;
                }
            }
            let total = counts.iter().sum::<usize>().max(1) as f64;
            let used = counts.iter().rposition(|count| *count > 0).map_or(0, |last| last + 1);
            let edge = |bin: usize| (bin as f64 - 1.0).exp2();
            let tops =
                (0..used).flat_map(|bin| [bin, bin + 1].map(|side| [edge(side), 100.0 * counts[bin] as f64 / total]));
            layers.push(run.line([[edge(0), 0.0]].into_iter().chain(tops).chain([[edge(used), 0.0]]).collect()));
        }
        if let Some(setup) = self.runs().first().map(|run| &run.track.setup) {
            let own = Some(setup.design.settings.noise).filter(|noise| *noise != NoiseBound::WorstCase);
            let bounds = [
                ("statistical ē", own.unwrap_or(NoiseBound::STATISTICAL), Ink::Good),
                ("worst-case ē", NoiseBound::WorstCase, Ink::Text),
            ];
            layers.extend(bounds.map(|(name, noise, ink)| {
                Layer {
                    name: name.to_owned(),
                    ..Layer::vertical(ink, noise.error_bound(&setup.design.scheme, &setup.quantized), "")
                        .dashed(if ink == Ink::Good { Dash::Long } else { Dash::Solid })
                }
            }));
        }
        Figure::new("Decryption errors", Axis::log("|ǔ − F̌x̌|"), Axis::linear("share of steps (%)"), layers)
    }
}
