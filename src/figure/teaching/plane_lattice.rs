//! An attack on a key of one number, small enough to draw: equations key × a + noise ≡ b, on a clock of 101 places.

pub const MODULUS: i64 = 101;
const KEY: i64 = 22;
/// The a and the noise of the two equations that make the lattice.
pub const FACTORS: Point = [47, 35];
const NOISE: Point = [2, -1];
/// The noise of the equations for a = 1, 2, 3 and so on, to which a line is fitted.
const FITTED_NOISE: [i64; 24] = [1, -2, 0, 2, -1, 1, 2, -2, 0, -1, 2, 1, -1, -2, 1, 0, 2, -1, 0, -2, 1, 2, -1, 0];

pub type Point = [i64; 2];

/// Equations as points (a, b), and their least-squares line.
pub struct Fit {
    pub points: Vec<Point>,
    pub slope: f64,
    pub intercept: f64,
}

impl Fit {
    pub fn without_clock() -> Self {
        Self::through(|b| b)
    }

    pub fn on_clock() -> Self {
        Self::through(|b| b.rem_euclid(MODULUS))
    }

    fn through(reduce: fn(i64) -> i64) -> Self {
        let points: Vec<Point> = (1..).zip(FITTED_NOISE).map(|(a, noise)| [a, reduce(KEY * a + noise)]).collect();
        let mean = |term: fn(&Point) -> i64| points.iter().map(term).sum::<i64>() as f64 / points.len() as f64;
        let mean_a = mean(|[a, _]| *a);
        let mean_b = mean(|[_, b]| *b);
        let slope = (mean(|[a, b]| a * b) - mean_a * mean_b) / (mean(|[a, _]| a * a) - mean_a * mean_a);
        Self { slope, intercept: mean_b - slope * mean_a, points }
    }

    pub fn line_at(&self, a: f64) -> f64 {
        self.intercept + self.slope * a
    }
}

/// The two b that this key would give without noise.
pub fn point_of(key: i64) -> Point {
    FACTORS.map(|a| (key * a).rem_euclid(MODULUS))
}

/// The two b that the attacker has seen.
pub fn observed() -> Point {
    let [first, second] = point_of(KEY);
    [first + NOISE[0], second + NOISE[1]]
}

/// The noise that the equations would need, if `point` were the right one.
pub fn noise_from(point: Point) -> Point {
    minus(observed(), point)
}

pub fn key_of(point: Point) -> Option<i64> {
    (0..MODULUS).find(|key| point_of(*key) == point.map(|entry| entry.rem_euclid(MODULUS)))
}

/// Whether a vector is short enough to be the noise.
pub fn is_short(vector: Point) -> bool {
    vector.iter().all(|entry| entry.abs() <= 2)
}

fn minus(from: Point, taken: Point) -> Point {
    [from[0] - taken[0], from[1] - taken[1]]
}

fn squared_length([across, up]: Point) -> i64 {
    across * across + up * up
}

fn cross(one: Point, other: Point) -> i64 {
    one[0] * other[1] - one[1] * other[0]
}

/// Two vectors whose whole multiples add up to every point of the lattice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Basis(pub [Point; 2]);

impl Basis {
    /// The points of the keys 1 and 94.
    const LONG: Self = Self([FACTORS, [75, 58]]);

    /// Every basis on the way from the long one to the shortest.
    pub fn reduction() -> Vec<Self> {
        std::iter::successors(Some(Self::LONG), |basis| basis.shortened()).collect()
    }

    /// Takes the shorter vector from the longer, if that shortens it.
    fn shortened(self) -> Option<Self> {
        let Self(mut vectors) = self;
        let longer = usize::from(squared_length(vectors[1]) > squared_length(vectors[0]));
        let difference = minus(vectors[longer], vectors[1 - longer]);
        let is_shorter = squared_length(difference) < squared_length(vectors[longer]);
        vectors[longer] = difference;
        is_shorter.then_some(Self(vectors))
    }

    /// Babai's rounding: writes the observed point as multiples of the two vectors, and rounds both multiples.
    pub fn guess(self) -> Point {
        let Self([first, second]) = self;
        let rounded = |area: i64| (area as f64 / cross(first, second) as f64).round() as i64;
        let firsts = rounded(cross(observed(), second));
        let seconds = rounded(cross(first, observed()));
        [0, 1].map(|axis| firsts * first[axis] + seconds * second[axis])
    }

    /// The corners of the region that rounding takes to `point`.
    pub fn tile(self, point: Point) -> [[f64; 2]; 4] {
        let Self([first, second]) = self;
        let corner = |[one, other]: [i64; 2]| {
            [0, 1].map(|axis| point[axis] as f64 + (one * first[axis] + other * second[axis]) as f64 / 2.0)
        };
        [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(corner)
    }
}
