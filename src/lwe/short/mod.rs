//! The short exchange: the same product as the full one, with a few words in each message and a check on the server.
//! docs/link.md gives the method.
//!
//! A request is its bodies and its masks, and x is the list of their digits. Result i of the full product decrypts to
//! Tᵢ·x + Pᵢ·x. The server holds the rows T, and the plant side holds the rows P, which are called the hint. Both draw
//! the masks from a shared seed, so only the bodies and the sums Tᵢ·x travel.

mod field;
mod halves;
mod layout;
mod masks;
mod rows;
mod steps;

#[cfg(test)]
mod tests;

pub use field::FieldElement;
pub use halves::{GainRows, Hint, split_gain};
pub use layout::{Exchange, ShortLayout};
pub use masks::{SessionId, SessionSeed};
pub use rows::DigitRows;
pub use steps::{PreparedAnswer, PreparedRequest, SentRequest, ShortCipher, ShortProduct, ShortReply};
