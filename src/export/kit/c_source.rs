//! The plant side in C: the files that are the same in every kit, and the two that are written for this one.

use crate::deploy::{Blueprint, DEFAULT_ADDRESS, Lengths, PlantKit};
use crate::lwe::{DigitRows, Exchange, FieldElement, Hint, KeyMode, SchemeKind, ShortLayout, noise_table};
use crate::notation::{bytes, seconds};
use sha2::{Digest, Sha256};
use std::io::{self, Write};

pub const FOLDER: &str = "c";
pub const SECRETS_NAME: &str = "cipherloop_kit.c";
pub const HEADER_NAME: &str = "cipherloop_kit.h";

macro_rules! asset {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../assets/kit/c/", $name)))
    };
}

/// Each file's name and text.
pub const COMMON_FILES: [(&str, &str); 7] = [
    asset!("cipherloop_plant.h"),
    asset!("cipherloop_plant.c"),
    asset!("cipherloop_chacha.h"),
    asset!("example_pc.c"),
    asset!("example_cortex_m4.c"),
    asset!("example_cortex_m4.ld"),
    asset!("serial_bridge.py"),
];

/// Upper bounds for a Cortex-M4, which a test holds against the real firmware.
const CODE_BYTES: u64 = 16_000;
const STACK_BYTES: u64 = 6_144;
/// Enough for everything small that is kept for one signal or one result.
const BYTES_PER_SIGNAL: u64 = 64;
/// A byte takes ten bits on a serial port.
const SERIAL_BYTES_PER_SECOND: f64 = 11_520.0;

/// The plant side in C for one design, which is known to allow it.
pub struct CSource {
    layout: ShortLayout,
    datagrams: Lengths,
    noise_table: Vec<u64>,
}

impl CSource {
    /// Or why this design can have none.
    pub fn new(blueprint: &Blueprint) -> Result<Self, String> {
        let layout = ShortLayout { scheme: blueprint.scheme, shape: blueprint.shape() };
        let datagrams = Lengths::over_udp(&layout.scheme, layout.shape, Exchange::for_keys(blueprint.keys))
            .map_err(|reason| format!("the plant side in C uses UDP, and {reason}"))?;
        let mut noise_table = noise_table(&layout.scheme)
            .ok_or("the noise is too wide for the plant side in C to draw it in constant time; lower σ")?;
        // C has no empty arrays, and no draw reaches this edge.
        noise_table.push(1 << 63);
        Ok(Self { layout, datagrams, noise_table })
    }

    /// What a board must have, as a sentence.
    pub fn needs(&self) -> String {
        let ShortLayout { scheme, shape } = self.layout;
        let key = scheme.n as u64 * scheme.word_bytes();
        let small_parts = 1024 + BYTES_PER_SIGNAL * (shape.signals + shape.results) as u64;
        // A mask and a key shift are each as large as the key.
        let ram = 2 * key + small_parts + STACK_BYTES;
        let row = shape.results as u64 * scheme.word_bytes() + size_of::<FieldElement>() as u64;
        let tables = (self.layout.digits() as u64 + 1) * row + 8 * self.noise_table.len() as u64;
        let [ram, flash] = [ram, CODE_BYTES + key + small_parts + tables].map(|size| bytes(size as f64));
        format!("The plant side in C needs {ram} of RAM, {flash} of flash, and a hardware random generator.")
    }

    pub fn readme(&self) -> String {
        let (_, template) = asset!("README.md");
        let serial_time = (self.datagrams.request + self.datagrams.reply) as f64 / SERIAL_BYTES_PER_SECOND;
        template
            .replace("{needs}", &self.needs())
            .replace("{port}", &DEFAULT_ADDRESS.port().to_string())
            .replace("{traffic}", &self.datagrams.in_words())
            .replace("{serial_time}", &seconds(serial_time))
    }

    pub fn header(&self, kit: &PlantKit) -> String {
        let ShortLayout { scheme, shape } = self.layout;
        let interface = &kit.interface;
        let counts = [
            ("READINGS", interface.readings()),
            ("INPUTS", interface.inputs),
            ("REQUEST_BYTES", self.datagrams.request),
            ("REPLY_BYTES", self.datagrams.reply),
            ("MEASURED", interface.measured),
            ("MEMORY", interface.memory),
            ("EXCESS", interface.excess),
            ("SIGNALS", shape.signals),
            ("RESULTS", shape.results),
            ("IS_RING", usize::from(scheme.kind == SchemeKind::Ring)),
            ("SHIFTS_KEY", usize::from(kit.header.keys != KeyMode::Static)),
            ("N", scheme.n),
            ("LOG2_T", scheme.log2_t as usize),
            ("LOG2_Q", scheme.log2_q as usize),
            ("LOG2_BASE", scheme.log2_base as usize),
            ("DIGITS", scheme.digits()),
            ("ROWS", self.layout.digits()),
            ("NOISE_EDGES", self.noise_table.len()),
        ];
        let mut sizes = format!("#define CIPHERLOOP_SAMPLE_TIME {}\n", real(interface.sample_time));
        for (name, count) in counts {
            sizes += &format!("#define CIPHERLOOP_{name} {count}\n");
        }
        let (_, template) = asset!("cipherloop_kit.h");
        template.replace("{sizes}", &sizes).replace("{word}", &format!("uint{}_t", 8 * scheme.word_bytes()))
    }

    /// The constants, in the order of the fields of `cipherloop_constants`.
    pub fn write_secrets(&self, kit: &PlantKit, out: &mut dyn Write) -> io::Result<()> {
        let hint =
            kit.hint.as_deref().ok_or_else(|| io::Error::other("this kit's key does not support short messages"))?;
        let identity = kit.header.identity;
        writeln!(
            out,
            "/* The secrets of kit {identity}. Guard this file, and any firmware built from it, like plant.key. */"
        )?;
        writeln!(
            out,
            "#include <math.h>\n\n#include \"{HEADER_NAME}\"\n\nconst cipherloop_constants cipherloop_kit = {{"
        )?;
        for (name, value) in self.small_fields(kit, hint) {
            writeln!(out, "/* {name} */ {value},")?;
        }
        writeln!(out, "/* rows */ {{")?;
        let results = 0..self.layout.shape.results;
        for (digit, check) in hint.rows.check().enumerate() {
            writeln!(out, "{},", digit_row(results.clone().map(|result| hint.rows.word(result, digit)), check))?;
        }
        writeln!(out, "}}}};")
    }

    fn small_fields(&self, kit: &PlantKit, hint: &Hint) -> [(&'static str, String); 17] {
        let interface = &kit.interface;
        let limits = || (0..interface.inputs).map(|input| interface.limits.get(input).copied().unwrap_or_default());
        let key = kit.key.reveal();
        // The server knows every other seed of the kit, and not the key.
        let start_secret =
            Sha256::new_with_prefix(b"cipherloop start").chain_update(bytemuck::cast_slice(key)).finalize();
        [
            ("signal_units", list(interface.units.signals.iter().copied().map(real))),
            ("result_units", list(interface.units.results.iter().copied().map(real))),
            ("lower_limits", list(limits().map(|limit| limit.min.map_or("-HUGE_VAL".to_owned(), real)))),
            ("upper_limits", list(limits().map(|limit| limit.max.map_or("HUGE_VAL".to_owned(), real)))),
            ("gamma0", real(interface.gamma0)),
            ("gamma1_level", real(interface.law.level)),
            ("gamma1_bias", real(interface.law.bias)),
            ("gamma1_ceiling", real(interface.law.ceiling.unwrap_or(0.0))),
            ("row_sum", real(interface.row_sum)),
            ("error_bound", real(interface.error_bound)),
            ("noise_edges", words(self.noise_table.iter().copied())),
            ("shared_seed", limbs(&kit.header.shift_seed.to_bytes())),
            ("datagram_key", limbs(kit.header.datagram_key().as_ref())),
            ("start_secret", limbs(&start_secret)),
            ("key", words(key.iter().copied())),
            ("weights", list(hint.weights.iter().map(|weight| limbs(&weight.value().to_le_bytes())))),
            ("start", starting_sums(&hint.rows)),
        ]
    }
}

/// The C code raises every digit by a bias, so that none is negative. These take the bias off each sum again.
fn starting_sums(rows: &DigitRows) -> String {
    let scheme = rows.layout.scheme;
    let bias = scheme.gadget().bias();
    let row_sum =
        |result| (0..rows.layout.digits()).fold(0, |sum: u64, digit| sum.wrapping_add(rows.word(result, digit)));
    let hints = (0..rows.layout.shape.results).map(|result| row_sum(result).wrapping_mul(bias).wrapping_neg());
    let check = rows.check().fold(FieldElement::default(), |sum, entry| sum + entry);
    digit_row(hints.map(|word| scheme.q().reduce(word)), check * FieldElement::from(-i128::from(bias)))
}

fn digit_row(hints: impl Iterator<Item = u64>, check: FieldElement) -> String {
    format!("{{{}, {}}}", words(hints), limbs(&check.value().to_le_bytes()))
}

/// With the fewest digits that give the same double again.
fn real(value: f64) -> String {
    format!("{value:e}")
}

fn words(words: impl Iterator<Item = u64>) -> String {
    list(words.map(|word| format!("{word:#x}")))
}

/// Bytes as words of 32 bits, lowest first.
fn limbs(bytes: &[u8]) -> String {
    words(bytes.as_chunks().0.iter().map(|limb| u32::from_le_bytes(*limb).into()))
}

/// Some compilers limit the length of a line.
fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    let lines: Vec<_> = items.chunks(8).map(|line| line.join(", ")).collect();
    format!("{{{}}}", lines.join(",\n"))
}
