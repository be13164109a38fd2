//! Triangle meshes.

use std::collections::BTreeMap;

use fastrand::Rng;
use nalgebra::Vector3;
use proxcurve::{Axis, Base, ErrorKind, Mesh, Surface};

use crate::common::surfaces::{dart, hills, moved, random_surface, sphere};
use crate::common::{distance, for_seeds, random_values};

pub(super) fn triangles(mesh: &Mesh) -> impl Iterator<Item = [usize; 3]> {
    mesh.triangles().as_chunks::<3>().0.iter().map(|corners| corners.map(|i| i as usize))
}

fn vector(values: &[f64], index: usize) -> Vector3<f64> {
    Vector3::from_column_slice(&values[3 * index..][..3])
}

/// The parameters at the ends of each edge that has no opposite, once equal points are one.
pub(super) fn open_edges(meshes: &[&Mesh]) -> Vec<[[f64; 2]; 2]> {
    let mut edges = BTreeMap::new();
    for mesh in meshes {
        let key =
            |i: usize| <[f64; 3]>::from(vector(mesh.points(), i)).map(|x| (x + 0.0).to_bits());
        let uv = |i: usize| mesh.parameters().as_chunks::<2>().0[i];
        for (a, b) in triangles(mesh).flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]) {
            assert_ne!(key(a), key(b));
            let entry = edges.entry((key(a).min(key(b)), key(a).max(key(b))));
            entry.or_insert((0, [uv(a), uv(b)])).0 += if key(a) < key(b) { 1 } else { -1 };
        }
    }
    edges.into_values().filter(|edge| edge.0 != 0).map(|edge| edge.1).collect()
}

/// Tessellates, and checks all that is promised of the mesh.
#[track_caller]
pub(super) fn judged(surface: &Surface, tolerance: f64, max_angle: Option<f64>) -> Mesh {
    let mesh = surface.tessellate(tolerance, max_angle).unwrap();
    let (uv, domain) = (mesh.parameters().as_chunks::<2>().0, surface.domain());
    let (mut rng, mut samples, mut flat) = (Rng::with_seed(1), Vec::new(), Vec::new());
    for corners in triangles(&mesh) {
        let [p, q, r] = corners.map(|i| uv[i]);
        assert!((q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0]));
        let [a, b, c] = corners.map(|i| vector(mesh.points(), i));
        for power in [1, 1, 1, 3, 6] {
            let fractions = Vector3::from_fn(|_, _| rng.f64().powi(power));
            let [x, y, z] = (fractions / fractions.sum()).into();
            samples.extend([0, 1].map(|axis| x * p[axis] + y * q[axis] + z * r[axis]));
            flat.push(a + (b - a) * y + (c - a) * z);
        }
        let [a, b, c] = [b - a, c - b, a - c].map(|side| side / tolerance);
        let width = a.cross(&b).norm() / a.norm().max(b.norm()).max(c.norm());
        let [l, m, n] = corners.map(|i| vector(mesh.normals(), i));
        let turn = l.angle(&m).max(m.angle(&n)).max(n.angle(&l));
        assert!(width <= 1.0 || turn <= max_angle.unwrap_or(4.0) + 1e-7, "{turn} at {p:?}");
    }
    let mut points = vec![0.0; 3 * flat.len()];
    surface.evaluate_many(&samples, 0, &mut points).unwrap();
    for (point, flat) in points.chunks(3).zip(flat) {
        let error = distance(point, flat.as_slice());
        assert!(error <= tolerance, "off by {error:e}, not {tolerance:e}");
    }
    let magnitude = surface.points().iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    // Two evaluators round a sum of hundreds of terms differently.
    let rounding =
        magnitude * (1e-14 + f64::EPSILON * surface.degree().iter().sum::<usize>() as f64);
    for (i, &[u, v]) in uv.iter().enumerate() {
        let point = surface.point(u, v).unwrap();
        assert!(distance(&point, &mesh.points()[3 * i..]) <= rounding);
        assert!((vector(mesh.normals(), i).norm() - 1.0).abs() < 1e-14);
    }
    for [a, b] in open_edges(&[&mesh]) {
        let is_along_edge = |axis: usize| {
            let ends = <[f64; 2]>::from(domain[axis]);
            surface.base()[axis] != Base::Periodic && a[axis] == b[axis] && ends.contains(&a[axis])
        };
        let is_on_loop = |uv: &[f64; 2]| {
            surface.trim().iter().any(|curve| curve.closest(None, uv).unwrap().distance < 1e-8)
        };
        let is_rim = match surface.trim() {
            [] => is_along_edge(0) || is_along_edge(1),
            _ => is_on_loop(&a) && is_on_loop(&b),
        };
        assert!(is_rim, "a crack from {a:?} to {b:?}");
    }
    mesh
}

#[test]
fn every_kind_of_surface_is_covered_within_the_tolerance() {
    for_seeds(24, |rng| {
        let surface = random_surface(rng);
        let (tolerance, max_angle) = match rng.u32(0..4) {
            0 => (0.02, Some(0.5 + rng.f64())),
            _ => (0.3 * 0.01f64.powf(rng.f64()), None),
        };
        let mesh = judged(&surface, tolerance, max_angle);
        // Between the copies of a repeated row a polygon stands still, and there are no triangles.
        if (0..2).any(|axis| surface.gamma()[axis] == 0.0 && surface.mu()[axis] > 1) {
            return;
        }
        let uv = mesh.parameters().as_chunks::<2>().0;
        let area = |[p, q, r]: [[f64; 2]; 3]| {
            ((q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])) / 2.0
        };
        let covered: f64 = triangles(&mesh).map(|corners| area(corners.map(|i| uv[i]))).sum();
        let whole: f64 = surface.domain().iter().map(|(start, end)| end - start).product();
        assert!((covered / whole - 1.0).abs() < 1e-9, "{covered} of {whole}");
    });
}

#[test]
fn sharp_turns_high_degrees_and_extreme_weights_hide_nothing() {
    for gamma in [[1e-2, 1e-4], [1e-6, 0.5], [1e-12, 1e-300]] {
        judged(&hills(gamma), 3e-3, None);
        judged(&hills(gamma), 3e-2, Some(0.4));
    }
    let mut surface = hills([1.0, 1.0]);
    surface.set_mu(200, 5).unwrap();
    judged(&surface, 1e-2, None);
    assert!(judged(&dart(), 1e-2, None).points().chunks(3).any(|point| point[2] > 0.5));
}

#[test]
fn a_sphere_is_closed_with_outward_normals_at_its_poles_too() {
    for (tolerance, max_angle) in [(1e-3, None), (0.01, Some(0.15))] {
        let mesh = judged(&sphere(), tolerance, max_angle);
        assert!(open_edges(&[&mesh]).is_empty());
        assert!(mesh.points().iter().zip(mesh.normals()).all(|(x, n)| (x - n).abs() < 1e-6));
        for [a, b, c] in triangles(&mesh).map(|corners| corners.map(|i| vector(mesh.points(), i))) {
            assert!((b - a).cross(&(c - a)).dot(&a) > 0.0);
        }
        // Equilateral triangles that just hold a tolerance of 1e-3 would be 4,800.
        assert!(mesh.triangle_count() < 20_000, "{}", mesh.triangle_count());
    }
}

#[test]
fn surfaces_that_share_an_edge_share_its_vertices() {
    for_seeds(16, |rng| {
        let (count, gamma) = (rng.usize(3..12), [1.0, 0.0, 0.8, 0.01][rng.usize(0..4)]);
        let [first, mut second] = [(); 2].map(|()| random_values(rng, 9 * count));
        // The first one's edge u = 0 is the second one's edge v = 0, the other way round.
        for i in 0..count {
            second[9 * i..][..3].copy_from_slice(&first[3 * (count - 1 - i)..][..3]);
        }
        let meshes =
            [Surface::new(&first, 3, count), Surface::new(&second, count, 3)].map(|surface| {
                let mut surface = surface.unwrap();
                surface.set_gamma(gamma, gamma).unwrap();
                judged(&surface, 0.02, None)
            });
        let [ours, theirs] = [0, 1].map(|axis| {
            let vertices = meshes[axis].parameters().chunks(2).zip(meshes[axis].points().chunks(3));
            let mut points: Vec<_> =
                vertices.filter(|(uv, _)| uv[axis] == 0.0).map(|v| v.1).collect();
            points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            points.dedup();
            points
        });
        assert!(ours.len() > 2 && ours == theirs);
    });
}

#[test]
fn what_is_flat_or_straight_is_not_divided() {
    let corner = |i: u32| [f64::from(i / 3), f64::from(i % 3), f64::from(i / 3 == 1)];
    let mut roof = Surface::new(&(0..9).flat_map(corner).collect::<Vec<_>>(), 3, 3).unwrap();
    let vault = judged(&roof, 1e-4, None);
    assert!(vault.parameters().chunks(2).all(|uv| uv[1] == 0.0 || uv[1] == 1.0));

    // The ridge has a vertex for each side's normal.
    roof.set_gamma(0.0, 1.0).unwrap();
    let mesh = judged(&roof, 1e-9, Some(0.01));
    assert_eq!((mesh.vertex_count(), mesh.triangle_count()), (8, 4));
    for corners in triangles(&mesh) {
        let [a, b, c] = corners.map(|i| vector(mesh.points(), i));
        let normal = (b - a).cross(&(c - a)).normalize();
        assert!(corners.iter().all(|&i| (vector(mesh.normals(), i) - normal).norm() < 1e-14));
    }
}

#[test]
fn a_cone_and_a_closed_tube_have_no_cracks() {
    let ring = [[1.0, 0.0], [0.3, 1.0], [-1.0, 0.5], [-0.7, -1.0], [0.6, -0.9]];
    for (radii, gamma) in [([0.0, 1.0, 0.0], 0.3), ([0.0, 1.0, 1e-17], 0.0)] {
        let row = |i: usize| ring.map(|[x, y]| [radii[i] * x, radii[i] * y, i as f64]);
        let points: Vec<f64> = (0..3).flat_map(row).flatten().collect();
        let mut spindle =
            Surface::new_bspline(&points, Axis::bezier(3), Axis::periodic(5, 3, None)).unwrap();
        spindle.set_gamma(gamma, gamma).unwrap();
        assert!(open_edges(&[&judged(&spindle, 2e-3, Some(0.3))]).is_empty());
    }
}

#[test]
fn a_crumpled_surface_holds_the_angle_too() {
    let points: Vec<f64> = (0..75).map(|i| f64::from(i * i % 23 / 10)).collect();
    let axis = || Axis::periodic(5, 2, None);
    let mesh = judged(&Surface::new_bspline(&points, axis(), axis()).unwrap(), 0.2, Some(1.0));
    assert!(open_edges(&[&mesh]).is_empty());
}

#[test]
fn a_closed_surface_that_is_thinner_than_the_tolerance_still_has_triangles() {
    let middle = [0., 0., 1., 1., 1., 1., -1., 1., 1., 0., 0., 1.];
    let points = [&[0.0; 12][..], &middle, &[0.0, 0.0, 2.0].repeat(4)].concat();
    let mesh = judged(&Surface::new(&points, 3, 4).unwrap(), 1e6, None);
    assert!(mesh.triangle_count() > 0 && open_edges(&[&mesh]).is_empty());
}

#[test]
fn scale_and_position_change_only_what_doubles_can_hold() {
    let count = judged(&hills([0.3, 1.0]), 1e-2, Some(0.5)).triangle_count();
    for (scale, offset) in [(1e-6, 0.0), (1e6, 0.0), (1e-290, 0.0), (1e190, 0.0), (1.0, 1e9)] {
        let mesh = judged(&moved(&hills([0.3, 1.0]), scale, offset), 1e-2 * scale, Some(0.5));
        assert_eq!(mesh.triangle_count(), count);
    }
}

#[test]
fn what_cannot_be_meshed_is_refused() {
    let surface = hills([0.5, 0.5]);
    let kind = |surface: &Surface, tolerance, angle| {
        surface.tessellate(tolerance, angle).unwrap_err().kind()
    };
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(kind(&surface, bad, None), ErrorKind::Argument);
        assert_eq!(kind(&surface, 1.0, Some(bad)), ErrorKind::Argument);
    }
    assert_eq!(kind(&surface, 1e-300, None), ErrorKind::Tolerance);
    assert_eq!(kind(&moved(&surface, 1.0, 1e9), 1e-7, None), ErrorKind::Tolerance);
    assert_eq!(kind(&surface, 1e-9, None), ErrorKind::Limit);
    assert_eq!(kind(&surface, 1e-5, Some(1e-5)), ErrorKind::Limit);
    assert_eq!(kind(&Surface::new(&[7.0; 27], 3, 3).unwrap(), 0.1, None), ErrorKind::Degenerate);
    let line = Surface::new(&[0., 0., 0., 1., 0., 0., 2., 0., 0., 4., 0., 0.], 2, 2).unwrap();
    assert_eq!(kind(&line, 0.1, None), ErrorKind::Degenerate);
}
