//! The fewest tangent arcs along a stretch.
//!
//! Each arc first goes as far as it can, whatever the next does. The joints are then moved until the arcs are
//! tangent, which takes them to the true joints of a profile that had any.

use super::solve::{Chain, Joint};
use crate::convert::function::halve;
use crate::fit::refit::Stretch;
use crate::model::arc::{Arc, left, turn, wrapped};
use crate::model::job::Job;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// This many arcs are solved together, so that the time grows in proportion.
const BATCH: usize = 64;
/// The widest first arc, as half its turn.
const WIDEST: f64 = 2.6;
/// The rounds of halving the arcs that miss.
const MOST_ROUNDS: usize = 5;
/// Two arcs are tried as one, or one as a line, if that starts within this many tolerances.
const HOPEFUL: f64 = 3.0;

/// Each arc with its distance from the stretch. The first and the last keep any `tangents`.
pub(super) fn along(
    stretch: &Stretch,
    tangents: [Option<Vec3>; 2],
    job: &Job,
) -> Result<Vec<(Arc, f64)>> {
    let places = furthest_reaching(stretch, job)?;
    let (count, mut arcs) = (places.len() - 1, Vec::new());
    let batches = count.div_ceil(BATCH);
    for batch in 0..batches {
        let own = &places[batch * count / batches..=(batch + 1) * count / batches];
        let ends = [(0, batch == 0), (1, batch + 1 == batches)].map(|(end, is_outer)| {
            let [point, slope] = stretch.jet(own[end * (own.len() - 1)]);
            match is_outer {
                true => (
                    stretch.ends[end],
                    tangents[end].or(stretch.closed.then_some(stretch.tangents[0])),
                ),
                false => (point, Some(slope)),
            }
        });
        let closed = stretch.closed && batches == 1;
        let first = first(stretch, own, (ends, closed), job)?;
        let chain = match within_tolerance(first.clone())? {
            Some(chain) => simplified(chain)?,
            None => biarcs(&first)?,
        };
        for (k, error) in chain.errors()?.into_iter().enumerate() {
            if error > chain.tolerance() {
                return Err(job.out_of_reach(chain.joints[k].point));
            }
            memory::push(&mut arcs, (chain.arc(k), error / 0.99 + stretch.error))?;
        }
        host::report_error(f64::NAN)?;
    }
    Ok(arcs)
}

/// The arc through the stretch at two places and halfway, and its distance.
fn spanning(stretch: &Stretch, from: f64, to: f64) -> (Arc, f64) {
    let arc = Arc::through(stretch.at(from), stretch.at(from.midpoint(to)), stretch.at(to));
    let is_narrow = arc.half.abs() < WIDEST && arc.chord().norm() > 0.1 * (to - from);
    (arc, if is_narrow { stretch.furthest((from, to), arc.distance()) } else { f64::INFINITY })
}

fn furthest_reaching(stretch: &Stretch, job: &Job) -> Result<Vec<f64>> {
    let (length, tolerance) = (stretch.length(), 0.9 * job.tolerance - stretch.error);
    let (mut places, mut step) = (vec![0.0], length / 64.0);
    while let Some(&from) = places.last().filter(|&&from| from < length) {
        // No step is shorter than the tolerance, which holds it anyway.
        let (mut good, mut bad) = (tolerance.min(length - from), f64::INFINITY);
        while good < length - from && bad > 1.01 * good {
            job.monitor.work(10_000)?;
            step = if bad.is_finite() { (good * bad).sqrt() } else { step.max(2.0 * good) }
                .min(length - from);
            *if spanning(stretch, from, from + step).1 <= tolerance {
                &mut good
            } else {
                &mut bad
            } = step;
        }
        if job.monitor.is_exhausted() {
            return Err(job.out_of_reach(stretch.at(from)));
        }
        memory::push(&mut places, if good < length - from { from + good } else { length })?;
    }
    Ok(places)
}

/// With joints at these `places`, between `ends` that may have a tangent.
fn first<'a>(
    stretch: &'a Stretch,
    places: &[f64],
    (ends, closed): ([(Vec3, Option<Vec3>); 2], bool),
    job: &'a Job<'a>,
) -> Result<Chain<'a>> {
    let (mut joints, mut arriving) = (Vec::new(), None::<f64>);
    for (k, &place) in places.iter().enumerate() {
        let arc = places.get(k + 1).map(|&to| spanning(stretch, place, to).0);
        let leaving = arc.map(|arc| turn(Vec3::x(), arc.tangent(0)));
        let before = arriving.or(leaving).unwrap_or(0.0);
        let kink = leaving.map_or(0.0, |leaving| wrapped(leaving - before));
        joints.push(Joint {
            point: stretch.at(place),
            direction: before + kink / 2.0,
            place,
            is_line: false,
        });
        arriving = arc.map(|arc| before + kink + 2.0 * arc.half);
    }
    for (k, (point, tangent)) in [0, places.len() - 1].into_iter().zip(ends) {
        let joint = &mut joints[k];
        joint.point = point;
        joint.direction +=
            tangent.map_or(0.0, |own| wrapped(turn(Vec3::x(), own) - joint.direction));
    }
    Ok(Chain { stretch, job, joints, closed, is_held: ends.map(|end| end.1.is_some()) })
}

/// The solved chain, with the arcs that miss halved until none does.
fn within_tolerance(mut chain: Chain) -> Result<Option<Chain>> {
    for _ in 0..MOST_ROUNDS {
        let solved = chain.clone().solved()?;
        let errors = solved.errors()?;
        if errors.iter().all(|&error| error <= chain.tolerance()) {
            return Ok(Some(solved));
        }
        // A solve that has failed may have gone anywhere.
        if errors.iter().all(|&error| error < HOPEFUL * chain.tolerance()) {
            chain = solved;
        }
        for k in (0..errors.len()).rev() {
            let beside = errors[k.max(1) - 1].max(errors[(k + 1).min(errors.len() - 1)]);
            if errors[k] > chain.tolerance() && errors[k] >= beside {
                let (from, to) = (chain.joints[k], chain.joints[k + 1]);
                let place = from.place.midpoint(to.place);
                let ([point, slope], mean) =
                    (chain.stretch.jet(place), from.direction.midpoint(to.direction));
                let direction = mean + wrapped(turn(Vec3::x(), slope) - mean);
                chain.joints.insert(k + 1, Joint { point, direction, place, is_line: false });
            }
        }
    }
    Ok(None)
}

/// With fewer arcs, and with lines for those that can be.
fn simplified(mut chain: Chain) -> Result<Chain> {
    fn tried<'a>(chain: &mut Chain<'a>, other: Chain<'a>) -> Result<bool> {
        let other = other.solved()?;
        let passes = other.errors()?.iter().all(|&error| error <= other.tolerance());
        if passes {
            *chain = other;
        }
        Ok(passes)
    }
    let hopeful = HOPEFUL * chain.tolerance();
    for k in (usize::from(!chain.closed)..chain.count()).rev() {
        let (mut fewer, last) = (chain.clone(), chain.count());
        if k == 0 {
            // The seam moves on to the next joint.
            let [first, second, again] = [0, 1, last].map(|k| chain.joints[k]);
            let (direction, place) = (
                second.direction + again.direction - first.direction,
                second.place + again.place - first.place,
            );
            fewer.joints[last] = Joint { direction, place, ..second };
        }
        fewer.joints.remove(k);
        let span = &fewer.joints[if k == 0 { fewer.count().max(1) } else { k } - 1..];
        if fewer.count() > usize::from(chain.closed)
            && spanning(chain.stretch, span[0].place, span[1].place).1 < hopeful
        {
            tried(&mut chain, fewer)?;
        }
    }
    let mut flattest =
        memory::collected((0..chain.count()).filter(|&k| chain.arc(k).sag() < hopeful))?;
    flattest.sort_by(|&a, &b| {
        chain.arc(a).curvature().abs().total_cmp(&chain.arc(b).curvature().abs())
    });
    for k in flattest {
        // A short arc is within the tolerance of a line too, and is none.
        let (mut straighter, count) = (chain.clone(), chain.count());
        let beside = [k + count - 1, k + 1].map(|other| other % count);
        if count == 1
            || beside.iter().any(|&other| {
                chain.arc(other).curvature().abs() > 4.0 * chain.arc(k).curvature().abs()
            })
        {
            straighter.joints[k].is_line = true;
            tried(&mut chain, straighter)?;
        }
    }
    Ok(chain)
}

/// Pairs of arcs between the stretch's own points and tangents, which need no solve.
fn biarcs<'a>(first: &Chain<'a>) -> Result<Chain<'a>> {
    let (stretch, last) = (first.stretch, first.joints[first.count()]);
    let mut chain = Chain { joints: vec![first.joints[0]], ..*first };
    halve((first.joints[0].place, last.place), |_, place| {
        let (from, [point, slope]) = (chain.joints[chain.count()], stretch.jet(place));
        let to = if place == last.place {
            last
        } else {
            Joint { point, direction: turn(Vec3::x(), slope), place, is_line: false }
        };
        let step = to.point - from.point;
        let chord = from.direction + wrapped(turn(Vec3::x(), step) - from.direction);
        let [a, b] = [from.direction - chord, wrapped(to.direction - chord)];
        let point = from.point + (step + left(step) * ((a - b) / 4.0).tan()) / 2.0;
        let middle = stretch.nearest(point, from.place.midpoint(place)).0;
        let own = [
            Joint { point, direction: chord - a.midpoint(b), place: middle, is_line: false },
            Joint { direction: chord + b, ..to },
        ];
        let errors = Chain { joints: vec![from, own[0], own[1]], ..*first }.errors()?;
        let is_done = (errors.iter().all(|&error| error <= first.tolerance())
            && (from.place..place).contains(&middle))
            || place - from.place < 0.1 * first.tolerance();
        own.into_iter()
            .filter(|_| is_done)
            .try_for_each(|joint| memory::push(&mut chain.joints, joint))?;
        Ok(is_done)
    })?;
    Ok(chain)
}
