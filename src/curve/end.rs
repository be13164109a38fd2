//! Setting the point and the derivatives at an end, to join curves.

use super::Curve;
use crate::basis::{Rows, Side};
use crate::vector::{Vec3, length, padded};
use crate::{Base, MAX_COORDINATE, Result, check};

/// Two shapes are compared at this many even steps.
const SHAPE_STEPS: u32 = 64;

/// One of the two ends of an open curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// At the first parameter.
    Start,
    /// At the last parameter.
    Finish,
}

impl End {
    /// The place, in a list that ends at `last`, of what is `step` steps in from this end.
    fn inwards(self, step: usize, last: usize) -> usize {
        if self == Self::Start { step } else { last - step }
    }
}

impl Curve {
    /// Moves the `order + 1` control points at one end so that the point and its derivatives there
    /// are `derivatives`, in the layout that [`Self::evaluate`] writes: the way to join curves with
    /// C^`order` continuity. A later change of γ breaks order 2 and up.
    ///
    /// The other end keeps its point and derivatives through `order`. A curve with too few points
    /// for each end to have `order + 1` of its own gains some. A γ below 1 may then change, to stay
    /// near the shape.
    ///
    /// The curve is open and clamped. From order 2 it has no repeated or inserted points, and no γ of 0
    /// among the points that move.
    pub fn set_end(&mut self, end: End, order: usize, derivatives: &[f64]) -> Result<()> {
        self.check_end_order(order)?;
        let (dimension, last) = (self.dimension, self.point_count() - 1);
        let needed = (order + 1) * dimension;
        if derivatives.len() != needed {
            fail!(
                Argument,
                "derivatives has {} values; order {order} in dimension {dimension} needs {needed}",
                derivatives.len()
            );
        }
        check::points("derivatives", derivatives, dimension)?;
        if order > 1 {
            let gammas = self.gammas()?;
            if let Some(index) =
                (1..order).map(|step| end.inwards(step, last)).find(|&index| gammas[index] == 0.0)
            {
                fail!(Degenerate at index, "gamma is 0 at point {index}, so no points can set a derivative of order {order}");
            }
        }

        if self.point_count() >= 2 * (order + 1) {
            return self.move_end(end, &self.end_points(end, order, derivatives)?);
        }
        let mut roomy = self
            .with_room(order)
            .map_err(|error| error.within("in adding points to keep the other end"))?;
        roomy.move_end(end, &roomy.end_points(end, order, derivatives)?)?;
        *self = roomy;
        Ok(())
    }

    fn end_parameter(&self, end: End) -> (f64, Side) {
        let (start, finish) = self.domain();
        if end == End::Start { (start, Side::Right) } else { (finish, Side::Left) }
    }

    /// The control points that give `end` these derivatives, from that end inwards.
    fn end_points(&self, end: End, order: usize, derivatives: &[f64]) -> Result<Vec<Vec3>> {
        let ((t, side), mut rows) = (self.end_parameter(end), Rows::default());
        self.basis.rows(&[t], order, side, &mut rows)?;
        // Derivative k involves only the first k + 1 points, and only their offsets from the first.
        let mut offsets = vec![Vec3::zeros()];
        for (k, wanted) in derivatives.chunks_exact(self.dimension).enumerate().skip(1) {
            let fraction =
                |step: usize| rows.values(0, k)[end.inwards(step, self.basis.width() - 1)];
            let known: Vec3 = (1..k).map(|step| offsets[step] * fraction(step)).sum();
            offsets.push((padded(wanted) - known) / fraction(k));
        }
        let origin = padded(&derivatives[..self.dimension]);
        Ok(offsets.iter().map(|offset| origin + offset).collect())
    }

    /// Puts in place what [`Self::end_points`] gave.
    fn move_end(&mut self, end: End, points: &[Vec3]) -> Result<()> {
        let (dimension, order) = (self.dimension, points.len() - 1);
        let packed: Vec<f64> = (0..points.len() * dimension)
            .map(|i| points[end.inwards(i / dimension, order)][i % dimension])
            .collect();
        if !packed.iter().all(|value| value.abs() <= MAX_COORDINATE) {
            fail!(Limit, "derivatives would put control points beyond {MAX_COORDINATE:?}");
        }
        self.set_points(end.inwards(0, self.point_count() - 1 - order), &packed)
    }

    /// A curve like this one with `order + 1` points for each end, and the same derivatives there.
    fn with_room(&self, order: usize) -> Result<Self> {
        let mut roomy = self.try_clone()?;
        // Inserted and repeated points allow only order 1, for which one more point is enough.
        if let Some(&t) = self.basis.inserted().first() {
            roomy.insert_on_chord(if t > 0.5 { t / 2.0 } else { (t + 1.0) / 2.0 })?;
        } else if self.degree() >= self.point_count() {
            roomy.expand()?;
        } else {
            roomy.set_gamma(1.0)?;
            roomy.grow_to(2 * (order + 1))?;
            if !self.is_plain() {
                roomy.take_proximity(self, order)?;
                return roomy.nearest_to(self, order);
            }
        }
        roomy.take_ends(self, order)?;
        Ok(roomy)
    }

    /// Gives both ends the derivatives of `model`.
    fn take_ends(&mut self, model: &Self, order: usize) -> Result<()> {
        let mut derivatives = vec![0.0; (order + 1) * self.dimension];
        for end in [End::Start, End::Finish] {
            model.evaluate(model.end_parameter(end).0, order, &mut derivatives)?;
            self.move_end(end, &self.end_points(end, order, &derivatives)?)?;
        }
        Ok(())
    }

    /// This curve with the ends of `model`. They fix every point, which leaves γ to follow the shape
    /// between them: it takes the power, from 1/8 to 2, that strays least.
    fn nearest_to(&self, model: &Self, order: usize) -> Result<Self> {
        let (gammas, (start, finish)) = (self.gammas()?, self.domain());
        let with_power = |power: f64| -> Result<(f64, Self)> {
            let (mut curve, mut gap) = (self.try_clone()?, 0.0f64);
            curve.set_gammas(&gammas.iter().map(|gamma| gamma.powf(power)).collect::<Vec<_>>())?;
            curve.take_ends(model, order)?;
            for i in 1..SHAPE_STEPS {
                let t = start + (finish - start) * (f64::from(i) / f64::from(SHAPE_STEPS));
                gap = gap.max(length(Vec3::from(curve.point(t)?) - Vec3::from(model.point(t)?)));
            }
            Ok((gap, curve))
        };
        let mut best = with_power(1.0)?;
        for step in -12..=4 {
            match with_power((f64::from(step) / 4.0).exp2()) {
                Ok(other) if other.0 < best.0 => best = other,
                Err(error) if error.is_interruption() => return Err(error),
                // A power that overflows the points is only a worse choice.
                _ => {}
            }
        }
        Ok(best.1)
    }

    /// Gives a plain curve `count` points, and keeps its shape and its base.
    fn grow_to(&mut self, count: usize) -> Result<()> {
        if self.base() == Base::Bezier {
            return self.elevate(count - 1);
        }
        for _ in self.point_count()..count {
            let (mut middle, mut widest) = (0.0, 0.0);
            for span in self.knots()?.windows(2) {
                if span[1] - span[0] > widest {
                    (middle, widest) = (span[0].midpoint(span[1]), span[1] - span[0]);
                }
            }
            self.insert_knot(middle, 1)?;
        }
        Ok(())
    }

    /// Gives the `order + 1` points at each end, which are all, the γ and the footpoints of `model`.
    fn take_proximity(&mut self, model: &Self, order: usize) -> Result<()> {
        let (given, last) = (model.gammas()?, model.point_count() - 1);
        let largest = given[1..last].iter().copied().fold(0.0, f64::max);
        let mut gammas = vec![0.0; self.point_count()];
        for end in [End::Start, End::Finish] {
            for step in 0..=order {
                // The ends' γ has no effect, and must not gain one by being handed inwards.
                let gamma = given[end.inwards(step, last).clamp(1, last - 1)];
                // Past a γ of 0, no points could restore the derivatives.
                gammas[end.inwards(step, 2 * order + 1)] =
                    if gamma == 0.0 && (1..order).contains(&step) { largest } else { gamma };
            }
        }
        self.set_gammas(&gammas)?;
        if let Some(footpoints) = model.basis.custom_footpoints() {
            // They are the control points of the position along the polygon, which this keeps.
            let mut position = Self::new(footpoints, 1)?;
            position.elevate(self.degree())?;
            self.set_footpoints(Some(position.points()))?;
        }
        Ok(())
    }

    fn check_end_order(&self, order: usize) -> Result<()> {
        check::order(order)?;
        let (count, degree) = (self.point_count(), self.degree());
        if !self.is_clamped()? {
            fail!(
                Unsupported,
                "a periodic or unclamped curve has no end points to set; convert it with to_bspline first"
            );
        }
        if order > degree {
            fail!(Argument, "order is {order}, above the curve's degree {degree}");
        }
        if order > 1 && self.base() == Base::Bezier && degree + 1 != count {
            fail!(
                Unsupported,
                "order is {order}; with repeated or inserted points the limit is 1, so expand or convert the curve first"
            );
        }
        Ok(())
    }

    fn is_clamped(&self) -> Result<bool> {
        let (knots, degree) = (self.knots()?, self.degree());
        let is_run = |run: &[f64]| run[0] == run[degree];
        Ok(!self.basis.is_periodic()
            && is_run(&knots)
            && is_run(&knots[knots.len() - degree - 1..]))
    }
}
