//! Attacks on the key of a simulated run. The simulator hands the attacker what the server holds, and then checks what
//! it has read against the truth.

use crate::lwe::attack::{Failure, SPARE_SAMPLES, Sample, read_gain, recover_key, solve_exactly};
use crate::lwe::{
    Cipher, KeyMode, KeySchedule, Parameters, Plaintext, Residue, SchemeKind, SecretKey, Shape, ShiftSeed,
};
use crate::notation::{bytes, count, seconds};
use crate::sim::engine::draws::first_key;
use crate::sim::engine::link::{Link, SharedGain};
use crate::sim::{Setup, Track};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Elimination takes n² words and n³ steps.
pub const LONGEST_ATTACKED_KEY: usize = 2048;
const MOST_GAIN_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
pub enum Method {
    /// Lattice reduction on the gain's ciphertext.
    #[default]
    Reduction,
    /// Elimination, once the server has learnt some decrypted inputs.
    Leak,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyAttack {
    pub method: Method,
    /// The run's gain and signals are encrypted under a key of this length. At the run's own, they are its own.
    pub n: usize,
    /// The step whose signals are read.
    pub step: usize,
    pub patience: Duration,
}

#[derive(Clone, Debug)]
pub struct Attempt {
    pub attack: KeyAttack,
    /// Of the attack alone, without the encryption.
    pub seconds: f64,
    pub result: Result<Recovered, Failure>,
}

/// What the attacker has read, beside the truth.
#[derive(Clone, Debug)]
pub struct Recovered {
    /// The dimension of the lattice, or the number of leaked values.
    pub effort: usize,
    /// The first key sk(0), under which the gain is encrypted.
    pub key: Compared<Residue>,
    /// The key at the attacked step: the first, plus the shifts.
    pub present_key: Compared<Residue>,
    /// Ǩ, row by row.
    pub gain: Compared<Plaintext>,
    /// v̌. Where t = q, what is read keeps the noise.
    pub signals: Compared<Plaintext>,
}

#[derive(Clone, Debug)]
pub struct Compared<T> {
    pub read: Vec<T>,
    pub truth: Vec<T>,
}

impl Compared<Plaintext> {
    pub fn largest_error(&self) -> Plaintext {
        self.read.iter().zip(&self.truth).map(|(read, truth)| (read - truth).abs()).max().unwrap_or(0)
    }
}

impl KeyAttack {
    /// `Ok(None)` once cancelled. The error says why this run cannot be attacked so.
    pub fn run(self, track: &Track, cancelled: &dyn Fn() -> bool) -> Result<Option<Attempt>, String> {
        let victim = Victim::new(track, self.n)?;
        let mut leaked = Vec::new();
        if self.method == Method::Leak {
            let Some(samples) = victim.leak(cancelled)? else { return Ok(None) };
            leaked = samples;
        }
        let link = victim.link_after(self.step)?;
        let start = Instant::now();
        let stop = || cancelled() || start.elapsed() > self.patience;
        let gain = &victim.gain.encrypted.ciphertext;
        let found = match self.method {
            Method::Reduction => recover_key(gain, &stop).map(|recovered| (recovered.key, recovered.dimension)),
            Method::Leak => solve_exactly(gain.scheme(), &leaked, &stop).map(|key| (key, leaked.len())),
        };
        let seconds = start.elapsed().as_secs_f64();
        let result = found.map(|(key, effort)| victim.recovered(key, effort, &link, self.step));
        Ok((!cancelled()).then_some(Attempt { attack: self, seconds, result }))
    }
}

struct Victim<'a> {
    track: &'a Track,
    setup: Setup,
    mode: KeyMode,
    gain: Arc<SharedGain>,
}

impl<'a> Victim<'a> {
    fn new(track: &'a Track, n: usize) -> Result<Self, String> {
        let mut setup = Setup::clone(&track.setup);
        let mode = setup.key_mode().ok_or("this loop is not encrypted")?;
        if setup.design.scheme.kind != SchemeKind::Lwe {
            return Err("these attacks are written for the paper's scheme; choose it on the Encryption page".into());
        }
        if n > LONGEST_ATTACKED_KEY {
            return Err(format!("these attacks take keys of up to {LONGEST_ATTACKED_KEY} numbers"));
        }
        let scheme = Parameters { n, ..*setup.design.scheme }.setup().map_err(|error| error.to_string())?;
        let size = scheme.gain_bytes(Shape { signals: setup.signals(), results: setup.results() });
        if size > MOST_GAIN_BYTES {
            return Err(format!(
                "at n = {n} the gain's ciphertext takes {}, which is too much to try",
                bytes(size as f64)
            ));
        }
        setup.design.scheme = scheme;
        Ok(Self { track, gain: SharedGain::for_run(&setup), setup, mode })
    }

    /// Sends the run's own signals of this step through the link.
    fn exchange(&self, link: &mut Link, step: usize) -> Result<(), String> {
        let sample = self.track.signals.get(step).ok_or("the run has not reached that step")?;
        let readings = self.setup.recall(&mut link.plant_side.chain, step, sample.whole);
        link.exchange(step, &readings, false, &mut ()).map_err(|hold| hold.to_string())
    }

    fn link_after(&self, step: usize) -> Result<Link, String> {
        let mut link = Link::at(&self.setup, self.mode, self.gain.clone(), step);
        self.exchange(&mut link, step)?;
        Ok(link)
    }

    /// S(k), which the server derives itself.
    fn total_shift(&self, step: usize) -> Vec<Residue> {
        let step = if self.mode == KeyMode::Static { 0 } else { step as u64 };
        KeySchedule::at(&self.setup.design.scheme, ShiftSeed::derive(self.setup.seed), step).total().to_vec()
    }

    /// The server's own replies of the first steps, each with its decryption.
    fn leak(&self, cancelled: &dyn Fn() -> bool) -> Result<Option<Vec<Sample>>, String> {
        let scheme = &self.setup.design.scheme;
        if scheme.scale_bits() > 0 {
            return Err(
                "elimination needs t = q; with t below q, decryption rounds away the low bits of b + sk·a".into()
            );
        }
        let steps = (scheme.n + SPARE_SAMPLES).div_ceil(self.setup.results());
        if self.track.signals.get(steps - 1).is_none() {
            return Err(format!(
                "breaking a key of this length needs the inputs of {}; make the run at least that long",
                count(steps, "step")
            ));
        }
        let mut link = Link::at(&self.setup, self.mode, self.gain.clone(), 0);
        let mut samples = Vec::new();
        for step in 0..steps {
            if cancelled() {
                return Ok(None);
            }
            self.exchange(&mut link, step)?;
            let shift = self.total_shift(step);
            for (result, decrypted) in link.reply.ciphertexts.iter().zip(link.plant_side.decrypted()) {
                samples.push(Sample::leaked(scheme, result, &shift, *decrypted));
            }
            link.shift_keys(&mut ());
        }
        Ok(Some(samples))
    }

    fn recovered(&self, key: Vec<Residue>, effort: usize, link: &Link, step: usize) -> Recovered {
        let gain = &self.gain.encrypted.ciphertext;
        let scheme = gain.scheme();
        let mut signals = vec![0; self.setup.signals()];
        let mut present_key = Vec::new();
        if let Some(mut key) = SecretKey::from_words(scheme, &key) {
            key.shift(&self.total_shift(step));
            Cipher::new(scheme, gain.shape()).decrypt(&key, &link.request.ciphertexts, &mut signals);
            present_key = key.reveal().to_vec();
        }
        Recovered {
            effort,
            present_key: Compared { read: present_key, truth: link.plant_side.key().reveal().to_vec() },
            gain: Compared { read: read_gain(gain, &key).concat(), truth: self.gain.plain.concat() },
            signals: Compared { read: signals, truth: link.plant_side.encoded().to_vec() },
            key: Compared { read: key, truth: first_key(scheme, self.setup.seed).reveal().to_vec() },
        }
    }
}

impl Attempt {
    /// What happened, in a sentence or two.
    pub fn describe(&self) -> String {
        let n = self.attack.n;
        let time = seconds(self.seconds);
        let caveat = "That does not make the key secure, since stronger attacks exist.";
        match (&self.result, self.attack.method) {
            (Ok(recovered), Method::Reduction) => {
                format!("The key of length {n} was found in {time}, using a lattice of dimension {}.", recovered.effort)
            }
            (Ok(recovered), Method::Leak) => {
                format!(
                    "The key of length {n} was found in {time}, from {} leaked values. A longer key only needs more \
                     of them.",
                    recovered.effort
                )
            }
            (Err(Failure::Stopped), Method::Leak) => {
                format!("Elimination was stopped after {time}. With more time it succeeds.")
            }
            (Err(Failure::Stopped), Method::Reduction) => {
                format!("At n = {n} the attack gave up after {time}. {caveat}")
            }
            (Err(Failure::NoShortVector), _) => {
                format!("At n = {n} this reduction cannot tell the noise from other vectors. {caveat}")
            }
            (Err(Failure::TooFewSamples), _) => {
                format!("At n = {n} this attack finds too few equations for the key. {caveat}")
            }
        }
    }
}
