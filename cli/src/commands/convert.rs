//! `proxcurve convert`

use clap::ArgMatches;
use proxcurve::io::Subject;

use crate::arguments::{get, single};
use crate::describe;
use crate::failure::Result;
use crate::input::Input;
use crate::outputs::Outputs;
use crate::report::Report;

pub fn run(matches: &ArgMatches) -> Result<()> {
    let input = Input::new(matches);
    let outputs = Outputs::new(matches, std::slice::from_ref(&input))?;
    let mut data = input.read_shapes(matches)?;
    outputs.check_kind(data.surface.is_some())?;
    for curve in &mut data.curves {
        if let Some(gamma) = single(matches, "gamma")? {
            curve.set_gamma(gamma)?;
        }
        if let Some(mu) = single::<usize>(matches, "mu")? {
            curve.set_mu(mu as u32)?;
        }
    }
    if let Some(surface) = &mut data.surface {
        if let Some([u, v]) = get::<[f64; 2]>(matches, "gamma") {
            surface.set_gamma(u, v)?;
        }
        if let Some([u, v]) = get::<[usize; 2]>(matches, "mu") {
            surface.set_mu(u as u32, v as u32)?;
        }
    }
    let mut report = Report::default();
    describe::file(&mut report, &input.name, &data);
    describe::shapes(&mut report, &data)?;
    let mut options = outputs.options(&data);
    options.tolerance = get(matches, "tolerance");
    let subject = data.surface.as_ref().map_or(Subject::Curves(&data.curves), Subject::Surface);
    outputs.write(subject, &options, &mut report)?;
    report.print(matches)
}
