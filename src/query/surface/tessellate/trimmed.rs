//! The triangles of a trimmed face: the grid's crossings and a rim along the loops, joined by Delaunay's
//! rule. A triangle that fails is split, but never on the rim, so both sides of a seam stay alike.

use super::bands::is_good;
use super::face::unresolved;
use super::grid::Grid;
use super::metric::ErrorMetric;
use super::outline::Outline;
use super::output::Output;
use super::rim::{PARTS, divided, is_close, samples};
use crate::query::surface::pairs::{Ranges, paired};
use crate::query::tessellation::check_vertex_count;
use crate::spatial::{interval, off_segment};
use crate::spline::bezier::blend;
use crate::trim::{Bond, Lines, Stretch, Triangulation};
use crate::vector::Vec3;
use crate::{Mesh, Result, memory};

/// A segment of the rim spans at most this many cells, so that nothing hides between its samples.
const LONGEST_SEGMENT: f64 = 1.5;
/// A crossing of the grid that is nearer to the rim than this many cells would only make slivers.
const CLEARANCE: f64 = 0.4;
/// The most rounds of splitting. Every few halve what fails, and a double has fewer digits.
const MAX_ROUNDS: usize = 200;
const UNUSED: usize = usize::MAX;

type Uv = [f64; 2];

struct Mesher<'a> {
    metric: &'a ErrorMetric,
    outline: &'a Outline<'a>,
    grid: Grid<'a>,
    creases: Lines<'a>,
}

/// A triangulation, and the parameters of its vertices.
struct Net {
    triangulation: Triangulation,
    parameters: Vec<Uv>,
}

/// `None` if every triangle has collapsed.
pub(super) fn mesh(
    metric: &ErrorMetric,
    outline: &Outline,
    pins: &[Vec<f64>; 2],
) -> Result<Option<Mesh>> {
    let [along_u, along_v] = metric.surface.bases();
    let creases = [along_u.breaks(1)?, along_v.breaks(1)?];
    // A grid would take a crease for a turn that more lines can round.
    let max_angle = metric.max_angle.filter(|_| creases.iter().all(|creases| creases.len() == 2));
    let grid = Grid::equidistributed(metric, [&pins[0], &pins[1]], max_angle)?;
    let mesher = Mesher { metric, outline, grid, creases: Lines([&creases[0], &creases[1]]) };
    let mut net = mesher.first_net()?;
    mesher.choose_diagonals(&mut net)?;
    mesher.refine(&mut net)?;
    mesher.output(&net)?.into_mesh()
}

impl Mesher<'_> {
    /// The rectangle between creases that holds the middle of some places.
    fn face_of(&self, places: &[Uv]) -> Ranges {
        [0, 1].map(|axis| {
            let values = places.iter().map(|uv| uv[axis]);
            let middle =
                values.clone().fold(f64::MAX, f64::min).midpoint(values.fold(f64::MIN, f64::max));
            let creases = self.creases.0[axis];
            let first = interval(creases, middle);
            (creases[first], creases[first + 1])
        })
    }

    fn fractions(&self, uv: Uv) -> [f64; 2] {
        let ranges = self.grid.ranges();
        [0, 1].map(|axis| (uv[axis] - ranges[axis].0) / (ranges[axis].1 - ranges[axis].0))
    }

    /// A place in units of the grid's cells.
    fn in_cells(&self, uv: Uv) -> Vec3 {
        let [x, y] = [0, 1].map(|axis| {
            let lines = &self.grid.lines[axis];
            let cell = interval(lines, uv[axis]);
            cell as f64 + (uv[axis] - lines[cell]) / (lines[cell + 1] - lines[cell])
        });
        Vec3::new(x, y, 0.0)
    }

    /// Whether the chord between the first and the last of `places` may stand for them.
    fn is_close(&self, places: [Uv; PARTS + 1]) -> Result<bool> {
        self.metric.spend(1)?;
        let (mut points, face) = ([[0.0; 3]; PARTS + 1], self.face_of(&places));
        self.metric.surface.evaluate_many(places.as_flattened(), 0, points.as_flattened_mut())?;
        is_close(
            self.metric,
            &points.map(Vec3::from),
            [|part: usize| self.metric.normal(places[part], face)],
        )
    }

    /// The rising parameters of a stretch's vertices.
    fn division(&self, stretch: &Stretch) -> Result<Vec<f64>> {
        let Some(side) = stretch.side else {
            return divided(&stretch.stations, |range| {
                let mut places = [[0.0; 2]; PARTS + 1];
                for (place, t) in places.iter_mut().zip(samples(range)) {
                    *place = self.creases.snapped(stretch.uv(t)?);
                }
                let (from, to) = (places[0], places[PARTS]);
                let chord = samples((0.0, 1.0))
                    .map(|fraction| [0, 1].map(|k| blend(from[k], to[k], fraction)));
                Ok((self.in_cells(to) - self.in_cells(from)).amax() <= LONGEST_SEGMENT
                    && self.is_close(places)?
                    && self.is_close(chord)?)
            });
        };
        let (axis, (start, end)) = (side.axis, stretch.path.domain());
        let is_shared = self.outline.is_seam[axis] || self.outline.is_collapsed(axis, side.end);
        // As without a trim, a free side's vertices depend on nothing but its curve.
        let lines = if is_shared { &self.grid.lines[axis] } else { self.grid.pins[axis] };
        let inner = Lines([lines; 2]).between(0, start, end).iter().copied();
        let given = memory::collected([start].into_iter().chain(inner).chain([end]))?;
        if self.outline.is_collapsed(axis, side.end) {
            return Ok(given);
        }
        let sides = <[f64; 2]>::from(self.grid.ranges()[1 - axis]);
        let held = if is_shared { &sides[..] } else { &sides[side.end..=side.end] };
        divided(&given, |range| {
            held.iter().try_fold(true, |is_close, &held| {
                Ok(is_close && self.is_close(samples(range).map(|t| paired(axis, t, held)))?)
            })
        })
    }

    /// Appends the vertices of one loop to `places`, and strikes out the crossings that are near it.
    fn add_rim(
        &self,
        stretches: &[Stretch],
        places: &mut Vec<Uv>,
        is_clear: &mut [bool],
    ) -> Result<()> {
        let [rows, columns] = self.grid.lines.each_ref().map(Vec::len);
        for stretch in stretches {
            let (mut division, mut ends) = (self.division(stretch)?, stretch.ends());
            if !stretch.is_forward {
                division.reverse();
                ends.reverse();
            }
            let first = places.len();
            memory::push(places, ends[0])?;
            for &t in &division[1..division.len() - 1] {
                memory::push(places, self.creases.snapped(stretch.uv(t)?))?;
            }
            check_vertex_count(places.len())?;
            let next = places[first + 1..].iter().chain([&ends[1]]);
            for (&from, &to) in places[first..].iter().zip(next).filter(|_| stretch.side.is_none())
            {
                let (from, to) = (self.in_cells(from), self.in_cells(to));
                let near = |axis: usize, count: usize| {
                    from[axis].min(to[axis]) as usize
                        ..count.min(from[axis].max(to[axis]) as usize + 2)
                };
                for (i, j) in near(0, rows).flat_map(|i| near(1, columns).map(move |j| (i, j))) {
                    let crossing = Vec3::new(i as f64, j as f64, 0.0);
                    is_clear[i * columns + j] &= off_segment(crossing, from, to).norm() > CLEARANCE;
                }
            }
        }
        Ok(())
    }

    /// The index of the crease across `axis` that `uv` is on. The domain's ends are none.
    fn crease_at(&self, uv: Uv, axis: usize) -> Option<usize> {
        let creases = self.creases.0[axis];
        let index = interval(creases, uv[axis]);
        (index > 0 && creases[index] == uv[axis]).then_some(index)
    }

    fn first_net(&self) -> Result<Net> {
        let [u, v] = &self.grid.lines;
        let (mut places, mut rims) = (Vec::new(), Vec::new());
        let mut is_clear = memory::filled(true, self.grid.vertex_count())?;
        for stretches in self.metric.surface.border(self.outline.is_seam, self.creases)? {
            let first = places.len();
            self.add_rim(&stretches, &mut places, &mut is_clear)?;
            memory::push(&mut rims, first..places.len())?;
        }
        for (i, j) in (1..u.len() - 1).flat_map(|i| (1..v.len() - 1).map(move |j| (i, j))) {
            let uv = [u[i], v[j]];
            if is_clear[i * v.len() + j] || (0..2).all(|axis| self.crease_at(uv, axis).is_some()) {
                memory::push(&mut places, uv)?;
            }
        }
        let fractions = memory::collected(places.iter().map(|&uv| self.fractions(uv)))?;
        let (mut triangulation, vertices) =
            Triangulation::new(&fractions, [u, v].map(|lines| (lines.len() - 1) as f64))?;
        let mut parameters = memory::filled([f64::NAN; 2], triangulation.vertex_count())?;
        vertices.iter().zip(&places).for_each(|(&vertex, &uv)| parameters[vertex as usize] = uv);
        for rim in rims {
            if !triangulation.enclose(&vertices[rim])? {
                fail!(Degenerate, "the trim's loops are too close to each other to be meshed");
            }
        }
        for axis in 0..2 {
            let on_crease = |(&uv, &vertex): (&Uv, &u32)| {
                Some((self.crease_at(uv, axis)?, uv[1 - axis], vertex))
            };
            let mut found = memory::collected(places.iter().zip(&vertices).filter_map(on_crease))?;
            found.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for pair in found.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
                // A rim has a vertex wherever it crosses, so only a graze within rounding is in the way.
                triangulation.bind([pair[0].2, pair[1].2], Bond::Crease)?;
            }
        }
        triangulation.mark_inside()?;
        Ok(Net { triangulation, parameters })
    }

    /// Delaunay's rule leaves the diagonal of a whole cell open, and the grid counts on the better one.
    fn choose_diagonals(&self, net: &mut Net) -> Result<()> {
        let (flips, columns) =
            (self.grid.survey(self.metric, None)?.flips, self.grid.lines[1].len() - 1);
        for at in 0..net.triangulation.triangles.len() {
            let own = net.triangulation.triangles[at];
            for k in (0..3).filter(|_| own.is_inside) {
                let Some((_, apex)) = net.triangulation.across((at, k)) else { continue };
                let [a, b] = own.edge(k).map(|vertex| net.parameters[vertex as usize]);
                let others = [own.corners[k], apex].map(|vertex| net.parameters[vertex as usize]);
                if others.contains(&[a[0], b[1]]) && others.contains(&[b[0], a[1]]) {
                    let cell = self.in_cells([0, 1].map(|axis| a[axis].min(b[axis])));
                    let is_flipped = (a[0] < b[0]) != (a[1] < b[1]);
                    if flips.get(cell.x as usize * columns + cell.y as usize) == Some(&!is_flipped)
                    {
                        net.triangulation.flip((at, k))?;
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    fn refine(&self, net: &mut Net) -> Result<()> {
        for _ in 0..MAX_ROUNDS {
            let before = net.parameters.len();
            for at in 0..net.triangulation.triangles.len() {
                let own = &mut net.triangulation.triangles[at];
                if !own.is_inside || std::mem::replace(&mut own.is_checked, true) {
                    continue;
                }
                self.metric.spend(1)?;
                let corners = own.corners.map(|vertex| net.parameters[vertex as usize]);
                if !is_good(self.metric, corners, self.face_of(&corners))? {
                    self.split(net, at, corners)?;
                }
            }
            if net.parameters.len() == before {
                return Ok(());
            }
        }
        Err(unresolved())
    }

    /// Halves the longest edge that is no rim.
    fn split(&self, net: &mut Net, at: usize, corners: [Uv; 3]) -> Result<()> {
        let (bonds, cells) =
            (net.triangulation.triangles[at].bonds, corners.map(|uv| self.in_cells(uv)));
        let length = |k: usize| (cells[(k + 1) % 3] - cells[(k + 2) % 3]).norm();
        let longest = (0..3)
            .filter(|&k| bonds[k] != Bond::Rim)
            .max_by(|&a, &b| length(a).total_cmp(&length(b)));
        let uv = [0, 1].map(|axis| match longest {
            Some(k) => corners[(k + 1) % 3][axis].midpoint(corners[(k + 2) % 3][axis]),
            None => corners.iter().map(|uv| uv[axis] / 3.0).sum(),
        });
        check_vertex_count(net.parameters.len())?;
        net.triangulation.split(at, longest, self.fractions(uv))?.ok_or_else(unresolved)?;
        memory::push(&mut net.parameters, uv)
    }

    fn output(&self, net: &Net) -> Result<Output> {
        let (mut output, mut numbers) =
            (Output::default(), memory::filled(UNUSED, net.parameters.len())?);
        for triangle in net.triangulation.triangles.iter().filter(|triangle| triangle.is_inside) {
            let corners = triangle.corners.map(|vertex| vertex as usize);
            let face = self.face_of(&corners.map(|vertex| net.parameters[vertex]));
            for vertex in corners {
                let uv = net.parameters[vertex];
                // Each side of a crease has its own normal, and the output merges those that are alike.
                let is_on_crease = (0..2).any(|axis| self.crease_at(uv, axis).is_some());
                if is_on_crease || numbers[vertex] == UNUSED {
                    numbers[vertex] = output.vertex_count();
                    let add =
                        if is_on_crease { Output::add_rim_vertex } else { Output::add_vertex };
                    add(&mut output, uv, self.outline.point(uv)?, self.metric.normal(uv, face)?)?;
                }
            }
            output.add_triangle(corners.map(|vertex| numbers[vertex]))?;
        }
        Ok(output)
    }
}
