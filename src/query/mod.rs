//! Questions about a shape: its box, closest point, length, intersections and tessellation.

mod batch;
mod bounds;
mod curve;
mod intersect;
mod mesh;
mod surface;
mod tessellation;

pub use bounds::Bounds;
pub use curve::Closest;
pub use intersect::{Contact, Intersection};
pub use mesh::Mesh;
pub use surface::SurfaceClosest;
pub use tessellation::MIN_ANGLE;
