//! The loop gain at one of the plant's inputs, with the other loops closed, and its classical margins.

use super::crossings::Crossings;
use crate::control::models::frequency::angles_around;
use crate::control::{Bode, FrequencyResponse, Pole, WholeLoop};
use std::f64::consts::PI;

const ANGLES_PER_DECADE: usize = 60;
/// A loop gain past this is an integrator's, and the rounding in it decides its sign.
const LARGEST_GAIN: f64 = 1e7;

/// A loop gain under this is lost in the rounding of 1 + L.
const SMALLEST_GAIN: f64 = 1e-13;

/// The loop gain L, for negative feedback.
pub struct LoopGain {
    sensitivity: FrequencyResponse,
    closed_poles: Vec<Pole>,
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
    pub fn new(whole: &WholeLoop, input: usize, sample_time: f64) -> Self {
        let sensitivity =
            FrequencyResponse::with_poles(&whole.sensitivity().channel(input, input), whole.poles.clone());
        Self { sensitivity, closed_poles: whole.poles.clone(), sample_time }
    }

    /// L from the sensitivity S = 1/(1 + L), which is stable even where the plant is not.
    fn at(&self, angle: f64) -> Pole {
        self.sensitivity.at(angle).inv() - 1.0
    }

    pub fn bode(&self) -> Bode {
        // The resonances of the plant and of the controller are zeros of S, and need frequencies of their own.
        let landmarks = [self.closed_poles.clone(), self.sensitivity.zeros()].concat();
        let response = |angle| Some(self.at(angle)).filter(|value| value.norm() > SMALLEST_GAIN);
        let mut bode = Bode::new(&angles_around(&landmarks, ANGLES_PER_DECADE), self.sample_time, response);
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
        let crossings = Crossings::new(|angle| self.sensitivity.at(angle), &self.closed_poles);
        let margin = |size, angle: f64| Margin { size, frequency: angle / self.sample_time };
        let nearest_zero = |a: &Margin, b: &Margin| a.size.abs().total_cmp(&b.size.abs());

        // L is real where S is, and at both ends of the range.
        let mut real_at = crossings.of_line(Pole::i(), 0.0);
        real_at.extend([0.0, PI]);
        let gains = real_at.into_iter().filter_map(|angle| {
            let value = self.at(angle);
            let is_negative = value.re < 0.0 && value.im.abs() < -1e-3 * value.re;
            let is_exact = (LARGEST_GAIN.recip()..LARGEST_GAIN).contains(&value.norm());
            (is_negative && is_exact).then(|| margin(-20.0 * value.norm().log10(), angle))
        });
        let (rises, falls): (Vec<_>, Vec<_>) = gains.partition(|margin| margin.size >= 0.0);

        // |L| = 1 where the real part of S is one half.
        let crossovers = crossings.of_line(Pole::from(1.0), 0.5);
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
}
