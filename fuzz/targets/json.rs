//! Any text is refused as damaged or too large, or gives a shape that can be stored again and evaluated.
#![no_main]

use proxcurve::io::{Format, WriteOptions, encode};
use proxcurve::{Curve, Error, ErrorKind, Surface};

fn assert_refusal(error: &Error) {
    assert!(matches!(error.kind(), ErrorKind::Format | ErrorKind::Limit), "{error:?}");
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    match Curve::from_json(text) {
        Ok(curve) => {
            let stored = curve.to_json().unwrap();
            assert_eq!(Curve::from_json(&stored).unwrap().to_json().unwrap(), stored);
            let (start, end) = curve.domain();
            for t in [start, start.midpoint(end), end] {
                assert!(curve.point(t).unwrap().iter().all(|value| value.is_finite()));
            }
        }
        Err(error) => assert_refusal(&error),
    }
    match Surface::from_json(text) {
        Ok(surface) => {
            let stored = surface.to_json().unwrap();
            assert_eq!(Surface::from_json(&stored).unwrap().to_json().unwrap(), stored);
            let [u, v] = surface.domain();
            let point = surface.point(u.0.midpoint(u.1), v.1).unwrap();
            assert!(point.iter().all(|value| value.is_finite()));
            check_trim(&surface);
        }
        Err(error) => assert_refusal(&error),
    }
});

/// Loops that were taken are on their face, and can be meshed and exported or are refused by name.
fn check_trim(surface: &Surface) {
    for curve in surface.trim() {
        let [u, v, _] = curve.point(curve.domain().0).unwrap();
        let [along_u, along_v] = surface.domain();
        assert!(
            surface.contains(u.clamp(along_u.0, along_u.1), v.clamp(along_v.0, along_v.1)).unwrap()
        );
    }
    if !surface.trim().is_empty() {
        let size = surface.points().iter().fold(1.0, |most: f64, x| most.max(x.abs()));
        let mut options = WriteOptions::default();
        options.tolerance = Some(0.1 * size);
        for format in [Format::Step, Format::Stl] {
            let outcome = encode(surface, format, &options);
            assert!(
                outcome.map_or_else(
                    |error| !error.message().is_empty(),
                    |file| !file.bytes.is_empty()
                )
            );
        }
    }
}
