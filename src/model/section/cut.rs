//! The chains of edges in which a plane crosses a mesh.

use crate::model::job::Job;
use crate::vector::{Vec3, padded};
use crate::{Result, check, memory};

/// As a local length, a vertex this near to the plane is on it.
const ON_PLANE: f64 = 1e-12;

/// In local coordinates.
pub(super) struct Plane {
    pub normal: Vec3,
    level: f64,
    slack: f64,
}

/// Through one triangle: the edge at which it comes in and that at which it goes out, each by two vertices.
pub(super) type Step = [[usize; 2]; 2];

impl Plane {
    pub fn new(origin: [f64; 3], normal: [f64; 3], job: &Job) -> Result<Self> {
        check::points("origin", &origin, 3)?;
        let normal = check::direction("normal", &normal)?;
        // Far beyond the shape, one level is as good as another.
        let level = (normal.dot(&(padded(&origin) - job.placement.origin)) / job.placement.scale)
            .clamp(-1e9, 1e9);
        Ok(Self { normal, level, slack: ON_PLANE + job.spent() })
    }

    pub fn height(&self, point: Vec3) -> f64 {
        Some(self.normal.dot(&point) - self.level)
            .filter(|height| height.abs() > self.slack)
            .unwrap_or(0.0)
    }

    /// The fraction of the way from one point to another at which it is.
    pub fn fraction(&self, from: Vec3, to: Vec3) -> f64 {
        self.height(from) / (self.height(from) - self.height(to))
    }
}

/// A closed chain ends on the edge at which it starts. Seen from above, it has an outward facing mesh on its left.
pub(super) fn chains(
    points: &[Vec3],
    triangles: &[[u32; 3]],
    plane: &Plane,
    job: &Job,
) -> Result<Vec<Vec<Step>>> {
    let heights = job.monitor.mapped(points.len(), |i| plane.height(points[i]))?;
    // What is on the plane counts as above it, unless nothing would then be below.
    let has_below = heights.iter().any(|&height| height < 0.0);
    let is_above = |i: usize| heights[i] > 0.0 || (heights[i] == 0.0 && has_below);
    let mut steps: Vec<Step> = Vec::new();
    for range in job.monitor.chunks(triangles.len(), 12) {
        for corners in triangles[range?].iter().map(|own| own.map(|corner| corner as usize)) {
            let edges = [0, 1, 2].map(|k| [corners[k], corners[(k + 1) % 3]]);
            let down = edges.into_iter().find(|&[a, b]| is_above(a) && !is_above(b));
            let up = edges.into_iter().find(|&[a, b]| !is_above(a) && is_above(b));
            if let Some((down, [below, above])) = down.zip(up) {
                memory::push(&mut steps, [down, [above, below]])?;
            }
        }
    }

    // Step `k` has the ends 2 k and 2 k + 1. Those on equal edges meet.
    let key = |end: &usize| {
        steps[end / 2][end % 2]
            .map(|vertex| <[f64; 3]>::from(points[vertex]).map(|x| (x + 0.0).to_bits()))
    };
    let mut ends =
        memory::collected((0..2 * steps.len()).filter(|end| key(end) != key(&(end ^ 1))))?;
    job.monitor.work(400 * ends.len())?;
    ends.sort_unstable_by_key(key);
    let (mut partners, mut is_left) =
        (memory::filled(None, 2 * steps.len())?, memory::filled(false, steps.len())?);
    ends.iter().for_each(|end| is_left[end / 2] = true);
    for pair in ends.chunk_by(|a, b| key(a) == key(b)).flat_map(|run| run.chunks_exact(2)) {
        (partners[pair[0]], partners[pair[1]]) = (Some(pair[1]), Some(pair[0]));
    }
    let mut chains = Vec::new();
    let loose =
        |parity: usize| (parity..partners.len()).step_by(2).filter(|&end| partners[end].is_none());
    for first in loose(0).chain(loose(1)).chain((0..partners.len()).step_by(2)) {
        let (mut chain, mut entry) = (Vec::new(), Some(first));
        while let Some(end) = entry.filter(|end| std::mem::take(&mut is_left[end / 2])) {
            memory::push(&mut chain, [end % 2, 1 - end % 2].map(|k| steps[end / 2][k]))?;
            entry = partners[end ^ 1];
        }
        if !chain.is_empty() {
            memory::push(&mut chains, chain)?;
        }
    }
    Ok(chains)
}
