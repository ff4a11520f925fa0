//! What an attacker or a faulty server does to one step.

use crate::lwe::{Plaintext, Scheme, ShortReply};
use crate::party::Reply;
use crate::sim::engine::closed_loop::ClosedLoop;
use crate::sim::engine::link::Probe;

#[derive(Clone)]
pub enum Interference {
    Idle,
    Replace(Reply),
    ReplaceShort(ShortReply),
    Add(Scheme, Plaintext),
    MissShift,
}

impl Interference {
    /// Sends this loop's latest reply again. `None` for a loop without encryption.
    pub fn replay_of(run: &ClosedLoop) -> Option<Self> {
        let short = run.checked_link().map(|link| Self::ReplaceShort(link.reply.clone()));
        short.or_else(|| Some(Self::Replace(run.link()?.reply.clone())))
    }
}

impl Probe for Interference {
    fn intercept(&mut self, reply: &mut Reply) {
        match self {
            Self::Replace(old) => reply.clone_from(old),
            Self::Add(scheme, amount) => reply.ciphertexts[0].add_plain(scheme, *amount),
            Self::Idle | Self::ReplaceShort(_) | Self::MissShift => {}
        }
    }

    fn intercept_short(&mut self, reply: &mut ShortReply) {
        match self {
            Self::ReplaceShort(old) => reply.clone_from(old),
            Self::Add(scheme, amount) => reply.sums[0] += i128::from(scheme.q().reduce(scheme.stretch(*amount))),
            Self::Idle | Self::Replace(_) | Self::MissShift => {}
        }
    }

    fn server_misses_shift(&self) -> bool {
        matches!(self, Self::MissShift)
    }
}
