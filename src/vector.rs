//! Points and vectors inside the library: always three coordinates, the unused ones zero.

use crate::{MAX_COORDINATE, Result, check, memory};

pub(crate) type Vec3 = nalgebra::Vector3<f64>;

/// One point of one to three coordinates.
#[inline]
pub(crate) fn padded(point: &[f64]) -> Vec3 {
    let coordinate = |axis: usize| point.get(axis).copied().unwrap_or(0.0);
    Vec3::new(coordinate(0), coordinate(1), coordinate(2))
}

/// The Euclidean length, also where its square would overflow or underflow.
pub(crate) fn length(vector: Vec3) -> f64 {
    let plain = vector.norm();
    if (1e-140..1e140).contains(&plain) { plain } else { vector.x.hypot(vector.y).hypot(vector.z) }
}

/// `to - from`, and what rounding took from it. Differences of such differences stay accurate
/// however much they cancel, as they do on a smooth polygon.
pub(crate) fn exact_difference(to: Vec3, from: Vec3) -> (Vec3, Vec3) {
    let difference = to - from;
    let from_again = to - difference;
    (difference, (to - (difference + from_again)) + (from_again - from))
}

/// The lowest and the highest corner of the box round packed points, of which there is at least one.
pub(crate) fn corners(points: &[f64], dimension: usize) -> (Vec3, Vec3) {
    let start = (Vec3::repeat(f64::INFINITY), Vec3::repeat(f64::NEG_INFINITY));
    points
        .chunks_exact(dimension)
        .map(padded)
        .fold(start, |(low, high), point| (low.inf(&point), high.sup(&point)))
}

/// Packed points under an affine map of `dimension` rows: the linear part, then the translation.
pub(crate) fn transformed(points: &[f64], dimension: usize, matrix: &[f64]) -> Result<Vec<f64>> {
    if matrix.len() != dimension * (dimension + 1) {
        fail!(
            Argument,
            "matrix has {} values; it needs {dimension} rows of {}",
            matrix.len(),
            dimension + 1
        );
    }
    check::finite("matrix", matrix)?;
    let mut images = memory::with_capacity(points.len())?;
    for point in points.chunks_exact(dimension) {
        let image = |row: &[f64]| {
            row.iter().zip(point).map(|(factor, x)| factor * x).sum::<f64>() + row[dimension]
        };
        images.extend(matrix.chunks_exact(dimension + 1).map(image));
    }
    if let Some(position) = images.iter().position(|x| x.is_nan() || x.abs() > MAX_COORDINATE) {
        let index = position / dimension;
        fail!(Limit at index, "under this matrix, point {index} of the resulting points would lie beyond {MAX_COORDINATE:?}");
    }
    Ok(images)
}

/// A table with `columns` entries of `size` numbers to a row, column by column.
pub(crate) fn transposed(values: &[f64], size: usize, columns: usize) -> Result<Vec<f64>> {
    let mut result = memory::with_capacity(values.len())?;
    for column in 0..columns {
        result.extend(values.chunks_exact(size).skip(column).step_by(columns).flatten());
    }
    Ok(result)
}

/// The largest power of two that is at most `value`, which is positive; never subnormal.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(value.max(f64::MIN_POSITIVE).to_bits() & EXPONENT_BITS)
}

/// Where some points are and how large. Work in local coordinates, which lie within ±1, does not
/// depend on units or position and can square a distance safely.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    /// The middle of the points' box.
    pub origin: Vec3,
    /// World units in one local unit: a power of two, so that scaling does not round.
    pub scale: f64,
    /// The diagonal of the points' box, in world units. This is what "size" means throughout.
    pub size: f64,
}

impl Placement {
    /// The placement of packed points, of which there is at least one.
    pub fn of(points: &[f64], dimension: usize) -> Self {
        Self::around(corners(points, dimension))
    }

    /// The placement of the box with these corners.
    pub fn around((low, high): (Vec3, Vec3)) -> Self {
        let size = length(high - low);
        let scale = if size > 0.0 { power_of_two_below(size) } else { 1.0 };
        Self { origin: low + (high - low) * 0.5, scale, size }
    }

    #[inline]
    pub fn to_local(self, point: Vec3) -> Vec3 {
        (point - self.origin) / self.scale
    }

    #[inline]
    pub fn to_world(self, point: Vec3) -> Vec3 {
        point * self.scale + self.origin
    }

    /// Packed points in local coordinates.
    pub fn all_to_local(self, points: &[f64], dimension: usize) -> Result<Vec<f64>> {
        let origin = self.origin.as_slice()[..dimension].iter().cycle();
        memory::collected(points.iter().zip(origin).map(|(x, origin)| (x - origin) / self.scale))
    }

    /// Packed points in world coordinates.
    pub fn all_to_world(self, points: &[f64], dimension: usize) -> Result<Vec<f64>> {
        memory::collected(
            points.iter().enumerate().map(|(i, x)| x * self.scale + self.origin[i % dimension]),
        )
    }
}
