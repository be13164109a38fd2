//! Cutting a curve into runs at its corners, and marching along each.

use super::cusps::{self, Corner};
use super::march::Marcher;
use super::metric::{ErrorMetric, Limits};
use crate::convert::proxy::{BezierProxy, Piece, Section};
use crate::vector::Vec3;
use crate::{Result, memory};

/// The fraction of the tolerance by which the pieces may deviate from the curve.
const PROXY_FRACTION: f64 = 1.0 / 256.0;
/// The most that they may deviate, in local units. Coarser ones would not show where the cusps are.
const COARSEST: f64 = 1e-7;
/// A run is ended after this many pieces, which bounds the memory that a long curve takes.
const MAX_RUN: usize = 4096;

/// The parameters of the vertices in a range of the domain, rising. `breaks` are where the basis has corners.
pub(super) fn vertices(
    proxy: &BezierProxy,
    limits: Limits,
    range: (f64, f64),
    breaks: &[f64],
) -> Result<Vec<f64>> {
    let (pieces, marcher) = (Section::default(), Marcher::new(range.0));
    let mut runs = Runs { proxy, limits, pieces, marcher, last_corner: None };
    runs.follow(range, breaks)?;
    Ok(runs.marcher.vertices)
}

/// Gathers pieces, and marches along them whenever a corner ends their run.
struct Runs<'a> {
    proxy: &'a BezierProxy,
    limits: Limits,
    pieces: Section,
    marcher: Marcher,
    /// The point of the last corner, unless a run has left it.
    last_corner: Option<Vec3>,
}

impl Runs<'_> {
    fn follow(&mut self, (from, to): (f64, f64), breaks: &[f64]) -> Result<()> {
        if from == to {
            return Ok(());
        }
        let mut breaks = breaks[breaks.partition_point(|&t| t <= from)..].iter().peekable();
        let (goal, mut corners) =
            ((PROXY_FRACTION * self.limits.tolerance).min(COARSEST), Vec::new());
        self.proxy.for_each_piece((from, to), goal, |piece| {
            self.limits.check_resolved(&piece)?;
            self.pieces.push(piece)?;
            corners.clear();
            cusps::find(self.proxy, piece, &mut corners)?;
            while let Some(&t) = breaks.next_if(|&&t| t <= piece.end) {
                memory::push(&mut corners, Corner { t, is_cusp: false })?;
            }
            // Where a break is a cusp too, it is the break that stays.
            corners.sort_unstable_by(|a, b| a.t.total_cmp(&b.t).then(a.is_cusp.cmp(&b.is_cusp)));
            corners.dedup_by_key(|corner| corner.t);
            for corner in corners.iter().filter(|corner| corner.t < to) {
                if !self.is_repeat(piece, corner) {
                    self.end_run(piece, corner.t)?;
                }
            }
            if piece.end >= to || self.pieces.piece_count() >= MAX_RUN {
                self.end_run(piece, piece.end.min(to))?;
            }
            Ok(())
        })
    }

    /// Whether a corner is no later than the last vertex, or a cusp that has one already.
    fn is_repeat(&mut self, piece: Piece, corner: &Corner) -> bool {
        if corner.t <= self.marcher.position() {
            return true;
        }
        let point = piece.jet(piece.fraction(corner.t))[0];
        let near = self.limits.resolution + 2.0 * piece.deviation;
        let has_stayed = |last: Vec3| {
            let earlier = self.pieces.pieces().filter(|other| other.end <= corner.t);
            let mut points = earlier
                .filter(|other| other.start >= self.marcher.position())
                .flat_map(|other| other.points);
            let middle =
                piece.jet(piece.fraction(self.marcher.position().midpoint(corner.t)).max(0.0))[0];
            [point, middle].iter().all(|point| (point - last).norm() <= near)
                && points.all(|point| (point - last).norm() <= near)
        };
        let is_repeat = corner.is_cusp && self.last_corner.is_some_and(has_stayed);
        if !is_repeat {
            self.last_corner = Some(point);
        }
        is_repeat
    }

    /// Marches to `end`, which is in `piece`, the last of the run.
    fn end_run(&mut self, piece: Piece, end: f64) -> Result<()> {
        let metric = ErrorMetric {
            proxy: self.proxy,
            limits: self.limits,
            pieces: &self.pieces,
            fineness: 1,
        };
        self.marcher.march(&metric, end)?;
        self.pieces.clear();
        if end < piece.end { self.pieces.push(piece) } else { Ok(()) }
    }
}
