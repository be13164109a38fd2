//! A fit for DXF or STEP takes the base that is lightest there.

use proxcurve::{Curve, FitOptions};

use crate::scratch::{Scratch, text, wave};

fn fitted(flags: &str) -> Curve {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    scratch.run(&format!("fit wave.txt -o out.json {flags}"));
    scratch.curve("out.json")
}

#[test]
fn a_kernel_format_gets_a_plain_spline_that_it_holds_exactly() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    for (flags, degrees) in [
        ("--tolerance 1e-4 -o a.step", 1..=7),
        ("-o a.step", 1..=7),
        ("--tolerance 1e-4 -o a.dxf", 3..=3),
        ("--tolerance 1e-4 -o a.step -o a.dxf", 3..=3),
        ("--tolerance 1e-4 -o a.dxf --degree 5", 5..=5),
        ("--tolerance 1e-4 -o a.step --max-degree 5", 3..=3),
        ("--tolerance 1e-2 -o a.dxf --max-degree 2", 2..=2),
        ("--points 9 -o a.step", 3..=3),
        ("--points 3 -o a.dxf --best-effort", 2..=2),
        ("--points 3 --tolerance 2 -o a.dxf --best-effort", 1..=2),
    ] {
        let report = scratch.json(&format!("fit wave.txt {flags} -o a.json"));
        let curve = scratch.curve("a.json");
        assert!(curve.is_plain() && degrees.contains(&curve.degree()), "{flags}: {report}");
        assert!(report["outputs"][0]["deviation"].as_f64().unwrap() < 1e-12, "{flags}: {report}");
    }
}

#[test]
fn a_named_base_is_kept() {
    for flags in ["--gamma 0.5", "--mu 2", "--local-gamma"] {
        let [saved, exported] = ["", "-o out.dxf -o out.step"]
            .map(|files| fitted(&format!("--points 7 {flags} {files}")));
        assert!(!saved.is_plain(), "{flags}");
        assert_eq!(saved.to_json().unwrap(), exported.to_json().unwrap(), "{flags}");
    }
}

#[test]
fn the_fit_gets_the_whole_tolerance_if_the_export_is_exact() {
    for (flags, gamma, degree, light, fraction) in [
        ("-o out.step", None, None, true, 1.0),
        ("-o out.dxf", None, Some(3), true, 1.0),
        ("--degree 3 --gamma 1 -o out.dxf", Some(1.0), Some(3), false, 1.0),
        ("--degree 3 --gamma 0.5 -o out.dxf", Some(0.5), Some(3), false, 0.9),
        ("--degree 5 --gamma 1 --max-degree 3 -o out.step", Some(1.0), Some(5), false, 0.9),
        ("", None, None, false, 0.9),
    ] {
        // Some of these are met by fewer control points than nine tenths of them are.
        for tolerance in (0..8).map(|step| 0.01 * 0.9f64.powi(step)) {
            let mut options = FitOptions::default();
            (options.gamma, options.degree, options.light) = (gamma, degree, light);
            options.tolerance = Some(fraction * tolerance);
            let expected = Curve::fit(wave().as_flattened(), 2, &options).unwrap().curve;
            let curve = fitted(&format!("--tolerance {tolerance} {flags}"));
            assert_eq!(curve.points(), expected.points(), "{flags} at {tolerance}");
        }
    }
}
