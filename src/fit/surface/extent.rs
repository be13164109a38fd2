//! The part of a candidate's domain that its face would keep: roughly, and without trimming it.

use super::task::Task;
use crate::fit::engine::{Model, Sample};
use crate::{Result, memory};

/// About the most points of all rims together.
const MOST_POINTS: usize = 3000;

pub(super) struct Extent {
    /// The sides of the rims, with the face on their left.
    sides: Vec<[[f64; 2]; 2]>,
    is_tube: bool,
}

impl Extent {
    /// Of a `model` of the `samples` on a parametrisation.
    pub fn new(task: &Task, samples: &[Sample<2>], model: &Model<2>) -> Result<Self> {
        let (rims, data) = (&task.layout.rims, task.data());
        let stride = 1 + rims.iter().map(|rim| rim.points.len()).sum::<usize>() / MOST_POINTS;
        let (mut points, mut lengths) = (Vec::new(), memory::with_capacity(rims.len())?);
        for rim in rims {
            let own = rim.points.iter().step_by(stride.min(rim.points.len() / 8 + 1));
            let before = points.len();
            for found in
                own.filter_map(|i| data.binary_search_by_key(i, |sample| sample.source).ok())
            {
                memory::push(&mut points, data[found])?;
            }
            lengths.push(points.len() - before);
        }
        let known = &samples[..samples.partition_point(|sample| sample.allowance < f64::MAX)];
        let places = task.carried((known, model), &points)?.places()?;
        let (mut sides, mut rest) = (memory::with_capacity(places.len())?, &places[..]);
        for own in lengths.into_iter().filter_map(|length| rest.split_off(..length)) {
            sides.extend(own.iter().zip(own.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]));
        }
        Ok(Self { sides, is_tube: task.layout.courses[1].closed })
    }

    /// The multiply-adds of one [`has`](Self::has).
    pub fn cost(&self) -> usize {
        4 * self.sides.len()
    }

    /// The nearest side along u tells.
    pub fn has(&self, [u, v]: [f64; 2]) -> bool {
        let short = |step: f64| if self.is_tube { step - step.round() } else { step };
        let crossing = |[a, b]: &[[f64; 2]; 2]| {
            let (from, rise) = (short(a[1] - v), short(b[1] - a[1]));
            let gap = a[0] - (b[0] - a[0]) * from / rise - u;
            ((from > 0.0) != (from + rise > 0.0)).then_some((gap.abs(), gap * rise > 0.0))
        };
        let nearest = self.sides.iter().filter_map(crossing).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map_or(self.is_tube, |nearest| nearest.1)
    }
}
