//! Pole placement. A closed-loop eigenvector v for the pole λ, with w = Fv, satisfies (A − λI)v + Bw = 0; both
//! methods here choose such pairs, and differ in how they use the freedom that several inputs give.

use crate::control::algebra::balance::{Balance, normalise_columns};
use crate::control::algebra::matrix::{complement, is_finite};
use crate::control::algebra::roots::{take_near, upper_half};
use crate::control::models::controllability::{reachable_basis, unreached_modes};
use crate::control::{ControlError, Matrix, Plant, Pole, eigenvalues};
use nalgebra::{ComplexField, DMatrix, DVector};

type ComplexMatrix = DMatrix<Pole>;

/// Spreading the eigenvectors costs O(n⁴) a sweep, so larger plants are placed by deflation alone.
const MOST_STATES_TO_SPREAD: usize = 40;
const SWEEPS: usize = 5;

/// A gain F that gives A + BF these poles. Repeated poles are allowed.
pub fn place_poles(plant: &Plant, poles: &[Pole]) -> Result<Matrix, ControlError> {
    if poles.len() != plant.states() {
        return Err(ControlError::PoleCount { states: plant.states(), poles: poles.len() });
    }
    upper_half(poles)?;
    let balance = Balance::of(&plant.a);
    let a = balance.apply(-1, &plant.a, 1);
    let mut b = balance.apply(-1, &plant.b, 0);
    let input_scales = normalise_columns(&mut b);
    let mut basis = reachable_basis(&a, &b);
    let mut movable = poles.to_vec();
    for mode in unreached_modes(&a, &basis)? {
        take_near(&mut movable, mode, 1e-4).ok_or(ControlError::FixedMode(mode))?;
    }
    if basis.is_square() {
        basis.fill_with_identity();
    }
    let part = Plant { a: basis.transpose() * &a * &basis, b: basis.transpose() * &b };
    let targets = upper_half(&movable)?;
    let miss = |gain: &Matrix| {
        eigenvalues(&part.closed_loop(gain)).map_or(f64::INFINITY, |reached| placement_error(&movable, &reached))
    };
    let spreads = part.inputs() > 1 && (1..=MOST_STATES_TO_SPREAD).contains(&part.states());
    let candidates = [spreads.then(|| spread_eigenvectors(&part, &targets)).flatten(), deflate(&part, &targets)];
    // Among gains that are equally exact the first, whose poles move least under rounding of F, is kept.
    let best = candidates.into_iter().flatten().min_by(|f, g| miss(f).max(1e-9).total_cmp(&miss(g).max(1e-9)));
    let gain = best.map(|gain| balance.apply(0, &(gain * basis.transpose()), -1));
    let gain = gain.map(|gain| gain.map_with_location(|i, _, entry| entry / input_scales[i] + 0.0));
    gain.filter(is_finite).ok_or(ControlError::TooLarge("the gain that places these poles"))
}

/// The largest distance from a pole that was asked for to the one that was reached.
pub fn placement_error(asked: &[Pole], reached: &[Pole]) -> f64 {
    let mut left = reached.to_vec();
    let distance = |pole: &Pole| take_near(&mut left, *pole, f64::INFINITY).unwrap_or(f64::INFINITY);
    asked.iter().map(distance).fold(0.0, f64::max)
}

/// The pairs (v, w) that suit one pole, as columns: the v are orthonormal, and the cheapest in gain comes first.
fn eigenvector_choices(plant: &Plant, pole: Pole) -> Option<(ComplexMatrix, ComplexMatrix)> {
    fn solve<T: ComplexField<RealField = f64> + Copy>(plant: &Plant, pole: T) -> Option<(DMatrix<T>, DMatrix<T>)> {
        let (states, inputs) = plant.b.shape();
        let adjoint = DMatrix::from_fn(states + inputs, states, |column, row| match column.checked_sub(states) {
            Some(input) => T::from_real(plant.b[(row, input)]),
            None if row == column => T::from_real(plant.a[(row, row)]) - pole.conjugate(),
            None => T::from_real(plant.a[(row, column)]),
        });
        let null = Some(complement(&adjoint)).filter(|null| null.iter().all(|entry| entry.is_finite()))?;
        let svd = null.rows(0, states).into_owned().try_svd(false, true, f64::EPSILON, 10_000)?;
        let sizes = &svd.singular_values;
        let rank = sizes.iter().filter(|size| **size > 1e-9 * sizes[0]).count();
        let pairs = null * svd.v_t?.rows(0, rank).adjoint();
        let pairs = pairs.map_with_location(|_, j, entry| entry.unscale(sizes[j]));
        (rank > 0).then(|| (pairs.rows(0, states).into_owned(), pairs.rows(states, inputs).into_owned()))
    }
    if pole.im != 0.0 {
        return solve(plant, pole);
    }
    solve(plant, pole.re).map(|(v, w)| (v.map(Pole::from), w.map(Pole::from)))
}

/// The real columns that a vector stands for: itself, or its two parts for a complex pair.
fn real_columns(vector: &DVector<Pole>, pole: Pole) -> Matrix {
    let parts = if pole.im == 0.0 { 1 } else { 2 };
    Matrix::from_fn(vector.len(), parts, |i, part| if part == 0 { vector[i].re } else { vector[i].im })
}

/// Places one pole or pair at a time with the least gain, and goes on in the perpendicular states.
fn deflate(plant: &Plant, targets: &[Pole]) -> Option<Matrix> {
    let mut rest = plant.clone();
    let mut frame = Matrix::identity(plant.states(), plant.states());
    let mut gain = Matrix::zeros(plant.inputs(), plant.states());
    for &pole in targets {
        let (v, w) = eigenvector_choices(&rest, pole)?;
        // The cheapest v of a pair may be nearly real, and then spans no plane; a mix with the next one does.
        let mixes = [Pole::from(0.0), Pole::i(), Pole::from(1.0)];
        let tried = if pole.im != 0.0 && v.ncols() > 1 { mixes.len() } else { 1 };
        let options = mixes[..tried].iter().filter_map(|second| {
            let shares = [Pole::from(1.0), *second];
            let mix = DVector::from_fn(v.ncols(), |i, _| shares.get(i).copied().unwrap_or_default());
            let (directions, triangle) = real_columns(&(&v * &mix), pole).qr().unpack();
            let effort = real_columns(&(&w * &mix), pole) * triangle.try_inverse()?;
            is_finite(&effort).then_some((directions, effort))
        });
        let (directions, effort) = options.min_by(|(_, a), (_, b)| a.norm().total_cmp(&b.norm()))?;
        gain += effort * (&frame * &directions).transpose();
        let others = complement(&directions);
        rest = Plant { a: others.transpose() * &rest.a * &others, b: others.transpose() * &rest.b };
        frame *= others;
    }
    Some(gain)
}

/// Kautsky, Nichols and Van Dooren's first method: turns each eigenvector away from the others, in sweeps.
fn spread_eigenvectors(plant: &Plant, targets: &[Pole]) -> Option<Matrix> {
    let choices: Vec<_> = targets.iter().map(|pole| eigenvector_choices(plant, *pole)).collect::<Option<_>>()?;
    let mut vectors = Matrix::zeros(plant.states(), plant.states());
    let mut efforts = Matrix::zeros(plant.inputs(), plant.states());
    let mut best: Option<(f64, Matrix)> = None;
    for sweep in 0..=SWEEPS {
        let mut column = 0;
        for (&pole, (v, w)) in targets.iter().zip(&choices) {
            let width = if pole.im == 0.0 { 1 } else { 2 };
            let free = match sweep {
                // Any start in general position will do; sines give one without a generator.
                0 => Matrix::from_fn(v.nrows(), width, |i, j| (((i + 1) * (column + j + 1)).pow(2) as f64).sin()),
                _ => complement(&vectors.clone().remove_columns(column, width)),
            };
            let wanted =
                DVector::from_fn(v.nrows(), |i, _| Pole::new(free[(i, 0)], free.get((i, 1)).map_or(0.0, |e| *e)));
            let mixes = [v.adjoint() * &wanted, v.adjoint() * wanted.conjugate()];
            let mix = mixes.into_iter().max_by(|a, b| a.norm().total_cmp(&b.norm()))?.try_normalize(1e-14)?;
            vectors.columns_mut(column, width).copy_from(&real_columns(&(v * &mix), pole));
            efforts.columns_mut(column, width).copy_from(&real_columns(&(w * &mix), pole));
            column += width;
        }
        if let Some(inverse) = vectors.clone().lu().try_inverse().filter(is_finite)
            && best.as_ref().is_none_or(|(sensitivity, _)| inverse.norm() < *sensitivity)
        {
            best = Some((inverse.norm(), &efforts * inverse));
        }
    }
    best.map(|(_, gain)| gain)
}
