//! Suggested PID gains. They place the crossover frequency where the user chooses, with the phase margin asked for.
//! That leaves the strength of the integral action free, so several strengths are tried on the whole loop.

use super::{
    FrequencyResponse, LoopGain, Pid, Plant, Pole, Sensing, StateSpace, WholeLoop, eigenvalues, has_zero_at_one,
    pid_law,
};
use crate::notation::{number, rounded};
use std::f64::consts::PI;

/// Another crossover, or another loop, may take this many degrees of the margin.
const MARGIN_GIVEN_UP: f64 = 10.0;
/// The derivative's filter is this many times faster than the crossover.
const FILTER_RATIO: f64 = 10.0;
/// Ki/Kp as a share of the crossover frequency, the strongest first.
const INTEGRAL_SHARES: [f64; 3] = [0.25, 0.1, 0.03];

/// The terms that a suggestion may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terms {
    P,
    Pi,
    Pd,
    Pid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PidStyle {
    pub terms: Terms,
    /// In degrees.
    pub phase_margin: f64,
}

impl Default for PidStyle {
    fn default() -> Self {
        Self { terms: Terms::Pid, phase_margin: 60.0 }
    }
}

impl Terms {
    pub const ALL: [Self; 4] = [Self::P, Self::Pi, Self::Pd, Self::Pid];

    pub fn name(self) -> &'static str {
        match self {
            Self::P => "P",
            Self::Pi => "PI",
            Self::Pd => "PD",
            Self::Pid => "PID",
        }
    }

    fn has_integral(self) -> bool {
        matches!(self, Self::Pi | Self::Pid)
    }
}

/// One PID for each input, whose loops cross over at `crossover` rad/s. The error says why there is none.
pub fn suggest_pid(
    plant: &Plant,
    sensing: &Sensing,
    sample_time: f64,
    style: PidStyle,
    crossover: f64,
) -> Result<Vec<Pid>, String> {
    Pairing::new(plant, sensing, sample_time, style)?.suggest(crossover)
}

/// A crossover frequency for which there is a suggestion, as near as may be to the plant's own.
pub fn suggest_crossover(plant: &Plant, sensing: &Sensing, sample_time: f64, style: PidStyle) -> Option<f64> {
    let pairing = Pairing::new(plant, sensing, sample_time, style).ok()?;
    let angles = pairing.poles.iter().map(|pole| pole.ln().norm()).filter(|angle| *angle > 1e-9);
    let natural = (2.0 * angles.fold(0.05, f64::min)).max(1e-6) / sample_time;
    let octaves = (0..12).flat_map(|octave| [octave, -octave - 1]);
    octaves.map(|octave| rounded(natural * 2f64.powi(octave), 2)).find(|crossover| pairing.suggest(*crossover).is_ok())
}

/// The plant as each PID meets it: from its input to the output that it serves.
struct Pairing<'a> {
    plant: &'a Plant,
    sensing: &'a Sensing,
    sample_time: f64,
    style: PidStyle,
    poles: Vec<Pole>,
    channels: Vec<FrequencyResponse>,
}

impl<'a> Pairing<'a> {
    fn new(plant: &'a Plant, sensing: &'a Sensing, sample_time: f64, style: PidStyle) -> Result<Self, String> {
        let served = if sensing.tracked.is_empty() { sensing.c.clone() } else { sensing.tracked_rows() };
        if served.nrows() != plant.inputs() {
            return Err("each input needs one output to control; track as many outputs as there are inputs".to_owned());
        }
        if style.terms.has_integral() && has_zero_at_one(plant, &served) {
            return Err(super::ControlError::ZeroAtOne.to_string());
        }
        let poles = eigenvalues(&plant.a).map_err(|error| error.to_string())?;
        let system = StateSpace::strictly_proper(plant.a.clone(), plant.b.clone(), served);
        let channel = |index| FrequencyResponse::with_poles(&system.channel(index, index), Vec::new());
        Ok(Self { plant, sensing, sample_time, style, poles, channels: (0..plant.inputs()).map(channel).collect() })
    }

    fn suggest(&self, crossover: f64) -> Result<Vec<Pid>, String> {
        let angle = crossover * self.sample_time;
        if !(angle > 0.0 && angle < PI / 2.0) {
            let limit = number(PI / 2.0 / self.sample_time);
            return Err(format!(
                "the crossover frequency must be positive, and below {limit} rad/s at this sample time"
            ));
        }
        let mut failure = String::new();
        for share in INTEGRAL_SHARES {
            let pids: Result<Vec<Pid>, String> = (0..self.channels.len()).map(|i| self.fit(i, angle, share)).collect();
            match pids.and_then(|pids| self.try_out(pids, crossover)) {
                Ok(pids) => return Ok(pids),
                Err(reason) => failure = reason,
            }
        }
        Err(failure)
    }

    /// The gains of one loop, as if the others were open.
    fn fit(&self, input: usize, angle: f64, integral_share: f64) -> Result<Pid, String> {
        let crossover = angle / self.sample_time;
        let channel = &self.channels[input];
        let response = channel.at(angle) * Pole::cis(-angle * self.sensing.delay as f64);
        if !response.norm().is_normal() {
            return Err(format!("input {} does not move its output at {} rad/s", input + 1, number(crossover)));
        }
        let sign = self.sign_of(channel, angle);
        let PidStyle { terms, phase_margin } = self.style;
        let wanted = Pole::cis((phase_margin - 180.0).to_radians()) / response * sign;
        let at = |pid: Pid| pid.response(angle, self.sample_time);
        let tf = 1.0 / (FILTER_RATIO * crossover);
        let with_integral = at(Pid { kp: 1.0, ki: integral_share * crossover, ..Pid::default() });
        let derivative = at(Pid { kd: 1.0, tf, ..Pid::default() });
        let integral = at(Pid { ki: 1.0, ..Pid::default() });

        let proportional = Pole::from(1.0);
        let has_margin_to_spare = (-125.0..0.0).contains(&wanted.arg().to_degrees());

        let pid = if let Some((kp, kd)) = mix(with_integral, derivative, wanted).filter(|_| terms == Terms::Pid) {
            Pid { kp, ki: integral_share * crossover * kp, kd, tf, ..Pid::default() }
        } else if let Some((kp, kd)) = mix(proportional, derivative, wanted).filter(|_| terms == Terms::Pd) {
            Pid { kp, kd, tf, ..Pid::default() }
        } else if let Some((kp, ki)) = mix(proportional, integral, wanted).filter(|_| terms.has_integral()) {
            Pid { kp, ki, ..Pid::default() }
        } else if has_margin_to_spare && terms.has_integral() {
            // The plant lags so little that an integral alone leaves more than the margin.
            Pid { ki: wanted.norm() / integral.norm(), ..Pid::default() }
        } else if has_margin_to_spare {
            Pid { kp: wanted.norm(), ..Pid::default() }
        } else {
            return Err(format!(
                "at {} rad/s the plant lags too much for {} to leave {phase_margin}° of margin; choose a lower \
                 crossover frequency",
                number(crossover),
                terms.name()
            ));
        };
        let signed = |gain: f64| rounded(sign * gain, 4) + 0.0;
        Ok(Pid { kp: signed(pid.kp), ki: signed(pid.ki), kd: signed(pid.kd), tf: rounded(pid.tf, 4), ..Pid::default() })
    }

    /// The sign that the gains need: that of the plant just above z = 1, turned once for each real pole beyond it.
    fn sign_of(&self, channel: &FrequencyResponse, angle: f64) -> f64 {
        let slowest = self.poles.iter().map(|pole| pole.ln().norm()).filter(|angle| *angle > 1e-7);
        let low = slowest.fold(angle, f64::min) / 100.0;
        let [value, next] = [low, 2.0 * low].map(|angle| channel.at(angle));
        let integrators = (value.norm() / next.norm()).log2().round();
        let steady = (value * Pole::cis(integrators * PI / 2.0)).re.signum();
        let unstable = self.poles.iter().filter(|pole| pole.im == 0.0 && pole.re > 1.0 + 1e-7).count();
        if unstable % 2 == 1 { -steady } else { steady }
    }

    fn try_out(&self, pids: Vec<Pid>, crossover: f64) -> Result<Vec<Pid>, String> {
        let law = pid_law(&pids, self.sensing.clone(), self.sample_time);
        let whole = WholeLoop::new(self.plant, &law.wiring, &law.gain).map_err(|error| error.to_string())?;
        if !super::is_inside_circle(super::spectral_radius(&whole.poles)) {
            return Err(self.why_unstable(crossover));
        }
        for input in 0..pids.len() {
            let phase = LoopGain::new(&whole, input, self.sample_time).margins().phase;
            if let Some(phase) = phase.filter(|phase| phase.size.abs() < self.style.phase_margin - MARGIN_GIVEN_UP) {
                return Err(format!(
                    "the loop would keep only {:.0}° of phase margin, at {} rad/s; choose another crossover frequency",
                    phase.size.abs(),
                    number(phase.frequency)
                ));
            }
        }
        Ok(pids)
    }

    fn why_unstable(&self, crossover: f64) -> String {
        let growth = super::spectral_radius(&self.poles).ln() / self.sample_time;
        let cause = if growth > crossover / 3.0 {
            format!(
                "the plant has an unstable pole at {} rad/s, and the crossover must be several times higher",
                number(growth)
            )
        } else if self.channels.len() > 1 {
            "the loops interact too strongly; choose a lower crossover frequency, or pair the outputs in another order"
                .to_owned()
        } else {
            "choose another crossover frequency, or use state feedback with an observer".to_owned()
        };
        format!("the gains for {} rad/s leave the loop unstable: {cause}", number(crossover))
    }
}

/// The real x and y, neither negative, with x·first + y·second = wanted.
fn mix(first: Pole, second: Pole, wanted: Pole) -> Option<(f64, f64)> {
    let cross = |a: Pole, b: Pole| a.re * b.im - a.im * b.re;
    let x = cross(wanted, second) / cross(first, second);
    let y = cross(first, wanted) / cross(first, second);
    (x >= 0.0 && y >= 0.0).then_some((x, y))
}
