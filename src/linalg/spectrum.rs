//! Extreme eigenvalues of matrices that are known only by what they do to a vector.

use nalgebra::DMatrix;

use super::{add_scaled, dot};
use crate::memory;
use crate::{Result, host};

/// How hard to try. Either way the work is bounded, and a huge matrix gets fewer digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Within a few percent, for the price of some dozens of products.
    Estimate,
    /// To rounding, or as near as about a second of work gets.
    Full,
}

/// The multiplications that [`Effort::Full`] may spend on one eigenvalue.
const FULL_WORK: usize = 1_000_000_000;
/// What a row of a narrow matrix costs besides its entries, in multiplications.
const ROW_OVERHEAD: usize = 50;
/// An iteration may always take this many steps, whatever they cost.
const LEAST_STEPS: usize = 16;
const MOST_LANCZOS_STEPS: usize = 4000;
const MOST_ARNOLDI_STEPS: usize = 200;
/// A new direction shorter than this fraction of the product is rounding noise: the search is complete.
const BREAKDOWN: f64 = 4.0 * f64::EPSILON;

/// Watches an estimate at ever longer intervals, and tells when it has stopped moving.
struct Settling {
    tolerance: f64,
    next_look: usize,
    last: f64,
}

impl Settling {
    fn new(effort: Effort) -> Self {
        let tolerance = if effort == Effort::Full { 1e-13 } else { 1e-3 };
        Self { tolerance, next_look: 6, last: f64::NAN }
    }

    fn is_settled(&mut self, steps: usize, estimate: impl FnOnce() -> f64) -> bool {
        if steps < self.next_look {
            return false;
        }
        self.next_look = steps + steps / 2;
        let previous = std::mem::replace(&mut self.last, estimate());
        (self.last - previous).abs() <= self.tolerance * self.last
    }
}

/// A fixed unit vector with no pattern that a basis could share, and so miss an eigenvector.
fn start_vector(size: usize) -> Result<Vec<f64>> {
    let mut vector = memory::filled(0.0, size)?;
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    for value in &mut vector {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        *value = (state >> 11) as f64 / (1u64 << 53) as f64 - 0.5;
    }
    normalize(&mut vector);
    Ok(vector)
}

/// Scales `vector` to unit length, and returns the length that it had.
fn normalize(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    let inverse = length.recip();
    vector.iter_mut().for_each(|value| *value *= inverse);
    length
}

/// The largest eigenvalue of a positive definite matrix by Lanczos' method, or infinity if it
/// overflows. `multiply` takes `cost` multiplications. Lost orthogonality only repeats eigenvalues
/// that are found already, so three vectors are enough.
pub(super) fn largest_symmetric_eigenvalue(
    size: usize,
    cost: usize,
    effort: Effort,
    multiply: impl Fn(&mut [f64]) -> Result<()>,
) -> Result<f64> {
    let most_steps = match effort {
        Effort::Estimate => LEAST_STEPS,
        Effort::Full => {
            (FULL_WORK / (cost + ROW_OVERHEAD * size + 1)).clamp(LEAST_STEPS, MOST_LANCZOS_STEPS)
        }
    };
    let mut current = start_vector(size)?;
    let (mut previous, mut next) = (memory::filled(0.0, size)?, memory::filled(0.0, size)?);
    let mut tridiagonal = memory::with_capacity(most_steps)?;
    let mut settling = Settling::new(effort);
    let mut coupling = 0.0;
    for step in 1..=most_steps {
        next.copy_from_slice(&current);
        multiply(&mut next)?;
        add_scaled(&mut next, -coupling, &previous);
        let diagonal = dot(&next, &current);
        add_scaled(&mut next, -diagonal, &current);
        tridiagonal.push((coupling, diagonal));
        coupling = normalize(&mut next);
        if !coupling.is_finite() {
            return Ok(f64::INFINITY);
        }
        if coupling <= BREAKDOWN * diagonal
            || settling.is_settled(step, || largest_tridiagonal_eigenvalue(&tridiagonal))
        {
            break;
        }
        std::mem::swap(&mut previous, &mut current);
        std::mem::swap(&mut current, &mut next);
    }
    Ok(largest_tridiagonal_eigenvalue(&tridiagonal))
}

/// By bisection: a shift lies above every eigenvalue when all pivots of `shift - T` are positive.
/// Each row is its entry left of the diagonal, and its diagonal.
fn largest_tridiagonal_eigenvalue(rows: &[(f64, f64)]) -> f64 {
    let is_above = |shift: f64| {
        let mut pivot = 1.0;
        rows.iter().all(|&(left, diagonal)| {
            pivot = shift - diagonal - left * (left / pivot);
            pivot > 0.0
        })
    };
    // Positive definite, so no entry passes the largest diagonal one, and no row sum three times that.
    let mut low = rows.iter().fold(0.0, |most, row| row.1.max(most));
    let mut high = 3.0 * low;
    for _ in 0..f64::MANTISSA_DIGITS + 1 {
        let middle = low.midpoint(high);
        *(if is_above(middle) { &mut high } else { &mut low }) = middle;
    }
    low
}

/// The largest modulus among the eigenvalues of any square matrix, by Arnoldi's method, or infinity
/// if it overflows. `multiply(x, product)` takes `cost` multiplications.
pub(crate) fn spectral_radius(
    size: usize,
    cost: usize,
    mut multiply: impl FnMut(&[f64], &mut [f64]),
) -> Result<f64> {
    let affordable = (FULL_WORK / (cost + 1)).min((FULL_WORK / (2 * size + 1)).isqrt());
    let most_steps = affordable.clamp(LEAST_STEPS, MOST_ARNOLDI_STEPS).min(size);
    let mut directions = vec![start_vector(size)?];
    let mut hessenberg = DMatrix::zeros(most_steps + 1, most_steps);
    let radius =
        |matrix: &DMatrix<f64>, n| dense_spectral_radius(matrix.view((0, 0), (n, n)).into());
    let mut settling = Settling::new(Effort::Full);
    for step in 0..most_steps {
        let mut next = memory::filled(0.0, size)?;
        multiply(&directions[step], &mut next);
        host::work(cost)?;
        let length = dot(&next, &next).sqrt();
        if !length.is_finite() {
            return Ok(f64::INFINITY);
        }
        // One pass of Gram–Schmidt leaves too much behind when the product was nearly in the span.
        for (i, direction) in directions.iter().enumerate().cycle().take(2 * directions.len()) {
            host::work(2 * size)?;
            let along = dot(&next, direction);
            add_scaled(&mut next, -along, direction);
            hessenberg[(i, step)] += along;
        }
        hessenberg[(step + 1, step)] = normalize(&mut next);
        if hessenberg[(step + 1, step)] <= BREAKDOWN * length {
            return Ok(radius(&hessenberg, step + 1));
        }
        if settling.is_settled(step + 1, || radius(&hessenberg, step + 1)) {
            return Ok(settling.last);
        }
        directions.push(next);
    }
    Ok(radius(&hessenberg, most_steps))
}

/// Gelfand's limit of `|A^k|^(1/k)`, reached by squaring. Unlike the QR iteration, it cannot fail to
/// converge, as that does on the permutations that shuffled parameters give.
fn dense_spectral_radius(mut power: DMatrix<f64>) -> f64 {
    let (mut logarithm, mut fraction) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let norm = power.amax();
        if norm == 0.0 {
            return 0.0;
        }
        logarithm += fraction * norm.ln();
        fraction /= 2.0;
        power /= norm;
        power = &power * &power;
    }
    logarithm.exp()
}
