//! A curve cut into arcs that are nearly straight, with a tree of boxes over them.
//!
//! Two such arcs either lie across each other and meet in one place at most, or run side by side,
//! where the gap between them is a function of one parameter.

use std::ops::Range;

use crate::convert::boxes::{Aabb, BoxTree};
use crate::convert::proxy::{MAX_PIECE_POINTS, Piece};
use crate::vector::{Placement, Vec3};
use crate::{Base, Curve, MAX_SPLINE_DEGREE, Result, host, memory};

/// The sine of the largest angle between an arc's tangent and its chord.
const WIDEST_CONE: f64 = 0.2;
/// Halving stops here, where a fraction has few digits left.
const NARROWEST_FRACTION: f64 = 1e-14;
/// A leg of a control polygon that is shorter than this, in local units, points anywhere.
const LEG_ROUNDING: f64 = 4e-15;
/// An arc that is no larger than this, in local units, is a speck.
const SPECK_SIZE: f64 = 1e-13;
/// The most memory of one outline. It holds a polyline of the most points.
const MAX_BYTES: u64 = 5_000_000_000;
/// That memory is forecast from one in so many sections.
const FORECAST_STRIDE: usize = 256;

/// Pairs are for the start and the end.
pub(super) struct Arc {
    piece: usize,
    pub fractions: [f64; 2],
    pub ends: [Vec3; 2],
    /// Unit vectors, as limits where the speed is zero.
    pub tangents: [Vec3; 2],
    /// Whether the curve ends there or has a break.
    pub is_joint: [bool; 2],
    /// The chord's direction. It is zero for a speck, which is what remains at a cusp and where the
    /// curve stands still.
    pub axis: Vec3,
    pub length: f64,
    /// The sine of the largest angle between a tangent and the axis.
    pub cone: f64,
    /// The largest distance from the chord.
    pub radius: f64,
}

struct KeptPiece {
    range: (f64, f64),
    points: Range<usize>,
    deviation: f64,
}

/// In the curve's local coordinates.
pub(super) struct Outline {
    pub placement: Placement,
    pub domain: (f64, f64),
    pub is_periodic: bool,
    /// In order of their parameters; at least one.
    pub arcs: Vec<Arc>,
    pub tree: BoxTree,
    /// Likewise over the unit tangents, with those just beyond each arc's ends.
    pub directions: BoxTree,
    pieces: Vec<KeptPiece>,
    points: Vec<Vec3>,
}

impl Outline {
    /// The outline, which is kept in the curve until the next edit.
    pub fn of(curve: &Curve) -> Result<&Self> {
        curve.cached(|| host::stage(0.5, || Self::new(curve)))
    }

    fn new(curve: &Curve) -> Result<Self> {
        let (proxy, domain) = (curve.proxy()?, curve.domain());
        // A sample shows at once what is far too large. It may be off, so it is given some slack.
        let mut sample = Cutter::within(MAX_BYTES / FORECAST_STRIDE as u64 * 5 / 4);
        let pace = host::Pace::start();
        for range in proxy.section_ranges().skip(FORECAST_STRIDE - 1).step_by(FORECAST_STRIDE) {
            proxy.for_each_piece(range, 0.0, |piece| sample.add(piece, [false; 2]))?;
        }
        drop(pace);

        let breaks = curve.breaks(MAX_SPLINE_DEGREE)?;
        let is_break = |t: f64| breaks.get(breaks.partition_point(|&at| at < t)) == Some(&t);
        let mut cutter = Cutter::within(MAX_BYTES);
        proxy.for_each_piece(domain, 0.0, |piece| {
            cutter.add(piece, [is_break(piece.start), is_break(piece.end)])
        })?;
        let Cutter { arcs, pieces, points, .. } = cutter;
        let tree = BoxTree::new(arcs.iter().map(|arc| {
            Aabb::around(arc.ends).grown(arc.radius + 8.0 * pieces[arc.piece].deviation)
        }))?;
        let directions = BoxTree::new((0..arcs.len()).map(|index| directions(&arcs, index)))?;
        let (placement, is_periodic) = (proxy.placement(), curve.base() == Base::Periodic);
        Ok(Self { placement, domain, is_periodic, arcs, tree, directions, pieces, points })
    }

    /// The whole piece that `arc` is a part of.
    #[inline]
    pub fn piece(&self, arc: &Arc) -> Piece<'_> {
        let KeptPiece { range: (start, end), ref points, deviation } = self.pieces[arc.piece];
        Piece { start, end, points: &self.points[points.clone()], deviation }
    }
}

/// A box round an arc's unit tangents and its neighbours' adjoining ones. Where there is no
/// neighbour, or a speck, it holds zero.
fn directions(arcs: &[Arc], index: usize) -> Aabb {
    let tangent = |index: usize, end: usize| arcs.get(index).map(|arc| arc.tangents[end]);
    let adjoining = [tangent(index.wrapping_sub(1), 1), tangent(index + 1, 0)];
    let own = Aabb::around([arcs[index].axis]).grown(1.01 * arcs[index].cone + 1e-9);
    own.union(&Aabb::around(adjoining.map(Option::unwrap_or_default)))
}

/// Halves pieces until their parts are arcs.
#[derive(Default)]
struct Cutter {
    max_bytes: u64,
    arcs: Vec<Arc>,
    pieces: Vec<KeptPiece>,
    /// Those of the pieces, and above them those of the waiting parts.
    points: Vec<Vec3>,
    /// The parts still to be looked at, the earliest last.
    waiting: Vec<[f64; 2]>,
}

impl Cutter {
    fn within(max_bytes: u64) -> Self {
        Self { max_bytes, ..Self::default() }
    }

    /// Keeps the piece and its arcs.
    fn add(&mut self, piece: Piece, is_joint: [bool; 2]) -> Result<()> {
        self.cut(piece, is_joint)?;
        let first = self.points.len();
        memory::extend(&mut self.points, piece.points)?;
        let (range, points) = ((piece.start, piece.end), first..self.points.len());
        memory::push(&mut self.pieces, KeptPiece { range, points, deviation: piece.deviation })?;
        if self.bytes() > self.max_bytes {
            fail!(
                Limit,
                "the curve has too much detail to intersect: its arcs would take more than \
                 {MAX_BYTES} bytes; intersect it in parts"
            );
        }
        Ok(())
    }

    /// Of the outline, whose two trees have two boxes each for an arc.
    fn bytes(&self) -> u64 {
        let kept =
            size_of_val(&*self.arcs) + size_of_val(&*self.pieces) + size_of_val(&*self.points);
        kept as u64 + self.arcs.len() as u64 * size_of::<[Aabb; 4]>() as u64
    }

    fn cut(&mut self, piece: Piece, is_joint: [bool; 2]) -> Result<()> {
        let (index, count) = (self.pieces.len(), piece.points.len());
        let [mut before, mut after] = [[Vec3::zeros(); MAX_PIECE_POINTS]; 2];
        memory::push(&mut self.waiting, [0.0, 1.0])?;
        memory::extend(&mut self.points, piece.points)?;
        while let Some([start, end]) = self.waiting.pop() {
            host::work(100 + 3 * count * count)?;
            let top = self.points.len() - count;
            let part = Piece { start, end, points: &self.points[top..], ..piece };
            if let Some(arc) = as_arc(part) {
                let is_joint = [is_joint[0] && start == 0.0, is_joint[1] && end == 1.0];
                memory::push(&mut self.arcs, Arc { piece: index, is_joint, ..arc })?;
                self.points.truncate(top);
            } else {
                let halves = part.split(0.5, [&mut before, &mut after]);
                self.points.truncate(top);
                for half in halves.iter().rev() {
                    memory::push(&mut self.waiting, [half.start, half.end])?;
                    memory::extend(&mut self.points, half.points)?;
                }
            }
        }
        Ok(())
    }
}

/// `None` if the part, whose parameters are fractions, has to be halved.
fn as_arc(part: Piece) -> Option<Arc> {
    let points = part.points;
    let ends = [points[0], points[points.len() - 1]];
    let length = (ends[1] - ends[0]).norm();
    let speck = Arc {
        piece: 0,
        fractions: [part.start, part.end],
        ends,
        tangents: [Vec3::zeros(); 2],
        is_joint: [false; 2],
        axis: Vec3::zeros(),
        length,
        cone: 0.0,
        radius: 0.0,
    };
    let largest_speck = SPECK_SIZE + 2.0 * part.deviation;
    let is_narrowest = part.end - part.start < NARROWEST_FRACTION;
    if length <= largest_speck || is_narrowest {
        let radius = points.iter().map(|point| (point - ends[0]).norm()).fold(0.0, f64::max);
        return (radius <= largest_speck || is_narrowest).then_some(Arc { radius, ..speck });
    }

    let axis = (ends[1] - ends[0]) / length;
    let (mut squared_cone, mut squared_radius) = (0.0, 0.0);
    let mut across = Vec3::zeros();
    for pair in points.windows(2) {
        let leg = pair[1] - pair[0];
        let (squared, aside) = (leg.norm_squared(), leg.cross(&axis));
        if squared > LEG_ROUNDING * LEG_ROUNDING {
            if aside.norm_squared() > squared_cone * squared {
                squared_cone = aside.norm_squared() / squared;
            }
            if squared_cone > WIDEST_CONE * WIDEST_CONE || leg.dot(&axis) <= 0.0 {
                return None;
            }
        }
        across += aside;
        squared_radius = across.norm_squared().max(squared_radius);
    }
    let unit = |leg: Vec3| leg.try_normalize(1e-7 * length + LEG_ROUNDING);
    let tangents = [
        points[1..].iter().find_map(|point| unit(point - ends[0])).unwrap_or(axis),
        points.iter().rev().skip(1).find_map(|point| unit(ends[1] - point)).unwrap_or(axis),
    ];
    Some(Arc { axis, tangents, cone: squared_cone.sqrt(), radius: squared_radius.sqrt(), ..speck })
}
