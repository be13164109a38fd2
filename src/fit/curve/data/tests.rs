use std::f64::consts::TAU;

use fastrand::Rng;

use super::*;

fn read(points: &[[f64; 2]], options: &FitOptions) -> Data {
    let monitor = Monitor::new();
    let input = Input::new(points.as_flattened(), 2, options, &monitor).unwrap();
    Data::read(&input, options, &monitor).unwrap()
}

/// The last point repeats the first, but for the noise of this deviation.
fn ellipse(count: usize, deviation: f64) -> Vec<[f64; 2]> {
    let mut rng = Rng::with_seed(1);
    let mut normal = move || (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0;
    let angles = (0..=count).map(|i| TAU * (i % count) as f64 / count as f64);
    angles.map(|a| [3.0 * a.cos(), a.sin()].map(|x| x + deviation * normal())).collect()
}

#[test]
fn noise_is_measured_at_any_density() {
    for count in [150, 2000, 30_000] {
        let data = read(&ellipse(count, 0.005), &FitOptions::default());
        let found = data.noise * data.frame.unit();
        assert!((0.0037..0.0065).contains(&found), "{found} among {count} points");
        assert!(data.corners.is_empty() && data.outliers.is_empty() && !data.is_reordered);
    }
}

#[test]
fn a_coarse_smooth_shape_has_no_noise_and_no_corners() {
    for count in [16, 24, 50] {
        let data = read(&ellipse(count, 0.0), &FitOptions::default());
        assert!(data.noise == 0.0 && data.corners.is_empty() && data.closed, "{count} points");
    }
}

#[test]
fn a_corner_between_two_points_gets_its_tip() {
    let points: Vec<_> = (-20..20).map(|i| f64::from(i) + 0.4).map(|x| [x, x.abs()]).collect();
    let data = read(&points, &FitOptions::default());
    let [Corner { index, .. }] = data.corners[..] else { panic!("not one corner") };
    assert_eq!(data.sources[index], ADDED);
    assert!((data.points[index] - data.frame.local(Vec3::zeros())).norm() < 1e-8);
}

#[test]
fn every_point_has_a_place_although_repeats_are_merged() {
    let points: Vec<_> = ellipse(40, 0.0)[..30].iter().flat_map(|&p| [p; 3]).collect();
    let data = read(&points, &FitOptions::default());
    assert_eq!(data.points.len(), 30);
    for (place, [x, y]) in data.places(90, &Monitor::new()).unwrap().into_iter().zip(points) {
        assert!(
            (data.points[place as usize] - data.frame.local(Vec3::new(x, y, 0.0))).norm() < 1e-9
        );
    }
}
