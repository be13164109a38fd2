//! How the data lies on the domain: what reading a grid, a mesh or a cloud finds.

use super::input::Input;
use super::plane::Plane;
use super::scan::Sheet;
use super::spread::Spread;
use super::{SurfaceFitOptions, grid, scan, scattered};
use crate::fit::engine::Break;
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, memory};

/// The fraction of the domain that a trimmed side starts with beyond the data. Feet may take half of it.
pub(super) const MARGIN: f64 = 0.02;

/// What the surface does at one side of its domain.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum End {
    /// It ends where the data does.
    #[default]
    Edge,
    /// It runs on a little, and the face is trimmed.
    Trimmed,
    /// The edge is this point.
    Point(Vec3),
    /// The edge is one point, with one tangent plane.
    Pole,
    /// The edge lies in the plane with this normal, this far from the origin.
    Level(Vec3, f64),
}

/// What is known of one direction.
#[derive(Clone, Default)]
pub(super) struct Course {
    pub closed: bool,
    /// Where the surface has a sharp edge across it. A seam that is one is at 1.
    pub creases: Vec<Break>,
    /// Whether every line along it is straight.
    pub is_ruled: bool,
    pub ends: [End; 2],
    /// The distinct parameters of a grid's lines, from 0 to 1.
    pub lines: Option<Vec<f64>>,
}

/// A rule that gives each data point the u and v to start from.
pub(super) enum Places<'a> {
    Given(&'a [f64]),
    /// The u of each row of a grid, and the v of each column.
    Lines([Vec<f64>; 2]),
    Plane(Plane),
    /// Those of the data, and then of the points between them.
    Table(Vec<[f64; 2]>),
}

/// A loop of data points with the face on its left.
#[derive(Clone)]
pub(super) struct Rim {
    pub points: Vec<u32>,
    /// That of a cloud, which shows its rim no better; zero for a mesh.
    pub spacing: f64,
}

/// One way to lay the data on the domain.
pub(super) struct Layout<'a> {
    pub places: Places<'a>,
    pub courses: [Course; 2],
    /// For a height field, whose parameters are its other two coordinates: the range of its heights.
    pub relief: Option<f64>,
    /// Where the face is trimmed. A grid is trimmed by its holes.
    pub rims: Vec<Rim>,
    /// Of a parametrisation's sides.
    pub lengths: Option<[f64; 2]>,
    /// The fraction of the squared error on an earlier layout that this one must get below.
    pub handicap: f64,
}

/// A point of the shape between the data points.
pub(super) struct Between {
    pub point: Vec3,
    /// How far the true shape may well be from it, beyond the tolerance.
    pub doubt: f64,
    /// In a grid, its row and its column, with fractions.
    pub lines: [f64; 2],
}

#[derive(Default)]
pub(super) struct Reading<'a> {
    /// Those worth trying, the most usual first.
    pub layouts: Vec<Layout<'a>>,
    pub between: Vec<Between>,
    /// What parametrisations were made of.
    pub sheet: Option<Sheet>,
}

impl<'a> Reading<'a> {
    /// It leaves out of the `input` what is no part of the shape.
    pub fn new(
        input: &mut Input,
        options: &SurfaceFitOptions<'a>,
        monitor: &Monitor,
    ) -> Result<Self> {
        monitor.work(50 * input.len())?;
        if Spread::of(input.points()).is_linear(input.rounding()) {
            fail!(
                Degenerate,
                "the {} data points lie on one line, which determines no surface",
                input.kept_count
            );
        }
        let reading = match (options.parameters, input.grid, options.triangles) {
            (Some(given), ..) => {
                let course =
                    |axis: usize| Course { closed: options.closed[axis], ..Course::default() };
                Self::of(vec![Layout {
                    courses: [0, 1].map(course),
                    ..Layout::new(Places::Given(given))
                }])
            }
            (None, Some(_), _) => grid::read(input, options, monitor)?,
            (None, None, Some(triangles)) => {
                scan::of_mesh(input, triangles.as_chunks().0, monitor)?
            }
            (None, None, None) => scattered::read(input, monitor)?,
        };
        let places = input.indexed().map(|(i, point)| reading.layouts[0].at(input, i, point));
        monitor.work(60 * input.len())?;
        if Spread::of(places.map(|[u, v]| Vec3::new(u, v, 0.0))).is_linear(0.0) {
            fail!(
                Degenerate,
                "the parameters of the data points lie on one line, which determines no surface"
            );
        }
        Ok(reading)
    }

    pub fn of(layouts: Vec<Layout<'a>>) -> Self {
        Self { layouts, ..Self::default() }
    }
}

impl<'a> Layout<'a> {
    pub fn new(places: Places<'a>) -> Self {
        let (courses, rims) = Default::default();
        Self { places, courses, relief: None, rims, lengths: None, handicap: 0.8 }
    }

    /// Whether it is the parametrisation of a mesh or of a cloud that no plane sees well.
    pub fn is_parametrised(&self) -> bool {
        matches!(self.places, Places::Table(_))
    }

    /// The parameters of data point `i`, which lies at `point`.
    #[inline]
    pub fn at(&self, input: &Input, i: usize, point: Vec3) -> [f64; 2] {
        match &self.places {
            Places::Given(uv) => [uv[2 * i], uv[2 * i + 1]],
            Places::Lines([u, v]) => {
                let [row, column] = input.lines_of(i);
                [u[row], v[column]]
            }
            Places::Plane(plane) => plane.at(point),
            Places::Table(table) => table[i],
        }
    }

    /// Those of the point `between` the data that has the index `k`.
    pub fn between(&self, input: &Input, k: usize, between: &Between) -> [f64; 2] {
        let Places::Lines(all) = &self.places else {
            return self.at(input, input.len() + k, between.point);
        };
        [0, 1].map(|axis| {
            let (lines, line) = (&all[axis], between.lines[axis]);
            let (below, above) = (lines[line as usize], lines[line.ceil() as usize]);
            below + line.fract() * (above - below)
        })
    }

    /// Those of a hole, which has no coordinates and whose given parameters are unchecked.
    pub fn at_hole(&self, input: &Input, i: usize) -> [f64; 2] {
        let place = match (&self.places, &self.courses[0].lines, &self.courses[1].lines) {
            (Places::Plane(_), Some(u), Some(v)) => {
                let [row, column] = input.lines_of(i);
                [u[row], v[column]]
            }
            (Places::Plane(_) | Places::Table(_), ..) => [0.5; 2],
            _ => self.at(input, i, Vec3::zeros()),
        };
        place.map(|t| if (0.0..=1.0).contains(&t) { t } else { 0.5 })
    }

    pub fn lines(&self, axis: usize) -> Option<&[f64]> {
        self.courses[axis].lines.as_deref()
    }

    /// Where the feet may go. At a pole, one could not find its way round.
    pub fn ranges(&self) -> [Option<(f64, f64)>; 2] {
        let margin = |end: End| match end {
            End::Trimmed => MARGIN / 2.0,
            End::Pole => 1e-5,
            _ => 0.0,
        };
        let range = |course: &Course| (margin(course.ends[0]), 1.0 - margin(course.ends[1]));
        self.courses.each_ref().map(|course| (!course.closed).then(|| range(course)))
    }
}

impl Course {
    pub fn trimmed() -> Self {
        Self { ends: [End::Trimmed; 2], ..Self::default() }
    }
}

pub(super) fn copied_rims(rims: &[Rim]) -> Result<Vec<Rim>> {
    let copy = |rim: &Rim| Ok(Rim { points: memory::copied(&rim.points)?, spacing: rim.spacing });
    memory::try_collected(rims.iter().map(copy))
}
