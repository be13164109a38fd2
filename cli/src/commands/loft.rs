//! `proxcurve loft`

use std::path::PathBuf;

use clap::ArgMatches;
use proxcurve::io::phrases::{counted, short};
use proxcurve::io::{Arrangement, Data, ReadOptions, Subject};
use proxcurve::{Curve, Error, LoftEnd, LoftKind, LoftOptions, LoftSection, Surface};
use serde_json::json;

use super::plan::{EXPORT_FRACTION, aim};
use crate::arguments::{EndCondition, all, get};
use crate::failure::{Failure, Result};
use crate::input::{self, Input};
use crate::outputs::{CUBIC, Outputs};
use crate::report::Report;
use crate::{describe, progress};

/// A section or a guide, and how messages name it.
struct Named {
    name: String,
    /// The curve, or else the points.
    curve: Option<Curve>,
    points: Vec<f64>,
}

impl Named {
    fn section(&self) -> LoftSection<'_> {
        self.curve.as_ref().map_or(LoftSection::Points(&self.points), LoftSection::Curve)
    }

    fn is_level(&self) -> bool {
        let (values, dimension) = self
            .curve
            .as_ref()
            .map_or((&self.points[..], 3), |own| (own.points(), own.dimension()));
        values.chunks(dimension).all(|point| point.get(2).is_none_or(|&z| z == 0.0))
    }
}

/// The files of one run.
struct Reader<'a> {
    matches: &'a ArgMatches,
    report: Report,
    inputs: Vec<Input>,
    /// What the output takes from them, and the file that named its unit.
    common: (Data, String),
}

pub fn run(matches: &ArgMatches) -> Result<()> {
    let mut reader = Reader {
        matches,
        report: Report::default(),
        inputs: Vec::new(),
        common: Default::default(),
    };
    let (sections, guides) = (reader.curves("file")?, reader.curves("guide")?);
    if let [only] = &sections[..] {
        return Err(Failure::of_file(
            &only.name,
            "this is one section; give a file for each, or part them by blank lines",
        ));
    }
    let conditions = ["start", "end"].map(|name| get::<EndCondition>(matches, name));
    let neighbours = [reader.neighbour(&conditions[0])?, reader.neighbour(&conditions[1])?];
    let Reader { mut report, inputs, common: (common, _), .. } = reader;
    let outputs = Outputs::new(matches, &inputs)?;
    outputs.check_kind(true)?;

    let (whole, guide_sections): (Option<f64>, Vec<_>) =
        (get(matches, "tolerance"), guides.iter().map(Named::section).collect());
    let mut options = LoftOptions::default();
    options.gamma = get(matches, "gamma");
    options.kind = match () {
        _ if options.gamma.is_some() => LoftKind::Proximity,
        _ if matches.get_flag("ruled") => LoftKind::Ruled,
        _ => LoftKind::Smooth,
    };
    options.tolerance = aim(whole, &outputs, options.gamma.is_none().then_some(CUBIC));
    options.ends = [0, 1].map(|end| match (&conditions[end], &neighbours[end]) {
        (_, Some(surface)) => LoftEnd::Tangent(surface),
        (Some(EndCondition::Direction(vector)), _) => LoftEnd::Direction(*vector),
        (Some(_), _) => LoftEnd::Normal,
        (None, _) => LoftEnd::Free,
    });
    (options.guides, options.best_effort) = (&guide_sections, matches.get_flag("best-effort"));
    options.closed = matches.get_flag("closed") || matches.get_flag("solid");
    [options.ring, options.open, options.polyline] =
        ["ring", "open", "polyline"].map(|name| matches.get_flag(name));
    let given: Vec<_> = sections.iter().map(Named::section).collect();
    let loft = progress::with_bar(|progress| {
        let mut options = options;
        options.progress = progress;
        Surface::loft(&given, &options)
    });
    let explain = |error: Error| explained(error, &sections, &guides);
    let flat = sections
        .iter()
        .all(Named::is_level)
        .then_some("every section lies in z = 0; give each a z of its own");
    let loft = loft.map_err(|error| match (explain(error), flat) {
        (Failure::Data(message), Some(flat)) => Failure::Data(format!("{message}: {flat}")),
        (failure, _) => failure,
    })?;
    flat.into_iter().for_each(|flat| report.warn(format!("the loft is flat, since {flat}")));
    if let Some(Failure::Data(miss)) = loft.miss.clone().map(explain) {
        report.warn(miss.split(';').next().unwrap_or_default().to_owned());
    }

    let mut text = counted(sections.len(), "section");
    if !guides.is_empty() {
        text += &format!(" and {}", counted(guides.len(), "guide"));
    }
    report.add("data", text, json!({ "section_count": sections.len(), "guide_count": guides.len(), "parameters": loft.parameters }));
    describe::surface(&mut report, &loft.surface);
    let worst = &sections[loft.worst_section].name;
    let fields = json!({ "max_error": loft.max_error, "worst_section": worst, "tolerance": whole, "converged": loft.miss.is_none() });
    report.add("error", format!("at most {} ({worst})", short(loft.max_error)), fields);
    if !guides.is_empty() {
        report.add(
            "guides",
            format!("at most {} away", short(loft.guide_error)),
            json!({ "guide_error": loft.guide_error }),
        );
    }
    let points: Vec<f64> = sections.iter().flat_map(|section| &section.points).copied().collect();
    let mut written = outputs.options(&common);
    (written.data, written.fit_tolerance) = (&points, whole);
    written.tolerance =
        whole.filter(|_| options.tolerance != whole).map(|whole| EXPORT_FRACTION * whole);
    outputs.write(Subject::Surface(&loft.surface), &written, &mut report)?;
    report.print(matches)
}

/// The library's `error`, with a name for each `sections[i]` and `guides[i]`.
fn explained(error: Error, sections: &[Named], guides: &[Named]) -> Failure {
    let name = |all: &[Named], index: usize| {
        all.get(index).map_or_else(String::new, |own| own.name.clone())
    };
    let mut failure = Failure::from(error);
    let (Failure::Data(message) | Failure::Usage(message)) = &mut failure;
    *message = message.replace("ask for the best effort", "say --best-effort");
    failure
        .with_names("sections", |index| name(sections, index))
        .with_names("guides", |index| name(guides, index))
}

impl Reader<'_> {
    fn read(&mut self, path: PathBuf, options: &ReadOptions) -> Result<(String, Data)> {
        let input = Input::at(Some(path));
        let (name, data) = (input.name.clone(), input.read(options)?);
        data.warnings.iter().for_each(|warning| self.report.warn(format!("{name}: {warning}")));
        let (common, source) = &mut self.common;
        match (common.units, data.units) {
            (Some(unit), Some(own)) if unit != own => {
                return Err(Failure::of_file(&name, format!("its unit is not that of {source}")));
            }
            (None, Some(_)) => (common.units, *source) = (data.units, name.clone()),
            _ => {}
        }
        self.inputs.push(input);
        Ok((name, data))
    }

    /// Those in the files that the `argument` names. A drawing may hold several, and so may a table
    /// of sections that is given alone.
    fn curves(&mut self, argument: &str) -> Result<Vec<Named>> {
        let (paths, mut options, mut curves) =
            (all::<PathBuf>(self.matches, argument), input::options(self.matches), Vec::new());
        let is_alone = argument == "file" && paths.len() == 1;
        options.arrangement = if is_alone { Arrangement::Auto } else { Arrangement::Curve };
        options.row_length = options.row_length.filter(|_| is_alone);
        for path in paths {
            let (name, mut data) = self.read(path, &options)?;
            if data.surface.is_some() || !data.triangles.is_empty() {
                return Err(Failure::of_file(name, "this is a surface or a mesh, and no curve"));
            }
            let own: Vec<_> = match std::mem::take(&mut data.curves) {
                found if found.is_empty() => {
                    blocks(&data, is_alone).into_iter().map(|points| (None, points)).collect()
                }
                found => found.into_iter().map(|curve| (Some(curve), Vec::new())).collect(),
            };
            let is_one = own.len() == 1;
            curves.extend(own.into_iter().zip(1..).map(|((curve, points), number): (_, usize)| {
                Named {
                    name: if is_one { name.clone() } else { format!("curve {number} of {name}") },
                    curve,
                    points,
                }
            }));
        }
        Ok(curves)
    }

    fn neighbour(&mut self, condition: &Option<EndCondition>) -> Result<Option<Surface>> {
        let Some(EndCondition::Tangent(path)) = condition else { return Ok(None) };
        let (name, data) = self.read(path.clone(), &ReadOptions::default())?;
        data.surface.map(Some).ok_or_else(|| Failure::of_file(name, "this is no saved surface"))
    }
}

/// A table's points in 3D. If it `may_split`, each row of a grid is apart, or else each block between blank
/// lines, between titles, or with one value of a coordinate.
fn blocks(data: &Data, may_split: bool) -> Vec<Vec<f64>> {
    if let Some(grid) = data.grid.as_ref().filter(|_| may_split) {
        let rows =
            grid.points.chunks(3 * grid.row_length).zip(grid.weights.chunks(grid.row_length));
        let kept = |(points, weights): (&[f64], &[f64])| -> Vec<f64> {
            points
                .chunks(3)
                .zip(weights)
                .filter(|pair| *pair.1 > 0.0)
                .flat_map(|pair| pair.0)
                .copied()
                .collect()
        };
        return rows.map(kept).filter(|row| !row.is_empty()).collect();
    }
    let points: Vec<[f64; 3]> = (data.points.chunks(data.dimension.max(1)))
        .map(|point| [0, 1, 2].map(|axis| point.get(axis).copied().unwrap_or(0.0)))
        .collect();
    let passed = |k: usize| data.lines.get(k - 1..=k).map_or(0..0, |lines| lines[0] + 1..lines[1]);
    let cut_before = |is_cut: &dyn Fn(usize) -> bool| -> Vec<usize> {
        let inner = (1..points.len()).filter(|&k| may_split && is_cut(k));
        [0].into_iter().chain(inner).chain([points.len()]).collect()
    };
    // In levels, all but the tips have several points.
    let levels =
        [2, 0, 1].into_iter().map(|axis| cut_before(&|k| points[k][axis] != points[k - 1][axis]));
    let levels = levels.filter(|cuts| {
        let counts: Vec<usize> = cuts.windows(2).map(|ends| ends[1] - ends[0]).collect();
        2 * counts.len() < points.len() && counts.windows(3).all(|own| own[1] > 1)
    });
    let blank =
        cut_before(&|k| passed(k).any(|line| data.skipped_lines.binary_search(&line).is_err()));
    let titled = cut_before(&|k| !passed(k).is_empty());
    let mut ways = [blank, titled].into_iter().chain(levels);
    let cuts = ways.find(|cuts| cuts.len() > 2).unwrap_or_else(|| vec![0, points.len()]);
    cuts.windows(2).map(|ends| points[ends[0]..ends[1]].as_flattened().to_vec()).collect()
}
