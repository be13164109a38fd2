//! Meshes, drawings and units, from the file to the report and on to what is written.

use serde_json::json;

use crate::scratch::{Scratch, hill, text, wave};

const GASKET: &str = "<svg width='40mm' height='20mm' viewBox='0 0 40 20'>\
    <rect width='40' height='20' rx='5'/><circle cx='20' cy='10' r='4'/></svg>";

#[test]
fn info_counts_a_mesh() {
    let scratch = Scratch::with("hill.txt", text(&hill()));
    scratch.run("fit hill.txt --points 4 -o hill.stl -o hill.obj");
    let [stl, obj] = ["stl", "obj"].map(|format| scratch.json(&format!("info hill.{format}")));
    let written = scratch.read("hill.obj");
    for (key, start) in [("data_count", "v "), ("triangle_count", "f ")] {
        let count = written.lines().filter(|line| line.starts_with(start)).count();
        assert_eq!((&stl[key], &obj[key]), (&json!(count), &json!(count)));
    }
    assert!(stl["type"] == "mesh" && (stl["max"][1].as_f64().unwrap() - 11.0).abs() < 0.01);
}

#[test]
fn a_drawing_is_converted_whole_and_fitted_by_the_outline() {
    let scratch = Scratch::with("gasket.svg", GASKET);
    let outlines =
        scratch.json("convert gasket.svg -o gasket.dxf -o gasket.step")["outlines"].clone();
    assert_eq!(outlines, scratch.json("info gasket.dxf")["outlines"]);
    assert_eq!(
        (&outlines[1]["is_closed"], &outlines[1]["min"]),
        (&json!(true), &json!([16.0, 6.0]))
    );
    scratch.fails("fit gasket.svg", 1, "--outline 1 to 2");
    scratch.fails("convert gasket.svg -o gasket.json", 2, "--outline");

    let report = scratch.json("fit gasket.svg --outline 2 --tolerance 0.01 -o hole.json");
    assert_eq!((&report["is_closed"], &report["corner_count"]), (&json!(true), &json!(0)));
    let hole = scratch.curve("hole.json");
    for [x, y, _] in (0..500).map(|i| hole.point(f64::from(i) / 500.0).unwrap()) {
        assert!(((x - 20.0).hypot(y - 10.0) - 4.0).abs() <= 0.01);
    }
}

#[test]
fn a_polyline_is_its_segments_unless_its_vertices_are_asked_for() {
    let vertices: String =
        (0..9).map(|i| f64::from(i) * 0.3).map(|t| format!("{},{} ", t.cos(), t.sin())).collect();
    let scratch = Scratch::with("arc.svg", format!("<svg><polyline points='{vertices}'/></svg>"));
    for (flag, nearest) in [("", 0.15f64.cos()), ("--vertices", 1.0)] {
        scratch.run(&format!("fit arc.svg --tolerance 1e-3 {flag} -o arc.json"));
        let distance = scratch.curve("arc.json").closest(None, &[0.0, 0.0]).unwrap().distance;
        assert!((distance - nearest).abs() <= 1.1e-3, "{flag}: {distance}");
    }
}

#[test]
fn the_files_unit_is_written_and_never_contradicted() {
    let scratch = Scratch::with("wave.txt", format!("X [in] Y [in]\n{}", text(&wave())));
    assert_eq!(scratch.json("fit wave.txt -o wave.step -o wave.igs")["units"], "in");
    assert!(
        scratch.read("wave.step").contains("'INCH'") && scratch.read("wave.igs").contains("4HINCH")
    );
    scratch.run("fit wave.txt --units inch");
    scratch.fails("fit wave.txt --units mm", 1, "in in, which contradicts --units mm");
}

#[test]
fn a_bare_corner_angle_is_in_degrees() {
    // One turn of 20 degrees.
    let bent: Vec<_> = (-10..=10).map(f64::from).map(|x| [x, 0.364 * x.max(0.0)]).collect();
    let scratch = Scratch::with("bent.txt", text(&bent));
    for (angle, corners) in [("3", 1), ("3deg", 1), ("30", 0), ("0.3rad", 1), ("3rad", 0)] {
        let report = scratch.json(&format!("fit bent.txt --best-effort --corner-angle {angle}"));
        assert_eq!(report["corner_count"], corners, "{angle}");
    }
}
