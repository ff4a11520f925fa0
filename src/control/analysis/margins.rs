//! The loop gain at one of the plant's inputs, with the other loops closed, and its classical margins.

use crate::control::{Bode, FrequencyResponse, Pole, WholeLoop};
use std::f64::consts::PI;

const ANGLES_PER_DECADE: usize = 60;
const BISECTIONS: usize = 40;
/// A loop gain past this is an integrator's, and the rounding in it decides its sign.
const LARGEST_GAIN: f64 = 1e7;

/// L, in the sense in which the loop is closed through −L.
pub struct LoopGain {
    sensitivity: FrequencyResponse,
    angles: Vec<f64>,
    sample_time: f64,
}

/// A margin, and the frequency at which it is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margin {
    pub size: f64,
    /// In rad/s.
    pub frequency: f64,
}

/// Each is missing where no change of its kind makes the loop unstable. They mean nothing for an unstable loop.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Margins {
    /// How far the gain may rise, in dB.
    pub gain_rise: Option<Margin>,
    /// How far it may fall, in dB, as a negative number.
    pub gain_fall: Option<Margin>,
    /// In degrees: the one nearest zero.
    pub phase: Option<Margin>,
    /// The extra delay that the loop bears, in seconds.
    pub delay: Option<Margin>,
}

impl LoopGain {
    /// `plant_poles` add frequencies around the plant's own resonances.
    pub fn new(whole: &WholeLoop, input: usize, plant_poles: &[Pole], sample_time: f64) -> Self {
        let marks = [whole.poles.as_slice(), plant_poles].concat();
        let sensitivity = FrequencyResponse::with_poles(&whole.sensitivity().channel(input, input), marks);
        Self { angles: sensitivity.angles(ANGLES_PER_DECADE), sensitivity, sample_time }
    }

    /// S = 1/(1 + L).
    fn at(&self, angle: f64) -> Pole {
        self.sensitivity.at(angle).inv() - 1.0
    }

    pub fn bode(&self) -> Bode {
        let mut bode = Bode::new(&self.angles, self.sample_time, |angle| self.at(angle));
        // Whole turns are chosen so that the phase margin is read against −180°.
        if let Some(crossover) = bode.decibels.iter().rposition(|decibels| *decibels > 0.0) {
            let turns = ((bode.degrees[crossover] + 180.0) / 360.0).round();
            for degrees in &mut bode.degrees {
                *degrees -= 360.0 * turns;
            }
        }
        bode
    }

    pub fn margins(&self) -> Margins {
        let values: Vec<Pole> = self.angles.iter().map(|angle| self.at(*angle)).collect();
        let margin = |size, angle: f64| Margin { size, frequency: angle / self.sample_time };
        let nearest_zero = |a: &Margin, b: &Margin| a.size.abs().total_cmp(&b.size.abs());

        // L is real at both ends of the range.
        let mut real_at = self.crossings(&values, |value| value.im);
        real_at.extend([0.0, PI]);
        let gains = real_at.into_iter().filter_map(|angle| {
            let value = self.at(angle);
            let is_negative = value.re < 0.0 && value.im.abs() < -1e-3 * value.re;
            let is_exact = (LARGEST_GAIN.recip()..LARGEST_GAIN).contains(&value.norm());
            (is_negative && is_exact).then(|| margin(-20.0 * value.norm().log10(), angle))
        });
        let (rises, falls): (Vec<_>, Vec<_>) = gains.partition(|margin| margin.size >= 0.0);

        let crossovers = self.crossings(&values, |value| value.norm() - 1.0);
        let lag_left = |angle: f64| (-self.at(angle)).arg();
        let phases = crossovers.iter().map(|&angle| margin(lag_left(angle).to_degrees(), angle));
        let delays = crossovers
            .iter()
            .map(|&angle| margin(lag_left(angle).rem_euclid(2.0 * PI) / angle * self.sample_time, angle));
        Margins {
            gain_rise: rises.into_iter().min_by(nearest_zero),
            gain_fall: falls.into_iter().min_by(nearest_zero),
            phase: phases.min_by(nearest_zero),
            delay: delays.min_by(nearest_zero),
        }
    }

    /// The angles at which `measure` of L changes sign.
    fn crossings(&self, values: &[Pole], measure: impl Fn(Pole) -> f64) -> Vec<f64> {
        let spans = self.angles.windows(2).zip(values.windows(2));
        let changes = spans.filter(|(_, ends)| measure(ends[0]) * measure(ends[1]) < 0.0);
        let bisect = |(angles, ends): (&[f64], &[Pole])| {
            let [mut low, mut high] = [angles[0], angles[1]];
            for _ in 0..BISECTIONS {
                let middle = low.midpoint(high);
                if measure(self.at(middle)) * measure(ends[0]) > 0.0 {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            high
        };
        changes.map(bisect).collect()
    }
}
