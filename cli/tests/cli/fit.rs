//! `proxcurve fit`

use std::f64::consts::TAU;
use std::fs::File;

use proxcurve::{Base, Curve, Surface};
use serde_json::json;

use crate::scratch::{Scratch, distance, helix, hill, succeeded, text, wave};

/// The distance from each of `points` to a dense sample of `curve`.
fn distances(curve: &Curve, points: &[[f64; 2]]) -> Vec<f64> {
    let samples: Vec<_> =
        (0..=20_000).map(|i| curve.point(f64::from(i) / 20_000.0).unwrap()).collect();
    let nearest =
        |point: &[f64; 2]| samples.iter().map(|s| distance(point, s)).fold(f64::MAX, f64::min);
    points.iter().map(nearest).collect()
}

#[test]
fn the_report_tells_the_truth_about_the_saved_curve() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    let report = scratch.json("fit wave.txt --points 4 -o wave.json");
    let curve = scratch.curve("wave.json");
    let distances = distances(&curve, &wave());
    let max = distances.iter().copied().fold(0.0, f64::max);
    let rms = (distances.iter().map(|d| d * d).sum::<f64>() / 41.0).sqrt();
    assert_eq!([&report["data_count"], &report["point_count"]], [41, 4]);
    assert_eq!(report["gamma"], curve.gamma());
    assert!((report["max_error"].as_f64().unwrap() / max - 1.0).abs() < 0.02, "{report} {max}");
    assert!((report["rms_error"].as_f64().unwrap() / rms - 1.0).abs() < 0.02, "{report} {rms}");
    assert!(report["max_excursion"].as_f64().unwrap() < 2.0 * max);
    assert!(scratch.run("fit wave.txt --points 4").contains("41 points"));

    let mut piped = scratch.command("fit - --points 4 -o piped.json");
    succeeded(piped.stdin(File::open(scratch.path("wave.txt")).unwrap()).output().unwrap());
    assert_eq!(scratch.read("piped.json"), scratch.read("wave.json"));
}

#[test]
fn flags_shape_the_curve() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    let fit = |flags: &str| {
        scratch.run(&format!("fit wave.txt -o out.json {flags}"));
        scratch.curve("out.json")
    };
    let held = fit("--points 6 --gamma 0.25 --mu 2");
    assert_eq!((held.point_count(), held.gamma(), held.mu()), (6, 0.25, 2));
    let spline = fit("--points 7 --degree 2 --method linear");
    assert_eq!((spline.base(), spline.degree(), spline.gamma()), (Base::Bspline, 2, 1.0));
    assert!(distances(&fit("--tolerance 0.004"), &wave()).iter().all(|&d| d <= 0.004));
    assert_ne!(fit("--points 4 --free-ends").points()[..2], wave()[0]);

    let pinned =
        fit("--points 6 --pin 11 --pin 7.51,-0.9 --tangent first:1,2 --tangent last:-1,-1");
    assert!(distances(&pinned, &[wave()[10], wave()[30]]).iter().all(|&d| d < 1e-3));
    assert!(
        distance(&pinned.frame(0.0).unwrap().tangent, &[1.0, 2.0].map(|x| x / 5f64.sqrt())) < 1e-9
    );
    assert!(distance(&pinned.frame(1.0).unwrap().tangent, &[-0.5f64.sqrt(); 2]) < 1e-9);
}

#[test]
fn a_corner_angle_is_in_degrees_or_radians() {
    let arc = (0..=20).map(|i| f64::from(i) * TAU / 40.0).map(|t| [t.cos(), t.sin()]);
    let half_disc: Vec<_> = arc.chain((1..10).map(|i| [f64::from(i) / 5.0 - 1.0, 0.0])).collect();
    let scratch = Scratch::with("d.txt", text(&half_disc));
    for (flags, corners) in [
        ("--corner-angle 45", 2),
        ("--corner-angle 120deg", 0),
        ("--corner-angle 0.8rad", 2),
        ("--corner-angle 2.1rad", 0),
        ("--corner 21 --no-corners", 1),
    ] {
        scratch.run(&format!("fit d.txt --closed --points 12 -o d.json {flags}"));
        let curve = scratch.curve("d.json");
        let knots = curve.distinct_knots().unwrap();
        assert_eq!(curve.base(), Base::Periodic);
        assert_eq!(knots[1..].iter().filter(|knot| knot.1 == 3).count(), corners, "{flags}");
    }
}

#[test]
fn a_grid_becomes_a_surface_and_a_helix_a_curve() {
    let mut grid = hill();
    for hole in [0, 1, 40, 41, 52] {
        grid[hole][2] = f64::NAN;
    }
    let scratch = Scratch::with("hill.txt", text(&grid));
    let report = scratch.json("fit hill.txt --points 5x6 -o hill.json");
    assert_eq!([&report["data_count"], &report["hole_count"], &report["row_length"]], [103, 5, 12]);
    assert_eq!((&report["point_count"], &report["warnings"]), (&json!([5, 6]), &json!([])));
    let surface = Surface::from_json(scratch.read("hill.json")).unwrap();
    assert!(surface.closest(&hill()[41]).unwrap().distance < 0.01);

    scratch.write("zigzag.txt", "0 0 0\n0 1 0\n1 0 0\n1 1 1\n");
    assert_eq!(scratch.json("fit zigzag.txt")["type"], "curve");
    scratch.write("helix.txt", text(&helix()));
    assert_eq!(scratch.json("fit helix.txt --points 20 --method linear")["type"], "curve");
    assert_eq!(
        scratch.json("fit helix.txt --surface --points 4x8 --method linear")["row_length"],
        24
    );
    let as_curve = scratch.json("fit hill.txt --curve --points 5 --method linear");
    assert_eq!(as_curve["skipped_lines"], json!([1, 2, 41, 42, 53]));

    fastrand::Rng::with_seed(1).shuffle(&mut grid);
    scratch.write("cloud.txt", text(&grid));
    let report = scratch.json("fit cloud.txt --surface --tolerance 0.01");
    assert!(report["row_length"].is_null() && report["max_error"].as_f64().unwrap() < 0.01);
    scratch.fails("fit hill.txt --row-length 7", 1, "rows of 7");
}

#[test]
fn skipped_lines_are_reported_beside_the_json() {
    let scratch = Scratch::with("a.dat", "Wing\n0 0\n1 ......\n2 1\n3 0\n");
    let output = scratch.command("fit a.dat --json").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.dat: skipped line 3"));
    let report: serde_json::Value = serde_json::from_str(&succeeded(output)).unwrap();
    assert_eq!((&report["skipped_lines"], &report["title"]), (&json!([3]), &json!("Wing")));
}

#[test]
fn bad_data_is_1_and_bad_usage_is_2() {
    let scratch = Scratch::with("wave.txt", text(&wave()));
    for (content, cause) in [
        ("", "empty"),
        ("words\n", "no points"),
        ("1 2\n", "only point"),
        ("1 2\n1 2\n1 2\n", "equal"),
        ("1 2\n3 1e300\n", "line 2"),
        (
            r#"{"format": "proxcurve", "version": 1, "type": "curve", "points": [[0], [1]]}"#,
            "convert",
        ),
    ] {
        scratch.write("bad.txt", content);
        scratch.fails("fit bad.txt --json", 1, cause);
    }
    scratch.fails("fit missing.txt", 1, "missing.txt");
    scratch.fails("fit wave.txt --surface", 1, "3 columns");
    scratch.fails("fit wave.txt --points 3 --tolerance 1e-6", 1, "on line");
    scratch.fails("fit wave.txt --mu 1000 --tolerance 1e-6", 1, "--degree 3 without --mu");
    assert_eq!(
        scratch.json("fit wave.txt --points 3 --tolerance 1e-6 --best-effort")["converged"],
        false
    );
    for (flags, cause) in [
        ("--tolerance -1", "above 0"),
        ("--tolerance nan", "number"),
        ("--gamma 2", "0 to 1"),
        ("--points 1", "from 2"),
        ("--points 4x5", "one value"),
        ("--method magic", "joint"),
        ("--mu 2 --closed", "mu"),
        ("--closed --surface", "--closed"),
        ("--pin 42", "41"),
        ("--tangent 3:1,0 --tangent 3:0,1", "--tangent at line 3"),
        ("--columns 1,1", "different"),
        ("--units furlong", "mm"),
        ("-o out.png", ".dxf"),
        ("-o out.stl", "--surface"),
    ] {
        scratch.fails(&format!("fit wave.txt {flags}"), 2, cause);
    }
    scratch.fails("", 2, "Examples");
}

#[test]
fn rows_are_found_in_rough_turned_and_holed_grids() {
    let row_length = |points: &[[f64; 3]]| {
        Scratch::with("grid.txt", text(points)).json("info grid.txt")["row_length"].as_u64()
    };
    let mut random = fastrand::Rng::with_seed(2);
    for (rows, length) in [(3, 3), (4, 60), (60, 4), (16, 64), (7, 13)] {
        let places = (0..rows).flat_map(|row| (0..length).map(move |column| [row, column]));
        let places: Vec<[f64; 2]> = places.map(|place| place.map(f64::from)).collect();
        let rough: Vec<_> = places.iter().map(|&[x, y]| [x, y, 50.0 * random.f64()]).collect();
        assert_eq!(row_length(&rough), Some(length as u64));

        let turn =
            |&[u, v]: &[f64; 2]| [0.8 * u - 0.6 * v, 0.6 * u + 0.8 * v, (0.2 * (u + v)).sin()];
        let mut turned: Vec<_> = places.iter().map(turn).collect();
        assert_eq!(row_length(&turned), Some(length as u64));
        if length > 10 {
            turned.iter_mut().step_by(length as usize).for_each(|point| *point = [f64::NAN; 3]);
            assert_eq!(row_length(&turned), Some(length as u64));
        }
        turned.iter_mut().for_each(|point| *point = [(); 3].map(|()| random.f64()));
        assert_eq!(row_length(&turned), None);
    }
}

#[test]
fn a_cloud_that_no_plane_sees_whole_needs_no_flag() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut place = || (TAU * random.f64(), 3.0 * random.f64());
    let tube: Vec<_> =
        (0..2000).map(|_| place()).map(|(turn, z)| [turn.cos(), turn.sin(), z]).collect();
    let report = Scratch::with("tube.txt", text(&tube)).json("fit tube.txt --tolerance 0.002");
    assert_eq!(report["is_closed"], json!([false, true]));
    assert!(report["is_cloud"] == true && report["share_within"] == 1.0);
    assert!(report["max_excursion"].as_f64().unwrap() < 0.3);
}

#[test]
fn the_number_of_threads_changes_no_result() {
    let points: Vec<[f64; 2]> =
        (0..5000).map(|i| f64::from(i) / 50.0).map(|x| [x, x.sin()]).collect();
    let scratch = Scratch::with("long.txt", text(&points));
    for count in [1, 3] {
        scratch.run(&format!("fit long.txt --tolerance 0.001 --threads {count} -o {count}.json"));
    }
    assert_eq!(scratch.read("1.json"), scratch.read("3.json"));
    scratch.fails("fit long.txt --threads 0", 2, "--threads");
}
