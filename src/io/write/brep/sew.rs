//! Adds faces to a shell. Corners in one place become one vertex, and sides along one curve one edge.

use std::collections::BTreeSet;

use super::{Edge, Face, Requirements, Shell, Use};
use crate::convert::seams::{closed_directions, gap};
use crate::io::write::job::{diagonal, unpacked};
use crate::spline::bezier::blend;
use crate::trim::{Lifter, Lines, Stretch};
use crate::vector::{Vec3, length};
use crate::{BsplineOptions, Curve, Result, Surface, memory};

/// Vertices are sorted along this unit vector, which few rows of them are at right angles to.
const SORTING: Vec3 = Vec3::new(0.48, 0.6, 0.64);
/// Two curves with the same ends are one if they also meet at these fractions of their domains.
const FRACTIONS: [f64; 3] = [0.21, 0.47, 0.83];
/// A path of too high a degree is approximated within this fraction of the edges' tolerance, as a fraction of the
/// domain. That leaves room for a surface that is far faster in one place than on the whole.
const PATH_FRACTION: f64 = 0.01;

pub(super) struct Sewing {
    pub shell: Shell,
    requirements: Requirements,
    origin: Vec3,
    gap: f64,
    /// Each vertex after its height along `SORTING`, in gaps.
    heights: BTreeSet<(i64, usize)>,
    /// Each edge after its lower and its higher vertex.
    joins: BTreeSet<[usize; 3]>,
}

impl Sewing {
    /// For faces that are about as large as `surface`, and near it.
    pub fn round(surface: &Surface, requirements: Requirements) -> Self {
        let (vertices, edges, faces) = Default::default();
        let shell =
            Shell { vertices, edges, faces, is_solid: false, is_inside_out: false, deviation: 0.0 };
        let (heights, joins) = Default::default();
        Self {
            shell,
            requirements,
            origin: surface.control(0, 0),
            gap: gap(surface),
            heights,
            joins,
        }
    }

    /// Adds the face of a clamped B-spline, trimmed or not. Its edges also end at any `cuts`.
    pub fn add(&mut self, surface: Surface, cuts: Option<&[Vec<f64>; 2]>) -> Result<()> {
        let ([closed_u, closed_v], ends) =
            (closed_directions(&surface)?, surface.domain().map(<[f64; 2]>::from));
        let cuts = Lines([0, 1].map(|axis| cuts.map_or(&ends[axis][..], |cuts| &cuts[axis])));
        let lifter =
            Lifter::new(&surface, self.requirements.tolerance, self.requirements.max_degree)?;
        let mut loops = Vec::new();
        for stretches in surface.border([closed_v, closed_u], cuts)? {
            let mut uses = memory::with_capacity(stretches.len())?;
            for mut stretch in stretches {
                self.lower_degree(&mut stretch, &surface)?;
                let lifted = lifter.lift(&stretch)?;
                self.shell.deviation = self.shell.deviation.max(lifted.deviation);
                uses.push(self.join(
                    stretch,
                    lifted.bspline,
                    [self.shell.faces.len(), loops.len(), uses.len()],
                )?);
            }
            if uses.iter().all(|used| self.shell.edges[used.edge].is_collapsed) {
                fail!(Degenerate, "the surface's whole border is one point, so it makes no face");
            }
            memory::push(&mut loops, uses)?;
        }
        memory::push(&mut self.shell.faces, Face { surface, plane: None, loops })
    }

    fn lower_degree(&self, stretch: &mut Stretch, surface: &Surface) -> Result<()> {
        if stretch.path.degree() > self.requirements.max_degree {
            let [u, v] = surface.domain().map(|(start, end)| end - start);
            let fraction = self.requirements.tolerance / diagonal(unpacked(surface.points(), 3));
            let (tolerance, max_degree) = (
                Some(PATH_FRACTION * fraction.max(1e-7) * u.min(v)),
                Some(self.requirements.max_degree),
            );
            let options = BsplineOptions { tolerance, max_degree, ..BsplineOptions::default() };
            stretch.path = stretch.path.to_bspline(None, &options)?.bspline;
        }
        Ok(())
    }

    fn vertex(&mut self, point: Vec3) -> Result<usize> {
        let (height, vertices) =
            (((point - self.origin).dot(&SORTING) / self.gap) as i64, &mut self.shell.vertices);
        let mut near = self
            .heights
            .range((height.saturating_sub(2), 0)..=(height.saturating_add(2), usize::MAX));
        if let Some(&(_, known)) = near.find(|near| length(vertices[near.1] - point) <= self.gap) {
            return Ok(known);
        }
        self.heights.insert((height, vertices.len()));
        memory::push(vertices, point).map(|()| vertices.len() - 1)
    }

    /// The use at `place` of an edge along `curve`: one that lacks a face on this side, or else a new one.
    fn join(&mut self, stretch: Stretch, curve: Curve, place: [usize; 3]) -> Result<Use> {
        let ends =
            [self.vertex(curve.control(0))?, self.vertex(curve.control(curve.point_count() - 1))?];
        let is_collapsed = diagonal(unpacked(curve.points(), 3)) <= self.gap;
        let (low, high, is_forward) =
            (ends[0].min(ends[1]), ends[0].max(ends[1]), stretch.is_forward);
        let known = self.joins.range([low, high, 0]..=[low, high, usize::MAX]).map(|join| join[2]);
        for edge in known.filter(|_| stretch.side.is_some() && !is_collapsed) {
            let Edge { curve: other, uses, .. } = &self.shell.edges[edge];
            let [first] = uses[..] else { continue };
            // Within one face only a seam is shared, and both its sides run the same way.
            let is_own = first[0] == place[0];
            for is_same_way in [true, false].into_iter().take(if is_own { 1 } else { 2 }) {
                if !self.coincide(other, &curve, is_same_way)? {
                    continue;
                }
                let ([from, to], (start, end)) = (stretch.ends(), other.domain());
                let line = if is_same_way { [from, to] } else { [to, from] };
                let path =
                    Curve::new_bspline(line.as_flattened(), 2, 1, Some(&[start, start, end, end]))?;
                self.shell.edges[edge].uses.push(place);
                return Ok(Use { edge, is_forward: is_forward == is_same_way, path });
            }
        }
        let edge = self.shell.edges.len();
        if !is_collapsed {
            self.joins.insert([low, high, edge]);
        }
        memory::push(&mut self.shell.edges, Edge { curve, ends, is_collapsed, uses: vec![place] })?;
        Ok(Use { edge, is_forward, path: stretch.path })
    }

    fn coincide(&self, one: &Curve, other: &Curve, is_same_way: bool) -> Result<bool> {
        let at = |curve: &Curve, fraction: f64| {
            curve.point(blend(curve.domain().0, curve.domain().1, fraction)).map(Vec3::from)
        };
        for fraction in FRACTIONS {
            if length(
                at(one, fraction)?
                    - at(other, if is_same_way { fraction } else { 1.0 - fraction })?,
            ) > 4.0 * self.gap
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
