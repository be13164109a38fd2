//! Curves to ask about: random ones of every kind, and awkward ones.

use fastrand::Rng;
use proxcurve::Curve;

use crate::common::{random_curve, random_values};

pub type Range = Option<(f64, f64)>;

/// A curve of any kind, often with coincident points or a very small γ.
pub fn any_curve(rng: &mut Rng) -> Curve {
    let dimension = [1, 2, 2, 3, 3][rng.usize(0..5)];
    let mut curve = random_curve(rng, dimension);
    if rng.f64() < 0.3 {
        let first = rng.usize(0..curve.point_count() - 1);
        let copies = rng.usize(1..=3).min(curve.point_count() - 1 - first);
        let point = curve.points()[first * dimension..][..dimension].repeat(copies);
        curve.set_points(first + 1, &point).unwrap();
    }
    if rng.f64() < 0.15 {
        curve.set_gamma([1e-5, 1e-9][rng.usize(0..2)]).unwrap();
    }
    curve
}

/// The whole curve or a part, which on a periodic curve is in any period and may cross the seam.
pub fn any_range(rng: &mut Rng, curve: &Curve) -> Range {
    let ((start, end), first, fraction) = (curve.domain(), rng.f64(), rng.f64());
    let at = |fraction: f64| start + fraction * (end - start);
    rng.bool().then(|| match curve.base() {
        proxcurve::Base::Periodic => (at(6.0 * first - 3.0), at(6.0 * first - 3.0 + fraction)),
        _ => (at(first), at(first + fraction * (1.0 - first))),
    })
}

/// The curve scaled about the origin and then moved by `offset` along every axis.
pub fn placed(curve: &Curve, scale: f64, offset: f64) -> Curve {
    let mut placed = curve.clone();
    let points: Vec<f64> = curve.points().iter().map(|x| x * scale + offset).collect();
    placed.set_points(0, &points).unwrap();
    placed
}

/// The unit circle as three rational arcs on [0, 3].
pub fn circle() -> Curve {
    let corner = |i: u8| {
        let (y, x) = (f64::from(i % 6) * std::f64::consts::FRAC_PI_3).sin_cos();
        [x, y].map(|coordinate| coordinate * f64::from(1 + i % 2))
    };
    let points: Vec<f64> = (0..7).flat_map(corner).collect();
    let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 3.0];
    let mut circle = Curve::new_bspline(&points, 2, 2, Some(&knots)).unwrap();
    circle.set_weights(Some(&[1.0, 0.5, 1.0, 0.5, 1.0, 0.5, 1.0])).unwrap();
    circle
}

/// The curve (s², s³) for s = t - `cusp`.
pub fn cusp_at(cusp: f64) -> Curve {
    let (a, b) = (-cusp, 1.0 - cusp);
    let blossom = |[u, v, w]: [f64; 3]| [(u * v + v * w + w * u) / 3.0, u * v * w];
    Curve::new([[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(blossom).as_flattened(), 2).unwrap()
}

/// A cubic B-spline that winds outwards, with about twenty points a turn.
pub fn spiral(count: usize, gamma: f64) -> Curve {
    let point = |i: usize| {
        let ((y, x), radius) = ((0.3 * i as f64).sin_cos(), 1.0 + 0.01 * i as f64);
        [radius * x, radius * y]
    };
    let points: Vec<f64> = (0..count).flat_map(point).collect();
    let mut curve = Curve::new_bspline(&points, 2, 3, None).unwrap();
    curve.set_gamma(gamma).unwrap();
    curve
}

/// A random curve of degree 2000.
pub fn highest(gamma: f64) -> Curve {
    let mut curve = Curve::new(&random_values(&mut Rng::with_seed(2), 4002), 2).unwrap();
    curve.set_gamma(gamma).unwrap();
    curve
}

/// Curves at the edges of what can be made, each with its name.
pub fn awkward() -> Vec<(&'static str, Curve)> {
    let rng = &mut Rng::with_seed(5);
    let mut bezier = |count: usize, change: &dyn Fn(&mut Curve) -> proxcurve::Result<()>| {
        let mut curve = Curve::new(&random_values(rng, 2 * count), 2).unwrap();
        change(&mut curve).unwrap();
        curve
    };
    let mut curves = vec![
        ("degree 25", bezier(26, &|_| Ok(()))),
        ("degree 26", bezier(27, &|_| Ok(()))),
        ("degree 60, gamma 1e-6", bezier(61, &|curve| curve.set_gamma(1e-6))),
        ("gamma 1e-30", bezier(5, &|curve| curve.set_gamma(1e-30))),
        ("gamma 1e-300", bezier(5, &|curve| curve.set_gamma(1e-300))),
        ("gamma next to 1", bezier(9, &|curve| curve.set_gamma(1.0 - 1e-9))),
        ("mu 60", bezier(5, &|curve| curve.set_mu(60))),
        ("toric weights", bezier(8, &|curve| curve.set_toric_weights(8.0))),
        ("a heavy point", bezier(4, &|curve| curve.set_weights(Some(&[1.0, 1e6, 1.0, 1.0])))),
        (
            "close footpoints",
            bezier(4, &|curve| {
                curve.set_footpoints(Some(&[0.0, 0.5, 0.5001, 1.0])).and(curve.set_gamma(0.01))
            }),
        ),
        ("circle", circle()),
        ("cusp", cusp_at(0.3)),
        ("a point", Curve::new(&[3.0, 7.0].repeat(4), 2).unwrap()),
        ("spiral", spiral(60, 0.5)),
    ];
    let mut local = Curve::new_periodic(&random_values(rng, 60), 2, 4, None).unwrap();
    local.set_gammas(&[0.0, 1.0].repeat(15)).unwrap();
    curves.push(("alternating gammas", local));
    curves.push((
        "spline of degree 25",
        Curve::new_bspline(&random_values(rng, 90), 3, 25, None).unwrap(),
    ));
    curves
}
