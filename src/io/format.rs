//! The formats, and their extensions.

use std::path::Path;

/// A kind of file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Read: lines of numbers, as in CSV, or a matrix of heights.
    #[default]
    Table,
    /// Read: a table whose first three columns are x, y and z, as in XYZ and PTS files.
    Xyz,
    /// Read: nested brackets, as JSON, NumPy and Python write them.
    Array,
    /// Read: an Esri ASCII grid.
    Esri,
    /// Read: Stanford polygons.
    Ply,
    /// Read: Geomview's object file format.
    Off,
    /// Read: the Point Cloud Library's format.
    Pcd,
    /// Read and written: triangles.
    Stl,
    /// Read and written: Wavefront polygons.
    Obj,
    /// Read and written: curves.
    Dxf,
    /// Read as paths, and written as a picture to judge a shape by.
    Svg,
    /// Read and written: a saved curve or surface.
    Json,
    /// Written: edges or a face, in AP214.
    Step,
    /// Written: B-spline curves or a B-spline surface.
    Iges,
    /// Written: a plane curve as the moves G1, G2 and G3.
    Gcode,
}

impl Format {
    /// The format that a path's extension names, in any letter case.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        Some(match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "xyz" | "xyzn" | "xyzrgb" | "pts" => Self::Xyz,
            "ply" => Self::Ply,
            "off" => Self::Off,
            "pcd" => Self::Pcd,
            "stl" => Self::Stl,
            "obj" => Self::Obj,
            "dxf" => Self::Dxf,
            "svg" => Self::Svg,
            "json" => Self::Json,
            "step" | "stp" => Self::Step,
            "iges" | "igs" => Self::Iges,
            "nc" | "ngc" | "gcode" => Self::Gcode,
            _ => return None,
        })
    }

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Xyz => "xyz",
            Self::Array => "array",
            Self::Esri => "esri",
            Self::Ply => "ply",
            Self::Off => "off",
            Self::Pcd => "pcd",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Dxf => "dxf",
            Self::Svg => "svg",
            Self::Json => "json",
            Self::Step => "step",
            Self::Iges => "iges",
            Self::Gcode => "gcode",
        }
    }
}
