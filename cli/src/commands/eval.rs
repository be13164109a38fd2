//! `proxcurve eval`

use std::io::{self, Write};

use clap::ArgMatches;
use proxcurve::io::{Destination, Format};
use proxcurve::{Curve, ErrorKind, MAX_POINTS, Surface};

use crate::arguments::{all, get, single};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::outputs::{destination, replace};
use crate::terminal::to_stdout;

const DEFAULT_CURVE_COUNT: usize = 101;
const DEFAULT_SURFACE_COUNT: [usize; 2] = [21, 21];
/// The table is made whole before it is printed, so that a failure prints none of it.
const MAX_TABLE_VALUES: usize = 100_000_000;

/// Groups of columns, each with its names and its values row by row.
#[derive(Default)]
struct Table(Vec<(Vec<String>, Vec<f64>)>);

pub fn run(matches: &ArgMatches) -> Result<()> {
    let input = Input::new(matches);
    let target = get(matches, "output")
        .map(|path| destination(path, std::slice::from_ref(&input)))
        .transpose()?;
    let is_json = target.as_ref().map_or(Ok(matches.get_flag("json")), wants_json)?;
    let at = all::<Vec<f64>>(matches, "at").concat();
    let order = get(matches, "derivatives").unwrap_or(0);
    let data = input.read_shapes(matches)?;
    let table = match (&data.surface, &data.curves[..]) {
        (Some(surface), _) => surface_table(surface, at, order, matches)?,
        (None, [curve]) => curve_table(curve, at, order, matches)?,
        (None, _) => return Err(input.has_several(&data)),
    };
    let write =
        |out: &mut dyn Write| if is_json { table.write_json(out) } else { table.write_csv(out) };
    match target {
        Some(target) => replace(|| Ok(vec![target.stage(write)?])),
        None => to_stdout(write),
    }
}

/// Any name that promises no other format gets CSV.
fn wants_json(target: &Destination) -> Result<bool> {
    match Format::written_to(target.path()) {
        Ok(Format::Json) => Ok(true),
        Ok(_) => Err(Failure::Usage(format!(
            "{}: eval writes a table, as .csv or .json; convert writes that format",
            target.path().display()
        ))),
        Err(_) => Ok(false),
    }
}

fn curve_table(curve: &Curve, at: Vec<f64>, order: usize, matches: &ArgMatches) -> Result<Table> {
    let count = single(matches, "count")?.unwrap_or(DEFAULT_CURVE_COUNT);
    let lengths = match get::<f64>(matches, "step") {
        Some(step) => Some(multiples(step, curve.length(None, None)?)?),
        None if matches.get_flag("equal-lengths") => {
            Some(spaced((0.0, curve.length(None, None)?), count))
        }
        None => None,
    };
    let t = match &lengths {
        Some(lengths) => {
            let mut t = vec![0.0; lengths.len()];
            curve.parameters_at_lengths(lengths, None, &mut t)?;
            t
        }
        None if at.is_empty() => spaced(curve.domain(), count),
        None => at,
    };
    let axes = &["x", "y", "z"][..curve.dimension()];
    let names = (0..=order).flat_map(|order| {
        axes.iter().map(move |axis| match order {
            0 => axis.to_string(),
            1 => format!("d{axis}"),
            _ => format!("d{order}{axis}"),
        })
    });
    let names: Vec<String> = names.collect();
    let mut values = zeros(t.len(), names.len())?;
    curve.evaluate_many(&t, order, &mut values)?;
    let mut table = Table::default();
    table.add(&["t"], t.clone());
    table.0.push((names, values));
    if let Some(lengths) = lengths {
        table.add(&["length"], lengths);
    }
    if matches.get_flag("curvature") {
        let curvatures = t.iter().map(|&t| or_nan(curve.frame(t).map(|frame| [frame.curvature])));
        table.add(&["curvature"], curvatures.collect::<Result<Vec<_>>>()?.into_flattened());
    }
    Ok(table)
}

fn surface_table(
    surface: &Surface,
    at: Vec<f64>,
    order: usize,
    matches: &ArgMatches,
) -> Result<Table> {
    if matches.get_flag("equal-lengths") || matches.contains_id("step") {
        return Err(Failure::Usage("--equal-lengths and --step are for curves".into()));
    }
    if !at.len().is_multiple_of(2) {
        return Err(Failure::Usage("--at takes U,V pairs for a surface".into()));
    }
    let uv = if at.is_empty() {
        let counts = get(matches, "count").unwrap_or(DEFAULT_SURFACE_COUNT);
        check_rows(counts[0] as f64 * counts[1] as f64)?;
        let [u, v] = [0, 1].map(|direction| spaced(surface.domain()[direction], counts[direction]));
        u.iter().flat_map(|&u| v.iter().flat_map(move |&v| [u, v])).collect()
    } else {
        at
    };
    let partials = (0..=order).flat_map(|total| (0..=total).map(move |in_v| (total - in_v, in_v)));
    let names = partials.flat_map(|(in_u, in_v)| {
        let bar = if in_u + in_v > 0 { "_" } else { "" };
        ["x", "y", "z"].map(|axis| format!("{axis}{bar}{}{}", "u".repeat(in_u), "v".repeat(in_v)))
    });
    let names: Vec<String> = names.collect();
    let mut values = zeros(uv.len() / 2, names.len())?;
    surface.evaluate_many(&uv, order, &mut values)?;
    let mut table = Table::default();
    table.add(&["u", "v"], uv.clone());
    table.0.push((names, values));
    if matches.get_flag("curvature") {
        let frames = uv.chunks_exact(2).map(|uv| {
            or_nan(surface.frame(uv[0], uv[1]).map(|frame| {
                let [x, y, z] = frame.normal;
                [x, y, z, frame.min_curvature, frame.max_curvature]
            }))
        });
        let values = frames.collect::<Result<Vec<_>>>()?.into_flattened();
        table.add(&["nx", "ny", "nz", "min_curvature", "max_curvature"], values);
    }
    Ok(table)
}

/// `count` values from the start of a range to exactly its end.
fn spaced((start, end): (f64, f64), count: usize) -> Vec<f64> {
    let inner = (0..count - 1).map(|i| start + (end - start) * (i as f64 / (count - 1) as f64));
    inner.chain([end]).collect()
}

/// The multiples of `step` up to `length`, and to a hair beyond it where rounding has put the last.
fn multiples(step: f64, length: f64) -> Result<Vec<f64>> {
    let last = (length / step * (1.0 + 1e-12)).floor();
    check_rows(last + 1.0)?;
    Ok((0..=last as usize).map(|i| (i as f64 * step).min(length)).collect())
}

fn check_rows(rows: f64) -> Result<()> {
    if rows > MAX_POINTS as f64 {
        return Err(Failure::Usage(format!("that makes {rows:e} rows; the limit is {MAX_POINTS}")));
    }
    Ok(())
}

fn zeros(rows: usize, columns: usize) -> Result<Vec<f64>> {
    if rows * columns > MAX_TABLE_VALUES {
        let message =
            format!("that makes {} values; the limit is {MAX_TABLE_VALUES}", rows * columns);
        return Err(Failure::Usage(message));
    }
    Ok(vec![0.0; rows * columns])
}

/// Where the shape stands still it has no curvature, which is no reason to withhold the other rows.
fn or_nan<const N: usize>(values: proxcurve::Result<[f64; N]>) -> Result<[f64; N]> {
    match values {
        Err(error) if error.kind() == ErrorKind::Degenerate => Ok([f64::NAN; N]),
        values => Ok(values?),
    }
}

impl Table {
    fn add(&mut self, names: &[&str], values: Vec<f64>) {
        self.0.push((names.iter().map(|&name| name.into()).collect(), values));
    }

    fn names(&self) -> Vec<&str> {
        self.0.iter().flat_map(|(names, _)| names).map(String::as_str).collect()
    }

    fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        let count = self.0.first().map_or(0, |(names, values)| values.len() / names.len());
        (0..count).map(|row| {
            let groups = self.0.iter();
            groups
                .flat_map(|(names, values)| &values[row * names.len()..][..names.len()])
                .copied()
                .collect()
        })
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.names().join(","))?;
        for row in self.rows() {
            for (column, value) in row.iter().enumerate() {
                write!(out, "{}{value:?}", if column > 0 { "," } else { "" })?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"columns\": {}, \"rows\": [", serde_json::to_string(&self.names())?)?;
        for (index, row) in self.rows().enumerate() {
            write!(out, "{}\n{}", if index > 0 { "," } else { "" }, serde_json::to_string(&row)?)?;
        }
        writeln!(out, "\n]}}")
    }
}
