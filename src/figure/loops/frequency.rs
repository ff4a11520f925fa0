//! Plots against frequency, and the small-gain certificate's own two.

use crate::control::{Bode, Margins};
use crate::design::{Design, Gamma1Rule};
use crate::figure::{Axis, Dash, Figure, Ink, Layer, Marker};
use crate::notation::{number, percent, significant};
use crate::project::Study;

/// A magnitude this far below its peak is rounding, or a zero on the circle, and would flatten the rest.
const DEEPEST_DECIBELS: f64 = 160.0;

/// A delay turns the phase without end. The axis stops this far below its top, or for a loop at this phase.
const PHASE_SPAN: f64 = 540.0;
const DEEPEST_LOOP_PHASE: f64 = -360.0;

fn frequency_axis(frequencies: &[f64]) -> Axis {
    let axis = Axis::log("frequency (rad/s)");
    match frequencies {
        [first, .., last] => axis.between(*first, *last),
        _ => axis,
    }
}

fn curve(bode: &Bode, values: &[f64]) -> Layer {
    Layer::line("", Ink::Series(0), bode.frequencies.iter().zip(values).map(|(frequency, value)| [*frequency, *value]))
}

/// Magnitude and phase, with these marks beneath each.
fn bode_pair(name: &str, bode: &Bode, deepest_phase: f64, [mut magnitude, mut phase]: [Vec<Layer>; 2]) -> [Figure; 2] {
    let deepest = bode.decibels.iter().copied().fold(f64::NEG_INFINITY, f64::max) - DEEPEST_DECIBELS;
    let decibels: Vec<f64> =
        bode.decibels.iter().map(|value| if *value < deepest { f64::NAN } else { *value }).collect();
    magnitude.push(curve(bode, &decibels));
    phase.push(curve(bode, &bode.degrees));
    if bode.frequencies.is_empty() {
        magnitude.push(Layer::note(Ink::Muted, [0.5, 0.5], "no response at any frequency"));
    }
    let x = frequency_axis(&bode.frequencies);
    let phases = phase.iter().flat_map(Layer::extent).map(|[_, degrees]| degrees).filter(|degrees| !degrees.is_nan());
    let phase_axis = Axis::linear("phase (°)").covering(phases.map(|degrees| degrees.max(deepest_phase)));
    [
        Figure::new(format!("{name} gain"), x.clone(), Axis::linear("gain (dB)"), magnitude),
        Figure::new(format!("{name} phase"), x, phase_axis, phase),
    ]
}

pub fn plant_bode(bode: &Bode) -> [Figure; 2] {
    let highest = bode.degrees.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    bode_pair("Plant", bode, highest - PHASE_SPAN, [Vec::new(), Vec::new()])
}

/// The loop gain, with each margin drawn where it is measured. An unstable loop has none.
pub fn loop_bode(bode: &Bode, margins: &Margins) -> [Figure; 2] {
    let mut magnitude = vec![Layer::horizontal(Ink::Muted, 0.0, "")];
    let mut phase = vec![Layer::horizontal(Ink::Muted, -180.0, "")];
    let bar = |name: &str, frequency: f64, from: f64, to: f64| {
        Layer::line(name, Ink::Good, [[frequency, from], [frequency, to]]).weighted(2.0)
    };
    for margin in [margins.gain_rise, margins.gain_fall].into_iter().flatten() {
        magnitude.push(bar("gain margin", margin.frequency, 0.0, -margin.size));
    }
    if let Some(margin) = margins.phase {
        let drawn = bode.degrees.get(bode.frequencies.partition_point(|frequency| *frequency < margin.frequency));
        let base = drawn.map_or(-180.0, |degrees| -180.0 + 360.0 * ((degrees - margin.size + 180.0) / 360.0).round());
        phase.push(bar("phase margin", margin.frequency, base, base + margin.size));
    }
    bode_pair("Loop", bode, DEEPEST_LOOP_PHASE, [magnitude, phase])
}

/// The loop gain in the complex plane, around the point −1.
#[cfg(any(feature = "gui", test))]
pub fn nyquist(bode: &Bode) -> Figure {
    let curve = |sign: f64| {
        bode.decibels.iter().zip(&bode.degrees).map(move |(decibels, degrees)| {
            let value = crate::control::Pole::from_polar(10f64.powf(decibels / 20.0), degrees.to_radians());
            [value.re, sign * value.im]
        })
    };
    let layers = vec![
        Layer::line("unity gain", Ink::Muted, super::control::circle()).weighted(0.6).dashed(Dash::Dotted),
        Layer::line("ω < 0", Ink::Muted, curve(-1.0)).weighted(0.7).dashed(Dash::Short),
        Layer::line("ω > 0", Ink::Series(0), curve(1.0)),
        Layer::marks("−1", Ink::Bad, Marker::Cross, [[-1.0, 0.0]]),
    ];
    let [x, y] = [Axis::linear("Re L").between(-2.5, 1.3), Axis::linear("Im L").between(-1.5, 1.5)];
    Figure { equal_units: true, ..Figure::new("Nyquist plot", x, y, layers) }
}

/// ‖T‖ against frequency, under its proved bound H.
pub fn error_gain(design: &Design, sample_time: f64) -> Option<Figure> {
    let quantized = design.quantized.as_ref()?;
    let peak = &quantized.small_gain()?.peak;
    let per_decade = (3000 / design.feedback.order()).clamp(8, 50);
    let gains = quantized.error_path().gains(per_decade);
    let points: Vec<[f64; 2]> = gains.iter().skip(1).map(|(angle, gain)| [angle / sample_time, *gain]).collect();
    let frequencies: Vec<f64> = points.iter().map(|[frequency, _]| *frequency).collect();
    let summit = [(peak.angle / sample_time).max(*frequencies.first()?), peak.gain];
    let y = Axis::log("‖T‖").covering(points.iter().map(|[_, gain]| *gain).chain([2.5 * peak.gain]));
    let layers = vec![
        Layer::horizontal(Ink::Good, peak.gain, format!("H = {}", number(peak.gain))).dashed(Dash::Long),
        Layer::line("", Ink::Series(0), points),
        Layer::marks("", Ink::Good, Marker::Dot, [summit]).weighted(1.5),
    ];
    Some(Figure::new("How the loop amplifies errors", frequency_axis(&frequencies), y, layers))
}

/// The certified distance against the place in the window, with each `Window` run on it.
pub fn distance_against_place(study: &Study) -> Option<Figure> {
    let (quantized, bounds) = study.design.solved()?;
    let rounding = quantized.small_gain()?.rounding_share;
    let point = |place: f64| Some([place, 100.0 * bounds.distance_at(quantized, place)?]);
    let points: Vec<[f64; 2]> = (2..200).filter_map(|part| point(f64::from(part) / 200.0)).collect();
    let nearest = points.last()?[1];
    let mut layers = vec![Layer::line("", Ink::Text, points).weighted(0.9)];
    if rounding > 0.0 {
        let text = format!("rounding K alone: {}%", significant(100.0 * rounding, 2));
        layers.push(Layer::horizontal(Ink::Muted, 100.0 * rounding, "").named(text).dashed(Dash::Dotted));
    }
    for (index, (run, setup)) in study.project.runs.iter().zip(&study.plan.runs).enumerate() {
        let distance = setup.as_ref().ok().and_then(|setup| setup.certified_distance());
        if let (Gamma1Rule::Window(place), Some(distance), false) = (run.gamma1, distance, run.hidden) {
            let name = format!("{}: {}", run.name, percent(distance));
            layers.push(Layer::marks(name, Ink::Series(index), Marker::Dot, [[place, 100.0 * distance]]).weighted(2.0));
        }
    }
    let x = Axis::linear("position of γ₁ in its window").between(0.0, 1.0);
    let y = Axis::log("ε (%)").covering([nearest / 2.0, (10.0 * nearest).max(100.0)].into_iter());
    Some(Figure::new("Certified distance", x, y, layers))
}
