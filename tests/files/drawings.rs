//! DXF and SVG, against the lengths and boxes of what they draw.

use std::f64::consts::{PI, SQRT_2};

use proxcurve::io::{Data, Unit};

use super::judge::{options, read, read_with, refuses, refuses_with};
use crate::common::assert_close;

/// A file from sections whose groups are written in one line.
fn sections(all: &[(&str, &str)]) -> String {
    let words: String =
        all.iter().map(|(name, groups)| format!("0 SECTION 2 {name} {groups} 0 ENDSEC ")).collect();
    words.split_whitespace().chain(["0", "EOF"]).map(|word| format!("{word}\n")).collect()
}

fn dxf(entities: &str) -> String {
    sections(&[("ENTITIES", entities)])
}

fn svg(elements: &str) -> String {
    format!("<?xml version='1.0'?>\n<svg xmlns='http://www.w3.org/2000/svg'>{elements}</svg>")
}

/// The file has one curve of this length, in the box from x, y to x, y.
#[track_caller]
fn draws(file: &str, length: f64, corners: [f64; 4]) -> Data {
    let data = read(file);
    let ([curve], bounds) = (&data.curves[..], data.bounds().unwrap()) else { panic!("{data:?}") };
    assert_close(&[curve.length(None, Some(1e-11)).unwrap()], &[length], 1e-9);
    assert_close(&[bounds.min[0], bounds.min[1], bounds.max[0], bounds.max[1]], &corners, 1e-9);
    data
}

const SLOT: &str = "0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 30 20 0 42 1 10 30 20 10 10 0 20 10 42 1";
const BLOCK: &str = "0 BLOCK 2 Tick 10 1 20 0 0 LINE 10 1 20 0 11 3 21 0 0 ENDBLK";

pub fn samples() -> [String; 2] {
    let spline = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 1 20 0 41 1 10 1 20 1 41 0.7 10 0 20 1 41 1";
    let others = "0 INSERT 2 Tick 41 2 70 2 0 ARC 40 2 50 10 51 80 0 ELLIPSE 11 4 40 0.5 0 SPLINE 11 0 21 0 11 1 21 1";
    [
        sections(&[("BLOCKS", BLOCK), ("ENTITIES", &format!("{SLOT} {spline} {others}"))]),
        svg(
            "<g id='a' transform='rotate(30)'><path d='M1 2q3 4 5 6t1 1a3 2 10 1 0 4 4c1 1 2 2 3 0s1 1 2 2z'/></g>\
             <use href='#a' x='9'/><rect width='4' height='3' rx='1'/><svg viewBox='0 0 2 2' width='4'><circle r='1'/></svg>",
        ),
    ]
}

#[test]
fn dxf_entities_are_exact() {
    let slot = draws(&dxf(SLOT), 60.0 + 10.0 * PI, [-5.0, 0.0, 35.0, 10.0]);
    assert!(slot.dimension == 2 && slot.points.ends_with(&slot.points[..2]));
    draws(&dxf(&SLOT.replace("42 1", "42 -1")), 60.0 + 10.0 * PI, [0.0, 0.0, 30.0, 10.0]);
    draws(&dxf("0 LWPOLYLINE 10 0 20 0 42 1e-12 10 8 20 0"), 8.0, [0.0, 0.0, 8.0, 0.0]);
    draws(&dxf("0 CIRCLE 10 1 20 2 40 3"), 6.0 * PI, [-2.0, -1.0, 4.0, 5.0]);
    draws(&dxf("0 ARC 10 5 40 2 50 270 51 90"), 2.0 * PI, [5.0, -2.0, 7.0, 2.0]);
    // Mirrored: the same numbers, seen from below.
    draws(&dxf("0 ARC 10 5 40 2 50 270 51 90 230 -1"), 2.0 * PI, [-7.0, -2.0, -5.0, 2.0]);
    draws(&dxf("0 ELLIPSE 21 2 40 1 41 0 42 3.141592653589793"), 2.0 * PI, [-2.0, -2.0, 0.0, 2.0]);
    let vertices = "0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 2 20 0 0 SEQEND";
    draws(&dxf(&format!("0 POLYLINE 66 1 {vertices}")), PI, [0.0, -1.0, 2.0, 0.0]);
    let climb = draws(
        &dxf("0 POLYLINE 70 8 0 VERTEX 30 1 0 VERTEX 10 3 30 5 0 SEQEND"),
        5.0,
        [0.0, 0.0, 3.0, 0.0],
    );
    assert_eq!(climb.points, [0.0, 0.0, 1.0, 3.0, 0.0, 5.0]);

    let quarter = "0 SPLINE 71 2 40 3 40 3 40 3 40 7 40 7 40 7 41 1 41 0.7071067811865476 41 1 10 1 20 0 10 1 20 1 10 0 20 1";
    draws(&dxf(quarter), PI / 2.0, [0.0, 0.0, 1.0, 1.0]);
    draws(
        &dxf("0 SPLINE 71 1 40 0 40 0 40 1 40 1 40 2 40 2 10 0 10 1 10 1 10 1 20 2"),
        3.0,
        [0.0, 0.0, 1.0, 2.0],
    );
    let through =
        read(dxf("0 SPLINE 71 3 74 3 11 0 21 0 11 3 21 4 11 6 21 0 12 0 22 1 13 0 23 -1"));
    assert_close(&through.curves[0].point(0.5).unwrap(), &[3.0, 4.0, 0.0], 1e-12);
    assert_close(&through.curves[0].frame(0.0).unwrap().tangent, &[0.0, 1.0, 0.0], 1e-12);
}

#[test]
fn a_spline_keeps_a_tangent_at_one_end_and_is_straight_at_the_other() {
    for (tangent, held) in [("12 0 22 2", 0.0), ("13 0 23 2", 1.0)] {
        let data = read(dxf(&format!("0 SPLINE 71 3 11 0 21 0 11 3 21 4 11 6 21 0 {tangent}")));
        let curve = &data.curves[0];
        assert_close(&curve.point(0.5).unwrap(), &[3.0, 4.0, 0.0], 1e-12);
        assert_close(&curve.frame(held).unwrap().tangent, &[0.0, 1.0, 0.0], 1e-12);
        assert!(curve.frame(1.0 - held).unwrap().curvature.abs() < 1e-12);
    }
}

#[test]
fn entities_join_in_any_order_and_direction() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut parts = [
        "0 LINE 10 0 20 0 11 30 21 0",
        "0 ARC 10 30 20 5 40 5 50 -90 51 90",
        "0 LINE 10 0 20 10 11 30 21 10",
        "0 ARC 20 5 40 5 50 90 51 270",
    ];
    for _ in 0..30 {
        random.shuffle(&mut parts);
        let ring = draws(&dxf(&parts.join(" ")), 60.0 + 10.0 * PI, [-5.0, 0.0, 35.0, 10.0]);
        assert!(ring.points.ends_with(&ring.points[..2]) && ring.warnings.is_empty());
        assert_eq!(read(dxf(&parts[1..].join(" "))).curves.len(), 1);
    }
    let corner = |x: &str| format!("0 LINE 11 10 0 LINE 10 {x} 11 10 21 10");
    assert!(read(dxf(&corner("10.0001"))).warnings[0].contains("1e-4 apart"));
    assert_eq!(read(dxf(&corner("10.01"))).curves.len(), 2);
    // Three ends in one place, and a ring that touches a line.
    assert_eq!(read(dxf(&(corner("10") + " 0 LINE 10 10 11 20"))).curves.len(), 3);
    let file = dxf(&(corner("10") + " 0 CIRCLE 10 9 40 1"));
    assert!(read(&file).curves.len() == 2 && read(&file).points.is_empty());
    assert_eq!(
        read_with(&file, &options(|o| o.outline = Some(1))).points,
        [0.0, 0.0, 10.0, 0.0, 10.0, 10.0]
    );
    refuses_with(&file, &options(|o| o.outline = Some(3)), &["`outline` is 3"]);
}

#[test]
fn a_dxf_shows_its_model_space() {
    let with_block = |entities: &str| sections(&[("BLOCKS", BLOCK), ("ENTITIES", entities)]);
    draws(&with_block("0 INSERT 2 TICK 10 5 20 5 41 3 50 90"), 6.0, [5.0, 5.0, 5.0, 11.0]);
    draws(&with_block("0 INSERT 2 Tick 70 4 44 2"), 8.0, [0.0, 0.0, 8.0, 0.0]);
    refuses(with_block("0 INSERT 2 Other"), &["\"Other\""]);
    refuses(with_block("0 INSERT 2 Tick 70 30000 71 30000"), &["limit"]);
    refuses(with_block("0 INSERT 2 Tick").replace("LINE", "INSERT\n2\nTick"), &["within itself"]);

    let others = "0 LINE 11 4 0 CIRCLE 8 aux 40 9 0 CIRCLE 67 1 40 9 0 TEXT 10 70 0 POINT 10 80";
    let data = draws(
        &sections(&[("TABLES", "0 LAYER 2 AUX 62 -7"), ("ENTITIES", others)]),
        4.0,
        [0.0, 0.0, 4.0, 0.0],
    );
    assert!(
        data.warnings[0].ends_with("1 POINT, 1 TEXT, 1 on hidden layers"),
        "{:?}",
        data.warnings
    );
    assert_eq!(read(dxf("0 POINT 10 1 20 2 0 POINT 10 3 20 4")).points, [1.0, 2.0, 3.0, 4.0]);
    refuses(dxf("0 TEXT 0 HATCH"), &["no curves", "1 HATCH"]);
    refuses(dxf(&SLOT.replace("90 4", "90 5")), &["LWPOLYLINE on line 6", "counts 5"]);
    refuses(dxf("0 LINE 10 1O"), &["line 8", "1O"]);
    refuses(dxf(SLOT).replace("EOF\n", ""), &["cut off"]);
    refuses(b"AutoCAD Binary DXF\r\n\x1a\0", &["ASCII DXF"]);
}

#[test]
fn a_dxf_has_its_unit_unless_that_is_a_default() {
    let file =
        |code: u8| sections(&[("HEADER", &format!("9 $INSUNITS 70 {code}")), ("ENTITIES", SLOT)]);
    assert_eq!((read(file(1)).units, read(file(0)).units), (Some(Unit::Inch), None));
    let metres = read(file(6));
    assert!(metres.units.is_none() && metres.warnings[0].contains("`units=m`"));
    let overruled = read_with(file(1), &options(|o| o.units = Some(Unit::Millimetre)));
    assert!(overruled.units == Some(Unit::Millimetre) && overruled.warnings[0].contains("says in"));
}

#[test]
fn svg_shapes_are_exact_and_upright() {
    let path = |d: &str| svg(&format!("<path d='{d}'/>"));
    draws(&path("M1 1h3v4z"), 12.0, [1.0, -5.0, 4.0, -1.0]);
    draws(&path("m1,1 3,0 0,4 -3.00000000001-4z"), 12.0, [1.0, -5.0, 4.0, -1.0]);
    draws(&path("M0 0A1 1 0 0 1 1 1"), PI / 2.0, [0.0, -1.0, 1.0, 0.0]);
    draws(&path("M0 0a1 1 0 1 1 1 1"), 1.5 * PI, [0.0, -1.0, 2.0, 1.0]);
    draws(&path("M0 0a1 1 0 101 1"), 1.5 * PI, [-1.0, -2.0, 1.0, 0.0]);
    // The radius is too small, and grows.
    draws(&path("M0 0A.1 .1 30 0 1 4 0"), 2.0 * PI, [0.0, 0.0, 4.0, 2.0]);
    let parabola = 5f64.sqrt() + 0.5 * 2f64.asinh();
    draws(&path("M0 0Q1 2 2 0T4 0"), 2.0 * parabola, [0.0, -1.0, 4.0, 1.0]);
    draws(&path("M0 0C0 0 1 1 2 2s2 2 3 3"), 5.0 * SQRT_2, [0.0, -5.0, 5.0, 0.0]);
    draws(
        &svg("<rect x='1' width='6' height='4' ry='1'/>"),
        12.0 + 2.0 * PI,
        [1.0, -4.0, 7.0, 0.0],
    );
    draws(&svg("<polygon points='0,0 3,0 3,4'/><text>a</text>"), 12.0, [0.0, -4.0, 3.0, 0.0]);
    draws(
        &svg("<g transform='translate(5) scale(1 2)'><ellipse rx='2' ry='1'/></g>"),
        4.0 * PI,
        [3.0, -2.0, 7.0, 2.0],
    );
    let used =
        "<defs><line id='a' x2='2'/></defs><use xlink:href='#a' x='1' transform='rotate(90)'/>";
    draws(
        &svg(&format!("{used}<g style='display: none'><circle r='9'/></g>")),
        2.0,
        [0.0, -3.0, 0.0, -1.0],
    );

    let page = |size: &str| format!("<svg {size}><line x1='10' y1='10' x2='30' y2='10'/></svg>");
    assert_eq!(
        draws(&page("viewBox='10 0 200 100' width='50'"), 20.0, [0.0, 90.0, 20.0, 90.0]).units,
        None
    );
    let paper = draws(
        &page("viewBox='0 0 200 100' width='100mm' height='70mm'"),
        10.0,
        [5.0, 55.0, 15.0, 55.0],
    );
    assert_eq!(paper.units, Some(Unit::Millimetre));
    let inches = draws(
        &page("width='1in' height='1in'"),
        20.0 / 96.0,
        [10.0, 86.0, 30.0, 86.0].map(|x| x / 96.0),
    );
    assert_eq!(inches.units, Some(Unit::Inch));
}

#[test]
fn a_damaged_svg_is_refused() {
    refuses(svg("<path d='M0 0L1 1L2'/>"), &["path on line 2"]);
    refuses(svg("<polyline points='0 0 1'/>"), &["polyline", "pairs"]);
    refuses(svg("<circle r='2em'/>"), &["circle", "font"]);
    refuses(svg("<g id='a'><use href='#a'/></g>"), &["uses itself"]);
    refuses(svg(&"<g>".repeat(100_000)), &["nests"]);
    refuses(svg("<circle r='1'/>").replace("</svg>", ""), &["cut off"]);
    let doubled =
        (0..25).map(|i| format!("<g id='a{}'><use href='#a{i}'/><use href='#a{i}'/></g>", i + 1));
    refuses(svg(&format!("<g id='a0'/>{}", doubled.collect::<String>())), &["limit"]);
}

#[test]
fn the_points_of_a_drawing_are_within_the_tolerance() {
    let data = read_with(dxf("0 CIRCLE 40 10"), &options(|o| o.tolerance = Some(0.01)));
    let (points, _) = data.points.as_chunks::<2>();
    let sags = points
        .windows(2)
        .map(|pair| 10.0 - (pair[0][0] + pair[1][0]).hypot(pair[0][1] + pair[1][1]) / 2.0);
    assert!((0.005..=0.01).contains(&sags.fold(0.0, f64::max)));
}
