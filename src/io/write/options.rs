//! What the caller may say about a file that is written.

use crate::io::{Format, Unit};

/// Open CASCADE takes 25, but above this its evaluator loses digits, and on a face whole millimetres.
const KERNEL_DEFAULT: usize = 12;
/// LibreCAD draws nothing above this.
pub(super) const CUBIC: usize = 3;
const DXF_LIMIT: usize = 10;

/// The options of [`encode`](super::encode) and [`write()`](super::write()).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions<'a> {
    /// How far the file's shape may be from the given one. `docs/files.md` has each format's default.
    pub tolerance: Option<f64>,
    /// What the coordinates are in; millimetres by default. They are not scaled.
    pub units: Option<Unit>,
    /// The shape's name; by default that of the file.
    pub title: Option<&'a str>,
    /// The highest degree; by default 3 in DXF, and 12 in STEP and IGES.
    pub max_degree: Option<usize>,
    /// Parameters at which a curve's point and tangent stay exact.
    pub keep: &'a [f64],
    /// The points that the shape was fitted to, packed. A picture shows them and their errors.
    pub data: &'a [f64],
    /// One for each of those points. A picture leaves out those with 0.
    pub weights: Option<&'a [f64]>,
    /// The tolerance of the fit, which a picture draws among the errors.
    pub fit_tolerance: Option<f64>,
    /// Three indices of those points for each face, if they are a mesh. A picture paints its facets.
    pub triangles: &'a [u32],
    /// Caps the open ends of a tube, so that STEP holds a solid, IGES its faces, and OBJ and STL a
    /// watertight mesh. JSON and pictures are as without it.
    pub solid: bool,
    /// DXF holds each curve as a polyline of tangent lines and arcs, and not as a spline.
    pub arcs: bool,
    /// The feed rate of G-code, in units a minute; by default 100 mm or 4 inches.
    pub feed: Option<f64>,
}

impl WriteOptions<'_> {
    /// The highest degree of a plain B-spline that `format` holds exactly under these options. A mesh
    /// holds none, and neither do lines and arcs.
    pub fn highest_degree(&self, format: Format) -> usize {
        match format {
            Format::Dxf if self.arcs => 0,
            Format::Dxf => self.max_degree.unwrap_or(CUBIC).min(DXF_LIMIT),
            Format::Obj | Format::Stl | Format::Gcode => 0,
            _ => self.max_degree.unwrap_or(KERNEL_DEFAULT),
        }
    }
}
