//! Interpolation by one P-Bézier piece.

use super::data::{Data, check_in_reach};
use crate::linalg::BandedQr;
use crate::{Curve, Result, host, memory};

const CAUSE: &str = "one piece through these points is too ill-conditioned; lower gamma, keep the parameters near i / n, or use a spline";

impl Curve {
    /// The P-Bézier curve with as many control points as `points` that passes through them all.
    ///
    /// `parameters` rise from 0 to 1, and default to the footpoints. `gamma` = 1 gives Lagrange's
    /// polynomial, whose control points grow exponentially with the count; once the curve would
    /// miss a point by 1e-9 of the points' size, that is [`Degenerate`](crate::ErrorKind::Degenerate).
    pub fn interpolate(
        points: &[f64],
        dimension: usize,
        parameters: Option<&[f64]>,
        gamma: f64,
    ) -> Result<Curve> {
        let data = Data::new(points, dimension, 2)?;
        let mut curve = Curve::new(points, dimension)?;
        curve.set_gamma(gamma)?;
        let degree = data.count - 1;
        let footpoints = memory::collected((0..=degree).map(|i| i as f64 / degree as f64))?;
        let parameters = parameters.unwrap_or(&footpoints);
        data.check_parameters(parameters)?;
        for (index, end) in [(0, 0.0), (degree, 1.0)] {
            if parameters[index] != end {
                fail!(Argument at index, "parameters[{index}] is {:?}; they must rise from 0 to 1", parameters[index]);
            }
        }
        if degree > 1 {
            let inner = host::stage(0.5, || inner_controls(&data, &curve, parameters))?;
            check_in_reach(&inner, CAUSE)?;
            curve.set_points(1, &inner)?;
            data.check_passes(&curve, parameters, CAUSE)?;
        }
        Ok(curve)
    }
}

/// Solves the collocation system of `curve`'s basis with the two ends held.
fn inner_controls(data: &Data, curve: &Curve, parameters: &[f64]) -> Result<Vec<f64>> {
    let (degree, dimension) = (data.count - 1, data.dimension);
    let mut system = BandedQr::new(degree - 1, degree - 1, false, dimension)?;
    let mut row = memory::filled(0.0, data.count)?;
    let pace = host::Pace::start();
    for i in 1..degree {
        pace.reached(i as f64 / degree as f64);
        host::work(degree * degree / 8)?;
        curve.basis(&parameters[i..=i], 0, &mut row)?;
        let side = data.chord(0, i) - data.chord(0, degree) * row[degree];
        system.add_row(0, &row[1..degree], &side.as_slice()[..dimension], 1.0);
    }
    let mut controls = match system.solve() {
        Ok(solved) => solved.solution,
        Err(error) if error.kind() == crate::ErrorKind::Degenerate => fail!(Degenerate, "{CAUSE}"),
        Err(error) => return Err(error),
    };
    for (i, value) in controls.iter_mut().enumerate() {
        *value = *value * data.placement.scale + data.points[i % dimension];
    }
    Ok(controls)
}
