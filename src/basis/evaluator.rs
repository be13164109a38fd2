//! Choosing the kernel for a curve, and what that kernel prepares from its points.

use super::{Basis, Side};
use crate::kernel::{
    self, BasisKind, Controls, Engine, Horner, Kinks, Request, Roots, Single, Table,
};
use crate::vector::{Vec3, padded};
use crate::{Result, memory};

/// Made when a curve is made or edited, so that evaluating never allocates. A B-spline prepares
/// nothing, so moving one of its points costs the same at any size.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator {
    /// Answers what it can.
    quick: Quick,
    /// Answers the rest.
    general: General,
    /// Answers the caller in place of both, where the curve has one.
    pub table: Option<Table>,
}

// With a tag of its own, the choice takes one comparison.
#[derive(Clone, Debug)]
#[repr(u8)]
enum Quick {
    Horner(Horner),
    Roots(Roots),
    None,
}

#[derive(Clone, Debug)]
enum General {
    Kinks(Kinks),
    /// The sum over the curve's own points.
    Visible,
    /// The sum over hidden points.
    Hidden {
        points: Vec<f64>,
        weights: Option<Vec<f64>>,
    },
}

impl Evaluator {
    pub fn new(basis: &Basis, points: &[f64], dimension: usize) -> Result<Self> {
        let general = if basis.hidden().is_empty() {
            General::Visible
        } else {
            let weights = basis.weights_in_effect().map(|weights| basis.to_hidden(weights, 1));
            General::Hidden {
                points: basis.to_hidden(points, dimension)?,
                weights: weights.transpose()?,
            }
        };
        let BasisKind::Bezier(polygon) = basis.shape() else {
            return Ok(Self { quick: Quick::None, general, table: None });
        };
        let Controls { points, weights } = general.controls(basis, points);
        let table = Table::new(polygon, weights)?;
        let vertices = || memory::collected::<Vec3>(points.chunks_exact(dimension).map(padded));
        if polygon.has_proximity && weights.is_none() {
            let kinks = Kinks::new(polygon, &vertices()?)?;
            let quick = Roots::new(polygon, kinks.legs())?.map_or(Quick::None, Quick::Roots);
            return Ok(Self { quick, general: General::Kinks(kinks), table });
        }
        let suits_horner = !polygon.has_proximity
            && polygon.degree <= Horner::MAX_DEGREE
            && weights.unwrap_or_default().iter().all(|&weight| weight >= Horner::MIN_WEIGHT);
        let quick = if suits_horner {
            Quick::Horner(Horner::new(&vertices()?, weights)?)
        } else {
            Quick::None
        };
        Ok(Self { quick, general, table })
    }

    /// Whether it holds anything that moving a point would outdate.
    pub fn depends_on_points(&self) -> bool {
        !matches!(self, Self { quick: Quick::None, general: General::Visible, table: None })
    }

    /// Answers `request`, given the basis and the points that this was made from.
    pub fn evaluate(
        &self,
        engine: Engine,
        basis: &Basis,
        points: &[f64],
        request: Request,
    ) -> Result<()> {
        match (&self.quick, &self.general, basis.shape()) {
            (Quick::Horner(horner), ..) if horner.serves(request.order) => {
                horner.evaluate(engine, request);
                Ok(())
            }
            (Quick::Roots(_), General::Kinks(kinks), BasisKind::Bezier(polygon))
                if request.order == 0 =>
            {
                kernel::stream(engine, polygon, kinks.legs(), request);
                Ok(())
            }
            (Quick::Roots(roots), ..) if request.order <= Roots::MAX_ORDER => {
                roots.evaluate(engine, request);
                Ok(())
            }
            (_, General::Kinks(kinks), BasisKind::Bezier(polygon)) => {
                kinks.evaluate(engine, polygon, request)
            }
            (_, general, shape) => {
                kernel::blend(engine, shape, general.controls(basis, points), request)
            }
        }
    }

    /// The kernel of a Bézier curve without proximity.
    #[inline(always)]
    pub fn horner(&self) -> Option<&Horner> {
        if let Quick::Horner(horner) = &self.quick { Some(horner) } else { None }
    }

    /// The kernel that can give speeds without points, if it serves this curve.
    pub fn roots(&self) -> Option<&Roots> {
        if let Quick::Roots(roots) = &self.quick { Some(roots) } else { None }
    }

    /// Like [`Self::evaluate`] for one parameter.
    #[inline(always)]
    pub fn evaluate_one(
        &self,
        engine: Engine,
        basis: &Basis,
        points: &[f64],
        single: Single,
        side: Side,
    ) -> Result<()> {
        // The quick kernels' curves have no breaks, so the side does not matter to them.
        match &self.quick {
            Quick::Horner(horner) if horner.serves(single.order) => {
                horner.evaluate_one(engine, single)
            }
            Quick::Roots(roots) if single.order <= Roots::MAX_ORDER => {
                roots.evaluate_one(engine, single)
            }
            _ => {
                let Single { t, order, dimension, values } = single;
                let request = Request { t: &[t], order, side, dimension, values };
                return self.evaluate(engine, basis, points, request);
            }
        }
        Ok(())
    }
}

impl General {
    fn controls<'a>(&'a self, basis: &'a Basis, points: &'a [f64]) -> Controls<'a> {
        match self {
            Self::Hidden { points, weights } => Controls { points, weights: weights.as_deref() },
            _ => Controls { points, weights: basis.weights_in_effect() },
        }
    }
}
