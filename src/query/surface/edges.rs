//! The minimum of a goal along the loops of a trim.

use nalgebra::Vector2;

use super::goal::Goal;
use super::polish::{Place, Polisher};
use crate::basis::Side;
use crate::convert::box_index::BoxIndex;
use crate::convert::boxes::Aabb;
use crate::trim::{Lifter, Lines, Stretch};
use crate::vector::{Vec3, padded};
use crate::{Curve, ErrorKind, Result, Surface, memory};

/// How far a Bézier proxy may be from its edge, in local coordinates. Only minima on one edge that are
/// closer in value than this can be mistaken for each other.
const DEVIATION: f64 = 1e-8;
const MAX_STEPS: usize = 8;

/// Each stretch of the border, with a curve that stands in for it.
struct Edges {
    all: Vec<(Stretch, Curve)>,
    index: BoxIndex,
}

impl Edges {
    fn of(surface: &Surface) -> Result<Self> {
        let [along_u, along_v] = surface.bases();
        let creases = [along_u.breaks(1)?, along_v.breaks(1)?];
        let border = surface.border([false; 2], Lines([&creases[0], &creases[1]]))?;
        let lifter = Lifter::new(surface, DEVIATION, usize::MAX)?;
        let lifted = |stretch| lifter.lift(&stretch).map(|curve| (stretch, curve.bspline));
        let all = memory::try_collected(border.into_iter().flatten().map(lifted))?;
        let boxes = all.iter().map(|(_, curve)| {
            Aabb::around(curve.points().chunks_exact(3).map(padded)).grown(DEVIATION)
        });
        Ok(Self { index: BoxIndex::new(&memory::collected(boxes)?)?, all })
    }
}

/// The better of `best` and the best place on the loops.
pub(super) fn minimum(polisher: Polisher, mut best: Place) -> Result<Place> {
    let Polisher { surface, goal } = polisher;
    let (edges, limit) = (surface.cached(|| Edges::of(surface))?, best.value);
    let visit = |index: usize| {
        let (stretch, curve) = &edges.all[index];
        let range = Some(stretch.path.domain());
        let t = match goal {
            Goal::Nearest(target) => curve.closest(range, target.as_slice())?.parameter,
            Goal::Lowest(up) => curve.lowest(range, up.iamax(), up.sum())?,
        };
        let found = polished(polisher, stretch, t)?;
        best = if found.value < best.value { found } else { best };
        Ok(best.value)
    };
    edges.index.lowest_first(|bounds| goal.least_in(bounds), visit, limit)?;
    Ok(best)
}

/// Newton's method along the true edge, from the Bézier proxy's minimum.
fn polished(polisher: Polisher, stretch: &Stretch, mut t: f64) -> Result<Place> {
    let (Polisher { surface, goal }, (start, end)) = (polisher, stretch.path.domain());
    let place = |t: f64| {
        let (uv, domain) = (stretch.uv(t)?, surface.domain());
        polisher.place([0, 1].map(|axis| uv[axis].clamp(domain[axis].0, domain[axis].1)))
    };
    let mut best = place(t.clamp(start, end))?;
    for _ in 0..MAX_STEPS {
        let jets = surface
            .jet(best.parameters, [Side::Right; 2])
            .and_then(|jet| Ok((jet, stretch.path.jet(t, Side::Right)?)));
        let (jet, path): (_, [Vec3; 3]) = match jets {
            // A derivative that overflows shows no way on.
            Err(error) if error.kind() == ErrorKind::Degenerate => break,
            jets => jets?,
        };
        let ((gradient, hessian), [_, speed, bend]) =
            (goal.rates(&jet), path.map(|p| Vector2::new(p.x, p.y)));
        let next = (t - gradient.dot(&speed)
            / (speed.dot(&(hessian * speed)) + gradient.dot(&bend)))
        .clamp(start, end);
        if next == t || next.is_nan() {
            break;
        }
        let tried = place(next)?;
        if tried.value > goal.worsened(best.value, goal.blur()) {
            break;
        }
        (t, best) = (next, tried);
    }
    Ok(best)
}
