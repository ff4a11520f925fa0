//! The paths of the closed loop's poles as the gain at one input grows from zero, with the other loops closed.

use crate::control::{Pole, WholeLoop, eigenvalues};

/// The gain runs over these powers of ten, where 0 is the loop as it is.
const DECADES: (f64, f64) = (-4.0, 2.0);
const MOST_GAINS: usize = 480;
const FEWEST_GAINS: usize = 24;
/// A step across a breakaway is cut into this many.
const FINER: usize = 64;
/// This limits the number of gains times the cube of the loop's order.
const MOST_WORK: usize = 60_000_000;

/// One branch for each pole. `None` for a loop that is too large.
pub fn root_locus(whole: &WholeLoop, input: usize) -> Option<Vec<Vec<Pole>>> {
    let gains = Some(MOST_GAINS.min(MOST_WORK / whole.a.nrows().pow(3))).filter(|gains| *gains >= FEWEST_GAINS)?;
    let path = whole.sensitivity().channel(input, input);
    let feedback = &path.b * &path.c;
    let poles_at = |gain: f64| eigenvalues(&(&whole.a + &feedback * (gain - 1.0))).ok();
    let mut branches: Vec<Vec<Pole>> = poles_at(0.0)?.into_iter().map(|pole| vec![pole]).collect();
    let stride = (DECADES.1 - DECADES.0) / gains as f64;
    let mut refinements = gains;
    for index in 0..=gains {
        let exponent = DECADES.0 + stride * index as f64;
        let poles = poles_at(10f64.powf(exponent))?;
        // Where two poles meet and leave the real axis, they move fastest. Finer steps close that gap.
        let ends: Vec<Pole> = branches.iter().filter_map(|branch| branch.last().copied()).collect();
        if real_count(&ends) != real_count(&poles) && refinements >= FINER {
            refinements -= FINER;
            for part in (1..FINER).rev() {
                extend(&mut branches, &poles_at(10f64.powf(exponent - stride * part as f64 / FINER as f64))?);
            }
        }
        extend(&mut branches, &poles);
    }
    Some(branches)
}

fn real_count(poles: &[Pole]) -> usize {
    poles.iter().filter(|pole| pole.im == 0.0).count()
}

/// Gives each branch one of the poles, the closest pairs first.
fn extend(branches: &mut [Vec<Pole>], poles: &[Pole]) {
    let length = branches[0].len();
    let mut pairs: Vec<(f64, usize, usize)> = Vec::new();
    for (branch, path) in branches.iter().enumerate() {
        pairs.extend(poles.iter().enumerate().map(|(index, pole)| ((pole - path[length - 1]).norm(), branch, index)));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut is_taken = vec![false; poles.len()];
    for (_, branch, index) in pairs {
        if branches[branch].len() == length && !std::mem::replace(&mut is_taken[index], true) {
            branches[branch].push(poles[index]);
        }
    }
}
