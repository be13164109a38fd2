//! All sections on one knot vector, each as a row of control points.

use super::clash::knots_in;
use super::input::Input;
use super::tracks::Matching;
use crate::fit::checks::unless_degenerate;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{
    Break, Candidate, Effort, Form, Jets, Model, Net, Problem, Sample, Search, Side, grow, prune,
};
use crate::monitor::Monitor;
use crate::spatial::picks;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// The knots are sought on this many sections at first, and on this many points of each.
const FIRST: (usize, usize) = (12, 400);
/// Each span has this many samples of the shape between the points.
const STATIONS: usize = 4;
/// A foot that slides by this many spans costs as much as an error of the tolerance. Feet that slid
/// freely would no longer join like places.
const SLIDE: f64 = 0.1;
const EFFORT: Effort = Effort::new(6, 0.02);
const REWEIGHTINGS: usize = 4;
/// The excess of a span in which a row crosses itself, although its section does not.
const KNOTTED: f64 = 1.001;
/// The most control points along a section, and in all rows together.
const MOST: (usize, usize) = (2000, 2_000_000);

pub(super) struct Rows {
    pub side: Side,
    pub all: Vec<Row>,
}

pub(super) struct Row {
    pub points: Vec<Vec3>,
    /// The section's points, each with its v.
    pub feet: Vec<(Vec3, f64)>,
    /// The largest distance from those.
    pub error: f64,
}

impl Rows {
    pub fn are_within(&self, input: &Input) -> bool {
        self.all.iter().all(|row| row.error <= input.tolerance)
    }

    /// Points along the curve that has these control `points`, and whose first is its last if it is closed.
    pub fn traced(&self, points: &[Vec3]) -> Result<Vec<Vec3>> {
        traced(&Net::new([self.side.clone()], memory::copied(points)?, 3)?)
    }
}

fn traced(net: &Net<1>) -> Result<Vec<Vec3>> {
    let (stations, mut jets) = (net.sides[0].stations(STATIONS)?, Jets::default());
    net.jets(stations.as_chunks().0, 0, &mut jets)?;
    memory::collected((0..stations.len()).map(|k| jets.get(k, 0)))
}

struct Fitter<'a> {
    input: &'a Input<'a>,
    matching: &'a Matching,
    /// The sections that the search sees, each with the most of its points that it does.
    watched: Vec<(usize, usize)>,
}

pub(super) fn fit(input: &Input, matching: &Matching) -> Result<Rows> {
    let full =
        memory::collected((0..input.profiles.len()).filter(|&i| !input.profiles[i].is_tip()))?;
    let some = (0..FIRST.0.min(full.len()))
        .map(|k| full[k * (full.len() - 1) / (FIRST.0.min(full.len()) - 1).max(1)]);
    let mut fitter = Fitter { input, matching, watched: some.map(|i| (i, FIRST.1)).collect() };
    let straight = fitter
        .first(1)?
        .filter(|own| own.passes() && (!input.closed || matching.creases.len() > 2));
    let mut best = straight.map_or_else(|| fitter.first(DEFAULT_DEGREE), |own| Ok(Some(own)))?;
    let mut may_prune = true;
    loop {
        let start = best.ok_or_else(|| {
            error!(Degenerate, "the sections' corners are too close together for one knot vector")
        })?;
        let mut found = grow(&fitter, start, usize::MAX)?;
        if std::mem::take(&mut may_prune) {
            found = prune(&fitter, found, 4 * input.monitor.spent())?;
        }
        let side = &found.sides()[0];
        let mut missed = Vec::new();
        let all = memory::try_collected((0..input.profiles.len()).map(|i| {
            let (row, excess) = fitter.row(side, i)?;
            if excess > 1.0 && !fitter.watched.contains(&(i, usize::MAX)) {
                memory::push(&mut missed, (excess, i))?;
            }
            Ok(row)
        }))?;
        if missed.is_empty() || found.largest_excess() > 1.0 || input.monitor.is_exhausted() {
            return Ok(Rows { side: side.clone(), all });
        }
        missed.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        missed.truncate(fitter.watched.len().max(FIRST.0));
        fitter.watched.retain(|own| missed.iter().all(|miss| miss.1 != own.0));
        memory::reserve(&mut fitter.watched, missed.len())?;
        fitter.watched.extend(missed.iter().map(|miss| (miss.1, usize::MAX)));
        let mut side = side.clone();
        if side.form.degree == Some(1) {
            (side, may_prune) = (fitter.least(DEFAULT_DEGREE)?, true);
        }
        best = fitter.candidate([side], None)?;
    }
}

impl Fitter<'_> {
    fn first(&self, degree: usize) -> Result<Option<Candidate<1>>> {
        self.candidate([self.least(degree)?], None)
    }

    /// With a span for each stretch between creases, and enough of them to go round.
    fn least(&self, degree: usize) -> Result<Side> {
        let (creases, closed) = (&self.matching.creases, self.input.closed);
        let last = creases.last().is_none_or(|&t| t < 1.0).then_some(Break::smooth(1.0));
        let mut breaks = vec![Break::smooth(0.0)];
        for end in creases.iter().map(|&t| Break { t, is_corner: true }).chain(last) {
            let start = breaks[breaks.len() - 1].t;
            let is_ring = closed && (degree > 1 || creases.len() < 3);
            let parts =
                if is_ring && end.t - start > 0.45 { (5.0 * (end.t - start)).round() } else { 1.0 };
            memory::reserve(&mut breaks, parts as usize)?;
            breaks.extend(
                (1..parts as u32)
                    .map(|k| Break::smooth(start + (end.t - start) * f64::from(k) / parts)),
            );
            breaks.push(end);
        }
        Ok(Side::on(Form { closed, ..Form::open(Some(degree)) }, breaks, 1.0))
    }

    /// Section `i` with all its points, and its largest excess.
    fn row(&self, side: &Side, i: usize) -> Result<(Row, f64)> {
        if let [tip] = self.input.profiles[i].points[..] {
            return Ok((
                Row {
                    points: memory::filled(tip, side.count)?,
                    feet: vec![(tip, 0.0)],
                    error: 0.0,
                },
                0.0,
            ));
        }
        let own = self.solved(side, (i, usize::MAX))?;
        let data = || own.pairs().filter(|pair| pair.0.is_data);
        let error = data().map(|pair| pair.1.miss.norm()).fold(0.0, f64::max);
        let feet = memory::collected(data().map(|(sample, foot)| (sample.point, foot.at[0])))?;
        Ok((Row { points: memory::copied(&own.model.net.points)?, feet, error }, own.worst()))
    }

    fn solved(&self, side: &Side, (i, most): (usize, usize)) -> Result<Candidate<1>> {
        let (input, profile) = (self.input, &self.input.profiles[i]);
        let mut problem = Problem::new(self.samples(side, (i, most))?, 3, input.monitor);
        let ends = [(0.0, 0), (1.0, side.count - 1)].into_iter().filter(|_| !input.closed);
        let pin = |(v, index): (f64, usize)| (index, profile.at(self.matching.maps[i].at(v)).0);
        problem.pins = memory::collected(side.corners().chain(ends).map(pin))?;
        problem.drift = [(input.along_tolerance() * side.span_count() as f64 / SLIDE).powi(2)];
        let starts = problem.starts()?;
        let start = problem.projected(problem.least_squares([side.clone()], &starts)?, &starts)?;
        let model = problem.minimise(&start, EFFORT)?;
        let improve = |problem: &Problem<1>, model: &Model<1>| {
            problem.minimise(model, Effort { steps: model.steps + 1, ..EFFORT })
        };
        let model = problem.reweighted(model, REWEIGHTINGS, improve)?;
        host::report_error(problem.rms(&model) * input.placement.scale)?;

        let mut excess = memory::filled(0.0_f64, side.span_count())?;
        for (foot, own) in model.feet.iter().zip(problem.excesses(&model)) {
            let span = &mut excess[side.span_at(foot.at[0])];
            *span = span.max(own);
        }
        if excess.iter().all(|&excess| excess <= 1.0) {
            let knots = knots_in(&traced(&model.net)?, input.monitor)?;
            if !knots.is_empty() && knots_in(&profile.points, input.monitor)?.is_empty() {
                knots.iter().for_each(|k| excess[k / STATIONS] = KNOTTED);
            }
        }
        Ok(Candidate { samples: problem.samples, model, excess: [excess] })
    }

    /// Up to `most` points of section `i`, and its shape along each span, in their order.
    fn samples(&self, side: &Side, (i, most): (usize, usize)) -> Result<Vec<Sample<1>>> {
        let (profile, map, tolerance) =
            (&self.input.profiles[i], &self.matching.maps[i], self.input.along_tolerance());
        let (stations, count) =
            (side.stations(STATIONS)?, profile.points.len() - usize::from(profile.closed));
        self.input.monitor.work(150 * (stations.len() + count.min(most)))?;
        let shape = |v: f64, is_held: bool| {
            let (point, doubt) = profile.at(map.at(v));
            let weight = (1.0 + doubt / tolerance).powi(-2);
            Sample {
                point,
                weight,
                allowance: tolerance + doubt,
                start: [v],
                source: 0,
                is_data: false,
                is_held: [is_held],
            }
        };
        // However many points there are, they weigh no more than the shape, which is what like sections share.
        let weight = (stations.len() as f64 / count.min(most) as f64).min(1.0);
        let data = picks(count, most).map(|k| {
            let t = if profile.closed {
                map.to[0] + (profile.places[k] - map.to[0]).rem_euclid(1.0)
            } else {
                profile.places[k]
            };
            let (point, start) = (profile.points[k], [map.inverse(t)]);
            Sample {
                point,
                weight,
                allowance: tolerance,
                start,
                source: k as u32,
                is_data: true,
                is_held: [false],
            }
        });
        let held = || [0.0, 1.0].iter().chain(&self.matching.creases).chain(&self.matching.guides);
        let free = stations.iter().map(|&v| shape(v, false));
        let mut samples =
            memory::collected(held().map(|&v| shape(v, true)).chain(free).chain(data))?;
        samples.sort_unstable_by(|a, b| a.start[0].total_cmp(&b.start[0]));
        // What is at a held place stays there.
        for run in samples.chunk_by_mut(|a, b| b.start[0] - a.start[0] < 1e-12) {
            if let Some(&Sample { start, .. }) = run.iter().find(|sample| sample.is_held[0]) {
                run.iter_mut().for_each(|sample| (sample.start, sample.is_held) = (start, [true]));
            }
        }
        Ok(samples)
    }
}

impl Search<1> for Fitter<'_> {
    fn monitor(&self) -> &Monitor {
        self.input.monitor
    }

    /// All the watched sections as one.
    fn candidate(
        &self,
        [side]: [Side; 1],
        _: Option<&Candidate<1>>,
    ) -> Result<Option<Candidate<1>>> {
        let (mut all, mut feet) = (None::<Candidate<1>>, Vec::new());
        for &watched in &self.watched {
            let Some(own) = unless_degenerate(self.solved(&side, watched))? else {
                return Ok(None);
            };
            memory::reserve(&mut feet, own.samples.len())?;
            feet.extend_from_slice(&own.model.feet);
            let Some(all) = &mut all else {
                all = Some(own);
                continue;
            };
            memory::reserve(&mut all.samples, own.samples.len())?;
            all.samples.extend(own.samples);
            all.excess[0]
                .iter_mut()
                .zip(&own.excess[0])
                .for_each(|(most, own)| *most = most.max(*own));
        }
        Ok(all.map(|all| Candidate { model: Model { feet: feet.into(), ..all.model }, ..all }))
    }

    fn marks(&self, _: usize) -> &[f64] {
        &[]
    }

    fn room(&self, [side]: &[Side; 1], _: usize) -> usize {
        let most = MOST.0.min(MOST.1 / self.input.profiles.len());
        most.min(2 * side.count).saturating_sub(side.count)
    }
}
