//! Cubic spline interpolation: a slope at each point, then the B-spline with those slopes.

use super::data::{Data, check_in_reach};
use crate::linalg::Envelope;
use crate::spline::{PeriodicSpline, Spline};
use crate::vector::{Vec3, length, padded};
use crate::{Curve, MAX_KNOT, MIN_KNOT_GAP, Result, check, host, memory};

/// About the multiply-adds for one node in one pass, and what is recorded for a point in all.
const NODE_WORK: usize = 100;
const POINT_WORK: f64 = 600.0;
const CAUSE: &str = "the parameters are too uneven, or the derivatives too large";

/// How a cubic spline through points is completed. Derivatives are packed like points, and are
/// with respect to the spline's own parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SplineKind {
    /// C2, with no second derivative at the ends. It takes no derivatives.
    Natural,
    /// C2, with a derivative for each of the two ends.
    Clamped,
    /// C1, with a derivative for each point.
    Hermite,
    /// C2 and closed. It takes no derivatives, and the last point repeats the first.
    Periodic,
}

impl Curve {
    /// A cubic spline through `points`, in time proportional to their number.
    ///
    /// `parameters` rise and set the domain. They default to chord length, on [0, 1].
    pub fn interpolate_spline(
        points: &[f64],
        dimension: usize,
        parameters: Option<&[f64]>,
        kind: SplineKind,
        derivatives: &[f64],
    ) -> Result<Curve> {
        let data = Data::new(points, dimension, if kind == SplineKind::Periodic { 3 } else { 2 })?;
        check_kind(&data, kind, derivatives)?;
        let _pace = host::Pace::start();
        host::expect(POINT_WORK * data.count as f64);
        let by_chord;
        let parameters = match parameters {
            Some(given) => data.check_parameters(given).map(|()| given)?,
            None => {
                by_chord = data.chord_parameters(0, data.count - 1)?;
                &by_chord
            }
        };
        let nodes = Nodes::new(data, parameters, kind)?;
        let given = derivatives
            .chunks_exact(dimension)
            .map(|derivative| nodes.local_slope(padded(derivative)));
        let given = memory::collected(given)?;
        let ends = [given.first().copied(), given.last().copied()];
        match kind {
            SplineKind::Hermite => nodes.open_spline(&given),
            SplineKind::Periodic => nodes.closed_spline(&nodes.smooth_slopes(ends)?),
            _ => nodes.open_spline(&nodes.smooth_slopes(ends)?),
        }
    }

    /// The same in space and by chord length: clamped at each end that has a derivative, and natural at any other.
    #[cfg(feature = "io")]
    pub(crate) fn interpolate_between(points: &[f64], ends: [Option<Vec3>; 2]) -> Result<Curve> {
        let data = Data::new(points, 3, 2)?;
        check_kind(&data, SplineKind::Natural, &[])?;
        let parameters = data.chord_parameters(0, data.count - 1)?;
        let nodes = Nodes::new(data, &parameters, SplineKind::Natural)?;
        let ends = ends.map(|end| end.map(|derivative| nodes.local_slope(derivative)));
        nodes.open_spline(&nodes.smooth_slopes(ends)?)
    }
}

fn check_kind(data: &Data, kind: SplineKind, derivatives: &[f64]) -> Result<()> {
    let (needed, control_count) = match kind {
        SplineKind::Natural => (0, data.count + 2),
        SplineKind::Clamped => (2, data.count + 2),
        SplineKind::Hermite => (data.count, 2 * data.count),
        SplineKind::Periodic => (0, data.count - 1),
    };
    check::count("the number of control points", control_count)?;
    let given = check::points("derivatives", derivatives, data.dimension)?;
    if given != needed {
        fail!(
            Argument,
            "derivatives has {given} vector(s); a {kind:?} spline through {} points takes {needed}",
            data.count
        );
    }
    let last = data.count - 1;
    let gap = length(data.point(last) - data.point(0));
    if kind == SplineKind::Periodic && gap > data.tolerance() {
        fail!(Argument at last, "points[{last}] is {gap:?} from points[0]; the last point of a periodic spline repeats the first");
    }
    Ok(())
}

/// The points with their parameters. Slopes are in local units over the whole domain.
struct Nodes<'a> {
    data: Data<'a>,
    parameters: &'a [f64],
    domain_length: f64,
    kind: SplineKind,
}

impl<'a> Nodes<'a> {
    fn new(data: Data<'a>, parameters: &'a [f64], kind: SplineKind) -> Result<Self> {
        for (index, &t) in parameters.iter().enumerate() {
            if t.abs() > MAX_KNOT || (index > 0 && t - parameters[index - 1] < MIN_KNOT_GAP) {
                fail!(Limit at index, "parameters[{index}] is {t:?}; they must be within {MAX_KNOT:?} of 0 and {MIN_KNOT_GAP:?} apart");
            }
        }
        let domain_length = parameters[data.count - 1] - parameters[0];
        Ok(Self { data, parameters, domain_length, kind })
    }

    fn local_slope(&self, derivative: Vec3) -> Vec3 {
        derivative / self.data.placement.scale * self.domain_length
    }

    fn spans(&self) -> usize {
        self.data.count - 1
    }

    /// The fraction of the domain between a point and the next.
    fn width(&self, span: usize) -> f64 {
        (self.parameters[span + 1] - self.parameters[span]) / self.domain_length
    }

    /// The point that ends a span, which for the last span of a closed spline is the first.
    fn after(&self, span: usize) -> usize {
        if self.kind == SplineKind::Periodic { (span + 1) % self.spans() } else { span + 1 }
    }

    /// The slopes that make the second derivative continuous: those of least bending energy, summed
    /// span by span. `ends` holds the slopes that are given.
    fn smooth_slopes(&self, ends: [Option<Vec3>; 2]) -> Result<Vec<Vec3>> {
        let closed = self.kind == SplineKind::Periodic;
        let size = self.data.count - usize::from(closed);
        let held = |node: usize| {
            if node == 0 { ends[0] } else { ends[1].filter(|_| node == size - 1) }
        };
        let mut matrix = Envelope::banded(size, 2, usize::from(closed))?;
        let mut sides = memory::filled([0.0; 3], size)?;
        for span in 0..self.spans() {
            host::work(NODE_WORK)?;
            let (next, stiffness) = (self.after(span), self.width(span).recip());
            let pull = self.data.chord(span, next) * (3.0 * stiffness);
            for (node, other) in [(span, next), (next, span)] {
                let side = match (held(node), held(other)) {
                    (Some(slope), _) => slope * 2.0,
                    (None, Some(slope)) => pull - slope,
                    (None, None) => pull,
                };
                matrix.add(node, node, 2.0 * stiffness);
                sides[node] = (Vec3::from(sides[node]) + side * stiffness).into();
            }
            if held(span).or(held(next)).is_none() {
                matrix.add(span, next, stiffness);
            }
        }
        let factor = matrix.factor().map_err(|error| error.within(CAUSE))?;
        factor.solve_polling(sides.as_flattened_mut(), 3, |work| host::work(8 * work))?;
        memory::collected(sides.into_iter().map(Vec3::from))
    }

    /// From a point to its neighbouring Bézier point in `span`, if that lies ahead.
    fn handle(&self, slopes: &[Vec3], node: usize, span: usize) -> Vec3 {
        slopes[node] * (self.width(span) / 3.0)
    }

    /// From a point between the spans `before` and `node` to the C2 control point that belongs to it.
    fn offset_of_control(&self, slopes: &[Vec3], before: usize, node: usize) -> Vec3 {
        // It lies on the middle Bézier leg of either span, extended. The longer span needs less extension.
        let (span, other, sign, ratio) = if self.width(node) >= self.width(before) {
            (node, self.after(node), 1.0, self.width(before) / self.width(node))
        } else {
            (before, before, -1.0, self.width(node) / self.width(before))
        };
        let near = self.handle(slopes, node, span) * sign;
        let far = self.data.chord(node, other) - self.handle(slopes, other, span) * sign;
        near + (near - far) * ratio
    }

    fn push_control(&self, controls: &mut Vec<f64>, node: usize, offset: Vec3) {
        let control = self.data.point(node) + offset * self.data.placement.scale;
        controls.extend_from_slice(&control.as_slice()[..self.data.dimension]);
    }

    fn open_spline(&self, slopes: &[Vec3]) -> Result<Curve> {
        let (last, dimension) = (self.spans(), self.data.dimension);
        let multiplicity = if self.kind == SplineKind::Hermite { 2 } else { 1 };
        let count = 4 + multiplicity * (last - 1);
        let mut knots = memory::with_capacity(count + 4)?;
        let mut controls = memory::with_capacity(count * dimension)?;
        knots.extend([self.parameters[0]; 4]);
        self.push_control(&mut controls, 0, Vec3::zeros());
        self.push_control(&mut controls, 0, self.handle(slopes, 0, 0));
        for node in 1..last {
            host::work(NODE_WORK)?;
            knots.extend(std::iter::repeat_n(self.parameters[node], multiplicity));
            if self.kind == SplineKind::Hermite {
                self.push_control(&mut controls, node, -self.handle(slopes, node, node - 1));
                self.push_control(&mut controls, node, self.handle(slopes, node, node));
            } else {
                self.push_control(
                    &mut controls,
                    node,
                    self.offset_of_control(slopes, node - 1, node),
                );
            }
        }
        knots.extend([self.parameters[last]; 4]);
        self.push_control(&mut controls, last, -self.handle(slopes, last, last - 1));
        self.push_control(&mut controls, last, Vec3::zeros());
        check_in_reach(&controls, CAUSE)?;
        Curve::from_spline(
            Spline { degree: 3, knots, coefficients: controls, stride: dimension },
            dimension,
        )
    }

    fn closed_spline(&self, slopes: &[Vec3]) -> Result<Curve> {
        let (count, dimension) = (self.spans(), self.data.dimension);
        let mut controls = memory::with_capacity(count * dimension)?;
        // The first span's first control point belongs to the point before the seam.
        for node in (0..count).map(|i| (i + count - 1) % count) {
            host::work(NODE_WORK)?;
            self.push_control(
                &mut controls,
                node,
                self.offset_of_control(slopes, (node + count - 1) % count, node),
            );
        }
        check_in_reach(&controls, CAUSE)?;
        let knots = memory::copied(self.parameters)?;
        let mut spline =
            PeriodicSpline { degree: 3, knots, coefficients: controls, stride: dimension };
        if count <= spline.degree {
            // A periodic base needs more points than its degree.
            let middles: Vec<f64> =
                self.parameters.windows(2).map(|span| span[0].midpoint(span[1])).collect();
            spline = spline.with_knots(&middles)?;
        }
        Curve::from_periodic_spline(spline, dimension)
    }
}
