//! The limits on a project. They are checked while a file is read, so that a refusal has its line.

use crate::control::{Limit, Pid};
use crate::lwe::{MAX_DIMENSION, MAX_LOG2_BASE, MAX_LOG2_MODULUS};
use crate::sim::{Network, Term};
use serde::Serialize;
use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};
use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

/// The newest version of the file format.
pub const VERSION: u32 = 3;
pub const MAX_STATES: usize = 200;
pub const MAX_INPUTS: usize = 50;
/// The states of a controller's memory.
pub const MAX_MEMORY: usize = 250;
/// In steps.
pub const MAX_DELAY: usize = 200;
/// Versions 1 and 2 of the format hold no longer one.
pub const MAX_DELAY_BEFORE_VERSION_3: usize = 20;
/// The states, the inputs on their way and the memory, together.
pub const MAX_ORDER: usize = 700;
/// In one reference or load, and the outages of a network.
pub const MAX_TERMS: usize = 64;
pub const MAX_STEPS: usize = 10_000_000;
pub const MAX_RUNS: usize = 32;
pub const MAX_NAME_CHARS: usize = 200;
pub const MAX_NOTE_CHARS: usize = 10_000;
pub const MAX_FILE_BYTES: u64 = 64 << 20;

pub fn newer_version(version: u32) -> String {
    format!(
        "this file has format version {version}, and this Cipherloop reads up to version {VERSION}; update Cipherloop"
    )
}

pub fn version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        0 => Err(Error::custom("there is no format version 0")),
        version if version > VERSION => Err(Error::custom(newer_version(version))),
        version => Ok(version),
    }
}

/// Reads a whole number as widely as possible, so that one far out of range still gets its own message.
fn within<'de, D: Deserializer<'de>, T: TryFrom<i128> + PartialOrd + Display>(
    deserializer: D,
    name: &str,
    range: RangeInclusive<T>,
) -> Result<T, D::Error> {
    let value = i128::from(i64::deserialize(deserializer)?);
    let fault = || Error::custom(format!("{name} is {value}; the limit is from {} to {}", range.start(), range.end()));
    T::try_from(value).ok().filter(|value| range.contains(value)).ok_or_else(fault)
}

macro_rules! whole_field {
    ($($field:ident: $type:ty = $range:expr;)*) => {$(
        pub fn $field<'de, D: Deserializer<'de>>(deserializer: D) -> Result<$type, D::Error> {
            within(deserializer, stringify!($field), $range)
        }
    )*};
}
whole_field! {
    n: usize = 1..=MAX_DIMENSION;
    log2_t: u32 = 1..=MAX_LOG2_MODULUS;
    log2_q: u32 = 1..=MAX_LOG2_MODULUS;
    log2_base: u32 = 1..=MAX_LOG2_BASE;
    steps: usize = 1..=MAX_STEPS;
    delay: usize = 0..=MAX_DELAY;
}

pub fn kappa<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    let kappa: f64 = finite(deserializer)?;
    if kappa >= 1.0 { Ok(kappa) } else { Err(Error::custom(format!("kappa is {kappa}; it must be at least 1"))) }
}

fn text<'de, D: Deserializer<'de>>(deserializer: D, limit: usize) -> Result<String, D::Error> {
    let text = String::deserialize(deserializer)?;
    if text.chars().count() <= limit {
        Ok(text)
    } else {
        Err(Error::custom(format!("this text is over {limit} characters")))
    }
}

pub fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    text(deserializer, MAX_NAME_CHARS)
}

pub fn note<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    text(deserializer, MAX_NOTE_CHARS)
}

/// Fails if any number in the value is infinite or NaN. They are read from its text, so that no field can be missed.
fn all_finite(value: &impl Serialize) -> Result<(), String> {
    let text = ron::to_string(value).map_err(|error| error.to_string())?;
    let mut numbers = text.split(['(', ')', '[', ']', ':', ',']).filter_map(|word| word.parse::<f64>().ok());
    match numbers.find(|float| !float.is_finite()) {
        Some(float) => Err(format!("{float} is not a finite number")),
        None => Ok(()),
    }
}

pub fn finite<'de, D: Deserializer<'de>, T: Deserialize<'de> + Serialize>(deserializer: D) -> Result<T, D::Error> {
    let value = T::deserialize(deserializer)?;
    all_finite(&value).map_err(Error::custom)?;
    Ok(value)
}

#[derive(serde::Deserialize)]
#[serde(transparent)]
struct Finite(#[serde(deserialize_with = "finite")] f64);

/// A list that is refused as soon as it passes its limit, with a look at each item beside those before it.
pub fn list<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
    limit: usize,
    items: &'static str,
    check: fn(&[T], &T) -> Result<(), String>,
) -> Result<Vec<T>, D::Error> {
    struct Limited<T, Check>(usize, &'static str, Check, PhantomData<T>);

    impl<'de, T: Deserialize<'de>, Check: Fn(&[T], &T) -> Result<(), String>> Visitor<'de> for Limited<T, Check> {
        type Value = Vec<T>;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            write!(formatter, "a list of {}", self.1)
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Vec<T>, A::Error> {
            let Self(limit, items, check, _) = self;
            let mut list = Vec::new();
            while let Some(item) = sequence.next_element()? {
                if list.len() == limit {
                    return Err(Error::custom(format!("more than {limit} {items}, which is the limit")));
                }
                check(&list, &item).map_err(Error::custom)?;
                list.push(item);
            }
            Ok(list)
        }
    }
    deserializer.deserialize_seq(Limited(limit, items, check, PhantomData))
}

/// A list of at most `limit` finite numbers.
pub fn numbers<'de, D: Deserializer<'de>>(deserializer: D, limit: usize) -> Result<Vec<f64>, D::Error> {
    let entries: Vec<Finite> = list(deserializer, limit, "entries", |_, _| Ok(()))?;
    Ok(entries.into_iter().map(|entry| entry.0).collect())
}

fn filled<E: Error>(numbers: Vec<f64>) -> Result<Vec<f64>, E> {
    if numbers.is_empty() { Err(Error::custom("this row is empty")) } else { Ok(numbers) }
}

pub(super) fn vector<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    filled(numbers(deserializer, MAX_STATES)?)
}

pub fn sizes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let sizes = numbers(deserializer, MAX_INPUTS)?;
    if sizes.iter().any(|size| *size < 0.0) { Err(Error::custom("a size must not be negative")) } else { Ok(sizes) }
}

pub fn coefficients<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    filled(numbers(deserializer, MAX_MEMORY + 1)?)
}

pub fn roots<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<(f64, f64)>, D::Error> {
    let roots: Vec<(Finite, Finite)> = list(deserializer, MAX_MEMORY, "poles or zeros", |_, _| Ok(()))?;
    Ok(roots.into_iter().map(|(re, im)| (re.0, im.0)).collect())
}

pub fn pids<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Pid>, D::Error> {
    list(deserializer, MAX_INPUTS, "PIDs (one for each input)", |_, pid| all_finite(pid))
}

pub fn input_limits<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Limit>, D::Error> {
    list(deserializer, MAX_INPUTS, "limits (one for each input)", |_, limit| all_finite(limit))
}

pub fn network<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Network, D::Error> {
    let network: Network = finite(deserializer)?;
    if network.outages.len() > MAX_TERMS {
        return Err(Error::custom(format!("more than {MAX_TERMS} outages, which is the limit")));
    }
    Ok(network)
}

pub fn tracked<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<usize>, D::Error> {
    list(deserializer, MAX_INPUTS, "tracked outputs (at most one for each input)", |_, _| Ok(()))
}

/// The references or the loads.
pub fn signals<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Vec<Term>>, D::Error> {
    #[derive(serde::Deserialize)]
    #[serde(transparent)]
    struct Signal(#[serde(deserialize_with = "terms")] Vec<Term>);

    fn terms<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Term>, D::Error> {
        list(deserializer, MAX_TERMS, "terms", |_, term| all_finite(term))
    }
    let signals: Vec<Signal> = list(deserializer, MAX_INPUTS, "signals", |_, _| Ok(()))?;
    Ok(signals.into_iter().map(|signal| signal.0).collect())
}

pub fn labels<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    list(deserializer, MAX_STATES, "names", |_, _| Ok(()))
}

pub fn runs<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    list(deserializer, MAX_RUNS, "runs", |_, _| Ok(()))
}
