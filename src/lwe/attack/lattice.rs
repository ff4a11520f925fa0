//! The reduction of Lenstra, Lenstra and Lovász, with an exact basis and its Gram–Schmidt vectors in floating point.

use super::{Failure, Stop};

/// The factor δ of the Lovász condition. Two neighbours swap if that shrinks the first Gram–Schmidt norm² below it.
const LOVASZ: f64 = 0.9;
/// A little over one half, so that rounding cannot undo a step.
const LARGEST_SHARE: f64 = 0.51;
/// Each pass gains some forty bits, so more of them mean that precision has run out.
const MOST_PASSES: usize = 12;

/// For each vector reduced so far, the unit vector that it adds to the span, and its coordinates along those vectors.
struct Frame {
    directions: Vec<Vec<f64>>,
    coordinates: Vec<Vec<f64>>,
}

/// Makes the vectors short and nearly orthogonal, without changing the lattice that they span.
pub fn reduce(basis: &mut [Vec<i64>], stop: Stop) -> Result<(), Failure> {
    let size = basis.len();
    let mut frame = Frame { directions: vec![vec![0.0; size]; size], coordinates: vec![vec![0.0; size]; size] };
    let mut current = 0;
    while current < size {
        if stop() {
            return Err(Failure::Stopped);
        }
        frame.shorten(basis, current)?;
        // Move the vector earlier while the Lovász condition fails.
        let own = &frame.coordinates[current];
        let mut place = current;
        let mut squared_height = own[current].powi(2);
        while place > 0 {
            squared_height += own[place - 1].powi(2);
            if squared_height >= LOVASZ * frame.coordinates[place - 1][place - 1].powi(2) {
                break;
            }
            place -= 1;
        }
        if place < current {
            basis[place..=current].rotate_right(1);
            frame.project(&basis[place], place);
        }
        current = place + 1;
    }
    Ok(())
}

impl Frame {
    /// One step of Gram–Schmidt: orthogonalises the vector at `index` against those before it.
    fn project(&mut self, vector: &[i64], index: usize) {
        let (earlier, own) = self.directions.split_at_mut(index);
        let rest = &mut own[0];
        for (entry, exact) in rest.iter_mut().zip(vector) {
            *entry = *exact as f64;
        }
        for (coordinate, direction) in self.coordinates[index].iter_mut().zip(earlier) {
            *coordinate = inner_product(rest, direction);
            for (entry, along) in rest.iter_mut().zip(direction) {
                *entry -= *coordinate * *along;
            }
        }
        let height = inner_product(rest, rest).sqrt();
        self.coordinates[index][index] = height;
        for entry in rest {
            *entry /= height;
        }
    }

    /// Size reduction: subtracts whole multiples of the earlier vectors, until less than half of each is left in this one.
    fn shorten(&mut self, basis: &mut [Vec<i64>], index: usize) -> Result<(), Failure> {
        let (earlier, own) = basis.split_at_mut(index);
        let vector = &mut own[0];
        for _ in 0..MOST_PASSES {
            self.project(vector, index);
            let (known, coordinates) = self.coordinates.split_at_mut(index);
            let mut has_changed = false;
            for other in (0..index).rev() {
                let share = coordinates[0][other] / known[other][other];
                if share.abs() <= LARGEST_SHARE {
                    continue;
                }
                let multiple = share.round();
                for (coordinate, term) in coordinates[0].iter_mut().zip(&known[other][..=other]) {
                    *coordinate -= multiple * term;
                }
                // A sum may pass the range on its way, and the key is checked in the end.
                for (entry, term) in vector.iter_mut().zip(&earlier[other]) {
                    *entry = entry.wrapping_sub(term.wrapping_mul(multiple as i64));
                }
                has_changed = true;
            }
            if !has_changed {
                return Ok(());
            }
        }
        Err(Failure::NoShortVector)
    }
}

fn inner_product(left: &[f64], right: &[f64]) -> f64 {
    nalgebra::DVectorView::from_slice(left, left.len()).dot(&nalgebra::DVectorView::from_slice(right, right.len()))
}
