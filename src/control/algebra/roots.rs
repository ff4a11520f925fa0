//! Lists of poles or zeros.

use crate::control::{ControlError, Pole};
use nalgebra::ComplexField;

/// Removes the pole nearest to `target`, if it is near enough, and gives its distance.
pub fn take_near(poles: &mut Vec<Pole>, target: Pole, tolerance: f64) -> Option<f64> {
    let distances = poles.iter().map(|pole| (pole - target).modulus()).enumerate();
    let nearest = distances.min_by(|(_, a), (_, b)| a.total_cmp(b));
    let (index, distance) = nearest.filter(|(_, distance)| *distance <= tolerance)?;
    poles.remove(index);
    Some(distance)
}

/// Each real pole, and one of each complex pair.
pub fn upper_half(poles: &[Pole]) -> Result<Vec<Pole>, ControlError> {
    let mut left = poles.to_vec();
    let mut kept = Vec::new();
    while let Some(pole) = left.pop() {
        if pole.im != 0.0 {
            take_near(&mut left, pole.conj(), 1e-12 * pole.modulus()).ok_or(ControlError::UnpairedPole(pole))?;
        }
        kept.push(Pole::new(pole.re, pole.im.abs()));
    }
    Ok(kept)
}
