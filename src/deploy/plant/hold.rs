//! Why a step is held, and what the actuator does then.

use crate::deploy::transport::channel::LinkError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Hold {
    #[error("the reply missed the deadline")]
    Late,
    #[error("the link is down: {0}")]
    LinkDown(String),
    #[error("the reply was damaged, replayed or forged on its way")]
    NotAuthentic,
    #[error("the reply is not one that an honest server would give")]
    Implausible,
    #[error("the signals are too large to encode")]
    TooLarge,
    #[error("bad line: {0}")]
    BadLine(String),
}

impl From<LinkError> for Hold {
    fn from(error: LinkError) -> Self {
        match error {
            LinkError::TimedOut => Self::Late,
            LinkError::NotAuthentic => Self::NotAuthentic,
            LinkError::Malformed => Self::Implausible,
            LinkError::Broken(cause) => Self::LinkDown(cause.to_string()),
        }
    }
}

/// The inputs of a held step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnMiss {
    /// The last good ones, and zeros before the first.
    Hold,
    Zero,
}
