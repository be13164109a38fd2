//! What the lines along one direction of a grid have in common.

use crate::fit::curve::Section;
use crate::fit::engine::Break;
use crate::fit::surface::SurfaceFitOptions;
use crate::fit::surface::input::Input;
use crate::fit::surface::layout::{Course, End};
use crate::fit::surface::spread::Spread;
use crate::monitor::Monitor;
use crate::spatial::{Ring, is_one_step_short, off_segment};
use crate::vector::Vec3;
use crate::{Result, memory};

/// An edge that is shorter than this fraction of the size is one point.
const COLLAPSED: f64 = 1e-10;
/// The last line repeats the first within this fraction of the tolerance, and of the steps beside it.
const REPEAT: (f64, f64) = (1.0, 0.1);
/// A line is straight within this fraction of the tolerance.
const STRAIGHT: f64 = 0.25;
/// About this many lines are searched for corners. A crease has one on this fraction of them.
const SEARCHED: usize = 12;
const CREASE: f64 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closure {
    Open,
    /// The last line is the first again.
    Repeated,
    /// One more step leads back to the first.
    Implied,
}

pub(super) struct Direction {
    axis: usize,
    /// The points on a line, with the first again if that is implied.
    pub count: usize,
    pub closure: Closure,
    /// The rising numbers of the points at which the lines have a corner. The seam is the last.
    creases: Vec<usize>,
    is_ruled: bool,
    ends: [End; 2],
}

impl Direction {
    pub fn new(
        input: &Input,
        options: &SurfaceFitOptions,
        axis: usize,
        monitor: &Monitor,
    ) -> Result<Self> {
        let grid = input.grid.unwrap_or_default();
        let (count, lines) = (grid[axis], 0..grid[1 - axis]);
        monitor.work(40 * input.len())?;
        let closure = match closure(input, axis) {
            _ if options.open || count < 3 || options.point_count[axis] == Some(2) => Closure::Open,
            Closure::Open if options.closed[axis] => Closure::Implied,
            found => found,
        };
        let is_straight = |across: usize| {
            let mut points = (0..count).filter_map(|k| input.on_line(axis, across, k));
            let (Some(first), Some(last)) = (points.next(), points.next_back()) else {
                return true;
            };
            points.all(|point| off_segment(point, first, last).norm() <= STRAIGHT * input.tolerance)
        };
        let end = |along: usize| {
            let points = || lines.clone().filter_map(|across| input.on_line(axis, across, along));
            let is_all = |first: &Vec3| points().all(|point| (point - first).norm() <= COLLAPSED);
            let pole = points().nth(1).filter(is_all).filter(|_| closure == Closure::Open);
            pole.map_or(End::Edge, End::Point)
        };
        let mut direction = Self {
            axis,
            count: count + usize::from(closure == Closure::Implied),
            closure,
            creases: Vec::new(),
            is_ruled: closure == Closure::Open
                && input.kept_count == input.len()
                && lines.clone().all(is_straight),
            ends: [end(0), end(count - 1)],
        };
        direction.creases = direction.find_creases(input, monitor)?;
        if options.point_count[axis].is_some() || options.degree[axis] == Some(1) {
            let has_room = options.point_count[axis].is_none_or(|count| count > 3);
            direction.creases.retain(|&k| k + 1 == direction.count && has_room);
        }
        Ok(direction)
    }

    /// The end of a tube that lies in a plane stays in it, so that its cap is one.
    pub fn find_level_ends(&mut self, input: &Input) {
        if self.closure != Closure::Open {
            return;
        }
        let lines = 0..input.grid.unwrap_or_default()[1 - self.axis];
        for (end, along) in self.ends.iter_mut().zip([0, self.count - 1]) {
            let points =
                || lines.clone().filter_map(|across| input.on_line(self.axis, across, along));
            let plane = Spread::of(points());
            let is_level =
                points().all(|point| plane.height(point).abs() <= STRAIGHT * input.tolerance);
            if *end == End::Edge && is_level && !plane.is_linear(0.0) {
                *end = End::Level(plane.axes[0], plane.axes[0].dot(&plane.mean));
            }
        }
    }

    /// Point `k` of a line.
    pub fn point(&self, input: &Input, across: usize, k: usize) -> Option<Vec3> {
        let is_seam = self.closure != Closure::Open && k + 1 == self.count;
        input.on_line(self.axis, across, if is_seam { 0 } else { k })
    }

    /// Each run of a `line` that has no hole, after the number of its first point.
    pub fn sections(
        &self,
        line: &[Option<Vec3>],
        tolerance: f64,
        monitor: &Monitor,
    ) -> Result<Vec<(usize, usize, Section)>> {
        let (mut sections, mut first) = (Vec::new(), 0);
        for run in line.split(Option::is_none) {
            let points = memory::collected(run.iter().flatten().copied())?;
            let closed = self.closure != Closure::Open && run.len() == line.len();
            if points.len() > 1 {
                let section = Section::new(Ring { points: &points, closed }, tolerance, monitor)?;
                memory::push(&mut sections, (first, first + run.len() - 1, section))?;
            }
            first += run.len() + 1;
        }
        Ok(sections)
    }

    fn find_creases(&self, input: &Input, monitor: &Monitor) -> Result<Vec<usize>> {
        let lines = input.grid.unwrap_or_default()[1 - self.axis];
        // For each point, on how many lines it could be a corner, and on how many it is.
        let mut votes = memory::filled([0.0; 2], self.count)?;
        for across in (0..lines).step_by(lines.div_ceil(SEARCHED)).filter(|_| !self.is_ruled) {
            let line = monitor.mapped(self.count, |k| self.point(input, across, k))?;
            if line
                .windows(2)
                .all(|pair| pair[0].zip(pair[1]).is_none_or(|(a, b)| (a - b).norm() <= COLLAPSED))
            {
                continue;
            }
            for (first, last, section) in self.sections(&line, input.tolerance, monitor)? {
                votes[first..=last].iter_mut().for_each(|vote| vote[0] += 1.0);
                let numbers =
                    section.corners.iter().map(|&k| if first + k == 0 { last } else { first + k });
                numbers.for_each(|k| votes[k][1] += 1.0);
            }
        }
        memory::collected(
            (1..self.count).filter(|&k| votes[k][1] > (CREASE * votes[k][0]).max(1.5)),
        )
    }

    /// Completes a `course` whose lines have these parameters, or else its own.
    pub fn describe(&self, course: &mut Course, all: Option<&[f64]>) -> Result<()> {
        let lines = all.or(course.lines.as_deref()).unwrap_or_default();
        let corner = |&k: &usize| Break { t: lines[k], is_corner: true };
        let closed = self.closure != Closure::Open;
        let is_inside = |end: &Break| end.t > 0.0 && (end.t < 1.0 || closed);
        let mut creases = memory::collected(self.creases.iter().map(corner).filter(is_inside))?;
        creases.dedup();
        let mut distinct = memory::copied(lines)?;
        distinct.dedup();
        *course = Course {
            closed,
            creases,
            is_ruled: self.is_ruled,
            ends: self.ends,
            lines: Some(distinct),
        };
        Ok(())
    }
}

/// What every line that has both its ends says.
fn closure(input: &Input, axis: usize) -> Closure {
    let grid = input.grid.unwrap_or_default();
    let count = grid[axis];
    let of_line = |across: usize| {
        let [a, b, c, d, e, f] =
            [count - 3, count - 2, count - 1, 0, 1, 2].map(|k| input.on_line(axis, across, k));
        let ends = [a?, b?, c?, d?, e?, f?];
        let [before, gap, after] = [1, 2, 3].map(|k| (ends[k + 1] - ends[k]).norm());
        (before + after > COLLAPSED).then_some(match () {
            _ if gap <= (REPEAT.0 * input.tolerance).min(REPEAT.1 * before.min(after)) => {
                Closure::Repeated
            }
            _ if is_one_step_short(ends) => Closure::Implied,
            _ => Closure::Open,
        })
    };
    let mut votes = (0..grid[1 - axis]).filter(|_| count > 3).filter_map(of_line);
    votes.next().filter(|&first| votes.all(|vote| vote == first)).unwrap_or(Closure::Open)
}
