//! Points, vectors and boxes.

/// A point in space; z is 0 for one in the plane.
pub type Point = [f64; 3];

pub fn padded(coordinates: &[f64]) -> Point {
    std::array::from_fn(|axis| coordinates.get(axis).copied().unwrap_or(0.0))
}

/// The points in `values`, without holes.
pub fn unpacked(values: &[f64], dimension: usize) -> impl Iterator<Item = Point> + Clone {
    values.chunks_exact(dimension).map(padded).filter(|point| !point.iter().any(|x| x.is_nan()))
}

pub fn minus(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn length([x, y, z]: Point) -> f64 {
    let square = x * x + y * y + z * z;
    // `hypot` survives overflow and underflow, but is several times slower.
    if square.is_normal() { square.sqrt() } else { x.hypot(y).hypot(z) }
}

pub fn distance(a: Point, b: Point) -> f64 {
    length(minus(a, b))
}

pub fn distance_to_segment(point: Point, [start, end]: [Point; 2]) -> f64 {
    let (offset, reach) = (minus(point, start), distance(end, start));
    if reach == 0.0 {
        return length(offset);
    }
    let heading = minus(end, start).map(|x| x / reach);
    let along: f64 = offset.iter().zip(heading).map(|(a, b)| a * b).sum();
    // Measuring from the nearer end gives exactly 0 at both.
    let nearer = if along > 0.5 * reach { minus(point, end) } else { offset };
    if (0.0..=reach).contains(&along) { length(cross(nearer, heading)) } else { length(nearer) }
}

/// `count` values from the start of a range to exactly its end.
pub fn spaced((start, end): (f64, f64), count: usize) -> Vec<f64> {
    let inner = (0..count - 1).map(|i| start + (end - start) * (i as f64 / (count - 1) as f64));
    inner.chain([end]).collect()
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub min: Point,
    pub max: Point,
}

impl Extent {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { min: [f64::INFINITY; 3], max: [f64::NEG_INFINITY; 3] };
        points.into_iter().fold(empty, |extent, point| Self {
            min: std::array::from_fn(|axis| extent.min[axis].min(point[axis])),
            max: std::array::from_fn(|axis| extent.max[axis].max(point[axis])),
        })
    }

    pub fn sides(self) -> Point {
        minus(self.max, self.min)
    }

    pub fn diagonal(self) -> f64 {
        length(self.sides())
    }
}
