//! `proxcurve fit` keeps the data's shape, and says what it found.

use std::f64::consts::{PI, TAU};

use proxcurve::{Base, Curve, FitOptions};
use serde_json::{Value, json};

use crate::scratch::{Scratch, distance, text};

/// It has one inflection, and a least radius of 1.
fn sine() -> Vec<[f64; 2]> {
    (0..=200).map(|i| 0.5 + f64::from(i) / 40.0).map(|x| [x, x.sin()]).collect()
}

/// Points 50 and 120 are far off.
fn spiked() -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut points = sine();
    points.iter_mut().for_each(|point| point[1] += 0.004 * (random.f64() - 0.5));
    points[50][1] += 1.0;
    points[120][1] -= 1.5;
    points
}

fn shuffled() -> Vec<[f64; 2]> {
    let mut points = sine();
    fastrand::Rng::with_seed(2).shuffle(&mut points);
    points
}

/// From the middle of its arc round to there again. Points 20 and 40 are the corners.
fn half_disc() -> Vec<[f64; 2]> {
    let on_arc = |i: i32| [(f64::from(i) * PI / 40.0).cos(), (f64::from(i) * PI / 40.0).sin()];
    let side = (1..20).map(|i| [f64::from(i) / 10.0 - 1.0, 0.0]);
    (20..=40).map(on_arc).chain(side).chain((0..=20).map(on_arc)).collect()
}

/// A fillet between two lines, of which there are only the ends.
fn fillet() -> Vec<[f64; 2]> {
    let arc = (0..=12).map(|i| f64::from(i) * PI / 24.0).map(|t| [t.sin(), 1.0 - t.cos()]);
    [[-10.0, 0.0]].into_iter().chain(arc).chain([[1.0, 11.0]]).collect()
}

/// A title puts point `i` on line `i + 2`.
fn file(points: &[[f64; 2]]) -> Scratch {
    Scratch::with("a.txt", format!("Title\n{}", text(points)))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The vertices of the picture's path with this id.
fn vertices(svg: &str, id: &str) -> Vec<[f64; 2]> {
    let Some((_, rest)) = svg.split_once(&format!("id=\"{id}\"")) else { return Vec::new() };
    let steps = rest.split_once(" d=\"").unwrap().1.split_once('"').unwrap().0;
    let vertex =
        |step: &str| step.split_once(' ').map(|(x, y)| [x, y].map(|text| text.parse().unwrap()));
    steps.split(['M', 'L']).skip(1).map(|step| vertex(step).unwrap()).collect()
}

/// The heights of the error plot's bars, in pixels.
fn bars(svg: &str) -> Vec<f64> {
    vertices(svg, "error").chunks(2).map(|bar| bar[0][1] - bar[1][1]).collect()
}

#[test]
fn the_report_and_the_picture_give_the_fairness() {
    let scratch = file(&sine());
    let report = scratch.json("fit a.txt --tolerance 1e-5 -o a.svg");
    assert!((number(&report["min_radius"]) - 1.0).abs() < 0.05, "{report}");
    for (key, value) in [
        ("inflection_count", json!(1)),
        ("corner_lines", json!([])),
        ("outlier_lines", json!([])),
        ("is_closed", json!(false)),
        ("reordered", json!(false)),
        ("warnings", json!([])),
    ] {
        assert_eq!(report[key], value, "{key}");
    }
    assert!(scratch.run("fit a.txt --tolerance 1e-5").contains("open, least radius"));
    let svg = scratch.read("a.svg");
    assert!(svg.contains(" mm, 1 inflection, no corners"));
    // The marks are a diamond, whose first vertex is 7 pixels to the left, and a triangle.
    let (curve, diamond) = (vertices(&svg, "shape"), vertices(&svg, "inflection"));
    let fraction = (diamond[0][0] + 7.0 - curve[0][0]) / (curve[curve.len() - 1][0] - curve[0][0]);
    assert!((0.5 + 5.0 * fraction - PI).abs() < 0.05, "{fraction}");
    assert_eq!((diamond.len(), vertices(&svg, "tightest").len()), (5, 4));

    let line = file(&[[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]]);
    assert!(line.json("fit a.txt")["min_radius"].is_null());
    assert!(line.run("fit a.txt").contains("open, straight"));
}

#[test]
fn corners_and_closure_are_found_unless_switched_off() {
    let scratch = file(&half_disc());
    let report = scratch.json("fit a.txt --tolerance 1e-3 -o a.svg -o a.step -o a.json");
    assert_eq!((&report["corner_count"], &report["corner_lines"]), (&json!(2), &json!([22, 42])));
    assert_eq!(report["is_closed"], true);
    assert!(scratch.run("fit a.txt").contains("2 (lines 22, 42)"));
    assert_eq!(vertices(&scratch.read("a.svg"), "corner").len(), 2 * 5);
    assert_eq!(scratch.read("a.step").matches("B_SPLINE_CURVE_WITH_KNOTS").count(), 2);

    let open = scratch.json("fit a.txt --open");
    assert_eq!((&open["is_closed"], &open["base"]), (&json!(false), &json!("bspline")));
    assert_eq!(scratch.json("fit a.txt --no-corners --best-effort")["corner_count"], 0);
    let named = scratch.json("fit a.txt --no-corners --corner 21 --best-effort");
    assert_eq!(named["corner_lines"], json!([22]));
}

#[test]
fn outliers_are_listed_and_leave_the_error_plot_readable() {
    let scratch = file(&spiked());
    let report = scratch.json("fit a.txt -o a.svg");
    assert_eq!(
        (&report["outlier_count"], &report["outlier_lines"]),
        (&json!(2), &json!([52, 122]))
    );
    assert!(number(&report["max_error"]) < 0.02, "{report}");
    assert!(report["warnings"].to_string().contains("left 2 outliers out"));
    let svg = scratch.read("a.svg");
    assert_eq!(["outlier", "left-out"].map(|id| vertices(&svg, id).len()), [2 * 4; 2]);
    let highest = bars(&svg).into_iter().fold(0.0, f64::max);
    assert!((100.0..140.0).contains(&highest), "{highest}");

    let lines = |flags| scratch.json(&format!("fit a.txt {flags}"))["outlier_lines"].clone();
    assert_eq!(lines("--tolerance 0.01 --allow-outliers"), json!([52, 122]));
    assert_eq!(lines("--tolerance 0.01 --best-effort"), json!([]));
    assert_eq!(lines("--no-outliers --best-effort"), json!([]));
}

#[test]
fn points_in_no_order_are_ordered() {
    let scratch = file(&shuffled());
    let report = scratch.json("fit a.txt --tolerance 1e-3 -o a.json -o a.svg");
    assert!(report["reordered"] == true && report["warnings"].to_string().contains("reordered"));
    let curve = scratch.curve("a.json");
    let mut along = sine();
    if curve.point(0.0).unwrap()[0] > 3.0 {
        along.reverse();
    }
    let errors: Vec<f64> = along.iter().map(|p| curve.closest(None, p).unwrap().distance).collect();
    assert!(errors.iter().all(|&error| error <= 1e-3));
    // The plot is 140 pixels high, and reaches to 1.15 tolerances.
    let drawn: Vec<f64> =
        bars(&scratch.read("a.svg")).iter().map(|h| h * 1.15e-3 / 140.0).collect();
    assert!(drawn.len() == 201 && distance(&drawn, &errors) < 0.1 * distance(&errors, &[0.0; 201]));

    let kept = scratch.json("fit a.txt --keep-order --points 8 --best-effort");
    assert!(kept["reordered"] == false && number(&kept["rms_error"]) > 0.1, "{kept}");
}

#[test]
fn a_polyline_holds_the_tolerance_between_its_points() {
    let octagon: Vec<_> =
        (0..8).map(|i| f64::from(i) * TAU / 8.0).map(|t| [t.cos(), t.sin()]).collect();
    let scratch = file(&octagon);
    let report = scratch.json("fit a.txt --polyline --tolerance 1e-3 -o a.json");
    assert!(number(&report["max_excursion"]) <= 1e-3, "{report}");
    let curve = scratch.curve("a.json");
    for side in octagon.windows(2) {
        let middle = [0, 1].map(|axis| side[0][axis].midpoint(side[1][axis]));
        assert!(curve.closest(None, &middle).unwrap().distance <= 1e-3);
    }
}

#[test]
fn a_curve_that_is_not_the_datas_shape_fails() {
    let vee: Vec<[f64; 2]> = (-12..=12).map(f64::from).map(|x| [x, x.abs()]).collect();
    let scratch = file(&vee);
    // One polynomial through all the points swings far out near the ends.
    let command = "fit a.txt --method linear --points 25 --no-corners -o a.json";
    scratch.fails(command, 1, " line ");
    scratch.fails(command, 1, "--best-effort");
    assert_eq!(scratch.names(), ["a.txt"]);
    let report = scratch.json(&format!("{command} --best-effort"));
    assert!(report["converged"] == false && report["warnings"].to_string().contains(" line "));
    assert_eq!(scratch.curve("a.json").base(), Base::Bezier);
    assert_eq!(
        scratch.json("fit a.txt --method linear --points 25 --degree 3")["warnings"],
        json!([])
    );
}

#[test]
fn each_switch_is_the_librarys_option() {
    type Set = fn(&mut FitOptions);
    let switches: [(&str, Set); 4] = [
        ("--light", |options| options.light = true),
        ("--no-lines", |options| options.no_lines = true),
        ("--allow-loops", |options| options.allow_loops = true),
        ("--allow-inflections", |options| options.allow_inflections = true),
    ];
    for points in [fillet(), spiked()] {
        let scratch = file(&points);
        for (flag, set) in switches {
            let mut options = FitOptions::default();
            options.best_effort = true;
            set(&mut options);
            let expected = Curve::fit(points.as_flattened(), 2, &options).unwrap().curve;
            scratch.run(&format!("fit a.txt --best-effort -o a.json {flag}"));
            assert_eq!(scratch.read("a.json"), expected.to_json().unwrap(), "{flag}");
        }
    }
}

#[test]
fn switches_that_contradict_are_bad_usage() {
    let scratch = file(&sine());
    for (first, second) in [
        ("--open", "--closed"),
        ("--no-corners", "--corner-angle 1"),
        ("--allow-outliers", "--no-outliers"),
        ("--polyline", "--surface"),
    ] {
        scratch.fails(&format!("fit a.txt {first} {second}"), 2, first);
    }
}
