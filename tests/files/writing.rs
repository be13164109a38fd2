//! What is written, as far as it can be judged without a kernel.

use std::fs;

use proxcurve::io::{Destination, Format, Unit, WriteOptions, encode, write};
use proxcurve::{Curve, ErrorKind};

use super::judge::read;
use crate::common::{assert_close, for_seeds, random_curve};

fn text(curve: &Curve, format: Format) -> String {
    String::from_utf8(encode(curve, format, &WriteOptions::default()).unwrap().bytes).unwrap()
}

/// The first value with this group code in the file's spline.
fn group(dxf: &str, code: &str) -> Option<f64> {
    let lines: Vec<&str> =
        dxf.split_once("AcDbSpline\n")?.1.split_once("ENDSEC")?.0.lines().collect();
    lines.chunks(2).find(|pair| pair[0].trim() == code)?[1].parse().ok()
}

#[test]
fn a_curve_comes_back_from_dxf_within_its_deviation() {
    for_seeds(60, |rng| {
        let (curve, mut options) = (random_curve(rng, 3), WriteOptions::default());
        (options.tolerance, options.units) = (Some(1e-4), Some(Unit::Foot));
        let file = encode(&curve, Format::Dxf, &options).unwrap();
        let (data, (start, end)) = (read(&file.bytes), curve.domain());
        assert!(file.deviation <= 1e-4 && data.units == Some(Unit::Foot));
        for fraction in [0.0, 0.3, 0.77] {
            let [own, read] =
                [curve.point(start + fraction * (end - start)), data.curves[0].point(fraction)];
            assert_close(&own.unwrap(), &read.unwrap(), file.deviation + 1e-12);
        }
    });
}

#[test]
fn a_spline_in_any_plane_is_planar() {
    let arch = [[0.0, 0.0], [1.0, 3.0], [2.0, -1.0], [4.0, 1.0]];
    let in_space = |place: &dyn Fn([f64; 2]) -> [f64; 3]| {
        text(&Curve::new(arch.map(place).as_flattened(), 3).unwrap(), Format::Dxf)
    };
    for (dxf, normal) in [
        (in_space(&|[a, b]| [a, b, 7.0]), [0.0, 0.0, 1.0]),
        (in_space(&|[a, b]| [a, 1e5 + 0.8 * b, -0.6 * b]), [0.0, 0.6, 0.8]),
        (in_space(&|[a, _]| [a, a, 0.0]), [0.0, 0.0, 1.0]),
    ] {
        assert_eq!(group(&dxf, "70"), Some(8.0));
        assert_close(&["210", "220", "230"].map(|code| group(&dxf, code).unwrap()), &normal, 1e-9);
    }
    let twisted = in_space(&|[a, b]| [a, b, 1e-6 * a * b]);
    assert_eq!((group(&twisted, "70"), group(&twisted, "210")), (Some(0.0), None));
}

#[test]
fn the_knot_tolerance_follows_the_knots() {
    for (scale, inner) in [(1.0, 0.5), (1e-15, 0.5), (1e9, 0.5), (1.0, 1e-12)] {
        let knots = [0.0, 0.0, inner, 1.0, 1.0].map(|knot| scale * knot);
        let curve =
            Curve::new_bspline(&[0.0, 0.0, 1.0, 1.0, 2.0, 0.0], 2, 1, Some(&knots)).unwrap();
        let tolerance = group(&text(&curve, Format::Dxf), "42").unwrap();
        assert!(
            tolerance < 0.01 * scale * inner && tolerance > 1e-5 * scale * inner.min(1e-10),
            "{tolerance}"
        );
    }
}

#[test]
fn iges_has_its_columns_and_counts() {
    let mut options = WriteOptions::default();
    let title = "a,b;7Hc é\n".repeat(30);
    options.title = Some(&title);
    let curve = Curve::new_bspline(
        &(0..60).map(|i| f64::from(i).sin() * 1e-9).collect::<Vec<_>>(),
        3,
        1,
        None,
    )
    .unwrap();
    let file = String::from_utf8(encode(&curve, Format::Iges, &options).unwrap().bytes).unwrap();
    assert!(file.is_ascii() && file.lines().all(|line| line.len() == 80));
    let counts = "SGDP".chars().map(|letter| {
        let numbers = file
            .lines()
            .filter(|line| line[72..].starts_with(letter))
            .map(|line| line[73..].trim());
        assert!(numbers.clone().zip(1..).all(|(number, expected)| number == expected.to_string()));
        format!("{letter}{:7}", numbers.count())
    });
    assert!(file.lines().last().unwrap().starts_with(&counts.collect::<String>()));
    assert_eq!(file.lines().filter(|line| line.starts_with("126,")).count(), 19);
}

#[test]
fn a_file_is_replaced_whole_or_stays() {
    let folder = tempfile::tempdir().unwrap();
    let (path, names) =
        (folder.path().join("arch.step"), || fs::read_dir(folder.path()).unwrap().count());
    let (mut curve, mut options) =
        (Curve::new(&[0.0, 0.0, 1.0, 4.0, 2.0, 0.0], 2).unwrap(), WriteOptions::default());
    assert!(write(&curve, &path, &options).unwrap() < 1e-12);
    let first = fs::read_to_string(&path).unwrap();
    assert!(first.contains("PRODUCT('arch'"));

    curve.set_gamma(0.5).unwrap();
    options.tolerance = Some(1e-30);
    assert_eq!(write(&curve, &path, &options).unwrap_err().kind(), ErrorKind::Tolerance);
    let destination = Destination::new(&path).unwrap();
    let failure =
        destination.stage(|_| Err(std::io::Error::other("the disk is full"))).unwrap_err();
    assert!(
        failure.kind() == ErrorKind::File
            && failure.message().ends_with("arch.step: the disk is full")
    );
    drop(destination.stage(|file| file.write_all(b"never committed")).unwrap());
    assert_eq!((fs::read_to_string(&path).unwrap(), names()), (first, 1));
}
