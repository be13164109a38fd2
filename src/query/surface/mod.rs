//! A surface's box, closest point and triangle mesh.
//!
//! All work in local coordinates, so that no answer depends on units or position.

mod bounds;
mod closest;
mod edges;
mod goal;
mod landscape;
mod minimum;
mod pairs;
mod polish;
mod tessellate;

pub use closest::SurfaceClosest;
