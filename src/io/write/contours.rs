//! The lines and arcs that go into DXF polylines and G-code.

use super::Encoded;
use super::job::Job;
use crate::io::phrases::counted;
use crate::{Curve, Result, Segment, ToolOptions, memory};

/// Without a tolerance, they are within this fraction of the size.
const DEFAULT_TOLERANCE: f64 = 1e-5;

/// Each runs anticlockwise about z where its bulge is positive.
pub(super) struct Contours {
    pub all: Vec<Vec<Segment>>,
    /// The whole tolerance of the file.
    pub tolerance: f64,
    pub deviation: f64,
}

impl Contours {
    /// They take this `fraction` of the tolerance.
    pub fn new(curves: &[Curve], fraction: f64, job: &Job) -> Result<Self> {
        let tolerance = job.options.tolerance.or(job.shape.fraction_of_size(DEFAULT_TOLERANCE)?);
        let options = ToolOptions {
            tolerance: tolerance.map(|whole| fraction * whole),
            ..ToolOptions::default()
        };
        let mut contours =
            Self { all: Vec::new(), tolerance: tolerance.unwrap_or(1.0), deviation: 0.0 };
        for curve in curves {
            let arcs = curve.to_arcs(&options)?;
            if arcs.normal != [0.0, 0.0, 1.0] {
                fail!(
                    Unsupported,
                    "lines and arcs are written in a plane of constant z, and the curve lies in another"
                );
            }
            contours.deviation = contours.deviation.max(arcs.deviation);
            memory::push(&mut contours.all, arcs.segments)?;
        }
        Ok(contours)
    }

    pub fn encoded(&self, bytes: Vec<u8>) -> Encoded {
        let count = |is_line: bool| {
            self.all.iter().flatten().filter(|own| (own.bulge == 0.0) == is_line).count()
        };
        let summary =
            format!("{} and {}", counted(count(true), "line"), counted(count(false), "arc"));
        Encoded { bytes, deviation: self.deviation, summary: Some(summary) }
    }
}
