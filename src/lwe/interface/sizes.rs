//! The sizes, memory and time of either scheme, for a product of a given shape.

use crate::lwe::{Ciphertext, KeyMode, Packing, Residue, Scheme, SchemeKind, Shape, paper, ring};

impl Scheme {
    /// Where the numbers sit in their polynomials. `None` where each has a ciphertext of its own.
    pub fn packing(&self, shape: Shape) -> Option<Packing> {
        (self.kind == SchemeKind::Ring).then_some(Packing { length: self.n, shape })
    }

    /// The words in the body b of a fresh ciphertext.
    fn body_words(&self) -> usize {
        match self.kind {
            SchemeKind::Lwe => 1,
            SchemeKind::Ring => self.n,
        }
    }

    /// How many ciphertexts carry the signals.
    pub(in crate::lwe) fn signal_ciphertexts(&self, shape: Shape) -> usize {
        self.packing(shape).map_or(shape.signals, |_| 1)
    }

    /// How many ciphertexts carry the results.
    fn result_ciphertexts(&self, shape: Shape) -> usize {
        self.packing(shape).map_or(shape.results, Packing::blocks)
    }

    /// How many ciphertexts cross the wire in a step.
    pub fn ciphertexts_per_step(&self, shape: Shape) -> usize {
        self.signal_ciphertexts(shape) + self.result_ciphertexts(shape)
    }

    /// Room for the signals of one step.
    pub fn blank_signals(&self, shape: Shape) -> Vec<Ciphertext> {
        vec![Ciphertext::blank(self, self.body_words()); self.signal_ciphertexts(shape)]
    }

    /// Room for the results of one step. Their bodies have one word for each result, in order.
    pub fn blank_results(&self, shape: Shape) -> Vec<Ciphertext> {
        let results_in = |index| self.packing(shape).map_or(1, |packing| packing.rows(index).len());
        (0..self.result_ciphertexts(shape)).map(|index| Ciphertext::blank(self, results_in(index))).collect()
    }

    /// How many digits a fresh ciphertext has, each of which meets a column of C: (n+1)·d, or 2N·d on the ring.
    pub fn gain_columns(&self) -> usize {
        (self.body_words() + self.n) * self.digits()
    }

    /// How many ciphertexts the gain has: one for each entry, or for each block.
    pub fn gain_ciphertexts(&self, shape: Shape) -> usize {
        self.signal_ciphertexts(shape) * self.result_ciphertexts(shape)
    }

    /// The gain's words as a nest of lists: by result, signal, row and column, or on the ring by block, row, column
    /// and coefficient.
    pub fn gain_dimensions(&self, shape: Shape) -> [usize; 4] {
        match self.packing(shape) {
            None => [shape.results, shape.signals, self.n + 1, self.gain_columns()],
            Some(packing) => [packing.blocks(), 2, 2 * self.digits(), self.n],
        }
    }

    /// A ciphertext as lists of words: one for a vector, and two for a pair of polynomials.
    pub fn ciphertext_lists<'a>(&self, ciphertext: &'a Ciphertext) -> Vec<&'a [Residue]> {
        match self.kind {
            SchemeKind::Lwe => vec![ciphertext.entries()],
            SchemeKind::Ring => vec![ciphertext.body(), ciphertext.mask()],
        }
    }

    pub fn gain_words(&self, shape: Shape) -> u64 {
        self.gain_dimensions(shape).into_iter().map(|size| size as u64).product()
    }

    pub fn word_bytes(&self) -> u64 {
        if self.log2_q <= 32 { 4 } else { 8 }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn key_bytes(&self) -> u64 {
        self.n as u64 * self.word_bytes()
    }

    /// The size of one fresh ciphertext.
    pub fn ciphertext_bytes(&self) -> u64 {
        (self.body_words() + self.n) as u64 * self.word_bytes()
    }

    /// The size of the gain's ciphertexts.
    pub fn gain_bytes(&self, shape: Shape) -> u64 {
        self.gain_words(shape) * self.word_bytes()
    }

    /// The words in the bodies of a request. Its masks can travel as a seed.
    pub fn request_words(&self, shape: Shape) -> usize {
        self.signal_ciphertexts(shape) * self.body_words()
    }

    pub fn reply_words(&self, shape: Shape) -> usize {
        shape.results + self.result_ciphertexts(shape) * self.n
    }

    /// The memory of a request and a reply, with the masks written out.
    pub fn message_memory(&self, shape: Shape) -> u64 {
        self.signal_ciphertexts(shape) as u64 * self.ciphertext_bytes()
            + self.reply_words(shape) as u64 * self.word_bytes()
    }

    /// The memory of an encrypted gain, which runs can share.
    pub fn gain_memory(&self, shape: Shape, masks: bool) -> u64 {
        match self.packing(shape) {
            None => paper::cost::gain_memory(self, shape, masks),
            Some(packing) => ring::cost::gain_memory(self, packing),
        }
    }

    /// The memory that each run needs besides.
    pub fn working_memory(&self, shape: Shape) -> u64 {
        match self.packing(shape) {
            None => paper::cost::working_memory(self, shape),
            Some(packing) => ring::cost::working_memory(self, packing),
        }
    }

    /// A rough time for the cryptography of one step. `bench` measures the real one.
    pub fn seconds_per_step(&self, shape: Shape, keys: KeyMode) -> f64 {
        match self.packing(shape) {
            None => paper::cost::seconds_per_step(self, shape, keys),
            Some(packing) => ring::cost::seconds_per_step(self, packing, keys),
        }
    }

    /// The vector instructions that a step uses on this processor.
    pub fn kernel_name(&self) -> &'static str {
        match self.kind {
            SchemeKind::Lwe => paper::kernel::Kernel::best(self).name(),
            SchemeKind::Ring => ring::cost::kernel_name(),
        }
    }

    /// How many threads a step uses.
    pub fn threads(&self, shape: Shape) -> usize {
        match self.kind {
            SchemeKind::Lwe => paper::kernel::Kernel::threads_for(self.gain_bytes(shape)),
            SchemeKind::Ring => 1,
        }
    }
}
