//! One step with everything in it, recomputed from its state by the code that ran it.
//! The stepper and `trace` show this.

use super::closed_loop::ClosedLoop;
use super::draws::first_key;
use super::{Event, Setup};
use crate::control::{max_abs, norm};
use crate::design::Place;
use crate::lwe::{Cipher, Ciphertext, GainCiphertext, KeyMode, Plaintext, Residue, SecretKey};
use std::sync::Arc;

pub struct StepView {
    pub setup: Arc<Setup>,
    pub mode: KeyMode,
    pub step: usize,
    pub gamma1: f64,
    /// The window's edges for the measured state.
    pub window: (f64, f64),
    pub place: Place,
    pub overflow: bool,
    pub settled: bool,
    pub states: Vec<StateView>,
    pub inputs: Vec<InputView>,
    /// V(k) and V(k+1), where there is a P̄.
    pub lyapunov: Option<(f64, f64)>,
    /// sk(k).
    pub key: Vec<Residue>,
    /// s(k).
    pub shift: Vec<Residue>,
    /// S(k).
    pub total_shift: Vec<Residue>,
    pub next_key: Vec<Residue>,
    /// What the server holds during this step, and after it.
    pub gain: GainCiphertext,
    pub next_gain: GainCiphertext,
}

/// One state on its way to the server.
pub struct StateView {
    pub value: f64,
    pub measured: f64,
    pub next: f64,
    /// x̌, modulo t.
    pub encoded: Plaintext,
    /// δ_x.
    pub error: f64,
    pub ciphertext: Ciphertext,
    /// b = pad + message + noise, modulo q.
    pub pad: Residue,
    pub message: Plaintext,
    pub noise: i64,
    /// The ciphertext whose digits are multiplied: in `Translate` mode, moved back to sk(0).
    pub operand: Ciphertext,
}

/// One input on its way back.
pub struct InputView {
    /// The product as the server forms it: in `Translate` mode, still under sk(0).
    pub product: Ciphertext,
    pub ciphertext: Ciphertext,
    /// τᵀc.
    pub phase: Plaintext,
    /// (F̌x̌)ᵢ.
    pub exact: Plaintext,
    pub decrypted: Plaintext,
    pub noise_from_states: i128,
    pub noise_from_gain: i128,
    pub value: f64,
    /// δ_u.
    pub error: f64,
    /// What the key change does to this input, in the dynamic modes.
    pub proof: Option<KeyProof>,
}

/// One ciphertext opened with two keys. In `Update` mode it is the product redone with the updated ciphertexts, under
/// sk(k+1) and sk(k). In `Translate` mode it is c_u, under sk(k) and sk(0).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyProof {
    pub under_new_key: Plaintext,
    pub under_old_key: Plaintext,
}

impl StepView {
    /// Recomputes `step` of an encrypted run whose state was `state` there. The cost does not depend on `step`.
    pub fn new(setup: &Arc<Setup>, step: usize, state: &[f64]) -> Option<Self> {
        let (scheme, mode) = (&setup.design.scheme, setup.key_mode()?);
        let mut closed_loop = ClosedLoop::at(setup, None, step, state);
        closed_loop.control(&mut ());
        let (link, sample) = (closed_loop.link.as_ref()?, closed_loop.sample());
        let (side, gamma1, measured) = (&link.plant_side, sample.gamma1, &closed_loop.signals);
        let mut next_signals = measured.clone();
        setup.read_signals(step + 1, &closed_loop.next, &mut next_signals);
        let no_shift = || vec![0; scheme.n];
        let total_shift = side.schedule().map_or_else(no_shift, |schedule| schedule.total().to_vec());
        let shift = side.schedule().cloned().map_or_else(no_shift, |mut schedule| schedule.advance().to_vec());

        let shape = link.server.gain().shape();
        let mut cipher = Cipher::new(scheme, shape);
        let open = |key: &SecretKey, results: &[Ciphertext]| {
            let mut decrypted = vec![0; shape.results];
            Cipher::new(scheme, shape).decrypt(key, results, &mut decrypted);
            decrypted
        };
        let under_first_key = open(&first_key(scheme, setup.seed), &link.reply.ciphertexts);
        let mut phases = vec![0; shape.results];
        cipher.phases(side.key(), &link.reply.ciphertexts, &mut phases);
        let mut products = link.reply.ciphertexts.clone();
        link.server.gain().clone().multiply(link.server.operands(&link.request), &mut products);

        let state_view = |j: usize| StateView {
            value: measured[j],
            measured: measured[j],
            next: next_signals[j],
            encoded: side.encoded()[j],
            error: setup.rounding_error(measured[j], gamma1),
            ciphertext: link.request.ciphertexts[j].clone(),
            pad: scheme.q().reduce(
                link.request.ciphertexts[j].body()[0]
                    .wrapping_sub(scheme.stretch(side.encoded()[j]))
                    .wrapping_sub(link.draws.noise[j] as u64),
            ),
            message: side.encoded()[j] << scheme.scale_bits(),
            noise: link.draws.noise[j],
            operand: link.server.operands(&link.request)[j].clone(),
        };
        let input_view = |(i, ciphertext): (usize, &Ciphertext)| {
            let noise = link.noise_sources(i);
            let proof = (mode == KeyMode::Translate)
                .then(|| KeyProof { under_new_key: side.decrypted()[i], under_old_key: under_first_key[i] });
            InputView {
                product: products[i].clone(),
                ciphertext: ciphertext.clone(),
                phase: phases[i],
                exact: link.exact_product(i),
                decrypted: side.decrypted()[i],
                noise_from_states: noise.from_signals,
                noise_from_gain: noise.from_gain,
                value: closed_loop.results[i],
                error: sample.result_error[i],
                proof,
            }
        };
        let states: Vec<_> = (0..setup.signals()).map(state_view).collect();
        let mut inputs: Vec<_> = link.reply.ciphertexts.iter().enumerate().map(input_view).collect();
        let (size, peak, root) = (norm(measured), max_abs(measured), sample.lyapunov_root);
        let (overflow, settled) = (sample.has(Event::Overflow), sample.has(Event::Settled));
        let (old_key, gain) = (side.key().clone(), link.server.gain().clone());

        closed_loop.finish(&mut ());
        let next_root = closed_loop.sample().lyapunov_root;
        let mut link = closed_loop.link?;
        if mode == KeyMode::Update {
            cipher.update(&shift, &mut link.request.ciphertexts);
            link.server.multiply(&link.request, &mut link.reply);
            let under_new_key = open(link.plant_side.key(), &link.reply.ciphertexts);
            let under_old_key = open(&old_key, &link.reply.ciphertexts);
            for (i, input) in inputs.iter_mut().enumerate() {
                input.proof = Some(KeyProof { under_new_key: under_new_key[i], under_old_key: under_old_key[i] });
            }
        }
        Some(Self {
            setup: setup.clone(),
            mode,
            step,
            gamma1,
            window: setup.bounds.window(size, peak),
            place: setup.bounds.place(gamma1, size, peak),
            overflow,
            settled,
            states,
            inputs,
            lyapunov: (!root.is_nan()).then_some((root * root, next_root * next_root)),
            key: old_key.reveal().to_vec(),
            shift,
            total_shift,
            next_key: link.plant_side.key().reveal().to_vec(),
            gain,
            next_gain: link.server.gain().clone(),
        })
    }
}
