//! The paths of the closed loop's poles as the gain at one input grows from zero, with the other loops closed.

use crate::control::{Pole, WholeLoop, eigenvalues};

/// The gain runs over these powers of ten, where 0 is the loop as it is.
const DECADES: (f64, f64) = (-4.0, 2.0);
const MOST_GAINS: usize = 480;
const FEWEST_GAINS: usize = 24;
/// This limits the number of gains times the cube of the loop's order.
const MOST_WORK: usize = 60_000_000;

/// One branch for each pole. `None` for a loop that is too large.
pub fn root_locus(whole: &WholeLoop, input: usize) -> Option<Vec<Vec<Pole>>> {
    let gains = Some(MOST_GAINS.min(MOST_WORK / whole.a.nrows().pow(3))).filter(|gains| *gains >= FEWEST_GAINS)?;
    let path = whole.sensitivity().channel(input, input);
    let feedback = &path.b * &path.c;
    let poles_at = |gain: f64| eigenvalues(&(&whole.a + &feedback * (gain - 1.0))).ok();
    let mut branches: Vec<Vec<Pole>> = poles_at(0.0)?.into_iter().map(|pole| vec![pole]).collect();
    for index in 0..=gains {
        let exponent = DECADES.0 + (DECADES.1 - DECADES.0) * index as f64 / gains as f64;
        extend(&mut branches, &poles_at(10f64.powf(exponent))?);
    }
    Some(branches)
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
