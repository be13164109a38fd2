//! Checks on what callers pass in. `name` is the argument's name, for the message.

use nalgebra::Vector3;

use crate::{MAX_COORDINATE, MAX_ORDER, MAX_POINTS, Result};

/// Every value is finite.
pub(crate) fn finite(name: &str, values: &[f64]) -> Result<()> {
    match values.iter().position(|value| !value.is_finite()) {
        Some(index) => {
            fail!(Argument at index, "{name}[{index}] is {:?}, not a finite number", values[index])
        }
        None => Ok(()),
    }
}

/// The unit vector along a direction of any length.
pub(crate) fn direction(name: &str, values: &[f64]) -> Result<Vector3<f64>> {
    finite(name, values)?;
    let vector = Vector3::from_fn(|axis, _| values.get(axis).copied().unwrap_or(0.0));
    if vector.amax() == 0.0 {
        fail!(Argument, "{name} is zero");
    }
    Ok((vector / vector.amax()).normalize())
}

/// The dimension is 1, 2 or 3.
pub(crate) fn dimension(dimension: usize) -> Result<()> {
    if !(1..=3).contains(&dimension) {
        fail!(Argument, "dimension is {dimension}; it must be 1, 2 or 3");
    }
    Ok(())
}

/// A count of points or parameters is within [`MAX_POINTS`].
#[inline]
pub(crate) fn count(name: &str, count: usize) -> Result<()> {
    if count > MAX_POINTS {
        fail!(Limit, "{name} is {count}; the limit is {MAX_POINTS}");
    }
    Ok(())
}

/// `values` are whole points with usable coordinates; returns how many. An error's index is the point's.
pub(crate) fn points(name: &str, values: &[f64], dimension: usize) -> Result<usize> {
    self::dimension(dimension)?;
    if !values.len().is_multiple_of(dimension) {
        fail!(
            Argument,
            "{name} has {} values, which is not a multiple of the dimension {dimension}",
            values.len()
        );
    }
    let point_count = values.len() / dimension;
    if point_count > MAX_POINTS {
        fail!(Limit, "{name} has {point_count} points; the limit is {MAX_POINTS}");
    }
    if let Some(position) = values.iter().position(is_unusable) {
        let index = position / dimension;
        point(name, index, &values[index * dimension..][..dimension])?;
    }
    Ok(point_count)
}

fn is_unusable(coordinate: &f64) -> bool {
    coordinate.is_nan() || coordinate.abs() > MAX_COORDINATE
}

/// The `coordinates` of the point `index` are usable.
#[inline]
pub(crate) fn point(name: &str, index: usize, coordinates: &[f64]) -> Result<()> {
    let Some(position) = coordinates.iter().position(is_unusable) else { return Ok(()) };
    let (axis, value) = (["x", "y", "z"][position], coordinates[position]);
    if value.is_finite() {
        fail!(Limit at index, "{axis} of {name}[{index}] is {value:?}; the limit is {MAX_COORDINATE:?}");
    }
    fail!(Argument at index, "{axis} of {name}[{index}] is {value:?}, not a finite number");
}

/// There is one value for each of `expected` control points.
pub(crate) fn one_per_point(name: &str, count: usize, expected: usize) -> Result<()> {
    if count != expected {
        fail!(
            Argument,
            "{name} has {count} values; it needs one for each of the {expected} control points"
        );
    }
    Ok(())
}

/// An output of `capacity` elements holds `needed`.
#[inline]
pub(crate) fn capacity(name: &str, capacity: usize, needed: usize) -> Result<()> {
    if capacity < needed {
        return Err(capacity_error(name, capacity, needed));
    }
    Ok(())
}

// Apart, because formatting in place would make every evaluation put the arguments on the stack.
#[cold]
#[inline(never)]
fn capacity_error(name: &str, capacity: usize, needed: usize) -> crate::Error {
    error!(Buffer, "{name} has a capacity of {capacity}; it needs {needed}")
}

/// The order of a derivative is within [`MAX_ORDER`].
#[inline]
pub(crate) fn order(order: usize) -> Result<()> {
    if order > MAX_ORDER {
        fail!(Limit, "order is {order}; the limit is {MAX_ORDER}");
    }
    Ok(())
}

/// A tolerance is finite and above zero.
pub(crate) fn tolerance(name: &str, value: f64) -> Result<()> {
    if !(value.is_finite() && value > 0.0) {
        fail!(Argument, "{name} is {value:?}; it must be finite and above 0");
    }
    Ok(())
}

/// `count` points from index `first` on lie among the `total` that there are.
pub(crate) fn span_of_points(name: &str, first: usize, count: usize, total: usize) -> Result<()> {
    if first > total || count > total - first {
        fail!(
            Argument,
            "first is {first} and {name} is {count}, but there are only {total} control points"
        );
    }
    Ok(())
}
