//! One step with everything in it, recomputed from its state by the code that ran it.
//! The stepper and `trace` show this.

use crate::design::Place;
#[cfg(any(feature = "gui", test))]
use crate::lwe::Packing;
use crate::lwe::{Cipher, Ciphertext, GainCiphertext, KeyMode, NoiseSources, Plaintext, Residue, SecretKey};
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::engine::draws::first_key;
use crate::sim::engine::link::Link;
use crate::sim::{Event, Setup};
use std::sync::Arc;

#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct StepView {
    pub setup: Arc<Setup>,
    pub mode: KeyMode,
    pub step: usize,
    pub gamma1: f64,
    /// The window's edges for this step's signals.
    pub window: (f64, f64),
    pub place: Place,
    pub overflow: bool,
    pub settled: bool,
    /// Whether the reply was lost, so that none of it is applied.
    pub is_held: bool,
    /// For each input, what the plant gets in place of the result, if a limit or a hold changes it.
    pub applied_instead: Vec<Option<f64>>,
    /// v and w. In the paper's loop they are the state x and the input u.
    pub signals: Vec<SignalView>,
    pub results: Vec<ResultView>,
    /// What the sensor sends, and the noise in each word of its bodies.
    pub request: Vec<Ciphertext>,
    pub request_noise: Vec<i64>,
    /// The ciphertexts whose digits are multiplied, and their product. In `Translate` mode both are under sk(0).
    pub operands: Vec<Ciphertext>,
    pub products: Vec<Ciphertext>,
    /// What the server sends back.
    pub reply: Vec<Ciphertext>,
    /// The Lyapunov function before and after the step, where the certificate has one.
    pub lyapunov: Option<(f64, f64)>,
    /// This step's key, sk(k).
    pub key: Vec<Residue>,
    /// The shift s(k) that leads to the next key.
    pub shift: Vec<Residue>,
    /// The sum S(k) of all shifts so far.
    pub total_shift: Vec<Residue>,
    pub next_key: Vec<Residue>,
    /// The encoded gain Ǩ, modulo t.
    pub plain_gain: Vec<Vec<Plaintext>>,
    /// What the server holds during this step, and after it.
    pub gain: GainCiphertext,
    pub next_gain: GainCiphertext,
}

/// One signal on its way to the server. Its real numbers are in the certificate's units.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct SignalView {
    /// What one of those units is in the user's.
    pub unit: f64,
    pub value: f64,
    /// The same signal in the next step.
    pub next: f64,
    /// The encoded value v̌, modulo t.
    pub encoded: Plaintext,
    /// The rounding error, δ_x in the paper.
    pub error: f64,
    /// The word of b that carries it: pad + message + noise, modulo q.
    pub body: Residue,
    pub pad: Residue,
    pub message: Plaintext,
    pub noise: i64,
}

/// One result on its way back. Its real numbers are in the certificate's units.
#[cfg_attr(not(feature = "gui"), allow(dead_code))]
pub struct ResultView {
    /// What one of those units is in the user's.
    pub unit: f64,
    /// The message and its noise, with the mask removed: b + sk·a.
    pub phase: Plaintext,
    /// The product (Ǩv̌)ᵢ without noise.
    pub exact: Plaintext,
    pub decrypted: Plaintext,
    pub noise: NoiseSources,
    pub value: f64,
    /// The encryption error, δ_u in the paper.
    pub error: f64,
    /// What the key change does to this result, in the dynamic modes.
    pub proof: Option<KeyProof>,
}

/// One ciphertext opened with two keys. In `Update` mode it is the product redone with the updated ciphertexts, under
/// sk(k+1) and sk(k). In `Translate` mode it is the reply, under sk(k) and sk(0).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyProof {
    pub under_new_key: Plaintext,
    pub under_old_key: Plaintext,
}

impl StepView {
    /// Recomputes `step` of an encrypted run whose state was ξ there. The cost does not depend on `step`.
    pub fn new(setup: &Arc<Setup>, step: usize, state: &[f64]) -> Option<Self> {
        let mode = setup.key_mode()?;
        let mut closed_loop = ClosedLoop::at(setup, None, step, state);
        closed_loop.control(&mut ());
        let mut view = Self::before_the_shift(&closed_loop, mode)?;
        let root = closed_loop.sample().lyapunov_root;
        let old_key = closed_loop.link()?.plant_side.key().clone();

        closed_loop.finish(&mut ());
        let next_root = closed_loop.sample().lyapunov_root;
        view.lyapunov = (!root.is_nan()).then_some((root * root, next_root * next_root));
        let mut link = closed_loop.into_link()?;
        view.next_key = link.plant_side.key().reveal().to_vec();
        view.next_gain = link.server.gain().clone();

        let cipher = Cipher::new(&setup.design.scheme, view.gain.shape());
        match mode {
            KeyMode::Static => {}
            KeyMode::Translate => {
                view.prove(&cipher, &link.reply.ciphertexts, &old_key, &first_key(&setup.design.scheme, setup.seed));
            }
            KeyMode::Update => {
                cipher.update(&view.shift, &mut link.request.ciphertexts);
                link.server.multiply(&link.request, &mut link.reply);
                view.prove(&cipher, &link.reply.ciphertexts, link.plant_side.key(), &old_key);
            }
        }
        Some(view)
    }

    /// The view as far as it is known while the key is still sk(k).
    fn before_the_shift(closed_loop: &ClosedLoop, mode: KeyMode) -> Option<Self> {
        let setup = &closed_loop.setup;
        let link = closed_loop.link()?;
        let sample = closed_loop.sample();
        let schedule = link.plant_side.schedule();
        let no_shift = || vec![0; setup.design.scheme.n];
        let operands = link.server.operands(&link.request).to_vec();
        let mut gain = link.server.gain().clone();
        let mut products = link.reply.ciphertexts.clone();
        gain.multiply(&operands, &mut products);
        Some(Self {
            setup: setup.clone(),
            mode,
            step: closed_loop.step,
            gamma1: sample.gamma1,
            window: setup.bounds.window(sample.signal_norm, sample.signal_peak),
            place: setup.bounds.place(sample.gamma1, sample.signal_norm, sample.signal_peak),
            overflow: sample.has(Event::Overflow),
            settled: sample.has(Event::Settled),
            is_held: sample.has(Event::Held),
            applied_instead: applied_instead(closed_loop),
            signals: signal_views(closed_loop, link),
            results: result_views(closed_loop, link),
            request: link.request.ciphertexts.clone(),
            request_noise: link.draws.noise.clone(),
            operands,
            products,
            reply: link.reply.ciphertexts.clone(),
            lyapunov: None,
            key: link.plant_side.key().reveal().to_vec(),
            shift: schedule.cloned().map_or_else(no_shift, |mut schedule| schedule.advance().to_vec()),
            total_shift: schedule.map_or_else(no_shift, |schedule| schedule.total().to_vec()),
            next_key: Vec::new(),
            plain_gain: link.plain_gain().to_vec(),
            next_gain: gain.clone(),
            gain,
        })
    }

    fn prove(&mut self, cipher: &Cipher, ciphertexts: &[Ciphertext], new_key: &SecretKey, old_key: &SecretKey) {
        let [new, old] = [new_key, old_key].map(|key| {
            let mut decrypted = vec![0; self.results.len()];
            cipher.decrypt(key, ciphertexts, &mut decrypted);
            decrypted
        });
        for (index, result) in self.results.iter_mut().enumerate() {
            result.proof = Some(KeyProof { under_new_key: new[index], under_old_key: old[index] });
        }
    }

    /// Where the numbers sit in their polynomials, if the scheme packs them.
    #[cfg(any(feature = "gui", test))]
    pub fn packing(&self) -> Option<Packing> {
        self.gain.scheme().packing(self.gain.shape())
    }
}

fn applied_instead(closed_loop: &ClosedLoop) -> Vec<Option<f64>> {
    let sample = closed_loop.sample();
    let instead = |(input, demand): (&f64, &f64)| (sample.has(Event::Held) || input != demand).then_some(*input);
    sample.input.iter().zip(closed_loop.chain().demand()).map(instead).collect()
}

fn signal_views(closed_loop: &ClosedLoop, link: &Link) -> Vec<SignalView> {
    let setup = &closed_loop.setup;
    let scheme = &setup.design.scheme;
    let gamma1 = closed_loop.sample().gamma1;
    let next = setup.signals_at(closed_loop.step + 1, &closed_loop.next);
    // Under either scheme, the first words of the bodies carry the signals in order.
    let view = |(index, body): (usize, Residue)| {
        let value = closed_loop.chain().signals()[index];
        let encoded = link.plant_side.encoded()[index];
        let noise = link.draws.noise[index];
        SignalView {
            unit: setup.quantized.units().signals[index],
            value,
            next: next[index],
            encoded,
            error: setup.rounding_error(value, gamma1),
            body,
            pad: scheme.q().reduce(body.wrapping_sub(scheme.stretch(encoded).wrapping_add_signed(noise))),
            message: encoded << scheme.scale_bits(),
            noise,
        }
    };
    link.request.bodies().take(setup.signals()).enumerate().map(view).collect()
}

fn result_views(closed_loop: &ClosedLoop, link: &Link) -> Vec<ResultView> {
    let setup = &closed_loop.setup;
    let mut phases = vec![0; setup.results()];
    let cipher = Cipher::new(&setup.design.scheme, link.server.gain().shape());
    cipher.phases(link.plant_side.key(), &link.reply.ciphertexts, &mut phases);
    let view = |(index, phase)| ResultView {
        unit: setup.quantized.units().results[index],
        phase,
        exact: link.exact_product(index),
        decrypted: link.plant_side.decrypted()[index],
        noise: link.noise_sources(index),
        value: link.plant_side.decode(link.plant_side.decrypted()[index]),
        error: closed_loop.sample().result_error[index],
        proof: None,
    };
    phases.into_iter().enumerate().map(view).collect()
}
