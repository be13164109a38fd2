//! Stored JSON: round trips, the files of every released version, and faults.

use crate::common::surfaces::{partials, random_surface};
use crate::common::{assert_close, evaluate, even_parameters, for_seeds, random_curve};
use proxcurve::{Curve, ErrorKind, Surface};

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

/// A curve's file with these keys after the header.
fn curve_text(keys: &str) -> String {
    format!(r#"{{"format": "proxcurve", "version": 1, "type": "curve", {keys}}}"#)
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/data/json/v1/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

#[test]
fn every_curve_comes_back_bit_for_bit() {
    for_seeds(600, |rng| {
        let dimension = rng.usize(1..=3);
        let mut curve = random_curve(rng, dimension);
        if rng.bool() {
            curve.reverse().unwrap();
        }
        let text = curve.to_json().unwrap();
        let copy = Curve::from_json(&text).unwrap();
        // `Debug` shows every field, those that are derived too.
        assert_eq!(format!("{copy:?}"), format!("{curve:?}"));
        let t = even_parameters(&curve, 7);
        assert_eq!(bits(&evaluate(&copy, &t, 1)), bits(&evaluate(&curve, &t, 1)));
        serde_json::from_str::<serde_json::Value>(&text).unwrap();
    });
}

#[test]
fn every_surface_comes_back_bit_for_bit() {
    for_seeds(200, |rng| {
        let surface = random_surface(rng);
        let copy = Surface::from_json(surface.to_json().unwrap()).unwrap();
        assert_eq!(format!("{copy:?}"), format!("{surface:?}"));
        let [u, v] = surface.domain().map(|(start, end)| start + (end - start) * rng.f64());
        assert_eq!(bits(&partials(&copy, u, v, 1)), bits(&partials(&surface, u, v, 1)));
    });
}

#[test]
fn every_magnitude_of_double_survives() {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = std::iter::repeat_with(|| f64::from_bits(rng.u64(..)))
        .filter(|x| x.abs() <= 1e200)
        .take(5000);
    let points: Vec<f64> =
        random.chain([-0.0, 0.0, 5e-324, f64::MIN_POSITIVE, 1e200, 1e16, 1e23]).collect();
    let text = Curve::new_bspline(&points, 1, 1, None).unwrap().to_json().unwrap();
    assert_eq!(bits(Curve::from_json(text).unwrap().points()), bits(&points));
}

/// These files never change: users have files like them. The points are from the plain formulas.
#[test]
fn the_files_of_version_1_open_with_their_shapes() {
    let curves: [(&str, f64, [f64; 3]); 8] = [
        ("curve-minimal", 0.25, [1.625, 0.0, 0.0]),
        ("curve-mu", 0.3, [1.0849969151506, 2.60298254460218, 0.0]),
        ("curve-local", 0.3, [1.01149064474834, 2.78512468352448, 0.0]),
        ("curve-refined", 0.3, [1.35185886855739, 1.54647021733458, 0.0]),
        ("curve-footpoints", 0.3, [1.29533167455973, 1.47042411303789, 0.0]),
        ("curve-inserted", 0.3, [1.71287943217714, 1.26036844594882, 0.0]),
        ("curve-nurbs", 1.25, [-0.36809470956187, 0.92978830106243, 0.0]),
        ("curve-periodic", 5.5, [0.42716057071159, 0.54531343202696, 0.0]),
    ];
    for (name, t, point) in curves {
        assert_close(&Curve::from_json(sample(name)).unwrap().point(t).unwrap(), &point, 1e-13);
    }
    let surfaces: [(&str, [f64; 2], [f64; 3]); 3] = [
        ("surface-minimal", [0.25, 0.5], [0.25, 0.5, 0.125]),
        ("surface-tube", [0.9, 0.3], [0.86458078603693, 0.83051355579754, 0.99992195633162]),
        ("surface-bspline", [0.3, 2.5], [0.54694396385862, 0.71422483371151, 1.68532091096773]),
    ];
    for (name, [u, v], point) in surfaces {
        assert_close(
            &Surface::from_json(sample(name)).unwrap().point(u, v).unwrap(),
            &point,
            1e-13,
        );
    }
}

#[test]
fn files_open_as_editors_and_other_tools_save_them() {
    let text = sample("curve-nurbs");
    let expected = Curve::from_json(&text).unwrap().to_json().unwrap();
    let sorted_on_one_line = serde_json::from_str::<serde_json::Value>(&text).unwrap().to_string();
    let with_doubles = text.replace(r#""degree": 2"#, r#""degree": 2.0, "mu": null"#);
    assert_ne!(with_doubles, text);
    for variant in
        [format!("\u{feff}{}", text.replace('\n', "\r\n")), sorted_on_one_line, with_doubles]
    {
        assert_eq!(Curve::from_json(variant).unwrap().to_json().unwrap(), expected);
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_says_so() {
    let text = sample("surface-tube");
    for length in 1..text.trim_end().len() {
        let error = Surface::from_json(&text[..length]).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Format && error.message().contains("cut off"),
            "{length}: {error}"
        );
    }
}

#[test]
fn a_fault_is_named() {
    let line = r#""points": [[0], [1], [3]]"#;
    let with = |key: &str| curve_text(&format!("{key}, {line}"));
    let cases = [
        (r#"{"new": {}, "format": "proxcurve", "version": 3}"#.into(), "version 3"),
        (r#"{"format": "other", "version": 1}"#.into(), "\"other\""),
        (r#"{"format": "proxcurve"}"#.into(), "version"),
        (r#"["proxcurve", 1, "curve"]"#.into(), "an object"),
        (sample("surface-tube"), "\"surface\""),
        (curve_text(line) + "x", "trailing"),
        (with(r#""gama": 0.5"#), "gama"),
        (with(r#""gamma": 0.5, "gamma": 1"#), "duplicate"),
        (with(r#""gamma": "0.5""#), "expected a number"),
        (with(r#""gamma": 2"#), "gamma is 2"),
        (with(r#""gamma": [1, 1]"#), "3 control points"),
        (with(r#""mu": 1.5"#), "whole number"),
        (with(r#""mu": [1, -2, 1]"#), "whole number"),
        (with(r#""mu": 2, "inserted": [0.5]"#), "exclude each other"),
        (with(r#""refinement": [0.5, 1]"#), "an object"),
        (with(r#""base": "nurbs""#), "\"bspline\""),
        (with(r#""base": "bspline""#), "degree"),
        (with(r#""degree": 1"#), "Bézier base"),
        (with(r#""weights": [1, 1e999, 1]"#), "out of range"),
        (curve_text(r#""points": []"#), "at least 2"),
        (curve_text(r#""points": [0, 1]"#), "a point"),
        (curve_text(r#""points": [[0, 0], [1]]"#), "points[1]"),
        (curve_text(r#""points": [[0, 0, 0, 1], [1, 1, 1, 1]]"#), "more than 3"),
        (
            curve_text(&format!(r#""points": {}{}"#, "[".repeat(100_000), "]".repeat(100_000))),
            "a number",
        ),
        ("\u{feff} \r\n".into(), "empty"),
    ];
    for (text, words) in cases {
        let error = Curve::from_json(&text).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Format && error.message().contains(words),
            "{text:.200}: {error}"
        );
    }
    let utf16: Vec<u8> = curve_text(line).encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(Curve::from_json(utf16).unwrap_err().message().contains("UTF-16"));
    assert_eq!(Curve::from_json(with(r#""mu": 4000"#)).unwrap_err().kind(), ErrorKind::Limit);
    let ragged = sample("surface-minimal").replacen("[0, 0, 0], ", "", 1);
    assert!(Surface::from_json(ragged).unwrap_err().message().contains("row 1 of points"));
}

#[test]
fn nothing_in_a_file_makes_the_parser_copy_it() {
    let long = |piece: &str| piece.repeat(1_000_000);
    let (word, nest) = (long("a"), long("["));
    let cases = [
        (curve_text(&format!(r#""base": "{word}""#)), ErrorKind::Limit),
        (curve_text(&format!(r#""{}": 1"#, long(r#"\""#))), ErrorKind::Limit),
        (curve_text(&format!(r#""gamma": 0.{}"#, long("3"))), ErrorKind::Limit),
        (format!(r#"{{"format": "{}"#, long(r"\n")), ErrorKind::Limit),
        (curve_text(&format!(r#""points": {nest}"#)), ErrorKind::Format),
        (curve_text(&format!(r#""other": {}"#, long(r#"["]","#))), ErrorKind::Format),
        (format!(r#"{{"type": {nest}"#), ErrorKind::Format),
    ];
    for (text, kind) in cases {
        let counted = allocation_counter::measure(|| {
            let error = Curve::from_json(&text).unwrap_err();
            assert!(error.kind() == kind && !error.message().contains("cut off"), "{error}");
        });
        assert!(counted.bytes_max < 50_000, "{} bytes for {text:.80}", counted.bytes_max);
    }
    let exact = curve_text(&format!(r#""points": [[0], [{:.1074}]]"#, 5e-324));
    assert_eq!(Curve::from_json(exact).unwrap().points(), [0.0, 5e-324]);
}
