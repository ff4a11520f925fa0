//! The sensor and the actuator as lines of text: readings in, inputs and `ok` or `held` out.

use crate::deploy::PlantLoop;
use crate::notation::exact;
use crate::party::Hold;
use std::io::{self, BufRead, Read, Write};

/// Room for the most readings with every digit. The rest of a longer line is skipped, not kept.
const LONGEST_LINE: usize = 1 << 16;

/// Answers every line with one line, until the input ends. `tell` hears when an outage begins and ends.
pub fn answer_lines(
    plant: &mut PlantLoop,
    input: &mut impl BufRead,
    output: &mut impl Write,
    tell: impl Fn(String),
) -> io::Result<()> {
    let mut line = Vec::new();
    let mut readings = Vec::new();
    loop {
        line.clear();
        if input.take(LONGEST_LINE as u64).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let parsed = if line.len() == LONGEST_LINE && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
            Err(format!("it is longer than {LONGEST_LINE} bytes"))
        } else {
            parse(&line, &mut readings)
        };
        let is_good = plant.step_or_hold(parsed.map(|()| &readings[..]).map_err(Hold::BadReadings));
        for value in plant.inputs() {
            write!(output, "{} ", exact(*value))?;
        }
        writeln!(output, "{}", if is_good { "ok" } else { "held" })?;
        output.flush()?;
        if let Some(notice) = plant.take_notice() {
            tell(notice);
        }
        plant.prepare();
    }
}

/// Numbers, separated by blanks or commas.
pub fn parse(line: &[u8], readings: &mut Vec<f64>) -> Result<(), String> {
    readings.clear();
    let line = str::from_utf8(line).map_err(|_| "it is not text")?.trim_start_matches('\u{feff}').trim();
    for field in line.split_terminator(',') {
        // Skipping a gap would move every later number to the wrong sensor.
        if field.trim().is_empty() {
            return Err(format!("number {} is missing", readings.len() + 1));
        }
        for word in field.split_whitespace() {
            let shown = || word.chars().take(24).collect::<String>();
            readings.push(word.parse().map_err(|_| format!("“{}” is not a number", shown().escape_debug()))?);
        }
    }
    Ok(())
}
