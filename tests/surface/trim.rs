//! Trimmed faces, against polygons that follow their loops closely, and periodic surfaces.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use proxcurve::{Axis, BsplineOptions, Curve, ErrorKind, MAX_TRIM_LOOPS, Mesh, Surface};

use super::mesh::{judged, open_edges, triangles};
use crate::common::surfaces::{hills, moved, random_surface, sphere};
use crate::common::{assert_close, assert_refused, distance, even_parameters, for_seeds};

type Uv = [f64; 2];

fn polygon(corners: &[Uv]) -> Curve {
    Curve::new_periodic(corners.as_flattened(), 2, 1, None).unwrap()
}

fn square(low: f64, high: f64) -> Curve {
    polygon(&[[low, low], [high, low], [high, high], [low, high]])
}

fn trimmed(mut surface: Surface, loops: &[Curve]) -> Surface {
    surface.set_trim(loops).unwrap();
    surface
}

/// A loop of any degree that runs either way round `centre`, between 0.6 and 1 of `radius` from it.
fn star(rng: &mut Rng, centre: Uv, radius: f64, domain: [(f64, f64); 2]) -> Curve {
    let (count, degree, way) = (rng.usize(9..30), rng.usize(1..5), [TAU, -TAU][rng.usize(0..2)]);
    let points = (0..count).flat_map(|i| {
        let (angle, reach) = (way * i as f64 / count as f64, radius * (0.7 + 0.3 * rng.f64()));
        let fractions = [centre[0] + reach * angle.cos(), centre[1] + reach * angle.sin()];
        [0, 1].map(|k| domain[k].0 + fractions[k] * (domain[k].1 - domain[k].0))
    });
    let mut curve = Curve::new_periodic(&points.collect::<Vec<_>>(), 2, degree, None).unwrap();
    match rng.u32(0..4) {
        0 => curve
            .set_weights(Some(&(0..count).map(|_| 0.5 + rng.f64()).collect::<Vec<_>>()))
            .unwrap(),
        1 => curve = curve.trim(0.3, 1.3).unwrap(),
        2 => curve.insert_knot(0.5 / count as f64, degree).unwrap(),
        _ => {}
    }
    curve
}

fn random_face(rng: &mut Rng) -> Surface {
    let surface = random_surface(rng);
    let rounds = [([0.5, 0.5], 0.5), ([0.4, 0.5], 0.09), ([0.6, 0.5], 0.09)];
    let loops = rounds.map(|(centre, radius)| star(rng, centre, radius, surface.domain()));
    trimmed(surface, &loops[..rng.usize(1..=3)])
}

fn outline(curve: &Curve) -> Vec<Uv> {
    let mut t = [even_parameters(curve, 3000), curve.breaks(1).unwrap()].concat();
    t.sort_by(f64::total_cmp);
    t.iter().map(|&t| curve.point(t).unwrap()).map(|[u, v, _]| [u, v]).collect()
}

fn area(corners: &[Uv]) -> f64 {
    corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
        .sum::<f64>()
        / 2.0
}

fn is_inside(outlines: &[Vec<Uv>], [u, v]: Uv) -> bool {
    let crosses = |side: &&[Uv]| {
        let (a, b) = (side[0], side[1]);
        (a[1] > v) != (b[1] > v) && u < a[0] + (v - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    outlines.iter().flat_map(|outline| outline.windows(2)).filter(crosses).count() % 2 == 1
}

fn covered(mesh: &Mesh) -> f64 {
    let uv = mesh.parameters().as_chunks::<2>().0;
    triangles(mesh).map(|corners| area(&corners.map(|i| uv[i]))).sum()
}

fn random_place(rng: &mut Rng, surface: &Surface) -> Uv {
    surface.domain().map(|(start, end)| start + rng.f64() * (end - start))
}

#[test]
fn loops_are_turned_the_right_way_and_say_what_is_inside() {
    for_seeds(30, |rng| {
        let face = random_face(rng);
        let outlines: Vec<_> = face.trim().iter().map(outline).collect();
        for (index, outline) in outlines.iter().enumerate() {
            assert_eq!(area(outline) > 0.0, index == 0);
            assert!(outline.iter().step_by(37).all(|&[u, v]| face.contains(u, v).unwrap()));
        }
        for [u, v] in (0..200).map(|_| random_place(rng, &face)) {
            assert_eq!(face.contains(u, v).unwrap(), is_inside(&outlines, [u, v]), "{u}, {v}");
        }
    });
    let face = trimmed(hills([1.0; 2]), &[square(0.0, 1.0), square(0.25, 0.5)]);
    let answers = [[0.0, 0.0], [0.25, 0.3], [0.1, 0.25], [0.25 + 1e-8, 0.3], [1.1, 0.5]];
    assert_eq!(
        answers.map(|[u, v]| face.contains(u, v).unwrap()),
        [true, true, true, false, false]
    );
    assert_refused(face.contains(0.5, f64::NAN), ErrorKind::Argument, None, "v is NaN");
}

#[test]
fn loops_that_bound_no_face_are_refused_by_name() {
    let (whole, mut face) = (|| square(0.0, 1.0), trimmed(hills([0.5; 2]), &[square(0.1, 0.9)]));
    let before = face.to_json().unwrap();
    let bezier = |points: &[Uv]| Curve::new(points.as_flattened(), 2).unwrap();
    let curl = [[0.2, 0.2], [0.9, 0.6], [0.1, 0.6], [0.8, 0.2], [0.5, 0.1], [0.3, 0.1], [0.2, 0.2]];
    let curl = Curve::new_bspline(
        curl.as_flattened(),
        2,
        3,
        Some(&[0., 0., 0., 0., 1., 1., 1., 2., 2., 2., 2.]),
    );
    let cases = [
        (
            vec![Curve::new_periodic(&[0., 0., 0., 1., 0., 0., 0., 1., 0.], 3, 1, None).unwrap()],
            "not 2D",
        ),
        (vec![whole(), bezier(&[[0.2, 0.2], [0.8, 0.2], [0.5, 0.8]])], "not closed"),
        (vec![square(0.5, 1.0 + 1e-8)], "leaves the domain"),
        (vec![bezier(&[[0.5, 0.1], [3.0, 0.5], [0.5, 0.9], [0.5, 0.1]])], "leaves the domain"),
        (vec![polygon(&[[0.1, 0.1], [0.5, 0.5], [0.9, 0.9]])], "no area"),
        (vec![whole(), square(0.5, 0.5)], "no area"),
        (
            vec![polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]])],
            "itself near (u, v) = (0.5, 0.5)",
        ),
        (vec![polygon(&[[0.0, 0.0], [1.0, 0.0], [0.5, 0.0], [0.5, 1.0]])], "itself"),
        (vec![curl.unwrap()], "itself"),
        (vec![whole(), square(0.2, 0.5), square(0.4, 0.7)], "touches loop 1"),
        (vec![whole(), square(0.2, 0.5), square(0.5, 0.7)], "touches loop 1"),
        (vec![whole(), whole()], "touches loop 0"),
        (vec![square(0.1, 0.4), square(0.5, 0.7)], "outside the outer loop"),
        (vec![square(0.3, 0.4), whole()], "outside the outer loop"),
        (vec![whole(), square(0.2, 0.8), square(0.4, 0.6)], "inside another hole"),
    ];
    for (loops, words) in cases {
        assert_refused(face.set_trim(&loops), ErrorKind::Argument, Some(loops.len() - 1), words);
    }
    assert_refused(
        face.set_trim(&vec![whole(); MAX_TRIM_LOOPS + 1]),
        ErrorKind::Limit,
        None,
        "10000",
    );
    assert_eq!(face.to_json().unwrap(), before);

    // It is the curve that counts, and not its control points or its chords.
    face.set_trim(&[bezier(&[[0.5, 0.1], [1.5, 0.5], [0.5, 0.9], [0.5, 0.1]])]).unwrap();
    let round = Curve::new_periodic(&[0., 0., 1., 0., 1., 1., 0., 1.], 2, 2, None).unwrap();
    face.set_trim(&[round, square(0.126, 0.13)]).unwrap();
    assert!(covered(&judged(&face, 10.0, None)) > 0.5);
    face.set_trim(&[]).unwrap();
    assert!(face.trim().is_empty() && face.contains(0.0, 0.0).unwrap());
}

#[test]
fn edits_exports_and_json_keep_the_trim() {
    let stored = |face: &Surface| {
        face.trim().iter().map(|curve| curve.to_json().unwrap()).collect::<Vec<_>>()
    };
    for_seeds(12, |rng| {
        let face = random_face(rng);
        let text = face.to_json().unwrap();
        assert!(text.contains("\"version\": 2"));
        assert_eq!(Surface::from_json(&text).unwrap().to_json().unwrap(), text);
        let mut edited = moved(&face, -2.0, 1.0);
        edited.set_points(0, &[0.0; 3]).unwrap();
        edited.set_weights(None).unwrap();
        edited.set_gamma(0.9, 1.0).unwrap();
        let mut options = BsplineOptions::default();
        options.tolerance = Some(1e-2);
        let mut plain = edited.to_bspline(&options).unwrap().bspline;
        assert_eq!((stored(&plain), plain.domain()), (stored(&face), face.domain()));
        plain.set_trim(&[]).unwrap();
        assert!(plain.to_json().unwrap().contains("\"version\": 1"));
    });
    let mut close = Curve::new_periodic(&[0., 0., 1., 0., 1., 1., 0., 1.], 2, 3, None).unwrap();
    close.set_gamma(0.2).unwrap();
    let face = trimmed(hills([1.0; 2]), std::slice::from_ref(&close));
    assert!(face.trim()[0].is_plain());
    assert_close(&face.trim()[0].point(0.3).unwrap(), &close.point(0.3).unwrap(), 1e-9);
}

/// This file never changes: users have files like it.
#[test]
fn the_file_of_version_2_opens_with_its_shape() {
    let text = include_str!("../data/json/v2/surface-trimmed.json");
    let face = Surface::from_json(text).unwrap();
    // The last hole is a cubic loop, which holds 3/20 of the parallelogram on its two legs.
    let expected = 0.875 - PI * 0.04 - 0.15 * 0.16;
    assert!((covered(&judged(&face, 1e-4, None)) - expected).abs() < 1e-5);
    assert_close(&face.bounds().unwrap().max, &[20.0, 10.0, 2.25], 1e-14);
    for (old, new, words) in [
        ("\"version\": 2", "\"version\": 1", "needs version 2"),
        ("[1, 0.5]", "[1.5, 0.5]", "loop 0 leaves the domain"),
        ("[1, 0.5]", "[1, 0.5, 0]", "trim[0]: points[2]"),
        ("\"degree\": 1", "\"degree\": 1, \"gamma\": 1", "gamma"),
    ] {
        let error = Surface::from_json(text.replace(old, new)).unwrap_err();
        assert!(error.kind() == ErrorKind::Format && error.message().contains(words), "{error}");
    }
}

#[test]
fn a_mesh_covers_just_the_face() {
    for_seeds(24, |rng| {
        let face = random_face(rng);
        let (tolerance, max_angle) = match rng.u32(0..4) {
            0 => (0.02, Some(0.5 + rng.f64())),
            _ => (0.3 * 0.01f64.powf(rng.f64()), None),
        };
        let mesh = judged(&face, tolerance, max_angle);
        // Between the copies of a repeated row a polygon stands still, and there are no triangles.
        if (0..2).any(|axis| face.gamma()[axis] == 0.0 && face.mu()[axis] > 1) {
            return;
        }
        let rim: f64 =
            open_edges(&[&mesh]).iter().map(|[a, b]| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum();
        let expected: f64 = face.trim().iter().map(|curve| area(&outline(curve))).sum();
        assert!((covered(&mesh) / rim - 1.0).abs() < 1e-9 && (rim / expected - 1.0).abs() < 0.05);
        // Every place of a loop is within the tolerance of the rim.
        let point = |[u, v]: Uv| nalgebra::Vector3::from(face.point(u, v).unwrap());
        let segments: Vec<_> = open_edges(&[&mesh]).iter().map(|ends| ends.map(point)).collect();
        for place in face.trim().iter().flat_map(outline).step_by(61).map(point) {
            let off = |[a, b]: &[nalgebra::Vector3<f64>; 2]| {
                (a.lerp(b, ((place - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0))
                    - place)
                    .norm()
            };
            assert!(segments.iter().map(off).fold(f64::MAX, f64::min) <= tolerance);
        }
    });
}

/// Periodic in v, and in u too if it is a torus.
fn ring(is_torus: bool, gamma: f64) -> Surface {
    let point = |i: usize| {
        let (a, b) = (TAU * (i / 7) as f64 / 5.0, TAU * (i % 7) as f64 / 7.0);
        let (radius, z) = (3.0 + a.cos(), if is_torus { a.sin() } else { a });
        [radius * b.cos(), radius * b.sin(), z]
    };
    let u = if is_torus { Axis::periodic(5, 3, None) } else { Axis::bspline(5, 3, None) };
    let net: Vec<f64> = (0..35).flat_map(point).collect();
    let mut surface = Surface::new_bspline(&net, u, Axis::periodic(7, 3, None)).unwrap();
    surface.set_gamma(gamma, gamma).unwrap();
    surface
}

#[test]
fn a_seam_and_a_pole_leave_no_crack() {
    let notched = [[0., 0.], [0.2, 0.], [0.3, 0.1], [0.4, 0.], [0.9, 0.], [0.8, 0.5]];
    let notched =
        [&notched[..], &[[0.9, 1.], [0.6, 1.], [0.4, 1.], [0.3, 0.9], [0.2, 1.], [0., 1.]]]
            .concat();
    for surface in [ring(false, 1.0), ring(false, 0.3), ring(false, 0.0), ring(true, 0.5), sphere()]
    {
        let [(_, width), (_, height)] = surface.domain();
        let corners: Vec<Uv> = notched.iter().map(|[u, v]| [u * width, v * height]).collect();
        let (is_sphere, face) = (surface.is_rational(), trimmed(surface, &[polygon(&corners)]));
        assert_eq!(face.contains(0.1, height).unwrap(), !face.contains(0.3 * width, 0.0).unwrap());
        for max_angle in [None, Some(0.4)] {
            let mesh = judged(&face, 5e-3, max_angle);
            assert!(is_sphere || (covered(&mesh) - 0.83).abs() < 1e-12);
            for [a, b] in open_edges(&[&mesh]) {
                assert!(a[1] != b[1] && !(is_sphere && a[0] == 0.0), "a crack from {a:?} to {b:?}");
            }
        }
    }
}

#[test]
fn the_box_and_the_closest_point_are_those_of_the_face() {
    for_seeds(20, |rng| {
        let face = random_face(rng);
        let outlines: Vec<_> = face.trim().iter().map(outline).collect();
        let inner = (0..3000)
            .map(|_| random_place(rng, &face))
            .filter(|&[u, v]| face.contains(u, v).unwrap());
        let places: Vec<Uv> = inner.chain(outlines.concat()).collect();
        let points: Vec<_> = places.iter().map(|&[u, v]| face.point(u, v).unwrap()).collect();
        let (bounds, mesh) = (face.bounds().unwrap(), face.tessellate(2e-3, None).unwrap());
        for axis in 0..3 {
            let (low, high) = (bounds.min[axis], bounds.max[axis]);
            assert!(
                points.iter().all(|point| low - 1e-9 <= point[axis] && point[axis] <= high + 1e-9)
            );
            let values = || mesh.points().iter().skip(axis).step_by(3);
            assert!(values().any(|&x| x < low + 4e-3) && values().any(|&x| x > high - 4e-3));
        }
        for _ in 0..20 {
            let target = [(); 3].map(|()| 1.4 * rng.f64() - 0.2);
            let (found, least) = (
                face.closest(&target).unwrap(),
                points.iter().map(|point| distance(point, &target)),
            );
            let [u, v] = found.parameter;
            assert!(
                face.contains(u, v).unwrap()
                    && found.distance <= least.fold(f64::MAX, f64::min) + 1e-9
            );
            assert!((distance(&face.point(u, v).unwrap(), &target) - found.distance).abs() < 1e-12);
        }
    });
}

#[test]
fn a_periodic_surface_wraps_in_every_query_and_export() {
    for (is_torus, gamma) in [(false, 1.0), (false, 0.3), (true, 1.0), (true, 0.3)] {
        let surface = Surface::from_json(ring(is_torus, gamma).to_json().unwrap()).unwrap();
        let frame = surface.frame(0.3, 0.999).unwrap();
        assert_close(
            &surface.point(0.3 + f64::from(is_torus), -2.001).unwrap(),
            &frame.point,
            1e-12,
        );
        assert!(
            surface.contains(0.3, 7.5).unwrap() && surface.contains(1.5, 0.5).unwrap() == is_torus
        );
        let above: Vec<f64> = (0..3).map(|k| frame.point[k] + 0.01 * frame.normal[k]).collect();
        assert_close(&surface.closest(&above).unwrap().parameter, &[0.3, 0.999], 1e-9);
        assert_eq!(open_edges(&[&judged(&surface, 1e-2, None)]).is_empty(), is_torus);
        for keep_periodic in [false, true] {
            let mut options = BsplineOptions::default();
            (options.tolerance, options.keep_periodic) = (Some(1e-4), keep_periodic);
            let plain = surface.to_bspline(&options).unwrap().bspline;
            assert_eq!(plain.base() == surface.base(), keep_periodic);
            assert!(distance(&plain.point(0.3, 0.999).unwrap(), &frame.point) <= 1e-4);
            assert_eq!(open_edges(&[&judged(&plain, 1e-2, None)]).is_empty(), is_torus);
        }
    }
}
