//! The net: the fewest rows with which the surface keeps to the sections, and to the shape between them.

use std::cell::RefCell;

use super::along::Rows;
use super::between::Between;
use super::envelope::Envelope;
use super::input::Input;
use super::options::LoftKind;
use super::probes::Probe;
use crate::fit::checks::unless_degenerate;
use crate::fit::defaults::DEFAULT_DEGREE;
use crate::fit::engine::{
    Break, Candidate, Foot, Form, Jets, Model, Net, Problem, Sample, Search, Side, grow, prune,
};
use crate::monitor::Monitor;
use crate::vector::Vec3;
use crate::{Result, host, memory};

/// A proximity loft of up to this many sections has a Bézier base, and so is infinitely smooth.
const MOST_BEZIER_SECTIONS: usize = 26;
const DEFAULT_GAMMA: f64 = 0.25;
/// The shape between the sections is looked at in this many parts of each gap and of each span, and in
/// fewer parts of a gap where that would make more than so many.
const PARTS: (usize, usize) = (4, 600);
/// It is followed within this fraction of the tolerance...
const CLOSENESS: f64 = 0.5;
/// ... and these fractions of its own sag, and of the largest in its row.
const DOUBT: (f64, f64) = (0.25, 0.05);
/// A point may slide along the surface by this many times what it may leave it.
const SLIDE: f64 = 10.0;
const REWEIGHTINGS: usize = 6;
/// The cosine of the most that the normal may differ from that of the shape.
const AGREEMENT: f64 = 0.7;
/// The excess of a span in which that is missed, a thin part of the shape turns inside out, or it overshoots.
const SPOILT: f64 = 1.001;
/// The most control points of a net.
const MOST_POINTS: usize = 2_000_000;

/// A net, and the u at which it is nearest to each section.
pub(super) struct Lofted {
    pub net: Net<2>,
    pub parameters: Vec<f64>,
}

/// The ruled loft or the proximity loft, whose net is the rows themselves.
pub(super) fn through_rows(input: &Input, rows: &Rows, stations: &[f64]) -> Result<Lofted> {
    let (count, closed) = (rows.all.len(), input.is_ring);
    let side = if input.options.kind == LoftKind::Ruled {
        let breaks = memory::collected(stations.iter().map(|&t| Break::smooth(t)))?;
        Side::on(Form { closed, ..Form::open(Some(1)) }, breaks, 1.0)
    } else {
        let degree =
            (closed || count > MOST_BEZIER_SECTIONS).then_some(DEFAULT_DEGREE.min(count - 1));
        Side::uniform(
            Form { closed, ..Form::open(degree) },
            count,
            input.options.gamma.unwrap_or(DEFAULT_GAMMA),
        )?
    };
    let points = memory::collected(rows.all.iter().flat_map(|row| &row.points).copied())?;
    Ok(Lofted {
        parameters: side.footpoints()?,
        net: Net::new([side, rows.side.clone()], points, 3)?,
    })
}

/// What the surface should be at one u.
struct Station {
    u: f64,
    points: Vec<Vec3>,
    /// For each probe, the directions that count over the error that is allowed along them.
    metrics: Vec<[Vec3; 2]>,
    /// The error that is allowed in any direction.
    slide: f64,
    /// The least that is allowed anywhere.
    least: f64,
    is_section: bool,
}

struct Fitter<'a> {
    between: &'a Between<'a>,
    stations: Vec<Station>,
    envelopes: Vec<Envelope>,
    /// Whether a slide at a section counts in full.
    is_strict: bool,
}

/// The smooth loft.
pub(super) fn fit(between: &Between, is_strict: bool) -> Result<Lofted> {
    let (input, count) = (between.input, between.input.gap_count());
    let envelopes = (0..input.profiles.len()).map(|i| Envelope::beside(between, i));
    let envelopes = memory::try_collected(envelopes.filter_map(Result::transpose))?;
    let mut fitter = Fitter { between, stations: Vec::new(), envelopes, is_strict };
    let parts = (PARTS.1 / count).clamp(2, PARTS.0)
        * if input.guides.is_empty() { 1 } else { (64 / count).max(1) };
    let places = (0..count).flat_map(|gap| (0..parts).map(move |k| (gap, k as f64 / parts as f64)));
    let places = places.chain((!input.is_ring).then_some((count - 1, 1.0)));
    fitter.stations =
        memory::try_collected(places.map(|(gap, fraction)| fitter.station(gap, fraction)))?;

    let first = |degree: usize| {
        let form = Form { closed: input.is_ring, ..Form::open(Some(degree)) };
        fitter.candidate(
            [Side::uniform(form, degree + 1 + 2 * usize::from(input.is_ring), 1.0)?],
            None,
        )
    };
    let is_free = !input.is_ring && between.slopes.iter().all(Option::is_none);
    let straight = if is_free { first(1)?.filter(Candidate::passes) } else { None };
    let start = straight.map_or_else(|| first(DEFAULT_DEGREE), |own| Ok(Some(own)))?;
    let start =
        start.ok_or_else(|| error!(Degenerate, "the sections do not determine a surface"))?;
    let before = input.monitor.spent();
    let grown = grow(&fitter, start, usize::MAX)?;
    let best = prune(&fitter, grown, input.monitor.spent() + 2 * (input.monitor.spent() - before))?;

    let (side, columns) = (&best.sides()[0], fitter.solved(&best.sides()[0])?.1);
    let along = &between.rows.side;
    let points = (0..side.count).flat_map(|k| columns.iter().map(move |column| column.points[k]));
    let net = Net::new([side.clone(), along.clone()], memory::collected(points)?, 3)?;
    Ok(Lofted { net, parameters: memory::copied(&between.stations[..input.profiles.len()])? })
}

impl Fitter<'_> {
    /// Those of the rows, and then those on the guides.
    fn probes(&self) -> impl Iterator<Item = &Probe> {
        self.between.probes.iter().chain(&self.between.guides.probes)
    }

    fn station(&self, gap: usize, fraction: f64) -> Result<Station> {
        let (between, input, leans) =
            (self.between, self.between.input, &self.between.gaps[gap].leans);
        let (points, count, is_section) =
            (between.row(gap, fraction)?, between.rows.side.count, fraction.fract() == 0.0);
        let step = 1e-4 * (0.5 - fraction).signum();
        let ahead = between.row(gap, fraction + step)?;
        input.monitor.work(600 * count)?;
        let mut metrics =
            memory::collected(self.probes().map(|probe| {
                probe.normals(&points, probe.point(|j| (ahead[j] - points[j]) / step))
            }))?;
        let sag = |probe: &Probe, normal: Vec3| {
            let [first, second] =
                [0, 1].map(|end| probe.point(|j| leans[j][end]).dot(&normal).abs());
            fraction * (1.0 - fraction) * first.midpoint(second)
        };
        let largest = self
            .probes()
            .zip(&metrics)
            .flat_map(|(probe, own)| own.map(|normal| sag(probe, normal)))
            .fold(0.0, f64::max);
        let sure = match is_section {
            true => (input.tolerance
                - between.rows.all[(gap + fraction as usize) % input.profiles.len()].error)
                .max(0.1 * input.tolerance),
            false => CLOSENESS * input.tolerance,
        };
        let floor = sure + DOUBT.1 * largest;
        for (k, (probe, own)) in self.probes().zip(&mut metrics).enumerate() {
            let allowed = |normal| {
                if k < between.probes.len() { floor + DOUBT.0 * sag(probe, normal) } else { sure }
            };
            *own = own.map(|normal| normal / allowed(normal));
        }
        let length = between.width(gap)
            * (0..count).map(|j| between.chord(gap, j).norm()).sum::<f64>()
            / count as f64;
        let slide = match is_section {
            true => sure * if self.is_strict { 1.0 } else { SLIDE },
            false => (SLIDE * floor).max(length / SLIDE),
        };
        let (u, least) = (
            between.stations[gap] + fraction * between.width(gap),
            if input.guides.is_empty() { floor } else { sure },
        );
        Ok(Station { u, points, metrics, slide, least, is_section })
    }

    /// More stations, in the spans of `side` that have too few.
    fn extra(&self, side: &Side) -> Result<Vec<Station>> {
        let (mut extra, before) =
            (Vec::new(), |u: f64| self.stations.partition_point(|own| own.u < u));
        for ends in side
            .breaks
            .windows(2)
            .filter(|ends| before(ends[1].t) - before(ends[0].t) < PARTS.0 - 1)
        {
            for k in 1..PARTS.0 {
                let (gap, fraction) = self
                    .between
                    .locate(ends[0].t + (ends[1].t - ends[0].t) * k as f64 / PARTS.0 as f64);
                memory::push(&mut extra, self.station(gap, fraction.clamp(1e-9, 1.0 - 1e-9))?)?;
            }
        }
        Ok(extra)
    }

    /// The control points of column `j` that the end rows and the end conditions give.
    fn pins(&self, side: &Side, j: usize) -> Vec<(usize, Vec3)> {
        let (between, mut pins) = (self.between, Vec::new());
        let ends = [&self.stations[0], &self.stations[self.stations.len() - 1]];
        for (end, station) in ends.into_iter().enumerate().filter(|_| !side.form.closed) {
            let (last, span) = (side.count - 1, end * (side.span_count() - 1));
            pins.push((end * last, station.points[j]));
            if let Some(slopes) = &between.slopes[end] {
                let slope = slopes[j];
                let step = (side.breaks[span + 1].t - side.breaks[span].t) / DEFAULT_DEGREE as f64;
                pins.push(if end == 0 {
                    (1, station.points[j] + slope * step)
                } else {
                    (last - 1, station.points[j] - slope * step)
                });
            }
        }
        pins
    }

    /// Spoils the `excess` of each span of `side` in which these `columns` overshoot.
    fn mark_overshoots(&self, side: &Side, columns: &[Net<1>], excess: &mut [f64]) -> Result<()> {
        let input = self.between.input;
        let mut jets = memory::collected(columns.iter().map(|_| Jets::default()))?;
        for envelope in &self.envelopes {
            input.monitor.work(1000 * columns.len())?;
            for (column, own) in columns.iter().zip(&mut jets) {
                column.jets(&envelope.places, 0, own)?;
            }
            for (k, &[u]) in envelope.places.iter().enumerate() {
                if envelope.overshoot(self.between, |j| jets[j].get(k, 0)) > input.tolerance {
                    excess[side.span_at(u)] = SPOILT;
                }
            }
        }
        Ok(())
    }

    /// How the net on `side` fares at each station, and its columns. They share their weights, so that a thin
    /// part of the shape is treated alike on both sides.
    fn solved(&self, side: &Side) -> Result<(Candidate<1>, Vec<Net<1>>)> {
        let (monitor, extra, mut jets) =
            (self.between.input.monitor, self.extra(side)?, Jets::default());
        let stations = memory::collected(self.stations.iter().chain(&extra))?;
        let sample = |own: &&Station| Sample {
            point: Vec3::zeros(),
            weight: (self.between.input.tolerance / own.least).powi(2),
            allowance: 1.0,
            start: [own.u],
            source: 0,
            is_data: own.is_section,
            is_held: [true],
        };
        let mut problem = Problem::new(memory::collected(stations.iter().map(sample))?, 3, monitor);
        let places = problem.starts()?;
        let (count, tried) = (self.between.rows.side.count, RefCell::new(Vec::new()));
        // The engine sees a station as one sample, whose miss is the largest excess along its row.
        let solve = |weighed: &Problem<1>| -> Result<Model<1>> {
            let (mut problem, mut jets) =
                (Problem::new(memory::copied(&weighed.samples)?, 3, monitor), Jets::default());
            let mut misses = memory::filled(Vec3::zeros(), count * stations.len())?;
            let columns = memory::try_collected((0..count).map(|j| {
                problem
                    .samples
                    .iter_mut()
                    .zip(&stations)
                    .for_each(|(sample, own)| sample.point = own.points[j]);
                problem.pins = self.pins(side, j);
                let column = problem.least_squares([side.clone()], &places)?;
                column.jets(&places, 0, &mut jets)?;
                stations
                    .iter()
                    .enumerate()
                    .for_each(|(k, own)| misses[k * count + j] = jets.get(k, 0) - own.points[j]);
                Ok(column)
            }))?;
            monitor.work(100 * misses.len())?;
            let feet = stations.iter().zip(misses.chunks(count)).map(|(own, misses)| {
                let excess = |(probe, metrics): (&Probe, &[Vec3; 2])| {
                    let miss = probe.point(|j| misses[j]);
                    metrics
                        .iter()
                        .map(|metric| metric.dot(&miss).abs())
                        .fold(miss.norm() / own.slide, f64::max)
                };
                let worst = self.probes().zip(&own.metrics).map(excess).fold(0.0, f64::max);
                Foot { at: [own.u], miss: Vec3::x() * worst, is_fixed: [true] }
            });
            let model = Model {
                net: columns[0].clone(),
                feet: memory::collected(feet)?.into(),
                steps: tried.borrow().len(),
                converged: true,
            };
            tried.borrow_mut().push(columns);
            Ok(model)
        };
        let start = solve(&problem)?;
        let model = problem.reweighted(start, REWEIGHTINGS, |problem, _| solve(problem))?;
        let columns = tried.into_inner().swap_remove(model.steps);

        let mut excess = memory::filled(0.0_f64, side.span_count())?;
        for foot in model.feet.iter() {
            let span = &mut excess[side.span_at(foot.at[0])];
            *span = span.max(foot.miss.x);
        }
        if excess.iter().all(|&excess| excess <= 1.0) {
            self.mark_overshoots(side, &columns, &mut excess)?;
            let stride = (stations.len() / (2 * PARTS.0 * side.count)) | 1;
            for own in stations.iter().step_by(stride) {
                let jet = |column: &Net<1>| {
                    column.jets(&[[own.u]], 1, &mut jets).map(|()| [0, 1].map(|k| jets.get(0, k)))
                };
                let jets = memory::try_collected(columns.iter().map(jet))?;
                let row = memory::collected(jets.iter().map(|jet| jet[0]))?;
                let is_turned = |(probe, metrics): (&Probe, &[Vec3; 2])| {
                    probe.normals(&row, probe.point(|j| jets[j][1]))[0].dot(&metrics[0])
                        < AGREEMENT * metrics[0].norm()
                };
                if !own.is_section
                    && (self.probes().zip(&own.metrics).any(is_turned)
                        || self.between.is_spoilt(&row, &own.points)?)
                {
                    excess[side.span_at(own.u)] = SPOILT;
                }
            }
        }
        Ok((Candidate { samples: problem.samples, model, excess: [excess] }, columns))
    }
}

impl Search<1> for Fitter<'_> {
    fn monitor(&self) -> &Monitor {
        self.between.input.monitor
    }

    fn candidate(
        &self,
        [side]: [Side; 1],
        _: Option<&Candidate<1>>,
    ) -> Result<Option<Candidate<1>>> {
        let solved = unless_degenerate(self.solved(&side))?;
        host::report_error(f64::NAN)?;
        Ok(solved.map(|solved| solved.0))
    }

    fn marks(&self, _: usize) -> &[f64] {
        self.between.stations
    }

    fn room(&self, [side]: &[Side; 1], _: usize) -> usize {
        let most =
            (2 * PARTS.0 * self.stations.len()).min(MOST_POINTS / self.between.rows.side.count);
        most.min(2 * side.count).saturating_sub(side.count)
    }
}
