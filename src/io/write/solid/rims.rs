//! Chains the free edges of a mesh or a shell into rims.

use crate::{Result, memory};

/// A rim's sum of steps is a whole period within this fraction of one.
const WHOLE: f64 = 1e-6;

/// An edge with a face on its left only.
#[derive(Clone, Copy)]
pub(in crate::io::write) struct Step {
    pub vertices: [usize; 2],
    pub parameters: [[f64; 2]; 2],
}

impl Step {
    pub fn reversed(mut self) -> Self {
        self.vertices.reverse();
        self.parameters.reverse();
        self
    }
}

pub(in crate::io::write) struct Rim {
    /// Indices of steps, in order.
    pub steps: Vec<usize>,
    /// How often it goes round in u and in v. That of a hole is zero.
    pub winding: [i8; 2],
}

impl Rim {
    /// Against the wall's direction, as a cap's loop runs.
    pub(super) fn cap_vertices(&self, steps: &[Step]) -> Result<Vec<usize>> {
        memory::collected(self.steps.iter().rev().map(|&step| steps[step].vertices[0]))
    }
}

pub(in crate::io::write) fn rims(steps: &[Step], domain: [(f64, f64); 2]) -> Result<Vec<Rim>> {
    let mut by_start = memory::collected(0..steps.len())?;
    by_start.sort_unstable_by_key(|&step| steps[step].vertices[0]);
    let (mut is_taken, mut rims) = (memory::filled(false, steps.len())?, Vec::new());
    for first in 0..steps.len() {
        let (mut chain, mut step) = (Vec::new(), first);
        while !std::mem::replace(&mut is_taken[step], true) {
            memory::push(&mut chain, step)?;
            let end = steps[step].vertices[1];
            match by_start.binary_search_by_key(&end, |&next| steps[next].vertices[0]) {
                Ok(place) if by_start[place] == first || !is_taken[by_start[place]] => {
                    step = by_start[place]
                }
                _ => fail!(
                    Degenerate,
                    "`solid` needs rims that are apart, and the face's border touches itself"
                ),
            }
        }
        if !chain.is_empty() {
            let winding = [0, 1].map(|axis| {
                let moved = |&step: &usize| {
                    steps[step].parameters[1][axis] - steps[step].parameters[0][axis]
                };
                let turns =
                    chain.iter().map(moved).sum::<f64>() / (domain[axis].1 - domain[axis].0);
                if (turns - turns.round()).abs() < WHOLE { turns.round() as i8 } else { 0 }
            });
            memory::push(&mut rims, Rim { steps: chain, winding })?;
        }
    }
    Ok(rims)
}
