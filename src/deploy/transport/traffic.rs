//! The two transports, and the bytes that a step puts on each.

use super::channel::sealed_length;
use super::datagram::{LONGEST_DATAGRAM, datagram_lengths};
use crate::deploy::messages::ends::Lengths;
use crate::lwe::{Exchange, KeyMode, Scheme, Shape};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transport {
    #[default]
    Tcp,
    Udp,
}

/// Why a kit cannot use UDP.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum NoDatagrams {
    #[error("UDP is not available for a kit of format 1, or one with Update keys; write a new kit with Translate keys")]
    FullExchange,
    #[error("a message of this kit takes {0} bytes, and a UDP datagram holds at most {LONGEST_DATAGRAM}")]
    TooLong(usize),
}

impl Lengths {
    /// A new kit's messages over TCP, without TCP's own headers.
    pub fn over_tcp(scheme: &Scheme, shape: Shape, keys: KeyMode) -> Self {
        let plain = Self::plain(scheme, shape, Exchange::for_keys(keys));
        Self { request: sealed_length(plain.request), reply: sealed_length(plain.reply) }
    }

    /// The datagrams, without UDP's own headers.
    pub fn over_udp(scheme: &Scheme, shape: Shape, exchange: Exchange) -> Result<Self, NoDatagrams> {
        if exchange == Exchange::Full {
            return Err(NoDatagrams::FullExchange);
        }
        let lengths = datagram_lengths(Self::plain(scheme, shape, exchange));
        let longest = lengths.request.max(lengths.reply);
        if longest <= LONGEST_DATAGRAM { Ok(lengths) } else { Err(NoDatagrams::TooLong(longest)) }
    }
}
