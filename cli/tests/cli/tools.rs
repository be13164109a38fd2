//! The tools, from a table of points to a file.

use std::f64::consts::{PI, TAU};

use crate::scratch::{Scratch, text};

/// A slot of two half circles of radius 5, whose centres are 20 apart. Its points are about 1 apart.
fn slot() -> Vec<[f64; 2]> {
    let line = (0..20).map(|k| [f64::from(k - 10), -5.0]);
    let end = (0..16)
        .map(|k| (f64::from(k) * PI / 16.0).sin_cos())
        .map(|(x, y)| [10.0 + 5.0 * x, -5.0 * y]);
    let half: Vec<_> = line.chain(end).collect();
    half.iter().copied().chain(half.iter().map(|point| point.map(|x| -x))).collect()
}

pub fn write_outlines(scratch: &Scratch) {
    scratch.write("letter.txt", text(&slot()));
    scratch.write("path.csv", "x,y\n10,10\n30,10\n30,25\n50,30\n");
}

#[test]
fn the_tolerance_covers_the_fit_and_the_offset() {
    let scratch = Scratch::with("slot.txt", text(&slot()));
    for distance in [2.0, -3.0] {
        let report = scratch.json(&format!(
            "offset slot.txt --closed --distance {distance} --tolerance 0.02 -o out.json"
        ));
        assert!(report["deviation"].as_f64().unwrap() <= 0.02);
        let curve = scratch.curve("out.json");
        for point in curve.tessellate(None, 1e-4, None).unwrap().points().chunks(2) {
            assert!(
                ((point[0].abs() - 10.0).max(0.0).hypot(point[1]) - 5.0 - distance).abs() <= 0.02
            );
        }
        assert!((curve.length(None, None).unwrap() - 40.0 - TAU * (5.0 + distance)).abs() < 0.05);
    }
    scratch.fails("offset slot.txt --closed --distance -6", 1, "nothing is left");
}

#[test]
fn a_profiles_points_come_back_as_its_lines_and_arcs() {
    let scratch = Scratch::with("slot.txt", text(&slot()));
    for tolerance in [0.1, 0.01, 0.001] {
        let report = scratch.json(&format!("arcs slot.txt --closed --tolerance {tolerance}"));
        assert!(report["line_count"] == 2 && report["arc_count"] == 2, "{report}");
    }
}

#[test]
fn spare_tolerance_does_not_reshape_a_rounded_path() {
    let scratch = Scratch::with("box.txt", "0 0\n40 0\n40 20\n0 20\n0 0\n");
    scratch.run("round box.txt --radius 1 --tolerance 3 -o box.nc");
    assert_eq!(scratch.read("box.nc").lines().filter(|line| line.starts_with("G1 ")).count(), 4);
}

#[test]
fn noise_may_take_most_of_the_tolerance() {
    let noise = |k: u32| 0.015 * (f64::from(k * k) * 0.7).sin();
    let point = |k: u32| {
        [f64::from(k) / 10.0 + noise(k + 9000), 5.0 * (f64::from(k) / 100.0).sin() + noise(k)]
    };
    let scratch = Scratch::with("noisy.txt", text(&(0..600).map(point).collect::<Vec<_>>()));
    let report = scratch.json("arcs noisy.txt --tolerance 0.06");
    assert!(
        report["deviation"].as_f64().unwrap() <= 0.06 && report["arc_count"].as_u64().unwrap() < 30
    );
}

#[test]
fn the_corner_that_fails_is_named_by_its_line() {
    let scratch = Scratch::with("unused", "");
    write_outlines(&scratch);
    assert!(scratch.json("round path.csv --radius 2")["min_radius"].as_f64().unwrap() >= 2.0);
    scratch.fails("round path.csv --radius 2 --tolerance 1 -o out.step", 1, "line 3");
    assert!(!scratch.path("out.step").exists());
}
