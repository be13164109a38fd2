//! What export refuses, and what it then says.

use proxcurve::{BsplineOptions, Curve, Error, ErrorKind};

use super::judge::{judged, within, zigzag};

/// The tolerance that a refusal offers.
pub fn offer(error: &Error) -> f64 {
    assert_eq!(error.kind(), ErrorKind::Tolerance, "{error}");
    error
        .message()
        .strip_suffix(" can be reached")
        .unwrap()
        .rsplit(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

/// Takes up the offer that comes with a refusal, and returns it with the points that it takes.
fn take_offer(curve: &Curve, mut options: BsplineOptions) -> (f64, usize) {
    let offered = offer(&curve.to_bspline(None, &options).unwrap_err());
    options.tolerance = Some(offered);
    (offered, judged(curve, None, &options).bspline.point_count())
}

#[test]
fn too_few_points_are_refused_with_a_tolerance_that_uses_them() {
    for (max_degree, max_points) in [(9, 20), (9, 100), (3, 100), (1, 500)] {
        let mut options = within(1e-9);
        (options.max_degree, options.max_points) = (Some(max_degree), Some(max_points));
        let (_, count) = take_offer(&zigzag(0.01), options);
        assert!(10 * count >= 8 * max_points, "{count} of {max_points}");
    }
}

#[test]
fn a_limit_that_the_result_is_within_changes_nothing() {
    let mut options = within(1e-5);
    let free = judged(&zigzag(0.02), None, &options).bspline;
    options.max_points = Some(free.point_count());
    assert_eq!(judged(&zigzag(0.02), None, &options).bspline.points(), free.points());
}

#[test]
fn a_tolerance_below_rounding_is_refused_with_one_just_above() {
    assert!(take_offer(&zigzag(0.3), within(1e-300)).0 < 1e-10);
    let mut far = zigzag(0.3);
    far.transform(&[1.0, 0.0, 1e9, 0.0, 1.0, 1e9]).unwrap();
    assert!(take_offer(&far, within(1e-7)).0 < 1e-5);
}

#[test]
fn no_tolerance_makes_room_for_the_ends() {
    let mut options = within(1.0);
    options.max_points = Some(3);
    let error = zigzag(0.5).to_bspline(None, &options).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Tolerance && error.message().contains("so is any other"),
        "{error}"
    );
}

#[test]
fn bad_arguments_are_named() {
    let refusal = |range, spoil: &dyn Fn(&mut BsplineOptions)| {
        let mut options = BsplineOptions::default();
        spoil(&mut options);
        let error = zigzag(0.5).to_bspline(range, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Argument, "{error}");
        error.to_string()
    };
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(
            refusal(None, &|options| options.tolerance = Some(tolerance)).contains("tolerance")
        );
    }
    assert!(refusal(None, &|options| options.max_points = Some(1)).contains("max_points is 1"));
    assert!(refusal(None, &|options| options.max_degree = Some(0)).contains("max_degree is 0"));
    assert!(
        refusal(None, &|options| options.keep = vec![0.5, f64::NAN]).contains("keep[1] is NaN")
    );
    assert!(refusal(None, &|options| options.keep = vec![1.5]).contains("keep[0] is 1.5"));
    assert!(
        refusal(Some((0.0, 0.5)), &|options| options.keep = vec![0.75]).contains("keep[0] is 0.75")
    );
    for range in [(0.5, 0.5), (0.6, 0.4), (0.0, 1.1), (f64::NAN, 1.0)] {
        assert!(refusal(Some(range), &|_| ()).contains("range"));
    }
}
